"""`nistpubid sync` updates a project's records file."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from ..citing import FindingKind
from ..ext.dummy_build import BuildArguments, build_every_language
from ..ext.resolve.reporting import uncited_links_note
from ..ext.sync.later_updates import later_update_notes
from ..ext.sync.mention_report import MentionedWork, MentionReport
from ..ext.sync.report import SyncReport, report_of
from ..ext.sync.syncing import sync_project
from ..records.files import from_here
from ..records.sources import Freshness, Sources
from .console import FAILURE, SUCCESS, count, tell
from .editions_block import editions_block
from .project_folder import project_command
from .project_options import build_arguments, project_errors_as_failures, tell_findings


def run(arguments: Namespace) -> int:
    call = build_arguments(arguments)
    with project_errors_as_failures():
        projects = build_every_language(call)
    domains = [built.domain for built in projects]
    lookup = domains[0].lookup
    names, folder = lookup.settings.sources, call.confdir
    if arguments.source:
        names, folder = arguments.source, Path.cwd()
    freshness = Freshness.UPGRADE if arguments.upgrade else Freshness.SYNC
    with Sources(names, folder, freshness, lookup.settings.series, on_wait=tell) as sources:
        outcome = sync_project(domains, sources, upgrade=arguments.upgrade)
        for domain in domains:
            domain.lookup.replace_records(outcome.records_file)
        # A source that fails after this costs only advice.
        is_complete = outcome.is_whole and not sources.control_failures
        mentions = MentionReport(domains, sources)
        assumed = list(mentions.assumed_editions()) if outcome.written else []
    tell_findings(projects, FindingKind.SYNTAX)
    if note := uncited_links_note(domains[0]):
        tell(note)
    report = report_of(outcome.changes, domains)
    for line in report.news:
        print(line)
    for line in later_update_notes(domains):
        print(line)
    for each in assumed:
        print(_assumption(each))
    _print_unlinked(mentions, domains[0].env.config.nist_mentions_editions)
    state = "written" if outcome.written else "unchanged"
    records = count(len(list(outcome.records_file.records)), "record")
    if outcome.records_file.controls:
        records += f", {count(len(outcome.records_file.controls), 'control')}"
    print(f"{from_here(lookup.records_path)}: {state}, {records}")
    _print_what_to_do(report, call)
    sys.stdout.flush()  # The errors come last, even if both streams go to one file.
    if outcome.outage:
        tell(outcome.outage)
    for failure in sources.control_failures:
        tell(str(failure))
    return SUCCESS if is_complete else FAILURE


def _assumption(work: MentionedWork) -> str:
    """Say which edition we have assumed for some mentions, and how to choose another."""
    current, *earlier = (edition.name for edition in work.editions)
    said = (
        f"{work.name}: assumed {current} for {count(len(work.locations), 'mention')} with no"
        f" edition, the first at {work.locations[0].from_here()}"
    )
    if not earlier:
        return said
    which = ", which is the first edition," if earlier[0] == work.name else ""
    return (
        f"{said}; to choose another, add an entry such as '{earlier[0]}'{which} to"
        " nist_mentions_editions"
    )


def _print_unlinked(mentions: MentionReport, present_entries: Iterable[object]) -> None:
    """Print the setting that would link mentions, and the places of the other mentions."""
    if mentions.unsettled:
        unlinked = count(len(mentions.unsettled), "mention")
        print(f"{unlinked} left unlinked; to link one, write a role with its edition:")
    for place, words in mentions.unsettled:
        print(f"  {place.from_here()}: {words}")
    if not mentions.choices:
        return
    print("Some mentions name no edition, so they have no link yet.")
    if any(choice.is_supported for choice in mentions.choices):
        print("Paste this into conf.py and sync again. An entry after a # is for you to choose.")
    else:
        print("Your pages do not settle them. To link them, choose their entries for conf.py.")
    print(*editions_block(present_entries, mentions.choices), sep="\n")


def _print_what_to_do(report: SyncReport, call: BuildArguments) -> None:
    """Print the changes that need the user's attention, and say if a build will warn."""
    if report.to_act_on:
        print("\nThis needs your attention:", *report.to_act_on, sep="\n  ")
    if report.has_findings:
        check = project_command("check", call.srcdir, call.confdir)
        print(f"A build will warn. Run {check} for the place and the fix of each warning.")
