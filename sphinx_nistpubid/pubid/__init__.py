"""Reads and prints identifiers.

Nothing in this package touches a file or the network.

`parse` reads an identifier or a link into a `PubID`, which prints itself in four styles.
`citations` reads what an author writes around an identifier, and `mentions` finds identifiers in
prose. `catalogs` lists NIST's catalogues of `controls`, whose `labels` and `label_lists` have
readers of their own. Most commands need only `parse`, so the other modules are not imported here.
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
