"""Decides what a citation means and what is wrong with it, from a project's settings and records.

The build and the scan both use this package, which does not import Sphinx. They find citations in
different ways and may have different records, so their findings can differ; see docs/scan.md.

- `settings` declares the settings, and `setting_checks` checks their values.
- `kinds` lists the kinds of markup that cite. `lookup` reads a citation, and finds its editions and
  the words to print for it.
- `mentions` finds the citations in prose. `works` tells which editions belong together.
- `publication` gathers the citations of one printing, and `cited_works` chooses the entry of each
  edition. `typed_names` reads the authors that a `nist-cite` gives.
- `findings` says what is wrong with a citation.
"""

from .cited_works import CitedEdition, CitedWorks
from .findings import Finding, FindingKind, classify
from .kinds import CONTROL_KINDS, CitationKind
from .lookup import Lookup, Target, Wording, is_bare_number
from .publication import CitedPublication
from .settings import DEFAULTS, Settings, read_settings

__all__ = [
    "CONTROL_KINDS", "DEFAULTS", "CitationKind", "CitedEdition", "CitedPublication", "CitedWorks",
    "Finding", "FindingKind", "Lookup", "Settings", "Target", "Wording", "classify",
    "is_bare_number", "read_settings",
]  # fmt: skip
