"""`nistpubid search` finds publications and controls by words."""

from argparse import Namespace

from ..pubid import parse_printed, try_parse
from ..records import Record, Request
from ..records.sources import Sources
from .browsing import browse
from .console import FAILURE, SUCCESS, WrongCall, tell
from .controls import matching_controls


def run(arguments: Namespace) -> int:
    phrase = " ".join(arguments.words)
    with browse(arguments.source) as sources:
        if not sources.files and "oscal" not in map(str.lower, arguments.source or ()):
            raise WrongCall("Crossref is not searched; give csrc, library, oscal, a file or a URL")
        # The updates of an edition share one line, so we ask for more records than we print.
        most = 3 * arguments.limit
        by_source = sources.ask_files(lambda index: index.search(phrase.split(), most))
        # "Special Publication 800-53 Rev. 5" has words that no record has, so try its short form.
        if pubid := try_parse(phrase):
            exact = [str(pubid.as_issued())]
            by_source = sources.ask_files(lambda index: index.search(exact, most)) + by_source
        matches: dict[str, Record] = {}
        for records in by_source:
            for record in records:
                found = parse_printed(record.id)
                matches.setdefault(str(found.without("update")) if found else record.doi, record)
        names = sorted(matches, key=lambda name: name != str(pubid))[: arguments.limit]
        width = max(map(len, names), default=0)
        for name in names:
            record = matches[name]
            print(f"{name:{width}}  {record.date[:4]:4}  {record.title}{_status(record, sources)}")
        # The catalogues are not searched by default, because each is a download.
        if arguments.source and sources.have_controls:
            for line in matching_controls(phrase.split(), sources, arguments.limit):
                names.append(line)
                print(line)
    if not names and sources.complete:
        tell(f"nothing matches {phrase!r}; try fewer words")
    return SUCCESS if names and sources.complete else FAILURE


def _status(record: Record, sources: Sources) -> str:
    pubid = parse_printed(record.id) if record.status else None
    found = sources.look_up(Request(pubid)).answer.found if pubid else ()
    return f" [{found[0].status.summary()}]" if found and found[0].status else ""
