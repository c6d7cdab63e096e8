"""Updates the controls in a records file, as one step of a sync."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ...pubid.catalogs import CATALOGS, Catalog
from ...pubid.controls import Control, control_in, in_other_editions
from ..control import UNCHECKED, UNKNOWN, ControlRecord, Release
from ..record import WITHDRAWN
from .answers import RecordsFile
from .baseline_sync import ShownBaseline, controls_of, sync_baselines

if TYPE_CHECKING:
    from ..sources import Sources


_ADDED, _TEXT_ADDED = "added", "its text is added"


class WantedControls(NamedTuple):
    cited: Sequence[Control]
    listed: Sequence[Control]  # A `nist-controls` lists these controls, which need not be cited.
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
    listed = {*wanted.listed, *controls_of(wanted.baselines, new)}
    # A list may show the title of an enhancement after that of its base control.
    listed = {each for c in listed if c.catalog in CATALOGS for each in (c.whole, c.base)}
    in_full = controls_of((each for each in wanted.baselines if each.has_statements), new)
    with_statement = {control.key for control in (*wanted.statements, *in_full)}
    if keep_statements:  # A page that was not read may show any statement that is there.
        with_statement.update(key for key, r in old.controls.items() if r.statement is not None)
    in_order = sorted(cited | listed, key=Control.sort_key)
    for name, group in groupby(in_order, lambda control: control.catalog):
        yield from _sync_catalog(
            CATALOGS[name], list(group), with_statement, old, new, sources, upgrade=upgrade
        )
    kept: dict[str, ControlRecord] = {}
    for control in (each for each in in_order if each.key in new.controls):
        before, after = old.controls.get(control.key), new.controls[control.key]
        # The title of the edition before stays until we have a new title to compare it with.
        if after.status == UNCHECKED:
            earlier = (other.key for other in in_other_editions(control))
            kept.update({key: old.controls[key] for key in earlier if key in old.controls})
        change = _change(before, after, control)
        # A list brings hundreds of controls, which need no line each when they first come.
        if change and (control in cited or (before and change not in (_ADDED, _TEXT_ADDED))):
            yield f"{control.key}: {change}"
    new.controls = kept | new.controls


def _sync_catalog(
    catalog: Catalog,
    controls: list[Control],
    with_statement: set[str],
    old: RecordsFile,
    new: RecordsFile,
    sources: Sources,
    *,
    upgrade: bool,
) -> Iterator[str]:
    """Give `new` these controls of one catalogue. Yield what there is to say of the catalogue."""
    name = catalog.name
    lacking = [c for c in controls if _is_lacking(c, old, c.key in with_statement)]
    release = sources.catalog(catalog) if lacking or upgrade else None
    if lacking and release is None:
        if sources.control_failures:  # The controls stay out, so a build asks for another sync.
            return
        yield (
            f"{name}: no source has this catalogue, so {len(lacking)} of its controls"
            " cannot be checked; add 'oscal' to the sources"
        )
    if catalog.csv_path and release and not release.has_text:
        if lacking:
            cause = sources.why_no_text or "add 'oscal' or NIST's CSV file to the sources"
            yield f"{name}: its labels are checked, but no source has its text; {cause}"
        upgrade = False  # An upgrade would lose the text that we have.
    before = old.releases.get(name)
    version = release.version if release and (upgrade or not before) else before
    if version:
        new.releases[name] = version
    if before and version != before:
        yield f"{name}: the catalogue's release is now {version}, and was {before}"
    _copy(controls, with_statement, old, new, release, upgrade)


def _is_lacking(control: Control, records_file: RecordsFile, needs_statement: bool) -> bool:
    """Tell whether a source may know more about the control than the records file does."""
    record = records_file.controls.get(control.key)
    if record is None or record.status == UNCHECKED:
        return True
    if record.status == UNKNOWN:
        return False
    if CATALOGS[control.catalog].csv_path and control.steps[2:] and not record.checksum:
        return True  # Only our counts have checked this label so far.
    return needs_statement and record.statement is None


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
        if release and (upgrade or _is_lacking(control, old, False)):
            record = release.record_of(control)
        if record and control.key not in with_statement:
            record = record._replace(statement=None)
        elif record and release and record.statement is None and record.status != UNKNOWN:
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
    if after.checksum and not before.checksum and CATALOGS[control.catalog].csv_path:
        return _TEXT_ADDED
    changes = [f"now titled {after.title!r}"] if after.title != before.title else []
    if (after.checksum, after.parts) != (before.checksum, before.parts):
        changes.append("its statement has changed")
    if before.statement is None and after.statement:
        changes.append(_TEXT_ADDED)
    return "; ".join(changes)
