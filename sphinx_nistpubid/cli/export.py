"""`nistpubid export`"""

from argparse import Namespace

from ..records.export import FORMATS
from .console import FAILURE, SUCCESS, Failure
from .documentation import open_project, tell_if_no_records, tell_unreadable


def run(arguments: Namespace) -> int:
    docs = open_project(arguments.docs)
    if docs.project.lookup.records_error:
        raise Failure(docs.project.lookup.records_error)
    tell_if_no_records(docs, "titles and authors are missing")
    references = [publication.reference for publication in docs.project.publications.values()]
    references.sort(key=lambda reference: reference.pubid)
    print(FORMATS[arguments.format](references), end="")
    return FAILURE if tell_unreadable(docs) else SUCCESS
