"""Finds the records that one source has for a request."""

from __future__ import annotations

import re

from ...pubid import PubID
from ...pubid.well_known import newest_known
from ..families import family_of
from ..matching import (
    Request,
    current_editions,
    match_exactly,
    match_in_source,
    named_by_year,
)
from ..record import Record
from ..record_set import RecordSet
from .crossref import Crossref
from .indexed import IndexedFile
from .pool import Source

_LEAST_SHARE_OF_WORDS = 0.7  # A record must have more than this share of the words in a link.


def related_records(
    source: Source, pubid: PubID, *, latest: bool = False, with_updates: bool = True
) -> list[Record]:
    """Return the source's records of the publication's family, or as many as Crossref can find.

    Without `with_updates`, Crossref is not asked for updates.
    """
    if isinstance(source, Crossref):
        newest = newest_known(pubid) if latest else []
        found = (source.edition_and_later(e, with_updates=with_updates) for e in newest or [pubid])
        return [record for records in found for record in records]
    records = source.ask(lambda index: index.related(family_of(pubid), pubid.doi or ""))
    if (not records or pubid.as_typed.slug) and (day := _day_in_number(pubid)):
        records += source.ask(lambda index: index.posted_on(day, "CSWP"))
    # A record in a series from `nist_series` had no identifier when the file was indexed.
    return [record if record.id else record._replace(id=str(pubid)) for record in records]


def matching_records(source: Source, related: RecordSet, request: Request) -> list[Record]:
    """Return the records in `related` that answer the request. Only `latest` can give several."""
    pubid = request.pubid
    if request.latest and (current := current_editions(related, pubid)):
        return current
    if dated := named_by_year(related, request):
        return [dated]
    if pubid.as_typed.slug:
        return _with_title(related, pubid)
    # Crossref's record is the answer even if it has another identifier, as an alias does.
    if isinstance(source, Crossref):
        record = match_exactly(related, pubid) or next(iter(related), None)
    elif day := _day_in_number(pubid):
        posted = [each for each in related if each.posted == day]
        record = posted[0] if len(posted) == 1 else match_in_source(related, pubid)
    else:
        record = None if request.latest else match_in_source(related, pubid)
    return [record] if record else []


def add_successors(source: IndexedFile, related: RecordSet, pending: list[PubID | None]) -> None:
    """Add the families of `pending` to `related`, and the families of all their successors."""
    fetched = set()
    while pending:
        pubid = pending.pop()
        if pubid and family_of(pubid) not in fetched:
            fetched.add(family_of(pubid))
            related.add(related_records(source, pubid))
            named = (name for _, record in related.family(pubid) for name in record.successors)
            pending += map(related.read, named)


def _day_in_number(pubid: PubID) -> str:
    """Return the day in a white paper's number, or "" if the number is not a date.

    Before 2022, a white paper was named by its date, month first. The feed lists it by a later
    number.
    """
    dated = pubid.series == "CSWP" and re.fullmatch(r"(\d\d)(\d\d)(20\d\d)", pubid.number)
    return dated.expand(r"\3-\1-\2") if dated and not pubid.translation else ""


def _with_title(of_that_day: RecordSet, linked: PubID) -> list[Record]:
    """Return the white paper whose title or page has the words of a pasted link, if any has.

    Several white papers can share a day, so the day alone does not tell which is meant.
    """
    words = set(re.findall("[a-z]{3,}", linked.as_typed.slug))

    def shared_words(record: Record) -> int:
        own = of_that_day.read(record.id)
        if own is None or bool(own.stage) != bool(linked.stage) or own.translation:
            return 0
        return len(words & set(re.findall("[a-z]+", f"{record.title} {record.page}".lower())))

    day = _day_in_number(linked)
    best = max((r for r in of_that_day if r.posted in ("", day)), key=shared_words, default=None)
    return [best] if best and shared_words(best) > _LEAST_SHARE_OF_WORDS * len(words) else []
