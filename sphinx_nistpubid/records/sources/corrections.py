"""Corrects a few known mistakes in the records of the library and of Crossref.

Each correction first looks for its mistake, so a record that NIST has mended stays as it is.
"""

from __future__ import annotations

from ..record import Author, Record

# Each of these publications has a last author whom its record lacks.
_MISSING_AUTHORS = {"NIST TN 1297": Author("Kuyatt", "Chris E.")}
_PLACEHOLDER = ": subtitle"  # NIST's template for a report has this word, as in SP 2200-05.


def corrected(record: Record) -> Record:
    if record.title.endswith(_PLACEHOLDER):
        record = record._replace(title=record.title.removesuffix(_PLACEHOLDER))
    missing = _MISSING_AUTHORS.get(record.id)
    if missing and len(record.authors) == 1 and record.authors[0].family != missing.family:
        record = record._replace(authors=(*record.authors, missing))
    return record
