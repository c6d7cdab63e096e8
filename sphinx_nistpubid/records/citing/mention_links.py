"""Decides which of a project's mentions get a link, once all pages have been read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ...pubid import PubID
from ...pubid.citations import Citation
from ...pubid.mentions import ProjectEditions, Reading
from .lookup import MENTION, Lookup
from .mentions import is_assumed


class MentionLinks:
    def __init__(self, lookup: Lookup, pages: Iterable[Iterable[tuple[str, str | None]]]) -> None:
        """Each page has the target and the role of its citations. We read them only if needed."""
        self._lookup = lookup
        self._pages = pages

    def citation_of(self, target: str) -> Citation | None:
        """Return None for a mention that stays plain text."""
        return None if self.held_back(target) else self._confirmed(target)

    def held_back(self, target: str) -> PubID | None:
        """Return the publication if only the other pages keep this mention from a link."""
        citation = self._confirmed(target)
        if (
            citation
            and is_assumed(citation)
            and self._editions.speak_against_current(citation.pubid)
        ):
            return citation.pubid
        return None

    def _confirmed(self, target: str) -> Citation | None:
        citation = self._lookup.read(target, MENTION)
        if isinstance(citation, Citation) and self._lookup.is_confirmed(target, citation):
            return citation
        return None

    @cached_property
    def _editions(self) -> ProjectEditions:
        return ProjectEditions([self._evidence_on(page) for page in self._pages])

    def _evidence_on(self, page: Iterable[tuple[str, str | None]]) -> Iterator[Citation]:
        for target, role in page:
            citation = self._lookup.read(target, role)
            if not isinstance(citation, Citation):
                continue
            if role != MENTION:
                yield citation
            elif not (is_assumed(citation) or Reading.of(target).is_history):
                # The records tell which edition a date picks.
                picked = self._lookup.editions(citation)[0].pubid
                yield Citation(picked) if citation.latest else citation
