"""How identifiers are typed: a head (publisher, series), a report number, then further elements.

Spellings are rows in tables. Start at `grammar`; `hints` words the errors.
"""

from .characters import lower, refuse_long, tidy
from .grammar import read_identifier
from .head import read_head

__all__ = ["lower", "read_head", "read_identifier", "refuse_long", "tidy"]
