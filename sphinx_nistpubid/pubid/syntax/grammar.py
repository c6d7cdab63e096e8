"""An identifier is a head (publisher, series), a report number, and further elements."""

from __future__ import annotations

import re

from ..errors import PubIDError
from ..model import PubID
from ..publishers import issuer
from ..series import SERIES, ExtraSeries, Series
from . import hints
from .characters import lower
from .elements import FINAL, Elements, read_elements
from .head import HEAD_EXTENT, Head, read_head
from .numbers import edition_as_published, read_number

_SP_WITHOUT_SERIES = re.compile(r"1?800[ ._-]")


def read_identifier(
    text: str, extra: ExtraSeries, source: str, typed_doi: str | None = None
) -> PubID:
    """Read tidied `text`, which is an identifier in any style, but not a link."""
    lowered = lower(text)
    extent = HEAD_EXTENT.match(lowered)
    head = read_head(extent[0] if extent else "", extra)
    series = head.series
    if series is None and _SP_WITHOUT_SERIES.match(lowered, head.end):
        series = next((entry for entry in extra if entry.code == "SP"), SERIES["SP"])
    found = read_number(series.code, lowered, head.end) if series else None
    if series is None or found is None:
        raise hints.bad_head(text, head, extra)
    number, end = found
    custom = series if extra and series in extra else None
    if end == len(text) and not (head.stage or head.addendum):
        # Most identifiers end with their number, and have no need of the rest of this.
        publisher = head.publisher or issuer(series, number, (), None)
        return PubID(
            publisher, series.code, number, source=source, typed_doi=typed_doi, custom_series=custom
        )

    read = Elements(series.code, number, _has_section_parts(head, series, number))
    if head.stage:
        read.single["stage"] = head.stage
    end = read_elements(read, lowered, end)
    if end < len(text):
        raise hints.bad_tail(text, end, read)
    if text.count("(") != text.count(")"):
        raise PubIDError("its parentheses do not pair up", "close or drop them")
    if head.addendum:
        read.add("part", "add")
    # An addendum belongs to everything else in the identifier, wherever it was written.
    parts = tuple(sorted(read.parts, key=lambda part: part.startswith("add")))
    edition, stage = read.single.get("edition"), read.single.get("stage")
    if edition:
        edition = edition_as_published(series.code, number, edition)
    return PubID(
        head.publisher or issuer(series, number, parts, edition),
        series.code,
        number,
        parts,
        edition,
        read.single.get("update"),
        None if stage == FINAL else stage,
        read.single.get("translation"),
        source,
        typed_doi,
        tuple(read.legacy),
        custom,
    )


def _has_section_parts(head: Head, series: Series, number: str) -> bool:
    if head.spelled_out:
        return True
    # No FIPS came out in sections, and authors rarely know that FIPS 81 is an NBS one.
    return series.code != "FIPS" and (head.publisher or issuer(series, number, (), None)) == "NBS"
