"""The real identifiers closest to one that no source knows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from string import digits

from ...pubid import PubID
from ..collection import RecordSet
from ..families import family_of, name_of
from ..status import is_current
from .cache import Index
from .indexed import IndexedFile

_MOST = 3
_EASILY_CONFUSED = ("FIPS", "IR", "SP", "TN")


def nearest(pubid: PubID, seen: RecordSet, sources: Sequence[IndexedFile]) -> tuple[str, ...]:
    """`seen` has the identifier's family, as far as any source knows it."""
    others = _relatives(pubid, seen)
    if not others:
        misnumbered = filter(None, map(seen.read, _catalogued_as(pubid, sources)))
        others = [*misnumbered, *islice(_best_of_each(_slips_of(pubid), seen, sources), _MOST)]
    return tuple(dict.fromkeys(name_of(other.without("update")) for other in others))[:_MOST]


def _relatives(pubid: PubID, related: RecordSet) -> list[PubID]:
    """Its family, the likeliest to be meant first."""
    newest_first = sorted({other.without("update") for other, _ in related.family(pubid)})[::-1]
    return sorted(
        newest_first,
        key=lambda other: (
            other.parts != pubid.parts,
            other.translation != pubid.translation,
            other.edition != pubid.edition or not pubid.edition,
            bool(other.stage),
            not is_current(related, other),
            other.parts,
        ),
    )


def _catalogued_as(pubid: PubID, sources: Sequence[IndexedFile]) -> list[str]:
    """Records with this report number but another's DOI. One of the two is a mistake, and we
    cannot tell which, so such a record is suggested but never linked."""
    name = pubid.render(publisher=False)
    found = (source.ask(lambda index: index.numbered_as(name)) for source in sources)
    return [record.id for records in found for record in records]


def _best_of_each(
    others: list[PubID], seen: RecordSet, sources: Sequence[IndexedFile]
) -> Iterator[PubID]:
    """For each of `others` whose family exists, the likeliest member."""
    by_family = {family_of(other): other for other in others}
    existing = {
        family for source in sources for family in source.ask(lambda i: i.existing(list(by_family)))
    }
    for family, other in by_family.items():
        if family in existing:
            related = RecordSet(seen.extra)
            for source in sources:
                related.add(source.ask(partial(Index.related, family=family, doi="")))
            yield from _relatives(other, related)[:1]


def _slips_of(pubid: PubID) -> list[PubID]:
    """It in another series; then with two digits swapped, or one dropped, changed or added."""
    number = pubid.number
    numbers = []
    for index in reversed(range(len(number))):  # the end is more often wrong than the subseries
        before, this, after = number[:index], number[index], number[index + 1 :]
        numbers += [before + after[:1] + this + after[1:], before + after]
        numbers += [before + digit + after for digit in digits]
        numbers += [before + this + digit + after for digit in digits]
    return [
        *(replace(pubid, series=series, custom_series=None) for series in _EASILY_CONFUSED),
        *(replace(pubid, number=slip) for slip in numbers),
    ]
