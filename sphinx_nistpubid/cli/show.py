"""`nistpubid show`"""

from __future__ import annotations

from argparse import Namespace

from ..pubid import parse
from ..records.families import name_of
from ..records.matching import as_updated
from ..records.records import Found, Request
from ..records.reference import list_names
from ..records.shelf import Shelf
from ..records.status import status_of
from .browsing import browse, status_in_words
from .console import FAILURE, SUCCESS, Failure


def run(arguments: Namespace) -> int:
    pubid = parse(" ".join(arguments.identifier))
    with browse(arguments.source) as sources:
        answer, shelf = sources.look_up(Request(pubid))
    if not answer.found:
        if not sources.complete:  # which has been said, and leaves the question open
            return FAILURE
        raise Failure(f"no source knows {name_of(pubid)}{answer.suggestion}")
    found = answer.found[0]
    record = found.record
    fields = {
        "Title": record.title,
        "Authors": list_names(record.authors),
        "Editors": list_names(record.editors),
        "Date": record.date,
        "Record": record.id if record.id != str(pubid) else "",
        "Link": found.url,
        "Page": record.page if record.page != found.url else "",
        "Status": status_in_words(found),
        "Withdrawn": found.status and found.status.date,
    }
    print(pubid)
    for name, value in fields.items():
        if value:
            print(f"  {name + ':':11}{value}")
    _print_editions(found, shelf)
    return SUCCESS if sources.complete else FAILURE


def _print_editions(found: Found, shelf: Shelf) -> None:
    editions = sorted(
        {
            other.without("update")
            for other, _ in shelf.family(found.pubid)
            if other.parts == found.pubid.parts
        }
    )
    width = max(len(str(edition)) for edition in editions)
    print("Editions")
    for edition in editions:
        if record := as_updated(shelf.edition(edition)):
            member = Found(edition, record, status_of(shelf, edition))
            status = status_in_words(member) if record.status else ""
            print(f"  {edition!s:{width}}  {record.date[:4]:4}  {status}".rstrip())
