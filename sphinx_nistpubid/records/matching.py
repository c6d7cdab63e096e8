"""Which record an identifier means. One edition never stands in for another."""

from __future__ import annotations

from ..pubid import PubID
from ..pubid.vocabulary import type_and_id
from .families import loosely, split_year
from .record import Record
from .shelf import Shelf
from .status import is_current


def match_exactly(shelf: Shelf, pubid: PubID) -> Record | None:
    """By DOI or identifier: right on any shelf that has whole editions, however few."""
    if pubid.typed_doi or pubid.legacy_spellings:
        record = shelf.with_doi(pubid.doi)
        # "800-53r5-draft" reads as the first draft, but it is the DOI of the final one.
        if record and record not in shelf.edition(pubid.as_issued()):
            return record
    members = shelf.edition(pubid) or shelf.edition(pubid.as_issued())
    if not pubid.update:
        return as_updated(members)
    if pubid.update.isdigit():
        dated = [member for member in members if _is_dated(member, pubid.update)]
        return dated[-1] if dated else None
    return shelf.get(str(pubid)) or shelf.get(str(pubid.as_issued()))


def match_in_source(shelf: Shelf, pubid: PubID) -> Record | None:
    """Also by the spellings that are safe only when all of the family is on the shelf."""
    if exact := match_exactly(shelf, pubid):
        return exact
    by_rule = shelf.with_doi(pubid.doi)
    # A source with status lists every update, so sharing a DOI does not make one real there.
    if by_rule and not (pubid.update and by_rule.status):
        return by_rule
    wanted = loosely(pubid)
    alike = [other for other, _ in shelf.family(pubid) if loosely(other) == wanted]
    return match_exactly(shelf, alike[0]) if len(alike) == 1 else None


def as_updated(members: list[Record]) -> Record | None:
    """The newest update of an edition that has a DOI, or else its newest."""
    choices = [member for member in members if member.doi] or members
    return choices[-1] if choices else None


def current_editions(shelf: Shelf, generic: PubID) -> list[Record]:
    """What a generic reference means today: one record, or one for each part.

    If the publication has no current edition, this is its last one, which will get a warning.
    """
    newest: dict[tuple[str, ...], tuple[tuple[object, ...], PubID]] = {}
    for pubid, record in shelf.family(generic):
        within = pubid.parts[: len(generic.parts)] == generic.parts
        if within and not pubid.stage and pubid.translation == generic.translation:
            year = split_year(pubid)[1] or record.date[:4]
            rank = (is_current(shelf, pubid), year, pubid.sort_key())
            if pubid.parts not in newest or rank > newest[pubid.parts][0]:
                newest[pubid.parts] = rank, pubid.without("update")
    editions = sorted(pubid for _, pubid in newest.values())
    for pool in ([pubid for pubid in editions if is_current(shelf, pubid)], editions):
        # Itself, or its parts and volumes (SP 800-57), or its lettered companions (SP 800-90).
        for kinds in ((), ("pt", "v", "sec"), ("", "pt", "v")):
            chosen = [
                as_updated(shelf.edition(pubid))
                for pubid in pool
                if all(type_and_id(part)[0] in kinds for part in pubid.parts[len(generic.parts) :])
            ]
            if chosen:
                return [record for record in chosen if record]
    return []


def _is_dated(record: Record, digits: str) -> bool:
    dates = (date.replace("-", "") for date in (record.posted, record.date) if date)
    return any(date.startswith(digits) or digits.startswith(date) for date in dates)
