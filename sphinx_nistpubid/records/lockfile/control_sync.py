"""Updates the controls and the baselines in a records file, as one step of a sync."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from ...pubid.controls.catalogs import CATALOGS, Catalog
from ...pubid.controls.control import Control, control_in, in_other_editions
from ..controls.baseline import ALL, LEVELS, Baseline, BaselineChoice, NistBaseline
from ..controls.record import CatalogRelease, ControlRecord, ControlStatus
from .answers import RecordsFile
from .changes import ADDED, TEXT_ADDED, Change, news_of_control

if TYPE_CHECKING:
    from ..sources import Sources

_BETWEEN_RELEASES = " and "


class ShownBaseline(NamedTuple):
    """A baseline that a page lists, with or without the statements of its controls."""

    choice: BaselineChoice
    has_statements: bool


class WantedControls(NamedTuple):
    """The controls and the baselines that a project needs records for."""

    cited: Sequence[Control]
    listed: Sequence[Control]  # A `nist-controls` lists these controls, which need not be cited.
    statements: Sequence[Control]  # The project shows the statements of these controls.
    baselines: Sequence[ShownBaseline]


def releases_in(version: str) -> list[str]:
    """Return the releases that a value of `RecordsFile.releases` names. Most name just one."""
    return version.split(_BETWEEN_RELEASES)


def keep_controls(old: RecordsFile, new: RecordsFile) -> None:
    """Copy to `new` the controls, the releases and the baselines that only `old` has."""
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
) -> Iterator[Change]:
    """Give `new` the wanted baselines, controls and successors. Yield the changes.

    Only the statements that the project shows are kept, unless `keep_statements` is set.
    """
    yield from _sync_baselines(wanted.baselines, old, new, sources, upgrade=upgrade)
    cited = {control.whole for control in wanted.cited if control.catalog in CATALOGS}
    listed = {*wanted.listed, *_controls_of(wanted.baselines, new)}
    # A list may show the title of an enhancement after that of its base control.
    listed = {each for c in listed if c.catalog in CATALOGS for each in (c.whole, c.base)}
    in_full = _controls_of((each for each in wanted.baselines if each.has_statements), new)
    with_statement = {control.key for control in (*wanted.statements, *in_full)}
    if keep_statements:  # A page that was not read may show any statement that is there.
        with_statement.update(key for key, r in old.controls.items() if r.statement is not None)
    in_order = sorted(cited | listed, key=Control.sort_key)
    for name, group in groupby(in_order, lambda control: control.catalog):
        yield from _sync_catalog(
            CATALOGS[name], list(group), with_statement, old, new, sources, upgrade=upgrade
        )
    recorded = [control for control in in_order if control.key in new.controls]
    yield from _changes(recorded, cited, old, new)
    # For an unchecked control, we keep the records of the same label in other editions. A later
    # sync can then compare their titles with the new title.
    unchecked = (
        each for each in recorded if new.controls[each.key].status is ControlStatus.UNCHECKED
    )
    earlier = [other.key for each in unchecked for other in in_other_editions(each)]
    new.controls = {key: old.controls[key] for key in earlier if key in old.controls} | new.controls


def _changes(
    controls: list[Control], cited: set[Control], old: RecordsFile, new: RecordsFile
) -> Iterator[Change]:
    """Yield a line for each control that has changed. Added controls are only counted."""
    counts: Counter[tuple[str, str]] = Counter()
    for control in controls:
        before, after = old.controls.get(control.key), new.controls[control.key]
        news = news_of_control(before, after, control)
        if news in (ADDED, TEXT_ADDED):
            if control in cited:
                counts[control.catalog, news] += 1
        elif news and (before or control in cited):
            is_gone = after.status in (ControlStatus.WITHDRAWN, ControlStatus.UNKNOWN)
            yield Change(f"{control.key}: {news}", is_gone, control.key)
    for (catalog, news), count in counts.items():
        number = "1 control" if count == 1 else f"{count} controls"
        what = number if news == ADDED else f"the text of {number}"
        yield Change(f"{catalog}: {what} added")


def _sync_catalog(
    catalog: Catalog,
    controls: list[Control],
    with_statement: set[str],
    old: RecordsFile,
    new: RecordsFile,
    sources: Sources,
    *,
    upgrade: bool,
) -> Iterator[Change]:
    """Give `new` these controls of one catalogue. Yield the changes to the catalogue itself."""
    name = catalog.name
    lacking = [c for c in controls if _is_lacking(c, old, c.key in with_statement)]
    release = sources.catalog(catalog) if lacking or upgrade else None
    if lacking and release is None:
        if sources.control_failures:  # The controls stay out, so a build asks for another sync.
            return
        yield Change(
            f"{name}: no source has this catalogue, so {len(lacking)} of its controls"
            " cannot be checked; add 'oscal' to the sources",
            needs_action=True,
        )
    if catalog.csv_path and release and not release.has_text:
        said = f"{name}: its labels are checked, but no source has its text"
        if sources.why_no_text:
            yield Change(f"{said}; {sources.why_no_text}", needs_action=True)
        elif lacking:
            yield Change(f"{said}; add 'oscal' or NIST's CSV file to the sources")
        upgrade = False  # An upgrade would lose the text that we have.
    before = old.releases.get(name)
    version = release.version if release and (upgrade or not before) else before
    if before and version != before:
        yield Change(f"{name}: the catalogue's release is now {version}, and was {before}")
    adds_statements = any(control.key in with_statement for control in lacking)
    if release and version and adds_statements and release.version not in releases_in(version):
        yield Change(
            f"{name}: the added statements are of release {release.version}, and the other records"
            f" of {version}; run 'nistpubid sync --upgrade' to get them all from one release"
        )
        version += f"{_BETWEEN_RELEASES}{release.version}"
    if version:
        new.releases[name] = version
    _copy_records(controls, with_statement, old, new, release, upgrade)


def _is_lacking(control: Control, records_file: RecordsFile, needs_statement: bool) -> bool:
    """Tell whether a source may know more about the control than the records file does."""
    record = records_file.controls.get(control.key)
    if record is None or record.status is ControlStatus.UNCHECKED:
        return True
    if record.status is ControlStatus.UNKNOWN:
        return False
    if CATALOGS[control.catalog].csv_path and len(control.steps) > 2 and not record.checksum:
        return True  # So far, only `Catalog.counts` has checked this label.
    return needs_statement and record.statement is None


def _copy_records(
    controls: list[Control],
    with_statement: set[str],
    old: RecordsFile,
    new: RecordsFile,
    release: CatalogRelease | None,
    upgrade: bool,
) -> None:
    """Give `new` the records of the controls and of their successors, from `old` or `release`."""
    pending = list(controls)
    for control in pending:  # The list grows while we go through it.
        record = old.controls.get(control.key)
        if release and (upgrade or _is_lacking(control, old, needs_statement=False)):
            record = release.record_of(control)
        if record and control.key not in with_statement:
            record = record._replace(statement=None)
        elif (
            record
            and release
            and record.statement is None
            and record.status is not ControlStatus.UNKNOWN
        ):
            record = record._replace(statement=release.record_of(control).statement or ())
        if control.key not in new.controls:
            new.controls[control.key] = record or ControlRecord(ControlStatus.UNCHECKED)
            if record and record.status is ControlStatus.WITHDRAWN:
                named = (
                    control_in(CATALOGS[control.catalog], each.name) for each in record.successors
                )
                pending += [each.whole for each in named if each]


def _sync_baselines(
    shown: Iterable[ShownBaseline],
    old: RecordsFile,
    new: RecordsFile,
    sources: Sources,
    *,
    upgrade: bool,
) -> Iterator[Change]:
    """Give `new` each of NIST's baselines that the project shows. Yield the changes."""
    for name in sorted({each.choice for each in shown if isinstance(each.choice, NistBaseline)}):
        before = old.baseline(name)
        after = before
        if upgrade or not before:
            after = sources.baseline(name) or before
        if after:
            new.baselines[name.key] = after
        elif sources.control_failures:  # The error names the cause.
            continue
        if change := _change_of_baseline(name, before, after):
            yield Change(f"{name.in_words}: {change}", needs_action=after is None)
        if name.level == ALL:
            continue
        usual = LEVELS[name.catalog][name.level]
        if after and after != before and len(after.labels) != usual:
            yield Change(
                f"{name.in_words}: NIST's had {usual} controls when this release was made; if"
                " this file is a tailored copy, give its path to :baseline: and not as a source",
                needs_action=True,
            )


def _controls_of(shown: Iterable[ShownBaseline], records_file: RecordsFile) -> list[Control]:
    choices = dict.fromkeys(each.choice for each in shown)
    baselines = filter(None, map(records_file.baseline, choices))
    return [control for baseline in baselines for control in baseline.controls()]


def _change_of_baseline(name: NistBaseline, before: Baseline | None, after: Baseline | None) -> str:
    """Say how a baseline has changed. Return "" if it is as it was."""
    if after is None:
        file = "catalogue" if name.level == ALL else "baseline"
        return f"no source has it; add 'oscal' or NIST's file of this {file} to the sources"
    if before is None:
        return f"added, {len(after.labels)} controls"
    differences = {
        "now has": [label for label in after.labels if label not in before.labels],
        "no longer has": [label for label in before.labels if label not in after.labels],
    }
    return "; ".join(
        f"{verb} {', '.join(labels)}" for verb, labels in differences.items() if labels
    )
