"""Which identifiers are parts, editions, drafts or translations of one report number."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from ..pubid import PubID
from ..pubid.series import split_year


def family_of(pubid: PubID) -> str:
    return family_numbered(pubid.publisher, pubid.series, pubid.number)


@lru_cache(maxsize=1024)
def family_numbered(publisher: str, series: str, number: str) -> str:
    number = re.sub(r"\b0+(?=\d)", "", split_year(series, number)[0])
    # NIST began NSRDS's numbers afresh.
    return f"{publisher + ' ' if series == 'NSRDS' else ''}{series} {number}"


def loosely(pubid: PubID) -> tuple[object, ...]:
    """Equal for spellings that NIST itself mixes up: HB 143-2023 and 143e2023, NBS and NIST."""
    p = pubid.with_year_as_edition()
    year = split_year(p.series, p.number)[1]
    return family_of(p), p.parts, (p.edition or "") + year, p.update, p.stage, p.translation


def is_among(pubid: PubID, editions: Iterable[PubID]) -> bool:
    """Whether it is one of these editions, in any of its updates."""
    edition = pubid.as_issued().without("update")
    return any(other.as_issued().without("update") == edition for other in editions)


def name_of(pubid: PubID) -> str:
    """As authors write it, for messages: "SP 800-53r5", but "NBS FIPS 81"."""
    return pubid.render(publisher=pubid.publisher != "NIST" or pubid.series == "NSRDS")
