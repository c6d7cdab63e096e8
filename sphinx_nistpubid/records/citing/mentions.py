"""Decides whether the records bear out what a mention was read as."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ...pubid import PubID
from ...pubid.citations import Citation
from ...pubid.mentions import Doubt, Reading, read_mention
from ...pubid.well_known import known_of
from ..matching import Answer, Match, Request


def settle_mention(
    reading: Reading, preferred: Iterable[PubID], answer_of: Callable[[Citation], Answer | None]
) -> Citation | None:
    """Return None if we cannot tell what the writer meant. The words then stay plain text.

    `answer_of` gives None for a citation about which nobody has been asked.
    """
    citations = read_mention(reading, preferred)
    if not citations:
        return None
    citation, answer = citations[0], answer_of(citations[0])
    if answer is None:
        return citation
    if citations[1:] and not answer.found:
        citation, answer = citations[1], answer_of(citations[1])
        if answer is None or not answer.found:  # It is the number that is unknown.
            return citation
        reading = reading._replace(doubt=Doubt.IF_ONLY_EDITION)
    return citation if _fits(reading, citation, answer) else None


def needs_records(reading: Reading, citation: Citation) -> bool:
    """Tell whether a mention is too uncertain to link by rule alone."""
    has_year = reading.as_of or (
        citation.latest
        and (citation.pubid.as_typed.year or reading.written_in or reading.is_below_old_edition)
    )
    # Most drafts have no DOI.
    return bool(
        has_year
        or reading.doubt is not Doubt.NONE
        or citation.pubid.stage
        or _is_lettered_set(citation)
    )


def is_assumed(citation: Citation) -> bool:
    """Tell whether a mention gets the current edition only because nothing chose another."""
    return citation.latest and not citation.pubid.as_typed.year


def _fits(reading: Reading, citation: Citation, answer: Answer) -> bool:
    if not answer.found or answer.contradicts(Request.of(citation).year):
        # A mistake in the writer's own words is a finding. One in our guess is not.
        is_guess = (
            reading.is_tentative
            or reading.nearby
            or reading.doubt is not Doubt.NONE
            or reading.as_of
        )
        fits_several = answer.found and citation.latest and answer.suggestions
        return not (is_guess or fits_several or (not answer.found and _is_volume(citation.pubid)))
    found, *others = answer.found
    # SP 800-57 means Part 1 to most people, but SP 800-38 means none of its letters.
    if others and not known_of(citation.pubid).newest.startswith(("pt", "v")):
        return False
    if reading.doubt is Doubt.IF_ONLY_EDITION and (others or found.pubid.edition):
        return False
    # "SP 800-63-4, December 2022" is a draft, as the final edition came years later.
    if reading.dated and reading.dated < min(found.printing_years, default=""):
        return False
    year = reading.as_of or (reading.written_in if is_assumed(citation) else "")
    if not year and reading.is_below_old_edition and is_assumed(citation):
        return not found.pubid.edition
    return not year or _had_appeared(found, year)


def _is_volume(pubid: PubID) -> bool:
    """The sources list many a work in volumes only as a whole, as they do every SP 1800."""
    is_practice_guide = pubid.number.startswith("1800-")
    return any(is_practice_guide or part.startswith(("pt", "v")) for part in pubid.parts)


def _had_appeared(found: Match, year: str) -> bool:
    """In the year of a revision, the one before it was current for some months."""
    appeared = min(found.printing_years, default=year)
    is_revision = found.pubid.edition or known_of(found.pubid).versions
    return appeared < year or (appeared == year and not is_revision)


def _is_lettered_set(citation: Citation) -> bool:
    newest = known_of(citation.pubid).newest
    return citation.latest and not citation.pubid.parts and newest.startswith("A") and " " in newest
