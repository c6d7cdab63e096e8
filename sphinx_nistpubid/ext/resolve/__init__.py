"""What runs once all pages are read: their uses become publications, bibliographies, findings."""

from .findings import (
    Finding,
    findings_of,
    offers_of,
    report_findings,
    report_uncited_links,
    requests_of,
    uncited_links_note,
)
from .project import Anchor, Bibliography, Project
from .publication import CITATION_PREFIX, Publication
from .site import shown_project, title_of

__all__ = [
    "CITATION_PREFIX",
    "Anchor",
    "Bibliography",
    "Finding",
    "Project",
    "Publication",
    "findings_of",
    "offers_of",
    "report_findings",
    "report_uncited_links",
    "requests_of",
    "shown_project",
    "title_of",
    "uncited_links_note",
]  # fmt: skip
