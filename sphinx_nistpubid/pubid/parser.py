"""Defines `parse`, which turns any text that names a NIST publication into a `PubID`."""

from __future__ import annotations

from collections.abc import Mapping

from .errors import PubIDError
from .model import PubID
from .series import ExtraSeries, extra_series
from .syntax import read_identifier, read_name, refuse_long, tidy
from .urls import read_link


def parse(text: str, series: Mapping[str, object] | None = None) -> PubID:
    """Read an identifier in any style, a DOI, a link or the name of a PDF file.

    `series` adds series, as the `nist_series` setting does.

    >>> parse("NIST Special Publication 800-53, Revision 5")
    <PubID NIST SP 800-53r5>
    >>> parse("https://csrc.nist.gov/pubs/fips/203/ipd")
    <PubID NIST FIPS 203 ipd>
    """
    return parse_with(text, extra_series(series) if series else ())


def parse_with(text: str, extra: ExtraSeries) -> PubID:
    """Work as `parse` does, with extra series that have already been checked."""
    refuse_long(text)
    tidied = tidy(text)
    try:
        if not tidied:
            raise PubIDError("the identifier is empty", "write one such as 'SP 800-53r5'")
        return read_link(tidied, extra, text) or _read_typed(tidied, extra, text)
    except PubIDError as error:
        raise error.about(text) from None


def _read_typed(text: str, extra: ExtraSeries, source: str) -> PubID:
    try:
        return read_identifier(text, extra, source, None, True)
    except PubIDError:
        if named := read_name(text, source):
            return named
        raise


def try_parse(text: str, extra: ExtraSeries = ()) -> PubID | None:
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
