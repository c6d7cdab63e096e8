"""Reads NIST's CSV file of SP 800-171r2, which has the text of each requirement."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator

from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import control_in
from ..controls.record import CatalogRelease, ControlRecord, ControlStatus, checksum_of
from ..errors import FormatError
from .cleaning import clean_text

_CATALOG = CATALOGS["SP 800-171r2"]
_LABEL, _TEXT = "identifier", "security requirement"  # These are the headings of two columns.
_MOST_LINES_ABOVE = 10
_FOOTNOTE_MARK = re.compile(r" ?\[\d\d?\]")


def delimiter_of(start: str) -> str:
    """Return the delimiter if one of the first lines has NIST's headings, and otherwise "".

    A spreadsheet may put a title or "sep=;" above the headings.
    """
    for line in re.split("[\r\n]+", start[:4000])[:_MOST_LINES_ABOVE]:
        for delimiter in ",;\t":
            if _has_headings(line.split(delimiter)):
                return delimiter
    return ""


def read_requirements(text: str, delimiter: str) -> CatalogRelease:
    """Read the whole file. A requirement has no title, so its text serves as the title too."""
    counted = CatalogRelease.of_counts(_CATALOG)
    records: dict[str, ControlRecord] = {}
    try:
        for line, label, words in _requirements(text, delimiter):
            checksum, statement = checksum_of(words), (f"{words}.",)
            record = ControlRecord(
                ControlStatus.ACTIVE, words, checksum=checksum, statement=statement
            )
            if records.setdefault(label, record) != record:
                raise FormatError(
                    f"line {line} has {label} again, with another text; use NIST's own file"
                )
    except csv.Error as error:
        raise FormatError(f"its CSV is damaged or cut short ({error})") from None
    if differing := sorted(records.keys() ^ set(counted.counted_labels())):
        raise FormatError(
            f"it does not have just the requirements of {_CATALOG.name}: see {differing[0]};"
            " use NIST's whole file"
        )
    return counted._replace(controls=counted.controls | records)


def _requirements(text: str, delimiter: str) -> Iterator[tuple[int, str, str]]:
    """Yield the last line, the label and the words of each row that has a requirement."""
    rows = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, strict=True)
    headings = _headings(next(filter(_has_headings, rows), []))
    for row in rows:
        if not "".join(row).strip():
            continue
        if len(row) < len(headings):
            raise csv.Error(f"line {rows.line_num} lacks a column")
        cells = dict(zip(headings, row, strict=False))
        control = control_in(_CATALOG, cells.get(_LABEL, "").strip())
        words = _FOOTNOTE_MARK.sub("", clean_text(cells.get(_TEXT, ""))).rstrip(". ")
        if control and words:
            yield rows.line_num, control.label, words


def _has_headings(cells: list[str]) -> bool:
    return {_LABEL, _TEXT} <= set(_headings(cells))


def _headings(cells: list[str]) -> list[str]:
    return [cell.strip('" ').lower() for cell in cells]
