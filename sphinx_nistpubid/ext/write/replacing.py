"""Replaces the placeholders of a doctree with standard nodes."""

from __future__ import annotations

from collections.abc import Iterable
from string import ascii_letters

from docutils import nodes

from ..read.options import Layout
from ..resolve.content import (
    CitationLink,
    ControlList,
    LinkTarget,
    PlaceholderContent,
    ShownBibliography,
    ShownReference,
    full_stop_after,
)
from .backlinks import labelled_backlinks
from .controls import ControlNodes
from .links import Linker, hold_url, status_node

_LONGEST_UNBROKEN = 28  # This many characters fit a phone's line, even in a table or a list.


class PlaceholderReplacer:
    """Turns the content of each placeholder in one doctree into nodes."""

    def __init__(self, linker: Linker, page: str) -> None:
        """Prepare to write the docname `page`. Links are relative to that page."""
        self._linker = linker
        self._page = page
        self._last_position: dict[int, int] = {}  # The keys are the ids of parent nodes.

    def replace(
        self, node: nodes.Element, content: PlaceholderContent, docname: str
    ) -> nodes.Element:
        """Show the content at a placeholder, and return the node that now shows it.

        `docname` is the page that has the markup.
        """
        shown, anchor, indexed = content
        if isinstance(shown, CitationLink):
            node = self._citation(node, shown)
        elif isinstance(shown, ShownReference):
            container, node = node, self._entry(shown)
            container.insert(0, node)
            node.source, node.line = container.source, container.line
        elif isinstance(shown, ShownBibliography):
            self._fill_bibliography(node, shown, docname)
        elif isinstance(shown, ControlList):
            ControlNodes(self._linker, self._page, docname).fill(node, shown)
        if anchor:
            self._linker.anchor(node, LinkTarget(docname, anchor), indexed)
        return node

    def _citation(self, node: nodes.Element, link: CitationLink) -> nodes.Element:
        """Replace a placeholder with a link and return that. With no link, keep the placeholder."""
        content: list[nodes.Node] = [nodes.Text(link.text)] if link.text else node.children
        text = "".join([child.astext() for child in content])
        if link.number and link.number in text:
            if self._stays_whole_by_class(text):
                node["classes"].append("nist-number")
            else:
                content = _as_nodes(self._identifier(text, link.number))
        target = self._linker.internal(self._page, link.entry) if link.entry else None
        if target is None and not link.url:
            node[:] = content
            return node
        if target and link.is_label and self._linker.is_latex:
            content = [nodes.inline("", "", *content, classes=["nist-upright"])]
        reference = nodes.reference()
        # The placeholder is discarded, so its attributes need no copy.
        reference.attributes = node.attributes
        reference.attributes.update(target or {"refuri": link.url}, reftitle=link.tooltip)
        if self._linker.is_latex and "nist-mention" in node["classes"] and target is None:
            hold_url(reference)
        reference.source, reference.line = node.source, node.line
        node.parent[self._position_of(node)] = reference
        reference.extend(content)
        return reference

    def _position_of(self, node: nodes.Element) -> int:
        """Return the index of a node in its parent.

        Placeholders come in order, so a long paragraph has to be searched only once.
        """
        start = self._last_position.get(id(node.parent), 0)
        position = self._last_position[id(node.parent)] = node.parent.children.index(node, start)
        return position

    def _fill_bibliography(
        self, container: nodes.Element, bibliography: ShownBibliography, docname: str
    ) -> None:
        if not bibliography.entries:  # LaTeX refuses an empty list.
            return
        paragraphs = [self._entry(entry) for entry in bibliography.entries]
        if bibliography.layout is Layout.LABELLED:
            container["classes"].append("nist-labelled")
            container += paragraphs
        else:
            items = [nodes.list_item("", paragraph) for paragraph in paragraphs]
            if bibliography.layout is Layout.BULLET:
                container += nodes.bullet_list("", *items, bullet="*")
            else:
                container += nodes.enumerated_list(
                    "", *items, enumtype="arabic", prefix="", suffix="."
                )
        for paragraph, entry in zip(paragraphs, bibliography.entries, strict=True):
            paragraph.source, paragraph.line = container.source, container.line
            if entry.id:
                self._linker.anchor(paragraph, LinkTarget(docname, entry.id))

    def _entry(self, entry: ShownReference) -> nodes.paragraph:
        """Make the paragraph of one reference."""
        pieces: list[nodes.Element | str] = []
        if entry.label:
            pieces += [self._label(f"[{entry.label}]", entry.number), " "]
        if entry.lead:
            pieces.append(entry.lead + " ")
        if entry.title:
            pieces += [nodes.emphasis("", entry.title), full_stop_after(entry.title) + " "]
        pieces += self._identifier(entry.identifier, entry.number)
        if entry.url:
            pieces += [" ", nodes.reference("", entry.url, refuri=entry.url, classes=["nist-url"])]
        if entry.status:
            status = status_node(entry.status, nodes.inline)
            status["classes"].append("nist-status")
            pieces += [" ", status]
        if entry.backlinks:
            pieces += [" ", labelled_backlinks(self._linker, self._page, entry.backlinks)]
        return nodes.paragraph("", "", *_as_nodes(pieces), classes=["nist-entry"])

    def _label(self, text: str, number: str) -> nodes.inline:
        if self._stays_whole_by_class(text):
            return nodes.inline("", text, classes=["nist-label", "nist-number"])
        label = _as_nodes(_keeping_number_whole(text, number))
        return nodes.inline("", "", *label, classes=["nist-label"])

    def _identifier(self, text: str, number: str) -> list[nodes.Element | str]:
        """Mark the report number in the text, and for LaTeX any abbreviations."""
        if not self._linker.is_latex:
            return _keeping_number_whole(text, number)
        # LaTeX has to break a word such as "NIST.IR.8228" or "8286Ar1" in a narrow cell too.
        pieces = _keeping_number_whole(text, number, f"-.{ascii_letters}")
        if ". " not in text:
            return pieces
        return [nodes.inline("", "", *_as_nodes(pieces), classes=["nist-abbreviated"])]

    def _stays_whole_by_class(self, text: str) -> bool:
        """Tell whether a class on the link is enough to keep its text on one line.

        That saves a node for each citation. It works only in HTML, because LaTeX ignores the
        classes of a link.
        """
        return self._linker.is_html and len(text) <= _LONGEST_UNBROKEN


def _keeping_number_whole(text: str, number: str, joints: str = "-") -> list[nodes.Element | str]:
    """Wrap the word that has the report number in a node that is not broken across lines.

    A word with none of the characters in `joints` needs no node. A non-breaking hyphen would do the
    same, but then a search could not find the number.
    """
    at = text.rfind(number) if number else -1
    start = text.rfind(" ", 0, at + 1) + 1
    end = f"{text} ".find(" ", at + len(number))
    if at < 0 or set(joints).isdisjoint(text[start : end - 1]):
        return [text]
    marked = nodes.inline("", text[start:end], classes=["nist-number"])
    return [text[:start], marked, text[end:]]


def _as_nodes(pieces: Iterable[nodes.Element | str]) -> list[nodes.Node]:
    """Turn the pieces into nodes, with one Text node for each run of strings."""
    result: list[nodes.Node] = []
    text = ""
    for piece in pieces:
        if isinstance(piece, str):
            text += piece
            continue
        if text:
            result.append(nodes.Text(text))
            text = ""
        result.append(piece)
    if text:
        result.append(nodes.Text(text))
    return result
