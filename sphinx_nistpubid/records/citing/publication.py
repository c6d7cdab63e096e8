"""One cited publication, however many ways and places it is cited in."""

from __future__ import annotations

from functools import cached_property

from ...pubid import PubID
from ...pubid.model import FILE, SOME_DRAFT, WEB_EDITION
from ...pubid.urls import doi_url
from ..matching import Match
from ..record import Author, Record, safe_url
from ..reference import Reference


class Publication:
    def __init__(self, key: str, found: Match | None) -> None:
        self.key = key
        self.found = found
        self.spellings: list[PubID] = []
        self.details: dict[str, str] = {}  # The options of `nist-cite` that override the record.

    @staticmethod
    def key_of(pubid: PubID, found: Match | None) -> str:
        """Citations that have the same key share one entry in a bibliography."""
        return found.record.id if found else str(pubid.as_issued().with_year_as_edition())

    @cached_property
    def pubid(self) -> PubID:
        """The plainest of its spellings: "FIPS 197" rather than "FIPS 197-upd1"."""
        return min(self.spellings)

    @cached_property
    def name(self) -> str:
        return str(self.pubid)

    def link(self, cited: PubID) -> str | None:
        """In order of trust: `:url:`, `:doi:`, a DOI that was typed, the record, the rules."""
        if url := self._detail("url"):
            return safe_url(url)
        if doi := self._detail("doi") or cited.typed_doi:
            return doi_url(doi)
        typed = cited.as_typed
        if typed.url and not self._improves_on_link(cited):
            return safe_url(typed.url)
        if self.found and typed.link == FILE and cited.doi:  # not a later printing of that file
            for printing in self.found.printings:
                if printing.doi.lower() == cited.doi.lower():
                    return doi_url(printing.doi)
        if self.found and self.found.url:
            return safe_url(self.found.url)
        return cited.url

    def _improves_on_link(self, cited: PubID) -> bool:
        """Whether the record is surely of what a pasted link leads to, and has a better link."""
        typed, found = cited.as_typed, self.found
        if found is None or typed.link == WEB_EDITION:
            return False
        if typed.posted:
            return found.record.posted == typed.posted
        return bool(found.record.doi) and (typed.link != SOME_DRAFT or found.pubid.stage == "ipd")

    @cached_property
    def reference(self) -> Reference:
        record = self.found.record if self.found else Record("")
        # The spelling that says most about the DOI.
        best = min(
            self.spellings,
            key=lambda p: (not p.typed_doi, not p.legacy_spellings, bool(p.as_typed.link), p),
        )
        if best.as_typed.link == WEB_EDITION:
            best = best.by_rule()
        doi = best.typed_doi or (record.doi if self.found else best.doi)
        if (self._detail("url") or best.as_typed.url) and not self.found:
            doi = None  # beside the author's own URL, an unverified DOI is not to be trusted
        names = (name.strip() for name in self._detail("authors").split(";"))
        own_authors = tuple(Author(name) for name in names if name)
        year, updated = self.found.years(doi or "") if self.found else ("", "")
        return Reference(
            pubid=self.pubid,
            title=self._detail("title") or record.title,
            authors=own_authors or record.authors,
            editors=() if own_authors else record.editors,
            year=self._detail("year") or year,
            updated="" if self._detail("year") else updated,
            doi=self._detail("doi") or doi or "",
            url=self.link(best) or "",
            status=self.found.status if self.found else None,
        )

    def _detail(self, name: str) -> str:
        return self.details.get(name, "")
