"""`nistpubid sync`"""

from __future__ import annotations

from argparse import Namespace
from pathlib import Path

from ..ext.findings import requests_of
from ..records.filesource import Freshness
from ..records.sources import Sources
from ..records.sync import sync
from .console import SUCCESS, count, from_here
from .projects import open_project, tell_unreadable


def run(arguments: Namespace) -> int:
    reading = open_project(arguments.docs)
    lookup = reading.project.lookup
    extra = lookup.settings.series
    cited = requests_of(lookup, reading.project.pages)
    names, folder = lookup.settings.sources, reading.confdir
    if arguments.source:
        names, folder = arguments.source, Path.cwd()
    freshness = Freshness.UPGRADE if arguments.upgrade else Freshness.SYNC
    with Sources(names, folder, freshness, extra) as sources:
        outcome = sync(lookup.records_path, cited, sources, extra, upgrade=arguments.upgrade)
    tell_unreadable(reading)
    for change in outcome.changes:
        print(change)
    state = "written" if outcome.written else "unchanged"
    records = count(len(list(outcome.records.shelf)), "record")
    print(f"{from_here(lookup.records_path)}: {state}, {records}")
    return SUCCESS
