"""Fetches records from the sources, which are files and Crossref's API.

Start at `Sources` in `chain`, which asks the sources in order. `pool` opens the sources and notes
their failures. `one_source` finds a publication in one source, and `control_files` finds a
catalogue or a baseline. `both_sources` asks Crossref and the library, and `merging` makes one
record from their answers.

A source that is a file is an `IndexedFile`. It is fetched by `web`, opened by `unpacking`, and
queried through its database in the `cache`. The readers of the formats are `csrc`, `crossref`,
`library`, `oscal` and `requirements_csv`.
"""

from .chain import AnswerWithRecords, Sources
from .indexed import Freshness
from .pool import NAMED_SOURCES, located
from .text_search import search_one_by_one

__all__ = [
    "NAMED_SOURCES",
    "AnswerWithRecords",
    "Freshness",
    "Sources",
    "located",
    "search_one_by_one",
]
