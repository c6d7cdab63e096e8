"""Reads NIST's CSRC feed, the only source of status. It covers SP 500, 800, 1800, FIPS and CSWP."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...pubid import PubID, parse_printed, try_parse
from ..errors import FormatError
from ..record import Author, Record, RecordStatus, clean_doi, is_web_url
from .cache import SourceRow
from .cleaning import clean_date, clean_text, clean_title
from .people import distinct, person

_Item = dict[str, Any]


def read_feed(items: list[Any]) -> Iterator[SourceRow]:
    try:
        yield from _rows(items)
    except (KeyError, TypeError, AttributeError) as error:
        raise FormatError(f"it is not in the format of the CSRC feed ({error!r})") from None


def _rows(items: list[_Item]) -> Iterator[SourceRow]:
    """Yield a row for each identifier. The feed can have several pages for one identifier."""
    pubids = {item["uri"]: _identify(item) for item in items}
    chosen: dict[PubID, _Item] = {}
    for item in sorted(items, key=lambda item: _rank_as_duplicate(item, pubids)):
        if pubid := pubids[item["uri"]]:
            chosen.setdefault(pubid, item)
    for pubid, item in chosen.items():
        named = (
            pubids.get(successor["uri"]) or _identify(successor)
            for successor in item.get("superseded-by") or ()
        )
        substage = str(item.get("substage")).lower()
        record = Record(
            id=str(pubid),
            title=clean_title(item.get("title-main") or "", item.get("title-sub") or ""),
            authors=_people(item.get("authors")),
            editors=_people(item.get("editors")),
            date=clean_date(item.get("issued-date") or item.get("published-date")),
            posted=clean_date(item.get("published-date")),
            doi=clean_doi(item.get("doi")),
            page=item["uri"] if is_web_url(item["uri"]) else "",
            status=RecordStatus(substage) if substage in tuple(RecordStatus) else None,
            withdrawn=clean_date(item.get("obsoleted-date")),
            successors=tuple(map(str, sorted({p for p in named if p and p != pubid}))),
        )
        if (updated := clean_date(item.get("updated-date"))) != record.update_day:
            record = record._replace(updated=updated)
        yield SourceRow(record, pubid, clean_text(item.get("docidentifier") or ""))


def _identify(item: _Item) -> PubID | None:
    """Identify an item by its URL. Its `docidentifier` lacks the stage, update and some parts."""
    by_doi = try_parse(clean_doi(item.get("doi")))
    pubid = try_parse(item["uri"]) or by_doi or parse_printed(item.get("docidentifier") or "")
    if pubid and by_doi and by_doi.update and by_doi.without("update") == pubid:
        return by_doi  # For example, fips/197/final is the update of 2023.
    if pubid and not pubid.stage and str(item.get("status")).startswith("draft"):
        iteration = str(item.get("iteration"))
        stage = "fpd" if iteration == "final" else iteration
        pubid = parse_printed(f"{pubid} {stage}") or replace(pubid, stage="ipd")
    return pubid


def _rank_as_duplicate(item: _Item, pubids: dict[str, PubID | None]) -> tuple[bool, bool]:
    """Rank pages that share an identifier. A replaced page comes last, after any "-(1)" copy."""
    successors = (pubids.get(successor["uri"]) for successor in item.get("superseded-by") or ())
    return pubids[item["uri"]] in successors, item["uri"].endswith(")")


def _people(entries: list[_Item] | None) -> tuple[Author, ...]:
    people = []
    for entry in entries or ():
        given, middle, family, suffix = (
            clean_text(entry.get(field) or "")
            for field in ("givenName", "middleName", "surname", "suffix")
        )
        if family:
            people.append(person(family, f"{given} {middle}", suffix))
        elif organisation := clean_text((entry.get("affiliation") or {}).get("name") or ""):
            people.append(Author(organisation))
    return distinct(people)
