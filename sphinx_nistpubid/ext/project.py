"""All pages' uses put together: which publications are cited, where, and with which details."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from ..pubid import PubID, PubIDError
from ..records.records import Request
from .ids import CITATION_PREFIX, ENTRY_PREFIX, page_slug
from .lookup import Lookup
from .options import Options, read_options
from .publication import Publication
from .uses import BibliographyUse, CiteUse, Condition, Place, RoleUse, Use


class Meaning(NamedTuple):
    """What one typed identifier cites."""

    pubid: PubID  # the one whose link the citation gets
    fragment: str
    publications: tuple[Publication, ...]  # several only for `:nist:latest:`


class Anchor(NamedTuple):
    id: str
    publications: tuple[Publication, ...]  # those that the page first cites here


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
        self.conflicts: list[tuple[Place, str]] = []
        self._meanings: dict[tuple[str, str | None], Meaning | None] = {}
        self._cited_on: dict[str, dict[Publication, None]] = {}

        for docname, uses in pages.items():
            self.shown[docname] = {
                index: use
                for index, use in enumerate(uses)
                if all(map(holds, use.place.conditions))
            }
            self._note_page(docname)
        for docname in pages:
            self._fill_bibliographies(docname)

    def meaning(self, target: str, role: str | None = None) -> Meaning | None:
        """None if `target` cannot be read."""
        key = target, role
        if key not in self._meanings:
            reading = self.lookup.read(target, role)
            if isinstance(reading, PubIDError):
                self._meanings[key] = None
            else:
                citation, request = reading
                cited = list(self._publications(citation.pubid, request))
                publications = tuple(publication for _, publication in cited)
                self._meanings[key] = Meaning(cited[0][0], citation.fragment, publications)
        return self._meanings[key]

    def _publications(self, typed: PubID, request: Request) -> Iterator[tuple[PubID, Publication]]:
        for found in self.lookup.found(request) or (None,):
            pubid = found.pubid.without("update") if found and request.latest else typed
            key = found.record.id if found else str(pubid.as_issued())
            if key not in self.publications:
                self.publications[key] = Publication(key, found)
            self.publications[key].spellings.append(pubid)
            yield pubid, self.publications[key]

    def _note_page(self, docname: str) -> None:
        cited = self._cited_on[docname] = {}
        anchors = self.anchors[docname] = {}
        prefix = f"{CITATION_PREFIX}{page_slug(docname)}-"
        for index, use in self.shown[docname].items():
            if isinstance(use, BibliographyUse):
                for target, _ in use.listed:  # noted now, so that every spelling is known in time
                    self.meaning(target)
                continue
            meaning = self.meaning(use.target, use.role if isinstance(use, RoleUse) else None)
            if meaning is None:
                continue
            cited.update(dict.fromkeys(meaning.publications))
            if isinstance(use, CiteUse):
                options = read_options(use.options, self.lookup.settings)
                self._note_details(meaning.publications[0], options.details, use.place)
                if options.hidden:
                    continue
            first = tuple(p for p in meaning.publications if docname not in p.anchors)
            if first:
                anchors[index] = Anchor(prefix + first[0].slug, first)
                for publication in first:
                    publication.anchors[docname] = anchors[index].id

    def _note_details(self, publication: Publication, given: dict[str, str], place: Place) -> None:
        for name, value in given.items():
            first, where = publication.details.setdefault(name, (value, place))
            if first != value:
                message = (
                    f"this :{name}: of {publication.spellings[0]} is {value!r}, but {where} gives"
                    f" {first!r}, which is used; give it once, or make them agree"
                )
                self.conflicts.append((place, message))

    def _fill_bibliographies(self, docname: str) -> None:
        filled: dict[int, Bibliography] = {}
        for index, use in self.shown[docname].items():
            if not isinstance(use, BibliographyUse):
                continue
            options = read_options(use.options, self.lookup.settings)
            meanings = {target: self.meaning(target) for target, _ in use.listed}
            chosen = self._in_scope(docname, options) | {
                meaning.publications[0]: None for meaning in meanings.values() if meaning
            }
            prefix = f"{ENTRY_PREFIX}{page_slug(docname)}-"
            suffix = f"-in-{len(filled) + 1}" if filled else ""
            entries = {p: prefix + p.slug + suffix for p in _sorted(list(chosen), options.sort)}
            unreadable = [target for target, meaning in meanings.items() if meaning is None]
            filled[index] = Bibliography(docname, options, entries, unreadable)
        if filled:
            self.bibliographies[docname] = filled

    def _in_scope(self, docname: str, options: Options) -> dict[Publication, None]:
        """In reading order."""
        pages = [docname] if options.scope == "page" else self.pages
        cited = {publication: None for page in pages for publication in self._cited_on[page]}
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
