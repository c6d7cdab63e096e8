"""Makes the nodes of `nist-controls`. Each catalogue gets a heading, and a table or entries."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import cast

from docutils import nodes

from ..resolve.content import ControlList, LinkTarget, Paragraph, ShownCatalog, ShownControl
from ..resolve.entries import control_headings, current_status
from .anchors import Linker
from .backlinks import backlinks, labelled_backlinks
from .status import status_node


class ControlNodes:
    def __init__(self, linker: Linker, page: str) -> None:
        self._linker = linker
        self._page = page
        self._to_anchor: list[tuple[nodes.paragraph, str]] = []

    def fill(self, container: nodes.Element, shown: ControlList, docname: str) -> None:
        for catalog in shown.catalogs:
            container += nodes.rubric("", catalog.caption)
            if catalog.status:
                container += nodes.paragraph("", "", status_node(catalog.status, nodes.strong))
            if shown.has_statements:
                container += [self._entry(control) for control in catalog.controls]
            else:
                container += self._table(catalog, shown.has_backlinks, _is_in_table(container))
        for paragraph, node_id in self._to_anchor:
            if node_id:
                self._linker.anchor(paragraph, LinkTarget(docname, node_id))

    def _label(self, control: ShownControl) -> nodes.paragraph:
        label: nodes.Node = _on_one_line(control.label)
        if control.url:
            label = nodes.reference("", "", label, refuri=control.url)
        paragraph = nodes.paragraph("", "", label)
        self._to_anchor.append((paragraph, control.id))
        return paragraph

    def _table(self, catalog: ShownCatalog, has_backlinks: bool, is_nested: bool) -> nodes.table:
        # LaTeX can break only a "longtable" across pages, but cannot nest one in another table.
        classes = ["colwidths-given", *([] if is_nested else ["longtable"])]
        columns = 4 if has_backlinks else 3
        has_long_status = any(len(control.status) > 12 for control in catalog.controls)
        widths = (14, 29, 17, 40) if has_long_status else (14, 31, 14, 41)
        group = nodes.tgroup(cols=columns)
        group += [nodes.colspec(colwidth=width) for width in widths[:columns]]
        headings = (nodes.paragraph("", heading) for heading in control_headings()[:columns])
        group += nodes.thead("", _row(headings))
        group += nodes.tbody("", *(_row(self._cells(c)[:columns]) for c in catalog.controls))
        return nodes.table("", group, classes=classes)

    def _cells(self, control: ShownControl) -> list[nodes.paragraph]:
        return [
            self._label(control),
            nodes.paragraph("", control.title),
            nodes.paragraph("", "", _status(control)),
            nodes.paragraph("", "", *backlinks(self._linker, self._page, control.backlinks)),
        ]

    def _entry(self, control: ShownControl) -> nodes.container:
        heading = self._label(control)
        heading["classes"].append("nist-control-heading")
        # In the CSF and the SSDF, the title is the whole statement.
        first = control.statement[0].text if control.statement else ""
        if control.title and control.title != first.removesuffix("."):
            heading += [nodes.Text(" "), nodes.strong("", control.title)]
        if control.status != current_status():
            heading += [nodes.Text(" ("), _status(control), nodes.Text(")")]
        entry = nodes.container("", heading, *_nested(control.statement), classes=["nist-control"])
        if control.backlinks:
            cited_in = labelled_backlinks(self._linker, self._page, control.backlinks)
            entry += nodes.paragraph("", "", cited_in)
        return entry


def _nested(statement: Sequence[Paragraph]) -> list[nodes.Node]:
    """Turn the parts into lists within lists, numbered and lettered as NIST has them."""
    top = nodes.container()
    parents: list[nodes.Element] = [top]  # After `top`, the last list item at each depth.
    for depth, mark, text in statement:
        del parents[depth + 1 :]
        parent, paragraph = parents[-1], nodes.paragraph("", text)
        if not mark:
            parent += paragraph
            continue
        if not (parent.children and isinstance(parent[-1], nodes.enumerated_list)):
            parent += _list_for(mark)
        parents.append(nodes.list_item("", paragraph))
        cast("nodes.Element", parent[-1]).append(parents[-1])
    return top.children


def _list_for(mark: str) -> nodes.enumerated_list:
    step, in_brackets = mark.strip("()."), mark.startswith("(")
    return nodes.enumerated_list(
        enumtype="arabic" if step.isdigit() else "loweralpha",
        prefix="(" if in_brackets else "",
        suffix=")" if in_brackets else ".",
        classes=["nist-in-brackets"] if in_brackets else [],
    )


def _status(control: ShownControl) -> nodes.Node:
    if not control.needs_attention:
        return nodes.Text(control.status)
    pieces = enumerate(re.split(r"(\S+-\S+)", control.status))  # The odd pieces are labels.
    return nodes.strong("", "", *(_on_one_line(t) if n % 2 else nodes.Text(t) for n, t in pieces))


def _on_one_line(label: str) -> nodes.inline:
    return nodes.inline("", label, classes=["nist-number"])


def _row(cells: Iterable[nodes.paragraph]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", cell) for cell in cells))


def _is_in_table(node: nodes.Element) -> bool:
    parent = node.parent
    return parent is not None and (isinstance(parent, nodes.entry) or _is_in_table(parent))
