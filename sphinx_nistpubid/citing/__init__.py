"""Decides what a citation means and what is wrong with it, from a project's settings and records.

The build and the scan both use this package, which does not import Sphinx. They find citations in
different ways and may have different records, so their findings can differ; see docs/scan.md.

- `settings` declares the settings, and `setting_checks` checks their values.
- `lookup` reads a citation, and finds its editions and the words to print for it.
- `mentions` finds the citations in prose. `works` tells which editions belong together.
- `publication` gathers the citations of one publication.
- `findings` says what is wrong with a citation.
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
