"""A project's nist-records.json: its format (`storage`), the `answers` it gives, and `sync`."""

from .answers import Lockfile
from .storage import load_lockfile, save_lockfile
from .sync import sync

__all__ = ["Lockfile", "load_lockfile", "save_lockfile", "sync"]
