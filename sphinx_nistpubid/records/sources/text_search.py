"""Searches by words where no full-text index is available."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import TypeVar

from .cleaning import folded

_T = TypeVar("_T")
_DIGITS = re.compile("[0-9]+")


def with_numbers_apart(text: str) -> str:
    """Split "53r5" into "53 r 5", so that a search for "800-53" finds it."""
    return _DIGITS.sub(r" \g<0> ", folded(text))


def phrases_of(words: list[str]) -> list[str]:
    """Turn each search word into its runs of letters and digits: "800-53r5" gives "800 53 r 5"."""
    phrases = (" ".join(re.findall(r"\w+", with_numbers_apart(word))) for word in words)
    return [phrase for phrase in phrases if phrase]


def search_one_by_one(
    items: Iterable[tuple[list[str], _T]], words: list[str], limit: int
) -> list[_T]:
    """Return the items whose texts have all of `words`. A word in the first text counts most."""
    # We have no stemmer here, so a word matches with or without a common ending.
    ending = "(?:ing|ed|es|e|s)"
    stems = [
        re.sub(rf"(?<=[a-z]{{3}}){ending}$", "", phrase).split() for phrase in phrases_of(words)
    ]
    patterns = [re.compile(r"\b" + r"\W+".join(stem) + rf"{ending}?\b") for stem in stems]
    if not patterns:
        return []
    ranked = []
    for texts, item in items:
        spaced = list(map(with_numbers_apart, texts))
        places = [next((i for i, t in enumerate(spaced) if p.search(t)), -1) for p in patterns]
        if -1 not in places:
            ranked.append(((sum(places), len(texts[1])), item))
    return [item for _, item in sorted(ranked, key=lambda pair: pair[0])[:limit]]
