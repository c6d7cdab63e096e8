"""Reads and prints identifiers. Nothing in this package touches a file or the network.

`parse` reads an identifier or a link into a `PubID`, which prints itself in four styles. `syntax`
reads what is typed, and `urls` reads links and derives DOIs. `citations` reads what an author
writes around an identifier, and `controls` reads the labels of controls. Most commands need only
`parse`, so `citations` and `controls` are not imported here.
"""

from .errors import BesidePublicationError, PubIDError
from .model import PubID
from .parser import parse, parse_printed, parse_with, try_parse
from .series import PUBLISHERS, ExtraSeries, extra_series
from .styles import STYLES

__all__ = [
    "PUBLISHERS", "STYLES", "BesidePublicationError", "ExtraSeries", "PubID", "PubIDError",
    "extra_series", "parse", "parse_printed",
    "parse_with", "try_parse",
]  # fmt: skip
