"""Gives TeX for the characters in NIST's titles and names that pdflatex may not know."""

import unicodedata
from collections.abc import Mapping

_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308", "`'^~=u.\"", strict=True))
_ACCENTS |= dict(zip("\u030a\u030b\u030c\u0323\u0327\u0328\u0331", "rHvdckb", strict=True))
# LaTeX has no command for these Greek letters, because they look like Latin letters.
_LOOK_ALIKES = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧο", "ABEZHIKMNOPTYXo", strict=True))
_LOOK_ALIKES |= {"ʹ": "'", "ʻ": "`", "ʼ": "'", "ʺ": "''", "‐": "-", "‑": "-", "⁄": "/", "―": "---"}
_LOOK_ALIKES |= {"′": r"\ensuremath{'}", "″": r"\ensuremath{''}", "−": r"\ensuremath{-}"}
_LOOK_ALIKES |= {
    letter: rf"\{command}{{}}"
    for letter, command in zip("łŁøØœŒæÆßı", "l L o O oe OE ae AE ss i".split(), strict=True)  # noqa: SIM905
}
_SCRIPTS = {"<sub>": r"\textsubscript", "<super>": r"\textsuperscript"}
_GREEK_CODE_POINTS = (*range(0x391, 0x3A2), *range(0x3A3, 0x3AA), *range(0x3B1, 0x3CA))
_MATH_SIGNS = {
    "≤": r"\leq", "≥": r"\geq", "≈": r"\approx", "≠": r"\neq", "∞": r"\infty", "√": r"\surd",
    "∼": r"\sim", "∂": r"\partial", "↔": r"\leftrightarrow",
}  # fmt: skip


def _greek_command(code_point: int) -> str:
    """Return the command for a Greek letter, which is named after the letter's name in Unicode."""
    *words, name = unicodedata.name(chr(code_point)).replace("LAMDA", "LAMBDA").split()
    return "\\" + (name.title() if "CAPITAL" in words else name.lower())


# These symbols need no package. The keys are code points.
_CORE_SYMBOLS = {code_point: _greek_command(code_point) for code_point in _GREEK_CODE_POINTS}
_CORE_SYMBOLS |= {ord(sign): command for sign, command in _MATH_SIGNS.items()}


def as_tex(character: str, symbols: Mapping[int, str] = _CORE_SYMBOLS) -> str:
    """Return TeX that prints the character. `symbols` maps code points to commands of math mode."""
    if character.isascii():
        return character if character.isalnum() else rf"\symbol{{{ord(character)}}}"
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return ""  # This mark could not be joined to its letter. The text is readable without it.
    if ord(character) in symbols:
        return rf"\ensuremath{{{symbols[ord(character)].strip()}}}"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base != character:
        tex = as_tex(base, symbols)
        for mark in marks:
            if mark in _ACCENTS:
                tex = rf"\{_ACCENTS[mark]}{{{tex}}}"
        return tex
    plain = unicodedata.normalize("NFKC", character)
    if plain != character:
        script = _SCRIPTS.get(unicodedata.decomposition(character).split()[0], "")
        return f"{script}{{{''.join(as_tex(each, symbols) for each in plain)}}}"
    return f"[U+{ord(character):04X}]"
