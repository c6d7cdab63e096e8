"""Making fetched titles, names, dates and DOIs fit to print."""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from ..record import DATE_PATTERN, UNPRINTABLE, Author

_ENTITY = re.compile(r"&#?\w+;")
# Only markup that publishers use. Anything else in angle brackets is the title's own text.
_TAG = re.compile(
    r"</?(?:i|b|u|em|strong|italic|bold|scp|sc|tt|ovl|font|span|su[bp]|(?:mml|jats):\w+)"
    r"(?:\s+[\w:-]+=[^<>]*)?/?>",
    re.IGNORECASE,
)
_SCRIPT = re.compile(r"<(su[bp])>([^<>]*)</\1>", re.IGNORECASE)
_PLAIN = "0123456789+-−=()"
_SCRIPTS = {
    "sub": str.maketrans(_PLAIN + "aeoxn", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎ₐₑₒₓₙ"),
    "sup": str.maketrans(_PLAIN + "n", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ⁿ"),
}
_ABBREVIATED = re.compile(r"(?:\b[^\W\d]|\.\.|\b(?:Inc|Ltd|Co|Corp|Jr|etc))\.$")
_SUFFIX = re.compile(r",? (Jr|Sr|II|III|IV)\b\.?")


def clean_text(text: str) -> str:
    if "&" in text:
        for _ in range(2):  # Crossref has "&amp;amp;" too
            text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    if "<" in text:
        text = _SCRIPT.sub(lambda match: _as_script(match[1].lower(), match[2]), text)
        text = _TAG.sub("", re.sub(r"(?i)<br ?/?>", " ", text))
    text = " ".join(text.split())
    if not text.isprintable():
        text = " ".join(re.sub(UNPRINTABLE, "", text).split())
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _as_script(kind: str, text: str) -> str:
    table = _SCRIPTS[kind]
    return text.translate(table) if all(ord(character) in table for character in text) else text


def clean_title(*pieces: str) -> str:
    """Join a title and its subtitles, without the punctuation that cataloguers end each with."""
    cleaned = (clean_text(piece).rstrip(" :;,/=") for piece in pieces)
    title = ": ".join(filter(None, cleaned))
    if "^" in title:  # the catalogue's "^60Co" and "m^3"
        title = re.sub(r"\^(-?\d+)", lambda match: _as_script("sup", match[1]), title)
    return _without_full_stop(title)


@lru_cache(maxsize=32_768)
def clean_name(name: str) -> Author:
    """Read "Surname, Given (Fuller form), Jr., 1930-". With no comma, it is an organisation."""
    name = clean_text(name).strip('" ,')
    personal = re.sub(r" ?\([^()]*\)|,? (?:[bd]\. )?\d{4}-?(?:\d{4})?|,? et al\.?", "", name)
    suffix = _SUFFIX.search(personal)
    family, comma, given = _SUFFIX.sub("", personal).replace(";", ",").partition(",")
    if not comma or len(family.split()) > 3:
        return Author(_without_full_stop(re.sub(r" \(U\.S\.\)", "", name)))
    given = _without_full_stop(" ".join(given.replace(",", " ").split()))
    return Author(family.strip(), given, suffix[1] if suffix else "")


def distinct(authors: Iterable[Author]) -> tuple[Author, ...]:
    """Without the repeat of the lead author that the catalogue often has."""
    kept: list[Author] = []
    for author in authors:
        repeats_lead = len(kept) == 1 and _is_same_person(author, kept[0])
        if author.family and author not in kept and not repeats_lead:
            kept.append(author)
    return tuple(kept)


def _is_same_person(one: Author, other: Author) -> bool:
    """As "Barker, Elaine B." and "Barker, E."; but Yi Zhang and Yu Zhang are two."""
    if one.family != other.family:
        return False
    names = (re.findall(r"\w+", person.given.lower()) for person in (one, other))
    return all(a.startswith(b) or b.startswith(a) for a, b in zip(*names, strict=False))


def clean_date(text: object) -> str:
    found = re.search(DATE_PATTERN, text) if isinstance(text, str) else None
    return found[0] if found else ""


def _without_full_stop(text: str) -> str:
    """Drop a closing full stop, but not that of an initial or an abbreviation."""
    if not text.endswith(".") or _ABBREVIATED.search(text[-8:]):
        return text
    return text[:-1].rstrip()
