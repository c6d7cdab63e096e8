"""Finds, for `sync` to print, the editions that we assumed and the mentions that have no link."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from ...citing import Lookup, Settings
from ...citing.mentions import Doubt, Reading
from ...citing.mentions.editions import is_assumed, settle_mention
from ...citing.setting_checks import edition_list
from ...pubid import PubID
from ...pubid.citations import Citation
from ...records import Answer, FoundEdition, Request, SourceError
from ..domain import NistDomain
from ..markup import Location, RoleMarkup
from .offers import OfferedEdition, name_of_work, offered_editions

if TYPE_CHECKING:
    from ...records.sources import Sources


class MentionedWork(NamedTuple):
    """A publication that some mentions name without an edition."""

    name: str
    editions: list[OfferedEdition]  # The current edition comes first, and the oldest last.
    locations: list[Location]


class MentionReport:
    """Collects the mentions that have no link, and the mentions whose edition we assumed."""

    def __init__(self, domains: Sequence[NistDomain], sources: Sources) -> None:
        """Go through all mentions. Each domain's lookup must have the newly synced records."""
        self._sources = sources
        self._settings = domains[0].lookup.settings
        self._answers: dict[str, Answer] = {}
        self._editions = cache(self._editions_of)
        self._is_settled_by_entry = cache(self._gets_link_from_entry)
        # No setting would link these mentions. Each key has the location and the words of one.
        self.unsettled: dict[tuple[Location, str], None] = {}
        # In the next two dictionaries, each mentioned publication has the location of each mention.
        self._assumed: dict[PubID, list[Location]] = defaultdict(list)
        self._open: dict[PubID, list[Location]] = defaultdict(list)
        counted: set[Location] = set()  # A translation repeats the mentions of its page.
        for domain in domains:
            mentions = [
                (markup, location)
                for markup, location in domain.located_citations()
                if isinstance(markup, RoleMarkup) and location not in counted
            ]
            for markup, location in mentions:
                self._note(domain.lookup, markup, location)
            counted.update(location for _, location in mentions)
        # With guesses off, an entry of `nist_mentions_editions` would link these mentions.
        self.to_choose = self._works(self._open)

    def assumed_editions(self) -> Iterator[MentionedWork]:
        """Yield each publication whose edition we assumed, if it has had more than one."""
        for work in self._works(self._assumed):
            if len(work.editions) > 1 or work.editions[0].is_revision:
                yield work

    def _note(self, lookup: Lookup, markup: RoleMarkup, location: Location) -> None:
        reading = markup.target
        if not isinstance(reading, Reading):
            return
        citation = lookup.linked_citation(reading, markup.kind)
        if citation is not None:
            if is_assumed(citation):
                self._assumed[citation.pubid.generic()].append(location)
        elif _lacks_only_an_edition(reading, lookup) and self._is_settled_by_entry(reading):
            self._open[reading.pubid.generic()].append(location)
        else:
            self.unsettled[location, " ".join(markup.typed.split())] = None

    def _works(self, locations: dict[PubID, list[Location]]) -> list[MentionedWork]:
        return [
            MentionedWork(name_of_work(mentioned), editions, locations[mentioned])
            for mentioned in sorted(locations)
            if (editions := self._editions(mentioned))
        ]

    def _editions_of(self, mentioned: PubID) -> list[OfferedEdition]:
        with suppress(SourceError):  # The sync has succeeded, so this advice must not make it fail.
            return offered_editions(mentioned, self._sources)
        return []

    def _gets_link_from_entry(self, reading: Reading) -> bool:
        """Tell whether the mention would get a link if the project chose the current edition."""
        editions = self._editions(reading.pubid.generic())
        settings = _with_entry(self._settings, editions[0].name) if editions else None
        if settings is None:
            return False
        with suppress(SourceError):
            citation = settle_mention(reading, settings, self._answer_of)
            return bool(citation and _has_link(self._answer_of(citation).found))
        return False

    def _answer_of(self, citation: Citation) -> Answer:
        request = Request.of(citation)
        if request.date_key not in self._answers:
            self._answers[request.date_key] = self._sources.look_up(request).answer
        return self._answers[request.date_key]


def _lacks_only_an_edition(reading: Reading, lookup: Lookup) -> bool:
    """Tell whether an unlinked mention may be unlinked only because guesses are off."""
    if (
        lookup.settings.mentions_guess
        or reading.has_edition_draft_or_year
        or reading.doubt is not Doubt.NONE
    ):
        return False
    current = lookup.answer(Citation(reading.pubid.generic(), latest=True))
    return current is None or bool(current.found)


def _with_entry(settings: Settings, entry: str) -> Settings | None:
    """Add an entry to `nist_mentions_editions`. Return None if it conflicts with another entry."""
    try:
        editions = edition_list([*map(str, settings.mentions_editions), entry])
    except ValueError:
        return None
    return replace(settings, mentions_editions=editions)


def _has_link(found: Sequence[FoundEdition]) -> bool:
    return bool(found and found[0].url)
