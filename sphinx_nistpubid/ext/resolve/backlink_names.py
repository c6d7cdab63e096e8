"""Chooses the text of backlinks, so that two pages or sections with one title can be told apart."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import TypeVar

_Key = TypeVar("_Key")
_LONGEST_WORD = 30  # A longer word, such as a deep docname, runs out of a table in a PDF.


def distinct_names(titles: Mapping[_Key, tuple[str, ...]]) -> dict[_Key, str]:
    """Each value of `titles` has an item's own title first, and then the titles around it."""
    groups: dict[str, list[_Key]] = defaultdict(list)
    for key, (own, *_) in titles.items():
        groups[own].append(key)
    names = {}
    for own, keys in groups.items():
        around = [tuple(map(_if_it_fits, titles[key][1:])) for key in keys]
        prefixes = _prefixes(around) if keys[1:] else [""]
        times: Counter[str] = Counter()
        for key, prefix in zip(keys, prefixes, strict=True):
            times[prefix] += 1
            number = f" ({times[prefix]})" if times[prefix] > 1 else ""
            names[key] = f"{prefix}: {own}{number}" if prefix else own + number
    return names


def _if_it_fits(title: str) -> str:
    is_too_long = any(word.isascii() and len(word) > _LONGEST_WORD for word in title.split())
    return "" if is_too_long else title


def _prefixes(around: list[tuple[str, ...]]) -> list[str]:
    """Use the nearest level of titles that differs for all. Else use every level that differs."""
    levels = [
        [each[depth] if depth < len(each) else "" for each in around]
        for depth in range(max(map(len, around)))
    ]
    chosen: list[list[str]] = []

    def count(columns: list[list[str]]) -> int:
        return len(set(zip(*columns, strict=True))) or 1

    for level in levels:
        if count([level]) == len(around):
            return level
        if count([*chosen, level]) > count(chosen):
            chosen.insert(0, level)
        if count(chosen) == len(around):
            break
    return [": ".join(filter(None, (level[n] for level in chosen))) for n in range(len(around))]
