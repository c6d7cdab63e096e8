"""Finds what keeps a `nist-controls` from listing its baseline. An uncited control is no fault."""

from __future__ import annotations

from collections.abc import Iterator

from ...records.baseline import LEVELS, Baseline, NistBaseline
from ...records.citing import Finding
from ..markup import ControlsMarkup
from ..read.baselines import chosen_baseline
from ..settings import ProjectLookup
from .project import Project


def baseline_findings(
    project: Project, lookup: ProjectLookup, markup: ControlsMarkup
) -> Iterator[Finding]:
    try:
        choice = chosen_baseline(markup, lookup.settings)
    except ValueError as error:
        yield Finding("syntax", f"no baseline is listed, as {error}")
        return
    name = f"the {choice.key} baseline" if isinstance(choice, NistBaseline) else repr(choice.title)
    baseline, file = lookup.baseline(choice), lookup.records_path.name
    if baseline is None:
        if not lookup.records_error:  # That has a warning of its own.
            yield Finding("unsynced", f"{name} is not in {file}; run 'nistpubid sync'")
        return
    if lookup.records_file and (
        count := _lacking(baseline, lookup, "statements" in markup.options)
    ):
        yield Finding(
            "unsynced",
            f"{file} lacks the text for {count} of the controls of {name}; run 'nistpubid sync'",
        )
    if other := _edition_cited_instead(baseline, project):
        yield Finding(
            "syntax",
            f"{name} is of {baseline.catalog}, but the project cites only {other}, so no citation"
            " counts; use a baseline of that edition, or change nist_controls",
        )


def _lacking(baseline: Baseline, lookup: ProjectLookup, needs_statements: bool) -> int:
    return sum(
        record is None or bool(needs_statements and record.statement is None and record.checksum)
        for record in map(lookup.record_of, baseline.controls())
    )


def _edition_cited_instead(baseline: Baseline, project: Project) -> str:
    cited = {control.catalog for control in project.controls}
    if baseline.catalog not in LEVELS or baseline.catalog in cited:
        return ""
    return next((edition for edition in LEVELS if edition in cited), "")
