"""Manages a project's nist-records.json.

`storage` reads and writes the file, `answers` looks citations up in it, and `sync` updates it.
"""

from .answers import Lockfile
from .baseline_sync import ShownBaseline
from .storage import as_json, load_lockfile, save_lockfile
from .sync import Outcome, Wanted, sync, updated

__all__ = [
    "Lockfile", "Outcome", "ShownBaseline", "Wanted", "as_json", "load_lockfile", "save_lockfile",
    "sync", "updated",
]  # fmt: skip
