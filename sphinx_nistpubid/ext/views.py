"""What a page shows for each of its uses, as plain values.

Nodes are made from these alone, so a page needs writing again exactly when its view has changed.
"""

from __future__ import annotations

from collections.abc import Container, Mapping
from functools import cache
from typing import NamedTuple
from urllib.parse import quote

from .entries import EntryText, backlinks_lead, entry_text
from .options import read_options
from .project import Bibliography, Meaning, Project
from .publication import Publication
from .uses import CiteUse, RoleUse, Use

# A docname, and an id on that page.
Spot = tuple[str, str]


class Link(NamedTuple):
    url: str = ""
    entry: Spot | None = None  # linked instead of `url`
    tooltip: str = ""
    number: str = ""  # the piece of the text to keep on one line
    text: str = ""  # in place of the role's, for a `:title:` that another page gives


class Entry(NamedTuple):
    text: EntryText
    id: str = ""
    label: str = ""
    backlinks: tuple[tuple[str, Spot], ...] = ()


class Listing(NamedTuple):
    layout: str
    backlinks_lead: str
    entries: tuple[Entry, ...]


# By the index of the use on its page: the id that it gets, if any, and what it shows.
View = dict[int, tuple[str, Link | Entry | Listing | None]]


class Viewer:
    def __init__(
        self, project: Project, titles: Mapping[str, str], present: Container[str]
    ) -> None:
        """`present` has the pages that can be linked to: a PDF need not hold them all."""
        self._project = project
        self._settings = project.lookup.settings
        self._titles = titles
        self._present = present
        self.view = cache(self._view)
        self._links: dict[tuple[str, str], Link] = {}
        # An entry of a whole project's bibliography is the better place to send a reader.
        everywhere = [
            bibliography
            for docname, on_page in project.bibliographies.items()
            for bibliography in on_page.values()
            if docname in present
        ]
        self._bibliographies = sorted(everywhere, key=lambda each: each.options.scope == "page")

    def _view(self, docname: str) -> View:
        anchors = self._project.anchors.get(docname, {})
        return {
            index: (anchors[index].id if index in anchors else "", self._show(docname, index, use))
            for index, use in self._project.shown.get(docname, {}).items()
        }

    def _show(self, docname: str, index: int, use: Use) -> Link | Entry | Listing | None:
        if isinstance(use, RoleUse):
            return self._link(docname, use)
        if isinstance(use, CiteUse):
            return self._reference(use)
        return self._listing(self._project.bibliographies[docname][index])

    def _link(self, docname: str, use: RoleUse) -> Link:
        meaning = self._project.meaning(use.target, use.role)
        if meaning is None:
            return Link()
        key = use.target, use.role
        if key not in self._links:
            self._links[key] = _direct_link(meaning)
        link = self._links[key]
        # A heading has been copied into toctrees by now, so it keeps the record's title.
        if use.role == "title" and not (use.own_text or use.in_heading):
            link = link._replace(text=meaning.publications[0].reference.title)
        if not use.linked:
            return link._replace(url="", tooltip="")
        # An entry cannot take the reader to the page that a fragment names.
        if self._settings.link == "bibliography" and not meaning.fragment:
            return link._replace(entry=self._entry_of(meaning.publications[0], docname))
        return link

    def _entry_of(self, publication: Publication, docname: str) -> Spot | None:
        on_page = self._project.bibliographies.get(docname, {}).values()
        for bibliography in (*on_page, *self._bibliographies):
            if publication in bibliography.entries:
                return bibliography.docname, bibliography.entries[publication]
        return None

    def _reference(self, use: CiteUse) -> Entry | None:
        options = read_options(use.options, self._settings)
        if options.hidden:
            return None
        meaning = self._project.meaning(use.target)
        if meaning is None:
            return Entry(EntryText(identifier=use.target))
        return Entry(entry_text(meaning.publications[0], options.style))

    def _listing(self, bibliography: Bibliography) -> Listing:
        options = bibliography.options
        linkable = {bibliography.docname} if options.scope == "page" else self._present
        entries = [
            Entry(
                entry_text(publication, options.style),
                entry_id,
                publication.name if options.layout == "labelled" else "",
                tuple(
                    (self._titles[docname], (docname, anchor))
                    for docname, anchor in publication.anchors.items()
                    if options.backlinks and docname in linkable
                ),
            )
            for publication, entry_id in bibliography.entries.items()
        ]
        entries += [Entry(EntryText(identifier=typed)) for typed in bibliography.unreadable]
        return Listing(options.layout, backlinks_lead(), tuple(entries))


def _direct_link(meaning: Meaning) -> Link:
    publication = meaning.publications[0]
    url = publication.link(meaning.pubid) or ""
    if url and meaning.fragment:
        fragment = quote(meaning.fragment, safe="%/:?@!$&'()*+,;=")
        url = f"{url.partition('#')[0]}#{fragment}"
    tooltip = ": ".join(filter(None, (meaning.pubid.render("full"), publication.reference.title)))
    return Link(url, None, tooltip, meaning.pubid.number)
