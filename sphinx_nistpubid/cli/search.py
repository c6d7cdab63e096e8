"""`nistpubid search` finds publications and controls by words."""

from argparse import Namespace

from ..pubid import parse_printed, try_parse
from ..records import Match, Record, Request
from ..records.sources import Sources
from .browsing import browse
from .console import FAILURE, SUCCESS, WrongCall, tell
from .controls import matching_controls

_RANKED = 60  # We rank at least this many of each source's best matches by their status.


def run(arguments: Namespace) -> int:
    phrase = " ".join(arguments.words)
    with browse(arguments.source) as sources:
        if not sources.files and "oscal" not in map(str.lower, arguments.source or ()):
            raise WrongCall("Crossref is not searched; give csrc, library, oscal, a file or a URL")
        # The updates of an edition share one line, so we ask for more records than we print.
        most = max(3 * arguments.limit, _RANKED)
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
        editions = {name: _edition_of(record, sources) for name, record in matches.items()}
        names = sorted(matches, key=lambda name: (name != str(pubid), _rank(editions[name])))
        del names[arguments.limit :]
        width = max(map(len, names), default=0)
        for name in names:
            record, edition = matches[name], editions[name]
            status = f" [{edition.status.summary()}]" if edition and edition.status else ""
            print(f"{name:{width}}  {record.date[:4]:4}  {record.title}{status}")
        # The catalogues are not searched by default, because each is a download.
        if arguments.source and sources.have_controls:
            for line in matching_controls(phrase.split(), sources, arguments.limit):
                names.append(line)
                print(line)
    if not names and sources.complete:
        tell(f"nothing matches {phrase!r}; try fewer words")
    return SUCCESS if names and sources.complete else FAILURE


def _edition_of(record: Record, sources: Sources) -> Match | None:
    """Return None if NIST gives the record no status."""
    pubid = parse_printed(record.id) if record.status else None
    return next(iter(sources.look_up(Request(pubid)).answer.found), None) if pubid else None


def _rank(edition: Match | None) -> int:
    """Current finals come first, then current drafts, records with no status and outdated ones."""
    if edition is None:
        return 2
    return 3 if edition.status else 1 if edition.pubid.stage else 0
