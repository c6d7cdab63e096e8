"""Reads links and DOIs into identifiers, and derives the DOI of an identifier.

`pasted` reads a link or a DOI, with `csrc_paths` and `old_lists` for links to CSRC. `doi_rules`
derives a DOI, with the exceptions in `doi_facts`.
"""

from .doi_rules import NIST_PREFIX, derive_doi, doi_url, page_without_doi, update_date
from .old_lists import split_fragment
from .pasted import read_link

__all__ = [
    "NIST_PREFIX",
    "derive_doi",
    "doi_url",
    "page_without_doi",
    "read_link",
    "split_fragment",
    "update_date",
]
