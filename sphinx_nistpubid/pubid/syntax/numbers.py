"""Reads report numbers, which have their own shapes in each series."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache

from ..errors import PubIDError, did_you_mean
from ..series import SP_SUBSERIES
from ..vocabulary import MONTH_PATTERN, month_number

# A number ends before "2pd" and before "2024 Edition". Six or more digits are an update's date.
_SEGMENT = r"\d{1,5}(?!\d|(?:pd|prd|wd)\b|(?<=\d{4}) ?ed(?:ition)?\b(?![ .]*\d))"
_MORE = rf"(?:(?: ?- ?|_){_SEGMENT})*"
# Where a second segment must follow, any separator will do, as in "800 53" or "800.53".
_SECOND = rf"[ ._-]{{1,3}}{_SEGMENT}"
_PLAIN = rf"\d{{1,8}}(?!\d){_MORE}"

# These subseries only ever begin a longer number. SP 250 and SP 260 are publications too.
_ONLY_SUBSERIES = {"SP": ("500", "800", "1800", "1190GB")}

_NOT_A_HYPHEN = re.compile("[ ._][ ._-]*|-[ ._-]+")


def _hyphenated(text: str) -> str:
    return text if text.isdigit() else _NOT_A_HYPHEN.sub("-", text)


def _first_unpadded(text: str) -> str:
    # "044" means 44, but the zeros of SP 0000 and CS 0-30 are real.
    if text[0] == "0":
        text = re.sub("^0+(?=[1-9])", "", text)
    return _hyphenated(text)


def _all_unpadded(text: str) -> str:
    return re.sub(r"\b0+(?=\d)", "", _hyphenated(text))


def _month_and_year(text: str) -> str:
    return f"{text[-4:]}-{month_number(text):02}"


# A shape is a pattern and a function that prints its match. We try the shapes of a series in order,
# and then the plain shape.
_Shape = tuple[str, Callable[[str], str]]
_TWO_SEGMENTS: _Shape = (rf"[1-9]\d?00{_SECOND}{_MORE}", _hyphenated)
_PADDED: _Shape = (_PLAIN, _hyphenated)
_ISSUE: _Shape = (r"v\d{1,2}n\d{1,2}(?!\d)", str)
_SHAPES: dict[str, tuple[_Shape, ...]] = {
    "AI": (_TWO_SEGMENTS,),
    "AMS": (_TWO_SEGMENTS,),
    "CHIPS": (_TWO_SEGMENTS,),
    "CS": (_ISSUE, (r"e\d{1,3}-\d\d(?!\d)", str)),
    "CSM": (_ISSUE,),
    "CSWP": ((rf"\d{{8}}(?!\d){_MORE}", _hyphenated),),
    "DCI": (_PADDED,),
    "FIPS": ((r"\d{1,8}(?!\d)", _all_unpadded),),
    "GCR": (_PADDED,),
    "HB": ((rf"1(?:05|50) \d{{1,3}}(?![\d.]|[a-z]{{2}}){_MORE}", _hyphenated),),
    "ITLB": (
        (rf"{MONTH_PATTERN}[ .,]*(?:19|20)\d\d(?!\d)", _month_and_year),
        (r"(?:19|20)\d\d-(?:0[1-9]|1[0-2])(?!\d)", str),
    ),
    "MP": ((r"39\([1-3]\)", lambda text: f"39-{text[3]}"),),
    "OWMWP": (_PADDED,),
    "RPT": ((rf"{MONTH_PATTERN}-{MONTH_PATTERN}19\d\d(?!\d)", str.title),),
    "SP": (
        (rf"1?800{_SECOND}", _all_unpadded),
        (rf"1190 ?gb(?:{_SECOND})?", lambda text: _hyphenated(text.replace(" g", "g")).upper()),
        (rf"(?:{'|'.join(SP_SUBSERIES)})(?! \d{{4}}){_SECOND}{_MORE}", _hyphenated),
    ),
    "VTS": (_TWO_SEGMENTS,),
}

# These historic numbers follow no pattern. We keep each one whole, and read no elements in it.
_ONE_OFFS = {
    "CIRC": "12e2revjune 13e2revJune1908 15-April1909 e2 e2e sup supJun1925-Jun1926"
    " supJun1925-Jun1927 sup1925-1926",
    "CRPL": "1-2_3-1 1-2_3-1A 8-1_9-4 4-m-5 c4-4",
    "FIPS": "21-4B 173-1B",
    "HB": "28p11969",
    "IR": "80-2073.2 80-2073.3 7356-CAS 7356-FRA",
    "RPT": "ADHOC div9",
    "SP": "535v2a-l 535v2m-z 984.4 1011-I-2.0 1011-II-1.0 1075-NCNR 1113-BFRL 1113-PERMIS",
    "TN": "1648_2009",
}

# These SP 800 publications write the listed editions with a hyphen. None stands for all editions.
_HYPHEN_EDITIONS: dict[str, tuple[str, ...] | None] = {
    "800-63": None,
    "800-73": None,
    "800-76": None,
    "800-78": None,
    "800-79": ("1", "2"),
    "800-81": ("2",),
    "800-85": None,
    "800-96": None,
}


@cache
def _reader(series: str) -> tuple[re.Pattern[str], tuple[Callable[[str], str], ...]]:
    """Return a pattern that has a group for each shape of the series, and each group's printer."""
    shapes = list(_SHAPES.get(series, ()))
    if series in _ONE_OFFS:
        spellings = {number.lower(): number for number in _ONE_OFFS[series].split()}
        longest_first = sorted(spellings, key=len, reverse=True)
        pattern = rf"(?:{'|'.join(map(re.escape, longest_first))})(?![a-z\d])"
        shapes.insert(0, (pattern, spellings.__getitem__))
    if series != "ITLB":
        shapes.append((_PLAIN, _first_unpadded))
    patterns, printers = zip(*shapes, strict=True)
    return re.compile("|".join(f"({pattern})" for pattern in patterns), re.ASCII), printers


def read_number(series: str, text: str, start: int) -> tuple[str, int] | None:
    """Return the report number at `start` of lower-case `text`, and the position where it ends."""
    pattern, printers = _reader(series)
    match = pattern.match(text, start)
    if match is None or match.lastindex is None:
        return None
    number = printers[match.lastindex - 1](match[0])
    if number.startswith(("800", "1800", "500", "1190")):
        _refuse_slips(series, number, text[match.end() :], text[start:])
    return number, match.end()


def _refuse_slips(series: str, number: str, rest: str, typed: str) -> None:
    """Raise PubIDError for a common slip with a subseries, such as "SP 80053" or "FIPS 800-53".

    `typed` is the text from the number on, and `rest` is the text after the number.
    """
    if number in _ONLY_SUBSERIES.get(series, ()):
        raise PubIDError(
            f"the report number is incomplete, as {series} {number} is a whole subseries",
            f"add the publication's own number, as in '{series} {number}-12'",
        )
    if series == "SP" and (run_together := re.fullmatch(r"(1?800)(\d+)", number)):
        meant = f"SP {run_together[1]}-{run_together[2]}{_as_usually_written(rest)}"
        raise did_you_mean("the report number lacks its hyphen", meant)
    if series in ("FIPS", "IR") and re.match(r"1?800-\d", typed):
        raise did_you_mean(
            f"{number.partition('-')[0]} is a subseries of SP, not of {series}",
            f"SP {_as_usually_written(typed)}",
        )


def _as_usually_written(lowered: str) -> str:
    """Give a part's letter its capital again, as in "800-38D"."""
    return re.sub(r"(?:(?<=\d)|^)[a-h](?=r\d|\b)", lambda letter: letter[0].upper(), lowered)


def counts_with_hyphen(series: str, number: str) -> bool:
    """Tell whether NIST writes editions of this publication with a hyphen, as in FIPS 140-3."""
    return series == "FIPS" or (series == "SP" and number in _HYPHEN_EDITIONS)


def edition_as_published(series: str, number: str, edition: str) -> str:
    """Spell an edition as NIST does: "800-63 Rev. 4" is 800-63-4, but "800-81-3" is 800-81r3."""
    count = edition[1:]
    if (
        edition[0] in "r-"
        and count.isdigit()
        and len(count) < 3
        and counts_with_hyphen(series, number)
    ):
        hyphenated = _HYPHEN_EDITIONS.get(number)
        return ("-" if hyphenated is None or count in hyphenated else "r") + count
    return edition
