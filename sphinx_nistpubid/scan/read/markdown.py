"""Turns the blocks that markdown-it-py finds in Markdown or MyST into parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile
from typing import Any

from markdown_it.token import Token

from ...citing.mentions import IGNORE_CLASS
from ..occurrences import Link
from . import rst
from .directives import Directive
from .excerpt import Excerpt
from .markdown_inline import InlineReader, destination_span, is_ignored
from .markdown_parser import html_parser, is_changed_by_typography, parser_for
from .parts import (
    IN_CODE,
    IN_COMMENT,
    IN_FRONT_MATTER,
    Dialect,
    Mark,
    Part,
    Surroundings,
    may_cite,
    section_mark,
    unparsed,
    verbatim,
)

_PARAGRAPHS = ("paragraph_open", "td_open", "th_open")  # MyST makes a paragraph of each cell.
_FENCES = ("fence", "colon_fence")
_REASONS = {
    "code_block": IN_CODE,
    "myst_line_comment": IN_COMMENT,
    "front_matter": IN_FRONT_MATTER,
    **dict.fromkeys(("math_block", "math_block_label", "amsmath"), "it is in a formula"),
}


def parts(source: Excerpt, dialect: Dialect) -> list[Part]:
    if "{%" in source.text and not dialect.is_page:  # Jekyll's tags look like MyST's attributes.
        dialect = dialect._replace(extensions=dialect.extensions - {"attrs_block"})
    reader = _MarkdownReader(dialect)
    # The parser would replace each NUL, and we could then not find its text again.
    text = source.text.replace("\0", "\ufffd")
    text = text.removesuffix("\n") + "\n"  # Old plugins can crash on a last line with no end.
    found = list(reader.blocks(Excerpt(text), Surroundings()))
    return [reader.with_texts(part) if isinstance(part, Link) else part for part in found]


class _MarkdownReader:
    """Reads one Markdown file, and keeps track of its link definitions and their uses."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._parser = parser_for(dialect)
        self._environment: dict[str, Any] = {}  # The parser keeps the link definitions here.
        self._label_at: dict[int, str] = {}  # The keys are the positions of the definitions.
        self._uses: dict[str, list[str]] = defaultdict(list)  # The keys are labels.

    def with_texts(self, link: Link) -> Link:
        """Give a definition the texts of the links that use it."""
        uses = self._uses.get(self._label_at.get(link.start, ""))
        return link._replace(texts=tuple(dict.fromkeys(uses))) if uses else link

    def blocks(self, source: Excerpt, surroundings: Surroundings) -> Iterator[Part]:
        """Parse the source as a sequence of blocks, and yield their parts."""
        stack, opener = [surroundings], Token("", "", 0)
        for token in self._parser.parse(source.text, self._environment):
            surroundings = stack[-1]
            if token.attrs and is_ignored(token):
                surroundings = surroundings.without_mentions()
            if token.nesting > 0:
                stack.append(surroundings)
                opener = token
            elif token.nesting < 0:
                stack.pop()
            yield Mark(f"{token.type} {token.tag} {token.attrs} {token.hidden}")
            if token.type == "inline" and opener.type == "heading_open":
                yield section_mark(int(opener.tag[1:]), token.content)
            if token.type == "inline" and opener.type not in _PARAGRAPHS:
                surroundings = surroundings.without_roles()
            if token.map and not token.nesting:
                yield from self._leaf(token, source, token.map[0], surroundings)

    def _leaf(
        self, token: Token, source: Excerpt, line: int, surroundings: Surroundings
    ) -> Iterator[Part]:
        """Yield the parts of a block that holds no other tokens. The block begins at `line`."""
        if token.type == "definition":
            yield from self._definition(token, source, surroundings)
        elif not self._matters(f"{token.info} {token.content}"):
            yield unparsed(f"{token.info} {token.content}")
        elif token.type == "inline":
            yield from self.inline(source.find(token.content, line), surroundings)
        elif token.type == "html_block":
            yield from self._html(source.find(token.content, line), surroundings)
        elif token.type in _FENCES:
            info = source.find(token.info.strip() + "\n", line)
            yield from self._fence(token, info, source.find(token.content, line + 1), surroundings)
        else:
            yield verbatim(Excerpt(token.content), _REASONS.get(token.type, ""))

    def _matters(self, text: str) -> bool:
        """Tell whether the text has to be parsed.

        Text with no citation still matters if an image in it may use a link's definition.
        """
        return may_cite(text) or ("![" in text and "references" in self._environment)

    def inline(self, source: Excerpt, surroundings: Surroundings) -> Iterator[Part]:
        """Parse the source as the running text of one block, and return its parts."""
        tokens = self._parser.inline.parse(source.text, self._parser, self._environment, [])
        parts = InlineReader(source, surroundings, self._uses).parts(tokens)
        return (self._with_typography(each) if isinstance(each, Link) else each for each in parts)

    def _with_typography(self, link: Link) -> Link:
        """Keep a link from becoming a role if MyST's typography changes the link's text.

        MyST can turn "(c)" into a sign in the text of a link, but not in that of a role.
        """
        is_changed = link.may_be_role and is_changed_by_typography(link.texts[0], self._dialect)
        return link._replace(may_be_role=False) if is_changed else link

    def _html(self, source: Excerpt, surroundings: Surroundings) -> Iterator[Part]:
        """Return the parts of a block of HTML.

        A build passes HTML on unread, so its text is prose only in a file that is no Sphinx page.
        """
        if self._dialect.is_page:
            surroundings = surroundings.without_mentions()
        tokens = html_parser().inline.parse(source.text, html_parser(), {}, [])
        return InlineReader(source, surroundings, self._uses, is_html=True).parts(tokens)

    def _definition(
        self, token: Token, source: Excerpt, surroundings: Surroundings
    ) -> Iterator[Part]:
        """Yield the parts of a link's definition, such as `[label]: URL`."""
        url, label = token.meta["url"], token.meta["label"]
        yield Mark(f"{label} {token.meta['title']}")
        if not may_cite(url) or token.map is None:
            yield Mark(url)
            return
        markup = source.line_range(*token.map)
        after_label = markup.text.find("]:", markup.text.find(label.split("\n")[-1])) + 2
        # A definition in a block quote can have its URL on the next line, after a ">".
        start = len(markup.text) - len(markup.text[after_label:].lstrip(" \t\n>"))
        link = Link(*markup.stripped().span(), url, destination_span(markup, start), (label,))
        self._label_at[link.start] = token.meta["id"]
        yield link._replace(frozen=surroundings.frozen)

    def _fence(
        self, token: Token, info: Excerpt, content: Excerpt, surroundings: Surroundings
    ) -> Iterator[Part]:
        """Yield the parts of a fenced block, which is a directive, a container or code."""
        word = "".join(info.text.split()[:1])
        if word == "{eval-rst}":
            yield from rst.parts(content, surroundings)
        elif word.startswith("{") and word.endswith("}"):
            argument = info.slice(len(info.text) - len(info.text[len(word) :].lstrip(" \t")))
            yield from _directive(word[1:-1], argument, content).parts(self, surroundings)
        elif token.type == "colon_fence":  # This is a container, with the word as its class.
            yield Mark(info.text)
            if word == IGNORE_CLASS:
                surroundings = surroundings.without_mentions()
            yield from self.blocks(content, surroundings)
        else:
            yield verbatim(Excerpt.joined([info, content]), IN_CODE)


def _directive(name: str, argument: Excerpt, content: Excerpt) -> Directive:
    """Make a directive from a fenced block, by splitting the options off its content.

    The options begin with colons, or stand as YAML between two lines of "---".
    """
    lines = content.lines()
    if content.text.startswith("---"):
        options = list(takewhile(lambda line: not line.text.startswith("---"), lines[1:]))
        length = len(options) + 2
    else:
        options = list(takewhile(lambda line: _is_option(line.text.lstrip()), lines))
        length = len(options)
    return Directive(name.lower(), argument, options, Excerpt.joined(lines[length:]))


def _is_option(line: str) -> bool:
    return line.startswith(":") and not line.startswith(":::")
