"""How identifiers are typed: a head (publisher, series), a report number, then further elements.

Spellings are rows in tables. Start at `grammar`. `everyday` and `names` read what authors
write and the catalogue does not, and `hints` words the errors.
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
