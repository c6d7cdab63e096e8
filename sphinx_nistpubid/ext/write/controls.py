"""Makes the nodes of `nist-controls`. Each catalogue gets a heading, and tables or entries."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import cast

from docutils import nodes

from ..resolve.content import (
    ControlList,
    LinkTarget,
    Paragraph,
    ShownCatalog,
    ShownControl,
    ShownFamily,
)
from ..resolve.control_words import column_headings, not_cited
from .backlinks import backlinks, labelled_backlinks
from .links import Linker, hold_url, status_node

# A table has up to three columns. These are their positions, and their widths in percent.
_LABEL, _TITLE, _CITED_IN = range(3)
_COLUMN_WIDTHS = (14, 46, 40)
_WIDTHS_WITH_TEXT = (12, 66, 22)

_NoteId = Callable[[nodes.paragraph, str], None]


class ControlNodes:
    """Makes the nodes of one `nist-controls`."""

    def __init__(self, linker: Linker, page: str, docname: str) -> None:
        """Prepare to write the directive of `docname` into `page`. The two differ in a PDF."""
        self._linker = linker
        self._page = page
        self._docname = docname
        self._to_anchor: list[tuple[nodes.Element, str]] = []

    def fill(self, container: nodes.Element, shown: ControlList) -> None:
        """Put the list into its placeholder, which must be in the doctree."""
        around = list(_ancestors(container))
        sections = [node for node in around if isinstance(node, nodes.section)]
        level = len(sections) + 1
        is_nested = any(isinstance(node, nodes.entry) for node in around)
        for catalog in shown.catalogs:
            is_divided = bool(catalog.families[0].heading)
            container += self._heading(catalog.caption, level if is_divided else 0)
            if catalog.status:
                kind = nodes.inline if catalog.is_allowed else nodes.strong
                container += nodes.paragraph("", "", status_node(catalog.status, kind))
            container += [nodes.paragraph("", note) for note in catalog.notes]
            if is_divided:
                container += self._links_to(catalog.families)
            columns = _columns_of(catalog)
            for family in (each for each in catalog.families if each.controls):
                if is_divided:
                    container += self._family_heading(family, level + 1)
                if shown.has_statements:
                    container += [self._entry(control) for control in family.controls]
                else:
                    container += self._table(catalog, family.controls, columns, is_nested)
        for node, node_id in self._to_anchor:
            self._linker.anchor(node, LinkTarget(self._docname, node_id))

    def _note_id(self, node: nodes.Element, node_id: str) -> None:
        """Note an id to give later. A node can become a target only once it is in the doctree."""
        if node_id:
            self._to_anchor.append((node, node_id))

    def _heading(self, text: str, level: int) -> nodes.rubric:
        """Make a rubric. With a `level`, HTML gets a real heading for screen readers."""
        rubric = nodes.rubric("", text)
        if level and self._linker.is_html:
            rubric["heading-level"] = min(level, 6)
        return rubric

    def _links_to(self, families: Sequence[ShownFamily]) -> nodes.container:
        """Make the list of links to the families, with how much of each family is cited."""
        items = []
        for family in families:
            name: nodes.Node = nodes.Text(family.heading)
            target = LinkTarget(self._docname, family.id)
            if family.id and family.controls and (to := self._linker.internal(self._page, target)):
                name = nodes.reference("", "", name, **to)
            count = [nodes.Text(": "), _on_one_line(family.coverage)] if family.coverage else []
            items.append(nodes.list_item("", nodes.paragraph("", "", name, *count)))
        links = nodes.bullet_list("", *items, bullet="*")
        return nodes.container("", links, classes=["nist-families"])

    def _family_heading(self, family: ShownFamily, level: int) -> nodes.container:
        rubric = self._heading(family.heading, level)
        heading = nodes.container("", rubric, classes=["nist-family"])
        if self._linker.is_html:
            self._note_id(rubric, family.id)
        elif self._linker.has_internal_links:  # The other builders cannot link to a rubric.
            mark = nodes.paragraph()
            heading.insert(0, mark)
            self._note_id(mark, family.id)
        if family.coverage:
            heading += nodes.paragraph("", family.coverage)
        return heading

    def _label(self, control: ShownControl) -> nodes.paragraph:
        label: nodes.Node = _on_one_line(control.label)
        if control.url:
            label = nodes.reference("", "", label, refuri=control.url)
            if self._linker.is_latex:
                hold_url(label)
        paragraph = nodes.paragraph("", "", label)
        self._note_id(paragraph, control.id)
        return paragraph

    def _table(
        self,
        catalog: ShownCatalog,
        controls: Sequence[ShownControl],
        columns: Sequence[int],
        is_nested: bool,
    ) -> nodes.table:
        # LaTeX can break only a "longtable" across pages, but cannot nest one in another table.
        classes = ["colwidths-given"]
        if not is_nested:
            classes.append("longtable")
        usual = _WIDTHS_WITH_TEXT if catalog.has_text_as_title else _COLUMN_WIDTHS
        widths = [usual[column] for column in columns]
        widths[-1] += 100 - sum(widths)
        group = nodes.tgroup(cols=len(columns))
        group += [nodes.colspec(colwidth=width) for width in widths]
        words = column_headings(has_text_as_title=catalog.has_text_as_title)
        headings = [nodes.paragraph("", heading) for heading in words]
        rows = (self._cells(control, has_backlinks=_CITED_IN in columns) for control in controls)
        group += nodes.thead("", _row(headings[column] for column in columns))
        group += nodes.tbody("", *(_row(cells[column] for column in columns) for cells in rows))
        return nodes.table("", group, classes=classes)

    def _cells(self, control: ShownControl, *, has_backlinks: bool) -> list[nodes.paragraph]:
        """Make the content of all three columns for one control."""
        # The Markdown builders do not escape a bar, which would end the cell.
        words = control.title.replace(" | ", ": ") if self._linker.is_markdown else control.title
        title = nodes.paragraph("", words)
        _add_remark(title, control.status)
        cited_in = nodes.paragraph("", "", *backlinks(self._linker, self._page, control.backlinks))
        if control.is_uncited and has_backlinks:
            cited_in[:] = [nodes.strong("", not_cited(), classes=["nist-uncited"])]
        elif control.is_uncited:
            _add_remark(title, not_cited(), "nist-uncited")
        return [self._label(control), title, cited_in]

    def _entry(self, control: ShownControl) -> nodes.container:
        """Make a control's entry, which has its label, title, statement and backlinks."""
        heading = self._label(control)
        heading["classes"].append("nist-control-heading")
        # In the CSF and the SSDF, the title is the whole statement.
        first = control.statement[0].text if control.statement else ""
        if control.title and control.title != first.removesuffix("."):
            heading += [nodes.Text(" "), nodes.strong("", control.title)]
        _add_remark(heading, control.status)
        if control.is_uncited:
            _add_remark(heading, not_cited(), "nist-uncited")
        if self._linker.is_html or self._linker.is_latex:
            parts = _as_lists(control.statement, self._note_id)
        else:
            parts = _as_paragraphs(control.statement, self._note_id)
        entry = nodes.container("", heading, *parts, classes=["nist-control"])
        if control.backlinks:
            cited_in = labelled_backlinks(self._linker, self._page, control.backlinks)
            entry += nodes.paragraph("", "", cited_in)
        return entry


def _columns_of(catalog: ShownCatalog) -> list[int]:
    """Return the columns of a catalogue's tables.

    A table with backlinks has no column of titles if the catalogue has nothing to put there.
    """
    if not catalog.has_backlinks:
        return [_LABEL, _TITLE]
    controls = (control for family in catalog.families for control in family.controls)
    if any(each.title or each.status for each in controls):
        return [_LABEL, _TITLE, _CITED_IN]
    return [_LABEL, _CITED_IN]


def _add_remark(paragraph: nodes.paragraph, text: str, *classes: str) -> None:
    """Add the text, if there is any, to the paragraph in bold and in brackets."""
    if not text:
        return
    pieces = enumerate(re.split(r"(?<!\S)([^\s-]+-\S+)", text))  # The odd pieces are labels.
    remark = (_on_one_line(piece) if n % 2 else nodes.Text(piece) for n, piece in pieces)
    if paragraph.astext():
        paragraph += nodes.Text(" ")
    paragraph += nodes.strong("", "(", *remark, nodes.Text(")"), classes=list(classes))


def _on_one_line(text: str) -> nodes.inline:
    return nodes.inline("", text, classes=["nist-number"])


def _row(cells: Iterable[nodes.paragraph]) -> nodes.row:
    return nodes.row("", *(nodes.entry("", cell) for cell in cells))


def _ancestors(node: nodes.Element) -> Iterator[nodes.Element]:
    while node.parent is not None:
        node = node.parent
        yield node


def _as_lists(statement: Sequence[Paragraph], note_id: _NoteId) -> list[nodes.Node]:
    """Turn the parts into lists within lists. `note_id` is told the id of each paragraph."""
    top = nodes.container()
    parents: list[nodes.Element] = [top]  # The last list item at each depth follows `top`.
    for depth, mark, text, node_id in statement:
        del parents[depth + 1 :]
        parent, paragraph = parents[-1], nodes.paragraph("", text)
        note_id(paragraph, node_id)
        if not mark:
            parent += paragraph
            continue
        if not (parent.children and isinstance(parent[-1], nodes.enumerated_list)):
            parent += _list_for(mark)
        parents.append(nodes.list_item("", paragraph))
        cast("nodes.Element", parent[-1]).append(parents[-1])
    return top.children


def _as_paragraphs(statement: Sequence[Paragraph], note_id: _NoteId) -> list[nodes.Node]:
    """Write each mark into its paragraph, for a builder that numbers a list in its own way."""
    top = nodes.container()
    parents: list[nodes.Element] = [top]  # The open block quote at each depth follows `top`.
    for depth, mark, text, node_id in statement:
        del parents[depth + 1 :]
        if len(parents) <= depth:
            parents.append(nodes.block_quote())
            parents[-2].append(parents[-1])
        paragraph = nodes.paragraph("", f"{mark} {text}".strip())
        note_id(paragraph, node_id)
        parents[-1].append(paragraph)
    return top.children


def _list_for(mark: str) -> nodes.enumerated_list:
    """Make an empty list that numbers its items in the form of `mark`."""
    step, in_brackets = mark.strip("()."), mark.startswith("(")
    return nodes.enumerated_list(
        enumtype="arabic" if step.isdigit() else "loweralpha",
        prefix="(" if in_brackets else "",
        suffix=")" if in_brackets else ".",
        classes=["nist-in-brackets"] if in_brackets else [],
    )
