"""Defines what we have read in and around a mention, and turns that into a citation."""

from __future__ import annotations

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from ...pubid.citations import Citation, settle_edition
from ...pubid.model import LinkKind, PubID
from ...pubid.parser import parse_with
from ..works import is_edition_of
from .candidate import has_edition_or_version, parsed


class Doubt(Enum):
    """Says how far the words around a mention speak against our reading of it."""

    NONE = auto()
    NEEDS_SOLE_EDITION = auto()  # We link the mention if the records show no other edition.
    UNSETTLED = auto()  # We make no link.


class Reading(NamedTuple):
    """What we have read in and around one mention. It takes the place of a role's target."""

    identifier: str  # These are its words, with any edition or date that stands beside them.
    doubt: Doubt = Doubt.NONE
    year: str = ""  # Its sentence, its table row or its heading has this year.
    link: str = ""  # Its paragraph has this URL or DOI of the same publication.
    row_links: tuple[str, ...] = ()  # Its table row has these URLs or DOIs of that publication.
    cmmc: str = ""  # Its paragraph names CMMC, which requires this edition.
    page: str = ""  # Its page cites only this edition.
    is_fixed_on_page: bool = False  # The page cites that edition by a label of CMMC's.
    is_against_page: bool = False  # Its page cites only drafts, or mostly old editions.
    is_tentative: bool = False  # If the records lack the identifier, we may have misread it.
    is_beside_revision: bool = False  # Its sentence or row has a revision that is no mention's own.

    def __str__(self) -> str:
        return self.identifier

    @property
    def pubid(self) -> PubID:
        pubid = parsed(self.identifier)
        assert pubid is not None
        return pubid

    @property
    def has_edition_draft_or_year(self) -> bool:
        return has_edition_draft_or_year(self.pubid)


def has_edition_draft_or_year(pubid: PubID) -> bool:
    """Tell whether a mention's own words have anything that picks an edition."""
    return bool(has_edition_or_version(pubid) or pubid.stage or pubid.as_typed.year)


def read_mention(reading: Reading, preferred: Iterable[PubID] = ()) -> list[Citation]:
    """Return what a mention may mean, or nothing if we cannot tell.

    `preferred` has the editions that the project's settings choose, in order.
    """
    if reading.doubt is Doubt.UNSETTLED:
        return []
    if given := given_edition(reading, preferred):
        return [Citation(given, has_fixed_edition=_is_required_by_cmmc(given, reading))]
    if reading.is_against_page:
        return []
    if reading.page:
        on_page = parse_with(reading.page, ())
        if on_page.as_typed.year and not has_edition_or_version(on_page):
            return _by_own_words(on_page)
        return [Citation(on_page, has_fixed_edition=reading.is_fixed_on_page)]
    return _by_own_words(reading.pubid)


def given_edition(reading: Reading, preferred: Iterable[PubID]) -> PubID | None:
    """Return the edition that a link beside the mention, a setting or CMMC gives."""
    if reading.link:
        linked = parse_with(reading.link, ())
        return linked.by_rule() if linked.as_typed.link is LinkKind.WEB_EDITION else linked
    if reading.has_edition_draft_or_year:
        return None
    by_cmmc = parsed(reading.cmmc) if reading.cmmc else None
    return next((each for each in preferred if is_edition_of(each, reading.pubid)), by_cmmc)


def _is_required_by_cmmc(edition: PubID, reading: Reading) -> bool:
    """Tell whether the mention's paragraph or page shows that CMMC requires this edition."""
    required = [reading.cmmc]
    if reading.is_fixed_on_page:
        required.append(reading.page)
    return any(parsed(name) == edition.without("update") for name in required if name)


def _by_own_words(pubid: PubID) -> list[Citation]:
    """Return the citations that the words of a mention may mean, the likeliest first.

    In prose, a "version 2" is often not the publication's, so a second citation omits the version.
    """
    citation = settle_edition(Citation(pubid), latest=False, latest_by_default=False)
    current = Citation(pubid.generic().noting(date=pubid.as_typed.date), latest=True)
    # The parser takes the year of "SP 800-88-2014" for a version, but it is only a date.
    literal = pubid.as_typed.literal
    is_only_dated = literal and literal.with_year_as_edition().edition == f"e{pubid.as_typed.year}"
    if pubid.as_typed.has_version and not is_only_dated:
        return [citation] if pubid.as_typed.name else [citation, current]
    is_generic = citation.latest or citation.pubid.generic() == citation.pubid
    if is_generic and not pubid.stage:
        return [current]
    return [citation]
