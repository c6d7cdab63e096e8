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
from .reading import NONE_FITS, Reading, is_edition_of, leaves_edition_open, read_mention, work_of

_CMMC = re.compile(r"(?<![A-Za-z])CMMC|Cybersecurity\s{1,90}Maturity\s{1,90}Model")
_FIXED_BY_CMMC = {
    ("SP 800-171",): "SP 800-171r2",
    ("SP 800-171", "A"): "SP 800-171A",
    ("SP 800-172",): "SP 800-172",
    ("SP 800-172", "A"): "SP 800-172A",
}
_DATE_IN_HEADING = rf"(?i)\({YEAR}\)|(?<![\w.#]){DATE}(?![-.]\w)"
_NAME_BEFORE = re.compile(r"\b(?!Release|Changes)[A-Z]\w*[ :#-]\Z")
ISSUED_TOGETHER = "SP 800-63"  # Its volumes get each new revision at once.
_CURRENT = ""  # Among a page's editions, this stands for whichever is current.
_MOSTLY = (
    3  # A page is about old editions if it cites them this many times as often as the current.
)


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


def with_page_editions(targets: Sequence[str], cited: Iterable[Citation]) -> list[str]:
    """Return the `targets` of a page's mentions, each with the edition that the page cites.

    `cited` has the page's other citations. A draft is no edition, and does not count.
    """
    cited = list(cited)
    fixed = {CitedEdition.of(citation).name for citation in cited if citation.has_fixed_edition}
    times, replaced = Counter(map(CitedEdition.of, cited)), set()
    for target, count in Counter(targets).items():
        if edition := _named_by_mention(target):
            times[edition] += count
            if Reading.of(target).is_history and edition.is_old:
                replaced.add(edition.name)
    by_number: dict[str, dict[CitedEdition, int]] = defaultdict(dict)
    for edition, count in times.items():
        if not edition.pubid.stage:
            by_number[work_of(edition.pubid)[0]][edition] = count

    @cache
    def settled(target: str) -> str:
        reading = Reading.of(target)
        pubid = parsed(reading.identifier)
        if pubid is None or reading.nearby or not leaves_edition_open(pubid):
            return target
        of_its_number = by_number[work_of(pubid)[0]]
        nearby = _edition_for(pubid, of_its_number)
        # A page that says "this replaces SP 800-63-2" is not about that edition. And in
        # "SP 800-88r1 replaces SP 800-88", the second mention does not mean the first.
        is_compared = reading.is_history and any(each.pubid.edition for each in of_its_number)
        if nearby in replaced or is_compared:
            nearby = NONE_FITS
        return reading._replace(nearby=nearby, is_fixed=nearby in fixed).target

    return list(map(settled, targets))


def _named_by_mention(target: str) -> CitedEdition | None:
    reading = Reading.of(target)
    pubid = parsed(reading.identifier)
    if pubid is None or (leaves_edition_open(pubid) and not reading.is_fixed):
        return None
    citation = next(iter(read_mention(target)), None)
    if citation and citation.latest:  # A date picks an edition that we cannot name.
        return CitedEdition(reading.identifier, pubid)
    return citation and CitedEdition.of(citation)


def _edition_for(mentioned: PubID, of_its_number: dict[CitedEdition, int]) -> str:
    own = [each for each in of_its_number if is_edition_of(each.pubid, mentioned)]
    if len({each.name for each in own}) == 1:
        return own[0].name
    if not own and work_of(mentioned)[0] == ISSUED_TOGETHER:
        own = list(of_its_number)
    old = sum(of_its_number[each] for each in own if each.is_old)
    current = sum(of_its_number[each] for each in own) - old
    return NONE_FITS if old and old >= _MOSTLY * current else _CURRENT


def is_known_as_old(edition: PubID) -> bool:
    newest = newest_known(edition)
    has_other_number = work_of(edition)[0] != f"{edition.series} {edition.generic().number}"
    return has_other_number or bool(newest and edition < newest[0])
