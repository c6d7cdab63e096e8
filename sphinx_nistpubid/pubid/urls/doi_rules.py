"""Derives the DOI of an identifier by rule, with no network and no records."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache
from urllib.parse import quote

from ..model import PubID
from ..styles import code
from ..well_known import LAST_KNOWN_YEAR, is_unissued, newest_known
from . import doi_facts as facts

NIST_PREFIX = "10.6028/"


def doi_url(doi: str) -> str:
    return "https://doi.org/" + quote(doi, safe="/():;")


def derive_doi(pubid: PubID) -> str | None:
    """Return the DOI by rule, or None if the series or this edition is known to have no DOI."""
    if not pubid.series_entry.has_dois or page_without_doi(pubid):
        return None
    if is_unissued(pubid):
        pubid = newest_known(pubid)[0]
    issued = pubid.as_issued()
    pubid = issued.with_year_as_edition()
    spellings = pubid.legacy_spellings
    # Our tables end with the library's last year. For a later year, we trust the author's spelling.
    if pubid is not issued and (year := (pubid.edition or "")[1:]) > LAST_KNOWN_YEAR:
        spellings += ((f"e{year}", f"-{year}"),)
    if pubid.update:
        pubid = replace(pubid, update=_update_in_doi(pubid, pubid.update))
        spellings = tuple(each for each in spellings if not _is_dated_update(*each))
    as_spelled = replace(pubid, number=issued.number, edition=issued.edition)
    if one_off := facts.ONE_OFFS.get(as_spelled.render(publisher=False)):
        return NIST_PREFIX + one_off

    edition = f"{pubid.publisher} {pubid.series} {code(pubid.without('update'), pubid.parts)}"
    typed = {} if re.fullmatch(facts.SETTLED, edition) else dict(spellings)
    habits = [habit for habit, where in _habits() if where.fullmatch(edition)]
    spelled = (
        typed.get(element.lstrip(".-")) or _by_habit(element, habits)
        for element in _elements(pubid, edition)
    )
    series = pubid.series_entry.mr_code or pubid.series
    return f"{NIST_PREFIX}{pubid.publisher}.{series}.{''.join(spelled)}"


@cache
def _habits() -> list[tuple[facts.Habit, re.Pattern[str]]]:
    return [(habit, re.compile(habit.where)) for habit in facts.HABITS]


def page_without_doi(pubid: PubID) -> str | None:
    """Return the CSRC page of an edition that is known to have no DOI, and otherwise None."""
    name = pubid.number + (pubid.edition or "")
    is_plain = pubid.series == "FIPS" and not (pubid.parts or pubid.stage or pubid.translation)
    if is_plain and name in facts.FIPS_WITHOUT_DOI:
        if pubid.update and pubid.update.startswith("upd"):
            return f"https://csrc.nist.gov/pubs/fips/{name}/{pubid.update}/final"
        return f"https://csrc.nist.gov/pubs/fips/{name}/final"
    return None


def _update_in_doi(pubid: PubID, update: str) -> str | None:
    """Return the update as the DOI spells it, or None if the update shares its edition's DOI."""
    edition = code(pubid.without("update"), pubid.parts)
    if edition in facts.UPDATES_SHARE_DOI.get(pubid.series, "").split():
        return None
    own_since = facts.FIRST_UPDATE_WITH_OWN_DOI.get(f"{pubid.series} {edition}")
    if year := update_date(pubid)[:4]:  # Most editions have only one update.
        return "upd1" if own_since and year >= own_since else None
    is_old = any(_is_dated_update(*each) for each in pubid.legacy_spellings)
    return None if is_old and not own_since else update


def _is_dated_update(element: str, spelling: str) -> bool:
    """Tell whether an update was typed with a year, as in "/Upd 3:2015".

    The grammar notes that spelling only for the years before 2022, when updates had no DOIs of
    their own.
    """
    return element.startswith("upd") and spelling[-4:].isdigit()


def update_date(pubid: PubID) -> str:
    """Return the digits of the date that names the update, or "" if a number names the update."""
    digits = (pubid.update or "").removeprefix("upd")
    return digits if len(digits) >= len("yyyy") else ""


def _elements(pubid: PubID, edition: str) -> list[str]:
    """Return the pieces of the DOI after the series, each with the separator before it."""
    pieces = [pubid.number, *pubid.parts]
    if pubid.edition:
        first = re.fullmatch(facts.EDITION_FIRST, edition)
        pieces.insert(1 if first else len(pieces), pubid.edition)
    optional = (("-", pubid.update), (".", pubid.stage), (".", pubid.translation))
    return pieces + [separator + element for separator, element in optional if element]


def _by_habit(element: str, habits: list[facts.Habit]) -> str:
    """Spell an element as the first habit that fits it does, or else leave it as it is."""
    for habit in habits:
        if match := re.fullmatch(habit.element, element):
            return match.expand(habit.spelling)
    return element
