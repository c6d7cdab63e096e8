"""Which record answers a request. One edition never stands in for another."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from ..pubid import PubID
from ..pubid.urls import doi_url
from ..pubid.vocabulary import type_and_id
from .collection import RecordSet
from .families import generic, loosely, name_of, split_year
from .record import Record, is_web_url
from .status import Status, is_current

if TYPE_CHECKING:
    from ..pubid.citations import Citation


class Request(NamedTuple):
    """A citation's question: this edition, or with `latest` whichever is current."""

    pubid: PubID
    latest: bool = False

    @staticmethod
    def of(citation: Citation) -> Request:
        return Request(
            generic(citation.pubid) if citation.latest else citation.pubid, citation.latest
        )

    @property
    def key(self) -> str:
        """Its name in the records file."""
        if self.latest:
            return f"latest {self.pubid}"
        names_a_doi = self.pubid.typed_doi or self.pubid.legacy_spellings
        return (names_a_doi and self.pubid.doi and f"doi:{self.pubid.doi.lower()}") or str(
            self.pubid
        )

    def __str__(self) -> str:
        return name_of(self.pubid) + (" (latest)" if self.latest else "")


class Match(NamedTuple):
    """A record that answers a request."""

    pubid: PubID  # the record's own identifier
    record: Record
    status: Status | None

    @property
    def url(self) -> str | None:
        if self.record.doi:
            return doi_url(self.record.doi)
        return self.record.page if is_web_url(self.record.page) else None


class Answer(NamedTuple):
    found: tuple[Match, ...]  # empty if no source knows it; several only for `latest`
    nearest: tuple[str, ...] = ()

    @property
    def suggestion(self) -> str:
        """To end a message with. Empty if nothing is near."""
        return f"; did you mean {' or '.join(self.nearest)}?" if self.nearest else ""


def match_exactly(records: RecordSet, pubid: PubID) -> Record | None:
    """By DOI or identifier: right for any set that holds whole editions, however few."""
    if pubid.typed_doi or pubid.legacy_spellings:
        record = records.with_doi(pubid.doi)
        # "800-53r5-draft" reads as the first draft, but it is the DOI of the final one.
        if record and record not in records.edition(pubid.as_issued()):
            return record
    members = records.edition(pubid) or records.edition(pubid.as_issued())
    if not pubid.update:
        return as_updated(members)
    if pubid.update.isdigit():
        dated = [member for member in members if _is_dated(member, pubid.update)]
        return dated[-1] if dated else None
    return records.get(str(pubid)) or records.get(str(pubid.as_issued()))


def match_in_source(records: RecordSet, pubid: PubID) -> Record | None:
    """Also by the spellings that are safe only when `records` holds the whole family."""
    if exact := match_exactly(records, pubid):
        return exact
    by_rule = records.with_doi(pubid.doi)
    # The feed lists every update. One that it lacks is not real, even if its DOI by rule is.
    if by_rule and not (pubid.update and by_rule.status):
        return by_rule
    wanted = loosely(pubid)
    alike = [other for other, _ in records.family(pubid) if loosely(other) == wanted]
    return match_exactly(records, alike[0]) if len(alike) == 1 else None


def as_updated(members: list[Record]) -> Record | None:
    """The newest update of an edition that has a DOI, or else its newest."""
    choices = [member for member in members if member.doi] or members
    return choices[-1] if choices else None


def current_editions(records: RecordSet, generic: PubID) -> list[Record]:
    """What a generic reference means today: one record, or one for each part.

    If the publication has no current edition, this is its last one, which will get a warning.
    """
    newest: dict[tuple[str, ...], tuple[tuple[object, ...], PubID]] = {}
    for pubid, record in records.family(generic):
        within = pubid.parts[: len(generic.parts)] == generic.parts
        if within and not pubid.stage and pubid.translation == generic.translation:
            year = split_year(pubid)[1] or record.date[:4]
            rank = (is_current(records, pubid), year, pubid.sort_key())
            if pubid.parts not in newest or rank > newest[pubid.parts][0]:
                newest[pubid.parts] = rank, pubid.without("update")
    editions = sorted(pubid for _, pubid in newest.values())
    for pool in ([pubid for pubid in editions if is_current(records, pubid)], editions):
        # Itself, or its parts and volumes (SP 800-57), or its lettered companions (SP 800-90).
        for kinds in ((), ("pt", "v", "sec"), ("", "pt", "v")):
            chosen = [
                as_updated(records.edition(pubid))
                for pubid in pool
                if all(type_and_id(part)[0] in kinds for part in pubid.parts[len(generic.parts) :])
            ]
            if chosen:
                return [record for record in chosen if record]
    return []


def _is_dated(record: Record, digits: str) -> bool:
    dates = (date.replace("-", "") for date in (record.posted, record.date) if date)
    return any(date.startswith(digits) or digits.startswith(date) for date in dates)
