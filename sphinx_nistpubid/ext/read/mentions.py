"""Under `nist_cite_mentions`, wraps each identifier in a page's prose in a placeholder node."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate, groupby
from pathlib import PurePath
from typing import NamedTuple

from docutils import nodes
from docutils.utils import get_source_line
from sphinx import addnodes
from sphinx.application import Sphinx

from ...citing import CitationKind, Wording
from ...citing.mentions import (
    EDGE_OF_RAISED_HTML,
    HTML_BREAK,
    IGNORE_CLASS,
    Block,
    Doubt,
    Mention,
    addresses_in,
    is_note_mark,
    mentions_on_page,
    year_of_heading,
)
from ..domain import NistDomain
from ..markup import ADDRESSES, GENERATED, MARKUP, RoleMarkup

_BLOCKS_OF_PROSE = (
    *(nodes.paragraph, nodes.title, nodes.subtitle, nodes.rubric, nodes.caption, nodes.term),
    *(nodes.classifier, nodes.line, nodes.attribution, nodes.field_name, addnodes.centered),
)
_NEVER_PROSE = (
    *(nodes.FixedTextElement, nodes.substitution_definition, nodes.system_message),
    addnodes.desc_signature,
)
# Any other inline node is a link, a literal or the result of a role.
_PLAIN_INLINE = (nodes.emphasis, nodes.strong, nodes.inline)
# MyST passes inline HTML on as raw nodes, with ordinary text between them.
_HTML_TAG = re.compile(r"(?i)<(?P<closes>/?)(?P<name>a|code|kbd|samp|tt)(?![\w-])")
# A block of HTML can open a link around the blocks that follow it, as a card does.
_EDGE_OF_HTML_LINK = re.compile(r"(?i)</a\s*>|(?P<opens><a\s[^<>]*?\bhref)")


class _TextRun(NamedTuple):
    """Text nodes that stand side by side in `parent`.

    A run with no `parent` has text that must stay as it is, such as that of a link or a literal.
    """

    text: str
    parent: nodes.Element | None = None
    children: range = range(0)


class _Prose(NamedTuple):
    """A block of prose, such as a paragraph or a title."""

    node: nodes.Element
    runs: list[_TextRun]
    year: str  # The nearest heading that names a year has this year.
    row: int  # This is the id of the table row around the block, or 0.

    def as_block(self) -> Block:
        runs = [(run.text, run.parent is not None) for run in self.runs]
        return Block(runs, list(_urls_in(self.node)), self.year, self.row)


def mark_mentions(app: Sphinx, doctree: nodes.document) -> None:
    """Wrap the mentions of a page in placeholders, and note the NIST addresses in its text."""
    settings = NistDomain.of(app.env).lookup.settings
    page = PurePath(app.env.doc2path(app.env.docname, False))
    if not settings.cite_mentions or settings.excludes_mentions(page):
        return
    all_prose = list(_blocks_of_prose(doctree, "", 0))
    blocks = (prose.as_block() for prose in all_prose)
    for prose, found in zip(all_prose, mentions_on_page(blocks), strict=True):
        _mark_block(prose.node, prose.runs, found)
    runs = (run for prose in all_prose for run in prose.runs if run.parent is not None)
    doctree[ADDRESSES] = [address for run in runs for address in addresses_in(run.text)]


def _blocks_of_prose(parent: nodes.Element, year: str, row: int) -> Iterator[_Prose]:
    """Yield the blocks under `parent` in which a mention may become a link."""
    if isinstance(parent, nodes.section) and parent.children:
        year = year_of_heading(parent[0].astext()) or year
    if isinstance(parent, nodes.row):
        row = id(parent)
    is_text = isinstance(parent, nodes.TextElement)  # `_text_runs` heeds the HTML within text.
    children = parent.children if is_text else _outside_html_links(parent.children)
    for node in children:
        if not isinstance(node, nodes.Element) or isinstance(node, _NEVER_PROSE):
            continue
        if IGNORE_CLASS in node["classes"] or "contents" in node["classes"] or GENERATED in node:
            continue
        if isinstance(node, _BLOCKS_OF_PROSE):
            yield _Prose(node, list(_text_runs(node)), year, row)
        yield from _blocks_of_prose(node, year, row)


def _outside_html_links(blocks: Iterable[nodes.Node]) -> Iterator[nodes.Node]:
    """Yield the blocks that are neither raw nor within a link that raw HTML has opened."""
    is_open = False
    for block in blocks:
        if not (is_open or isinstance(block, nodes.raw)):
            yield block
            continue
        for raw in block.findall(nodes.raw):
            for edge in _EDGE_OF_HTML_LINK.finditer(raw.astext()):
                is_open = bool(edge["opens"])


def _text_runs(parent: nodes.Element, outer_tags: Iterable[str] = ()) -> Iterator[_TextRun]:
    """Split the text of `parent` into runs.

    `outer_tags` names the HTML links and code elements that are open around `parent`.
    """
    position, open_tags, marks = 0, set(outer_tags), _note_marks(parent)
    for is_text, group in groupby(parent.children, lambda node: isinstance(node, nodes.Text)):
        members = list(group)
        if is_text and id(members[0]) not in marks:
            children = range(position, position + len(members))
            yield _TextRun("".join(map(str, members)), None if open_tags else parent, children)
        for node in members:
            if id(node) in marks:
                continue
            if isinstance(node, nodes.raw):
                tag = _HTML_TAG.match(node.astext())
                if tag and tag["closes"]:
                    open_tags.discard(tag["name"].lower())
                elif tag:
                    open_tags.add(tag["name"].lower())
                elif HTML_BREAK.match(node.astext()):
                    yield _TextRun(" ", parent)
            elif isinstance(node, _PLAIN_INLINE) and _is_plain(node):
                yield from _text_runs(node, open_tags)
            elif not is_text:
                yield _TextRun(node.astext() if isinstance(node, nodes.Inline) else "\n\n")
        position += len(members)


def _note_marks(parent: nodes.Element) -> set[int]:
    """Return the ids of the children that mark a note, whose digits are no part of the text."""
    marks: set[int] = set()
    raised: list[nodes.Node] | None = None  # These nodes follow an open <sup> or <sub>.
    for node in parent.children:
        edge = EDGE_OF_RAISED_HTML.match(node.astext()) if isinstance(node, nodes.raw) else None
        if edge:
            words = "".join(n.astext() for n in raised or () if not isinstance(n, nodes.raw))
            if raised and is_note_mark(words):
                marks.update(map(id, raised))
            raised = None if edge["closes"] else []
        elif raised is not None:
            raised.append(node)
        is_raised = isinstance(node, (nodes.superscript, nodes.subscript))
        if isinstance(node, nodes.footnote_reference) or (
            is_raised and is_note_mark(node.astext())
        ):
            marks.add(id(node))
    return marks


def _is_plain(node: nodes.Element) -> bool:
    return type(node) in _PLAIN_INLINE and not node["classes"]


def _urls_in(parent: nodes.Element) -> Iterator[str]:
    """Yield the targets of a block's links."""
    for node in parent.children:
        if isinstance(node, nodes.raw):
            yield from addresses_in(node.astext())
        elif isinstance(node, nodes.reference):
            yield node.get("refuri", "")
        elif isinstance(node, _PLAIN_INLINE):
            yield from _urls_in(node)


def _mark_block(block: nodes.Element, runs: list[_TextRun], found: list[Mention]) -> None:
    """Replace the words of each mention in a block with a placeholder."""
    if not found:
        return
    text = "".join([run.text for run in runs])
    starts = [0, *accumulate(len(run.text) for run in runs)]
    source, line = get_source_line(block)
    marks: dict[int, list[tuple[int, int, nodes.inline]]] = {}
    counted = 0
    for start, end, reading, is_file_name in found:
        if is_file_name:
            continue
        if line:
            line += text.count("\n", counted, start)
        counted = start
        # A link cannot cross the edge of an emphasis, so it goes on the run with the number.
        number_at = next((at for at in range(start, end) if text[at].isdigit()), end - 1)
        index = bisect_right(starts, number_at) - 1
        start, end = max(start, starts[index]), min(end, starts[index + 1])
        words = text[start:end]
        # An unsettled mention is only noted, so that `sync` can list it.
        classes = [] if reading.doubt is Doubt.UNSETTLED else ["nist-citation", "nist-mention"]
        node = nodes.inline("", words, classes=classes)
        node[MARKUP] = RoleMarkup(
            CitationKind.MENTION, words, reading, "", True, Wording("", words, "")
        )
        node.source, node.line = source, line
        marks.setdefault(index, []).append((start - starts[index], end - starts[index], node))
    for index in reversed(marks):  # We start at the end, so that earlier positions stay right.
        _replace_run(runs[index], marks[index])


def _replace_run(run: _TextRun, marks: list[tuple[int, int, nodes.inline]]) -> None:
    """Put placeholders into a run. Each mark has a start, an end and the node for that span."""
    pieces: list[nodes.Node] = []
    position = 0
    for start, end, node in marks:
        if start > position:
            pieces.append(nodes.Text(run.text[position:start]))
        pieces.append(node)
        position = end
    if position < len(run.text):
        pieces.append(nodes.Text(run.text[position:]))
    assert run.parent is not None
    run.parent[run.children.start : run.children.stop] = pieces
