"""Works out which controls a `nist-controls` will list, so that a sync can record them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...citing import Lookup, Target
from ...pubid.citations import Citation
from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import Control, publication_of
from ...pubid.controls.ranges import base_controls_between, ranges_in
from ...records import Request
from ...records.lockfile import ShownBaseline, Wanted
from ..domain import NistDomain
from ..markup import (
    CitingMarkup,
    ControlsMarkup,
    LinkMarkup,
    Location,
    Page,
    ReadFailure,
    citations_in,
)
from ..read.baselines import chosen_baseline
from ..read.options import read_options


def add_shown_controls(wanted: Wanted, domain: NistDomain) -> list[ReadFailure]:
    """Add what each directive lists to `wanted`. Return a failure for each unclear baseline."""
    failures = []
    for page in domain.pages.values():
        for markup, location in zip(page.markup, page.locations, strict=True):
            if not isinstance(markup, ControlsMarkup):
                continue
            listed = list(_controls_in_scope(domain, page, markup))
            wanted.listed.extend(listed)
            has_statements = "statements" in markup.options
            if has_statements:
                wanted.statements.extend(listed)
            if not markup.has_baseline:
                continue
            try:
                choice = chosen_baseline(markup, domain.lookup.settings)
            except ValueError:
                failures.append(ReadFailure(Location(*location), "no baseline is listed", "", ""))
                continue
            wanted.baselines.append(ShownBaseline(choice, has_statements))
            # The list links the catalogue's publication, and says if that is withdrawn.
            publication = publication_of(CATALOGS[choice.catalog])
            wanted.publications.append(Request.of(Citation(publication)))
    return failures


def controls_within_ranges(markup: CitingMarkup, lookup: Lookup) -> dict[Control, Control]:
    """Map each control between the two ends of a range to the control that ends the range.

    The control role has a markup for each end. A locator has both ends in its words.
    """
    if isinstance(markup, LinkMarkup) or not isinstance(markup.target, str):
        return {}
    controls = _named_controls(markup.target, markup.role, lookup)
    ranges: Iterable[tuple[Control, Control]] = ranges_in(markup.target, controls)
    if markup.range_start:
        starts = _named_controls(markup.range_start, markup.role, lookup)
        ranges = zip(starts, controls, strict=False)
    return {each: last for first, last in ranges for each in base_controls_between(first, last)}


def _named_controls(target: Target, role: str | None, lookup: Lookup) -> tuple[Control, ...]:
    citation = lookup.read(target, role)
    return citation.controls if isinstance(citation, Citation) else ()


def _controls_in_scope(domain: NistDomain, page: Page, markup: ControlsMarkup) -> Iterator[Control]:
    """Yield every control that the directive will list once the sync has recorded it.

    `Project.controls_shown_by` cannot tell us, because it skips a locator that has no record yet.
    """
    lookup = domain.lookup
    options = read_options(markup.options, lookup.settings)
    on_page = (each for other in page.markup for each in citations_in(other))
    in_scope = on_page if options.scope == "page" else domain.citations()
    for each in markup.listed if markup.has_baseline else in_scope:
        named = _named_controls(each.target, each.role, lookup)
        for control in (*named, *controls_within_ranges(each, lookup)) if named else ():
            if not options.catalog or control.catalog in options.catalog or each in markup.listed:
                yield control
