"""`nistpubid show`"""

from argparse import Namespace

from ..pubid import parse
from ..records import Match, RecordSet, Request, list_names, name_of, status_of
from ..records.matching import as_updated
from .browsing import browse, status_in_words
from .console import FAILURE, SUCCESS, Failure


def run(arguments: Namespace) -> int:
    pubid = parse(" ".join(arguments.identifier))
    with browse(arguments.source) as sources:
        answer, related = sources.look_up(Request(pubid))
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
    _print_editions(found, related)
    return SUCCESS if sources.complete else FAILURE


def _print_editions(found: Match, related: RecordSet) -> None:
    editions = sorted(
        {
            other.without("update")
            for other, _ in related.family(found.pubid)
            if other.parts == found.pubid.parts
        }
    )
    width = max(len(str(edition)) for edition in editions)
    print("Editions")
    for edition in editions:
        if record := as_updated(related.edition(edition)):
            member = Match(edition, record, status_of(related, edition))
            status = status_in_words(member) if record.status else ""
            print(f"  {edition!s:{width}}  {record.date[:4]:4}  {status}".rstrip())
