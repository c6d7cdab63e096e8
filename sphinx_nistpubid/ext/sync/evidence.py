"""Finds the editions that a project's own citations name, as evidence for its other mentions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from ...citing import CitationKind, Lookup, Target, is_bare_number
from ...citing.lookup import target_of_link
from ...citing.mentions import Doubt, Reading
from ...citing.works import is_edition_of
from ...pubid import PubID, parse
from ..domain import NistDomain
from ..markup import CitingMarkup, Location


class NamedEditions:
    """The editions and the drafts that a project names, each with the places that name it."""

    def __init__(self) -> None:
        self._named: dict[PubID, list[Location]] = defaultdict(list)
        # A role with no edition links these. That supports no entry, but can speak against one.
        self._linked: dict[PubID, list[Location]] = defaultdict(list)
        # Each mentioned publication has the first place where a revision stands loose beside it.
        self._loose_revisions: dict[PubID, Location] = {}
        self._editions_of = cache(_editions_of)

    def note_citations(
        self, lookup: Lookup, citations: Iterable[tuple[CitingMarkup, Location]]
    ) -> None:
        for markup, location in citations:
            self._note(lookup, markup.target, markup.kind, location)

    def note_uncited_links(self, domain: NistDomain) -> None:
        """Note the links that are no citations. They show just as well what a page is about."""
        for docname, urls in sorted(domain.uncited_links.items()):
            page = Location(str(domain.env.doc2path(docname)), None)
            for url in urls:
                self._note(domain.lookup, *target_of_link(url), page)

    def _note(self, lookup: Lookup, target: Target, kind: CitationKind, place: Location) -> None:
        editions, is_named = self._editions_of(lookup, target, kind)
        for edition in editions:
            (self._named if is_named else self._linked)[edition].append(place)
        if isinstance(target, Reading) and target.is_beside_revision:
            self._loose_revisions.setdefault(target.pubid, place)

    def of(self, mentioned: PubID) -> dict[PubID, list[Location]]:
        """Return the named editions of a publication with their places, the most named first."""
        named = {e: self._named[e] for e in sorted(self._named) if is_edition_of(e, mentioned)}
        return dict(sorted(named.items(), key=lambda pair: -len(pair[1])))

    def place_against(self, edition: PubID, mentioned: PubID) -> Location | None:
        """Return a place that may mean another edition, although it names none that we can read.

        An example is "We moved from SP 800-53 Rev. 4 to Rev. 5".
        """
        linked = ((e, places[0]) for e, places in self._linked.items() if e != edition)
        suspects = (*self._loose_revisions.items(), *linked)
        return next((place for pubid, place in suspects if is_edition_of(pubid, mentioned)), None)


def _editions_of(lookup: Lookup, target: Target, kind: CitationKind) -> tuple[list[PubID], bool]:
    """Return the editions that a citation cites, and whether its own words name them."""
    if isinstance(target, Reading) and not target.has_edition_draft_or_year:
        return [parse(target.cmmc)] if target.cmmc and target.doubt is Doubt.NONE else [], True
    citation = lookup.linked_citation(target, kind)
    if citation is None:
        return [], False
    pubid = citation.pubid
    is_open = citation.latest or (is_bare_number(pubid) and not pubid.typed_doi)
    editions = [publication.edition for publication in lookup.linked_publications(target, kind)]
    return editions, bool(pubid.as_typed.year) or not is_open
