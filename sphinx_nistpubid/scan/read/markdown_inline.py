"""Turns the inline tokens of one block of Markdown or HTML into parts."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from markdown_it.helpers import parseLinkDestination
from markdown_it.token import Token

from ...citing.mentions import IGNORE_CLASS
from ..occurrences import Link, Span
from .excerpt import Excerpt
from .parts import (
    IN_COMMENT,
    IN_LITERAL,
    Mark,
    Part,
    Surroundings,
    Text,
    link_parts,
    note_mark,
    role_part,
    verbatim,
    with_bare_links,
)

_TEXT_TOKENS = ("text", "text_special", "softbreak")
_TAG = re.compile(r"<(?P<closes>/?)(?P<name>[A-Za-z][A-Za-z0-9-]*)")
_HREF = re.compile(r"""(?i)\shref\s*=\s*["']?(?P<url>[^\s"'<>]+)""")
_CODE_TAGS = ("code", "kbd", "samp", "tt", "pre", "script", "style")
_EMPHASIS_TAGS = ("b", "i", "em", "strong", "span", "u")
_SPACES = re.compile(r"\s*")


def is_ignored(token: Token) -> bool:
    """Tell whether the token has the class that turns off the search for mentions."""
    return IGNORE_CLASS in str(token.attrs.get("class", "")).split()


def destination_span(source: Excerpt, start: int) -> Span:
    """Return the span of the URL that begins at `start`, without any angle brackets."""
    end = parseLinkDestination(source.text, start, len(source.text)).pos
    if source.text.startswith("<", start):
        return source.span(start + 1, end - 1)
    return source.span(start, end)


class _Element(NamedTuple):
    """A link, an emphasis, a span or an HTML element that has begun and not yet ended."""

    opener: Token | None
    tag: str  # This is empty unless the element is HTML.
    surroundings: Surroundings
    content: list[Part]
    is_running_text: bool  # A URL in running text is a link of its own.


class InlineReader:
    """Turns the flat tokens of one block into parts, with a stack of the open elements."""

    def __init__(
        self,
        source: Excerpt,
        surroundings: Surroundings,
        uses: dict[str, list[str]],
        *,
        is_html: bool = False,
    ) -> None:
        """Set up a reader, which adds the text of each link by reference to `uses[label]`."""
        self._source = source
        self._uses = uses
        self._is_html = is_html
        self._open = [_Element(None, "", surroundings, [], True)]
        self._end = 0  # The last token that we have read ends at this offset.

    def parts(self, tokens: list[Token]) -> Iterator[Part]:
        for is_text, group in groupby(tokens, lambda token: token.type in _TEXT_TOKENS):
            if is_text:
                self._add_text(Excerpt.joined(map(self._words, group)))
            else:
                for token in group:
                    self._add(token)
        while len(self._open) > 1:
            self._close()
        return iter(self._open[0].content)

    def _words(self, token: Token) -> Excerpt:
        start, self._end = _offsets(token)
        words = "\n" if token.type == "softbreak" else token.content
        return Excerpt(words, self._source.position(start))

    def _add_text(self, words: Excerpt) -> None:
        _, tag, surroundings, content, is_running_text = self._open[-1]
        if tag in _CODE_TAGS:
            content.append(verbatim(words, IN_LITERAL))
        elif not is_running_text:
            content.append(Text(words, False))
        elif self._is_html:
            content += with_bare_links(words, surroundings.freezing("it is in a block of HTML"))
        else:
            content += with_bare_links(words, surroundings)

    def _add(self, token: Token) -> None:
        if token.nesting > 0:
            self._begin(token, "")
        elif token.nesting < 0:
            while self._open[-1].tag:  # An HTML element was not closed in time.
                self._close()
            self._open[-1].content.extend(_attributes(token))
            self._close()
        elif token.type == "html_inline":
            self._add_html(token)
        else:
            self._open[-1].content.append(self._leaf(token))
        start, end = _offsets(token)
        self._end = start if token.type == "link_open" else end  # That token spans the whole link.

    def _leaf(self, token: Token) -> Part:
        """Return the part for a token that neither opens nor closes an element."""
        markup = self._source.slice(*_offsets(token))
        if token.type == "myst_role":
            return role_part(token.meta["name"], token.content, markup)
        if token.type == "footnote_ref":
            return note_mark(markup)
        if token.type == "hardbreak":
            return Text(Excerpt("\n", markup.position(0)), False)
        if token.type == "image":
            return Mark(f"image {token.attrs} {token.content}")
        return verbatim(markup, "it is in a formula" if "math" in token.type else IN_LITERAL)

    def _add_html(self, token: Token) -> None:
        """Read one tag or comment of HTML. Only a link or code opens an element."""
        tag = _TAG.match(token.content)
        name = tag["name"].lower() if tag else ""
        if tag and not tag["closes"] and name in ("a", *_CODE_TAGS):
            if self._open[-1].tag == name:
                self._close()
            self._begin(token, name)
        elif tag and self._open[-1].tag == name:
            self._close()
        elif tag:
            is_inline = not self._is_html or name in _EMPHASIS_TAGS
            self._open[-1].content.append(Mark(token.content, is_inline))
        else:
            self._open[-1].content.append(
                verbatim(self._source.slice(*_offsets(token)), IN_COMMENT)
            )

    def _begin(self, token: Token, tag: str) -> None:
        outer = self._open[-1]
        surroundings = outer.surroundings
        if token.attrs.get("class"):
            surroundings = surroundings.without_mentions()
        if tag:
            surroundings = surroundings.without_roles()
            if tag != "a":
                surroundings = surroundings.freezing(IN_LITERAL)
        is_running_text = outer.is_running_text and not (tag or token.type == "link_open")
        self._open.append(_Element(token, tag, surroundings, [], is_running_text))

    def _close(self) -> None:
        """End the innermost open element, and add its parts to the element around it."""
        opener, tag, surroundings, content, _ = self._open.pop()
        assert opener is not None
        outer = self._open[-1].content
        if opener.type == "link_open":
            outer += self._link(opener, content, surroundings)
        elif tag == "a" and (href := _HREF.search(opener.content)):
            start = _offsets(opener)[0]
            url_span = self._source.span(start + href.start("url"), start + href.end("url"))
            link = Link(*self._source.span(start, self._end), href["url"], url_span)
            outer.append(Mark(opener.content.replace(href["url"], "", 1), True))
            outer += link_parts(link, content, surroundings)
        else:
            mark = Mark(f"{opener.type} {opener.content} {opener.attrs}", True)
            outer += [mark, *content, mark]

    def _link(self, opener: Token, content: list[Part], surroundings: Surroundings) -> list[Part]:
        source, (start, end) = self._source, _offsets(opener)
        content += _attributes(opener)
        if label := opener.meta.get("label"):  # The definition has the URL.
            self._uses[label].append("".join(p.source.text for p in content if isinstance(p, Text)))
            return [*content, Mark(f"reference {label}", True)]
        if opener.markup == "autolink":
            text_span = url_span = source.span(start + 1, end - 1)
        else:
            text_end = source.text.find("](", max(start, self._end))
            spaces = _SPACES.match(source.text, text_end + 2)
            assert spaces is not None
            text_span = source.span(start + 1, text_end)
            url_span = destination_span(source, spaces.end())
        url = str(opener.attrs["href"])
        return link_parts(
            Link(*source.span(start, end), url, url_span, (), text_span), content, surroundings
        )


def _offsets(token: Token) -> Span:
    """Return the start and the end of the token's markup in the text of its block."""
    assert token.map is not None
    return token.map[0], token.map[1]


def _attributes(token: Token) -> list[Part]:
    """Return a mark for each attribute, such as a link's title, which a role would lose."""
    return [Mark(f"{name}={value}", True) for name, value in token.attrs.items() if name != "href"]
