"""Infers the order of editions, for sources that give no status or leave out a successor."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..pubid import PubID
from ..pubid.series import has_hyphen_editions
from ..pubid.syntax import YEAR
from ..pubid.well_known import successor_by_version
from .record import Record
from .record_set import RecordSet

# So many titles have these words that they do not show two records to be the same work.
_COMMON_TITLE_WORDS = {
    *("bureau", "circular", "edition", "from", "handbook", "letter", "national", "publication"),
    *("standards", "with"),
}


class EditionOrder(NamedTuple):
    """The year and the number that an identifier gives its edition. HB 44e2-1955 has both."""

    year: str
    number: tuple[int, ...]  # The first edition is 0, however it is named.


def edition_order(pubid: PubID) -> EditionOrder:
    """Read the year and the number from the identifier's edition. Either may be empty."""
    edition = pubid.with_year_as_edition().edition or ""
    years = re.findall(YEAR, edition)
    year = years[-1] if years else ""
    counted = re.match(r"(r|e|ver|-)(\d\d?(?:\.\d+)*|[A-H])(?![\d/]|[a-z]{2})", edition)
    if not counted:
        return EditionOrder(year, ())
    kind, number = counted.groups()
    count = [int(digits) for digits in number.split(".")] if number[0].isdigit() else [1]
    if kind in ("e", "ver"):  # Revision 1 is the same as edition 2 or version 2.
        count[0] -= 1
    return EditionOrder(year, tuple(count))


def parts_of(pubid: PubID) -> tuple[str, ...]:
    """Return the identifier's parts, and with them a volume that looks like an edition.

    Outside FIPS, SP 800 and SP 1800, a digit after a hyphen numbers a volume, as in IR 8183A-1.
    """
    is_volume = re.fullmatch(r"-\d", pubid.edition or "")
    if is_volume and not has_hyphen_editions(pubid.series, pubid.number):
        return (*pubid.parts, f"v{is_volume[0][1:]}")
    return pubid.parts


def with_later_editions(records: RecordSet) -> RecordSet:
    """Return a copy in which each record with no status has its newest edition as its successor."""
    return RecordSet(records.extra, (_with_successor(records, record) for record in records))


def _with_successor(records: RecordSet, record: Record) -> Record:
    pubid = records.read(record.id)
    if pubid is None or pubid.stage or record.successors:
        return record
    if pubid.series == "CSWP" and (successor := successor_by_version(pubid)):
        return record._replace(successors=(f"NIST {successor}",))
    if record.status:
        return record
    later = [
        (other, its_record)
        for other, its_record in records.family(pubid)
        if parts_of(other) == parts_of(pubid)
        and (other.translation, other.stage) == (pubid.translation, None)
        and _is_later(other, pubid, record)
        and _is_same_work(its_record, record)
        and not _is_more_like_another_volume(its_record, pubid, record, records)
    ]
    newest = [
        edition
        for edition, its_record in later
        if not any(_is_later(other, edition, its_record) for other, _ in later)
    ]
    if not newest:
        return record
    return record._replace(successors=(str(max(newest).without("update")),))


def _is_later(other: PubID, pubid: PubID, record: Record) -> bool:
    """Tell whether `other` is a later edition than `pubid`, whose record is `record`.

    The record's date is used only if `other` has a year and `pubid` has none.
    """
    theirs, ours = edition_order(other), edition_order(pubid)
    if pubid.series == "FIPS" and theirs.number <= ours.number:
        return False  # The library lists many a FIPS twice, the second time with its date.
    if theirs.number and ours.number and theirs.number != ours.number:
        return theirs.number > ours.number
    if ours.year:
        return theirs.year > ours.year
    if theirs.number and not ours.number:
        return any(theirs.number)
    return bool(record.date and not theirs.number) and theirs.year > record.date[:4]


def _is_same_work(one: Record, other: Record) -> bool:
    """Tell whether two titles share a word. Some numbers were reused, and some DOIs misfiled."""
    words, others = _title_words(one), _title_words(other)
    return not words or not others or bool(words & others)


def _is_more_like_another_volume(
    later: Record, pubid: PubID, own: Record, records: RecordSet
) -> bool:
    """Tell whether the title of `later` is closer to that of another volume than to that of `own`.

    A new edition can give its volumes other numbers, as the new edition of HB 146 did.
    """
    if not "".join(pubid.parts).startswith("v"):
        return False
    siblings = (
        record
        for other, record in records.family(pubid)
        if other.parts not in ((), pubid.parts) and other.edition == pubid.edition
    )
    words = _title_words(later)
    return any(len(words & _title_words(r)) > len(words & _title_words(own)) for r in siblings)


def _title_words(record: Record) -> set[str]:
    return {*re.findall("[a-z]{4,}", record.title.lower())} - _COMMON_TITLE_WORDS
