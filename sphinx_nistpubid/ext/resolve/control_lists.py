"""Works out what each `nist-controls` shows, and where a control's link leads."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from contextlib import suppress
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple

from ...citing import CitedPublication
from ...pubid.citations import Citation
from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import Control, publication_of
from ...pubid.controls.families import family_heading
from ...records import is_among, safe_url
from ...records.controls.record import ControlRecord, ControlStatus
from ..markup import ControlsMarkup, MarkupId
from ..read.baselines import chosen_baseline
from ..read.options import DirectiveOptions, read_options
from . import control_words as words
from .anchors import list_suffix, page_slug, slug
from .backlinks import CitingSections, distinct_names
from .baseline_checks import unknown_members
from .cited_controls import CitingSection
from .content import (
    CitationLink,
    ControlList,
    LinkTarget,
    Paragraph,
    ShownCatalog,
    ShownControl,
    ShownFamily,
)
from .entries import status_line
from .project import Project

# A line of a statement has an indent, perhaps a mark such as "a." or "(1)", and its text.
_PARAGRAPH = re.compile(r"( *)(?:(\(\w{1,2}\)|[a-z\d]{1,2}\.)(?: |$))?(.*)", re.DOTALL)
_LONGEST_UNDIVIDED = 25  # A longer list has a heading for each family.


class _Selection(NamedTuple):
    """The controls of one catalogue that a directive lists."""

    publication: CitedPublication
    controls: list[Control]
    # The other three fields are for a baseline. `members` has all of its controls.
    members: Sequence[Control] = ()
    cited: Container[Control] = ()
    name: str = ""

    def count_cited(self, controls: Sequence[Control]) -> int:
        return sum(1 for control in controls if control in self.cited)


class _Directive(NamedTuple):
    """One `nist-controls`, with the controls that it lists."""

    docname: str
    options: DirectiveOptions
    selections: list[_Selection]
    id_suffix: str

    @property
    def scope(self) -> str | None:
        """Return the only page whose citations count, or None if those of all pages do."""
        return self.options.only_page(self.docname)

    def id_of(self, name: str, kind: str = "control") -> str:
        """Return the id of a control or a family in this directive's list."""
        return f"nist-{kind}-{page_slug(self.docname)}-{slug(name, '.*')}{self.id_suffix}"


class ControlListMaker:
    """Works out the content of the lists of controls, and the links of the control roles."""

    def __init__(
        self, project: Project, titles_of: Callable[[str], tuple[str, ...]], present: Container[str]
    ) -> None:
        self._project = project
        self._lookup = project.lookup
        self._settings = project.lookup.settings
        self._sections = CitingSections(project)
        self._titles_of = titles_of
        self._present = present
        self._statement = cache(self._statement_of)

    def link(self, control: Control, publication_url: str) -> CitationLink:
        """Return the link to a control's own page, or to its publication if it has no page."""
        record = self._lookup.record_of(control)
        url = safe_url(control.url(self._settings.control_urls) or publication_url)
        return CitationLink(url, None, record.title if record else "", control.label)

    def local_target(self, control: Control, docname: str) -> LinkTarget | None:
        """Return the entry or the row in the project's lists to which a control's link leads.

        We prefer an entry with the statement to a row, and then the citing page to another page.
        """
        keys = (
            (control.whole, has_statement, page)
            for has_statement in (True, False)
            for page in (docname, None)
        )
        directive = next(filter(None, map(self._first_listing.get, keys)), None)
        if directive is None:
            return None
        node_id = directive.id_of(control.key)
        if directive.options.statements:
            # If the statement lacks the cited part, the link leads to the nearest part above it.
            above = [p for p, _ in self._statement(control.whole) if p == control.part[: len(p)]]
            node_id = _part_id(node_id, max(above, key=len, default=()))
        return LinkTarget(directive.docname, node_id)

    @cached_property
    def _directives(self) -> dict[MarkupId, _Directive]:
        directives = {}
        for docname, page in self._project.shown.items():
            own = [(at, each) for at, each in page.items() if isinstance(each, ControlsMarkup)]
            for number, (position, markup) in enumerate(own, 1):
                suffix = list_suffix(number)
                directives[MarkupId(docname, position)] = self._directive(docname, markup, suffix)
        return directives

    @cached_property
    def _first_listing(self) -> dict[tuple[Control, bool, str | None], _Directive]:
        """Map each control to the first directive that lists it.

        A key has the control, whether its statement is shown, and a docname or None for any page.
        """
        first: dict[tuple[Control, bool, str | None], _Directive] = {}
        for directive in self._directives.values():
            if directive.docname not in self._present:
                continue
            for selection in directive.selections:
                for control in selection.controls:
                    for page in (directive.docname, None):
                        first.setdefault((control, directive.options.statements, page), directive)
        return first

    @cached_property
    def _section_names(self) -> dict[CitingSection, str]:
        """Map each section that cites a control to the text of the backlinks to that section."""
        titles: dict[CitingSection, tuple[str, ...]] = {}
        for cited in self._project.controls.named.values():
            for docname, section in cited.sections:
                of_page = self._titles_of(docname)
                # The titles around a section already end with the title of its page.
                titles[docname, section] = section.titles + of_page[1:] if section else of_page
        return distinct_names(titles)

    def _directive(self, docname: str, markup: ControlsMarkup, id_suffix: str) -> _Directive:
        """Choose a directive's controls: first its baseline, then the others by catalogue."""
        directive = _Directive(docname, read_options(markup.options, self._settings), [], id_suffix)
        chosen = self._project.controls_shown_by(docname, markup)
        if markup.has_baseline and (baseline := self._baseline(markup, directive.scope)):
            directive.selections.append(baseline)
            for control in baseline.controls:
                chosen.pop(control, None)
        for _, group in groupby(chosen, lambda control: control.catalog):
            controls = list(group)
            directive.selections.append(_Selection(chosen[controls[0]], controls))
        return directive

    def _baseline(self, markup: ControlsMarkup, scope: str | None) -> _Selection | None:
        """Return the controls of the directive's baseline, or None if there are none to be had."""
        with suppress(ValueError):  # The checks report why the options name no baseline.
            choice = chosen_baseline(markup, self._settings)
            if baseline := self._lookup.baseline(choice):
                unknown = unknown_members(baseline, self._lookup)
                members = [each for each in baseline.controls() if each not in unknown]
                if not members:
                    return None
                cited = {each for each in members if self._is_cited(each, scope)}
                left_out = cited if "uncited" in markup.options else ()
                return _Selection(
                    self._publication(baseline.catalog),
                    [each for each in members if each not in left_out],
                    members,
                    cited,
                    words.baseline_name(choice),
                )
        return None

    def _is_cited(self, control: Control, scope: str | None) -> bool:
        """Tell whether the page `scope` cites the control, or any page if `scope` is None.

        A PDF need not hold every page, and only the pages that it holds count.
        """
        sections = self._sections.covering(control, scope)
        return any(scope or docname in self._present for docname, _ in sections)

    def _publication(self, catalog: str) -> CitedPublication:
        """Return the publication of a catalogue. To list its baseline is not to cite it."""
        uncited = self._lookup.publication_of(Citation(publication_of(CATALOGS[catalog])))
        return self._project.works.publications.get(uncited.key, uncited)

    def control_list(
        self, docname: str, markup: ControlsMarkup, position: int | None
    ) -> ControlList:
        """Return what a directive shows. A copy of it has no `position`, and gets no ids."""
        if position is None:
            return self._list(self._directive(docname, markup, "")).without_ids()
        return self._list(self._directives[MarkupId(docname, position)])

    def _list(self, directive: _Directive) -> ControlList:
        catalogs = tuple(self._catalog(directive, each) for each in directive.selections)
        return ControlList(directive.options.statements, catalogs)

    def _catalog(self, directive: _Directive, selection: _Selection) -> ShownCatalog:
        options, members = directive.options, selection.members
        records = map(self._lookup.record_of, selection.controls)
        is_checked = any(
            record and record.status is not ControlStatus.UNCHECKED for record in records
        )
        shown = {each: self._shown(each, directive, selection) for each in selection.controls}
        shown = {each: self._with_base_title(each, shown) for each in shown}
        name = (members or selection.controls)[0].catalog
        notes = []
        if members:
            cited = selection.count_cited(members)
            notes.append(words.coverage(cited, len(members), selection.name, name, options))
        if shown and not is_checked:  # One sentence saves a status in every row.
            notes.append(words.unchecked_note())
            shown = {control: each._replace(status="") for control, each in shown.items()}
        if options.statements and (source := self._source_of_statements(name, selection.controls)):
            notes.append(source)
        is_all_uncited = bool(members) and options.uncited
        return ShownCatalog(
            caption=f"NIST {name.removeprefix('NIST ')}",
            status=status_line(selection.publication, self._lookup),
            is_allowed=is_among(selection.publication.pubid, self._settings.allowed_editions),
            notes=tuple(notes),
            has_backlinks=options.backlinks and not is_all_uncited,
            has_text_as_title=name in CATALOGS and bool(CATALOGS[name].csv_path),
            families=tuple(_families(directive, selection, shown)),
        )

    def _source_of_statements(self, catalog: str, controls: list[Control]) -> str:
        """Say which file the statements of these controls are from, or "" if none has one."""
        records_file = self._lookup.records_file
        records = filter(None, map(self._lookup.record_of, controls))
        if records_file is None or not any(record.statement for record in records):
            return ""
        return words.source_note(CATALOGS[catalog], records_file.releases.get(catalog, ""))

    def _with_base_title(
        self, control: Control, shown: dict[Control, ShownControl]
    ) -> ShownControl:
        """Put the base control's title before an enhancement's, if the list lacks that control."""
        own = shown[control]
        base = None if control.base in shown else self._lookup.record_of(control.base)
        if not (base and base.title and own.title):
            return own
        return own._replace(title=f"{base.title} | {own.title}")

    def _shown(
        self, control: Control, directive: _Directive, selection: _Selection
    ) -> ShownControl:
        options, node_id = directive.options, directive.id_of(control.key)
        link = self.link(control, selection.publication.reference.url)
        sections = self._sections.covering(control, directive.scope) if options.backlinks else {}
        # Under `:uncited:`, every row would have the mark "Not cited".
        marks_uncited = bool(selection.members) and not options.uncited
        statement = self._statement(control) if options.statements else []
        # Only a local link can lead to a part, so the parts need no ids otherwise.
        has_part_ids = self._settings.control_link == "local"
        return ShownControl(
            id=node_id,
            label=control.label,
            url=link.url,
            title=link.tooltip,
            status=words.control_status(self._lookup.record_of(control)),
            is_uncited=marks_uncited and control not in selection.cited,
            backlinks=tuple(
                LinkTarget(docname, anchor, self._section_names[docname, section])
                for (docname, section), anchor in sections.items()
                if directive.scope or docname in self._present
            ),
            statement=tuple(
                paragraph._replace(id=_part_id(node_id, part) if part and has_part_ids else "")
                for part, paragraph in statement
            ),
        )

    def _statement_of(self, control: Control) -> list[tuple[tuple[str, ...], Paragraph]]:
        record = self._lookup.record_of(control)
        return list(_paragraphs(control, record)) if record else []


def _families(
    directive: _Directive, selection: _Selection, shown: dict[Control, ShownControl]
) -> Iterator[ShownFamily]:
    """Divide a baseline or a long list into families. Any other list is one unnamed family."""
    members = selection.members
    headings = {control: family_heading(control) for control in members or shown}
    sizes = Counter(headings.values())
    # The further controls below a baseline stay undivided, so that no two headings share an id.
    is_long = len(shown) > _LONGEST_UNDIVIDED and not directive.selections[0].members
    if not (members or (is_long and len(sizes) > 1)):
        yield ShownFamily("", "", "", tuple(shown.values()))
        return
    for heading, group in groupby(headings, headings.__getitem__):
        controls = list(group)
        cited = selection.count_cited(controls)
        yield ShownFamily(
            id=directive.id_of(f"{controls[0].catalog} {heading.partition(' ')[0]}", "family"),
            heading=heading,
            coverage=words.family_coverage(cited, len(controls)) if members else "",
            controls=tuple(shown[control] for control in controls if control in shown),
        )


def _paragraphs(
    control: Control, record: ControlRecord
) -> Iterator[tuple[tuple[str, ...], Paragraph]]:
    """Yield each paragraph of the statement, after the part that it begins, such as ("d", "1")."""
    is_text_left_out = record.statement == () and record.status is not ControlStatus.WITHDRAWN
    if is_text_left_out and len(control.steps) > 2:
        yield (), Paragraph(0, "", words.no_statement_note())
    path: tuple[str, ...] = ()
    seen = set()
    for line in filter(None, map(_PARAGRAPH.fullmatch, record.statement or ())):
        depth, mark = len(line[1]) // 2, line[2] or ""
        if mark:
            path = (*path[:depth], mark.strip("().").lower())
        part = path if mark and path not in seen else ()
        yield part, Paragraph(depth, mark, line[3])
        seen.add(path)


def _part_id(control_id: str, part: tuple[str, ...]) -> str:
    return f"{control_id}-part-{slug(' '.join(part))}" if part else control_id
