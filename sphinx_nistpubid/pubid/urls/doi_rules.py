"""Deriving the DOI of an identifier, with no network and no records."""

from __future__ import annotations

import re
from urllib.parse import quote

from ..model import PubID
from ..styles import code
from . import doi_facts as facts

NIST_PREFIX = "10.6028/"


def doi_url(doi: str) -> str:
    return "https://doi.org/" + quote(doi, safe="/():;")


def derive_doi(pubid: PubID) -> str | None:
    """The DOI by rule. None if the series or this edition is known to have none."""
    if not pubid.series_entry.has_dois or page_without_doi(pubid):
        return None
    pubid = pubid.as_issued()
    spellings = pubid.legacy_spellings
    if _shares_doi_with_edition(pubid):
        pubid = pubid.without("update")
    if one_off := facts.ONE_OFFS.get(pubid.render(publisher=False)):
        return NIST_PREFIX + one_off

    edition = f"{pubid.publisher} {pubid.series} {code(pubid.without('update'), pubid.parts)}"
    typed = {} if re.fullmatch(facts.SETTLED, edition) else dict(spellings)
    habits = [habit for habit in facts.HABITS if re.fullmatch(habit.where, edition)]
    spelled = (
        typed.get(element.lstrip(".-")) or _by_habit(element, habits)
        for element in _elements(pubid, edition)
    )
    series = pubid.series_entry.mr_code or pubid.series
    return f"{NIST_PREFIX}{pubid.publisher}.{series}.{''.join(spelled)}"


def page_without_doi(pubid: PubID) -> str | None:
    """The CSRC page of an edition that is known to have no DOI."""
    name = pubid.number + (pubid.edition or "")
    is_plain = pubid.series == "FIPS" and not (pubid.parts or pubid.stage or pubid.translation)
    if is_plain and name in facts.FIPS_WITHOUT_DOI:
        numbered = pubid.update and pubid.update.startswith("upd")
        return (
            f"https://csrc.nist.gov/pubs/fips/{name}/{f'{pubid.update}/' if numbered else ''}final"
        )
    return None


def _shares_doi_with_edition(pubid: PubID) -> bool:
    if not pubid.update:
        return False
    typed = dict(pubid.legacy_spellings).get(pubid.update, "")
    dated_before_2022 = typed[-4:].isdigit()
    edition = code(pubid.without("update"), pubid.parts)
    listed = edition in facts.UPDATES_SHARE_DOI.get(pubid.series, "").split()
    return listed or dated_before_2022 or pubid.update.isdigit()


def _elements(pubid: PubID, edition: str) -> list[str]:
    """The pieces of the DOI after the series, each with the separator before it."""
    pieces = [pubid.number, *pubid.parts]
    if pubid.edition:
        first = re.fullmatch(facts.EDITION_FIRST, edition)
        pieces.insert(1 if first else len(pieces), pubid.edition)
    optional = (("-", pubid.update), (".", pubid.stage), (".", pubid.translation))
    return pieces + [separator + element for separator, element in optional if element]


def _by_habit(element: str, habits: list[facts.Habit]) -> str:
    for habit in habits:
        if match := re.fullmatch(habit.element, element):
            return match.expand(habit.spelling)
    return element
