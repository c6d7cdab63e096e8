"""Decides which of a project's mentions get a link, once all pages have been read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from ...pubid import PubID
from ...pubid.citations import Citation
from ...pubid.mentions import ProjectEditions, Reading
from .lookup import MENTION, Lookup, Target
from .mentions import is_assumed


class MentionLink(NamedTuple):
    citation: Citation | None  # This is None for a mention that stays plain text.
    held_back: PubID | None = None  # Only the other pages keep this publication from a link.


class MentionLinks:
    def __init__(
        self, lookup: Lookup, pages: Iterable[Iterable[tuple[Target, str | None]]]
    ) -> None:
        """Each page has the target and the role of its citations. We read them only if needed."""
        self._lookup = lookup
        self._pages = pages
        self.decide = cache(self._decide)

    def _decide(self, reading: Reading) -> MentionLink:
        citation = self._lookup.read(reading, MENTION)
        if not (isinstance(citation, Citation) and self._lookup.is_confirmed(reading, citation)):
            return MentionLink(None)
        if is_assumed(citation) and self._editions.speak_against_current(citation.pubid):
            return MentionLink(None, held_back=citation.pubid)
        return MentionLink(citation)

    @cached_property
    def _editions(self) -> ProjectEditions:
        return ProjectEditions([self._evidence_on(page) for page in self._pages])

    def _evidence_on(self, page: Iterable[tuple[Target, str | None]]) -> Iterator[Citation]:
        for target, role in page:
            citation = self._lookup.read(target, role)
            if not isinstance(citation, Citation):
                continue
            if not isinstance(target, Reading):
                yield citation
            elif not (is_assumed(citation) or target.is_history):
                if citation.latest:  # The records tell which edition its date picks.
                    citation = Citation(self._lookup.editions(citation)[0].pubid)
                yield citation
