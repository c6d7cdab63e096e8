"""`nistpubid export`"""

from argparse import Namespace

from ..ext.offline import read_project
from ..records.export import FORMATS
from .console import FAILURE, SUCCESS, Failure
from .documentation import call_of, reading, tell_if_no_records, tell_unreadable


def run(arguments: Namespace) -> int:
    with reading():
        docs = read_project(call_of(arguments), with_project=True)
    assert docs.project is not None
    if docs.project.lookup.records_error:
        raise Failure(docs.project.lookup.records_error)
    tell_if_no_records(docs, "titles and authors are missing")
    references = [publication.reference for publication in docs.project.publications.values()]
    references.sort(key=lambda reference: reference.pubid)
    print(FORMATS[arguments.format](references), end="")
    return FAILURE if tell_unreadable(docs) else SUCCESS
