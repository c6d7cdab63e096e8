"""Groups identifiers into families.

A family is all the parts, editions, drafts and translations of one report number.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from ..pubid import PubID
from ..pubid.series import split_year


def family_of(pubid: PubID) -> str:
    """Return the name of the identifier's family, such as "SP 800-53"."""
    return family_numbered(pubid.publisher, pubid.series, pubid.number)


@lru_cache(maxsize=1024)
def family_numbered(publisher: str, series: str, number: str) -> str:
    """Return the name of the family that has this report number."""
    number = re.sub(r"\b0+(?=\d)", "", split_year(series, number)[0])
    if series == "NSRDS":  # NIST numbered this series from 1 again, so the publisher matters.
        return f"{publisher} {series} {number}"
    return f"{series} {number}"


def loosely(pubid: PubID) -> tuple[object, ...]:
    """Return a key that ignores what NIST itself mixes up: "-2023" and "e2023", NBS and NIST."""
    p = pubid.with_year_as_edition()
    year = split_year(p.series, p.number)[1]
    return family_of(p), p.parts, (p.edition or "") + year, p.update, p.stage, p.translation


def is_among(pubid: PubID, editions: Iterable[PubID]) -> bool:
    """Tell whether `pubid` is one of these editions, or an update of one of them."""
    edition = pubid.as_issued().without("update")
    return any(other.as_issued().without("update") == edition for other in editions)


def name_of(pubid: PubID) -> str:
    """Return the name that messages use. It drops "NIST" but keeps "NBS": "SP 800-53r5"."""
    pubid = pubid.as_credited()
    with_publisher = pubid.publisher != "NIST" or pubid.series == "NSRDS"
    return pubid.with_year_as_published().render(publisher=with_publisher)


def full_name_of(pubid: PubID) -> str:
    """Return the name with its publisher. Like `name_of`, it spells a year as a role does."""
    return str(pubid.as_credited().with_year_as_published())
