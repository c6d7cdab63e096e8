"""Text to identifier and back. Nothing in this layer does I/O.

`parse` reads an identifier or a link into a `PubID`, which prints itself in four styles.
`citations` reads what an author writes around one, and `controls` the labels in NIST's `catalogs`.
Few commands need these three, so import them by name.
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
