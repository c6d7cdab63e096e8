"""`pasted` reads a link or a DOI into an identifier. `doi_rules` gives an identifier its DOI."""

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
