"""`nistpubid sync`"""

from argparse import Namespace
from pathlib import Path

from ..ext.offline import read_every_language
from ..ext.resolve.checks import controls_of, offers_of, requests_of
from ..records.lockfile import sync
from ..records.sources import Freshness, Sources
from .console import SUCCESS, count, from_here, tell
from .documentation import call_of, reading, tell_unreadable


def run(arguments: Namespace) -> int:
    call = call_of(arguments)
    with reading():
        all_read = read_every_language(call)
    projects = [each.project for each in all_read if each.project]
    docs, lookup = all_read[0], projects[0].lookup
    extra = lookup.settings.series
    cited = [request for each in projects for request in requests_of(each.lookup, each.pages)]
    controls = [control for each in projects for control in controls_of(each.lookup, each.pages)]
    offered = [request for each in projects for request in offers_of(each.lookup, each.pages)]
    names, folder = lookup.settings.sources, call.confdir
    if arguments.source:
        names, folder = arguments.source, Path.cwd()
    freshness = Freshness.UPGRADE if arguments.upgrade else Freshness.SYNC
    with Sources(names, folder, freshness, extra, on_wait=tell) as sources:
        outcome = sync(
            lookup.records_path,
            cited,
            sources,
            extra,
            upgrade=arguments.upgrade,
            offered=offered,
            controls=controls,
        )
    tell_unreadable(*all_read)
    if docs.uncited_links_note:
        tell(docs.uncited_links_note)
    for change in outcome.changes:
        print(change)
    state = "written" if outcome.written else "unchanged"
    records = count(len(list(outcome.lockfile.records)), "record")
    if outcome.lockfile.controls:
        records += f", {count(len(outcome.lockfile.controls), 'control')}"
    print(f"{from_here(lookup.records_path)}: {state}, {records}")
    return SUCCESS
