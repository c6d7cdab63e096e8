"""Where records come from: one module for each source (`csrc`, `crossref`, `library`).

`chain` asks them in order. A source that is a file is fetched by `web`, opened by `unpacking`,
and queried through its database in the `cache`.
"""

from .chain import NAMED_SOURCES, Search, Sources, located
from .indexed import Freshness

__all__ = ["NAMED_SOURCES", "Freshness", "Search", "Sources", "located"]
