"""Text to identifier and back. Nothing in this layer does I/O."""

from .errors import PubIDError
from .model import PubID
from .parser import parse

__all__ = ["PubID", "PubIDError", "parse"]
