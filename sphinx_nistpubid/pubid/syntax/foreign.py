"""Recognises a locator in any language, such as "Abschnitt 3", "3. fejezet" or "第3節"."""

from __future__ import annotations

import re
import unicodedata
from difflib import get_close_matches

from .head import known_names

_WORD = r"[^\W\d_]{1,15}"
_LONGEST = 60
# These words belong to an identifier, and must never pass as a locator. If "Ausgabe 2" did, the
# citation would silently link to another edition.
_IDENTIFYING = (
    "revision rev version ver edition ed part pt volume vol update upd draft supplement release"
    " addendum errata"
)
_IDENTIFYING_ELSEWHERE = re.compile(
    "rev|rew|vers|wers|edi[czt]|teil$|band$|ausgabe|auflage|fassung|entwurf|uberarb|aktuali|actuali"
    "|part(e|ie|ea)$|volum|tomo?e?$|dee?l$|uitgave|utg|udg|czesc|wydan|cast$|vydan|borrador|bozza"
    "|brouillon|projet|rascunho|ред|ревиз|верси|част|том|издан|.*[版巻卷部]|改訂|修[订訂]|草案|개정|버전"
)


def is_english(language: str | None) -> bool:
    return re.split("[_-]", language or "en")[0].lower() == "en"


def is_place_in_any_language(text: str) -> bool:
    """Tell whether the text is a label with up to three words, such as "Abschnitt 3".

    No word may belong to an identifier, or look like a misspelling of a word that does.
    """
    label = r"\d+[a-z]?|(?<![^\W\d])(?:[A-Z]|[IVX]+)(?![^\W\d]|\. )"
    words = re.findall(r"[^\W\d_]+", re.sub(label, " ", text))
    is_shaped = re.fullmatch(r"[\w\s.§°º()\u2010-\u2015-]+", text) and re.search(label, text)
    if not is_shaped or len(text) > _LONGEST or not 0 < len(words) <= 3:
        return False
    return all(re.fullmatch(_WORD, word) and not _is_identifying(word) for word in words)


def starts_with_foreign_element(text: str) -> bool:
    """Tell whether text goes on as "Ausgabe 4" or "第4版" does, with a number and its word."""
    found = re.match(
        r",?\s*\(?(?:第?\s?[\d一二三四五六七八九十]+\s?([版巻卷部])|([^\W\d_]+)\.?\s?\d)", text
    )
    if not found:
        return False
    word = (found[1] or found[2]).lower()
    return word not in _IDENTIFYING.split() and bool(_IDENTIFYING_ELSEWHERE.match(word))


def _is_identifying(word: str) -> bool:
    """Tell whether the word is, or looks like, a word for an element of an identifier."""
    plain = "".join(
        c for c in unicodedata.normalize("NFD", word.lower()) if not "\u0300" <= c <= "\u036f"
    )
    plain = unicodedata.normalize("NFC", plain)
    if _IDENTIFYING_ELSEWHERE.match(plain) or (word.isupper() and plain in known_names(())):
        return True
    # These are short for "article", "paragraph" or "point", or they mean "and".
    if plain in ("art", "par", "e", "et", "en", "y", "pkt"):
        return False
    cutoff = 0.66 if len(plain) < 5 else 0.75
    return bool(get_close_matches(plain, _IDENTIFYING.split(), n=1, cutoff=cutoff))
