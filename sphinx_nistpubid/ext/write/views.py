"""Working out the `content` of each page from the project."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import cache
from urllib.parse import quote

from ...pubid import PubID, PubIDError
from ...pubid.controls import Control
from ...records import WITHDRAWN, safe_url
from ...records.control import UNKNOWN
from ..read.options import Options, read_options
from ..resolve.project import Bibliography, Project
from ..resolve.publication import Publication
from ..uses import CONTROL_ROLES, BibliographyUse, CiteUse, ControlsUse, RoleUse, Use
from .content import ControlTable, ControlTables, Entry, EntryList, Link, Spot, TableRow, View
from .entries import backlinks_lead, control_headings, control_status, entry_of


class Viewer:
    def __init__(
        self, project: Project, title_of: Callable[[str], str], present: Container[str]
    ) -> None:
        """`present` has the pages that can be linked to: a PDF need not hold them all."""
        self._project = project
        self._settings = project.lookup.settings
        self._title_of = cache(title_of)
        self._present = present
        self.view = cache(self._view)
        self._indexed = cache(self._index_names)
        self._links: dict[tuple[str, str], Link] = {}
        # Link to a bibliography of the whole project rather than to that of another page.
        everywhere = [
            bibliography
            for docname, on_page in project.bibliographies.items()
            for bibliography in on_page.values()
            if docname in present
        ]
        self._bibliographies = sorted(everywhere, key=lambda each: each.options.scope == "page")

    def _view(self, docname: str) -> dict[int, View]:
        """By the position of the use on its page."""
        anchors = self._project.anchors.get(docname, {})
        bibliographies = self._project.bibliographies.get(docname, {})
        views = {}
        for index, use in self._project.shown.get(docname, {}).items():
            is_bibliography = index in bibliographies
            content = (
                self._entry_list(bibliographies[index])
                if is_bibliography
                else self.show(docname, use)
            )
            if anchor := anchors.get(index):
                indexed = self._indexed(anchor.publications, anchor.controls)
                views[index] = View(content, anchor.id, indexed)
            else:
                views[index] = View(content)
        return views

    def _index_names(
        self, publications: tuple[Publication, ...], controls: tuple[Control, ...]
    ) -> tuple[str, ...]:
        if not self._settings.index:
            return ()
        return (
            *(f"NIST; {each.name}" for each in publications),
            *(f"{each.catalog} controls; {each.label}" for each in controls),
        )

    def show(self, docname: str, use: Use) -> Link | Entry | EntryList | ControlTables | None:
        """Also for a use that the project does not have, as it is in a copy."""
        if isinstance(use, RoleUse):
            return self._link(docname, use)
        if isinstance(use, CiteUse):
            return self._reference(use)
        if isinstance(use, BibliographyUse):
            return self._entry_list(self._project.bibliography(docname, use, None))
        if isinstance(use, ControlsUse):
            return self._control_tables(docname, read_options(use.options, self._settings))
        return None

    def _link(self, docname: str, use: RoleUse) -> Link:
        is_usual = use.linked and use.role != "title" and self._settings.link == "doi"
        if is_usual and (link := self._links.get((use.target, use.role))):
            return link
        citation = self._project.lookup.read(use.target, use.role)
        if isinstance(citation, PubIDError):
            return Link()
        publication, pubid = next(iter(self._project.cited_by(use.target, use.role).items()))
        key = use.target, use.role
        if key not in self._links:
            self._links[key] = _direct_link(publication, pubid, citation.fragment)
            if use.role in CONTROL_ROLES:
                self._links[key] = self._control_link(citation.controls[0], self._links[key].url)
        link = self._links[key]
        # A heading has been copied into toctrees by now, so it keeps the record's title.
        if use.role == "title" and not (use.own_text or use.in_heading):
            link = link._replace(text=publication.reference.title)
        if not use.linked:
            return link._replace(url="", tooltip="")
        # An entry cannot take the reader to the page that a fragment names.
        if self._settings.link == "bibliography" and not (
            citation.fragment or use.role in CONTROL_ROLES
        ):
            return link._replace(entry=self._spot_of(publication, docname))
        return link

    def _control_link(self, control: Control, publication_url: str) -> Link:
        record = self._project.lookup.record_of(control)
        url = safe_url(control.url(self._settings.control_urls) or publication_url)
        return Link(url, None, record.title if record else "", control.label)

    def _control_tables(self, docname: str, options: Options) -> ControlTables:
        pages = {docname} if options.scope == "page" else self._project.pages
        rows: dict[str, list[TableRow]] = {}
        for control in sorted(self._project.controls, key=Control.sort_key):
            publication, sections = self._project.controls[control]
            citing = [each for each in sections.values() if each.docname in pages]
            if not citing or (options.catalog and control.catalog not in options.catalog):
                continue
            link = self._control_link(control, publication.reference.url)
            record = self._project.lookup.record_of(control)
            backlinks = tuple(
                Spot(each.docname, each.anchor, each.title or self._title_of(each.docname))
                for each in citing
                if options.backlinks and each.docname in self._present
            )
            is_wrong = record is not None and record.status in (WITHDRAWN, UNKNOWN)
            row = TableRow(
                control.label, link.url, link.tooltip, control_status(record), is_wrong, backlinks
            )
            caption = f"NIST {control.catalog.removeprefix('NIST ')}"
            rows.setdefault(caption, []).append(row)
        tables = tuple(ControlTable(caption, tuple(its)) for caption, its in rows.items())
        return ControlTables(control_headings()[: None if options.backlinks else -1], tables)

    def _spot_of(self, publication: Publication, docname: str) -> Spot | None:
        on_page = self._project.bibliographies.get(docname, {}).values()
        for bibliography in (*on_page, *self._bibliographies):
            if publication in bibliography.entries:
                return Spot(bibliography.docname, bibliography.entries[publication])
        return None

    def _reference(self, use: CiteUse) -> Entry | None:
        options = read_options(use.options, self._settings)
        if options.hidden:
            return None
        publication = next(iter(self._project.cited_by(use.target)), None)
        return entry_of(publication, options.style) if publication else Entry(identifier=use.target)

    def _entry_list(self, bibliography: Bibliography) -> EntryList:
        options = bibliography.options
        linkable = {bibliography.docname} if options.scope == "page" else self._present
        entries = [
            entry_of(publication, options.style)._replace(
                id=entry_id,
                label=publication.name if options.layout == "labelled" else "",
                backlinks=tuple(
                    Spot(docname, anchor, self._title_of(docname))
                    for docname, anchor in publication.anchors.items()
                    if options.backlinks and docname in linkable
                ),
            )
            for publication, entry_id in bibliography.entries.items()
        ]
        entries += [Entry(identifier=typed) for typed in bibliography.unreadable]
        return EntryList(options.layout, backlinks_lead(), tuple(entries))


def _direct_link(publication: Publication, pubid: PubID, fragment: str) -> Link:
    url = publication.link(pubid) or ""
    if url and fragment:
        fragment = quote(fragment, safe="%/:?@!$&'()*+,;=")
        url = f"{url.partition('#')[0]}#{fragment}"
    tooltip = ": ".join(filter(None, (pubid.render("full"), publication.reference.title)))
    return Link(url, None, tooltip, pubid.number)
