"""Reads a typed identifier: a head (publisher and series), a report number and further elements.

Each spelling is a row in a table. Start at `grammar`. `everyday` and `names` read the forms that
authors write but NIST's library does not. `hints` words the errors.
"""

from .characters import lower, refuse_long, tidy
from .dates import YEAR
from .foreign import is_english, is_place_in_any_language
from .grammar import read_identifier
from .head import read_head
from .names import read_name

__all__ = [
    "YEAR",
    "is_english",
    "is_place_in_any_language",
    "lower",
    "read_head",
    "read_identifier",
    "read_name",
    "refuse_long",
    "tidy",
]
