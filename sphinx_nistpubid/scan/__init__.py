"""Finds NIST references in files, judges them, and rewrites those that are safe to change.

`walk` picks the files that the `config` selects, and `read` finds the `occurrences` in a file.
`judge` gives each occurrence a verdict. `rewrite` plans the edits, and keeps those that have a
`proof`. `scan_files` runs these steps, and yields a `report` for each file. Nothing in this package
prints.
"""

from .config import Config, ConfigError, OutputFormat, config_finder
from .judge import Verdict
from .project.sphinx_project import ProjectFinder
from .report import FileReport, ReportLine, Section, scan_files
from .walk import Walk

__all__ = [
    "Config",
    "ConfigError",
    "FileReport",
    "OutputFormat",
    "ProjectFinder",
    "ReportLine",
    "Section",
    "Verdict",
    "Walk",
    "config_finder",
    "scan_files",
]
