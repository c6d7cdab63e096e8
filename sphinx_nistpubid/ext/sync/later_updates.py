"""Tells an author about the citations of a printing that NIST has replaced with an update."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...records import name_of
from ...records.status import LaterUpdate
from ..domain import NistDomain
from ..markup import Location


def later_update_notes(domains: Iterable[NistDomain]) -> Iterator[str]:
    """Yield a line for each edition of which an earlier printing is cited.

    The lookup of each domain must have the records of the finished sync.
    """
    first_places: dict[LaterUpdate, Location] = {}
    for domain in domains:
        for update, location in _later_updates(domain):
            first_places.setdefault(update, location)
    for update, location in sorted(first_places.items()):
        yield (
            f"{name_of(update.pubid.without('update'))}: {location.from_here()} cites an earlier"
            f" printing; {update.summary()}, {update.url}"
        )


def _later_updates(domain: NistDomain) -> Iterator[tuple[LaterUpdate, Location]]:
    seen = set()
    for markup, location in domain.located_citations():
        if (markup.target, markup.kind) in seen:
            continue
        seen.add((markup.target, markup.kind))
        for publication in domain.lookup.linked_publications(markup.target, markup.kind):
            if update := publication.reference.later_update:
                yield update, location
