"""Gathering a document's uses from its finished doctree, so that only what is shown counts."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from ..domain import NistDomain
from ..uses import STAMP, USE, CiteUse, Condition, Place, RoleUse, Stamp, Use

_NEVER_SHOWN = (nodes.substitution_definition, nodes.system_message)
_TODOS_ARE_SHOWN = Condition("ifconfig", "todo_include_todos")


def collect(app: Sphinx, doctree: nodes.document) -> None:
    docname = app.env.docname
    uses: list[Use] = []
    searched: dict[int, tuple[int, str]] = {}
    absolute = cache(_absolute)
    for node, conditions in _marked_nodes(doctree, ()):
        use: Use = node.attributes.pop(USE)
        place = Place(absolute(node.source or app.env.doc2path(docname)), node.line, conditions)
        if isinstance(use, RoleUse):
            block, in_link = _surroundings(node)
            in_heading = _is_heading(block)
            place = place._replace(line=_exact_line(node, block, searched))
            linked = use.linked and not (in_heading or in_link)
            use = use._replace(linked=linked, in_heading=in_heading)
        elif isinstance(use, CiteUse):
            _name_labels(app, doctree, node, use.target)
        else:
            lines = (
                each._replace(place=place._replace(line=each.place.line)) for each in use.listed
            )
            use = use._replace(listed=tuple(lines))
        node[STAMP] = Stamp(docname, len(uses))
        uses.append(use._replace(place=place))
    if uses:
        NistDomain.of(app.env).pages[docname] = tuple(uses)


def _absolute(source: object) -> str:
    """docutils names an included file from the working folder, and the next build's may differ."""
    name = str(source)
    return name if name.startswith("<") else os.path.normpath(Path(name).absolute())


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
        # By name, as the last two come from extensions that may not be loaded.
        if node.tagname in ("only", "ifconfig"):
            yield from _marked_nodes(node, (*conditions, Condition(node.tagname, node["expr"])))
        elif node.tagname == "todo_node":
            yield from _marked_nodes(node, (*conditions, _TODOS_ARE_SHOWN))
        elif not (isinstance(node, nodes.topic) and "contents" in node["classes"]):
            yield from _marked_nodes(node, conditions)


def _surroundings(node: nodes.Element) -> tuple[nodes.Element, bool]:
    """The paragraph or other block of text that holds the node, and whether a link does."""
    block, in_link = node.parent, False
    while _is_inline(block):
        in_link = in_link or isinstance(block, (nodes.reference, addnodes.pending_xref))
        block = block.parent
    return block, in_link


def _is_inline(node: nodes.Element) -> bool:
    return isinstance(node, nodes.Inline)


def _is_heading(block: nodes.Element) -> bool:
    is_title = isinstance(block, nodes.title) and isinstance(block.parent, nodes.section)
    return is_title or isinstance(block, (nodes.subtitle, nodes.rubric))


def _exact_line(
    node: nodes.Element, block: nodes.Element, searched: dict[int, tuple[int, str]]
) -> int | None:
    """A role is told only where its paragraph starts. `searched` has the last find in each."""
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
