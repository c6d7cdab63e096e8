"""Reads what follows the report number.

The table has a row for each way to write an element. The text is a gap, an element, a gap, an
element and so on. The first row that fits wins.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from functools import cache, lru_cache
from typing import NamedTuple

from ..errors import PubIDError
from ..series import has_hyphen_editions
from ..vocabulary import (
    CHINESE_DIGITS,
    FOREIGN_PARTS,
    FOREIGN_REVISIONS,
    LANGUAGE_ALIASES,
    LANGUAGES,
    LEGACY_LANGUAGE_SUFFIXES,
    MONTH_PATTERN,
    type_and_id,
)
from ..well_known import KNOWN
from .characters import lower
from .dates import (
    DATE,
    DATE_WITH_WORDS,
    EAST_ASIAN_DATE,
    FOREIGN_DAY,
    FOREIGN_MONTH_AND_YEAR,
    YEAR,
    date_digits,
    is_foreign_month,
)
from .numbers import counts_with_hyphen
from .stages import ORDINALS, STAGE_PATTERN, stage_code

MAX_PARTS = 2
FINAL = "final"


class Element(str, Enum):
    """What a piece of text after the report number is. An error message may show the value."""

    PART = "part"
    EDITION = "edition"
    PRINTING = "printing"  # This date extends the edition before it, as in HB 44e2-1955.
    RELEASE = "release"
    UPDATE = "update"
    STAGE = "stage"
    TRANSLATION = "translation"
    DATE = "date"
    PUBLISHER = "publisher"  # Other languages put the publisher last, as in "del NIST".


@dataclass
class Elements:
    """The elements that have been read so far."""

    series: str
    number: str
    # If this is set, a spelled-out "Section" or "Appendix" is a part and not a locator.
    has_section_parts: bool
    is_typed: bool  # An author typed the text. It is not from a DOI or a file name.
    parts: list[str] = field(default_factory=list)
    # This has the elements that occur only once, such as the edition, the stage and the date.
    single: dict[Element, str] = field(default_factory=dict)
    # Each pair has an element and its spelling, if only old DOIs spell it so.
    legacy: list[tuple[str, str]] = field(default_factory=list)
    last: str = ""  # This is the value of the element that was read last.
    # This maps each date, release and version to how it was typed, with the punctuation before it.
    spellings: dict[str, str] = field(default_factory=dict)
    release: str = ""  # For example, "5.2.0".
    before_date: str = ""  # This is the punctuation before the date.

    def add(self, element: Element, value: str) -> None:
        if element is Element.PART:
            self._add_part(value)
        elif element is Element.PRINTING:
            self.single[Element.EDITION] += value
        elif element is Element.RELEASE:
            self.release = value
        elif self.single.setdefault(element, value) != value:
            first = self.single[element]
            problem = f"it has more than one {element.value}: {first!r} and {value!r}"
            raise PubIDError(problem, "keep one")
        self.last = value

    def _add_part(self, part: str) -> None:
        kind = type_and_id(part)[0]
        # NIST's syntax proposal of 2021 repeats the letter, as in "38A.pt-A".
        if not kind and part in self.parts:
            return
        for earlier in self.parts:
            if type_and_id(earlier)[0] == kind:
                raise PubIDError(
                    f"it has both the parts {earlier!r} and {part!r}", "cite each on its own"
                )
        if len(self.parts) == MAX_PARTS:
            raise PubIDError(f"{part!r} is a third part", "an identifier has at most two")
        self.parts.append(part)


class Row(NamedTuple):
    """One way to write an element."""

    element: Element
    pattern: str
    # This is a format string for the groups of the match, or a function of the match.
    value: str | Callable[[re.Match[str]], str]
    gap: str = ".*"  # The text before the element must match this pattern.
    only: str = ""  # If this is set, the row applies only where "SERIES number" matches it.
    when: Callable[[Elements], bool] | None = None  # This checks the elements that came before.
    legacy: bool = False  # Only old DOIs have this spelling, so it hints at the DOI.
    typed: bool = False  # Only authors write this. DOIs and file names never do.
    # This checks the match, where a pattern cannot.
    accepts: Callable[[re.Match[str]], bool] | None = None


_GLUED = ""
_IN_DOI = "[.-]?"
_HYPHEN = " ?- ?|_"
_NO_COMMA = r"\.? "
# A word can have its abbreviation after it, as in "Revision (Rev.) 5".
_JOIN = r"(?: ?\((?:rev|pt|vol|ver|ed|upd)\.?\))?[ ._:#-]{0,3}(?:(?:no\.|n\.?[°º]) ?)?"
_END = r"(?![a-z\d])"
_COUNT = r"0*(\d{1,4})(?!\d|(?:pd|prd|wd)\b)"
_ANY_COUNT = rf"(?:{_JOIN}{_COUNT})?"
_DOTTED = r"\.\d{1,3}(?![a-z\d])"
_MONTH_AND_DAY = r"(?:(?:0[1-9]|1[0-2])(?:[0-3]\d)?)?(?!\d)"  # These may follow a year.
_PART_OR_VOLUME = "(?:(part|pt)|volume|vol)"
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii", "xiv",
          "xv", "xvi", "xvii", "xviii", "xix", "xx")  # fmt: skip
_LANGUAGE_NAMES = {name.lower(): code for code, name in LANGUAGES.items()}
_LANGUAGE_WORDS = _LANGUAGE_NAMES | LANGUAGE_ALIASES | {code: code for code in LANGUAGES}
_LANGUAGE = f"({'|'.join(_LANGUAGE_WORDS)})(?: translation)?{_END}"
_DATED_FIPS = r"FIPS (\d\d?|1[0-35-7]\d)"


def _roman_part(match: re.Match[str]) -> str:
    return f"{'pt' if match[1] else 'v'}{_ROMAN.index(match[2]) + 1}"


def _letter(match: re.Match[str]) -> str:
    return match["letter"].upper()


def _titled(prefix: str) -> Callable[[re.Match[str]], str]:
    return lambda match: prefix + match[1].title()


def _numbered(prefix: str) -> Callable[[re.Match[str]], str]:
    return lambda match: f"{prefix}{_number_of(match[1])}"


def _number_of(digits: str) -> int:
    if digits in CHINESE_DIGITS:
        return CHINESE_DIGITS.index(digits) + 1
    return int(digits)


def _addendum(match: re.Match[str]) -> str:
    return "add" if match[1] in (None, "1") else "add" + match[1]


def _dated_update(match: re.Match[str]) -> str:
    digits = date_digits(match[1])
    return digits if len(digits) > len("yyyy") else f"upd{digits}"


def _legacy_language(match: re.Match[str]) -> str:
    return LEGACY_LANGUAGE_SUFFIXES[match[0]]


def _language(match: re.Match[str]) -> str:
    return _LANGUAGE_WORDS[match[1]]


def _is_first(read: Elements) -> bool:
    return not read.last


def _has_no_parts(read: Elements) -> bool:
    return not read.parts


def _follows_numbered_part(read: Elements) -> bool:
    return type_and_id(read.last)[0] in ("pt", "v")


def _follows_edition(read: Elements) -> bool:
    edition = read.single.get(Element.EDITION, "")
    return read.last == edition and re.fullmatch(r"(?:-|e|ver)\d\d?", edition) is not None


def _takes_hyphen_edition(read: Elements) -> bool:
    """Tell whether a number after a hyphen is an edition here, as in "FIPS 140-2"."""
    if Element.EDITION in read.single or (read.last and read.last not in read.parts):
        return False
    if has_hyphen_editions(read.series, read.number):
        return True
    return len(read.parts) == 1 and type_and_id(read.last)[0] in ("", "pt", "v")


def _takes_loose_edition(read: Elements) -> bool:
    """Tell whether a number after a space or a dot is an edition here, as in "FIPS 140 2"."""
    return _takes_hyphen_edition(read) and counts_with_hyphen(read.series, read.number)


def _takes_day_first(read: Elements) -> bool:
    """Tell whether a number before a month is a day. In "FIPS 140 2 May 2001" it is the edition."""
    known = KNOWN.get(f"{read.series} {read.number}")
    return not (known and "-" in known.newest and _takes_loose_edition(read))


def _takes_late_letter(read: Elements) -> bool:
    """Tell whether a letter part may follow the edition here, as in "SP 800-63-4 B"."""
    return not read.parts and read.last == read.single.get(Element.EDITION)


def _takes_section(read: Elements) -> bool:
    return read.has_section_parts and read.single.get(Element.EDITION, "-")[0] in "-e"


# fmt: off
_ROWS = (
    # Stages come first, so that "2pd" and "final draft" are never taken apart.
    Row(Element.STAGE, f"draft[2-9]?{_END}", lambda m: stage_code(m[0]), gap="-", legacy=True),
    Row(Element.STAGE, f"pd{_END}", "ipd", gap=r"\.", legacy=True),
    Row(Element.STAGE, f"ipd([2-9]){_END}", "{1}pd", gap="[ ._-]"),  # No DOI has this spelling.
    Row(Element.STAGE, rf"{STAGE_PATTERN}(?!\d)", lambda m: stage_code(m[0]), gap=".+"),
    Row(Element.STAGE, f"(?:[if]pd|iprd|iwd|draft){_END}", lambda m: stage_code(m[0])),
    Row(Element.STAGE, f"final{_END}", FINAL, gap=".+"),

    # A date names an update if the text calls it one, or if it is joined to the number.
    Row(Element.UPDATE, rf"(?:(?:includes|including|with) )?(?:errata )?update[ds]?"
        rf"(?: as of| of| on| in| from)?:? ({DATE})", _dated_update, gap=".+", typed=True),
    Row(Element.UPDATE, rf"({DATE}) (?:errata )?update{_END}(?![ .]*\d\d?\b)", _dated_update,
        gap=".+", typed=True),
    Row(Element.UPDATE, rf"{YEAR}(?:\d{{4}}|0[1-9]|1[0-2])(?!\d)", "{0}", gap="[-._]"),
    Row(Element.UPDATE, rf"{YEAR}\d{{4}}(?!\d)", "{0}", gap=r".*[(\[] ?"),
    Row(Element.UPDATE, rf"({YEAR}-[01]\d-[0-3]\d)(?!\d)", _dated_update, gap="-", typed=True),

    # Any other date is not part of the identifier. The rows below would take it for an edition.
    Row(Element.DATE, rf"(?=\d\d?[ a-z]){DATE}", "{0}", gap=" ", when=_takes_day_first,
        typed=True),
    Row(Element.DATE, FOREIGN_DAY + FOREIGN_MONTH_AND_YEAR, "{0}", gap=" ", when=_takes_day_first,
        typed=True, accepts=is_foreign_month),
    Row(Element.DATE, EAST_ASIAN_DATE, "{0}", gap=".+", typed=True),
    Row(Element.DATE, rf"(?=\d+[-/.]){DATE}", "{0}", gap=".* .*|.*[(,].*", typed=True),
    Row(Element.DATE, rf"(?:{DATE} ed(?:ition)?\b|e{YEAR}{_END})", "{0}", gap=".+",
        when=lambda read: Element.EDITION in read.single, typed=True),

    # These rows are for other languages. The rows below would take "1. Teil" for an edition.
    *(Row(Element.EDITION, pattern, _numbered("r"), typed=True) for pattern in FOREIGN_REVISIONS),
    *(Row(Element.PART, pattern, _numbered("pt"), typed=True) for pattern in FOREIGN_PARTS),

    # These rows read editions.
    Row(Element.RELEASE, r"(?:revision|rev|r|release|rel|version|ver|v|patch)[ ._:#-]{0,3}"
        rf"(5(?:{_DOTTED})+)", "{1}", only="SP 800-53", typed=True),
    Row(Element.RELEASE, rf"(?:release|rel){_JOIN}(\d\d?(?:{_DOTTED})*){_END}", "{1}", gap=".+",
        typed=True),
    Row(Element.PRINTING, rf"{YEAR}(?!\d)", "-{0}", gap="-", when=_follows_edition,
        only=f"{_DATED_FIPS}|(CIRC|HB) .*"),
    Row(Element.PRINTING, rf"({MONTH_PATTERN}(?:\d\d/)?\d{{1,4}})(?!\d)", _titled("-"), gap="-",
        when=_follows_edition, only=_DATED_FIPS),
    Row(Element.PRINTING, rf"e{YEAR}(?!\d)", "{0}", gap=_GLUED, when=_follows_edition,
        only="SP 800-87"),
    Row(Element.EDITION, rf"({MONTH_PATTERN}\d{{1,4}})(?!\d)", _titled("-"), gap="-",
        when=_is_first, only=_DATED_FIPS),
    Row(Element.EDITION, rf"(?:revision|rev|r){_JOIN}({MONTH_PATTERN}19\d\d)(?!\d)", _titled("r")),
    Row(Element.EDITION, rf"(?:revision|rev|r){_JOIN}([01]?\d/(?:19)?\d\d)(?!\d)", "r{1}",
        only=r"LC .*|IR [45]\d+"),
    Row(Element.EDITION, f"(?:revision|rev|r){_JOIN}1a{_END}", "r1a", only="SP 800-22"),
    Row(Element.EDITION, f"(?:revision|rev|r){_JOIN}{_COUNT}", "r{1}"),
    Row(Element.EDITION, f"(?:revision|rev|r){_JOIN}([a-h]){_END}", _titled("r")),
    Row(Element.EDITION, f"(?:rev|r){_END}", "r1", gap=_GLUED, legacy=True,
        only=r"CIRC 154|IR (\d\d-.*|6945|6969|7145)|SP (384|389|800-56|800-90)"
             "|TN (96|97|696|1355)"),
    Row(Element.EDITION, rf"({YEAR}) ?ed(?:ition)?\b(?![ .]*\d{{1,4}}\b)", "e{1}", gap=".+"),
    Row(Element.EDITION, f"({'|'.join(ORDINALS)}) (?:(e)dition|(e)d|(r)evision){_END}",
        lambda m: (m[2] or m[3] or m[4]) + ORDINALS[m[1]], gap=".+"),
    Row(Element.EDITION, f"(?:(?:edition|ed){_JOIN}|e){_COUNT}", "e{1}"),
    Row(Element.EDITION, rf"(?:version|ver){_JOIN}(\d{{1,4}}(?!\d)(?:{_DOTTED})*)", "ver{1}"),
    Row(Element.EDITION, rf"v(\d{{1,2}}(?:{_DOTTED})+)", "ver{1}", legacy=True),
    Row(Element.EDITION, rf"v[. ]+(\d{{1,2}}(?:{_DOTTED})+)", "ver{1}", typed=True),
    Row(Element.EDITION, rf"([1-9]\d?|{YEAR})(?!\d)", "-{1}", gap=_HYPHEN,
        when=_takes_hyphen_edition),
    Row(Element.EDITION, r"([1-9])(?!\d|\.\d+\b)", "-{1}", gap="[ .]", when=_takes_loose_edition),

    # These rows read updates. An update from before 2022 has the DOI of its edition.
    Row(Element.UPDATE, rf"(?:update|upd|u){_JOIN}{_COUNT}[:-](?:19\d\d|20[01]\d|202[01])"
        rf"{_MONTH_AND_DAY}", "upd{1}", legacy=True),
    Row(Element.UPDATE, rf"(?:(?:update|upd|change notice){_JOIN}|u){_COUNT}"
        rf"(?:[:-]{YEAR}{_MONTH_AND_DAY})?", "upd{1}"),
    Row(Element.UPDATE, f"upd{_END}", "upd1", gap="[-/]", legacy=True,
        only="(AMS|IR|TN) .*|SP 500-.*"),

    Row(Element.DATE, rf"{DATE_WITH_WORDS}(?: ed(?:ition)?\b)?", "{0}", gap=".+", typed=True),
    Row(Element.DATE, f"(?:{FOREIGN_DAY})?{FOREIGN_MONTH_AND_YEAR}", "{0}", gap=".+", typed=True,
        accepts=is_foreign_month),
    Row(Element.PUBLISHER, f"(?:de[ls]?|d[ou]|vom) nist{_END}", "NIST", gap=" ", typed=True),

    # These rows read parts. SP 800-53 has no numbered parts, but it has a control "PT-2".
    Row(Element.PART, f"(?:part|pt){_JOIN}{_COUNT}", "pt{1}", only="(?!SP 800-53$).*"),
    Row(Element.PART, f"(?:part{_JOIN}|pt[. ]*){_COUNT}", "pt{1}"),
    Row(Element.PART, f"(?:volume|vol|v){_JOIN}{_COUNT}", "v{1}"),
    Row(Element.PART, f"()({'|'.join(_ROMAN)}){_END}", _roman_part, gap="/", when=_is_first,
        typed=True),
    Row(Element.PART, f"()(i[iv]|iii){_END}", _roman_part, gap="[ -]", when=_is_first, typed=True),
    Row(Element.PART, rf"(?:{_PART_OR_VOLUME}{_JOIN}|v[. ]+)({'|'.join(_ROMAN)}){_END}",
        _roman_part),
    Row(Element.PART, f"{_PART_OR_VOLUME}[ ._-]+(?P<letter>[a-h]){_END}", _letter,
        when=_has_no_parts),
    Row(Element.PART, f"pt-(?P<letter>[a-z]){_END}", _letter,
        when=lambda read: read.last.isupper()),
    Row(Element.PART, f"p{_COUNT}", "pt{1}", gap="[_-]?", legacy=True),
    Row(Element.PART, f"sec{_COUNT}", "sec{1}", gap=_IN_DOI),
    Row(Element.PART, f"(?:section|sect|sec){_JOIN}{_COUNT}", "sec{1}", gap=_NO_COMMA,
        when=_takes_section),
    Row(Element.PART, rf"(?:supplement|suppl?|sup){_JOIN}({MONTH_PATTERN}19\d\d|1?\d/19\d\d)(?!\d)",
        _titled("sup")),
    Row(Element.PART, f"(?:supp(?![lt])(?:{_COUNT})?(?![ ._:#-]*\\d)|sup-({YEAR}){_END})",
        "sup{1}{2}", gap=_GLUED, legacy=True),
    Row(Element.PART, f"(?:supplement|suppl|supp(?!t)|sup){_ANY_COUNT}", "sup{1}"),
    Row(Element.PART, f"(?:index|indx|idx){_ANY_COUNT}", "indx{1}"),
    Row(Element.PART, f"(?:addendum|add)(?:{_JOIN}(?!{YEAR}){_COUNT})?", _addendum),
    Row(Element.PART, f"(?:insert|ins){_ANY_COUNT}", "ins{1}"),
    Row(Element.PART, f"(?:errata|erratum|err){_ANY_COUNT}", "err{1}"),
    Row(Element.PART, f"app(?!endi)(?:{_COUNT})?", "app{1}", gap=_IN_DOI),
    Row(Element.PART, f"(?:appendix|app){_ANY_COUNT}", "app{1}", gap=_NO_COMMA,
        when=_takes_section),

    # These rows read translations. "pt" and "ar" can also begin a part or a revision, so they apply
    # only to the publications that have such a translation.
    Row(Element.TRANSLATION, f"(?:es|chi|port|viet){_END}", _legacy_language, gap=_GLUED,
        legacy=True),
    Row(Element.TRANSLATION, f"pt{_END}", _legacy_language, gap=_GLUED, legacy=True,
        only=r"CSWP .*|IR 82\d\d|SP 800-181"),
    Row(Element.TRANSLATION, f"(?:ar|bg|fr|id|pl){_END}", _legacy_language, gap=_GLUED, legacy=True,
        only=r"CSWP \d{8}"),
    Row(Element.TRANSLATION, f"sp{_END}", _legacy_language, gap=_GLUED, legacy=True, only="LC .*"),
    Row(Element.TRANSLATION, _LANGUAGE, _language, gap=".+"),
    Row(Element.TRANSLATION, f"(?![a-z]r[a-h]{_END}){_LANGUAGE}", _language),

    # A letter part comes last, because every word begins with a letter. A lone R or V is a revision
    # or a volume that lacks its number.
    Row(Element.PART, r"(?P<letter>[a-qs-uw-z])(?!\d)", _letter, gap=_GLUED, when=_is_first),
    Row(Element.PART, r"(?P<letter>[a-h])(?:(?![a-z\d]|\.\d+\b)|(?=r\d|rev))", _letter,
        gap=r"[ ._-]| ?\(", when=_is_first),
    Row(Element.PART, r"(?P<letter>[a-c])(?![a-z\d]|\.\d)", _letter, gap=" ?", only="SP 800-63",
        when=_takes_late_letter),
    Row(Element.PART, "(?P<letter>[a-h])(?![a-z]{2}|\\d)", _letter, gap=_GLUED,
        when=_follows_numbered_part, only="(?!FIPS|SP 800-).*"),
)
# fmt: on

_GAP = re.compile(r"[ ,:._/()\[\]-]*")
_HARMLESS_ENDING = re.compile(r"[ ,.)\]]*")


@lru_cache(maxsize=64)
def _rows_after(gap: str, is_typed: bool) -> tuple[Row, ...]:
    return tuple(row for row in _ROWS if re.fullmatch(row.gap, gap) and (is_typed or not row.typed))


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    """Compile a row's pattern when it is first tried. One identifier needs only a few rows."""
    return re.compile(pattern, re.ASCII)


def read_elements(read: Elements, typed: str, position: int) -> int:
    """Add the elements of `typed`, from `position` on, to `read`. Return where they end."""
    text = lower(typed)
    publication = f"{read.series} {read.number}"
    while position < len(text):
        if _HARMLESS_ENDING.fullmatch(text, position):
            return len(text)
        gap = _GAP.match(text, position)
        start = gap.end() if gap else position
        for row in _rows_after(text[position:start], read.is_typed):
            match = _compiled(row.pattern).match(text, start)
            if match and _applies(row, match, read, publication):
                break
        else:
            return position  # No row fits the text here.
        value = row.value(match) if callable(row.value) else _expand(row.value, match)
        read.add(row.element, value)
        if row.element is Element.DATE:
            read.before_date = text[position:start]
        if read.is_typed and row.element in (Element.DATE, Element.RELEASE, Element.EDITION):
            read.spellings[value] = _with_its_punctuation(typed[position : match.end()], match[0])
        if row.legacy and " " not in text[position:start]:
            read.legacy.append((value, text[position : match.end()]))
        position = match.end()
    return position


def _with_its_punctuation(typed: str, element: str) -> str:
    """Prepare `typed`, which is a gap and an element, to be printed after an identifier."""
    gap, words = typed[: -len(element)].lstrip(".)]"), typed[-len(element) :]
    if "(" in gap:
        return f"{gap}{words})"
    if "[" in gap:
        return f"{gap}{words}]"
    return f"{gap}{words}" if gap.strip("-_/") else f" {words}"


def _applies(row: Row, match: re.Match[str], read: Elements, publication: str) -> bool:
    """Tell whether a row whose pattern has matched also meets its other conditions."""
    if row.only and not re.fullmatch(row.only, publication):
        return False
    if row.when and not row.when(read):
        return False
    return row.accepts is None or row.accepts(match)


def _expand(template: str, match: re.Match[str]) -> str:
    return template.format(match[0], *match.groups(""))
