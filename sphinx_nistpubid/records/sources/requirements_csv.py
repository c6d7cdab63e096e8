"""Reads NIST's CSV file of SP 800-171r2, which has the text of each requirement."""

from __future__ import annotations

import csv
import io
import re

from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import control_in
from ..controls.record import CatalogRelease, ControlRecord, ControlStatus, checksum_of
from ..errors import FormatError
from .cleaning import clean_text

_CATALOG = CATALOGS["SP 800-171r2"]
_LABEL, _TEXT = "identifier", "security requirement"  # These are the headings of two columns.
_FOOTNOTE_MARK = re.compile(r" ?\[\d\d?\]")


def delimiter_of(start: str) -> str:
    """Return the delimiter if the file starts with NIST's headings, and "" if it does not."""
    first_line = start[:2000].partition("\n")[0].partition("\r")[0]
    for delimiter in ",;\t":
        if {_LABEL, _TEXT} <= set(_headings(first_line.split(delimiter))):
            return delimiter
    return ""


def read_requirements(text: str, delimiter: str) -> CatalogRelease:
    """Read the whole file. A requirement has no title, so its text serves as the title too."""
    counted = CatalogRelease.of_counts(_CATALOG)
    records = {}
    try:
        rows = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, strict=True)
        headings = _headings(next(rows))
        for row in filter(any, rows):
            if len(row) < len(headings):
                raise csv.Error(f"line {rows.line_num} lacks a column")
            cells = dict(zip(headings, row, strict=False))
            control = control_in(_CATALOG, cells.get(_LABEL, "").strip())
            words = _FOOTNOTE_MARK.sub("", clean_text(cells.get(_TEXT, ""))).rstrip(". ")
            if control and words:
                records[control.label] = ControlRecord(
                    ControlStatus.ACTIVE,
                    words,
                    checksum=checksum_of(words),
                    statement=(f"{words}.",),
                )
    except csv.Error as error:
        raise FormatError(f"its CSV is damaged or cut short ({error})") from None
    if differing := sorted(records.keys() ^ set(counted.counted_labels())):
        raise FormatError(
            f"it does not have just the requirements of {_CATALOG.name}: see {differing[0]};"
            " use NIST's whole file"
        )
    return counted._replace(controls=counted.controls | records)


def _headings(cells: list[str]) -> list[str]:
    return [cell.strip('" ').lower() for cell in cells]
