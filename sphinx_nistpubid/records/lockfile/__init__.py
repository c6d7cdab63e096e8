"""A project's nist-records.json: its format (`storage`), the `answers` it gives, and `sync`."""

from .answers import Lockfile
from .storage import as_json, load_lockfile, save_lockfile
from .sync import Outcome, Wanted, sync, updated

__all__ = [
    "Lockfile", "Outcome", "Wanted", "as_json", "load_lockfile", "save_lockfile", "sync", "updated",
]  # fmt: skip
