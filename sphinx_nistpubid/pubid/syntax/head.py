"""Reads the words before the report number: the publisher, the series and sometimes a stage."""

from __future__ import annotations

import re
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from ..errors import PubIDError, outside_the_scheme
from ..series import JOURNALS, NOT_PUBLICATIONS, PUBLISHERS, SERIES, ExtraSeries, Series, letters_of
from .stages import STAGE_PATTERN, stage_code

# The head ends at the first digit, unless that digit counts a draft ("SP 2PD 800-188").
HEAD_EXTENT = re.compile(
    r"\D*(?:[1-9](?:(?:pd|prd|wd)\b|(?:st|nd|rd|th)(?= (?:public|draft|prelim|work)))\D*)?",
    re.ASCII,
)
# Besides punctuation, a gap can have a word for "number" or for "of".
_GAP = re.compile(
    r"(?:['’]s |[ ,;:._#/()\[\]'的の-]|n\.?[°º]|(?<![a-z])(?:no|nr|number|de[ls]?|d[ou])(?![a-z]))*"
)
_WORD = re.compile(r"[a-zß-ÿ]+|[\u30a0-\u9fff]+")
# Only these names can run straight into the next word, as in "NISTIR" and "nbscsmv9n10".
_GLUED = re.compile("nist|nbs|csm(?=v)")


class Head(NamedTuple):
    """What the words before the report number say. They end at the position `end`."""

    publisher: str | None
    series: Series | None
    stage: str | None
    addendum: bool
    spelled_out: bool  # The publisher is written as in the full or the abbreviated style.
    end: int


class _Kind(Enum):
    """What a name in the head stands for. An error message may show the value."""

    PUBLISHER = "publisher"
    LONG_PUBLISHER = "long publisher"  # The name is that of the full or the abbreviated style.
    SERIES = "series"
    ANY_SERIES = "any series"  # The word is "publication", which names no series.
    STAGE = "stage"
    ADDENDUM = "addendum"
    JOURNAL = "journal"
    NO_PUBLICATION = "no publication"


class _Names(NamedTuple):
    # This maps the letters of a name to its kind and its code.
    meanings: dict[str, tuple[_Kind, str]]
    series: dict[str, Series]
    longest: int  # The longest name has this many letters.


@lru_cache(maxsize=16)
def _names(extra: ExtraSeries) -> _Names:
    series = SERIES | {entry.code: entry for entry in extra}
    meanings = {letters_of(name): (_Kind.JOURNAL, name) for name in JOURNALS}
    for others, what in NOT_PUBLICATIONS.items():
        meanings |= {letters_of(name): (_Kind.NO_PUBLICATION, what) for name in others.split("|")}
    meanings |= dict.fromkeys(("addendumto", "addto"), (_Kind.ADDENDUM, "add"))
    meanings |= dict.fromkeys(("pub", "publication"), (_Kind.ANY_SERIES, "publication"))
    for code, names in PUBLISHERS.items():
        meanings[code.lower()] = (_Kind.PUBLISHER, code)
        meanings |= {letters_of(name): (_Kind.LONG_PUBLISHER, code) for name in names}
    meanings["nationalinstituteofstandardstechnology"] = (_Kind.LONG_PUBLISHER, "NIST")
    for entry in series.values():
        meanings |= {letters_of(name): (_Kind.SERIES, entry.code) for name in entry.spellings()}
    return _Names(meanings, series, max(map(len, meanings)))


@lru_cache(maxsize=1024)
def read_head(text: str, extra: ExtraSeries) -> Head:
    """Read names from the start of lower-case `text`, up to the first word that is not a name."""
    names = _names(extra)
    found: dict[_Kind, str] = {}
    position = _skip_gap(text, 0)
    while token := _name_at(text, position, names) or _stage_at(text, position):
        kind, value, end = token
        if kind is _Kind.JOURNAL:
            raise PubIDError(
                f"the journal {value} is outside NIST's identifier scheme",
                "cite the article by its own DOI",
            )
        if kind is _Kind.NO_PUBLICATION:
            raise outside_the_scheme(value)
        if kind is _Kind.LONG_PUBLISHER:
            found[kind], kind = value, _Kind.PUBLISHER
        if found.setdefault(kind, value) != value:
            problem = f"it has more than one {kind.value}: {found[kind]} and {value}"
            raise PubIDError(problem, "keep one")
        position = _skip_gap(text, end)
    spelled_out = _Kind.LONG_PUBLISHER in found
    vague = found.get(_Kind.SERIES) == "RPT" and "rpt" not in text
    if vague and not spelled_out and found.get(_Kind.PUBLISHER) != "NBS":
        raise PubIDError(
            "'Report' does not name one series", "write IR for an internal report, or NBS RPT"
        )
    series = names.series.get(found.get(_Kind.SERIES, ""))
    addendum = _Kind.ADDENDUM in found
    publisher, stage = found.get(_Kind.PUBLISHER), found.get(_Kind.STAGE)
    return Head(publisher, series, stage, addendum, spelled_out, position)


def _skip_gap(text: str, position: int) -> int:
    gap = _GAP.match(text, position)
    return gap.end() if gap else position


def _name_at(text: str, start: int, names: _Names) -> tuple[_Kind, str, int] | None:
    """Return the kind, the code and the end of the longest name that begins at `start`."""
    if not _WORD.match(text, start):
        return None
    best = None
    letters = ""
    for word in _WORD.finditer(text, start):
        letters += word[0] if word[0].isascii() else letters_of(word[0])
        if len(letters) > names.longest:
            break
        if letters in names.meanings:
            best = (*names.meanings[letters], word.end())
    if best is None and (glued := _GLUED.match(text, start)):
        return (*names.meanings[glued[0]], glued.end())
    return best


def _stage_at(text: str, start: int) -> tuple[_Kind, str, int] | None:
    stage = re.compile(STAGE_PATTERN).match(text, start)
    return (_Kind.STAGE, stage_code(stage[0]), stage.end()) if stage else None


def known_names(extra: ExtraSeries) -> dict[str, str]:
    """Map the letters of every name of a publisher or a series to its code."""
    meanings = _names(extra).meanings.items()
    wanted = (_Kind.PUBLISHER, _Kind.LONG_PUBLISHER, _Kind.SERIES, _Kind.ANY_SERIES)
    return {name: code for name, (kind, code) in meanings if kind in wanted}
