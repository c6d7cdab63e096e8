"""The nodes of `nist-controls`: a heading and a table for each catalogue."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from docutils import nodes

from ..resolve.content import ControlTables, LinkTarget, TableRow

_WIDTHS = (16, 39, 21, 24)


def control_tables(
    shown: ControlTables,
    links_to: Callable[[Sequence[LinkTarget]], list[nodes.Node]],
    *,
    is_nested: bool,
) -> list[nodes.Element]:
    # LaTeX breaks only a "longtable" across pages, and cannot have one within another table.
    classes = ["colwidths-given", *([] if is_nested else ["longtable"])]
    columns = len(shown.headings)
    result: list[nodes.Element] = []
    for caption, rows in shown.tables:
        group = nodes.tgroup(cols=columns)
        group += [nodes.colspec(colwidth=width) for width in _WIDTHS[:columns]]
        group += nodes.thead("", _row([nodes.Text(heading)] for heading in shown.headings))
        group += nodes.tbody("", *(_row(_cells(row, links_to)[:columns]) for row in rows))
        result += [nodes.rubric("", caption), nodes.table("", group, classes=classes)]
    return result


def _cells(
    row: TableRow, links_to: Callable[[Sequence[LinkTarget]], list[nodes.Node]]
) -> list[list[nodes.Node]]:
    label = nodes.reference("", row.label, refuri=row.url) if row.url else nodes.Text(row.label)
    status: nodes.Node = nodes.Text(row.status)
    if row.needs_attention:  # the odd pieces are the labels of its successors
        pieces = enumerate(re.split(r"(\S+-\S+)", row.status))
        status = nodes.strong(
            "", "", *(_whole(text) if n % 2 else nodes.Text(text) for n, text in pieces)
        )
    return [[label], [nodes.Text(row.title)], [status], links_to(row.backlinks)]


def _whole(label: str) -> nodes.inline:
    return nodes.inline("", label, classes=["nist-number"])


def _row(cells: Iterable[Sequence[nodes.Node]]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", nodes.paragraph("", "", *cell)) for cell in cells))
