"""Internal links, anchors and index entries, which each kind of builder wants in its own way."""

from __future__ import annotations

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.errors import NoUri

from ..domain import NistDomain
from ..resolve import CITATION_PREFIX, Anchor, shown_project
from .entries import Spot

# As Sphinx's index domain keeps them: type, text, target id, main mark, category.
IndexEntry = tuple[str, str, str, str, None]


def index_entries(anchor: Anchor) -> list[IndexEntry]:
    return [("single", f"NIST; {p.name}", anchor.id, "", None) for p in anchor.publications]


def update_index(app: Sphinx) -> None:
    """Straight into the index domain, as an entry's name depends on all pages and records."""
    project = NistDomain.of(app.env).once_per_build(shown_project)
    by_page = app.env.domaindata["index"].setdefault("entries", {})
    for docname, anchors in project.anchors.items():
        entries = [e for e in by_page.get(docname, ()) if not e[2].startswith(CITATION_PREFIX)]
        if project.lookup.settings.index:
            entries += [entry for anchor in anchors.values() for entry in index_entries(anchor)]
        by_page[docname] = entries


def is_one_page(builder: Builder) -> bool:
    """Whether the builder joins documents into one tree before they are resolved."""
    return hasattr(builder, "assemble_doctree") or builder.format in ("latex", "man", "texinfo")


class Linker:
    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self.is_html = builder.format == "html"
        self.is_latex = builder.format == "latex"
        # Man pages would print the id after the link, and the other two have no use for one.
        self.has_internal_links = builder.format not in ("man", "texinfo", "text")
        self._is_one_page = is_one_page(builder)
        self._uris: dict[tuple[str, str], str | None] = {}

    def internal(self, from_page: str, spot: Spot) -> dict[str, Any] | None:
        """The attributes of a reference node to `spot`, if there can be one."""
        docname, node_id, _ = spot
        if not self.has_internal_links:
            return None
        if self.is_latex:
            return {"refuri": f"%{docname}#{node_id}", "internal": True}
        # Sphinx 9 makes a dead link of "page#id" in singlehtml.
        if self._is_one_page or docname == from_page:
            return {"refid": node_id, "internal": True}
        if (from_page, docname) not in self._uris:
            try:
                self._uris[from_page, docname] = self._builder.get_relative_uri(from_page, docname)
            except NoUri:
                self._uris[from_page, docname] = None
        uri = self._uris[from_page, docname]
        return None if uri is None else {"refuri": f"{uri}#{node_id}", "internal": True}

    def anchor(self, node: nodes.Element, node_id: str, entries: list[IndexEntry]) -> None:
        """Make `node`, which is in its tree, the target `node_id`."""
        marks: list[nodes.Node] = []
        if self.is_latex:
            # Sphinx's LaTeX writer ignores the id of most nodes, but not that of a reference.
            marks.append(nodes.reference(ids=[node_id]))
        elif self.has_internal_links:
            node["ids"].append(node_id)
        if entries and self._builder.format in ("latex", "texinfo"):
            marks.append(addnodes.index(entries=entries, inline=True))
        if marks:
            parent, position = _place_for_marks(node)
            parent.insert(position, marks)


def _place_for_marks(node: nodes.Element) -> tuple[nodes.Element, int]:
    """In running text, right there. Headings, captions, tables and footnotes are typeset more
    than once or elsewhere, so for those it is beside the block of the section that holds them."""
    if isinstance(node, nodes.paragraph):
        return node, 0
    block, is_fragile = node, not isinstance(node.parent, nodes.paragraph)
    while not isinstance(block.parent, (nodes.section, nodes.document, addnodes.start_of_file)):
        block = block.parent
        is_fragile = is_fragile or isinstance(block, (nodes.table, nodes.footnote, nodes.citation))
    if not is_fragile:
        block = node
    return block.parent, block.parent.index(block) + isinstance(block, nodes.title)
