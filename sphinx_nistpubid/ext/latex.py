"""Definitions for the characters in NIST's titles and names that pdflatex may not know."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from docutils.utils.math.unichar2tex import uni2tex_table

_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308", "`'^~=u.\"", strict=True))
_ACCENTS |= dict(zip("\u030a\u030b\u030c\u0323\u0327\u0328\u0331", "rHvdckb", strict=True))
# Greek letters that LaTeX has no command for, since they look like Latin ones.
_LOOK_ALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo", strict=True))
_LOOK_ALIKES |= {"ʹ": "'", "ʻ": "`", "ʼ": "'", "ʺ": "''", "‐": "-", "‑": "-", "⁄": "/", "―": "---"}
_LOOK_ALIKES |= {"′": r"\ensuremath{'}", "″": r"\ensuremath{''}", "−": r"\ensuremath{-}"}
_SCRIPTS = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}


def declarations(characters: Iterable[str]) -> str:
    lines = []
    for character in sorted(set(characters)):
        if not character.isascii():
            tex = _as_tex(character)
            symbol = re.search(r"\\ensuremath\{(\\[A-Za-z]+)", tex)
            needed = symbol[1] if symbol else r"\relax"
            lines.append(
                rf"\nist@character{{{character}}}{{{ord(character):04X}}}{needed}{{{tex}}}"
            )
    return "".join(f"{line}\n" for line in lines)


def _as_tex(character: str) -> str:
    if character.isascii():
        return character if character.isalnum() else rf"\symbol{{{ord(character)}}}"
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return ""  # a mark that fits no letter before it; the text is still readable without it
    if ord(character) in uni2tex_table:
        return rf"\ensuremath{{{uni2tex_table[ord(character)].strip()}}}"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base != character:
        tex = _as_tex(base)
        for mark in marks:
            tex = rf"\{_ACCENTS[mark]}{{{tex}}}" if mark in _ACCENTS else tex
        return tex
    plain = unicodedata.normalize("NFKC", character)
    if plain != character:
        script = _SCRIPTS.get(unicodedata.decomposition(character).split()[0], "")
        return f"{script}{{{''.join(map(_as_tex, plain))}}}"
    return f"[U+{ord(character):04X}]"
