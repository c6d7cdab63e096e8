"""`nistpubid sync`"""

from argparse import Namespace
from pathlib import Path

from ..ext.resolve import offers_of, requests_of
from ..records.lockfile import sync
from ..records.sources import Freshness, Sources
from .console import SUCCESS, count, from_here, tell
from .documentation import open_project, tell_unreadable


def run(arguments: Namespace) -> int:
    docs = open_project(arguments.docs)
    lookup = docs.project.lookup
    extra = lookup.settings.series
    cited = requests_of(lookup, docs.project.pages)
    names, folder = lookup.settings.sources, docs.confdir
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
            offered=offers_of(lookup, docs.project.pages),
        )
    tell_unreadable(docs)
    if docs.uncited_links_note:
        tell(docs.uncited_links_note)
    for change in outcome.changes:
        print(change)
    state = "written" if outcome.written else "unchanged"
    records = count(len(list(outcome.lockfile.records)), "record")
    print(f"{from_here(lookup.records_path)}: {state}, {records}")
    return SUCCESS
