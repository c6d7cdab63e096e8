"""Gives a mention that names no edition the one that its paragraph or its page has."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ..citations import Citation
from ..model import PubID
from ..syntax.dates import DATE, YEAR
from ..well_known import newest_known
from .candidate import compiled, parsed, text_before
from .reading import Reading, is_edition_of, leaves_edition_open, read_mention, work_of

_CMMC = re.compile(r"(?<![A-Za-z])CMMC|Cybersecurity\s{1,90}Maturity\s{1,90}Model")
_FIXED_BY_CMMC = {
    ("SP 800-171",): "SP 800-171r2",
    ("SP 800-171", "A"): "SP 800-171A",
    ("SP 800-172",): "SP 800-172",
    ("SP 800-172", "A"): "SP 800-172A",
}
_DATE_IN_HEADING = rf"(?i)\({YEAR}\)|(?<![\w.#]){DATE}(?![-.]\w)"
_NAME_BEFORE = re.compile(r"\b(?!Release|Changes)[A-Z]\w*[ :#-]\Z")
_CURRENT = ""  # Among a page's editions, this stands for whichever is current.
# A page is about old editions if it cites them this many times as often as the current one.
_MOSTLY = 3


class CitedEdition(NamedTuple):
    name: str
    pubid: PubID

    @staticmethod
    def of(citation: Citation) -> CitedEdition:
        pubid = citation.pubid.as_issued().without("update")
        is_own_series = pubid.custom_series is not None
        return CitedEdition(_CURRENT if citation.latest or is_own_series else str(pubid), pubid)

    @property
    def is_old(self) -> bool:
        return self.name != _CURRENT and is_known_as_old(self.pubid)


def names_cmmc(paragraph: str) -> bool:
    return ("CMMC" in paragraph or "Maturity" in paragraph) and bool(_CMMC.search(paragraph))


def year_of_heading(heading: str) -> str:
    """Return the year of a dated heading, as a changelog has. "Windows 2008" has no date."""
    dates = compiled(_DATE_IN_HEADING).finditer(heading)
    years = (
        re.search(YEAR, date[0])
        for date in dates
        if not (date[0].isdigit() and _NAME_BEFORE.search(text_before(heading, date.start(), 25)))
    )
    return next((year[0] for year in years if year), "")


def with_cmmc_edition(reading: Reading) -> Reading:
    pubid = parsed(reading.identifier)
    edition = _FIXED_BY_CMMC.get(work_of(pubid)) if pubid and leaves_edition_open(pubid) else None
    return reading._replace(nearby=edition, is_fixed=True) if edition else reading


def with_page_editions(
    readings: Sequence[Reading], cited: Iterable[Citation], cited_as_history: Iterable[Reading]
) -> list[Reading]:
    """Return the `readings` of a page's mentions, each with the edition that the page cites.

    `cited` has the page's other citations, and `cited_as_history` has a reading for each
    of those that is named as past. A draft is no edition, and does not count.
    """
    cited = list(cited)
    fixed = {CitedEdition.of(citation).name for citation in cited if citation.has_fixed_edition}
    # An old edition that the page names only as history is here with a count of zero or less.
    times = Counter(map(CitedEdition.of, cited))
    for reading, count in Counter(readings).items():
        if edition := _named_by_mention(reading):
            times[edition] += 0 if reading.is_history and edition.is_old else count
    times.subtract(
        each for each in map(_named_by_mention, cited_as_history) if each and each.is_old
    )
    by_number: dict[str, dict[CitedEdition, int]] = defaultdict(dict)
    for edition, count in times.items():
        if not edition.pubid.stage:
            by_number[work_of(edition.pubid)[0]][edition] = count

    @cache
    def settled(reading: Reading) -> Reading:
        if reading.nearby or reading.names_edition:
            return reading
        nearby = _edition_for(reading.pubid, by_number[work_of(reading.pubid)[0]])
        if nearby is None:
            return reading._replace(is_on_old_page=True)
        return reading._replace(nearby=nearby, is_fixed=nearby in fixed)

    return list(map(settled, readings))


def _named_by_mention(reading: Reading) -> CitedEdition | None:
    pubid = reading.pubid
    if not (reading.names_edition or reading.is_fixed):
        return None
    citation = next(iter(read_mention(reading)), None)
    if citation and citation.latest:  # A date picks an edition that we cannot name.
        return CitedEdition(reading.identifier, pubid)
    return citation and CitedEdition.of(citation)


def _edition_for(mentioned: PubID, times: dict[CitedEdition, int]) -> str | None:
    """`times` tells how often the page cites each edition that has the mention's number."""
    own = [each for each in times if is_edition_of(each.pubid, mentioned)]
    if len(names := {each.name for each in own if times[each] > 0}) == 1:
        return names.pop()
    if not own and is_revised_with_its_number(mentioned):
        own = list(times)
    old = sum(max(0, times[each]) for each in own if each.is_old)
    current = sum(times[each] for each in own if not each.is_old)
    # With only history, both sums are zero. The page may then be about any later edition.
    return None if own and old >= _MOSTLY * current else _CURRENT


def is_revised_with_its_number(mentioned: PubID) -> bool:
    """SP 800-63 revises all volumes at once, and an assessment guide follows its catalogue."""
    work = work_of(mentioned)
    return work[0] == "SP 800-63" or work in (("SP 800-53", "A"), ("SP 800-171", "A"))


def is_known_as_old(edition: PubID) -> bool:
    newest = newest_known(edition)
    has_other_number = work_of(edition)[0] != f"{edition.series} {edition.generic().number}"
    return has_other_number or bool(newest and edition < newest[0])
