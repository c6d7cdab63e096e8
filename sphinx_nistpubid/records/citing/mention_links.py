"""Decides which of a project's mentions get a link, once all pages have been read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property

from ...pubid.citations import Citation
from ...pubid.mentions import ProjectEditions
from .lookup import MENTION, Lookup
from .mentions import is_assumed


class MentionLinks:
    def __init__(self, lookup: Lookup, pages: Iterable[Iterable[tuple[str, str | None]]]) -> None:
        """Each page has the target and the role of its citations. We read them only if needed."""
        self._lookup = lookup
        self._pages = pages

    def citation_of(self, target: str) -> Citation | None:
        """Return None for a mention that stays plain text."""
        return None if self.is_held_back(target) else self._confirmed(target)

    def is_held_back(self, target: str) -> bool:
        """Tell whether only the other pages keep a mention from linking the current edition."""
        citation = self._confirmed(target)
        if citation is None or not is_assumed(citation):
            return False
        return self._editions.speak_against_current(citation.pubid)

    def _confirmed(self, target: str) -> Citation | None:
        citation = self._lookup.read(target, MENTION)
        if isinstance(citation, Citation) and self._lookup.is_confirmed(target, citation):
            return citation
        return None

    @cached_property
    def _editions(self) -> ProjectEditions:
        return ProjectEditions([self._without_guesses(page) for page in self._pages])

    def _without_guesses(self, page: Iterable[tuple[str, str | None]]) -> Iterator[Citation]:
        for target, role in page:
            citation = self._lookup.read(target, role)
            if isinstance(citation, Citation) and not (role == MENTION and citation.latest):
                yield citation
