"""Keeps track of which controls a project cites, and in which sections."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ...citing import CitedPublication, Lookup
from ...pubid.controls.control import Control
from ...pubid.controls.lists import base_controls_between, ranges_in
from ...records.controls.record import ControlStatus
from ..markup import CitingMarkup, LinkMarkup, RoleMarkup, Section
from .anchors import CITATION_PREFIX, Anchor, page_slug, slug

CitingSection = tuple[str, Section | None]  # This is a docname and a section of that page.


class CitedControl(NamedTuple):
    """The publication that has a control, and the sections that cite the control."""

    publication: CitedPublication
    # This maps each citing section to the id of its first citation of the control.
    sections: dict[CitingSection, str]


class CitedControls:
    """The controls that a project cites. `Project` notes each citation, in reading order."""

    def __init__(self, lookup: Lookup) -> None:
        self._lookup = lookup
        # This has each control that a citation names. A part counts as its whole control.
        self.named: dict[Control, CitedControl] = {}
        # This has each control that lies between the two ends of a cited range.
        self.within_ranges: dict[Control, CitedControl] = {}
        # These two dictionaries have the same controls by docname.
        self._named_on: dict[str, set[Control]] = defaultdict(set)
        self._within_ranges_on: dict[str, set[Control]] = defaultdict(set)

    def note(
        self,
        docname: str,
        markup: RoleMarkup | LinkMarkup,
        publication: CitedPublication,
        anchor: Anchor | None,
    ) -> Anchor | None:
        """Note the controls of one citation, and return the anchor that the citation needs.

        `anchor` is the anchor that the citation already has for its publication, if any.
        """
        citing_section = docname, markup.section
        listed = self._lookup.listed_controls(markup.target, markup.kind)
        for control in (each.whole for each in listed):
            sections = self.named.setdefault(control, CitedControl(publication, {})).sections
            if citing_section in sections:
                continue
            anchor = anchor or Anchor(_citation_id(control, docname, markup.section), ())
            if control not in self._named_on[docname]:
                self._named_on[docname].add(control)
                anchor = anchor._replace(controls=(*anchor.controls, control))
            sections[citing_section] = anchor.id
        for control, last in controls_within_ranges(markup, self._lookup).items():
            if last in listed:
                cited = self.within_ranges.setdefault(control, CitedControl(publication, {}))
                id_of_last = self.named[last.whole].sections[citing_section]
                cited.sections.setdefault(citing_section, id_of_last)
                self._within_ranges_on[docname].add(control)
        return anchor

    def to_list(self, page: str | None) -> dict[Control, CitedPublication]:
        """Return the cited controls that belong in a list of `page`, or of all pages if None."""
        named: Iterable[Control] = self.named
        between: Iterable[Control] = self.within_ranges
        if page is not None:
            named, between = self._named_on[page], self._within_ranges_on[page]
        between = filter(self.is_listed_in_range, between)
        cited = {control: self.within_ranges[control].publication for control in between}
        return cited | {control: self.named[control].publication for control in named}

    def is_listed_in_range(self, control: Control) -> bool:
        """Tell whether a list shows this control, which lies between the two ends of a range.

        Only the records can tell which numbers of the range are current controls.
        """
        if self._lookup.records_file is None:
            return False
        record = self._lookup.record_of(control)
        if record is None:
            return True
        return record.status not in (ControlStatus.WITHDRAWN, ControlStatus.UNKNOWN)


def _citation_id(control: Control, docname: str, section: Section | None) -> str:
    suffix = f"-in-{section.number + 1}" if section else ""
    return f"{CITATION_PREFIX}{page_slug(docname)}-{slug(control.key, '.*')}{suffix}"


def controls_within_ranges(markup: CitingMarkup, lookup: Lookup) -> dict[Control, Control]:
    """Map each control between the two ends of a range to the control that ends the range.

    The control role has a markup for each end. A locator has both ends in its words.
    """
    if isinstance(markup, LinkMarkup) or not isinstance(markup.target, str):
        return {}
    controls = lookup.named_controls(markup.target, markup.kind)
    ranges: Iterable[tuple[Control, Control]] = ranges_in(markup.target, controls)
    if markup.range_start:
        starts = lookup.named_controls(markup.range_start, markup.kind)
        ranges = zip(starts, controls, strict=False)
    return {each: last for first, last in ranges for each in base_controls_between(first, last)}
