"""Updates the controls in a records file, as one step of a sync."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from ...pubid.catalogs import CATALOGS
from ...pubid.controls import Control, control_in
from ..control import UNCHECKED, UNKNOWN, ControlRecord, Release
from ..record import WITHDRAWN
from .answers import Lockfile

if TYPE_CHECKING:
    from ..sources import Sources


def sync_controls(
    cited: Iterable[Control],
    shown: Iterable[Control],
    old: Lockfile,
    new: Lockfile,
    sources: Sources,
    *,
    upgrade: bool,
) -> Iterator[str]:
    """Give `new` the records of the cited controls and of their successors. Yield the changes.

    Only the controls in `shown` keep their statements.
    """
    in_order = sorted({c.whole for c in cited if c.catalog in CATALOGS}, key=Control.sort_key)
    with_statement = {control.key for control in shown}
    for name, group in groupby(in_order, lambda control: control.catalog):
        controls, catalog = list(group), CATALOGS[name]
        lacking = [
            c for c in controls if _is_lacking(old.controls.get(c.key), c.key in with_statement)
        ]
        release = sources.catalog(catalog) if lacking or upgrade else None
        if lacking and release is None:
            yield (
                f"{name}: no source has this catalogue, so {len(lacking)} of its controls"
                " cannot be checked; add 'oscal' to the sources"
            )
        before = old.releases.get(name)
        if version := release.version if release and (upgrade or not before) else before:
            new.releases[name] = version
        if before and version != before:
            yield f"{name}: the catalogue's release is now {version}, and was {before}"
        _copy(controls, with_statement, old, new, release, upgrade)
        for control in controls:
            if change := _change(old.controls.get(control.key), new.controls[control.key], control):
                yield f"{control.key}: {change}"


def _is_lacking(record: ControlRecord | None, needs_statement: bool) -> bool:
    if record is None or record.status == UNCHECKED:
        return True
    return needs_statement and record.statement is None and record.status != UNKNOWN


def _copy(
    cited: list[Control],
    with_statement: set[str],
    old: Lockfile,
    new: Lockfile,
    release: Release | None,
    upgrade: bool,
) -> None:
    pending = list(cited)
    for control in pending:
        record = old.controls.get(control.key)
        if release and (upgrade or _is_lacking(record, False)):
            record = release.record_of(control)
        if record and control.key not in with_statement:
            record = record._replace(statement=None)
        elif record and release and _is_lacking(record, True):
            record = record._replace(statement=release.record_of(control).statement or ())
        if control.key not in new.controls:
            new.controls[control.key] = record or ControlRecord(UNCHECKED)
            if record and record.status == WITHDRAWN:
                named = (
                    control_in(CATALOGS[control.catalog], each.name) for each in record.successors
                )
                pending += [each.whole for each in named if each]


def _change(before: ControlRecord | None, after: ControlRecord, control: Control) -> str:
    if after == before or after.status == UNCHECKED:
        return ""
    if after.status == UNKNOWN:
        offers = ", ".join(after.offers_for(control))
        is_news = before is None or before.status != UNKNOWN
        return (
            f"the catalogue lacks it{f' (nearest: {offers})' if offers else ''}" if is_news else ""
        )
    if before is None or before.status in (UNKNOWN, UNCHECKED):
        return f"added; {after.summary()}" if after.status == WITHDRAWN else "added"
    if after.summary() != before.summary():
        return after.summary() if after.status == WITHDRAWN else "current again"
    changes = [f"now titled {after.title!r}"] if after.title != before.title else []
    if (after.wording, after.parts) != (before.wording, before.parts):
        changes.append("its statement has changed")
    if before.statement is None and after.statement:
        changes.append("its statement is added")
    return "; ".join(changes)
