"""Gathers all citations of one publication, and gives them one name, link and reference."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from ..pubid import PubID
from ..pubid.model import LinkKind, is_pasted
from ..pubid.urls import doi_url, update_date
from ..records.link_destination import record_at
from ..records.matching import FoundEdition
from ..records.record import Record, clean_doi, safe_url
from ..records.record_set import RecordSet
from ..records.reference import ReferenceData
from .typed_names import read_authors

LINK_DETAILS = frozenset({"doi", "url"})  # These options of `nist-cite` give a link.


class CitedPublication:
    """One publication, with each spelling in which the project cites it.

    An update that is cited by its own name is another `CitedPublication` of the same `edition`. A
    `CitedEdition` gathers them for their one entry.
    """

    def __init__(self, key: str, found: FoundEdition | None) -> None:
        self.key = key
        self.found = found
        self.spellings: list[PubID] = []
        self.details: dict[str, str] = {}  # These options of `nist-cite` override the record.

    @staticmethod
    def key_of(pubid: PubID, found: FoundEdition | None) -> str:
        """Return the key under which citations share one link and one reference."""
        return found.record.id if found else str(pubid.as_issued().with_year_as_edition())

    @staticmethod
    def alone(pubid: PubID, found: FoundEdition | None) -> CitedPublication:
        """Return the publication as it would be if this were its only citation."""
        publication = CitedPublication(CitedPublication.key_of(pubid, found), found)
        publication.spellings.append(pubid)
        return publication

    def correct(self, details: Mapping[str, str]) -> None:
        """Add the options of a `nist-cite`. Each option keeps the first value that it was given."""
        self.details = {**details, **self.details}
        self.__dict__.pop("reference", None)

    @cached_property
    def pubid(self) -> PubID:
        """Return the plainest of its names: "FIPS 197" rather than "FIPS 197-upd1"."""
        return min(map(self._name_of, self.spellings))

    def _name_of(self, cited: PubID) -> PubID:
        """Return the name that one spelling gives the publication.

        The record's name is used for a link or a DOI, whose spelling no author chose.
        """
        if self.found and is_pasted(cited):
            return self.found.pubid.without("update")
        return cited

    @cached_property
    def name(self) -> str:
        return str(with_update_number(self.pubid, self.found).as_credited())

    @cached_property
    def edition(self) -> PubID:
        """Return the identifier that all names and printings of this edition share."""
        pubid = self.found.pubid if self.found else self.pubid
        return pubid.without("update").as_issued()

    def recency(self) -> tuple[int, PubID]:
        """Return a sort key that puts the newest printing of an edition last."""
        printing = self.found.printing_at(self.reference.url) if self.found else None
        return self._position_of(printing), self.found.pubid if self.found else self.pubid

    def _position_of(self, printing: Record | None) -> int:
        """Count the printings before this one. None stands for the record's own printing."""
        if self.found is None:
            return -1
        ids = [each.id for each in self.found.printings]
        return ids.index((printing or self.found.record).id)

    def link(self, cited: PubID) -> str | None:
        """Return the URL that one spelling of the publication leads to, or None if it has none.

        The option `:url:` counts first. Then come `:doi:`, a DOI that the author typed, a pasted
        link that we cannot improve on, the record, and the link that the rules derive.
        """
        if url := self._detail("url"):
            return safe_url(url)
        if doi := self._detail("doi") or cited.typed_doi:
            return doi_url(doi)
        typed = cited.as_typed
        if self.found and typed.posted:
            posted = (each.url for each in self.found.printings if each.posted == typed.posted)
            return safe_url(next(posted, None) or typed.url)
        if typed.url and not self._improves_on_link(cited):
            return safe_url(typed.url)
        if self.found and typed.link in (LinkKind.FILE, LinkKind.PAGE) and not cited.stage:
            # A later printing can have other page numbers, so the link keeps its own printing.
            printings = RecordSet((), self.found.printings)
            printing = record_at(cited.source, cited, self.found, printings)
            if printing and printing.doi:
                return printing.url
        if self.found and self.found.url:
            return safe_url(self.found.url)
        return cited.url

    def _improves_on_link(self, cited: PubID) -> bool:
        """Tell whether the record is surely of the linked document, and has a better link."""
        typed, found = cited.as_typed, self.found
        if found is None or typed.link is LinkKind.WEB_EDITION:
            return False
        if typed.link is LinkKind.SOME_DRAFT and found.pubid.stage != "ipd":
            return False
        return bool(found.record.doi)

    @cached_property
    def reference(self) -> ReferenceData:
        """Return the data of the entry. The options of `nist-cite` go before the record."""
        record = self.found.record if self.found else Record("")
        url, doi = self._link_and_doi()
        typed = self._detail("authors")
        own_authors = read_authors(typed, record.authors) if typed else ()
        year, updated, update_day, later_update = "", "", "", None
        if self.found:
            printing = self.found.printing_at(url)
            year, updated = self.found.years(printing or record)
            # Several printings can share a link, so the record's own link means the record.
            is_another = printing is not None and printing.url != record.url
            update_day = printing.update_day if printing and is_another else record.update_day
            later_update = self.found.update_after(printing) if printing else None
        printed = with_update_number(self.pubid, self.found)
        return ReferenceData(
            pubid=printed,
            title=self._detail("title") or record.title,
            authors=own_authors or record.authors,
            editors=() if own_authors else record.editors,
            year=self._detail("year") or year,
            updated="" if self._detail("year") else updated,
            doi=self._detail("doi") or doi,
            url=url,
            status=self.found.status if self.found else None,
            later_update=later_update,
            update_day="" if self._detail("year") else update_day,
            keyed_as=None if printed == self.pubid else self.pubid,
        )

    def _link_and_doi(self) -> tuple[str, str]:
        """Return the link and the DOI of the newest printing that is cited."""
        spellings = [
            p.by_rule() if p.as_typed.link is LinkKind.WEB_EDITION else p for p in self.spellings
        ]
        if self.found is None:
            best = min(spellings, key=_by_knowledge_of_doi)
            # Beside the author's own URL, an unverified DOI is not to be trusted.
            has_own_url = self._detail("url") or best.as_typed.url
            doi = None if has_own_url else best.doi
            return self.link(best) or "", doi or ""
        # The choice depends only on where the citations lead, so `scan --fix` cannot change it.
        found = self.found

        def preference(url: str) -> tuple[int, bool, bool, str]:
            # Among equally new links a DOI goes first, and the record's own link goes last.
            position = self._position_of(found.printing_at(url))
            return -position, not clean_doi(url), url == found.url, url

        known = {(p.url or "").lower(): p.url or "" for p in reversed(found.printings)}
        links = {known.get(link.lower(), link) for link in filter(None, map(self.link, spellings))}
        url = min(links, key=preference, default="")
        return url, clean_doi(url) or found.record.doi

    def _detail(self, name: str) -> str:
        return self.details.get(name, "")


def with_update_number(cited: PubID, found: FoundEdition | None) -> PubID:
    """Return the identifier to print. An update that is named by a date in words gets its number.

    "Includes updates as of December 10, 2020" becomes "-upd1". A typed "-20201210" stays.
    """
    if found is None or not cited.update or not update_date(cited):
        return cited
    is_in_words = "update" in cited.source.lower() and cited.update not in cited.source
    return replace(cited, update=found.pubid.update) if is_in_words else cited


def _by_knowledge_of_doi(pubid: PubID) -> tuple[bool, bool, bool, PubID]:
    """Return a sort key that puts first the spelling that says most about the DOI."""
    return not pubid.typed_doi, not pubid.legacy_spellings, bool(pubid.as_typed.link), pubid
