"""Finds the record that answers a request. One edition never stands in for another."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ..pubid import PubID, parse_printed
from ..pubid.citations import Citation
from ..pubid.model import LinkKind, is_pasted
from ..pubid.publishers import FIRST_NIST_YEAR
from ..pubid.urls import update_date
from ..pubid.vocabulary import type_and_id
from .families import family_of, loosely, name_of
from .record import Record
from .record_set import RecordSet
from .status import LaterUpdate, Status, is_current, status_of
from .succession import edition_order, parts_of

# NIST cites an updated edition by its first year, but cites these by the year of their update.
_DATED_BY_UPDATE = ("NIST FIPS 180-4-upd1",)


class Request(NamedTuple):
    """What a citation asks for: this edition, or the current edition if `latest` is set."""

    pubid: PubID
    latest: bool = False
    year: str = ""  # The author gave the publication this year.

    @staticmethod
    def of(citation: Citation) -> Request:
        pubid = citation.pubid
        return Request(
            pubid.generic() if citation.latest else pubid, citation.latest, pubid.as_typed.year
        )

    @property
    def key(self) -> str:
        """Return the name under which the records file stores the answer."""
        if self.latest:
            return f"latest {self.pubid}"
        pubid = self.pubid
        if (pubid.typed_doi or pubid.legacy_spellings) and pubid.doi:
            return f"doi:{pubid.doi.lower()}"
        return f"{pubid}, {self.particulars}" if self.particulars else str(pubid)

    @property
    def particulars(self) -> str:
        """Describe what the request asks beyond its identifier. Only a source can answer that."""
        typed = self.pubid.as_typed
        if typed.posted:
            return f"posted {typed.posted}"
        if typed.slug:
            return f"titled {typed.slug}"
        if typed.literal:
            return f"typed as {typed.literal}"
        return "some draft" if typed.link is LinkKind.SOME_DRAFT else ""

    @property
    def date_key(self) -> str:
        """Return the name under which the records file stores what the request's year means."""
        return f"{self.key}, dated {self.year}"

    @property
    def last_listed_key(self) -> str:
        """Return the name under which the records file stores `Answer.last_listed`."""
        return f"{self.key}, newer than"

    @property
    def name(self) -> str:
        """Return the name that messages give the request.

        The name has no publisher if a later edition is meant, because NBS may have issued only the
        first edition.
        """
        pubid = self.pubid
        if self.latest:
            return pubid.in_text("short", publisher=False)
        if pubid.publisher == "NBS" and is_plain(pubid) and int(self.year or 0) >= FIRST_NIST_YEAR:
            return f"{pubid.in_text('short', publisher=False)} ({self.year})"
        return name_of(pubid)

    def __str__(self) -> str:
        return self.name + (" (latest)" if self.latest else "")


class FoundEdition(NamedTuple):
    """A record that answers a request."""

    pubid: PubID  # This is the record's own identifier.
    record: Record
    status: Status | None
    printings: tuple[Record, ...]  # These are the edition's original and its updates, oldest first.

    @staticmethod
    def of(records: RecordSet, record: Record) -> FoundEdition | None:
        pubid = records.read(record.id)
        if pubid is None:
            return None
        return FoundEdition(pubid, record, status_of(records, pubid), tuple(records.edition(pubid)))

    @property
    def evidence(self) -> tuple[PubID, ...]:
        """Return this edition, and the other editions whose records give its status."""
        return self.status.evidence if self.status else (self.pubid,)

    def years(self, printing: Record) -> tuple[str, str]:
        """Return the edition's year, and that of this printing if it is a later update."""
        first = next((each.date[:4] for each in self.printings if each.date), "")
        is_update = "-upd" in printing.id
        last = (printing.posted or printing.date)[:4] if is_update else ""
        if first and last > first:
            return (last, "") if printing.id in _DATED_BY_UPDATE else (first, last)
        return first, ""

    def printing_at(self, url: str) -> Record | None:
        """Return the printing that has this link, in any letter case."""
        fitting = (p for p in reversed(self.printings) if (p.url or "").lower() == url.lower())
        return next(fitting, None) if url else None

    def update_after(self, printing: Record) -> LaterUpdate | None:
        """Return the newest update, if that is later than `printing` and has another link."""
        newest = as_updated(list(self.printings))
        if newest is None or printing not in self.printings[: self.printings.index(newest)]:
            return None
        pubid = parse_printed(newest.id)
        if pubid is None or not newest.url or newest.url == printing.url:
            return None
        return LaterUpdate(pubid, (newest.posted or newest.date)[:4], newest.url)

    @property
    def printing_years(self) -> set[str]:
        """Return every year that the sources give any printing of the edition."""
        dates = (
            date for p in self.printings for date in (p.date, p.posted, p.updated, *p.other_years)
        )
        return {date[:4] for date in dates if date}

    def is_of_year(self, year: str) -> bool:
        """Tell whether the edition may be of this year. An edition with no date fits any year."""
        years = self.printing_years
        return not years or year in years or year == edition_order(self.pubid).year

    @property
    def url(self) -> str | None:
        return self.record.url

    @property
    def status_in_words(self) -> str:
        if self.status:
            return self.status.summary()
        if not self.record.status:
            return "unknown"
        return "current draft" if self.pubid.stage else "current"


class Answer(NamedTuple):
    """What the sources or the records file say about a request."""

    # This is empty if no source knows the publication. Only `latest` can find several.
    found: tuple[FoundEdition, ...]
    # If nothing was found, the author may mean these identifiers. If the request's year is wrong,
    # these are the editions of that year.
    suggestions: tuple[str, ...] = ()
    # This is the sources' last number in the series, if the requested number comes soon after it.
    last_listed: str = ""

    def contradicts(self, year: str) -> bool:
        """Tell whether editions were found, but none of them is of this year."""
        return bool(year and self.found) and not any(each.is_of_year(year) for each in self.found)

    def is_only_a_draft(self, request: Request) -> bool:
        """Tell whether a draft stands in for a final publication that has never appeared."""
        typed = request.pubid
        if not self.found or typed.stage or is_pasted(typed):
            return False
        return bool(self.found[0].pubid.stage) and self.found[0].pubid.number == typed.number

    @property
    def did_you_mean(self) -> str:
        """Return "; did you mean ...?" to end a message with, or "" if nothing is near."""
        return f"; did you mean {' or '.join(self.suggestions)}?" if self.suggestions else ""

    @property
    def why_unknown(self) -> str:
        """Return the likely cause of an empty answer, to end a message with, or "" if none is."""
        if self.last_listed:
            return f"; it may be newer than the sources, whose last number is {self.last_listed}"
        return self.did_you_mean


def is_in_feed(pubid: PubID) -> bool:
    """Tell whether the CSRC feed lists every publication and draft of this series."""
    return family_of(pubid).startswith(("SP 800-", "SP 1800-", "FIPS ", "CSWP "))


def is_own_proof(pubid: PubID) -> bool:
    """Tell whether `pubid` is a pasted link to a draft or a white paper that sources may omit."""
    typed = pubid.as_typed
    return bool(typed.slug or (typed.url and pubid.stage and not is_in_feed(pubid)))


def match_exactly(records: RecordSet, pubid: PubID) -> Record | None:
    """Find a record by its DOI or its identifier.

    The result is right for any set that has all the printings of each of its editions.
    """
    typed = pubid.as_typed
    if typed.literal and (record := match_exactly(records, typed.literal.by_rule())):
        return record
    if typed.slug:  # Only a source can tell which paper of that day has this title.
        return None
    if typed.posted:
        for other, record in records.family(pubid):
            if record.posted == typed.posted and _is_version_of(other, pubid):
                return record
    if pubid.typed_doi or pubid.legacy_spellings:
        record = records.with_doi(pubid.doi)
        # "800-53r5-draft" parses as the first draft, but it is the DOI of the final draft.
        if record and record not in records.edition(pubid.as_issued()):
            return record
    members = records.edition(pubid) or records.edition(pubid.as_issued())
    if not pubid.update:
        return as_updated(members)
    if date := update_date(pubid):
        dated = [member for member in members if _is_dated(member, date)]
        return dated[-1] if dated else None
    return records.get(str(pubid)) or records.get(str(pubid.as_issued()))


def match_in_source(records: RecordSet, pubid: PubID) -> Record | None:
    """Find a record as `match_exactly` does, or else by a looser spelling.

    The result is right only if `records` has the whole family.
    """
    if pubid.as_typed.link is LinkKind.SOME_DRAFT:  # CSRC redirects such a link to the last draft.
        pubid = max(_drafts_of(records, pubid), default=pubid)
    if exact := match_exactly(records, pubid):
        return exact
    by_rule = records.with_doi(pubid.doi)
    # The feed lists every update. An update that it lacks is not real, even if its DOI by rule is.
    if by_rule and not (pubid.update and by_rule.status):
        return by_rule
    wanted = loosely(pubid)
    alike = [other for other, _ in records.family(pubid) if loosely(other) == wanted]
    if len(alike) == 1:
        return match_exactly(records, alike[0])
    return _in_everyday_words(records, pubid.as_typed.literal or pubid)


def _drafts_of(records: RecordSet, pubid: PubID) -> list[PubID]:
    return [p for p, _ in records.family(pubid) if p.stage and _is_version_of(p, pubid)]


def _is_version_of(other: PubID, pubid: PubID) -> bool:
    """Tell whether `other` is a draft or a printing of the same edition as `pubid`."""
    return loosely(other.without("update", "stage")) == loosely(pubid.without("update", "stage"))


def _in_everyday_words(records: RecordSet, pubid: PubID) -> Record | None:
    """Find the edition that a version or a year stands for, if no edition has exactly that name."""
    pubid = pubid.with_year_as_edition()
    last_part = pubid.parts[-1] if pubid.parts else ""
    kind, count = type_and_id(pubid.edition or last_part)
    if pubid.typed_doi or pubid.update or kind not in ("v", "ver", "-", "e"):
        return None
    parts = pubid.parts if pubid.edition else pubid.parts[:-1]
    family = {p.with_year_as_edition(): record for p, record in records.family(pubid)}
    elements = [type_and_id(each) for p in family for each in (*p.parts, p.edition or "")]
    same = {
        p: record
        for p, record in family.items()
        if (p.parts, p.stage, p.translation) == (parts, pubid.stage, pubid.translation)
    }
    if kind == "e":
        meant = [p for p, record in same.items() if record.date[:4] == count and not p.edition]
    elif "." in count and (titled := _with_version_in_title(same, count)):
        meant = titled
    elif any(other in ("v", "ver") for other, _ in elements):
        meant = []
    else:
        count = count.removesuffix(".0")
        meant = [p for p in same if p.edition and type_and_id(p.edition)[1] == count]
        if not meant and count == "1" and kind != "-":  # "Version 1" is the original.
            meant = [p for p in same if not p.edition]
    return as_updated(records.edition(meant[0])) if meant else None


def _with_version_in_title(records: Mapping[PubID, Record], version: str) -> list[PubID]:
    named = rf"(?i)\b(?:version|release|v) ?{re.escape(version)}(?!\.?\d)"
    return [pubid for pubid, record in records.items() if re.search(named, record.title)]


def is_unissued_in(records: RecordSet, pubid: PubID) -> bool:
    """Tell whether a plain number was issued only in parts or in numbered or dated editions."""
    finals = [
        other.with_year_as_edition()
        for other, _ in records.family(pubid)
        if not other.stage and other.parts[: len(pubid.parts)] == pubid.parts
    ]

    def has_no_plain_original(other: PubID) -> bool:
        further = [type_and_id(part)[0] for part in other.parts[len(pubid.parts) :]]
        if further:
            return further[0] in ("pt", "v", "sec", "")
        # The pattern leaves out "Revision 1", whose original exists even if the source lacks it.
        return bool(re.fullmatch(r"(?:e|ver)\d.*|(?:r|-)\D*\d{4}", other.edition or ""))

    return is_plain(pubid) and bool(finals) and all(map(has_no_plain_original, finals))


def is_plain(pubid: PubID) -> bool:
    """Tell whether nothing that was typed picks an edition."""
    return pubid.generic() == pubid and not is_pasted(pubid)


def last_draft(records: RecordSet, request: Request) -> Record | None:
    """Return the newest draft of an edition, for a request that no final publication answers."""
    pubid = request.pubid
    if pubid.stage or pubid.update or is_pasted(pubid):
        return None
    drafts = _drafts_of(records, pubid)
    return as_updated(records.edition(max(drafts))) if drafts else None


def editions_of_year(records: RecordSet, found: FoundEdition, year: str) -> list[PubID]:
    """Return the publication's editions of that year.

    Drafts count only if the year has no final.
    """
    others = (FoundEdition.of(records, record) for _, record in records.family(found.pubid))
    fitting = {
        other.pubid.without("update")
        for other in others
        if other
        and (other.record.date or other.record.posted)
        and other.is_of_year(year)
        and (other.pubid.parts, other.pubid.translation)
        == (found.pubid.parts, found.pubid.translation)
    }
    finals = {pubid for pubid in fitting if not pubid.stage}
    return sorted(finals or fitting)


def named_by_year(records: RecordSet, request: Request) -> Record | None:
    """Return IR 6969-2019 for "IR 6969 (2019)", unless the plain number is of that year itself."""
    pubid = request.pubid
    if request.latest or not (request.year and is_plain(pubid)):
        return None
    plain = match_exactly(records, pubid)
    if plain and (found := FoundEdition.of(records, plain)) and found.is_of_year(request.year):
        return None
    wanted = loosely(replace(pubid, edition=f"e{request.year}"))
    named = (other for other, _ in records.family(pubid) if loosely(other) == wanted)
    return next((as_updated(records.edition(other)) for other in named), None)


def as_updated(members: list[Record]) -> Record | None:
    """Return the newest update that has a DOI. If no member has a DOI, return the newest update."""
    choices = [member for member in members if member.doi] or members
    return choices[-1] if choices else None


def current_editions(records: RecordSet, generic: PubID) -> list[Record]:
    """Return what a number with no edition means today: one record, or one for each part.

    If the publication has no current edition, return its last edition, which will get a warning.
    """
    newest: dict[tuple[str, ...], tuple[tuple[object, ...], PubID]] = {}
    for pubid, record in records.family(generic):
        within = pubid.parts[: len(generic.parts)] == generic.parts
        if within and not pubid.stage and pubid.translation == generic.translation:
            year = edition_order(pubid).year or record.date[:4]
            rank = (is_current(records, pubid), year, pubid.sort_key())
            parts = parts_of(pubid)
            if parts not in newest or rank > newest[parts][0]:
                newest[parts] = rank, pubid.without("update")
    editions = sorted(pubid for _, pubid in newest.values())
    current = [pubid for pubid in editions if is_current(records, pubid)]
    for candidates in (current, editions):
        # We try the number itself, then its parts (SP 800-57), then its letters (SP 800-90).
        for kinds in ((), ("pt", "v", "sec"), ("", "pt", "v")):
            chosen = [
                as_updated(records.edition(pubid))
                for pubid in candidates
                if all(type_and_id(part)[0] in kinds for part in pubid.parts[len(generic.parts) :])
            ]
            if chosen:
                return [record for record in chosen if record]
    return []


def _is_dated(record: Record, digits: str) -> bool:
    """Tell whether a date of the record agrees with `digits`, as far as both dates go."""
    dates = (date.replace("-", "") for date in (record.updated, record.posted, record.date) if date)
    return any(date.startswith(digits) or digits.startswith(date) for date in dates)
