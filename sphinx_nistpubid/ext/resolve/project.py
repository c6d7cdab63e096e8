"""All pages' uses put together: which publications are cited, where, and with which details."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ...pubid import PubID, PubIDError
from ...pubid.citations import Citation
from ...pubid.controls import Control
from ..read.lookup import Lookup
from ..read.options import Options, read_options
from ..uses import (
    BibliographyUse,
    CiteUse,
    Condition,
    ControlsUse,
    Place,
    RoleUse,
    Section,
    Stamp,
    Use,
    may_name_control,
)
from .publication import CITATION_PREFIX, ENTRY_PREFIX, Publication, page_slug, slug


class Anchor(NamedTuple):
    id: str
    publications: tuple[Publication, ...]  # those that the page first cites here
    controls: tuple[Control, ...] = ()  # likewise


class CitingSection(NamedTuple):
    docname: str
    anchor: str  # the id of its first citation of the control
    title: str  # empty for text that is in no section


class CitedControl(NamedTuple):
    publication: Publication
    sections: dict[tuple[str, Section | None], CitingSection]


class Bibliography(NamedTuple):
    docname: str
    options: Options
    entries: dict[Publication, str]  # in order, each with its id
    unreadable: list[str]


class Project:
    def __init__(
        self,
        lookup: Lookup,
        pages: Mapping[str, tuple[Use, ...]],
        holds: Callable[[Condition], bool],
    ) -> None:
        """`pages` is in reading order. A use counts if each of its conditions `holds`."""
        self.lookup = lookup
        self.pages = pages
        self.publications: dict[str, Publication] = {}
        # These three are by docname, and then by the index of the use on its page.
        self.shown: dict[str, dict[int, Use]] = {}
        self.anchors: dict[str, dict[int, Anchor]] = {}
        self.bibliographies: dict[str, dict[int, Bibliography]] = {}
        # In reading order, without their parts; each with the publication that it is in.
        self.controls: dict[Control, CitedControl] = {}
        self.conflicts: dict[Stamp, list[str]] = {}
        self._cited: dict[tuple[str, str | None], dict[Publication, PubID]] = {}
        self._cited_on: dict[str, dict[Publication, None]] = {}

        for docname, uses in pages.items():
            self.shown[docname] = {
                index: use
                for index, use in enumerate(uses)
                if not use.place.conditions or all(map(holds, use.place.conditions))
            }
            self._note_page(docname)
        for docname in pages:
            self._fill_bibliographies(docname)

    def cited_by(self, target: str, role: str | None = None) -> dict[Publication, PubID]:
        """What `target` cites, each with the identifier that it goes by here.

        The first gets the link. There are several only for a current edition that has parts, and
        none if `target` cannot be read.
        """
        if (target, role) not in self._cited:
            citation = self.lookup.read(target, role)
            cited = {} if isinstance(citation, PubIDError) else self._publications(citation)
            self._cited[target, role] = cited
        return self._cited[target, role]

    def _publications(self, citation: Citation) -> dict[Publication, PubID]:
        cited = {}
        for pubid, found in self.lookup.editions(citation):
            key = found.record.id if found else str(pubid.as_issued().with_year_as_edition())
            if key not in self.publications:
                self.publications[key] = Publication(key, found)
            self.publications[key].spellings.append(pubid)
            cited[self.publications[key]] = pubid
        return cited

    def _note_page(self, docname: str) -> None:
        cited = self._cited_on[docname] = {}
        anchors = self.anchors[docname] = {}
        prefix = f"{CITATION_PREFIX}{page_slug(docname)}-"
        indexed: set[Control] = set()
        for index, use in self.shown[docname].items():
            if isinstance(use, ControlsUse):
                continue
            if isinstance(use, BibliographyUse):
                for listed in use.listed:  # noted now, so that every spelling is known in time
                    self.cited_by(listed.target)
                continue
            publications = self.cited_by(use.target, use.role)
            if not publications:
                continue
            cited.update(dict.fromkeys(publications))
            if isinstance(use, CiteUse):
                options = read_options(use.options, self.lookup.settings)
                self._note_details(
                    next(iter(publications)), options.details, use.place, Stamp(docname, index)
                )
                if options.hidden:
                    continue
            first = tuple([p for p in publications if docname not in p.anchors])
            if first:
                anchors[index] = Anchor(prefix + first[0].slug, first)
                for publication in first:
                    publication.anchors[docname] = anchors[index].id
            if isinstance(use, RoleUse) and may_name_control(use):
                self._note_controls(Stamp(docname, index), use, next(iter(publications)), indexed)

    def _note_controls(
        self, stamp: Stamp, use: RoleUse, publication: Publication, indexed: set[Control]
    ) -> None:
        """`indexed` has those that the page has cited before."""
        docname, anchors = stamp.docname, self.anchors[stamp.docname]
        for control in (each.whole for each in self.lookup.listed_controls(use.target, use.role)):
            sections = self.controls.setdefault(control, CitedControl(publication, {})).sections
            if (docname, use.section) in sections:
                continue
            where = f"-in-{use.section.number + 1}" if use.section else ""
            own_id = f"{CITATION_PREFIX}{page_slug(docname)}-{slug(control.key, '.*')}{where}"
            anchor = anchors.get(stamp.position) or Anchor(own_id, ())
            if control not in indexed:
                indexed.add(control)
                anchor = anchor._replace(controls=(*anchor.controls, control))
            anchors[stamp.position] = anchor
            title = use.section.title if use.section else ""
            sections[docname, use.section] = CitingSection(docname, anchor.id, title)

    def _note_details(
        self, publication: Publication, given: dict[str, str], place: Place, stamp: Stamp
    ) -> None:
        for name, value in given.items():
            first, where = publication.details.setdefault(name, (value, place))
            if first != value:
                message = (
                    f"this :{name}: of {publication.spellings[0]} is {value!r}, but {where} gives"
                    f" {first!r}, which is used; give it once, or make them agree"
                )
                self.conflicts.setdefault(stamp, []).append(message)

    def _fill_bibliographies(self, docname: str) -> None:
        filled: dict[int, Bibliography] = {}
        for index, use in self.shown[docname].items():
            if isinstance(use, BibliographyUse):
                suffix = f"-in-{len(filled) + 1}" if filled else ""
                filled[index] = self.bibliography(docname, use, suffix)
        if filled:
            self.bibliographies[docname] = filled

    def bibliography(self, docname: str, use: BibliographyUse, suffix: str | None) -> Bibliography:
        """The ids of its entries end with `suffix`. With None, they get no ids."""
        options = read_options(use.options, self.lookup.settings)
        listed = {each.target: self.cited_by(each.target) for each in use.listed}
        chosen = self._in_scope(docname, options)
        chosen |= {publication: None for cited in listed.values() for publication in cited}
        prefix = f"{ENTRY_PREFIX}{page_slug(docname)}-"
        entries = {
            publication: "" if suffix is None else prefix + publication.slug + suffix
            for publication in _sorted(list(chosen), options.sort)
        }
        unreadable = [target for target, cited in listed.items() if not cited]
        return Bibliography(docname, options, entries, unreadable)

    def _in_scope(self, docname: str, options: Options) -> dict[Publication, None]:
        """In reading order."""
        pages = [docname] if options.scope == "page" else self.pages
        cited = {
            publication: None for page in pages for publication in self._cited_on.get(page, ())
        }
        if not options.series:
            return cited
        return {p: None for p in cited if any(kept.admits(p.pubid) for kept in options.series)}


def _sorted(publications: list[Publication], sort: str) -> list[Publication]:
    if sort == "cited":
        return publications
    by_pubid = sorted(publications, key=lambda publication: publication.pubid.sort_key())
    if sort == "pubid":
        return by_pubid

    def key(publication: Publication) -> tuple[bool, str]:
        value: str = getattr(publication.reference, sort)
        return not value, value.casefold()  # those with no year or title come last

    return sorted(by_pubid, key=key)
