"""Hashes values, and keeps a value in a file for the next build."""

from __future__ import annotations

import hashlib
import json
import os
import pickle
from contextlib import suppress
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from ..records.files import code_digest, write_atomically


def digest(value: object) -> str:
    """Hash texts, numbers and collections of them. Any other value counts by its `repr`."""
    return hashlib.sha256(json.dumps(value, default=repr).encode()).hexdigest()[:20]


class CacheFile:
    """A value that is pickled beside the doctrees.

    Each output folder has its own file, because builders can share the doctrees. An edit that
    the HTML build has seen is still new to the EPUB build.
    """

    def __init__(self, app: Sphinx, name: str) -> None:
        output = digest([app.builder.name, os.fspath(app.outdir)])
        self._path = Path(app.doctreedir, f"nistpubid-{name}-{output}.pickle")

    def load(self) -> Any:
        """Return the saved value, or None if the file is missing, damaged or from other code."""
        with suppress(Exception):  # Unpickling can raise any exception.
            written_by, value = pickle.loads(self._path.read_bytes())
            return value if written_by == code_digest() else None
        return None

    def save(self, value: object) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(self._path, pickle.dumps((code_digest(), value)))
