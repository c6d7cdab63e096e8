"""Asks both Crossref and the library about a publication, with few requests to Crossref."""

from __future__ import annotations

from functools import partial

from ...pubid import PubID, parse_printed
from ..record import Record
from ..record_set import RecordSet
from ..succession import with_later_editions
from .cache import SourceIndex
from .merging import merged
from .one_source import related_records
from .pool import SourcePool

# Outside the feed, no edition from before this year has had an update with a DOI of its own.
_FIRST_UPDATED_YEAR = "2000"


def from_both(pool: SourcePool, record: Record) -> Record:
    """Return what Crossref and the library together say of the record's DOI.

    The record stays as it is unless both have that DOI for the same work.
    """
    crossref, pubid = pool.crossref, parse_printed(record.id, pool.extra)
    if crossref is None or pubid is None or not record.doi:
        return record
    question = partial(SourceIndex.listings, doi=record.doi)
    by_file = (pool.consult(file, partial(file.ask, question)) for file in pool.libraries)
    listings = [listing for each in by_file for listing in each or ()]
    if not listings:
        return record
    registered = pool.consult(crossref, partial(crossref.with_doi, record.doi, pubid))
    both = merged(registered, listings) if registered else None
    if both is None:
        return record
    return both._replace(id=record.id, doi=record.doi, successors=record.successors)


def may_have_updates(pool: SourcePool, pubid: PubID) -> bool:
    """Tell whether Crossref is worth a request for an update of this edition.

    It is not if the library knows no update, and has the edition as very old or as replaced.
    """
    for library in pool.libraries:
        family = pool.consult(library, partial(related_records, library, pubid)) or ()
        printings = with_later_editions(RecordSet(pool.extra, family)).edition(pubid)
        if len(printings) == 1 and "-upd" not in printings[0].id:
            is_old = "" < printings[0].date < _FIRST_UPDATED_YEAR
            return not (is_old or printings[0].successors)
    return True
