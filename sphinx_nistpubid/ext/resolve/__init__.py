"""What runs once all pages are read: their uses become publications, bibliographies, findings.

`project`, `checks` and `autosync` load the parser and the records, which a rebuild can often do
without, so import them by name.
"""

from .findings import (
    Finding,
    findings_of,
    is_checked_already,
    report_findings,
    report_uncited_links,
    uncited_links_note,
)
from .site import project_digest, shown_project, title_of, whole_project

__all__ = [
    "Finding", "findings_of", "is_checked_already", "project_digest", "report_findings",
    "report_uncited_links", "shown_project", "title_of", "uncited_links_note", "whole_project",
]  # fmt: skip
