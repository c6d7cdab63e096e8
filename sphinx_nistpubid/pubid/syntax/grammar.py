"""Reads a whole identifier: a head (publisher and series), a report number and further elements."""

from __future__ import annotations

import re
from dataclasses import replace

from ..errors import PubIDError
from ..model import PubID
from ..publishers import issuer
from ..series import SERIES, ExtraSeries, Series
from . import hints
from .characters import lower
from .elements import FINAL, Element, Elements, read_elements
from .everyday import as_meant
from .head import HEAD_EXTENT, Head, read_head
from .numbers import edition_as_published, read_number

_FIRST_SP = 236
_SP_WITHOUT_SERIES = re.compile(r"1?800[ ._-]")


def read_identifier(
    text: str, extra: ExtraSeries, source: str, typed_doi: str | None = None, is_typed: bool = False
) -> PubID:
    """Read an identifier in any style.

    `text` has been tidied, and is not a link. `source` is the text as it was first given. If
    `is_typed` is set, an author typed the text, which may have a date or everyday words. Any other
    text is read word for word.
    """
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
    if is_typed and _cannot_exist(series.code, number, head.publisher):
        in_sp_800 = _with_subseries(text, head.end, extra)
        raise hints.impossible_number(series.code, number, text[end:], in_sp_800)
    may_end_with_year = is_typed and number[-5:-4] == "-"
    if end == len(text) and not (head.stage or head.addendum or may_end_with_year):
        # Most identifiers end with their number, so they can skip the rest of this function.
        publisher = head.publisher or issuer(series, number, (), None)
        return PubID(
            publisher, series.code, number, source=source, typed_doi=typed_doi, custom_series=custom
        )

    read = Elements(series.code, number, _has_section_parts(head, series, number), is_typed)
    if head.stage:
        read.single[Element.STAGE] = head.stage
    end = read_elements(read, text, end)
    if end < len(text):
        raise hints.bad_tail(text, end, read)
    if text.count("(") != text.count(")"):
        raise PubIDError("its parentheses do not pair up", "close or drop them")
    if head.addendum:
        read.add(Element.PART, "add")
    # An addendum adds to all that the identifier names, so it is always the last part.
    parts = tuple(sorted(read.parts, key=lambda part: part.startswith("add")))
    edition, stage = read.single.get(Element.EDITION), read.single.get(Element.STAGE)
    if edition:
        edition = edition_as_published(series.code, number, edition)
    literal = PubID(
        head.publisher or issuer(series, number, parts, edition),
        series.code,
        number,
        parts,
        edition,
        read.single.get(Element.UPDATE),
        None if stage == FINAL else stage,
        read.single.get(Element.TRANSLATION),
        source,
        typed_doi,
        tuple(read.legacy),
        custom,
    )
    if not is_typed:
        return literal
    meant = as_meant(literal, read, text)
    if head.publisher and meant is not literal:
        return replace(meant, publisher=head.publisher)
    return meant


def _cannot_exist(series: str, number: str, publisher: str | None) -> bool:
    """Tell whether the series has no number of this shape or size, as with SP 53 or FIPS 1402."""
    if series == "SP":  # The numbers of SP go on from those of NBS's Miscellaneous Publications.
        first = number.partition("-")[0]
        return len(first) < 4 and first.isdigit() and int(first) < _FIRST_SP
    if series == "FIPS":
        return len(number) > 3 and number.isdigit()
    return series == "AMS" and "-" not in number and (publisher == "NBS" or len(number) < 3)


def _with_subseries(text: str, start: int, extra: ExtraSeries) -> PubID | None:
    """Read the text from `start` on as a number of SP 800. Return None if that fails."""
    try:
        return read_identifier(f"SP 800-{text[start:]}", extra, text, is_typed=True)
    except PubIDError:
        return None


def _has_section_parts(head: Head, series: Series, number: str) -> bool:
    """Tell whether "Section 3" after this number is a part of the identifier, and no locator."""
    if head.spelled_out:
        return True
    # No FIPS came out in sections, and authors rarely know that NBS issued FIPS 81.
    return series.code != "FIPS" and (head.publisher or issuer(series, number, (), None)) == "NBS"
