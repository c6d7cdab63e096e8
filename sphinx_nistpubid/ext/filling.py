"""Turning the placeholders of a doctree into standard nodes."""

from __future__ import annotations

import re
from collections.abc import Iterator

from docutils import nodes

from .entries import full_stop_after
from .linking import IndexEntry, Linker
from .uses import STAMP
from .views import Entry, Link, Listing

_LONGEST_UNBROKEN = 28  # characters that fit a phone's line, even in a table or a list


def placeholders(parent: nodes.Element) -> Iterator[nodes.Element]:
    for node in parent.children:
        if isinstance(node, nodes.Element):
            if STAMP in node.attributes:
                yield node
            yield from placeholders(node)


class Filler:
    def __init__(self, linker: Linker, page: str) -> None:
        """`page` is the document that is being written, which links are relative to."""
        self._linker = linker
        self._page = page

    def fill(
        self,
        node: nodes.Element,
        shown: Link | Entry | Listing | None,
        anchor: str,
        index_entries: list[IndexEntry],
    ) -> nodes.Element:
        """Returns the node that now shows it."""
        if isinstance(shown, Link):
            node = self._citation(node, shown)
        elif isinstance(shown, Entry):
            container, node = node, self._entry(shown, "")
            container.insert(0, node)
            node.source, node.line = container.source, container.line
        elif isinstance(shown, Listing):
            self._listing(node, shown)
        if anchor:
            self._linker.anchor(node, anchor, index_entries)
        return node

    def _citation(self, node: nodes.Element, link: Link) -> nodes.Element:
        text = link.text or node.astext()
        content = [nodes.Text(text)] if link.text else node.children
        classes = node["classes"]
        if link.number and link.number in text:
            # A class on the link itself spares a node for most citations. LaTeX would drop it.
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

    def _listing(self, container: nodes.Element, listing: Listing) -> None:
        if not listing.entries:  # LaTeX refuses an empty list
            return
        paragraphs = [self._entry(entry, listing.backlinks_lead) for entry in listing.entries]
        if listing.layout == "labelled":
            container["classes"].append("nist-labelled")
            container += paragraphs
        else:
            items = [nodes.list_item("", paragraph) for paragraph in paragraphs]
            if listing.layout == "bullet":
                container += nodes.bullet_list("", *items, bullet="*")
            else:
                container += nodes.enumerated_list(
                    "", *items, enumtype="arabic", prefix="", suffix="."
                )
        for paragraph, entry in zip(paragraphs, listing.entries, strict=True):
            paragraph.source, paragraph.line = container.source, container.line
            if entry.id:
                self._linker.anchor(paragraph, entry.id, [])

    def _entry(self, entry: Entry, backlinks_lead: str) -> nodes.paragraph:
        text = entry.text
        pieces: list[nodes.Node | str] = []
        if entry.label:
            label = _keeping_number_whole(f"[{entry.label}]", text.number)
            pieces += [nodes.inline("", "", *label, classes=["nist-label"]), " "]
        if text.lead:
            pieces.append(text.lead + " ")
        if text.title:
            pieces += [nodes.emphasis("", text.title), full_stop_after(text.title) + " "]
        pieces += _keeping_number_whole(text.identifier, text.number)
        if text.url:
            pieces += [" ", nodes.reference("", text.url, refuri=text.url, classes=["nist-url"])]
        if text.status:
            pieces += [" ", nodes.inline("", text.status, classes=["nist-status"])]
        if entry.backlinks:
            pieces += [" ", self._backlinks(entry, backlinks_lead)]
        children = [
            piece if isinstance(piece, nodes.Node) else nodes.Text(piece) for piece in pieces
        ]
        return nodes.paragraph("", "", *children, classes=["nist-entry"])

    def _backlinks(self, entry: Entry, lead: str) -> nodes.inline:
        children: list[nodes.Node] = []
        for title, spot in entry.backlinks:
            children.append(nodes.Text(", " if children else lead + " "))
            target = self._linker.internal(self._page, spot)
            link = target and nodes.reference("", title, **target)
            children.append(link or nodes.Text(title))
        return nodes.inline("", "", *children, classes=["nist-backlinks"])


def _keeping_number_whole(text: str, number: str) -> list[nodes.Node]:
    """Mark the word that holds the report number. Its characters stay plain, for search."""
    word = re.search(rf"\S*{re.escape(number)}\S*(?!.*{re.escape(number)})", text)
    if word is None or "-" not in word[0] or not number:
        return [nodes.Text(text)]
    before, after = text[: word.start()], text[word.end() :]
    marked = nodes.inline("", word[0], classes=["nist-number"])
    return [node for node in (nodes.Text(before), marked, nodes.Text(after)) if node.astext()]
