"""Notes the edition that a mention's paragraph or page has, and the year of its heading."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ...pubid.citations import Citation
from ...pubid.model import PubID
from ...pubid.syntax.dates import DATE, YEAR
from ...pubid.well_known import is_unissued, newest_known
from ..works import is_edition_of, work_of
from .candidate import compiled, parsed, text_before
from .reading import Doubt, Reading, read_mention

_CMMC = re.compile(r"(?<![A-Za-z])CMMC|Cybersecurity\s{1,90}Maturity\s{1,90}Model")
_FIXED_BY_CMMC = {
    ("SP 800-171",): "SP 800-171r2",
    ("SP 800-171", "A"): "SP 800-171A",
    ("SP 800-172",): "SP 800-172",
    ("SP 800-172", "A"): "SP 800-172A",
}
_DATE_IN_HEADING = rf"(?i)\({YEAR}\)|(?<![\w.#]){DATE}(?![-.]\w)"
_NAME_BEFORE = re.compile(r"\b(?!Release|Changes)[A-Z]\w*[ :#-]\Z")
_ADDRESS = (
    r"(?ai)(?:(?:https?://|(?<![\w./@-]))(?:[a-z]{1,20}\.){0,2}nist\.gov/|(?<![\w.])10\.6028/)"
    r"[\w./%#?=&~+-]{0,300}[a-z0-9]"
)
_MOST_LINKS = 30  # With more links to one number, a paragraph is a list that tells us nothing.
_CURRENT = ""  # Among a page's editions, this stands for whichever is current.
# A page is about old editions if it cites them this many times as often as the current one.
_MOSTLY = 3


def year_of_heading(heading: str) -> str:
    """Return the year of a dated heading, as a changelog has. "Windows 2008" has no date."""
    for date in compiled(_DATE_IN_HEADING).finditer(heading):
        if date[0].isdigit() and _NAME_BEFORE.search(text_before(heading, date.start(), 25)):
            continue
        if year := re.search(YEAR, date[0]):
            return year[0]
    return ""


def addresses_in(text: str) -> list[str]:
    """Return the NIST URLs and DOIs that a text spells out, whether or not they are links."""
    return compiled(_ADDRESS).findall(text) if _may_have_address(text) else []


def without_addresses(text: str) -> str:
    """Blank the NIST URLs and DOIs of a text. Every other character keeps its position."""
    if not _may_have_address(text):
        return text
    pattern: re.Pattern[str] = compiled(_ADDRESS)
    return pattern.sub(lambda address: "_" * len(address[0]), text)


def _may_have_address(text: str) -> bool:
    return "nist.gov" in text or "10.6028" in text


class Links:
    """The links to NIST's publications that a paragraph or a table row has."""

    def __init__(self, text: str = "", urls: Iterable[str] = ()) -> None:
        # For each number, this maps an edition or a printing to its first link.
        self._by_number: dict[str, dict[PubID, str]] = defaultdict(dict)
        for url in (*urls, *addresses_in(text)):
            address = url.partition("#")[0]
            if (linked := parsed(address)) and not is_unissued(linked):
                self._by_number[work_of(linked)[0]].setdefault(linked, address)

    def fitting(self, reading: Reading) -> tuple[str, ...]:
        """Return the links to the documents that a mention may mean."""
        links = self._by_number.get(work_of(reading.pubid)[0], {})
        if len(links) > _MOST_LINKS:
            return ()
        return tuple(url for linked, url in links.items() if _may_mean(reading, linked))


def paragraph_context(
    text: str, urls: Iterable[str], in_row: Links
) -> Callable[[Reading], Reading]:
    """Return a function that adds to a reading what its paragraph and its table row say.

    `urls` are the paragraph's links.
    """
    has_cmmc = ("CMMC" in text or "Maturity" in text) and _CMMC.search(text)
    links = Links(text, urls)

    @cache
    def in_context(reading: Reading) -> Reading:
        fitting = links.fitting(reading)
        if len(fitting) == 1:
            reading = reading._replace(link=fitting[0])
        if reading.has_edition_draft_or_year:
            return reading
        cmmc = _FIXED_BY_CMMC.get(work_of(reading.pubid), "") if has_cmmc else ""
        return reading._replace(cmmc=cmmc, row_links=in_row.fitting(reading))

    return in_context


def _may_mean(reading: Reading, linked: PubID) -> bool:
    """Tell whether a mention may mean the document that a link leads to.

    A mention that names its edition can take only the printing or the draft from a link.
    """
    if not reading.has_edition_draft_or_year:
        return is_edition_of(linked, reading.pubid)
    return reading.pubid.as_issued() == linked.without("update", "stage").as_issued()


class _Edition(NamedTuple):
    """An edition or a draft that a page cites."""

    name: str  # This is `_CURRENT` if the citation asks for whichever edition is current.
    pubid: PubID

    @staticmethod
    def of(citation: Citation) -> _Edition:
        pubid = citation.pubid.as_issued().without("update")
        is_own_series = pubid.custom_series is not None
        return _Edition(_CURRENT if citation.latest or is_own_series else str(pubid), pubid)

    @property
    def is_old(self) -> bool:
        """Tell whether the table of well-known publications has a later edition."""
        pubid, newest = self.pubid, newest_known(self.pubid)
        has_other_number = work_of(pubid)[0] != f"{pubid.series} {pubid.generic().number}"
        has_newer_edition = bool(newest and pubid < newest[0])
        return self.name != _CURRENT and (has_other_number or has_newer_edition)


def with_page_editions(readings: Sequence[Reading], cited: Iterable[Citation]) -> list[Reading]:
    """Add to the readings of a page what the page says. `cited` has its roles and links."""
    cited = list(cited)
    fixed = {_Edition.of(citation).name for citation in cited if citation.has_fixed_edition}
    times = Counter(map(_Edition.of, cited))
    for reading, count in Counter(readings).items():
        if edition := _named_by(reading):
            times[edition] += count
    by_number: dict[str, dict[_Edition, int]] = defaultdict(dict)
    for edition, count in times.items():
        by_number[work_of(edition.pubid)[0]][edition] = count

    @cache
    def on_page(reading: Reading) -> Reading:
        if reading.has_edition_draft_or_year:
            return reading
        edition = _edition_for(reading.pubid, by_number[work_of(reading.pubid)[0]])
        if edition is None:
            return reading._replace(is_against_page=True)
        return reading._replace(page=edition, is_fixed_on_page=edition in fixed)

    return list(map(on_page, readings))


def _named_by(reading: Reading) -> _Edition | None:
    """Return the edition that a mention names, or that CMMC gives it, or else None.

    A draft in words does not count, because a page often names a draft only in passing.
    """
    is_named = reading.has_edition_draft_or_year or reading.cmmc
    if reading.doubt is Doubt.UNSETTLED or reading.pubid.stage or not is_named:
        return None
    if reading.pubid.as_typed.year:  # Only the records can tell whether a link is of that year.
        reading = reading._replace(link="")
    citation = read_mention(reading)[0]
    if citation.latest:  # A date picks an edition that we cannot name.
        return _Edition(reading.identifier, reading.pubid)
    return _Edition.of(citation)


def _edition_for(mentioned: PubID, times: dict[_Edition, int]) -> str | None:
    """Return the name of the edition to guess, or None if the page speaks against any guess.

    `times` tells how often the page cites each edition or draft that has the mention's number.
    """
    own = [each for each in times if is_edition_of(each.pubid, mentioned)]
    finals = [each for each in own if not each.pubid.stage]
    if own and not finals:
        return None
    if len(names := {each.name for each in finals}) == 1:
        return names.pop()
    if not own and mentioned.number == "800-63":  # NIST revises all of its volumes at once.
        finals = [each for each in times if not each.pubid.stage]
    old = sum(times[each] for each in finals if each.is_old)
    current = sum(times[each] for each in finals) - old
    return None if old and old >= _MOSTLY * current else _CURRENT
