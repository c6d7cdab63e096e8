"""Finds, for `sync` to print, the editions that we assumed and the mentions that have no link."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

from ...citing import MENTION, Lookup
from ...citing.mentions.editions import is_assumed
from ...pubid import PubID
from ...pubid.well_known import known_of, versions_of
from ...records import Request, SourceError, name_of
from ..domain import NistDomain
from ..markup import Location, RoleMarkup

if TYPE_CHECKING:
    from ...records.sources import Sources


class AssumedEdition(NamedTuple):
    """The edition that we have taken for mentions that name no edition."""

    mentioned: str
    taken: str
    other: str  # This entry of `nist_mentions_editions` would choose the edition before `taken`.
    locations: list[Location]


class MentionReport:
    """Collects the mentions that have no link, and the mentions whose edition we assumed."""

    def __init__(self, domains: Sequence[NistDomain]) -> None:
        """Go through all mentions. Each domain's lookup must have the newly synced records."""
        # Each key has the location and the words of a mention.
        self.unlinked: dict[tuple[Location, str], None] = {}
        # Each key has the mentioned publication and the edition that we have taken.
        self._assumed: dict[tuple[PubID, PubID], dict[Location, None]] = defaultdict(dict)
        for domain in domains:
            for _, page in sorted(domain.pages.items()):
                for markup, location in zip(page.markup, page.locations, strict=True):
                    if isinstance(markup, RoleMarkup) and markup.role == MENTION:
                        self._note(domain.lookup, markup, Location(*location))

    def _note(self, lookup: Lookup, markup: RoleMarkup, location: Location) -> None:
        citation = lookup.linked_citation(markup.target, MENTION)
        if citation is None:
            self.unlinked[location, " ".join(markup.typed.split())] = None
        elif is_assumed(citation):
            taken = lookup.editions(citation)[0].pubid
            self._assumed[citation.pubid.generic(), taken][location] = None

    def assumed_editions(self, sources: Sources) -> Iterator[AssumedEdition]:
        """Yield each assumed edition whose publication has had more than one edition."""
        for (mentioned, taken), locations in sorted(self._assumed.items()):
            if versions := _versions_up_to(taken):
                if len(versions) > 1:
                    framework = versions[0].rpartition(" ")[0]
                    yield AssumedEdition(framework, versions[-1], versions[-2], list(locations))
            elif other := _earlier_edition(taken, sources):
                name = Request(mentioned, latest=True).name
                yield AssumedEdition(name, name_of(taken), other, list(locations))


def _versions_up_to(taken: PubID) -> list[str]:
    """Return the names of a framework's versions up to `taken`, such as "CSF 2.0".

    Each version of the CSF has a report number of its own, so only its name shows that it has
    earlier versions. The list is empty for other publications.
    """
    known = known_of(taken)
    versions = versions_of(known) if taken.series == "CSWP" else {}
    last = next((version for version, each in versions.items() if each == known.number), "")
    return [f"{known.names.split('|')[0]} {version}" for version in versions if version <= last]


def _earlier_edition(taken: PubID, sources: Sources) -> str:
    """Return the name of the final edition before `taken`, or "" if there is none.

    A first edition has none, and neither has its draft.
    """
    if taken.generic() == taken.without("stage"):
        return ""
    family: list[PubID] = []
    with suppress(SourceError):  # The sync has succeeded, so this advice must not make it fail.
        family = [each for each, _ in sources.look_up(Request(taken)).related.family(taken)]
    finals = {each.without("update") for each in family if not each.stage and not each.translation}
    earlier = [each for each in finals if each.parts == taken.parts and each < taken]
    return name_of(max(earlier, default=taken.generic()))
