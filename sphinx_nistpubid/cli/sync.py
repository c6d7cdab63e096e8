"""`nistpubid sync` updates a project's records file."""

import sys
from argparse import Namespace
from pathlib import Path

from ..citing import FindingKind
from ..ext.dummy_build import BuildArguments, build_every_language
from ..ext.resolve.reporting import uncited_links_note
from ..ext.sync.later_updates import later_update_notes
from ..ext.sync.mention_report import MentionReport
from ..ext.sync.report import SyncReport, report_of
from ..ext.sync.syncing import sync_project
from ..records.files import from_here
from ..records.sources import Freshness, Sources
from .console import FAILURE, SUCCESS, count, tell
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
        mentions = MentionReport(domains)
        assumed = list(mentions.assumed_editions(sources)) if outcome.written else []
    tell_findings(projects, FindingKind.SYNTAX)
    if note := uncited_links_note(domains[0]):
        tell(note)
    report = report_of(outcome.changes, domains)
    for line in report.news:
        print(line)
    for line in later_update_notes(domains):
        print(line)
    for mentioned, taken, other, places in assumed:
        which = ", which is the first edition," if other == mentioned else ""
        print(
            f"{mentioned}: assumed {taken} for {count(len(places), 'mention')} with no edition,"
            f" the first at {places[0].from_here()}; to choose another, add an entry such as"
            f" '{other}'{which} to nist_mentions_editions"
        )
    if mentions.unlinked:
        unlinked = count(len(mentions.unlinked), "mention")
        print(f"{unlinked} left unlinked; to link one, write a role with its edition:")
    for place, words in mentions.unlinked:
        print(f"  {place.from_here()}: {words}")
    state = "written" if outcome.written else "unchanged"
    records = count(len(list(outcome.records_file.records)), "record")
    if outcome.records_file.controls:
        records += f", {count(len(outcome.records_file.controls), 'control')}"
    print(f"{from_here(lookup.records_path)}: {state}, {records}")
    _print_what_to_do(report, call)
    sys.stdout.flush()  # The errors come last, even if both streams go to one file.
    for failure in sources.control_failures:
        tell(str(failure))
    return SUCCESS if sources.complete else FAILURE


def _print_what_to_do(report: SyncReport, call: BuildArguments) -> None:
    """Print the changes that need the user's attention, and say if a build will warn."""
    if report.to_act_on:
        print("\nThis needs your attention:", *report.to_act_on, sep="\n  ")
    if report.has_findings:
        check = project_command("check", call.srcdir, call.confdir)
        print(f"A build will warn. Run {check} for the place and the fix of each warning.")
