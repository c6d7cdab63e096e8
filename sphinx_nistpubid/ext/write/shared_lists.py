"""Works on the lists that sphinxcontrib-bibtex has put into a doctree.

It anchors the entries that our citations link, and keeps the lists in their places in a PDF.
"""

from __future__ import annotations

from collections.abc import Container, Iterable
from itertools import groupby

from docutils import nodes
from sphinx import addnodes

from ..bibtex.internals import entry_place, latex_destination
from ..bibtex.shared_list import SharedEntry
from ..resolve.anchors import shared_entry_id
from ..resolve.content import LinkTarget
from .links import Linker


def pages_with_entries(document: nodes.Element) -> set[str]:
    """Return the docnames whose lists are in a doctree that joins several pages."""
    return {entry_place(node)[0] for node in document.findall(nodes.citation)}


def anchor_entries(
    document: nodes.Element, entries: Iterable[SharedEntry], linker: Linker, *, in_place: bool
) -> None:
    """Give each of the entries an id of ours. Its own id may repeat where pages are joined."""
    places = {(entry.docname, entry.node_id) for entry in entries}
    for node in list(document.findall(nodes.citation)):
        docname, node_id = entry_place(node)
        if (docname, node_id) not in places:
            continue
        text = node[-1]
        assert isinstance(text, nodes.Element)
        linker.anchor(text, LinkTarget(docname, shared_entry_id(docname, node_id)))
        if linker.is_latex and not in_place:
            # Sphinx moves the entry out of its page, but the label must have the page's name.
            text[0] = addnodes.start_of_file("", text[0], docname=docname)


def keep_in_place(document: nodes.Element, places: Container[tuple[str, str]]) -> None:
    """Turn the entries at `places` into paragraphs like ours, which LaTeX leaves where they stand.

    Each place has a docname and the id of an entry.
    """
    entries = [node for node in document.findall(nodes.citation) if entry_place(node) in places]
    for _, run in groupby(entries, key=lambda node: id(node.parent)):
        first, *others = run
        container = nodes.container(classes=["nist-bibliography", "nist-labelled"])
        container += map(_as_paragraph, (first, *others))
        for node in others:
            node.parent.remove(node)
        first.parent.replace(first, container)


def _as_paragraph(entry: nodes.citation) -> nodes.paragraph:
    label, text = entry[-2:]
    anchor = rf"\sphinxnistdestination{{{latex_destination(entry)}}}"
    return nodes.paragraph(
        "",
        "",
        nodes.raw("", anchor, format="latex"),
        nodes.inline("", f"[{label.astext()}]", classes=["nist-label"]),
        nodes.Text(" "),
        *text.deepcopy().children,
        classes=["nist-entry"],
    )
