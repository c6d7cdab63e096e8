"""`nistpubid search` finds publications and controls by words."""

from argparse import Namespace
from itertools import chain

from ..pubid import PubID, parse, parse_printed, try_parse
from ..records import FoundEdition, Record, RecordSet, Request, is_among
from ..records.families import family_of, full_name_of
from ..records.matching import as_updated
from ..records.sources import Sources
from ..records.succession import edition_order, with_later_editions
from .browsing import browse
from .console import FAILURE, SUCCESS, WrongCall, tell
from .controls import matching_controls

# We rank at least this many of each source's best matches by their status.
_FEWEST_TO_RANK = 60


def run(arguments: Namespace) -> int:
    phrase = " ".join(arguments.words)
    with browse(arguments.source) as sources:
        if not sources.files and "oscal" not in map(str.lower, arguments.source or ()):
            raise WrongCall("Crossref is not searched; give csrc, library, oscal, a file or a URL")
        lines = _matching_publications(phrase, sources, arguments.limit)
        # The catalogues are not searched by default, because each is a download.
        if arguments.source and sources.have_controls:
            lines += matching_controls(phrase.split(), sources, arguments.limit)
    for line in lines:
        print(line)
    if not lines and sources.complete:
        tell(f"nothing matches {phrase!r}; try fewer words")
    return SUCCESS if lines and sources.complete else FAILURE


def _matching_publications(phrase: str, sources: Sources, limit: int) -> list[str]:
    """Return a line for each edition that the phrase names, then for others that have its words."""
    # The updates of an edition share one line, so we ask for more records than we print.
    most = max(3 * limit, _FEWEST_TO_RANK)
    editions, found = [], sources.ask_files(lambda index: index.search(phrase.split(), most))
    if try_parse(phrase):
        typed = parse(phrase)
        editions = _editions_of(typed, sources)
        # "Special Publication 1500" has words that no record has, so try its short form too.
        short = [typed.render(publisher=False)]
        found = sources.ask_files(lambda index: index.search(short, most)) + found
    by_words = [(record, _edition_of(record, sources)) for record in chain(*found)]
    by_words.sort(key=lambda pair: _rank(pair[1]))
    texts: dict[str, str] = {}
    for record, edition in [*((each.record, each) for each in editions), *by_words]:
        name = full_name_of(edition.pubid.without("update")) if edition else record.doi
        status = f" [{edition.status.summary()}]" if edition and edition.status else ""
        year = edition.years(edition.record)[0] if edition else record.date[:4]
        texts.setdefault(name, f"{year:4}  {record.title}{status}")
    names = list(texts)[:limit]
    width = max(map(len, names), default=0)
    return [f"{name:{width}}  {texts[name]}" for name in names]


def _editions_of(typed: PubID, sources: Sources) -> list[FoundEdition]:
    """Return the publication's editions, part by part and newest first. Drafts come last."""
    family = _family(typed, sources)
    names = (p for p, _ in family.family(typed) if p.parts[: len(typed.parts)] == typed.parts)
    records = filter(None, (as_updated(family.edition(name)) for name in names))
    editions = [each for record in records if (each := _edition_of(record, sources))]
    current_parts = {e.pubid.parts for e in editions if not (e.status or e.pubid.stage)}
    names_an_edition = typed.as_typed.has_version or typed.generic() != typed

    def group(edition: FoundEdition) -> tuple[object, ...]:
        pubid = edition.pubid
        return (
            not (names_an_edition and is_among(pubid, [typed])),
            pubid.translation != typed.translation,
            bool(pubid.stage),
            pubid.parts not in current_parts,
            pubid.generic().sort_key()[:3],
        )

    return sorted(sorted(editions, key=_age_key, reverse=True), key=group)


def _age_key(edition: FoundEdition) -> tuple[object, ...]:
    """Return a sort key that puts older editions first."""
    year = edition_order(edition.pubid).year or edition.years(edition.record)[0]
    return year, edition.pubid.sort_key()


def _family(pubid: PubID, sources: Sources) -> RecordSet:
    """Return the records of all editions and parts of a publication, from the sources' files."""
    by_source = sources.ask_files(lambda index: index.related(family_of(pubid), ""))
    return RecordSet(sources.extra, chain(*by_source))


def _edition_of(record: Record, sources: Sources) -> FoundEdition | None:
    """Return the edition that a record belongs to, or None if the record has no identifier."""
    pubid = parse_printed(record.id)
    if pubid is None:
        return None
    family = _family(pubid, sources)
    if any(printing.status for printing in family.edition(pubid)):
        found = sources.look_up(Request(pubid.without("update"))).answer.found
        if found:
            return found[0]
    # We ask only the files here, because `look_up` would send Crossref a request for each line.
    return FoundEdition.of(with_later_editions(family), record)


def _rank(edition: FoundEdition | None) -> int:
    """Return a sort key for the edition's status.

    Current finals come first, then current drafts, records with no status and outdated editions.
    """
    if edition and edition.status:
        return 3
    if edition is None or not edition.record.status:
        return 2
    return 1 if edition.pubid.stage else 0
