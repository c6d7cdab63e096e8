"""Updates the controls in a records file, as one step of a sync."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ...pubid.catalogs import CATALOGS
from ...pubid.controls import Control, control_in, in_other_editions
from ..control import UNCHECKED, UNKNOWN, ControlRecord, Release
from ..record import WITHDRAWN
from .answers import RecordsFile
from .baseline_sync import ShownBaseline, controls_of, sync_baselines

if TYPE_CHECKING:
    from ..sources import Sources


_ADDED, _STATEMENT_ADDED = "added", "its statement is added"


class WantedControls(NamedTuple):
    cited: Sequence[Control]
    statements: Sequence[Control]  # The project shows the statements of these controls.
    baselines: Sequence[ShownBaseline]


def keep_controls(old: RecordsFile, new: RecordsFile) -> None:
    """Give `new` what it lacks of the controls, the releases and the baselines of `old`."""
    new.controls, new.releases = old.controls | new.controls, old.releases | new.releases
    new.baselines = old.baselines | new.baselines


def sync_controls(
    wanted: WantedControls,
    old: RecordsFile,
    new: RecordsFile,
    sources: Sources,
    *,
    upgrade: bool,
    keep_statements: bool,
) -> Iterator[str]:
    """Give `new` the wanted baselines, controls and successors. Yield the changes.

    Only the statements that the project shows are kept, unless `keep_statements` is set.
    """
    yield from sync_baselines(wanted.baselines, old, new, sources, upgrade=upgrade)
    cited = {control.whole for control in wanted.cited if control.catalog in CATALOGS}
    in_order = sorted(cited.union(controls_of(wanted.baselines, new)), key=Control.sort_key)
    in_full = controls_of((each for each in wanted.baselines if each.has_statements), new)
    with_statement = {control.key for control in (*wanted.statements, *in_full)}
    if keep_statements:  # A page that was not read may show any statement that is there.
        with_statement.update(key for key, r in old.controls.items() if r.statement is not None)
    kept: dict[str, ControlRecord] = {}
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
            # The title of the edition before stays until we have a new title to compare it with.
            if new.controls[control.key].status == UNCHECKED:
                earlier = (other.key for other in in_other_editions(control))
                kept.update({key: old.controls[key] for key in earlier if key in old.controls})
            change = _change(old.controls.get(control.key), new.controls[control.key], control)
            # A baseline brings hundreds of controls, which need no line each.
            if change and (control in cited or change not in (_ADDED, _STATEMENT_ADDED)):
                yield f"{control.key}: {change}"
    new.controls = kept | new.controls


def _is_lacking(record: ControlRecord | None, needs_statement: bool) -> bool:
    if record is None or record.status == UNCHECKED:
        return True
    return needs_statement and record.statement is None and record.status != UNKNOWN


def _copy(
    cited: list[Control],
    with_statement: set[str],
    old: RecordsFile,
    new: RecordsFile,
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
    if after.status == UNCHECKED:
        return ""
    if after.status == UNKNOWN:
        suggestions = ", ".join(after.suggestions_for(control))
        is_news = before is None or before.status != UNKNOWN
        return (
            f"the catalogue lacks it{f' (nearest: {suggestions})' if suggestions else ''}"
            if is_news
            else ""
        )
    if before is None or before.status in (UNKNOWN, UNCHECKED):
        return f"added; {after.summary()}" if after.status == WITHDRAWN else _ADDED
    if after.summary() != before.summary():
        return after.summary() if after.status == WITHDRAWN else "current again"
    changes = [f"now titled {after.title!r}"] if after.title != before.title else []
    if (after.checksum, after.parts) != (before.checksum, before.parts):
        changes.append("its statement has changed")
    if before.statement is None and after.statement:
        changes.append(_STATEMENT_ADDED)
    return "; ".join(changes)
