"""`nistpubid report` prints the migration table that the Ruby gem pubid-nist defines."""

import csv
import sys
from argparse import Namespace
from typing import NamedTuple

from ..pubid import parse_printed
from ..pubid.urls import NIST_PREFIX
from ..records import Record
from .browsing import browse
from .console import FAILURE, SUCCESS, WrongCall

_HEADER = (
    "ID changed?",
    "New PubID",
    "Document ID",
    "DOI changed?",
    "New PubID-MR",
    "DOI",
    "Title",
)


class _Row(NamedTuple):
    """One row of the table, with its fields in the order of `_HEADER`."""

    id_changed: bool
    pubid: str
    report_number: str
    doi_changed: bool
    mr: str
    doi: str
    title: str


def run(arguments: Namespace) -> int:
    with browse(arguments.source or ["library"]) as sources:
        if not sources.files:
            raise WrongCall("Crossref cannot be listed; give library, csrc, a file or a URL")
        by_source = sources.ask_files(lambda index: list(index.everything()))
    if not sources.complete:
        return FAILURE
    rows = sorted(
        (_row(entry.record, entry.report_number) for entries in by_source for entry in entries),
        key=lambda row: row.pubid,
    )
    if arguments.updated:
        rows = [row for row in rows if row.id_changed or row.doi_changed]
    if arguments.csv:
        table = [[_cell(value, "true", "false") for value in row] for row in rows]
        csv.writer(sys.stdout, lineterminator="\n").writerows([_HEADER, *table])
    else:
        print(" | ".join(_HEADER))
        for row in rows:
            print(" | ".join(_cell(value, "✅", " -").replace("|", r"\|") for value in row))
    return SUCCESS


def _row(record: Record, report_number: str) -> _Row:
    pubid = parse_printed(record.id)
    mr = pubid.render("mr") if pubid else ""
    doi = record.doi.removeprefix(NIST_PREFIX)
    doi_changed = bool(doi) and doi != mr
    return _Row(
        record.id != report_number, record.id, report_number, doi_changed, mr, doi, record.title
    )


def _cell(value: str | bool, yes: str, no: str) -> str:
    """Return the text of a cell. `yes` and `no` are the words for True and False."""
    if isinstance(value, bool):
        return yes if value else no
    # A spreadsheet would run a cell that starts with one of these characters as a formula.
    return f"'{value}" if value.lstrip().startswith(tuple("=+-@＝＋－＠")) else value
