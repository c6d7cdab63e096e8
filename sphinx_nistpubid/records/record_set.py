"""Keeps a few records in memory, and finds them by identifier, edition, family or DOI."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..pubid import ExtraSeries, PubID, parse_printed
from .families import family_of
from .record import Record

# The same few families are put into sets again and again, so we cache their identifiers.
_read_id = lru_cache(maxsize=8192)(parse_printed)


class RecordSet:
    """A set of records. `extra` has the series that a project adds with `nist_series`."""

    def __init__(self, extra: ExtraSeries, records: Iterable[Record] = ()) -> None:
        self.extra = extra
        self._records: dict[str, Record] = {}
        self._families: dict[str, list[tuple[PubID, Record]]] = {}
        self._editions: dict[PubID, list[tuple[PubID, Record]]] = {}
        self._dois: dict[str, Record] = {}
        self.add(records)

    def __iter__(self) -> Iterator[Record]:
        return iter(self._records.values())

    def add(self, records: Iterable[Record]) -> None:
        """Add the records. If two have the same id, the first one stays."""
        for record in records:
            if record.doi:
                self._dois.setdefault(record.doi.lower(), self._records.get(record.id, record))
            if record.id not in self._records:
                self._records[record.id] = record
                if pubid := self.read(record.id):
                    self._families.setdefault(family_of(pubid), []).append((pubid, record))
                    self._editions.setdefault(pubid.without("update"), []).append((pubid, record))

    def read(self, record_id: str) -> PubID | None:
        """Parse a record's id. Return None if the id is not an identifier."""
        return _read_id(record_id, self.extra)

    def get(self, record_id: str) -> Record | None:
        return self._records.get(record_id)

    def with_doi(self, doi: str | None) -> Record | None:
        return self._dois.get((doi or "").lower())

    def family(self, pubid: PubID) -> list[tuple[PubID, Record]]:
        """Return the identifier and the record of each member of the family of `pubid`."""
        return self._families.get(family_of(pubid), [])

    def edition(self, pubid: PubID) -> list[Record]:
        """Return the original and its updates, oldest first."""
        members = self._editions.get(pubid.without("update"), [])
        if len(members) > 1:
            members.sort(key=lambda pair: pair[0].sort_key())
        return [record for _, record in members]
