"""Corrects known mistakes of the library and Crossref, and lists those of single records.

Each correction first looks for its mistake, so a record that NIST has mended stays as it is.
"""

from __future__ import annotations

from typing import NamedTuple

from ..record import Author, Record


class Correction(NamedTuple):
    missing_author: Author | None = None  # The record lacks this last author.
    false_author: Author | None = None  # The record takes these words for a person.


_PLACEHOLDER = ": subtitle"  # NIST's template for a report ends the title with this word.
# The title page names this company as the employer of an author.
_COMPANY = Correction(false_author=Author("Collins", "Rockwell"))
_CORRECTIONS = {
    "NIST IR 7634": _COMPANY,
    "NIST IR 7648": _COMPANY,
    "NIST IR 7677": _COMPANY,
    "NIST IR 7717": _COMPANY,
    "NIST TN 1297": Correction(missing_author=Author("Kuyatt", "Chris E.")),
}


def corrected(record: Record) -> Record:
    if record.title.endswith(_PLACEHOLDER):
        record = record._replace(title=record.title.removesuffix(_PLACEHOLDER))
    if record.id not in _CORRECTIONS:
        return record
    missing, false_author = _CORRECTIONS[record.id]
    authors = [author for author in record.authors if author != false_author]
    if missing and authors and all(author.family != missing.family for author in authors):
        authors.append(missing)
    return record._replace(authors=tuple(authors))
