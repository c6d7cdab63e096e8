"""Finds what keeps a `nist-controls` from listing its baseline. An uncited control is no fault."""

from __future__ import annotations

from collections.abc import Iterator

from ...citing import Finding, FindingKind, Lookup
from ...pubid.controls.control import Control
from ...records.controls.baseline import ALL, LEVELS, Baseline, BaselineChoice, NistBaseline
from ...records.controls.record import ControlRecord, ControlStatus
from ..markup import ControlsMarkup
from ..read.baselines import chosen_baseline, only_of_sp_800_53
from ..settings import ProjectLookup
from .project import Project


def baseline_findings(
    project: Project, lookup: ProjectLookup, markup: ControlsMarkup
) -> Iterator[Finding]:
    """Yield what is wrong with the baseline of one directive."""
    try:
        choice = chosen_baseline(markup, lookup.settings)
    except ValueError as error:
        yield Finding(FindingKind.SYNTAX, f"no baseline is listed, as {error}")
        return
    if isinstance(choice, NistBaseline) and _is_of_unused_catalog(choice, markup, lookup):
        message = only_of_sp_800_53(choice.level, "nist_controls")
        yield Finding(FindingKind.SYNTAX, message, may_be_new=True)
        return
    name = _name_of(choice)
    baseline, file = lookup.baseline(choice), lookup.records_path.name
    if baseline is None:
        if not lookup.records_error:  # An unreadable records file has a warning of its own.
            yield Finding(FindingKind.UNSYNCED, f"{name} is not in {file}; run 'nistpubid sync'")
        return
    count = _count_unsynced(baseline, lookup, "statements" in markup.options)
    if lookup.records_file and count:
        yield Finding(
            FindingKind.UNSYNCED,
            f"{file} lacks the text for {count} of the controls of {name}; run 'nistpubid sync'",
        )
    if unknown := unknown_members(baseline, lookup):
        yield Finding(
            FindingKind.UNKNOWN,
            f"{baseline.catalog} has no {', '.join(map(str, unknown))}, which {name} lists and"
            " which we do not count; correct the profile, or name its catalogue in :catalog:",
            may_be_new=True,
        )
    if other := _edition_cited_instead(baseline, project):
        yield Finding(
            FindingKind.SYNTAX,
            f"{name} is of {baseline.catalog}, but the project cites only {other}, so no citation"
            " counts; use a baseline of that edition, or change nist_controls",
        )


def unknown_members(baseline: Baseline, lookup: Lookup) -> list[Control]:
    """Return the controls of a profile that its catalogue lacks. They do not count in the total."""
    records = ((control, lookup.record_of(control)) for control in baseline.controls())
    return [
        control for control, record in records if record and record.status is ControlStatus.UNKNOWN
    ]


def _name_of(choice: BaselineChoice) -> str:
    return f"the {choice.in_words}" if isinstance(choice, NistBaseline) else repr(choice.title)


def _is_of_unused_catalog(choice: NistBaseline, markup: ControlsMarkup, lookup: Lookup) -> bool:
    """Tell whether a project with no SP 800-53 asks for one of its levels, such as "moderate"."""
    if choice.level == ALL or "catalog" in markup.options:
        return False
    in_use = lookup.settings.controls
    return bool(in_use) and choice.catalog not in in_use


def lacks_statement(record: ControlRecord) -> bool:
    """Tell whether the catalogue has a statement for the control that the record does not hold."""
    return record.statement is None and bool(record.checksum)


def _count_unsynced(baseline: Baseline, lookup: ProjectLookup, needs_statements: bool) -> int:
    """Count the controls of a baseline that have no record, or lack a statement that is needed."""
    records = map(lookup.record_of, baseline.controls())
    return sum(
        1 for each in records if each is None or (needs_statements and lacks_statement(each))
    )


def _edition_cited_instead(baseline: Baseline, project: Project) -> str:
    """Return the edition of SP 800-53 that is cited in place of the baseline's edition, or ""."""
    cited = {control.catalog for control in project.controls.named}
    if baseline.catalog not in LEVELS or baseline.catalog in cited:
        return ""
    return next((edition for edition in LEVELS if edition in cited), "")
