"""The records of one project: the answer to each citation, with no source at hand."""

from __future__ import annotations

from collections.abc import Iterable

from ...pubid import ExtraSeries, PubID
from ..collection import RecordSet
from ..matching import Answer, Match, Request, match_exactly
from ..status import status_of


class Lockfile:
    def __init__(self, extra: ExtraSeries = ()) -> None:
        self.records = RecordSet(extra)
        # By request key: the ids that it means, where they are not simply its own identifier.
        self.aliases: dict[str, tuple[str, ...]] = {}
        # By request key: the real identifiers nearest to one that no source knew.
        self.unknown: dict[str, tuple[str, ...]] = {}

    def answer(self, request: Request) -> Answer | None:
        """None if the sources have not been asked about this."""
        if request.key in self.aliases:
            records = [self.records.get(name) for name in self.aliases[request.key]]
        else:
            records = [] if request.latest else [match_exactly(self.records, request.pubid)]
        found = tuple(
            Match(pubid, record, status_of(self.records, pubid))
            for record in records
            if record and (pubid := self.records.read(record.id))
        )
        if found:
            return Answer(found)
        return Answer((), self.unknown[request.key]) if request.key in self.unknown else None

    def remember(self, request: Request, answer: Answer, source: RecordSet) -> None:
        """Copy from `source` what it takes to give `answer` again. Editions here are kept."""
        if not answer.found:
            self.unknown[request.key] = answer.nearest
            return
        for found in answer.found:
            self._add_editions(found.status.evidence if found.status else (found.pubid,), source)
            self.records.add([found.record])
        ids = tuple(found.record.id for found in answer.found)
        exact = None if request.latest else match_exactly(self.records, request.pubid)
        # An edition that was here already may have another newest update than the source's.
        is_own_edition = not request.pubid.update and exact in self.records.edition(
            answer.found[0].pubid
        )
        if exact is None or ((exact.id,) != ids and not is_own_edition):
            self.aliases[request.key] = ids

    def _add_editions(self, editions: Iterable[PubID], source: RecordSet) -> None:
        for edition in editions:
            if not self.records.edition(edition):
                self.records.add(source.edition(edition))
