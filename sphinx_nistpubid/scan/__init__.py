"""Finding NIST references in files, judging them, and rewriting what is safe. Nothing here prints.

`walk` picks the files. `rst`, `markdown` and `plain` find their `sightings`, `judge` gives each a
verdict, and `rewrite` plans the edits. `scan_files` does it all, with a `report` for each file.
"""

from .report import FileReport, Remark, scan_files

__all__ = ["FileReport", "Remark", "scan_files"]
