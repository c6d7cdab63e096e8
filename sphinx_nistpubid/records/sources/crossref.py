"""Asks Crossref, the registry of NIST's DOIs. It knows titles and authors, but no status."""

from __future__ import annotations

import json
import re
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any
from urllib.parse import quote

from ...pubid import PubID, parse_printed, try_parse
from ...pubid.urls import NIST_PREFIX, derive_doi
from ...pubid.well_known import LAST_KNOWN_YEAR, known_of, newest_known
from ..errors import FormatError, SourceError
from ..record import Author, Record, clean_doi
from ..succession import edition_order
from .cache import SourceRow
from .cleaning import clean_date, clean_title
from .corrections import corrected
from .people import distinct, person, with_suffix_apart
from .web import Client, without_password

_REQUESTS_A_SECOND = 5
_LONGEST_PAUSE = 5
_MOST_UPDATES = _MOST_REVISIONS = 9
_REVISED_SERIES = ("AMS", "GCR", "IR", "SP", "TN")
_LARGEST_REPLY = 20_000_000


class Crossref:
    """Looks up one DOI at a time, no faster than Crossref allows."""

    def __init__(self, base_url: str, client: Client) -> None:
        self._base_url = base_url.rstrip("/")
        self._client = client
        self._pause = 1 / _REQUESTS_A_SECOND
        self._next_request = 0.0
        self._answers: dict[str, Record | None] = {}

    def with_doi(self, doi: str, pubid: PubID) -> Record | None:
        """Return the record of this DOI, which we take for that of `pubid`. It is fetched once."""
        if doi.lower() not in self._answers:
            record = self._answers[doi.lower()] = self._fetch(doi, pubid)
            if record:  # The DOI may be an alias, so the record can have another.
                self._answers.setdefault(record.doi.lower(), record)
        return self._answers[doi.lower()]

    def edition_and_later(self, pubid: PubID, *, with_updates: bool = True) -> list[Record]:
        """Return the records of an edition and of the later editions that we can find.

        Crossref cannot list editions. We ask for the newest edition that we know, and then for each
        next revision until one is missing. `with_updates` asks for the edition's updates too.
        """
        records = self._edition(pubid, with_updates=with_updates)
        newest = parse_printed(records[0].id) if records else None
        if pubid.stage or (newest and newest.stage):
            return records
        if known_of(pubid.generic()).years or edition_order(pubid).year:
            records += self._newest_by_year(pubid)
        if newest is None:
            return records
        for known in newest_known(newest):
            if known.parts == newest.parts and known > newest and (later := self._work(known)):
                records, newest = [*records, later], known
        for _ in range(_MOST_REVISIONS):
            revision = re.fullmatch(r"(?:r(\d\d?))?", newest.with_year_as_edition().edition or "")
            if not revision or newest.publisher != "NIST" or newest.series not in _REVISED_SERIES:
                break
            newest = replace(newest.without("update"), edition=f"r{int(revision[1] or 0) + 1}")
            if (later := self._work(newest)) is None:
                break
            records.append(later)
        return records

    def _newest_by_year(self, pubid: PubID) -> list[Record]:
        """Return the records of the newest yearly edition that is too new for the library.

        We start with next year, because a handbook can appear early.
        """
        after = max(LAST_KNOWN_YEAR, edition_order(pubid).year)
        generic = replace(pubid.generic(), publisher="NIST")
        for year in range(date.today().year + 1, int(after), -1):
            for spelling in ("-", "e"):
                doi = f"{NIST_PREFIX}{generic.render('mr')}{spelling}{year}"
                if (edition := try_parse(doi)) and (records := self._edition(edition)):
                    return records
        return []

    def _edition(self, pubid: PubID, *, with_updates: bool = True) -> list[Record]:
        """Return the record of the identifier's DOI, and the updates that have their own DOIs."""
        found = self._work(pubid)
        if found is None:
            return []
        records = [found]
        edition = parse_printed(found.id) or pubid
        if with_updates and edition.publisher == "NIST" and not (edition.update or edition.stage):
            for number in range(1, _MOST_UPDATES + 1):
                update = replace(edition, update=f"upd{number}", typed_doi=None)
                newer = self._work(update)
                if newer is None or newer.doi.lower() == records[-1].doi.lower():
                    break
                records.append(newer)
        return records

    def _work(self, pubid: PubID) -> Record | None:
        """Return the record of the first possible DOI that exists."""
        for doi in _possible_dois(pubid):
            if record := self.with_doi(doi, pubid):
                return record
        return None

    def _fetch(self, doi: str, pubid: PubID) -> Record | None:
        time.sleep(max(0.0, self._next_request - time.monotonic()))
        url = f"{self._base_url}/{quote(doi, safe='')}"
        name = without_password(url)
        reply, body = self._client.get(url, _LARGEST_REPLY, accept=(200, 404))
        self._follow_rate_limit(reply.headers)
        if reply.status == 404:
            # Any other 404 is from a proxy or a wrong address, and says nothing about the DOI.
            if b"resource not found" in body[:40].lower():
                return None
            raise SourceError(
                f"cannot use {name}: the server answered 404, but not as Crossref does"
            )
        try:
            record = _record(json.loads(body)["message"])
        except (ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError):
            raise SourceError(f"cannot use {name}: the reply is not Crossref's JSON") from None
        return corrected(_spelled_as(record, doi)._replace(id=str(try_parse(record.doi) or pubid)))

    def _follow_rate_limit(self, headers: dict[str, str]) -> None:
        """Set the time of the next request by the limit that the reply states."""
        stated = f"{headers.get('x-rate-limit-limit')}/{headers.get('x-rate-limit-interval', '1s')}"
        if limit := re.fullmatch(r"([1-9]\d{0,5})/(\d{1,2})s", stated):
            self._pause = int(limit[2]) / int(limit[1])
        # Each refusal shows that we were still too fast, so each doubles the pause.
        slower = min(self._pause * 2**self._client.times_throttled, _LONGEST_PAUSE)
        self._next_request = time.monotonic() + max(self._pause, slower)


def _possible_dois(pubid: PubID) -> list[str]:
    """Return the DOIs to try, starting with the DOI by rule.

    A draft's DOI ended in "-draft" until 2022 and in ".ipd" since, and our rule can be wrong.
    """
    doi = pubid.doi
    if not doi:
        return []
    count = re.fullmatch("i?([2-9]?)pd", pubid.stage or "")
    if count is None or pubid.typed_doi or pubid.translation:
        return [doi]
    stem = re.sub(r"(?:-draft|\.[i2-9]?pd)\d?$", "", doi)
    return list(dict.fromkeys([doi, f"{stem}.{pubid.stage}", f"{stem}-draft{count[1]}"]))


def read_reply(data: dict[str, Any]) -> Iterator[SourceRow]:
    """Yield the works in a saved reply, which holds one work or a list of works."""
    try:
        for work in data["message"].get("items", [data["message"]]):
            record = _record(work)
            pubid = try_parse(record.doi)
            if pubid:
                record = _spelled_as(record, derive_doi(pubid) or "")
            yield SourceRow(corrected(record._replace(id=str(pubid or ""))), pubid)
    except (KeyError, TypeError, AttributeError, IndexError) as error:
        raise FormatError(f"it is not in the format of Crossref's works ({error!r})") from None


def _record(work: dict[str, Any]) -> Record:
    doi = clean_doi(work["DOI"])
    if not doi:
        raise KeyError("DOI")
    dated = work.get("issued") or work.get("published") or {}
    dates = dated.get("date-parts") or [[]]
    numbers = [number for number in dates[0] if isinstance(number, int)]
    titles, subtitles = work.get("title") or [], work.get("subtitle") or []
    return Record(
        id="",
        title=clean_title(*titles[:1], *subtitles[:1]),
        authors=_people(work.get("author")),
        editors=_people(work.get("editor")),
        date=clean_date("-".join(f"{number:02}" for number in numbers)),
        doi=doi,
    )


def _spelled_as(record: Record, doi: str) -> Record:
    """Give the record our spelling of its DOI, because Crossref returns DOIs in lower case."""
    return record._replace(doi=doi) if record.doi.lower() == doi.lower() else record


def _people(entries: list[dict[str, str]] | None) -> tuple[Author, ...]:
    return distinct(
        with_suffix_apart(
            person(
                entry.get("family") or entry.get("name") or "",
                entry.get("given") or "",
                entry.get("suffix") or "",
            )
        )
        for entry in entries or ()
    )
