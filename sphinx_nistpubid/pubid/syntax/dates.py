"""Lists the ways to write a date. A date can follow an identifier, or name one of its updates."""

from __future__ import annotations

import re
from functools import cache
from typing import Literal

from ..series import letters_of
from ..vocabulary import MONTH_LOCALES, MONTH_PATTERN, month_number

YEAR = r"(?:19|20)\d\d"
_MONTH = rf"{MONTH_PATTERN}\.?"
_MONTH_WIDTHS: tuple[Literal["wide", "abbreviated"], ...] = ("wide", "abbreviated")
_DAY = r"[0-3]?\d(?:st|nd|rd|th)?"
_TWO_DIGITS = r"(?:0[1-9]|1[0-2])"

_FULLER_DATES = (
    rf"{_MONTH}(?: {_DAY})?(?:,? | of |[-/,]?){YEAR}",
    rf"{_DAY}(?:\.? | of |-){_MONTH}(?:,? |-){YEAR}",
    rf"{YEAR},? {_MONTH}(?: {_DAY})?",
    rf"{YEAR}[-/.]{_TWO_DIGITS}(?:[-/.][0-3]\d)?",
    rf"(?:[0-3]?\d[-/.]){{2}}{YEAR}",
    rf"(?:0?[1-9]|1[0-2])[-/]{YEAR}",
    rf"{YEAR}{_TWO_DIGITS}(?:[0-3]\d)?",
    rf"(?:spring|summer|fall|autumn|winter) {YEAR}",
)
# These patterns are for lower-case text.
DATE = rf"(?:{'|'.join(_FULLER_DATES)}|{YEAR})(?![a-z\d])"
DATE_WITH_WORDS = rf"(?:(?:dated|published|issued|released|of|from)(?: in| on|:)? )?{DATE}"


# The group of each pattern is a word that `is_foreign_month` has to accept.
FOREIGN_MONTH_AND_YEAR = rf"([a-zß-ÿ]{{3,10}})\.?,? (?:del? )?{YEAR}(?![a-z\d])"
FOREIGN_DAY = r"[0-3]?\d(?:\.|er|\.?º)? (?:de )?"
EAST_ASIAN_DATE = (
    rf"{YEAR} ?年(?: ?(?:[01]?\d|[一二三四五六七八九十]{{1,2}}) ?月(?: ?[0-3]?\d ?日)?)?"
)


def is_foreign_month(match: re.Match[str]) -> bool:
    return letters_of(match[1]) in _foreign_months()


@cache
def _foreign_months() -> frozenset[str]:
    from babel.dates import get_month_names  # Most commands start faster without Babel.

    tables = (get_month_names(w, locale=each) for each in MONTH_LOCALES for w in _MONTH_WIDTHS)
    return frozenset(letters_of(name) for table in tables for name in table.values())


def date_digits(date: str) -> str:
    """Turn a match of DATE into "yyyy", "yyyymm" or "yyyymmdd", as far as the date is certain."""
    if date.isdigit():
        return date
    numbers: list[str] = re.findall(r"\d+", date)
    year = next(number for number in numbers if len(number) == 4)
    others = [int(number) for number in numbers if len(number) < 4]
    if month := re.search(MONTH_PATTERN, date):
        others.insert(0, month_number(month[0]))
    elif len(others) == 2 and not date.startswith(year) and (others[0] > 12 or "." in date):
        others.reverse()  # NIST puts the month first, but much of the world does not.
    if not others or not 0 < others[0] <= 12:  # Without a valid month, only the year is certain.
        return year
    return year + "".join(f"{number:02}" for number in others)
