"""`nistpubid export`"""

from __future__ import annotations

from argparse import Namespace

from ..records.export import FORMATS
from .console import FAILURE, SUCCESS, Failure
from .projects import open_project, tell_if_no_records, tell_unreadable


def run(arguments: Namespace) -> int:
    reading = open_project(arguments.docs)
    if reading.project.lookup.records_error:
        raise Failure(reading.project.lookup.records_error)
    tell_if_no_records(reading, "titles and authors are missing")
    references = [publication.reference for publication in reading.project.publications.values()]
    references.sort(key=lambda reference: reference.pubid)
    print(FORMATS[arguments.format](references), end="")
    return FAILURE if tell_unreadable(reading) else SUCCESS
