"""Words the error for text that the grammar refuses, and proposes the likely fix."""

from __future__ import annotations

import re
from collections.abc import Iterable
from difflib import get_close_matches

from ..errors import HOW_TO_WRITE, PubIDError, did_you_mean, outside_the_scheme
from ..model import PubID
from ..series import APPLIED_MATHEMATICS, ExtraSeries
from ..vocabulary import EDITION_TYPES, LANGUAGES, PART_TYPES
from ..well_known import KNOWN
from .elements import Element, Elements
from .head import Head, known_names

_OTHER_BODIES = ("RFC", "BCP", "ISO", "IEC", "IEEE", "ANSI", "ASTM", "ETSI", "ITU", "JCGM", "OIML")
_EXAMPLE_NUMBERS = {"ITLB": "August 2020", "SP": "800-53"}

# Each of these words needs a number. The value is the element's name and an example.
_NEEDS_A_NUMBER = {
    "revision|rev|r": ("revision", "r1"),
    "edition|ed": ("edition", "e2020"),
    "version|ver": ("version", "ver2"),
    "part|pt": ("part", "pt1"),
    "volume|vol|v": ("volume", "v1"),
    "update|upd": ("update", "-upd1"),
}


def _closest(word: str, choices: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(word.lower(), list(choices), 1, 0.74)), None)


def bad_head(text: str, head: Head, extra: ExtraSeries) -> PubIDError:
    """Return the error for text that has no series, or no report number after the series."""
    start = head.end
    while (
        start and text[start - 1].isalpha() and not text[:start].lower().endswith(("nist", "nbs"))
    ):
        start -= 1
    rest = text[start:].strip()
    word = re.match(r"[^\W\d_]+", rest)
    if head.series:
        code = head.series.code
        example = _EXAMPLE_NUMBERS.get(code, "197")
        problem = f"{rest!r} is not a report number" if rest else "the report number is missing"
        return PubIDError(problem, f"write it after the series, as in '{code} {example}'")
    if word and word[0].upper() in _OTHER_BODIES and not head.publisher:
        return PubIDError(
            f"{word[0]!r} is not a NIST series",
            "cite it with sphinxcontrib-bibtex, and set nist_bibtex = True to have one list of"
            " references",
        )
    if word:
        names = known_names(extra)
        # A hint may mend a slip. It must not make up a series from one word of a longer name.
        alike = (name for name in names if abs(len(name) - len(word[0])) <= 2)
        meant = _closest(word[0], alike)
        if meant and not re.match(r"\s+[^\W\d]{5}", rest[word.end() :]):
            fixed = text[:start] + names[meant] + rest[word.end() :]
            return did_you_mean(f"{word[0]!r} is not a NIST series", fixed)
        fix = HOW_TO_WRITE
        if head.publisher:
            fix = "check the spelling, or add the series with nist_series"
        return PubIDError(f"{word[0]!r} is not a NIST series", fix)
    if re.match(r"\d+(?![a-z]{2}\b)\b|\d+[A-Za-z]\d*\b", rest):
        likely = "FIPS" if re.match(r"(1[0-9]|20)\d(?!\d)", rest) else "IR"
        offer = f"{likely} {rest}"
        return PubIDError("the series is missing", f"name it, as in {offer!r}", offer=offer)
    problem = f"{rest!r} is not a NIST series" if rest else "it names no series"
    return PubIDError(problem, HOW_TO_WRITE)


def impossible_number(series: str, number: str, rest: str, in_sp_800: PubID | None) -> PubIDError:
    """Return the error for a report number that its series cannot have.

    `rest` is the text after the number. `in_sp_800` is the text read with "SP 800-" before its
    number.
    """
    if series == "AMS":
        return outside_the_scheme(APPLIED_MATHEMATICS)
    if series == "FIPS":
        problem = "no FIPS has a number of more than three digits"
        if len(number) == 4:
            return did_you_mean(problem, f"FIPS {number[:3]}-{number[3:]}{rest}")
        return PubIDError(problem, "check the number")
    problem = f"no Special Publication has a number as low as {number}"
    if in_sp_800 is None:
        return did_you_mean(problem, f"SP 800-{number}{rest}")
    suggestions = [in_sp_800.render(publisher=False)]
    if f"FIPS {number.partition('-')[0]}" in KNOWN:
        suggestions.append(f"FIPS {number}{rest}")
    fix = f"did you mean {' or '.join(map(repr, suggestions))}?"
    return PubIDError(problem, fix, suggestion=suggestions[0], offer=suggestions[-1])


def _with_brackets_closed(text: str) -> str:
    for opening, closing in ("()", "[]"):
        text += closing * (text.count(opening) - text.count(closing))
    return text


def bad_tail(text: str, position: int, read: Elements) -> PubIDError:
    """Return the error for text that the grammar understood only up to `position`."""
    if len(read.last) == 1 and text[position - 1 : position + 1].isalpha():
        position -= 1  # The grammar took the "x" of "xyz" for a letter part.
    # The grammar stops before the closing bracket of "(2024)".
    understood = _with_brackets_closed(text[:position].strip(" (["))
    rest = _with_brackets_closed(text[position:].strip(" ,:._/()[]-")) or text[position:].strip()
    lower = rest.lower()
    base = f"{read.series} {read.number}{''.join(read.parts)}"
    for words, (element, example) in _NEEDS_A_NUMBER.items():
        if re.fullmatch(words, lower):
            return PubIDError(
                f"the {element} has no number after {rest!r}",
                f"add it, as in {understood + example!r}, or drop the word",
                offer=understood + example,
            )
    edition = read.single.get(Element.EDITION)
    if edition and re.fullmatch("[a-h]", lower):
        problem = f"the letter {rest!r} cannot follow the edition"
        return did_you_mean(problem, base + rest.upper() + edition)
    problem = f"{rest!r} is not understood"
    if re.match(r"(?:[;&+/] ?|and |or )?(?:(?:nist|nbs|sp|fips|ir)\b|[1-9]\d\d)", lower):
        return PubIDError(problem, "write each identifier in full; in a role, separate them by ';'")
    if re.match(r"[a-z]{2}-\d\d?\.\d", lower):
        return PubIDError(f"{rest!r} is not a locator", "to cite a control, write :nist:control:")
    if re.match(r"§|(?:sec|app|annex|table|fig|alg|page|pp?\.|[a-z]{2}-\d)", lower):
        return PubIDError(
            f"{rest!r} looks like a place in the publication, not a part of its identifier",
            f"write {understood!r}; the :nist: role also takes a place, as in ', Section 3.1',"
            " and other words go after its closing backtick",
            offer=understood,
        )
    spelled = [names[0] for names in (*PART_TYPES.values(), *EDITION_TYPES.values())]
    known = {
        word.lower(): word
        for word in (*spelled, "Rev", "Update", "Draft", "ipd", *LANGUAGES.values())
    }
    word = re.match("[a-z]+", lower)
    if word and (meant := _closest(word[0], known)) and meant != word[0]:
        return PubIDError(problem, f"did you mean {known[meant]!r}?")
    return PubIDError(
        problem,
        "if it is no part of the identifier, move it out of the citation; in a role, put it after"
        " the closing backtick",
    )
