"""Cleans fetched text, titles and dates, so that they are fit to print."""

from __future__ import annotations

import html
import re
import unicodedata

from ..record import DATE_PATTERN, UNPRINTABLE

# "R&D" is no entity, so only numbers and a few names may lack their semicolon.
_ENTITY = re.compile(r"&#?\w+;|&#(?:\d+|[xX][0-9a-fA-F]+)|&(?:micro|deg|Aring|plusmn|amp\b)")
# We remove only the tags that publishers use. Other text in angle brackets belongs to the title.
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
# This matches an accented letter whose UTF-8 was read as Latin-1, as in "FranÃ§ois".
_READ_AS_LATIN_1 = r"[ÂÃÄÅ][\x80-\x9f\xa1-\xbf]"
# These signs went through several wrong encodings. The number and the unit show what they were.
_GARBLED = "(?:¿\u0310[¿ư]|ÿ\u0300₂|\ufffd)"
_GARBLED_SIGNS = {
    rf"(\d ?){_GARBLED}(?=[CFK]\b| gloss)": "°",
    rf"(\d ?){_GARBLED}(?=m)": "µ",
    r"(\d ?)©⁵": "Å",
}
# These marks are what is left of accents and symbols after several wrong encodings.
_STRAY_MARKS = (
    r"¿\u0310[¿ư]|(?<=\w)¿²?|(?<=[A-Za-z])(?:Ì[³¹ⁿ]|\?[¹ⁿ]|áI[§⁶]|♯⁻|\u030b{2})"
    r"|©⁵|℗ÿ?|ÿ\u0300₂|\ufffd"
)
_ABBREVIATED = re.compile(r"(?:\b[^\W\d]|\.\.|\b(?:Inc|Ltd|Co|Corp|Jr|etc))\.$")


def clean_text(text: str) -> str:
    """Return the text on one line, without entities, tags, garbled signs or control characters."""
    if "&" in text:
        for _ in range(2):  # Crossref has "&amp;amp;" too.
            text = _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)
    if "<" in text:
        text = _SCRIPT.sub(lambda match: _as_script(match[1].lower(), match[2]), text)
        text = _TAG.sub("", re.sub(r"(?i)<br ?/?>", " ", text))
    if not text.isascii():
        for garbled, sign in _GARBLED_SIGNS.items():
            text = re.sub(garbled, rf"\g<1>{sign}", text)
        text = re.sub(_STRAY_MARKS, "", re.sub(_READ_AS_LATIN_1, _as_utf_8, text))
    text = " ".join(text.split())
    if not text.isprintable():
        text = " ".join(re.sub(UNPRINTABLE, "", text).split())
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def _as_utf_8(garbled: re.Match[str]) -> str:
    return garbled[0].encode("latin-1").decode()


def _as_script(kind: str, text: str) -> str:
    """Write the text in subscript or superscript, if Unicode has all its characters so."""
    table = _SCRIPTS[kind]
    return text.translate(table) if all(ord(character) in table for character in text) else text


def clean_title(*pieces: str) -> str:
    """Join a title and its subtitles, without the punctuation that cataloguers end each with."""
    cleaned = (clean_text(piece).rstrip(" :;,/=").lstrip(" :;") for piece in pieces)
    title = ": ".join(filter(None, cleaned))
    if "^" in title:  # The library writes superscripts as in "^60Co" and "m^3".
        title = re.sub(r"\^(-?\d+)", lambda match: _as_script("sup", match[1]), title)
    title = re.sub(r" ([:;])(?: ?:)* ?", r"\1 ", title)
    return without_full_stop(_unquoted(without_full_stop(title)))


def _unquoted(title: str) -> str:
    """Undo the quoting of a CSV file, which some titles still have. It doubles each inner quote."""
    inner = title[1:].removesuffix('"')
    if title.startswith('"') and '"' not in inner.replace('""', ""):
        return _unquoted(inner.replace('""', '"').rstrip(" :;,/"))
    return title


def folded(text: str) -> str:
    """Return the text in lower case and without accents, for comparing."""
    if not text.isascii():
        text = "".join(
            c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c)
        )
    return text.lower()


def clean_date(text: object) -> str:
    """Return the first date in the text, such as "2020-09", or "" if there is none."""
    found = re.search(DATE_PATTERN, text) if isinstance(text, str) else None
    return found[0] if found else ""


def without_full_stop(text: str) -> str:
    """Drop a closing full stop, but not that of an initial or an abbreviation."""
    if not text.endswith(".") or _ABBREVIATED.search(text[-8:]):
        return text
    return text[:-1].rstrip()
