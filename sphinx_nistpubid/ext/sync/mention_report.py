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
from ...citing.works import is_edition_of
from ...pubid import PubID
from ...pubid.citations import Citation
from ...records import Answer, FoundEdition, Request, SourceError
from ..domain import NistDomain
from ..markup import Location, RoleMarkup
from .evidence import NamedEditions
from .offers import OfferedEdition, name_of_work, offered_editions

if TYPE_CHECKING:
    from ...records.sources import Sources


class MentionedWork(NamedTuple):
    """A publication that some mentions name without an edition."""

    name: str
    editions: list[OfferedEdition]  # The current edition comes first, and the oldest last.
    locations: list[Location]


class Choice(NamedTuple):
    """The entry of `nist_mentions_editions` that we offer for the mentions of one publication."""

    work: MentionedWork
    entry: OfferedEdition
    named: dict[PubID, list[Location]]  # The pages name these editions at these places.
    place_against: Location | None  # This place may mean another edition than the entry.
    also_takes: str = ""  # The entry is for a part, and would fit these other mentions too.

    @property
    def is_only_named(self) -> bool:
        return list(self.named) == [self.entry.pubid]

    @property
    def is_supported(self) -> bool:
        """Tell whether the pages name this edition and no other, so that it is safe to paste."""
        return self.is_only_named and not (self.place_against or self.also_takes)


class _Mention(NamedTuple):
    reading: Reading
    location: Location
    words: str


class MentionReport:
    """Collects the mentions that have no link, and the mentions whose edition we assumed."""

    def __init__(self, domains: Sequence[NistDomain], sources: Sources) -> None:
        """Go through all mentions. Each domain's lookup must have the newly synced records."""
        self._sources = sources
        self._settings = domains[0].lookup.settings
        self._answers: dict[str, Answer] = {}
        self._editions = cache(self._editions_of)
        self._is_settled_by = cache(self._gets_link_from)
        self._named = NamedEditions()
        self._assumed: dict[PubID, list[Location]] = defaultdict(list)
        self._unlinked: list[_Mention] = []
        # These unlinked mentions lack only an edition. The keys are the mentioned publications.
        self._open: dict[PubID, list[_Mention]] = defaultdict(list)
        counted: set[Location] = set()  # A translation repeats the citations of its page.
        for domain in domains:
            citations = [each for each in domain.located_citations() if each[1] not in counted]
            self._named.note_citations(domain.lookup, citations)
            for markup, location in citations:
                if isinstance(markup, RoleMarkup):
                    self._note(domain.lookup, markup, location)
            counted.update(location for _, location in citations)
        self._named.note_uncited_links(domains[0])
        self._settled: set[_Mention] = set()
        offered = {each: choice for each in sorted(self._open) if (choice := self._choice(each))}
        # With guesses off, these entries of `nist_mentions_editions` would link some mentions.
        self.choices = [_with_other_mentions(choice, offered) for choice in offered.values()]
        # No entry that we offer would link these mentions. Each has its location and its words.
        self.unsettled = dict.fromkeys(
            (each.location, each.words) for each in self._unlinked if each not in self._settled
        )

    def assumed_editions(self) -> Iterator[MentionedWork]:
        """Yield each publication whose edition we assumed, if it has had more than one."""
        for mentioned in sorted(self._assumed):
            editions = self._editions(mentioned)
            if len(editions) > 1 or any(edition.is_revision for edition in editions):
                yield MentionedWork(name_of_work(mentioned), editions, self._assumed[mentioned])

    def _note(self, lookup: Lookup, markup: RoleMarkup, location: Location) -> None:
        reading = markup.target
        if not isinstance(reading, Reading):
            return
        citation = lookup.linked_citation(reading, markup.kind)
        if citation is None:
            mention = _Mention(reading, location, " ".join(markup.typed.split()))
            self._unlinked.append(mention)
            if _lacks_only_an_edition(reading, lookup):
                self._open[reading.pubid.generic()].append(mention)
        elif is_assumed(citation):
            self._assumed[citation.pubid.generic()].append(location)

    def _choice(self, mentioned: PubID) -> Choice | None:
        """Offer the only edition that the pages name, or else the current one.

        Return None if that entry would link no mention.
        """
        editions, named = self._editions(mentioned), self._named.of(mentioned)
        if not editions:
            return None
        entry = next((each for each in editions if list(named) == [each.pubid]), editions[0])
        settled = [m for m in self._open[mentioned] if self._is_settled_by(m.reading, entry.name)]
        self._settled.update(settled)
        work = MentionedWork(name_of_work(mentioned), editions, [m.location for m in settled])
        against = self._named.place_against(entry.pubid, mentioned)
        return Choice(work, entry, named, against) if settled else None

    def _editions_of(self, mentioned: PubID) -> list[OfferedEdition]:
        with suppress(SourceError):  # The sync has succeeded, so this advice must not make it fail.
            return offered_editions(mentioned, self._sources)
        return []

    def _gets_link_from(self, reading: Reading, entry: str) -> bool:
        """Tell whether the mention would get a link if the project had this entry."""
        settings = _with_entry(self._settings, entry)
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


def _with_other_mentions(choice: Choice, offered: dict[PubID, Choice]) -> Choice:
    """Note the mentions of the whole work that an entry for a part would take without support."""
    if not choice.is_supported:
        return choice
    for mentioned, other in offered.items():
        if other.named.keys() != choice.named.keys() and is_edition_of(
            choice.entry.pubid, mentioned
        ):
            return choice._replace(also_takes=other.work.name)
    return choice


def _lacks_only_an_edition(reading: Reading, lookup: Lookup) -> bool:
    """Tell whether an unlinked mention may be unlinked only because guesses are off."""
    if (
        lookup.settings.mentions_guess
        or reading.has_edition_draft_or_year
        or reading.doubt is not Doubt.NONE
    ):
        return False
    if any(is_edition_of(each, reading.pubid) for each in lookup.settings.preferred_editions):
        return False  # The project has chosen, and something near the mention speaks against it.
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
