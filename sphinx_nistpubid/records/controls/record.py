"""Holds what a catalogue says about one control, and converts that to and from JSON."""

from __future__ import annotations

import re
import zlib
from collections.abc import Sequence
from typing import NamedTuple

from ...pubid.controls.catalogs import CATALOGS, SECURITY_CONTROL, Catalog
from ...pubid.controls.control import Control, control_in, label_in
from ..record import UNPRINTABLE, TextEnum, list_of

_MOST_SUGGESTED = 3
_STORED_AS = {"checksum": "wording"}  # The records file has this name for the field.


class ControlStatus(TextEnum):
    ACTIVE = "active"
    WITHDRAWN = "withdrawn"
    UNKNOWN = "unknown"  # The catalogue lacks the control.
    UNCHECKED = "unchecked"  # No source had the catalogue.


class Successor(NamedTuple):
    relation: str  # For example, "incorporated into".
    name: str  # For example, "AC-2k".


class ControlRecord(NamedTuple):
    """What a catalogue says about one control."""

    status: ControlStatus
    title: str = ""
    parts: str = ""  # This lists the parts of the statement, as in "a b b.1".
    checksum: str = ""  # This tells us when a release changes the statement.
    # These controls have replaced a withdrawn control. An unknown control has our suggestions here,
    # each with no relation.
    successors: tuple[Successor, ...] = ()
    # Each part of the statement is a line, indented by two spaces for each level. This is None
    # unless the project shows the statement.
    statement: tuple[str, ...] | None = None

    def fate(self) -> str:
        """Say what became of a withdrawn control, as in "incorporated into AC-2 and AU-6"."""
        by_relation: dict[str, list[str]] = {}
        for relation, name in self.successors:
            by_relation.setdefault(relation, []).append(name)
        phrases = (f"{relation} {' and '.join(names)}" for relation, names in by_relation.items())
        return ", ".join(phrases) or "with no successor in the catalogue"

    def summary(self) -> str:
        return f"withdrawn, {self.fate()}" if self.status is ControlStatus.WITHDRAWN else "current"

    def has_statement_of(self, earlier: ControlRecord) -> bool:
        """Tell whether the statement is still what it was in an earlier record of this control."""
        if self.parts != earlier.parts:
            return False
        if self.checksum == earlier.checksum:
            return True
        if not (earlier.checksum and self.checksum.startswith(earlier.checksum)):
            return False
        # The earlier checksum covers no numbers, so only the stored text can show that they differ.
        if self.statement is None or earlier.statement is None:
            return True
        return _numbers_in(self.statement) == _numbers_in(earlier.statement)

    def suggestions_for(self, control: Control) -> list[str]:
        """Return what an unknown control or part may mean, or nothing if it exists."""
        if self.status is ControlStatus.UNKNOWN:
            return [name for _, name in self.successors]
        parts = [tuple(part.split(".")) for part in self.parts.split()]
        # Only an OSCAL file lists the parts of a statement, and a frozen edition has no such file.
        has_parts = self.status is ControlStatus.ACTIVE and not CATALOGS[control.catalog].is_frozen
        if not has_parts or not self.checksum or not control.part or control.part in parts:
            return []
        siblings = [part for part in parts if part[:-1] == control.part[:-1]]
        ancestors = [part for part in parts if part == control.part[: len(part)]]
        closest = siblings[-2:] or ancestors[-1:]
        return [*(str(control._replace(part=part)) for part in reversed(closest)), control.label]

    def to_json(self) -> dict[str, object]:
        data: dict[str, object] = {
            _STORED_AS.get(name, name): text for name, text in self._asdict().items() if text
        }
        if self.successors:
            data["successors"] = {name: relation for relation, name in self.successors}
        if self.statement is not None:
            data["statement"] = list(self.statement)
        return data

    @classmethod
    def from_json(cls, data: object) -> ControlRecord:
        """Read a control. Raises a ValueError that names a field with the wrong shape."""
        if not isinstance(data, dict) or not isinstance(named := data.get("successors", {}), dict):
            raise ValueError("a control and its 'successors' must be objects")
        texts = {
            name: value for name, value in data.items() if name not in ("successors", "statement")
        }
        lines = tuple(list_of(str, data["statement"], "statement")) if "statement" in data else None
        if re.search(UNPRINTABLE, "".join(lines or ())):
            raise ValueError("'statement' must have no control character")
        fields = {_STORED_AS.get(field, field): field for field in cls._fields}
        for name, value in texts.items():
            if name not in fields:
                raise ValueError(f"a control has no field {name!r}")
            if not isinstance(value, str) or re.search(UNPRINTABLE, value):
                raise ValueError(f"{name!r} must be text, with no control character")
        if texts.get("status") not in tuple(ControlStatus):
            raise ValueError("'status' must be active, withdrawn, unknown or unchecked")
        if not all(
            isinstance(text, str) and text.isprintable() for text in (*named, *named.values())
        ):
            raise ValueError("'successors' must have only texts")
        successors = tuple(Successor(named[name], name) for name in named)
        return cls(
            status=ControlStatus(texts.pop("status")),
            **{fields[name]: text for name, text in texts.items()},
            successors=successors,
            statement=lines,
        )


def checksum_of(statement: str) -> str:
    """Hash the words and the numbers of a statement. Punctuation and padding zeros do not count.

    The first half hashes only the words. In a file from before release 0.4.0, that is all there is.
    """
    words = re.findall("[a-z]+", statement.lower())
    halves = (words, _words_and_numbers(statement))
    return "".join(f"{zlib.crc32(' '.join(half).encode()):08x}" for half in halves)


def _words_and_numbers(text: str) -> list[str]:
    return [each.lstrip("0") or "0" for each in re.findall("[a-z]+|[0-9]+", text.lower())]


def _numbers_in(statement: Sequence[str]) -> list[str]:
    return [each for each in _words_and_numbers(" ".join(statement)) if each.isdigit()]


def no_such_control(control: Control, suggestions: Sequence[str]) -> str:
    """Return the message for a control that its catalogue lacks."""
    advice = f"did you mean {' or '.join(suggestions)}?" if suggestions else "check the label"
    return f"{control.catalog} has no {control}; {advice}"


class CatalogRelease(NamedTuple):
    """One release of a whole catalogue."""

    catalog: Catalog
    version: str
    controls: dict[str, ControlRecord]  # The keys are labels, in the catalogue's order.

    @staticmethod
    def of_counts(catalog: Catalog) -> CatalogRelease:
        """Make the release of a frozen edition from the number of controls in each group.

        The controls of each group are numbered from 1 with no gap. They get no title and no text.
        """
        all_steps: list[tuple[str, ...]] = []
        for label, count in catalog.counts.items():
            group = tuple(label.split("."))
            if catalog.form.families:
                all_steps.append(group[:1])
            all_steps.append(group)
            all_steps += [(*group, str(number)) for number in range(1, count + 1)]
        record = ControlRecord(ControlStatus.ACTIVE, statement=())
        labels = (label_in(catalog.form.printed, steps) for steps in all_steps)
        return CatalogRelease(catalog, "final", dict.fromkeys(labels, record))

    @property
    def has_text(self) -> bool:
        return any(record.checksum for record in self.controls.values())

    def counted_labels(self) -> tuple[str, ...]:
        """Return the labels of the current controls at the level that people count.

        That is the lowest level, such as the subcategories of the CSF. In SP 800-53 a control and
        its enhancements all count.
        """
        least_steps = 2 if self.catalog.form is SECURITY_CONTROL else 3
        current = (
            label
            for label, record in self.controls.items()
            if record.status is ControlStatus.ACTIVE
        )
        controls = filter(None, (control_in(self.catalog, label) for label in current))
        counted = (control for control in controls if len(control.steps) >= least_steps)
        return tuple(control.label for control in sorted(counted, key=Control.sort_key))

    def record_of(self, control: Control) -> ControlRecord:
        """Return the control's record. An unknown control gets a record with our suggestions."""
        if control.label in self.controls:
            return self.controls[control.label]
        suggestions = tuple(Successor("", label) for label in self._suggestions(control))
        return ControlRecord(ControlStatus.UNKNOWN, successors=suggestions)

    def _suggestions(self, control: Control) -> list[str]:
        """Return the control that `control` would belong to, and then its nearest neighbours."""
        known = filter(None, (control_in(self.catalog, label) for label in self.controls))
        family = [each for each in known if each.steps[0] == control.steps[0]]
        steps = control.steps

        def distance(other: Control) -> tuple[int, ...]:
            mine, theirs = steps[len(other.steps) - 1], other.steps[-1]
            is_slip = sorted(mine) == sorted(theirs) and other.steps[:-1] == steps[:-1]
            gap = abs(int(mine) - int(theirs)) if mine.isdigit() else len(set(mine) - set(theirs))
            is_withdrawn = self.controls[other.label].status is ControlStatus.WITHDRAWN
            is_beside = other.steps[:-1] == steps[: len(other.steps) - 1]
            is_parent = other.steps == steps[:-1]
            return not is_beside, not is_parent, -len(other.steps), is_withdrawn, not is_slip, gap

        candidates = (each for each in family if 1 < len(each.steps) <= len(steps))
        ranked = sorted(candidates, key=distance)
        return [each.label for each in ranked[:_MOST_SUGGESTED]]
