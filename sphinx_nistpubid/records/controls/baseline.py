"""Holds a baseline, which is a selection of the controls of one catalogue."""

from __future__ import annotations

from typing import NamedTuple

from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import Control, control_in
from ..record import list_of

# NIST publishes these baselines for each catalogue. Each had this many controls in June 2025.
LEVELS = {
    "SP 800-53r5": {"low": 149, "moderate": 287, "high": 370, "privacy": 96},
    "SP 800-53r4": {"low": 124, "moderate": 261, "high": 343},
}
ALL = "all"  # This level is every current control, and each catalogue has it.


class Baseline(NamedTuple):
    catalog: str
    title: str
    labels: tuple[str, ...]  # The labels are in the catalogue's order.

    def controls(self) -> list[Control]:
        catalog = CATALOGS[self.catalog]
        return [control for label in self.labels if (control := control_in(catalog, label))]

    def to_json(self) -> dict[str, object]:
        return {"catalog": self.catalog, "title": self.title, "controls": list(self.labels)}

    @classmethod
    def from_json(cls, data: object) -> Baseline:
        """Read a baseline. Raises a ValueError that names a field with the wrong shape."""
        if not isinstance(data, dict) or set(data) != {"catalog", "title", "controls"}:
            raise ValueError("a baseline must have just 'catalog', 'title' and 'controls'")
        catalog, title = data["catalog"], data["title"]
        if not isinstance(catalog, str) or catalog not in CATALOGS:
            raise ValueError("'catalog' must name a catalogue of controls")
        if not isinstance(title, str) or not title.isprintable():
            raise ValueError("'title' must be text, with no control character")
        baseline = cls(catalog, title, tuple(list_of(str, data["controls"], "controls")))
        if tuple(dict.fromkeys(each.label for each in baseline.controls())) != baseline.labels:
            raise ValueError(f"'controls' must have only labels of {catalog}, each of them once")
        return baseline


class NistBaseline(NamedTuple):
    """Names one of NIST's baselines, or a whole catalogue. The records file keeps its controls."""

    catalog: str
    level: str

    @staticmethod
    def from_key(key: str) -> NistBaseline:
        catalog, _, level = key.rpartition(" ")
        return NistBaseline(catalog, level)

    @property
    def key(self) -> str:
        """Return the name under which the records file stores the baseline."""
        return f"{self.catalog} {self.level}"

    @property
    def in_words(self) -> str:
        return f"full list of {self.catalog}" if self.level == ALL else f"{self.key} baseline"

    @property
    def oscal_path(self) -> str:
        """Return the path of the baseline's file under the source `oscal`."""
        name = f"{self.level.upper()}-baseline_profile"
        return CATALOGS[self.catalog].oscal_path.replace("catalog", name)


PUBLISHED_BASELINES = [NistBaseline(name, level) for name in LEVELS for level in LEVELS[name]]
# A directive names one of NIST's baselines, or has read a baseline from a file of the project.
BaselineChoice = NistBaseline | Baseline
