"""Decides whether NBS or NIST issued a publication. NBS became NIST in 1988."""

from __future__ import annotations

import re
from functools import cache, lru_cache

from .series import Series

FIRST_NIST_YEAR = 1989

# Each series has the numbers that NBS issued, and then the exceptions among them that NIST issued.
# "46" covers 46, 46-1 and so on, and "a..b" is a range. The "-1" of a FIPS counts as part of its
# number.
_NBS_NUMBERS = {
    "BSS": ("0..165", ""),
    "FIPS": (
        "0..145 147..148 152 155",
        "6-4..6-9 8-6..8-9 9-1 10-4 11-3 19-2 21-3..21-9 29-3 46 54-1 55 119-1 125-1"
        " 127-1..127-9 128-1..128-9 140-1..140-99",
    ),
    "GCR": ("70..87", ""),
    "HB": ("1..145", "105-4..105-99 144"),
    "IR": (
        "73..87 88-3000..88-3097 88-3689..88-3836 88-3854",
        "85-3273-4..85-3273-99 86-3471-1 86-3472-1 86-3473-1 88-3722 88-3724 88-3744 88-3777"
        " 88-3794 88-3801 88-3803 88-3808..88-3811 88-3817 88-3822 88-3824-2 88-3826 88-3828"
        " 88-3835",
    ),
    "LC": ("1..1135", ""),
    "MONO": ("1..174", ""),
    "NSRDS": ("1..73", ""),
    "SP": (
        "1..751 960-1..960-21",
        "250-23 250-27 250-31 250-34..250-9999 260-112..260-999 400-81..400-999 500-157"
        " 500-159..500-999 730 732 743..744 750 960-7 960-10",
    ),
    "TN": ("1..1249 1300..1317 1321", "789-1 886 990 1235 1310"),
}

# NBS NSRDS 49 and NIST NSRDS 49 are different publications, so here we trust a typed publisher.
_BOTH_USED_THE_NUMBERS = ("NSRDS", "PS")

# These editions and parts do not have the publisher that their number or year suggests.
_EXCEPTIONS = {
    "FIPS": {
        "NBS": "100-1-1991",
        "NIST": "(58-1|120-1|152|155)-1988|(126|127|128|130)-1987",
    },
    "HB": {"NBS": "105-1r1990|105-2e1996", "NIST": r"130|133(sup\d)?e[34]"},
    "IR": {"NBS": "81-2227r1989"},
    "MONO": {"NBS": "155e1999"},
    "SP": {
        "NBS": "260(e(1992|1998|200[2567]|2010)|sup1998|sup2001)|480-20e1996",
        "NIST": r"250-5A|305sup2\d|366sup4|559r1|708sup2|960-16e[23]",
    },
}

# NIST issued these after 1988, but files them under NBS. So it does some editions that are named by
# a later year.
_NISTS_WORK_UNDER_NBS = r"SP 960-\d+.*|FIPS (95|100)-1|LC 1136"

_Key = tuple[int, ...]


@lru_cache(maxsize=1024)
def issuer(
    series: Series,
    number: str,
    parts: tuple[str, ...],
    edition: str | None,
    typed: str | None = None,
) -> str:
    """Return the publisher under which NIST files this publication, and which its DOI has.

    `typed` is the publisher that the author wrote. It counts only where both used the same numbers.
    """
    if series.publisher:
        return series.publisher
    code = series.code
    rest = "".join(parts) + (edition or "")
    for publisher, pattern in _EXCEPTIONS.get(code, {}).items():
        if re.fullmatch(pattern, number + rest):
            return publisher
    counted = number + edition if edition and edition[0] == "-" else number
    key = tuple(map(int, re.findall(r"\d+", counted)))
    if typed and code in _BOTH_USED_THE_NUMBERS:
        return typed
    if code == "PS":  # The number ends with the year, as in PS 15-69.
        is_of_nbs_years = len(key) == 2 and 66 <= key[1] < FIRST_NIST_YEAR % 100
        return "NBS" if is_of_nbs_years else "NIST"
    nbs, but_nist = _NBS_NUMBERS.get(code, ("", ""))
    if not _is_in(key, nbs) or _is_in(key, but_nist):
        return "NIST"
    return "NIST" if _names_a_year_of_nist(code, number, rest) else "NBS"


def is_nists_work(code: str, number: str, rest: str) -> bool:
    """Tell whether a publication that is filed under NBS appeared after NBS had become NIST.

    `code` is that of the series, and `rest` has the parts and the edition.
    """
    if re.fullmatch(_NISTS_WORK_UNDER_NBS, f"{code} {number}{rest}"):
        return True
    return code in _NBS_NUMBERS and _names_a_year_of_nist(code, number, rest)


def _names_a_year_of_nist(code: str, number: str, rest: str) -> bool:
    # The second half of an IR's number, as in 80-2020, only looks like a year.
    dated = rest if code in ("IR", "GCR") else number + rest
    years = re.findall(r"(?<=[^\d])(?:19|20)\d\d(?!\d)", dated)
    return bool(years) and int(years[-1]) >= FIRST_NIST_YEAR


@cache
def _ranges(text: str) -> tuple[tuple[_Key, _Key], ...]:
    bounds = (item.split("..") for item in text.split())
    return tuple((_key(ends[0]), _key(ends[-1])) for ends in bounds)


def _key(number: str) -> _Key:
    return tuple(map(int, number.split("-")))


def _is_in(key: _Key, ranges: str) -> bool:
    return any(low <= key and key[: len(high)] <= high for low, high in _ranges(ranges))
