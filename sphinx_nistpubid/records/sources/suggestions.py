"""Finds the real identifiers that are closest to one that no source knows."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from string import digits

from ...pubid import PubID
from ..families import family_numbered, family_of, name_of
from ..record_set import RecordSet
from ..status import is_current
from .cache import SourceIndex
from .indexed import IndexedFile

_MOST_SUGGESTED = 3
_FEWEST_NEXT = 10  # At least this many numbers after a series' last number may be newly issued.
_EASILY_CONFUSED = ("FIPS", "IR", "SP", "TN")


def suggestions_for(
    pubid: PubID, seen: RecordSet, sources: Sequence[IndexedFile]
) -> tuple[str, ...]:
    """Return the identifiers to suggest. `seen` has all that the sources know of the family."""
    relatives = _relatives(pubid, seen)
    others = [other for other in relatives if other.parts == pubid.parts]
    if not others:
        misnumbered = filter(None, map(seen.read, _listed_as(pubid, sources)))
        exact, similar = _slips(pubid, seen, sources)
        if relatives:  # We leave room for one member of the family.
            others = [*misnumbered, *exact[: _MOST_SUGGESTED - 1], *relatives]
        else:
            extended = _extensions(pubid, seen, sources)
            others = [*misnumbered, *extended, *exact[:_MOST_SUGGESTED], *similar]
    names = dict.fromkeys(name_of(other.without("update")) for other in others)
    return tuple(names)[:_MOST_SUGGESTED]


def last_listed_before(pubid: PubID, sources: Sequence[IndexedFile]) -> str:
    """Return the last number of the series or subseries, if `pubid` has one of the next numbers.

    Otherwise return "". A number far above the last, such as SP 800-533, is likelier a slip.
    """
    family = family_of(pubid)
    start = family.rstrip(digits)
    if pubid.publisher != "NIST" or start == family:
        return ""
    listed = (f for source in sources for f in source.ask(lambda i: i.families_from(start)))
    ends = (each.removeprefix(start) for each in listed)
    last = max((int(end) for end in ends if end.isdecimal()), default=0)
    is_next = last < int(family.removeprefix(start)) <= last + max(last // 4, _FEWEST_NEXT)
    return f"{start}{last}" if last and is_next else ""


def _relatives(pubid: PubID, related: RecordSet) -> list[PubID]:
    """Return the other members of the family, starting with the one most likely meant."""
    editions = {other.without("update") for other, _ in related.family(pubid)}
    newest_first = sorted(editions, key=PubID.sort_key, reverse=True)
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


def _listed_as(pubid: PubID, sources: Sequence[IndexedFile]) -> list[str]:
    """Return the ids of records that have this report number but the DOI of another publication.

    Either the number or the DOI is a mistake. We cannot tell which, so such a record is suggested
    but never linked.
    """
    name = pubid.render(publisher=False)
    found = (source.ask(lambda index: index.numbered_as(name)) for source in sources)
    return [record.id for records in found for record in records]


def _extensions(pubid: PubID, seen: RecordSet, sources: Sequence[IndexedFile]) -> list[PubID]:
    """Return the publications whose number is that of `pubid` with a hyphen and more after it."""
    found = (source.ask(lambda index: index.extending(family_of(pubid))) for source in sources)
    return sorted(filter(None, (seen.read(record.id) for records in found for record in records)))


def _slips(
    pubid: PubID, seen: RecordSet, sources: Sequence[IndexedFile]
) -> tuple[list[PubID], list[PubID]]:
    """Return the publications that differ by one slip in the number or the series.

    The first list has those with the same parts, and the second has the rest. Each list starts with
    the likeliest kind of slip, and within one kind a current edition comes first.
    """
    likelihood: dict[str, tuple[int, str, str]] = {}
    for rank, series, number in _slips_of(pubid):
        family = family_numbered(pubid.publisher, series, number)
        likelihood.setdefault(family, (rank, series, number))
    likelihood.pop(family_of(pubid), None)
    existing = {
        family
        for source in sources
        for family in source.ask(lambda i: i.existing(list(likelihood)))
    }
    ranked: list[tuple[tuple[bool, int, bool, bool], PubID]] = []
    candidates = [family for family in likelihood if family in existing]
    for family in sorted(candidates, key=lambda family: likelihood[family][0]):
        rank, series, number = likelihood[family]
        better = [key for key, best in ranked if key < (False, rank) and best.parts == pubid.parts]
        if len(better) >= _MOST_SUGGESTED:  # No later candidate would be shown.
            break
        custom = pubid.custom_series if series == pubid.series else None
        slip = replace(pubid, series=series, number=number, custom_series=custom)
        related = RecordSet(seen.extra)
        for source in sources:
            related.add(source.ask(partial(SourceIndex.related, family=family, doi="")))
        for best in _relatives(slip, related)[:1]:
            differs = bool(slip.edition) and best.edition != slip.edition
            ranked.append(((differs, rank, bool(best.stage), not is_current(related, best)), best))
    in_order = [best for _, best in sorted(ranked, key=lambda pair: pair[0])]
    exact = [best for best in in_order if best.parts == pubid.parts]
    return exact, [best for best in in_order if best not in exact]


def _slips_of(pubid: PubID) -> Iterator[tuple[int, str, str]]:
    """Yield the rank, the series and the number of each possible slip.

    The likeliest slip is two swapped digits. Next is a dropped digit, then an added digit or
    another series, and then a changed digit.
    """
    number = pubid.number
    yield from ((3, series, number) for series in _EASILY_CONFUSED)
    # We go from the end, which is more often wrong than the start.
    cuts = [(number[:i], number[i], number[i + 1 :]) for i in reversed(range(len(number)))]
    by_rank = (
        [before + after[:1] + this + after[1:] for before, this, after in cuts],
        [number[:i] + digit + number[i:] for i in range(len(number), -1, -1) for digit in digits],
        [before + after for before, _, after in cuts],
        [before + digit + after for before, _, after in cuts for digit in digits],
    )
    for rank, numbers in enumerate(by_rank, 1):
        for slip in numbers:
            if "-" in number and slip.partition("-")[0] != number.partition("-")[0]:
                # A slip into another subseries is less likely than any slip within the subseries.
                yield rank + len(by_rank), pubid.series, slip
            else:
                yield rank, pubid.series, slip
