"""Decides whether the records bear out what a mention was read as."""

from __future__ import annotations

from collections.abc import Callable

from ...pubid import PubID
from ...pubid.citations import Citation
from ...pubid.well_known import known_of, versions_of
from ...records.families import is_among
from ...records.matching import Answer, FoundEdition, Request
from ..settings import Settings
from .reading import Doubt, Reading, given_edition, read_mention


def citations_to_look_up(reading: Reading, settings: Settings) -> list[Citation]:
    """Return each citation about which `settle_mention` may ask."""
    citations = read_mention(reading, settings.preferred_editions)
    if _has_link_and_year(reading):
        citations += read_mention(reading._replace(link=""), settings.preferred_editions)
    if citations and _must_be_only_edition(reading, settings):
        citations.append(_current(reading))
    return citations


def settle_mention(
    reading: Reading, settings: Settings, answer_of: Callable[[Citation], Answer | None]
) -> Citation | None:
    """Return the citation that a mention means, or None if its words must stay plain text.

    `Lookup.linked_citation` may still refuse the link, if the records do not confirm the citation.
    `answer_of` gives None for a citation about which the sources have not been asked.
    """
    citations = read_mention(reading, settings.preferred_editions)
    if not citations:
        return None
    if _has_link_and_year(reading) and not _is_of_year(answer_of(citations[0]), reading):
        return settle_mention(reading._replace(link=""), settings, answer_of)
    citation, *without_version = citations
    if _is_against_nearer_evidence(reading, settings):
        return None
    if _must_be_only_edition(reading, settings):
        current = answer_of(_current(reading))
        if current is None:
            return _current(reading)
        if current.found and not _is_only_edition(reading.pubid, current):
            return None
    answer = answer_of(citation)
    if answer and not answer.found and without_version:
        citation, answer = without_version[0], answer_of(without_version[0])
        if answer is None or not answer.found:  # The number itself is unknown.
            return citation
        if not _is_only_edition(citation.pubid, answer):
            return None
    if _is_guessed_draft(reading, settings, citation, answer):
        return None
    return citation if answer is None or _fits(reading, settings, citation, answer) else None


def needs_records(reading: Reading, settings: Settings, citation: Citation) -> bool:
    """Tell whether a mention is too uncertain to link by rule alone."""
    has_year = _latest_year(reading, settings) or (citation.latest and citation.pubid.as_typed.year)
    is_draft = citation.pubid.stage  # Most drafts have no DOI.
    return bool(
        has_year
        or is_draft
        or _must_be_only_edition(reading, settings)
        or _is_lettered_set(citation)
    )


def is_assumed(citation: Citation) -> bool:
    """Tell whether a mention gets the current edition only because nothing chose another."""
    return citation.latest and not citation.pubid.as_typed.year


def _has_link_and_year(reading: Reading) -> bool:
    """Tell whether a mention has both a date and a link beside it. The two may disagree."""
    return bool(reading.link and reading.pubid.as_typed.year)


def _is_of_year(answer: Answer | None, reading: Reading) -> bool:
    """Tell whether the records show that an edition is of the mention's own year."""
    return bool(answer and answer.found and not answer.contradicts(reading.pubid.as_typed.year))


def _current(reading: Reading) -> Citation:
    """Return a citation of the current edition of the mentioned publication."""
    return Citation(reading.pubid.generic(), latest=True)


def _must_be_only_edition(reading: Reading, settings: Settings) -> bool:
    """Tell whether a mention may be linked only if its publication has just one edition."""
    if reading.doubt is Doubt.NEEDS_SOLE_EDITION:
        return True
    if settings.mentions_guess or reading.has_edition_draft_or_year:
        return False
    # Without guesses, a link beside the mention may choose only among printings.
    return given_edition(reading._replace(link=""), settings.preferred_editions) is None


def _is_against_nearer_evidence(reading: Reading, settings: Settings) -> bool:
    """Tell whether guesses are off, and a mention's surroundings speak against the chosen edition.

    CMMC may require another edition. Or the paragraph, or else the table row, may link another.
    """
    if settings.mentions_guess or reading.has_edition_draft_or_year:
        return False
    unlinked = reading._replace(link="")
    chosen = given_edition(unlinked, settings.preferred_editions)
    if chosen is None:
        return False
    required = given_edition(unlinked, ())
    if required and not is_among(required, [chosen]):
        return True
    links = (reading.link,) if reading.link else reading.row_links
    linked = filter(None, (given_edition(reading._replace(link=link), ()) for link in links))
    return bool(links) and not is_among(chosen, linked)


def _is_guessed_draft(
    reading: Reading, settings: Settings, citation: Citation, answer: Answer | None
) -> bool:
    """Tell whether guesses are off, and a mention that names no draft would lead to one."""
    if settings.mentions_guess or reading.pubid.stage:
        return False
    editions = answer.found if answer else ()
    return bool(citation.pubid.stage) or any(each.pubid.stage for each in editions)


def _latest_year(reading: Reading, settings: Settings) -> str:
    """Return the year by which a guessed edition must have appeared, or "" if there is none."""
    if reading.has_edition_draft_or_year or given_edition(reading, settings.preferred_editions):
        return ""
    return reading.year


def _fits(reading: Reading, settings: Settings, citation: Citation, answer: Answer) -> bool:
    """Tell whether the citation can stand, given what the records answer.

    A citation that the records do not confirm stands only if that is the writer's mistake, so that
    it gets a finding.
    """
    year = _latest_year(reading, settings)
    if not answer.found or answer.contradicts(Request.of(citation).year):
        # A mistake in the writer's own words is a finding. A mistake in our guess is not.
        is_from_nearby = reading.link or reading.cmmc or reading.page
        is_guess = reading.is_tentative or is_from_nearby or year or reading.doubt is not Doubt.NONE
        fits_several = answer.found and citation.latest and answer.suggestions
        is_unlisted_volume = not answer.found and _is_volume(citation.pubid)
        return not (is_guess or fits_several or is_unlisted_volume)
    found, *others = answer.found
    # SP 800-57 means Part 1 to most people, but SP 800-38 means none of its letters.
    if others and not known_of(citation.pubid).newest.startswith(("pt", "v")):
        return False
    is_earlier_year = year and year < min(found.printing_years, default=year)
    return not (is_earlier_year and (_is_revision(found) or _is_later_version(found)))


def _is_only_edition(mentioned: PubID, current: Answer) -> bool:
    """Tell whether the current edition is the first, is final, and is just the mentioned part."""
    found, *others = current.found
    has_other_parts = others or found.pubid.parts != mentioned.parts
    # The name "SSDF" has had two versions, but the number SP 800-218 has had only one edition.
    has_versions = mentioned.as_typed.name and _is_later_version(found)
    return not (has_other_parts or found.pubid.stage or _is_revision(found) or has_versions)


def _is_revision(found: FoundEdition) -> bool:
    return bool(found.pubid.with_year_as_edition().edition)


def _is_later_version(found: FoundEdition) -> bool:
    """Tell whether a framework's first version had another number, as that of the CSF had."""
    known = known_of(found.pubid)
    versions = versions_of(known)
    return bool(versions) and versions.get("1.0") != known.number


def _is_volume(pubid: PubID) -> bool:
    """Tell whether the identifier names a part or a volume.

    The sources list many works in volumes only as a whole, as they do every SP 1800.
    """
    is_practice_guide = pubid.number.startswith("1800-")
    return any(is_practice_guide or part.startswith(("pt", "v")) for part in pubid.parts)


def _is_lettered_set(citation: Citation) -> bool:
    """Tell whether a citation asks for a work that is now in lettered parts, as SP 800-175 is."""
    newest = known_of(citation.pubid).newest
    return citation.latest and not citation.pubid.parts and newest.startswith("A") and " " in newest
