"""Gathering a document's uses from its finished doctree, so that only what is shown counts."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from functools import cache
from typing import cast

from docutils import nodes
from docutils.utils import get_source_line
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.nodes import clean_astext

from ..domain import NistDomain
from ..settings import is_on
from ..uses import (
    STAMP,
    USE,
    BibliographyUse,
    CiteUse,
    Condition,
    LinkUse,
    Place,
    RoleUse,
    Section,
    Stamp,
    Use,
    may_name_control,
)

_NIST_URL = re.compile(r"nist\.gov/|10\.6028[/%]", re.IGNORECASE)
_NEVER_SHOWN = (nodes.substitution_definition, nodes.system_message)
_TODOS_ARE_SHOWN = Condition("ifconfig", "todo_include_todos")


def collect(app: Sphinx, doctree: nodes.document) -> None:
    docname = app.env.docname
    uses: list[Use] = []
    searched: dict[int, tuple[int, str]] = {}
    sections: dict[int, Section] = {}
    absolute = cache(_absolute)
    cites_links = is_on(app.config, "cite_links")
    uncited: dict[str, None] = {}
    for node, conditions in _marked_nodes(doctree, ()):
        if USE not in node.attributes:
            url = node["refuri"].partition("#")[0]
            if not cites_links:
                uncited[url] = None
                continue
            source, line = _place_of_link(node, searched)
            node[STAMP] = Stamp(docname, len(uses))
            uses.append(
                LinkUse(url, Place(absolute(source or app.env.doc2path(docname)), line, conditions))
            )
            continue
        use: Use = node.attributes.pop(USE)
        line = _exact_line(node, searched) if isinstance(use, RoleUse) else node.line
        place = Place(absolute(node.source or app.env.doc2path(docname)), line, conditions)
        if isinstance(use, RoleUse):
            use = in_its_surroundings(use, node)
            if may_name_control(use):
                use = use._replace(section=_section_of(node, sections))
        elif isinstance(use, CiteUse):
            _name_labels(app, doctree, node, use.target)
        elif isinstance(use, BibliographyUse):
            lines = (
                each._replace(place=place._replace(line=each.place.line)) for each in use.listed
            )
            use = use._replace(listed=tuple(lines))
        node[STAMP] = Stamp(docname, len(uses))
        uses.append(use if use.place == place else use._replace(place=place))
    if uses:
        NistDomain.of(app.env).note_uses(docname, tuple(uses))
    if uncited:
        NistDomain.of(app.env).uncited_links[docname] = tuple(uncited)


def _absolute(source: object) -> str:
    """docutils names an included file from the working folder, and the next build's may differ."""
    name = str(source)
    return name if name.startswith("<") else os.path.abspath(name)  # noqa: PTH100


def _marked_nodes(
    parent: nodes.Element, conditions: tuple[Condition, ...]
) -> Iterator[tuple[nodes.Element, tuple[Condition, ...]]]:
    for node in parent.children:
        if not isinstance(node, nodes.Element) or isinstance(node, _NEVER_SHOWN):
            continue
        if USE in node.attributes:
            yield node, conditions
            if isinstance(node, nodes.inline):
                continue
        elif isinstance(node, nodes.reference) and _NIST_URL.search(node.get("refuri", "")):
            yield node, conditions
        # By name, as the last two come from extensions that may not be loaded.
        if node.tagname in ("only", "ifconfig"):
            yield from _marked_nodes(node, (*conditions, Condition(node.tagname, node["expr"])))
        elif node.tagname == "todo_node":
            yield from _marked_nodes(node, (*conditions, _TODOS_ARE_SHOWN))
        elif not (isinstance(node, nodes.topic) and "contents" in node["classes"]):
            yield from _marked_nodes(node, conditions)


def in_its_surroundings(use: RoleUse, node: nodes.Element) -> RoleUse:
    block, in_link = _surroundings(node)
    if in_link or _is_heading(block):
        return use._replace(linked=False, in_heading=_is_heading(block))
    return use


def _surroundings(node: nodes.Element) -> tuple[nodes.Element, bool]:
    """The paragraph or other block of text that holds the node, and whether a link does."""
    block, in_link = node.parent, False
    while _is_inline(block):
        in_link = in_link or isinstance(block, (nodes.reference, addnodes.pending_xref))
        block = block.parent
    return block, in_link


def _section_of(node: nodes.Element, seen: dict[int, Section]) -> Section | None:
    while not isinstance(node, nodes.section):
        if node.parent is None:
            return None
        node = node.parent
    if id(node) not in seen:
        seen[id(node)] = Section(len(seen), clean_astext(cast("nodes.Element", node[0])))
    return seen[id(node)]


def _is_inline(node: nodes.Element) -> bool:
    return isinstance(node, nodes.Inline) and node.parent is not None


def _is_heading(block: nodes.Element) -> bool:
    is_title = isinstance(block, nodes.title) and isinstance(block.parent, nodes.section)
    return is_title or isinstance(block, (nodes.subtitle, nodes.rubric))


def _exact_line(node: nodes.Element, searched: dict[int, tuple[int, str]]) -> int | None:
    """A role is told only where its paragraph starts. `searched` has the last find in each."""
    block = _surroundings(node)[0]
    if not node.line or "\n" not in block.rawsource:
        return node.line
    quoted = node.rawsource[node.rawsource.find("`") :]
    position, previous = searched.get(id(block), (-1, ""))
    if node.rawsource is not previous:  # the citations of "A; B" share one role
        position = block.rawsource.find(quoted, position + 1)
    if position < 0:  # it came from a substitution
        return node.line
    searched[id(block)] = position, node.rawsource
    return node.line + block.rawsource.count("\n", 0, position)


def _place_of_link(
    node: nodes.Element, searched: dict[int, tuple[int, str]]
) -> tuple[str | None, int | None]:
    """Where the reader meets it. A link has no line of its own, but the block around it has."""
    block = _surroundings(node)[0]
    source, line = get_source_line(block)
    if line and "\n" in block.rawsource:
        start = searched.get(id(block), (-1, ""))[0] + 1
        for clue in filter(None, (node.rawsource, node["refuri"], node.astext())):
            if (position := block.rawsource.find(clue, start)) >= 0:
                searched[id(block)] = position, ""
                return source, line + block.rawsource.count("\n", 0, position)
    return source, line


def _name_labels(app: Sphinx, doctree: nodes.document, node: nodes.Element, target: str) -> None:
    """Let `:ref:` print the identifier for a named `nist-cite`."""
    from .lookup import Lookup

    labels = app.env.domaindata["std"]["labels"]
    for name in node["names"]:
        if name not in labels and (node_id := doctree.nameids.get(name)):
            citation = Lookup.of(app.env).read(target, None)
            label = (
                target
                if isinstance(citation, ValueError)
                else citation.pubid.as_typed.name or str(citation.pubid)
            )
            labels[name] = (app.env.docname, node_id, label)
