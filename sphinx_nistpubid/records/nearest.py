"""The real identifiers closest to one that no source knows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

from ..pubid import PubID
from .families import family_of, name_of
from .filesource import FileSource
from .shelf import Shelf
from .status import is_current

_MOST = 3
_EASILY_CONFUSED = ("FIPS", "IR", "SP", "TN")


def nearest(pubid: PubID, seen: Shelf, sources: Sequence[FileSource]) -> tuple[str, ...]:
    """`seen` has the identifier's family, as far as any source knows it."""
    others = _relatives(pubid, seen)
    if not others:
        misnumbered = filter(None, map(seen.read, _catalogued_as(pubid, sources)))
        similar = filter(None, map(seen.read, _with_similar_number(pubid, sources)))
        others = [*misnumbered, *_in_other_series(pubid, seen, sources), *similar]
    return tuple(dict.fromkeys(name_of(other.without("update")) for other in others))[:_MOST]


def _relatives(pubid: PubID, shelf: Shelf) -> list[PubID]:
    """Its family, the likeliest to be meant first."""
    newest_first = sorted({other.without("update") for other, _ in shelf.family(pubid)})[::-1]
    return sorted(
        newest_first,
        key=lambda other: (
            other.parts != pubid.parts,
            other.translation != pubid.translation,
            other.edition != pubid.edition or not pubid.edition,
            bool(other.stage),
            not is_current(shelf, other),
            other.parts,
        ),
    )


def _catalogued_as(pubid: PubID, sources: Sequence[FileSource]) -> list[str]:
    """Records with this report number but another's DOI. One of the two is a slip, and nothing
    says which, so such a record is offered and never taken."""
    name = pubid.render(publisher=False)
    found = (source.ask(lambda index: index.numbered_as(name)) for source in sources)
    return [record.id for records in found for record in records]


def _in_other_series(pubid: PubID, seen: Shelf, sources: Sequence[FileSource]) -> list[PubID]:
    others = [replace(pubid, series=series, custom_series=None) for series in _EASILY_CONFUSED]
    shelf = Shelf(seen.extra)
    for source in sources:
        for records in source.ask(lambda index: [index.related(family_of(p), "") for p in others]):
            shelf.add(records)
    return [relative for other in others for relative in _relatives(other, shelf)[:1]]


def _with_similar_number(pubid: PubID, sources: Sequence[FileSource]) -> list[str]:
    ids = {name for source in sources for name in source.ask(lambda index: index.ids(pubid.series))}
    return get_close_matches(str(pubid), sorted(ids), _MOST, 0.85)
