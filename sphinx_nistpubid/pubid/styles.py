"""Prints an identifier in each of the four styles."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .series import PUBLISHERS, has_hyphen_editions
from .vocabulary import (
    EDITION_TYPES,
    LANGUAGES,
    MONTHS,
    PART_TYPES,
    STAGE_IDS,
    STAGE_TYPES,
    type_and_id,
)

if TYPE_CHECKING:
    from .model import PubID

# This maps every accepted name of a style to the style that it stands for.
STYLES = {
    "short": "short",
    "full": "full",
    "long": "full",
    "abbrev": "abbrev",
    "abbreviated": "abbrev",
    "mr": "mr",
}


def render(pubid: PubID, style: str, with_publisher: bool) -> str:
    chosen = STYLES.get(style)
    is_bare = not (pubid.parts or pubid.edition or pubid.update or pubid.stage or pubid.translation)
    if chosen == "short":
        text = f"{pubid.series} {pubid.number}" if is_bare else _short(pubid)
        return f"{pubid.publisher} {text}" if with_publisher else text
    if chosen == "mr":
        series = pubid.series_entry.mr_code or pubid.series
        if is_bare:
            text = f"{series}.{pubid.number}"
        else:
            text = f"{series}.{code(pubid, pubid.parts)}{_stage_and_translation(pubid, '.')}"
        return f"{pubid.publisher}.{text}" if with_publisher else text
    if chosen is None:
        raise ValueError(f"unknown style {style!r}; use one of {', '.join(STYLES)}")
    return _in_words(pubid, chosen == "abbrev", with_publisher)


def code(pubid: PubID, parts: tuple[str, ...]) -> str:
    """Join the report number, the parts, the edition and the update, as in "800-57pt1r4-upd1"."""
    text = pubid.number
    if parts or pubid.edition:
        text += "".join(_in_order(pubid, parts, compact=True))
    return f"{text}-{pubid.update}" if pubid.update else text


def _in_order(pubid: PubID, parts: tuple[str, ...], *, compact: bool) -> tuple[str, ...]:
    """Return the parts and the edition in the order in which they are printed.

    The edition comes last unless it has a hyphen and would be misread there. "sup-2" would be read
    as supplement 2, and in most series "146-1991" would be read as a report number.
    """
    edition = pubid.edition
    if not edition:
        return parts
    position = len(parts)
    if edition[0] == "-":
        if has_hyphen_editions(pubid.series, pubid.number):
            may_precede = ("", "pt", "v") if compact else ("",)
            others = (i for i, part in enumerate(parts) if type_and_id(part)[0] not in may_precede)
            position = next(others, position)
        else:
            position = 1
    return (*parts[:position], edition, *parts[position:])


def _stage_and_translation(pubid: PubID, separator: str) -> str:
    text = separator + pubid.stage if pubid.stage else ""
    return text + separator + pubid.translation if pubid.translation else text


def _short(pubid: PubID) -> str:
    parts, addendum = pubid.parts, ""
    if parts and parts[-1].startswith("add"):
        parts, addendum = parts[:-1], f" Addendum {parts[-1][3:]}".rstrip()
    return f"{pubid.series} {code(pubid, parts)}{addendum}{_stage_and_translation(pubid, ' ')}"


def _in_words(pubid: PubID, abbreviated: bool, with_publisher: bool) -> str:
    """Return the identifier in the full or the abbreviated style."""
    column = 1 if abbreviated else 0  # Each table has the full word, and then its abbreviation.
    parts, text = pubid.parts, ""
    if parts and parts[-1] == "add":
        parts, text = parts[:-1], f"{PART_TYPES['add'][column]} to "
    if with_publisher:
        text += PUBLISHERS[pubid.publisher][column] + " "
    series = pubid.series_entry
    text += series.abbreviation if abbreviated and series.abbreviation else series.name
    text += " " + _number_in_words(pubid)
    for element in _in_order(pubid, parts, compact=False):
        kind, identifier = type_and_id(element)
        if kind in PART_TYPES:
            text += f" {PART_TYPES[kind][column]} {identifier}".rstrip()
        elif kind in EDITION_TYPES:
            text += f", {EDITION_TYPES[kind][column]} {identifier}"
        else:
            text += element
    if pubid.update:
        text += " " + _update_in_words(pubid.update, abbreviated)
    if pubid.stage:
        words = f"{STAGE_IDS[pubid.stage[0]]} {STAGE_TYPES[pubid.stage[1:]]}"
        text += f" ({pubid.stage.upper() if abbreviated else words})"
    if pubid.translation:
        text += f" ({pubid.translation.upper() if abbreviated else LANGUAGES[pubid.translation]})"
    return text


def _number_in_words(pubid: PubID) -> str:
    if pubid.series == "ITLB":
        return _month_in_words(pubid.number.replace("-", ""))
    return pubid.number


def _update_in_words(update: str, abbreviated: bool) -> str:
    if update.startswith("upd"):
        return f"{'Upd.' if abbreviated else 'Update'} {update[3:]}"
    if len(update) == len("yyyymm"):
        return f"({_month_in_words(update)} update)"
    return f"({update})"


def _month_in_words(yyyymm: str) -> str:
    return f"{MONTHS[int(yyyymm[4:]) - 1]} {yyyymm[:4]}"
