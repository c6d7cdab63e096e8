"""Cite NIST publications in Sphinx. Importing this package does not import Sphinx."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

    from .pubid import PubID, PubIDError, parse

__all__ = ["PubID", "PubIDError", "parse", "setup"]
__version__ = "0.1.0"


def __getattr__(name: str) -> object:
    # The parser is loaded on first use, so that a build which cites nothing does not pay for it.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import pubid

    return getattr(pubid, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def setup(app: Sphinx) -> ExtensionMetadata:
    """Sphinx's entry point."""
    from .ext import register

    register(app)
    return {
        "version": __version__,
        "env_version": 1,
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
