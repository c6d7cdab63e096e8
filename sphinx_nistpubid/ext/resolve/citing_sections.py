"""Finds the sections that cite a control, in the whole project or on one page."""

from __future__ import annotations

from collections import defaultdict
from functools import cached_property

from ...pubid.controls.control import Control
from ..markup import Section
from .project import CitedControl, Project

Place = tuple[str, Section | None]  # A docname, and a section of that page.
# The key has a control and a docname, or None for the whole project. Each place has the id of a
# citation in it.
_Index = dict[tuple[Control, str | None], dict[Place, str]]


class CitingSections:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._page_numbers = {docname: number for number, docname in enumerate(project.pages)}

    def covering(self, control: Control, page: str | None) -> dict[Place, str]:
        """Return the sections that name the control or have a range around it, in reading order."""
        places = self._in_ranges.get((control, page), {}) | self._named.get((control, page), {})
        return {place: places[place] for place in sorted(places, key=self._position)}

    def _position(self, place: Place) -> tuple[int, int]:
        docname, section = place
        return self._page_numbers[docname], section.number if section else -1

    @cached_property
    def _named(self) -> _Index:
        return _index_of(self._project.controls)

    @cached_property
    def _in_ranges(self) -> _Index:
        return _index_of(self._project.within_ranges)


def _index_of(controls: dict[Control, CitedControl]) -> _Index:
    index: _Index = defaultdict(dict)
    for control, cited in controls.items():
        for place, anchor in cited.sections.items():
            index[control, None][place] = index[control, place[0]][place] = anchor
    return index
