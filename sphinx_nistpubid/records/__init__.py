"""Holds what NIST says about a publication: its record, editions, status and reference.

Records come from `sources`, and a project keeps them in its records file, whose code is in
`lockfile`. `matching` finds the record that a citation means, and `status` decides whether that
edition is current. `controls` holds the records of controls, and `export` writes references for
other tools.
"""

from .errors import RecordsError, SourceError
from .families import is_among, loosely, name_of
from .matching import Answer, FoundEdition, Request
from .record import Author, Record, clean_doi, is_web_url, safe_url
from .record_set import RecordSet
from .reference import ReferenceData, list_names
from .status import Status, status_of

__all__ = [
    "Answer", "Author", "FoundEdition", "Record", "RecordSet",
    "RecordsError", "ReferenceData", "Request", "SourceError", "Status", "clean_doi",
    "is_among", "is_web_url", "list_names", "loosely", "name_of", "safe_url", "status_of",
]  # fmt: skip
