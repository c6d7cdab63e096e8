"""Internal links and anchors, which each kind of builder wants in its own way."""

from __future__ import annotations

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.builders import Builder
from sphinx.errors import NoUri

from ..resolve.content import LinkTarget
from ..sphinx_internals import IndexEntry, joins_pages

_HOLDS_BLOCKS = (nodes.section, nodes.document, addnodes.start_of_file)
_TAKES_A_LABEL = (nodes.paragraph, nodes.table)


def index_entries(node_id: str, names: tuple[str, ...]) -> list[IndexEntry]:
    return [("single", name, node_id, "", None) for name in names]


class Linker:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self.is_html = builder.format == "html"
        self.is_latex = builder.format == "latex"
        # Man pages would print the id after the link, and the other two have no use for one.
        self.has_internal_links = builder.format not in ("man", "texinfo", "text")
        # These two write one file for each page, and change no link on the way.
        self.takes_backlink_lists = builder.name in ("html", "dirhtml")
        self._is_one_page = joins_pages(builder)
        self._uris: dict[tuple[str, str], str | None] = {}

    def internal(self, from_page: str, destination: LinkTarget) -> dict[str, Any] | None:
        """The attributes of a reference node to `destination`, if there can be one."""
        if not self.has_internal_links:
            return None
        # Sphinx 9 makes a dead link of "page#id" in singlehtml. The other builders that join pages
        # need the page, even if it is the first.
        if self.is_html if self._is_one_page else destination.docname == from_page:
            return {"refid": destination.id, "internal": True}
        uri = self.uri(from_page, destination.docname)
        return None if uri is None else {"refuri": f"{uri}#{destination.id}", "internal": True}

    def uri(self, from_page: str, docname: str) -> str | None:
        if (from_page, docname) not in self._uris:
            try:
                self._uris[from_page, docname] = self._builder.get_relative_uri(from_page, docname)
            except NoUri:
                self._uris[from_page, docname] = None
        return self._uris[from_page, docname]

    def anchor(
        self, node: nodes.Element, destination: LinkTarget, indexed: tuple[str, ...] = ()
    ) -> None:
        """Make `node`, which is in its tree, the target of links to `destination`."""
        node_id = destination.id
        marks: list[nodes.Node] = []
        if self.is_html:
            node["ids"].append(node_id)
        elif self.is_latex:
            # Sphinx's LaTeX writer ignores the id of most nodes, but not that of a reference.
            marks.append(nodes.reference(ids=[node_id]))
        elif self.has_internal_links:
            _label(node, destination)
        if indexed and self._builder.format in ("latex", "texinfo"):
            marks.append(addnodes.index(entries=index_entries(node_id, indexed), inline=True))
        if marks:
            parent, position = _place_for_marks(node)
            parent.insert(position, marks)


def _label(node: nodes.Element, destination: LinkTarget) -> None:
    """As `.. _label:` does, which every builder knows: a target before a block that has its id."""
    block = node
    if not isinstance(node, nodes.paragraph):
        while not isinstance(block.parent, _HOLDS_BLOCKS):
            block = block.parent
    parent, position = block.parent, block.parent.index(block)
    if not isinstance(block, _TAKES_A_LABEL) or (block["ids"] and "docname" not in block):
        position += isinstance(block, nodes.title)
        block = nodes.paragraph()
        parent.insert(position, block)
    block["ids"].append(destination.id)
    # rinohtype would guess the page of these ids, and guesses wrong for one that has a toctree.
    block["docname"] = destination.docname
    parent.insert(position, nodes.target(refid=destination.id))


def _place_for_marks(node: nodes.Element) -> tuple[nodes.Element, int]:
    """In running text, right there. Headings, captions, tables and footnotes are typeset more
    than once or elsewhere, so for those it is beside the block of the section that holds them."""
    if isinstance(node, nodes.paragraph):
        return node, 0
    block, is_fragile = node, not isinstance(node.parent, nodes.paragraph)
    while not isinstance(block.parent, _HOLDS_BLOCKS):
        block = block.parent
        is_fragile = is_fragile or isinstance(block, (nodes.table, nodes.footnote, nodes.citation))
    if not is_fragile:
        block = node
    return block.parent, block.parent.index(block) + isinstance(block, nodes.title)
