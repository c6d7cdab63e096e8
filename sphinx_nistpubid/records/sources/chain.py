"""Asks the sources in order, until one knows the publication.

A record of the feed stays as it is. Any other record is merged from Crossref and the library.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import NamedTuple

from ...pubid import PubID, parse_printed
from ...pubid.controls.catalogs import Catalog
from ...pubid.well_known import known_of
from ..controls.baseline import Baseline, NistBaseline
from ..controls.record import CatalogRelease
from ..families import family_of, name_of
from ..matching import (
    Answer,
    FoundEdition,
    Request,
    as_updated,
    editions_of_year,
    is_in_feed,
    is_own_proof,
    is_plain,
    is_unissued_in,
    last_draft,
)
from ..record import Record
from ..record_set import RecordSet
from ..succession import with_later_editions
from .both_sources import from_both, may_have_updates
from .cache import SourceFormat
from .control_files import find_baseline, find_catalog
from .crossref import Crossref
from .indexed import IndexedFile
from .merging import with_kept_details
from .one_source import add_successors, matching_records, related_records
from .pool import Source, SourcePool
from .suggestions import last_listed_before, suggestions_for


class AnswerWithRecords(NamedTuple):
    answer: Answer
    related: RecordSet  # These records are the family and the successors of what was found.

    def with_each(self, change: Callable[[Record], Record]) -> AnswerWithRecords:
        """Return the same answer after `change` has been made to each record. Ids must stay."""
        related = RecordSet(self.related.extra, map(change, self.related))
        records = (related.get(each.record.id) or each.record for each in self.answer.found)
        found = filter(None, (FoundEdition.of(related, record) for record in records))
        return AnswerWithRecords(self.answer._replace(found=tuple(found)), related)


class Sources(SourcePool):
    """Answers questions about publications and controls. Use it as a context manager."""

    def __enter__(self) -> Sources:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def catalog(self, wanted: Catalog) -> CatalogRelease | None:
        return find_catalog(self, wanted)

    def baseline(self, wanted: NistBaseline) -> Baseline | None:
        return find_baseline(self, wanted)

    def would_list(self, pubid: PubID) -> bool:
        """Tell whether the sources would list this publication if it existed.

        The feed has only some series, so its silence proves nothing about the others.
        """
        formats = self.ask_files(lambda index: index.format)
        if not self.complete or is_own_proof(pubid):
            return False
        has_crossref = len(formats) < len(self.for_publications)  # Every other source is a file.
        if SourceFormat.LIBRARY in formats or has_crossref:
            return pubid.series_entry.has_dois
        return is_in_feed(pubid) and SourceFormat.CSRC in formats

    def look_up(self, request: Request) -> AnswerWithRecords:
        """Return the answer of the first source that knows the publication.

        If no source knows the publication, the answer says what the author may have meant.
        """
        seen = RecordSet(self.extra)
        in_order = self.for_publications
        if request.latest:  # Crossref cannot list editions, so it is asked last.
            in_order = sorted(in_order, key=lambda source: isinstance(source, Crossref))
        for source in in_order:
            if isinstance(source, Crossref) and self._lacks_list_of_editions(request):
                continue
            search = self.consult(source, partial(self._search, source, request, seen))
            if search and search.answer.found:
                return search
            if search:
                seen.add(search.related)
            if _is_unissued_by_feed(request, seen):
                return self.look_up(request._replace(latest=True))
        if self.complete_for_publications and (search := self._stand_in(request, seen)):
            return search
        if last := last_listed_before(request.pubid, self.files):
            return AnswerWithRecords(Answer((), last_listed=last), seen)
        return AnswerWithRecords(Answer((), suggestions_for(request.pubid, seen, self.files)), seen)

    def _lacks_list_of_editions(self, request: Request) -> bool:
        """Tell whether the request is for the latest edition, and only a failed source lists those.

        Crossref would then offer the first edition, unless the editions are numbered with no gap.
        """
        return request.latest and bool(self.outage) and not known_of(request.pubid).newest

    def without_losses(self, search: AnswerWithRecords, kept: RecordSet) -> AnswerWithRecords:
        """Keep the details that `kept` has from Crossref or the library, if we now lack either."""

        def with_details(record: Record) -> Record:
            old = kept.get(record.id)
            if old is None or record.status or (self.crossref and self.libraries):
                return record
            return with_kept_details(record, old)

        return search.with_each(with_details)

    def _stand_in(self, request: Request, seen: RecordSet) -> AnswerWithRecords | None:
        """Find what a number means if it was issued only in editions, in volumes or as a draft."""
        if not request.latest and is_unissued_in(seen, request.pubid):
            return self.look_up(request._replace(latest=True))
        if volumes := self._numbered_volumes(request.pubid):
            searches = [self.look_up(Request(volume, latest=True)) for volume in volumes]
            found = tuple(edition for search in searches for edition in search.answer.found)
            related = RecordSet(self.extra, chain(*(search.related for search in searches)))
            return AnswerWithRecords(Answer(found), related)
        draft = last_draft(seen, request)
        if draft and (edition := FoundEdition.of(seen, draft)):
            return AnswerWithRecords(Answer((edition,)), seen)
        return None

    def _numbered_volumes(self, pubid: PubID) -> list[PubID]:
        """Return the volumes that the library numbers with a hyphen, as IR 8011-1 of IR 8011."""
        # A round number, such as that of AI 100 or SP 1500, is a subseries of unrelated works.
        if not is_plain(pubid) or pubid.parts or pubid.number.endswith("00"):
            return []
        longer = chain(*self.ask_files(lambda index: index.extending(family_of(pubid))))
        volumes = sorted({each.generic() for r in longer if (each := parse_printed(r.id))})
        numbers = [volume.number.removeprefix(f"{pubid.number}-") for volume in volumes]
        is_a_set = "1" in numbers and all(len(number) == 1 for number in numbers)
        if not is_a_set:
            return []
        return [volume for volume in volumes if not volume.parts]

    def _search(self, source: Source, request: Request, seen: RecordSet) -> AnswerWithRecords:
        """Ask one source. `seen` has the records that the earlier sources had."""
        related = RecordSet(self.extra, self._related(source, request))
        records = matching_records(source, related, request)
        if records and not records[0].status:
            self._add_other_editions(source, related, records[0])
            if request.latest and known_of(request.pubid).newest:
                self._add_newer_editions(source, related, request.pubid)
        if records:
            related = with_later_editions(related)
            records = matching_records(source, related, request)
        # If an earlier source has this DOI and did not match it to the request, it is no match.
        records = [record for record in records if not seen.with_doi(record.doi)]
        if isinstance(source, IndexedFile):
            add_successors(source, related, [related.read(record.id) for record in records])
        editions = (FoundEdition.of(related, record) for record in records)
        search = self._completed(AnswerWithRecords(Answer(tuple(filter(None, editions))), related))
        if search.answer.contradicts(request.year):
            answer = _answer_for_year(search.answer, request, search.related)
            search = self._completed(search._replace(answer=answer))
        return search

    def _related(self, source: Source, request: Request) -> list[Record]:
        """Return the source's records of the publication's family."""
        pubid, latest = request.pubid, request.latest
        if not isinstance(source, Crossref):
            return related_records(source, pubid, latest=latest)
        with_updates = latest or may_have_updates(self, pubid)
        records = related_records(source, pubid, latest=latest, with_updates=with_updates)
        # We merge these at once, because the library's years decide the order of the editions.
        return [from_both(self, record) for record in records]

    def _completed(self, search: AnswerWithRecords) -> AnswerWithRecords:
        """Merge each record that a records file would store for this answer.

        That includes the successors, because their records will serve once they are cited.
        """
        editions = chain(*(found.evidence for found in search.answer.found))
        stored = chain(*map(search.related.edition, editions))
        merged_ones = {record.id: from_both(self, record) for record in stored if not record.status}
        if not merged_ones:
            return search
        return search.with_each(lambda record: merged_ones.get(record.id, record))

    def _add_other_editions(self, source: Source, related: RecordSet, record: Record) -> None:
        """Add the record's other editions from the other sources that are files."""
        pubid = related.read(record.id)
        for file in self.files:
            if pubid and file is not source:
                others = self.consult(file, partial(related_records, file, pubid)) or ()
                related.add(r for r in others if _is_other_edition(related.read(r.id), pubid))

    def _add_newer_editions(self, source: Source, related: RecordSet, generic: PubID) -> None:
        """Add the editions that Crossref has, because the library's file can be years old."""
        for other in self.for_publications:
            if isinstance(other, Crossref) and other is not source:
                question = partial(related_records, other, generic, latest=True)
                related.add(self.consult(other, question) or ())


def _is_unissued_by_feed(request: Request, seen: RecordSet) -> bool:
    """Tell whether the feed shows that a number was issued only in parts, as SP 800-57 was."""
    if request.latest or not is_in_feed(request.pubid):
        return False
    return all(record.status for record in seen) and is_unissued_in(seen, request.pubid)


def _answer_for_year(answer: Answer, request: Request, related: RecordSet) -> Answer:
    """Add the editions of the request's year as suggestions to an answer of another year.

    If the request names no edition and only one edition fits the year, that edition is the answer.
    """
    fitting = editions_of_year(related, answer.found[0], request.year)
    if request.latest and len(fitting) == 1 and not fitting[0].stage:
        record = as_updated(related.edition(fitting[0]))
        if record and (edition := FoundEdition.of(related, record)):
            return Answer((edition,))
    return answer._replace(suggestions=tuple(map(name_of, fitting)))


def _is_other_edition(other: PubID | None, pubid: PubID) -> bool:
    return other is not None and other.without("update") != pubid.without("update")
