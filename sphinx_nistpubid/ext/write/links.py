"""Makes our links and their targets, which each kind of builder needs in its own form."""

from __future__ import annotations

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.builders import Builder
from sphinx.errors import NoUri

from ..resolve.content import LinkTarget, StatusLine
from ..sphinx_internals import IndexEntry, joins_pages

_HELD_URL = "nist_held_url"  # `hold_url` keeps the URL of a link in this attribute.
_HOLDS_BLOCKS = (nodes.section, nodes.document, addnodes.start_of_file)
_TAKES_A_LABEL = (nodes.paragraph, nodes.table)


def index_entries(node_id: str, names: tuple[str, ...]) -> list[IndexEntry]:
    """Return an entry of the general index for each name. All lead to the node `node_id`."""
    return [("single", name, node_id, "", None) for name in names]


class Linker:
    """Makes internal links and their targets for one builder."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self.is_html = builder.format == "html"
        self.is_latex = builder.format == "latex"
        self.is_markdown = builder.format == "markdown"
        # A man page would print the id after a link. Texinfo and text need no such links.
        self.has_internal_links = builder.format not in ("man", "texinfo", "text")
        # These two builders write one file for each page, and leave the URI of a link as it is.
        self.takes_backlink_lists = builder.name in ("html", "dirhtml")
        self._is_one_page = joins_pages(builder)
        self._uris: dict[tuple[str, str], str | None] = {}

    def internal(self, from_page: str, destination: LinkTarget) -> dict[str, Any] | None:
        """Return the attributes of a reference node to `destination`, or None if there is none."""
        if not self.has_internal_links:
            return None
        # In singlehtml, Sphinx 9 turns "page#id" into a dead link. The other builders that join
        # pages need the docname in the link, even for the first page.
        is_same_page = destination.docname == from_page
        is_id_enough = self.is_html if self._is_one_page else is_same_page
        if is_id_enough:
            return {"refid": destination.id, "internal": True}
        uri = self.uri(from_page, destination.docname)
        return None if uri is None else {"refuri": f"{uri}#{destination.id}", "internal": True}

    def uri(self, from_page: str, docname: str) -> str | None:
        """Return the URI of `docname` relative to `from_page`, or None if the builder has none."""
        if (from_page, docname) not in self._uris:
            try:
                self._uris[from_page, docname] = self._builder.get_relative_uri(from_page, docname)
            except NoUri:
                self._uris[from_page, docname] = None
        return self._uris[from_page, docname]

    def anchor(
        self, node: nodes.Element, destination: LinkTarget, indexed: tuple[str, ...] = ()
    ) -> None:
        """Make `node` the target of links to `destination`. The node must be in its doctree."""
        node_id = destination.id
        marks: list[nodes.Node] = []
        if self.is_html:
            node["ids"].append(node_id)
        elif self.is_latex:
            # Sphinx's LaTeX writer makes a label for a target, unless a section, a figure or a
            # table comes next. The empty node keeps them apart.
            marks.append(nodes.inline("", "", nodes.target(ids=[node_id]), nodes.inline()))
        elif self.has_internal_links:
            _add_label(node, destination)
        if indexed and self._builder.format in ("latex", "texinfo"):
            marks.append(addnodes.index(entries=index_entries(node_id, indexed), inline=True))
        if marks:
            parent, position = _position_for_marks(node)
            parent.insert(position, marks)


def _add_label(node: nodes.Element, destination: LinkTarget) -> None:
    """Put a target node before the block, as `.. _label:` does. Every builder understands that."""
    block = node
    if not isinstance(node, nodes.paragraph):
        while not isinstance(block.parent, _HOLDS_BLOCKS):
            block = block.parent
    parent, position = block.parent, block.parent.index(block)
    if not isinstance(block, _TAKES_A_LABEL) or (block["ids"] and "docname" not in block):
        if isinstance(block, nodes.title):  # A section must begin with its title.
            position += 1
        block = nodes.paragraph()
        parent.insert(position, block)
    block["ids"].append(destination.id)
    # Without a docname, rinohtype guesses the page of an id, and is wrong if the page has a
    # toctree.
    block["docname"] = destination.docname
    parent.insert(position, nodes.target(refid=destination.id))


def _position_for_marks(node: nodes.Element) -> tuple[nodes.Element, int]:
    """Return the parent and the position at which to insert the LaTeX label and the index entries.

    In running text, these marks go beside the citation. LaTeX typesets headings, captions, tables
    and footnotes twice or elsewhere, so there the marks go beside the whole block.
    """
    if isinstance(node, nodes.paragraph):
        return node, 0
    block, is_fragile = node, not isinstance(node.parent, nodes.paragraph)
    while not isinstance(block.parent, _HOLDS_BLOCKS):
        block = block.parent
        is_fragile = is_fragile or isinstance(block, (nodes.table, nodes.footnote, nodes.citation))
    if not is_fragile:
        block = node
    parent, position = block.parent, block.parent.index(block)
    if isinstance(block, nodes.title):
        return parent, position + 1
    # The author's own label must stay next to its block, or LaTeX gets that label twice.
    while is_fragile and position and isinstance(parent[position - 1], nodes.target):
        position -= 1
    return parent, position


def status_node(status: StatusLine, kind: type[nodes.TextElement]) -> nodes.TextElement:
    """Make the node that says a publication is outdated, with a link to each successor."""
    node, rest = kind(), status.text
    for name, url in status.links:
        before, found, after = rest.partition(name)
        if found:
            node += [nodes.Text(before), nodes.reference("", name, refuri=url)]
            rest = after
    node += nodes.Text(rest)
    return node


def hold_url(reference: nodes.reference) -> None:
    """Keep `latex_show_urls` from printing the URL of a link that the author did not write.

    A mention's words must stay as they were, and a table of controls has no room for URLs. The link
    keeps its URL in another attribute until `release_held_urls` gives it back.
    """
    reference[_HELD_URL], reference["refuri"] = reference["refuri"], ""


def release_held_urls(doctree: nodes.Element) -> None:
    """Give each link back the URL that `hold_url` has taken from it."""
    for reference in doctree.findall(nodes.reference):
        if _HELD_URL in reference:
            reference["refuri"] = reference.attributes.pop(_HELD_URL)
