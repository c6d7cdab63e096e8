"""`nistpubid show` prints what the sources know about one publication or control."""

import re
from argparse import Namespace

from ..citing import FindingKind, classify
from ..pubid import parse, try_parse
from ..pubid.citations import Citation, settle_edition
from ..records import FoundEdition, RecordSet, Request, is_among, list_names, name_of
from ..records.families import full_name_of
from ..records.matching import as_updated
from ..records.succession import parts_of
from .browsing import browse
from .console import FAILURE, SUCCESS, Failure, print_fields
from .controls import show_control


def run(arguments: Namespace) -> int:
    text = " ".join(arguments.identifier)
    # "IR-4" and "PS-3" also parse as publications, but no publication has such a number.
    may_be_control = not try_parse(text) or re.fullmatch(r"(?i)(IR-|PS[-.])\d\d?([^\d-].*)?", text)
    if may_be_control and (status := show_control(text, arguments.source)) is not None:
        return status
    citation = settle_edition(Citation(parse(text)), latest=False, latest_by_default=False)
    request = Request.of(citation)
    pubid = request.pubid
    with browse(arguments.source) as sources:
        answer, related = sources.look_up(request)
    if not answer.found:
        # A source has failed and been reported. It might have known the publication.
        if not sources.complete:
            return FAILURE
        raise Failure(f"no source knows {request.name}{answer.why_unknown}")
    found = answer.found[0]
    record = found.record
    if request.latest or not is_among(found.pubid, [pubid]):
        pubid = found.pubid.without("update")
    parts = answer.found if len(answer.found) > 1 else ()
    fields = {
        "Title": record.title,
        "Authors": list_names(record.authors),
        "Editors": list_names(record.editors),
        "Date": record.date,
        "Record": record.id if found.pubid != pubid else "",
        "Link": found.url,
        "Page": record.page if record.page != found.url else "",
        "Status": found.status_in_words,
        "Parts": ", ".join(name_of(each.pubid) for each in parts),
        "Withdrawn": found.status and found.status.date,
    }
    print(full_name_of(pubid))
    print_fields(fields)
    _print_editions(found, related)
    # The status is among the fields above, so only a wrong year is left to report.
    findings = classify(citation, answer, would_be_listed=True, reports_later_editions=True)
    if wrong_year := next((each for each in findings if each.kind is FindingKind.DATE), None):
        raise Failure(wrong_year.message)
    return SUCCESS if sources.complete else FAILURE


def _print_editions(found: FoundEdition, related: RecordSet) -> None:
    """Print the year and the status of each edition that has the same parts as `found`."""
    editions = sorted(
        {
            other.without("update")
            for other, _ in related.family(found.pubid)
            if parts_of(other) == parts_of(found.pubid)
        }
    )
    width = max(len(full_name_of(edition)) for edition in editions)
    print("Editions")
    for edition in editions:
        record = as_updated(related.edition(edition))
        if record and (member := FoundEdition.of(related, record)):
            status = member.status_in_words if record.status else ""
            print(f"  {full_name_of(edition):{width}}  {record.date[:4]:4}  {status}".rstrip())
