"""Turns the nodes that docutils finds in reStructuredText into parts."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from docutils import nodes

from ...citing.mentions import IGNORE_CLASS
from ..occurrences import Link
from . import plain, rst_parser
from .directives import Directive
from .excerpt import Excerpt
from .parts import (
    IN_CODE,
    IN_COMMENT,
    IN_LITERAL,
    Mark,
    Part,
    Surroundings,
    Text,
    link_parts,
    may_cite,
    normal_name,
    note_mark,
    role_part,
    section_mark,
    unparsed,
    verbatim,
)

_FIELD = re.compile(r":[\w-]+:(?:\s|$)")
_FROZEN_IN = {
    nodes.title: "it is in a heading, whose underline it could break",
    nodes.entry: "it is in a table, whose columns it would break",
}
_WARNING = 2  # This is the level of a system message.


def parts(source: Excerpt, surroundings: Surroundings) -> list[Part]:
    reader = _RstReader()
    return reader.completed(list(reader.blocks(source, surroundings)))


def _matters(text: str) -> bool:
    """Tell whether the text has to be parsed.

    Text with no citation still matters if it may use a substitution or an anonymous target.
    """
    return "|" in text or "__" in text or may_cite(text)


class _RstReader:
    """Reads one piece of reStructuredText, and keeps track of its targets and substitutions."""

    def __init__(self) -> None:
        self._ignores_next = False  # A `class` directive has marked the next element.
        self._anonymous_texts: list[str] = []
        self._anonymous_targets: list[int | None] = []  # This has the position of each URL's link.
        self._substitution_at: dict[int, str] = {}  # The keys are the positions of links.
        self._substitution_uses: dict[str, list[Surroundings]] = defaultdict(list)

    def completed(self, found: list[Part]) -> list[Part]:
        """Add to the links what depends on other parts of the file."""
        # Anonymous references and targets pair up in order, but only if we have seen them all.
        texts = {}
        if len(self._anonymous_targets) == len(self._anonymous_texts):
            texts = dict(zip(self._anonymous_targets, self._anonymous_texts, strict=True))

        def complete(link: Link) -> Link:
            if name := self._substitution_at.get(link.start):  # The link is shown at each use.
                uses = self._substitution_uses[name]
                is_safe = bool(uses) and all(use.takes_roles for use in uses)
                return link._replace(may_be_role=link.may_be_role and is_safe)
            return link._replace(texts=(texts[link.start],)) if link.start in texts else link

        return [complete(part) if isinstance(part, Link) else part for part in found]

    def blocks(self, source: Excerpt, surroundings: Surroundings) -> Iterator[Part]:
        """Parse the source as a sequence of blocks, and yield their parts."""
        if not _matters(source.text):
            yield unparsed(source.text)
            return
        for node in rst_parser.parse_blocks(source.text).children:
            yield from self._block(node, source, surroundings)

    def _block(
        self, node: nodes.Node, source: Excerpt, surroundings: Surroundings
    ) -> Iterator[Part]:
        if isinstance(node, nodes.system_message):
            if node["level"] >= _WARNING:
                yield Mark("warning")
            return
        if not isinstance(node, nodes.Element):  # This is the label of a footnote, for example.
            yield Mark(node.astext())
            return
        if self._ignores_next and not isinstance(node, nodes.Invisible):
            self._ignores_next, surroundings = False, surroundings.without_mentions()
        yield Mark(node.tagname)
        if isinstance(node, nodes.section):
            yield section_mark(_depth(node), node[0].astext())
        if isinstance(node, rst_parser.inline_text):
            if not isinstance(node.parent, nodes.paragraph):
                surroundings = surroundings.without_roles()
            if _matters(node["text"]):
                yield from self.inline(source.find(node["text"], node["line"]), surroundings)
            else:
                yield unparsed(node["text"])
        elif isinstance(node, rst_parser.directive):
            yield from self._directive(node, source, surroundings)
        elif isinstance(node, nodes.target):
            yield from self._target(node, source, surroundings)
        elif isinstance(node, nodes.FixedTextElement):
            reason = IN_COMMENT if isinstance(node, nodes.comment) else IN_CODE
            yield verbatim(Excerpt(node.astext()), reason)
        else:
            yield from self._children(
                node, source, surroundings.freezing(_FROZEN_IN.get(type(node), ""))
            )
        yield Mark(f"end of {node.tagname}")

    def _children(
        self, node: nodes.Element, source: Excerpt, surroundings: Surroundings
    ) -> Iterator[Part]:
        """Yield the parts of the node's children, and note each link that a substitution holds."""
        is_substitution = isinstance(node, nodes.substitution_definition)
        for child in node.children:
            for part in self._block(child, source, surroundings):
                if is_substitution and isinstance(part, Link):
                    self._substitution_at[part.start] = normal_name("".join(node["names"])) or "|"
                yield part

    def _directive(
        self, node: nodes.Element, source: Excerpt, surroundings: Surroundings
    ) -> Iterator[Part]:
        if not _matters(node["text"]):
            yield Mark(f"{node['name']} {node['text']}")
            return
        lines = source.find(node["text"], node["line"]).lines()
        # The argument and then the options run up to the first blank line.
        blank = next((n for n, line in enumerate(lines) if n and line.text == "\n"), len(lines))
        first = next((n for n in range(blank) if _FIELD.match(lines[n].text)), blank)
        argument, content = Excerpt.joined(lines[:first]), Excerpt.joined(lines[blank:])
        directive = Directive(node["name"], argument, lines[first:blank], content)
        yield from directive.parts(self, surroundings)
        if directive.sets_class and not content.text.strip():
            self._ignores_next = IGNORE_CLASS in argument.text.split()

    def _target(
        self, node: nodes.Element, source: Excerpt, surroundings: Surroundings
    ) -> Iterator[Part]:
        """Yield a link for a target whose URL may cite something, and a mark for any other."""
        url, link = node.get("refuri", ""), None
        if url and may_cite(url):
            markup = source.find(node.rawsource, (node.line or 1) - 1).stripped()
            start = _start_of_url(markup.text, url)
            name = "" if node.get("anonymous") else markup.text[3:start].strip().removesuffix(":")
            name = name.strip()[1:].strip("`")
            link = Link(*markup.span(), url, markup.span(start), (name,), name=normal_name(name))
        if node.get("anonymous"):
            self._anonymous_targets.append(link.start if link else None)
        if link:
            yield link._replace(is_rst=True, frozen=surroundings.frozen)
        else:
            yield Mark(node.rawsource)

    def inline(self, source: Excerpt, surroundings: Surroundings) -> Iterator[Part]:
        """Parse the source as the running text of one block, and return its parts."""
        if len(source.text) > rst_parser.LONGEST_BLOCK:
            return plain.parts(source, "its paragraph is too long to parse")
        return self._inline_nodes(rst_parser.parse_inline(source.text), source, surroundings)

    def _inline_nodes(
        self, found: list[nodes.Node], source: Excerpt, surroundings: Surroundings
    ) -> Iterator[Part]:
        """Find each inline node's markup in the source, and yield the node's parts."""
        offset = 0
        for node in found:
            if isinstance(node, nodes.target) and not node.children:
                continue  # A link with a name also makes this target.
            # In a text, docutils has a NUL for each backslash that escapes a character.
            raw = node.rawsource if isinstance(node, nodes.Element) else str(node)
            typed = raw.replace("\0", "\\")
            start = max(offset, source.text.find(typed, offset))
            offset = start + len(typed)
            markup = source.slice(start, offset)
            if isinstance(node, nodes.Element):
                yield from self._inline_element(node, markup, surroundings)
            else:
                yield Text(markup.reworded(str(node)), surroundings.is_prose)

    def _inline_element(
        self, node: nodes.Element, markup: Excerpt, surroundings: Surroundings
    ) -> Iterator[Part]:
        for use in node.findall(nodes.substitution_reference):
            self._substitution_uses[normal_name(use["refname"])].append(surroundings)
        if isinstance(node, rst_parser.role):
            yield role_part(node["name"], node["text"], markup)
        elif isinstance(node, (nodes.emphasis, nodes.strong)):
            yield Mark(node.tagname, True)
            yield from self._inline_nodes(node.children, markup, surroundings)
            yield Mark(node.tagname, True)
        elif isinstance(node, nodes.footnote_reference):
            yield note_mark(markup)
        elif isinstance(node, nodes.reference) and "refuri" in node:
            yield from _link(node, markup, surroundings)
        else:
            if node.get("anonymous"):
                self._anonymous_texts.append(node.astext())
            yield verbatim(markup, IN_LITERAL)


def _depth(node: nodes.Element) -> int:
    """Return the level of a section, which is 1 for a section that is in no other."""
    return 1 + _depth(node.parent) if isinstance(node, nodes.section) else 0


def _link(node: nodes.Element, markup: Excerpt, surroundings: Surroundings) -> list[Part]:
    """Return the parts of a link that has its URL in its own markup."""
    typed, name = markup.text, ""
    text_span = url_span = markup.span()
    if typed.startswith("`"):
        bracket = typed.rfind("<")
        text_span = url_span = markup.slice(bracket + 1, typed.rfind(">")).stripped().span()
        if typed[1:bracket].strip():
            text_span = markup.span(1, len(typed[:bracket].rstrip()))
        name = "" if typed.endswith("__") else normal_name(node.astext())
    link = Link(*markup.span(), node["refuri"], url_span, (), text_span, is_rst=True, name=name)
    return link_parts(link, [Text(Excerpt(node.astext(), text_span[0]), False)], surroundings)


def _start_of_url(markup: str, url: str) -> int:
    """Return the offset at which the URL begins in a target's markup.

    The URL ends the markup, but docutils has dropped the URL's line breaks and backslashes.
    """
    start, missing = len(markup), len(url.replace(" ", "").replace("\\", ""))
    while missing and start:
        start -= 1
        if not (markup[start].isspace() or markup[start] == "\\"):
            missing -= 1
    return start
