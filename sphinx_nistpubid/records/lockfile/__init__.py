"""Manages a project's nist-records.json.

`storage` reads and writes the file, and `answers` looks citations up in it. `sync` updates the
file, with `control_sync` for controls and baselines. `changes` words what a sync has done.
"""

from .answers import ListedWork, RecordsFile
from .changes import Change
from .control_sync import ShownBaseline
from .storage import as_json, load_records_file, save_records_file
from .sync import SyncOutcome, Wanted, sync, updated

__all__ = [
    "Change",
    "ListedWork",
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
