"""One cited publication, however many ways and places it is cited in."""

from __future__ import annotations

from functools import cached_property

from ..pubid import PubID
from ..pubid.dois import doi_url
from ..records.record import Author, Record, safe_url
from ..records.records import Found
from ..records.reference import Reference
from .ids import slug
from .uses import Place


class Publication:
    def __init__(self, key: str, found: Found | None) -> None:
        self.slug = slug(key)
        self.found = found
        self.spellings: list[PubID] = []
        # From `nist-cite`, each with the place that gave it.
        self.details: dict[str, tuple[str, Place]] = {}
        # By docname, in reading order: the id of the page's first citation of it.
        self.anchors: dict[str, str] = {}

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
        if self.found and self.found.url:
            return safe_url(self.found.url)
        return cited.url

    @cached_property
    def reference(self) -> Reference:
        record = self.found.record if self.found else Record("")
        # The spelling that says most about the DOI.
        best = min(self.spellings, key=lambda p: (not p.typed_doi, not p.legacy_spellings, p))
        doi = best.typed_doi or (record.doi if self.found else best.doi)
        if self._detail("url") and not self.found:
            doi = None  # an author who gives a URL has a reason not to trust an unverified DOI
        names = (name.strip() for name in self._detail("authors").split(";"))
        own_authors = tuple(Author(name) for name in names if name)
        return Reference(
            pubid=self.pubid,
            title=self._detail("title") or record.title,
            authors=own_authors or record.authors,
            editors=() if own_authors else record.editors,
            year=self._detail("year") or record.date[:4],
            doi=self._detail("doi") or doi or "",
            url=self.link(best) or "",
            status=self.found.status if self.found else None,
        )

    def _detail(self, name: str) -> str:
        return self.details[name][0] if name in self.details else ""
