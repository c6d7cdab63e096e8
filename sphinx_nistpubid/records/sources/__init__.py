"""Where records come from: one module for each source (`csrc`, `crossref`, `library`, `oscal`).

`chain` asks them in order. A source that is a file is fetched by `web`, opened by `unpacking`,
and queried through its database in the `cache`.
"""

from .chain import NAMED_SOURCES, Search, Sources, located
from .indexed import Freshness
from .words import search_one_by_one

__all__ = ["NAMED_SOURCES", "Freshness", "Search", "Sources", "located", "search_one_by_one"]
