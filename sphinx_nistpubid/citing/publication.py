"""Gathers all citations of one publication, and gives them one name, link and reference."""

from __future__ import annotations

from functools import cached_property

from ..pubid import PubID
from ..pubid.model import LinkKind, is_pasted
from ..pubid.urls import doi_url
from ..records.link_destination import record_at
from ..records.matching import FoundEdition
from ..records.record import Author, Record, clean_doi, safe_url
from ..records.record_set import RecordSet
from ..records.reference import ReferenceData


class CitedPublication:
    def __init__(self, key: str, found: FoundEdition | None) -> None:
        self.key = key
        self.found = found
        self.spellings: list[PubID] = []
        self.details: dict[str, str] = {}  # The options of `nist-cite` that override the record.

    @staticmethod
    def key_of(pubid: PubID, found: FoundEdition | None) -> str:
        """Citations that have the same key share one entry in a bibliography."""
        return found.record.id if found else str(pubid.as_issued().with_year_as_edition())

    @staticmethod
    def alone(pubid: PubID, found: FoundEdition | None) -> CitedPublication:
        """Return the publication as it would be if this were its only citation."""
        publication = CitedPublication(CitedPublication.key_of(pubid, found), found)
        publication.spellings.append(pubid)
        return publication

    @cached_property
    def pubid(self) -> PubID:
        """Return the plainest of its names: "FIPS 197" rather than "FIPS 197-upd1"."""
        return min(map(self._name_of, self.spellings))

    def _name_of(self, cited: PubID) -> PubID:
        """The record's name is used for a link or a DOI, whose spelling no author chose."""
        if self.found and is_pasted(cited):
            return self.found.pubid.without("update")
        return cited

    @cached_property
    def name(self) -> str:
        return str(self.pubid)

    def link(self, cited: PubID) -> str | None:
        """Return the link.

        We trust `:url:` most, then `:doi:`, a typed DOI, the record, the rules.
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
        return bool(found.record.doi) and (
            typed.link is not LinkKind.SOME_DRAFT or found.pubid.stage == "ipd"
        )

    @cached_property
    def reference(self) -> ReferenceData:
        record = self.found.record if self.found else Record("")
        url, doi = self._link_and_doi()
        names = (name.strip() for name in self._detail("authors").split(";"))
        own_authors = tuple(Author(name) for name in names if name)
        year, updated = self.found.years(doi) if self.found else ("", "")
        return ReferenceData(
            pubid=self.pubid,
            title=self._detail("title") or record.title,
            authors=own_authors or record.authors,
            editors=() if own_authors else record.editors,
            year=self._detail("year") or year,
            updated="" if self._detail("year") else updated,
            doi=self._detail("doi") or doi,
            url=url,
            status=self.found.status if self.found else None,
        )

    def _link_and_doi(self) -> tuple[str, str]:
        """Choose one link for the reference, where the citations lead to different printings."""
        spellings = [
            p.by_rule() if p.as_typed.link is LinkKind.WEB_EDITION else p for p in self.spellings
        ]
        if self.found is None:  # Take the spelling that says most about the DOI.
            best = min(
                spellings,
                key=lambda p: (not p.typed_doi, not p.legacy_spellings, bool(p.as_typed.link), p),
            )
            # Beside the author's own URL, an unverified DOI is not to be trusted.
            has_own_url = self._detail("url") or best.as_typed.url
            return self.link(best) or "", "" if has_own_url else best.doi or ""
        # The choice depends only on where the citations lead, so `scan --fix` cannot change it.
        record = self.found.record
        known = {(p.url or "").lower(): p.url or "" for p in reversed(self.found.printings)}
        links = {known.get(link.lower(), link) for link in filter(None, map(self.link, spellings))}
        url = min(links, key=lambda u: (not clean_doi(u), u == record.url, u), default="")
        return url, clean_doi(url) or record.doi

    def _detail(self, name: str) -> str:
        return self.details.get(name, "")
