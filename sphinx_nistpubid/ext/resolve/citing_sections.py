"""Finds the sections that cite a control, in the whole project or on one page."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from ...pubid.control_ranges import base_controls_between, ranges_in
from ...pubid.controls import Control
from ..markup import RoleMarkup, Section
from .project import Project

Place = tuple[str, Section | None]  # A docname, and a section of that page.
# The key has a control and a docname, or None for the whole project. Each place has the id of a
# citation in it.
_Index = dict[tuple[Control, str | None], dict[Place, str]]


class CitingSections:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._page_numbers = {docname: number for number, docname in enumerate(project.pages)}

    def naming(self, control: Control, page: str | None) -> dict[Place, str]:
        """Return the sections that have the control's own label, in reading order."""
        return self._named.get((control, page), {})

    def covering(self, control: Control, page: str | None) -> dict[Place, str]:
        """Add the sections with a range that includes the control, which a baseline counts too."""
        places = self._in_ranges.get((control, page), {}) | self.naming(control, page)
        return {place: places[place] for place in sorted(places, key=self._position)}

    def _position(self, place: Place) -> tuple[int, int]:
        docname, section = place
        return self._page_numbers[docname], section.number if section else -1

    @cached_property
    def _named(self) -> _Index:
        index: _Index = defaultdict(dict)
        for control, cited in self._project.controls.items():
            for place, anchor in cited.sections.items():
                index[control, None][place] = index[control, place[0]][place] = anchor
        return index

    @cached_property
    def _in_ranges(self) -> _Index:
        index: _Index = defaultdict(dict)
        for docname, page in self._project.shown.items():
            for role in (each for each in page.values() if isinstance(each, RoleMarkup)):
                for first, last in self._ranges_of(role) if role.may_name_control else ():
                    place = docname, role.section
                    anchor = self.naming(last.whole, docname)[place]
                    for control in base_controls_between(first, last):
                        index[control, None][place] = index[control, docname][place] = anchor
        return index

    def _ranges_of(self, role: RoleMarkup) -> Iterable[tuple[Control, Control]]:
        """The control role has a markup for each end. A locator has both ends in its words."""
        controls_of = self._project.lookup.listed_controls
        controls = controls_of(role.target, role.role)
        if role.range_start:
            return zip(controls_of(role.range_start, role.role), controls, strict=False)
        return ranges_in(str(role.target), controls)
