"""The ways to write a date. It may follow an identifier, or name one of its updates."""

from __future__ import annotations

import re

from ..vocabulary import MONTH_PATTERN, month_number

YEAR = r"(?:19|20)\d\d"
_MONTH = rf"{MONTH_PATTERN}\.?"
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
# For lower-case text.
DATE = rf"(?:{'|'.join(_FULLER_DATES)}|{YEAR})(?![a-z\d])"
DATE_WITH_WORDS = rf"(?:(?:dated|published|issued|released|of|from)(?: in| on|:)? )?{DATE}"


def date_digits(date: str) -> str:
    """As much of "yyyymmdd" as a match of DATE says for certain."""
    if date.isdigit():
        return date
    numbers: list[str] = re.findall(r"\d+", date)
    year = next(number for number in numbers if len(number) == 4)
    others = [int(number) for number in numbers if len(number) < 4]
    if month := re.search(MONTH_PATTERN, date):
        others.insert(0, month_number(month[0]))
    elif len(others) == 2 and not date.startswith(year) and (others[0] > 12 or "." in date):
        others.reverse()  # NIST puts the month first, but much of the world does not
    return year + "".join(f"{number:02}" for number in others if 0 < others[0] <= 12)
