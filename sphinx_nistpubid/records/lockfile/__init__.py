"""Manages a project's nist-records.json.

`storage` reads and writes the file, `answers` looks citations up in it, and `sync` updates it.
"""

from .answers import RecordsFile
from .changes import Change
from .control_sync import ShownBaseline
from .storage import as_json, load_records_file, save_records_file
from .sync import SyncOutcome, Wanted, sync, updated

__all__ = [
    "Change",
    "RecordsFile",
    "ShownBaseline",
    "SyncOutcome",
    "Wanted",
    "as_json",
    "load_records_file",
    "save_records_file",
    "sync",
    "updated",
]  # fmt: skip
