"""Reduces typed or pasted text to the characters that the grammar knows."""

from __future__ import annotations

import re
import unicodedata

from ..errors import PubIDError

MAX_LENGTH = 500

_UNTIDY = re.compile(r"[^!-~ ]|  ")
_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_SOFT_HYPHEN = "\u00ad"
_MINUS_SIGNS = "\u2212\u2043\u02d7"
_FULL_WIDTH_OFFSET = 0xFEE0


def refuse_long(text: str) -> None:
    if len(text) > MAX_LENGTH:
        raise PubIDError(
            f"it is longer than {MAX_LENGTH} characters", "give one identifier at a time", text
        )


def tidy(text: str) -> str:
    """Make every dash a hyphen and every run of white space one space."""
    if not _UNTIDY.search(text):
        return text.strip()
    # A soft hyphen between digits is a real hyphen that a PDF viewer copied. Any other is dropped.
    text = re.sub(rf"(?<=\d){_SOFT_HYPHEN}(?=\d)", "-", text)
    text = re.sub("[A-Za-z][\u0300-\u036f]+", lambda m: unicodedata.normalize("NFC", m[0]), text)
    return " ".join("".join(map(_plain, text)).split())


def _plain(character: str) -> str:
    """Return the ASCII form of a dash or a full-width character, or "" for an invisible one."""
    # We avoid NFKC, which would turn a footnote mark into a digit and "800-53²" into "800-532".
    if character in _INVISIBLE or character == _SOFT_HYPHEN:
        return ""
    if character in _MINUS_SIGNS or unicodedata.category(character) == "Pd":
        return "-"
    if "\uff01" <= character <= "\uff5e":
        return chr(ord(character) - _FULL_WIDTH_OFFSET)
    return character


def lower(text: str) -> str:
    """Lower-case the letters of Latin-1 only, so that every character keeps its position."""
    return text.lower() if text.isascii() else re.sub("[A-ZÀ-Þ]+", lambda m: m[0].lower(), text)
