"""Turning the placeholders of a doctree into standard nodes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape

from docutils import nodes

from .anchors import Linker
from .content import ControlTables, Entry, EntryList, Link, Spot, View, full_stop_after
from .tables import control_tables

_LONGEST_UNBROKEN = 28  # characters that fit a phone's line, even in a table or a list


class Filler:
    def __init__(self, linker: Linker, page: str) -> None:
        """`page` is the document that is being written, which links are relative to."""
        self._linker = linker
        self._page = page

    def fill(self, node: nodes.Element, view: View, docname: str) -> nodes.Element:
        """Returns the node that now shows it. `docname` is the page that has the use."""
        shown, anchor, indexed = view
        if isinstance(shown, Link):
            node = self._citation(node, shown)
        elif isinstance(shown, Entry):
            container, node = node, self._entry(shown, "")
            container.insert(0, node)
            node.source, node.line = container.source, container.line
        elif isinstance(shown, EntryList):
            self._entry_list(node, shown, docname)
        elif isinstance(shown, ControlTables):
            node += control_tables(shown, self._links_to, is_nested=_is_in_table(node))
        if anchor:
            self._linker.anchor(node, Spot(docname, anchor), indexed)
        return node

    def _citation(self, node: nodes.Element, link: Link) -> nodes.Element:
        text = link.text or node.astext()
        content = [nodes.Text(text)] if link.text else node.children
        classes = node["classes"]
        if link.number and link.number in text:
            # In HTML a short link can carry the class itself. LaTeX ignores the classes of a link.
            if self._linker.is_html and len(text) <= _LONGEST_UNBROKEN:
                classes.append("nist-number")
            else:
                content = _keeping_number_whole(text, link.number)
        target = self._linker.internal(self._page, link.entry) if link.entry else None
        if target is None and not link.url:
            node[:] = content
            return node
        reference = nodes.reference("", "", *content)
        reference.attributes.update(
            target or {"refuri": link.url}, classes=classes, reftitle=link.tooltip
        )
        reference.source, reference.line = node.source, node.line
        node.parent.replace(node, reference)
        return reference

    def _entry_list(self, container: nodes.Element, entry_list: EntryList, docname: str) -> None:
        if not entry_list.entries:  # LaTeX refuses an empty list
            return
        paragraphs = [self._entry(entry, entry_list.backlinks_lead) for entry in entry_list.entries]
        if entry_list.layout == "labelled":
            container["classes"].append("nist-labelled")
            container += paragraphs
        else:
            items = [nodes.list_item("", paragraph) for paragraph in paragraphs]
            if entry_list.layout == "bullet":
                container += nodes.bullet_list("", *items, bullet="*")
            else:
                container += nodes.enumerated_list(
                    "", *items, enumtype="arabic", prefix="", suffix="."
                )
        for paragraph, entry in zip(paragraphs, entry_list.entries, strict=True):
            paragraph.source, paragraph.line = container.source, container.line
            if entry.id:
                self._linker.anchor(paragraph, Spot(docname, entry.id))

    def _entry(self, entry: Entry, backlinks_lead: str) -> nodes.paragraph:
        pieces: list[nodes.Node | str] = []
        if entry.label:
            label = _keeping_number_whole(f"[{entry.label}]", entry.number)
            pieces += [nodes.inline("", "", *label, classes=["nist-label"]), " "]
        if entry.lead:
            pieces.append(entry.lead + " ")
        if entry.title:
            pieces += [nodes.emphasis("", entry.title), full_stop_after(entry.title) + " "]
        pieces += _keeping_number_whole(entry.identifier, entry.number)
        if entry.url:
            pieces += [" ", nodes.reference("", entry.url, refuri=entry.url, classes=["nist-url"])]
        if entry.status:
            pieces += [" ", nodes.inline("", entry.status, classes=["nist-status"])]
        if entry.backlinks:
            pieces += [" ", self._backlinks(entry, backlinks_lead)]
        children = [
            piece if isinstance(piece, nodes.Node) else nodes.Text(piece) for piece in pieces
        ]
        return nodes.paragraph("", "", *children, classes=["nist-entry"])

    def _backlinks(self, entry: Entry, lead: str) -> nodes.inline:
        links = self._links_to(entry.backlinks)
        return nodes.inline("", "", nodes.Text(lead + " "), *links, classes=["nist-backlinks"])

    def _links_to(self, spots: Sequence[Spot]) -> list[nodes.Node]:
        if self._linker.takes_raw_links:  # a manual has thousands, and a node for each is slow
            return [nodes.raw("", ", ".join(map(self._as_html, spots)), format="html")]
        children: list[nodes.Node] = []
        for spot in spots:
            target = self._linker.internal(self._page, spot)
            link = target and nodes.reference("", spot.title, **target)
            children += [nodes.Text(", "), link or nodes.Text(spot.title)]
        return children[1:]

    def _as_html(self, spot: Spot) -> str:
        uri = "" if spot.docname == self._page else self._linker.uri(self._page, spot.docname)
        href = f"{escape(uri or '')}#{spot.id}"
        return f'<a class="reference internal" href="{href}">{escape(spot.title)}</a>'


def _is_in_table(node: nodes.Element) -> bool:
    return node.parent is not None and (
        isinstance(node.parent, nodes.entry) or _is_in_table(node.parent)
    )


def _keeping_number_whole(text: str, number: str) -> list[nodes.Node]:
    """Mark the word that holds the report number. Its characters stay plain, for search."""
    word = re.search(rf"\S*{re.escape(number)}\S*(?!.*{re.escape(number)})", text)
    if word is None or "-" not in word[0] or not number:
        return [nodes.Text(text)]
    before, after = text[: word.start()], text[word.end() :]
    marked = nodes.inline("", word[0], classes=["nist-number"])
    return [node for node in (nodes.Text(before), marked, nodes.Text(after)) if node.astext()]
