"""Working out the `content` of each page from the project."""

from __future__ import annotations

from collections.abc import Callable, Container
from functools import cache
from urllib.parse import quote

from ...pubid import PubID, PubIDError
from ..read.options import read_options
from ..resolve.project import Bibliography, Project
from ..resolve.publication import Publication
from ..uses import BibliographyUse, CiteUse, RoleUse, Use
from .content import Entry, EntryList, Link, Spot, View
from .entries import backlinks_lead, entry_of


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
                indexed = anchor.publications if self._settings.index else ()
                views[index] = View(content, anchor.id, tuple([each.name for each in indexed]))
            else:
                views[index] = View(content)
        return views

    def show(self, docname: str, use: Use) -> Link | Entry | EntryList | None:
        """Also for a use that the project does not have, as it is in a copy."""
        if isinstance(use, RoleUse):
            return self._link(docname, use)
        if isinstance(use, CiteUse):
            return self._reference(use)
        if isinstance(use, BibliographyUse):
            return self._entry_list(self._project.bibliography(docname, use, None))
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
        link = self._links[key]
        # A heading has been copied into toctrees by now, so it keeps the record's title.
        if use.role == "title" and not (use.own_text or use.in_heading):
            link = link._replace(text=publication.reference.title)
        if not use.linked:
            return link._replace(url="", tooltip="")
        # An entry cannot take the reader to the page that a fragment names.
        if self._settings.link == "bibliography" and not citation.fragment:
            return link._replace(entry=self._spot_of(publication, docname))
        return link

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
