"""The records of one project: the answer to each citation, with no source at hand."""

from __future__ import annotations

from collections.abc import Iterable

from ...pubid import ExtraSeries, PubID
from ..control import ControlRecord
from ..matching import Answer, Match, Request, is_plain, match_exactly
from ..record_set import RecordSet


class Lockfile:
    def __init__(self, extra: ExtraSeries = ()) -> None:
        self.records = RecordSet(extra)
        # By request key: the ids that it means, where they are not simply its own identifier.
        self.aliases: dict[str, tuple[str, ...]] = {}
        # By request key: the real identifiers nearest to one that no source knew. By date key:
        # the editions that are of the year that was typed.
        self.unknown: dict[str, tuple[str, ...]] = {}
        self.controls: dict[str, ControlRecord] = {}  # by the control's key
        self.releases: dict[str, str] = {}  # by catalogue: the version that they were taken from

    def answer(self, request: Request) -> Answer | None:
        """None if the sources have not been asked about this."""
        if names := self.aliases.get(request.date_key) or self.aliases.get(request.key):
            records = [self.records.get(name) for name in names]
        else:
            records = [] if request.latest else [match_exactly(self.records, request.pubid)]
        found = tuple(
            filter(None, (record and Match.of(self.records, record) for record in records))
        )
        if found:
            return Answer(found, self.unknown.get(request.date_key, ()) if request.year else ())
        return Answer((), self.unknown[request.key]) if request.key in self.unknown else None

    def has_asked(self, request: Request) -> bool:
        """Whether `sync` has nothing to learn about it. A build may have an answer before that."""
        answer = self.answer(request)
        if answer is None or (
            request.particulars
            and request.key not in self.aliases
            and request.key not in self.unknown
        ):
            return False
        return not answer.contradicts(request.year) or request.date_key in self.unknown

    def remember(self, request: Request, answer: Answer, source: RecordSet) -> None:
        """Copy from `source` what it takes to give `answer` again. Editions here are kept."""
        if not answer.found:
            self.unknown[request.key] = answer.nearest
            return
        for found in answer.found:
            self._add_editions(found.status.evidence if found.status else (found.pubid,), source)
            self.records.add([found.record])
        if answer.contradicts(request.year):
            self.unknown[request.date_key] = answer.nearest
        ids = tuple(found.record.id for found in answer.found)
        exact = None if request.latest else match_exactly(self.records, request.pubid)
        # An edition that was here already may have another newest update than the source's.
        is_own_edition = not request.pubid.update and exact in self.records.edition(
            answer.found[0].pubid
        )
        if exact is None and request.year and is_plain(request.pubid) and not request.particulars:
            self.aliases[request.date_key] = ids  # Another year may mean another edition.
        elif exact is None or request.particulars or ((exact.id,) != ids and not is_own_edition):
            self.aliases[request.key] = ids

    def _add_editions(self, editions: Iterable[PubID], source: RecordSet) -> None:
        for edition in editions:
            if not self.records.edition(edition):
                self.records.add(source.edition(edition))
