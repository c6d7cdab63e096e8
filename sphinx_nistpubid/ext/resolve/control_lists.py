"""Works out what each `nist-controls` shows, and where a control's link leads."""

from __future__ import annotations

import re
from collections.abc import Callable, Container
from functools import cached_property
from itertools import groupby

from ...pubid.controls import Control
from ...records import WITHDRAWN, safe_url
from ...records.citing import Publication
from ...records.control import UNKNOWN, ControlRecord
from ..markup import ControlsMarkup, MarkupId, Section
from ..read.options import read_options
from .backlink_names import distinct_names
from .content import ControlList, Link, LinkTarget, Paragraph, ShownCatalog, ShownControl
from .entries import control_status, no_statement_note, status_of
from .project import Project, page_slug, slug

_PARAGRAPH = re.compile(r"( *)(?:(\(\w{1,2}\)|[a-z\d]{1,2}\.)(?: |$))?(.*)", re.DOTALL)


class ControlListMaker:
    def __init__(
        self, project: Project, titles_of: Callable[[str], tuple[str, ...]], present: Container[str]
    ) -> None:
        self._project = project
        self._settings = project.lookup.settings
        self._titles_of = titles_of
        self._present = present

    def link(self, control: Control, publication_url: str) -> Link:
        record = self._project.lookup.record_of(control)
        url = safe_url(control.url(self._settings.control_urls) or publication_url)
        return Link(url, None, record.title if record else "", control.label)

    def local_target(self, control: Control, docname: str) -> LinkTarget | None:
        """Prefer an entry with the statement to a row, and then the citing page to another."""
        targets = self._local_targets.get(control.whole, ())
        best = max(targets, key=lambda t: (t[0], t[1].docname == docname), default=None)
        return best[1] if best else None

    @cached_property
    def _directives(self) -> dict[MarkupId, dict[Control, str]]:
        """Map each `nist-controls` to the node id of each of its controls."""
        directives = {}
        for docname, page in self._project.shown.items():
            own = [(at, each) for at, each in page.items() if isinstance(each, ControlsMarkup)]
            for number, (position, markup) in enumerate(own, 1):
                prefix, suffix = (
                    f"nist-control-{page_slug(docname)}-",
                    f"-in-{number}" * (number > 1),
                )
                directives[MarkupId(docname, position)] = {
                    control: prefix + slug(control.key, ".*") + suffix
                    for control in self._project.controls_shown_by(docname, markup)
                }
        return directives

    @cached_property
    def _local_targets(self) -> dict[Control, list[tuple[bool, LinkTarget]]]:
        targets: dict[Control, list[tuple[bool, LinkTarget]]] = {}
        for (docname, position), ids in self._directives.items():
            markup = self._project.shown[docname][position]
            has_statements = isinstance(markup, ControlsMarkup) and "statements" in markup.options
            for control, node_id in ids.items() if docname in self._present else ():
                targets.setdefault(control, []).append(
                    (has_statements, LinkTarget(docname, node_id))
                )
        return targets

    @cached_property
    def _section_names(self) -> dict[tuple[str, Section | None], str]:
        sections = (key for cited in self._project.controls.values() for key in cited.sections)
        return distinct_names(
            {
                (docname, section): (section.titles + page[1:] if section else page)
                for docname, section in sections
                for page in [self._titles_of(docname)]
            }
        )

    def control_list(
        self, docname: str, markup: ControlsMarkup, position: int | None
    ) -> ControlList:
        """A copy of the directive has no `position`, and its controls get no ids."""
        options = read_options(markup.options, self._settings)
        ids = {} if position is None else self._directives[MarkupId(docname, position)]
        pages = {docname} if options.scope == "page" else self._present
        linkable = pages if options.backlinks else ()
        catalogs = []
        shown = self._project.controls_shown_by(docname, markup).items()
        for name, group in groupby(shown, lambda pair: pair[0].catalog):
            members = list(group)
            controls = tuple(
                self._shown(control, publication, linkable, options.statements)._replace(
                    id=ids.get(control, "")
                )
                for control, publication in members
            )
            status = status_of(members[0][1], self._project.lookup)
            catalogs.append(ShownCatalog(f"NIST {name.removeprefix('NIST ')}", status, controls))
        return ControlList(options.statements, options.backlinks, tuple(catalogs))

    def _shown(
        self, control: Control, publication: Publication, linkable: Container[str], in_full: bool
    ) -> ShownControl:
        link = self.link(control, publication.reference.url)
        record = self._project.lookup.record_of(control)
        cited = self._project.controls.get(control)
        backlinks = tuple(
            LinkTarget(docname, anchor, self._section_names[docname, section])
            for (docname, section), anchor in (cited.sections.items() if cited else ())
            if docname in linkable
        )
        return ShownControl(
            id="",
            label=control.label,
            url=link.url,
            title=link.tooltip,
            status=control_status(record, publication.reference.status),
            needs_attention=record is not None and record.status in (WITHDRAWN, UNKNOWN),
            backlinks=backlinks,
            statement=_statement(control, record) if in_full and record else (),
        )


def _statement(control: Control, record: ControlRecord) -> tuple[Paragraph, ...]:
    if record.statement == () and record.status != WITHDRAWN and control.steps[2:]:
        return (Paragraph(0, "", no_statement_note()),)
    lines = filter(None, map(_PARAGRAPH.fullmatch, record.statement or ()))
    return tuple(Paragraph(len(line[1]) // 2, line[2] or "", line[3]) for line in lines)
