"""Defines `parse`, which turns any text that names a NIST publication into a `PubID`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from .errors import HOW_TO_WRITE, PubIDError
from .model import PubID, is_pasted
from .series import ExtraSeries, extra_series
from .syntax import lower, read_head, read_identifier, read_name, refuse_long, tidy
from .urls import read_link
from .well_known import had_edition_in

# An author may put a part or a revision first, as in "Part 2 of SP 800-57".
_ELEMENT_FIRST = (
    r"(?i)(?P<element>(?:part|pt|volume|vol|revision|rev)\.? ?(?:\d\d?|[ivx]{1,4})) of "
    r"(?:the )?(?P<rest>.+)"
)


def parse(text: str, series: Mapping[str, object] | None = None) -> PubID:
    """Read an identifier in any style, a DOI, a link or the name of a PDF file.

    `series` adds series, as the `nist_series` setting does.

    >>> parse("NIST Special Publication 800-53, Revision 5")
    <PubID NIST SP 800-53r5>
    >>> parse("https://csrc.nist.gov/pubs/fips/203/ipd")
    <PubID NIST FIPS 203 ipd>
    >>> parse("Handbook 44 (2024)")
    <PubID NIST HB 44-2024>
    """
    pubid = parse_with(text, extra_series(series) if series else ())
    if dated := edition_of_its_year(pubid):
        return dated.with_year_as_published()
    credited = pubid.as_credited()
    if credited is pubid or is_pasted(pubid) or read_head(lower(tidy(text)), ()).publisher:
        return pubid
    return credited  # The text names no publisher.


def edition_of_its_year(pubid: PubID) -> PubID | None:
    """Return the edition that a typed year picks, or None if it picks none without records."""
    typed = pubid.as_typed
    if not typed.year or typed.name or typed.has_version or pubid.typed_doi:
        return None
    # A handbook can appear in the year before its edition's, so a year with a month picks none.
    if pubid.series == "HB" and typed.date != typed.year:
        return None
    if pubid.parts or pubid.generic() != pubid or not had_edition_in(pubid, typed.year):
        return None
    return replace(pubid, edition=f"e{typed.year}").as_issued()


def parse_with(text: str, extra: ExtraSeries) -> PubID:
    """Read the text as `parse` does, with extra series that have already been checked.

    Unlike in `parse`, a year after the identifier stays a date and picks no edition.
    """
    refuse_long(text)
    tidied = tidy(text)
    try:
        if not tidied:
            raise PubIDError("the identifier is empty", "write one such as 'SP 800-53r5'")
        return read_link(tidied, extra, text) or _read_typed(tidied, extra, text)
    except PubIDError as error:
        if error.offer and not _is_readable(error.offer, extra):
            raise PubIDError(error.problem, HOW_TO_WRITE, text) from None
        raise error.about(text) from None


def _is_readable(text: str, extra: ExtraSeries) -> bool:
    try:
        _read_typed(text, extra, text)
    except PubIDError:
        return False
    return True


def _read_typed(text: str, extra: ExtraSeries, source: str) -> PubID:
    try:
        return read_identifier(text, extra, source, is_typed=True)
    except PubIDError:
        if words := re.fullmatch(_ELEMENT_FIRST, text):
            return _read_typed(f"{words['rest']}, {words['element']}", extra, source)
        if named := read_name(text, source):
            return named
        raise


def try_parse(text: str, extra: ExtraSeries = ()) -> PubID | None:
    """Read the text as `parse_with` does, but return None if it is not an identifier."""
    try:
        return parse_with(text, extra)
    except PubIDError:
        return None


def parse_printed(text: str, extra: ExtraSeries = ()) -> PubID | None:
    """Parse an identifier that we printed ourselves, word for word. Return None if that fails."""
    try:
        return read_identifier(tidy(text), extra, text)
    except PubIDError:
        return None
