"""What a citation means in a project, given the project's settings and records.

The build and the scan both ask this package, so they cannot disagree. It does not import Sphinx.
"""

from .findings import Finding, FindingKind, classify
from .lookup import BIBTEX_KEY, CONTROL_ROLES, MENTION, Lookup, Target, Wording, names_no_edition
from .publication import CitedPublication
from .settings import DEFAULTS, Settings, read_settings

__all__ = [
    "BIBTEX_KEY",
    "CONTROL_ROLES",
    "DEFAULTS",
    "MENTION",
    "CitedPublication",
    "Finding",
    "FindingKind",
    "Lookup",
    "Settings",
    "Target",
    "Wording",
    "classify",
    "names_no_edition",
    "read_settings",
]  # fmt: skip
