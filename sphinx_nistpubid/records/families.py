"""Which identifiers are parts, editions, drafts or translations of one report number."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from ..pubid import PubID
from ..pubid.series import SP_SUBSERIES

# Series in which a year that ends the report number counts editions: HB 44-2024.
_YEARLY = ("CIRC", "HB", "IR", "NSRDS", "SP", "TN")


def split_year(pubid: PubID) -> tuple[str, str]:
    """The report number without the year of its edition, and that year."""
    dated = re.fullmatch(r"(.+)-((?:19|20)\d\d)", pubid.number) if pubid.series in _YEARLY else None
    if (
        dated is None
        or (pubid.series == "IR" and len(dated[1]) == 2)  # IR 80-2020 is the 2,020th report
        or (pubid.series == "SP" and dated[1] in SP_SUBSERIES)
    ):
        return pubid.number, ""
    return dated[1], dated[2]


def family_of(pubid: PubID) -> str:
    number = re.sub(r"\b0+(?=\d)", "", split_year(pubid)[0])
    # NIST began NSRDS's numbers afresh.
    return f"{pubid.publisher + ' ' if pubid.series == 'NSRDS' else ''}{pubid.series} {number}"


def generic(pubid: PubID) -> PubID:
    """Without anything that picks an edition."""
    undated = pubid.without("edition", "update", "stage")
    return replace(undated, number=split_year(pubid)[0], typed_doi=None)


def loosely(pubid: PubID) -> tuple[object, ...]:
    """Equal for spellings that NIST itself mixes up: HB 143-2023 and 143e2023, NBS and NIST."""
    year = split_year(pubid)[1]
    edition = re.sub(r"^-(?=\d{4}$)", "e", pubid.edition or "") + (f"e{year}" if year else "")
    return family_of(pubid), pubid.parts, edition, pubid.update, pubid.stage, pubid.translation


def is_among(pubid: PubID, editions: Iterable[PubID]) -> bool:
    """Whether it is one of these editions, in any of its updates."""
    edition = pubid.as_issued().without("update")
    return any(other.as_issued().without("update") == edition for other in editions)


def name_of(pubid: PubID) -> str:
    """As authors write it, for messages: "SP 800-53r5", but "NBS FIPS 81"."""
    return pubid.render(publisher=pubid.publisher != "NIST" or pubid.series == "NSRDS")
