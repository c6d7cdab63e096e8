"""Updates NIST's baselines in a records file, as one step of a sync."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ...pubid.controls.control import Control
from ..controls.baseline import ALL, LEVELS, Baseline, BaselineChoice, NistBaseline
from .answers import RecordsFile
from .changes import Change

if TYPE_CHECKING:
    from ..sources import Sources


class ShownBaseline(NamedTuple):
    choice: BaselineChoice
    has_statements: bool


def sync_baselines(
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
        after = (sources.baseline(name) if upgrade or not before else None) or before
        if after:
            new.baselines[name.key] = after
        elif sources.control_failures:  # The error names the cause.
            continue
        if change := _change(name, before, after):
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


def controls_of(shown: Iterable[ShownBaseline], records_file: RecordsFile) -> list[Control]:
    baselines = filter(
        None, map(records_file.baseline, dict.fromkeys(each.choice for each in shown))
    )
    return [control for baseline in baselines for control in baseline.controls()]


def _change(name: NistBaseline, before: Baseline | None, after: Baseline | None) -> str:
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
