"""Finding NIST references in files, judging them, and rewriting what is safe. Nothing here prints.

`walk` picks the files that the `config` wants. `rst`, `markdown`, `python` and `plain` find their
`sightings`, `judge` gives each a verdict, and `rewrite` plans the edits. `scan_files` runs these
steps, with a `report` for each file.
"""

from .config import Config, ConfigError, by_config_file
from .judge import Verdict
from .report import FileReport, Remark, scan_files
from .walk import Walk

__all__ = [
    "Config",
    "ConfigError",
    "FileReport",
    "Remark",
    "Verdict",
    "Walk",
    "by_config_file",
    "scan_files",
]
