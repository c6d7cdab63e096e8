"""Finding NIST references in files, judging them, and rewriting what is safe. Nothing here prints.

`walk` picks the files that the `config` wants. `rst`, `markdown`, `python` and `plain` find their
`occurrences`, `judge` gives each a verdict, and `rewrite` plans the edits. `scan_files` runs these
steps, with a `report` for each file.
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
