"""Notices that a whole project was written for an old edition of a publication."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ..citations import Citation
from ..model import PubID
from .context import CitedEdition, is_revised_with_its_number
from .reading import is_edition_of, work_of

# A few pages may cite an old edition in passing, so we ask for a share of all the pages that cite
# anything. We never ask for fewer or for more pages than these.
_SHARE, _FEWEST_PAGES, _MOST_PAGES = 1 / 3, 3, 10


class ProjectEditions:
    def __init__(self, pages: Sequence[Iterable[Citation]]) -> None:
        """Each page has its citations, without those that are guesses or history."""
        self._enough = min(max(_FEWEST_PAGES, len(pages) * _SHARE), _MOST_PAGES)
        # For each number, this maps an edition to the positions of the pages that cite it.
        self._pages: dict[str, dict[CitedEdition, set[int]]] = defaultdict(dict)
        citing: dict[Citation, set[int]] = defaultdict(set)
        for position, page in enumerate(pages):
            for citation in page:
                citing[citation].add(position)
        for citation, positions in citing.items():
            edition = CitedEdition.of(citation)
            if not edition.pubid.stage:
                of_its_number = self._pages[work_of(edition.pubid)[0]]
                of_its_number.setdefault(edition, set()).update(positions)

    def speak_against_current(self, mentioned: PubID) -> bool:
        """Tell whether many pages cite an old edition, and no page cites the current one."""
        own = {
            edition: positions
            for edition, positions in self._pages[work_of(mentioned)[0]].items()
            if is_revised_with_its_number(mentioned) or is_edition_of(edition.pubid, mentioned)
        }
        return all(each.is_old for each in own) and len(set().union(*own.values())) >= self._enough
