"""Cite NIST publications in Sphinx. Importing this package does not import Sphinx."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .pubid import PubID, PubIDError, parse

if TYPE_CHECKING:
    from sphinx.application import Sphinx
    from sphinx.util.typing import ExtensionMetadata

__all__ = ["PubID", "PubIDError", "parse", "setup"]
__version__ = "0.5.0"


def setup(app: Sphinx) -> ExtensionMetadata:
    """Register the extension. Sphinx calls this function."""
    from .ext import register  # This import keeps Sphinx out of `import sphinx_nistpubid`.

    register(app)
    return {
        "version": __version__,
        "env_version": 1,
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
