"""Fetches records, with a module for each source: `csrc`, `crossref`, `library` and `oscal`.

`chain` asks the sources in order. A source that is a file is fetched by `web`, opened by
`unpacking`, and queried through its database in the `cache`.
"""

from .chain import NAMED_SOURCES, AnswerWithRecords, Sources, located
from .indexed import Freshness
from .text_search import search_one_by_one

__all__ = [
    "NAMED_SOURCES",
    "AnswerWithRecords",
    "Freshness",
    "Sources",
    "located",
    "search_one_by_one",
]
