"""The part of a sync that is about controls."""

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
    cited: Iterable[Control], old: Lockfile, new: Lockfile, sources: Sources, *, upgrade: bool
) -> Iterator[str]:
    """Give `new` the records of these and of their successors. Yields what has changed."""
    in_order = sorted(
        {each.whole for each in cited if each.catalog in CATALOGS}, key=Control.sort_key
    )
    for name, group in groupby(in_order, lambda control: control.catalog):
        controls = list(group)
        lacking = [each for each in controls if not _is_checked(old.controls.get(each.key))]
        file = sources.catalog(CATALOGS[name]) if lacking or upgrade else None
        release = file.release if file else None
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
        _copy(controls, old, new, release, upgrade)
        for control in controls:
            if change := _change(old.controls.get(control.key), new.controls[control.key], control):
                yield f"{control.key}: {change}"


def _is_checked(record: ControlRecord | None) -> bool:
    return record is not None and record.status != UNCHECKED


def _copy(
    cited: list[Control], old: Lockfile, new: Lockfile, release: Release | None, upgrade: bool
) -> None:
    pending = list(cited)
    for control in pending:
        record = old.controls.get(control.key)
        if release and (upgrade or not _is_checked(record)):
            record = release.record_of(control)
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
    return "; ".join(changes)
