"""Decides whether an edition is still current, and what has replaced it."""

from __future__ import annotations

from typing import NamedTuple

from ..pubid import PubID
from .families import name_of
from .record import Record, RecordStatus, TextEnum
from .record_set import RecordSet


class OutdatedKind(TextEnum):
    """The ways in which an edition can be outdated. Each is also a kind of finding."""

    WITHDRAWN = "withdrawn"
    SUPERSEDED = "superseded"
    DRAFT = "draft"


class Status(NamedTuple):
    """Why an edition should no longer be cited."""

    kind: OutdatedKind
    date: str
    successors: tuple[PubID, ...]  # The chains of replacements end at these editions.
    successors_withdrawn: bool  # The successors are withdrawn too, and nothing replaced them.
    evidence: tuple[PubID, ...]  # The status depends on the records of these editions.
    is_inferred: bool = False  # NIST gives no status, but a later edition exists.

    def summary(self) -> str:
        """Describe the status, as in "withdrawn, replaced by SP 800-172r3"."""
        if self.is_inferred:
            return f"a later edition exists, {self.successor_names()}"
        is_draft = self.kind is OutdatedKind.DRAFT
        if not self.successors:
            return "retired draft" if is_draft else f"{self.kind}, with no successor"
        state = "outdated draft" if is_draft else self.kind
        return f"{state}, replaced by {self.successor_names()}"

    def predicate(self) -> str:
        """Describe the status after the edition's name, as in "was withdrawn on 2021-09-23"."""
        if self.is_inferred:
            return "is not the newest, as a later edition exists"
        if self.kind is OutdatedKind.DRAFT:
            return "is an outdated draft" if self.successors else "is a retired draft"
        if self.kind is OutdatedKind.SUPERSEDED:
            return "is superseded"
        return f"was withdrawn on {self.date}" if self.date else "was withdrawn"

    def successor_names(self) -> str:
        *others, last = map(name_of, self.successors)
        names = f"{', '.join(others)} and {last}" if others else last
        return f"{names} (also withdrawn)" if self.successors_withdrawn else names


class LaterUpdate(NamedTuple):
    """The newest update of an edition, for a reader who has been sent to an earlier printing."""

    pubid: PubID
    year: str
    url: str

    def summary(self) -> str:
        year = f" ({self.year})" if self.year else ""
        return f"a later update exists, {name_of(self.pubid)}{year}"


def is_current(records: RecordSet, pubid: PubID) -> bool:
    """Tell whether an edition is current. It counts as current if its source gives no status."""
    return not _is_withdrawn(records.edition(pubid)) and not _named_successors(records, pubid)


def status_of(records: RecordSet, pubid: PubID) -> Status | None:
    """Return why the edition is outdated, or None if it is current.

    An edition that only has a newer update is current.
    """
    edition = pubid.without("update")
    members = records.edition(edition)
    is_withdrawn = _is_withdrawn(members)
    first_steps = _next_steps(records, edition)
    if not is_withdrawn and not first_steps:
        return None
    seen, ends, pending = [edition], set(), list(first_steps)
    while pending:
        step = pending.pop()
        if step not in seen:
            seen.append(step)
            further = _next_steps(records, step)
            pending += further
            if not further:
                ends.add(step)
    standing = {end for end in ends if not _is_withdrawn(records.edition(end))}
    return Status(
        kind=_kind_of(edition, is_withdrawn),
        date=members[-1].withdrawn if is_withdrawn else "",
        successors=tuple(sorted(standing or ends)),
        successors_withdrawn=bool(ends and not standing),
        evidence=tuple(seen),
        is_inferred=not edition.stage and not any(member.status for member in members),
    )


def _kind_of(edition: PubID, is_withdrawn: bool) -> OutdatedKind:
    if edition.stage:
        return OutdatedKind.DRAFT
    return OutdatedKind.WITHDRAWN if is_withdrawn else OutdatedKind.SUPERSEDED


def _is_withdrawn(members: list[Record]) -> bool:
    return bool(members) and all(
        member.status in (RecordStatus.WITHDRAWN, RecordStatus.RETIRED) for member in members
    )


def _named_successors(records: RecordSet, pubid: PubID) -> list[PubID]:
    """Return the other editions that the records of this edition name as their successors."""
    members = records.edition(pubid)
    deciding = [member for member in members if member.status is RecordStatus.ACTIVE] or members
    named = (records.read(name) for member in deciding for name in member.successors)
    editions = {successor.without("update") for successor in named if successor}
    return sorted(editions - {pubid.without("update")})


def _next_steps(records: RecordSet, edition: PubID) -> list[PubID]:
    """Return what directly replaced an edition. We infer that where the feed leaves it out."""
    members = records.edition(edition)
    named = _named_successors(records, edition)
    if named or not members or not (edition.stage or _is_withdrawn(members)):
        return named
    later = [
        other.without("update")
        for other, record in records.family(edition)
        if (other.parts, other.translation) == (edition.parts, edition.translation)
        and not _is_earlier(record, members[0])
    ]
    if not edition.stage:
        finals = [p for p in later if not p.stage and p > edition and is_current(records, p)]
        return sorted(finals)[-1:]
    final = edition.without("stage")
    if final in later:
        return [final]
    redrafts = sorted(p for p in later if p.without("stage") == final and p > edition)
    return redrafts[-1:] if _is_withdrawn(members) else []


def _is_earlier(record: Record, other: Record) -> bool:
    """Tell whether `record` has an earlier date than `other`.

    The identifiers cannot tell, because NIST has given a new draft the number of an old final.
    """
    first, second = record.posted or record.date, other.posted or other.date
    shared = min(len(first), len(second))
    return first[:shared] < second[:shared]
