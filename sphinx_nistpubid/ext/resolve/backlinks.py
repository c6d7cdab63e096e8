"""Finds the sections that cite a control, and gives each backlink a distinct name."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import TypeVar

from ...pubid.controls.control import Control
from .cited_controls import CitedControl, CitingSection
from .project import Project

_LONGEST_WORD = 30  # A longer word, such as a deep docname, runs out of a table in a PDF.

_Key = TypeVar("_Key")
# The key has a control and a docname, or None for the whole project. The value maps each citing
# section to the id of a citation in that section.
_Index = dict[tuple[Control, str | None], dict[CitingSection, str]]


class CitingSections:
    """Finds the sections that cite a control, on one page or in the whole project."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._page_numbers = {docname: number for number, docname in enumerate(project.pages)}

    def covering(self, control: Control, page: str | None) -> dict[CitingSection, str]:
        """Return the sections that name the control or have a range around it, in reading order.

        Each section maps to the id of its citation. If `page` is None, every page counts.
        """
        ids = self._in_ranges.get((control, page), {}) | self._named.get((control, page), {})
        return {section: ids[section] for section in sorted(ids, key=self._position)}

    def _position(self, citing_section: CitingSection) -> tuple[int, int]:
        docname, section = citing_section
        number = section.number if section else -1
        return self._page_numbers[docname], number

    @cached_property
    def _named(self) -> _Index:
        return _index_of(self._project.controls.named)

    @cached_property
    def _in_ranges(self) -> _Index:
        return _index_of(self._project.controls.within_ranges)


def _index_of(controls: dict[Control, CitedControl]) -> _Index:
    index: _Index = defaultdict(dict)
    for control, cited in controls.items():
        for citing_section, node_id in cited.sections.items():
            docname, _ = citing_section
            index[control, None][citing_section] = node_id
            index[control, docname][citing_section] = node_id
    return index


def distinct_names(titles: Mapping[_Key, tuple[str, ...]]) -> dict[_Key, str]:
    """Name each item by its title, with outer titles or a number where titles are equal.

    Each value of `titles` has an item's own title first, and then the titles around that item.
    """
    groups: dict[str, list[_Key]] = defaultdict(list)
    for key, (own, *_) in titles.items():
        groups[own].append(key)
    names = {}
    for own, keys in groups.items():
        around = [tuple(map(_if_it_fits, titles[key][1:])) for key in keys]
        prefixes = _prefixes(around) if len(keys) > 1 else [""]
        times: Counter[str] = Counter()
        for key, prefix in zip(keys, prefixes, strict=True):
            times[prefix] += 1
            number = f" ({times[prefix]})" if times[prefix] > 1 else ""
            names[key] = f"{prefix}: {own}{number}" if prefix else own + number
    return names


def _if_it_fits(title: str) -> str:
    """Return the title, or "" if it has a word that is too long for a table."""
    is_too_long = any(word.isascii() and len(word) > _LONGEST_WORD for word in title.split())
    return "" if is_too_long else title


def _prefixes(around: list[tuple[str, ...]]) -> list[str]:
    """Return for each item the outer titles that tell it from the other items.

    We use the nearest level of titles that differs for all items. If there is no such level, we
    join the levels that each tell more items apart.
    """
    levels = [
        [each[depth] if depth < len(each) else "" for each in around]
        for depth in range(max(map(len, around)))
    ]
    chosen: list[list[str]] = []

    def count_distinct(columns: list[list[str]]) -> int:
        return len(set(zip(*columns, strict=True))) or 1

    for level in levels:
        if count_distinct([level]) == len(around):
            return level
        if count_distinct([*chosen, level]) > count_distinct(chosen):
            chosen.insert(0, level)
        if count_distinct(chosen) == len(around):
            break
    return [": ".join(filter(None, (level[n] for level in chosen))) for n in range(len(around))]
