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
        self._places: dict[PubID, list[Location]] = defaultdict(list)
        self._named_by = cache(_editions_named_by)

    def note_citations(
        self, lookup: Lookup, citations: Iterable[tuple[CitingMarkup, Location]]
    ) -> None:
        for markup, location in citations:
            for edition in self._named_by(lookup, markup.target, markup.kind):
                self._places[edition].append(location)

    def note_uncited_links(self, domain: NistDomain) -> None:
        """Note the links that are no citations. They show just as well what a page is about."""
        for docname, urls in sorted(domain.uncited_links.items()):
            page = Location(str(domain.env.doc2path(docname)), None)
            for url in urls:
                for edition in self._named_by(domain.lookup, *target_of_link(url)):
                    self._places[edition].append(page)

    def of(self, mentioned: PubID) -> dict[PubID, list[Location]]:
        """Return the named editions of a publication with their places, the most named first."""
        editions = [each for each in sorted(self._places) if is_edition_of(each, mentioned)]
        editions.sort(key=lambda edition: -len(self._places[edition]))
        return {edition: self._places[edition] for edition in editions}


def _editions_named_by(lookup: Lookup, target: Target, kind: CitationKind) -> list[PubID]:
    """Return the editions that a citation names. One that a setting or a default picks is none."""
    if isinstance(target, Reading) and not target.has_edition_draft_or_year:
        return [parse(target.cmmc)] if target.cmmc and target.doubt is Doubt.NONE else []
    citation = lookup.linked_citation(target, kind)
    if citation is None or kind is CitationKind.LATEST:
        return []
    pubid = citation.pubid
    is_open = citation.latest or (is_bare_number(pubid) and not pubid.typed_doi)
    if is_open and not pubid.as_typed.year:
        return []
    return [publication.edition for publication in lookup.linked_publications(target, kind)]
