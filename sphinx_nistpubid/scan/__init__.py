"""Finds NIST references in files, judges them, and rewrites those that are safe to change.

`walk` picks the files that the `config` selects. `rst`, `markdown`, `python` and `plain` find the
`occurrences` in a file. `judge` gives each occurrence a verdict, and `rewrite` plans the edits.
`scan_files` runs these steps, and yields a `report` for each file. Nothing in this package prints.
"""

from .config import Config, ConfigError, config_finder
from .judge import Verdict
from .report import FileReport, Remark, scan_files
from .sphinx_project import ProjectFinder
from .walk import Walk

__all__ = [
    "Config",
    "ConfigError",
    "FileReport",
    "ProjectFinder",
    "Remark",
    "Verdict",
    "Walk",
    "config_finder",
    "scan_files",
]
