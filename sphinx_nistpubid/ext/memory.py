"""What one build keeps for the next, so that a rebuild need not work out all pages again.

Each value is kept with a digest of what it was made from. Nothing here loads the parser or the
records: a build in which nothing of ours has changed does without both.
"""

from __future__ import annotations

import hashlib
import os
import pickle
from dataclasses import fields
from functools import cache
from pathlib import Path
from typing import TypeVar

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from .. import __version__
from .domain import NistDomain
from .settings import Settings
from .uses import digest

_T = TypeVar("_T")


@cache
def code_digest() -> str:
    """Another copy of the extension may word things otherwise, even under the same version."""
    package = Path(__file__).parent.parent
    times = (module.stat().st_mtime_ns for module in package.rglob("*.py"))
    return digest([__version__, sum(times)])


def records_path(app: Sphinx) -> Path:
    """Not by `Path.expanduser`, which raises an error of its own for an unknown user."""
    return Path(app.confdir, os.path.expanduser(app.config.nist_records))  # noqa: PTH111


class Inputs:
    """The settings and the records, which bear on every page."""

    @staticmethod
    def of(env: BuildEnvironment) -> Inputs:
        return NistDomain.of(env).once_per_build(Inputs)

    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self.note_records()

    def note_records(self, *, are_saved: bool = True) -> None:
        """Call this again when they change. What is made from unsaved records is never reused."""
        try:
            records = records_path(self._app).read_bytes() if are_saved else os.urandom(16)
        except OSError as error:
            records = repr(error).encode()
        config = self._app.config
        settings = [repr(config[f"nist_{field.name}"]) for field in fields(Settings)]
        where = [os.fspath(self._app.confdir), config.language]
        self.digest = digest([code_digest(), settings, where, hashlib.sha256(records).hexdigest()])


class Kept:
    """A value in a file beside the doctrees.

    There is one for each output folder, as builders share the environment: an edit that the HTML
    build has seen is still news to the EPUB build.
    """

    def __init__(self, app: Sphinx, name: str) -> None:
        output = digest([app.builder.name, os.fspath(app.outdir)])
        self._path = Path(app.doctreedir, f"nistpubid-{name}-{output}.pickle")

    def load(self, kind: type[_T]) -> _T | None:
        try:
            made_by, value = pickle.loads(self._path.read_bytes())
        except Exception:  # it is missing or damaged, and unpickling can raise anything
            return None
        return value if made_by == code_digest() and isinstance(value, kind) else None

    def save(self, value: object) -> None:
        from ..records.files import write_atomically

        self._path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(self._path, pickle.dumps((code_digest(), value)))
