"""Finds NIST references in files, judges them, and rewrites those that are safe to change.

A scan takes these steps:

1. `config` reads the options, and `walk` chooses the files. Both use the globs of `patterns`.
2. `document` decodes a file, and `project/` finds the Sphinx project that the file belongs to.
3. `read/` parses the file and finds its links, roles and mentions, which `occurrences` defines.
4. `judge` gives each occurrence a verdict.
5. For `--fix` and `--diff`, `fix/` plans the edits and keeps those that it can prove harmless.

`scan_files` in `report` runs steps 2 to 5, and yields a report for each file. Nothing in this
package prints.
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
