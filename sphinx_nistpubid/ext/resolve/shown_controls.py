"""Tells a sync what the `nist-controls` directives show, with any builder."""

from __future__ import annotations

from collections.abc import Iterator

from ...pubid import PubIDError
from ...pubid.catalogs import CATALOGS
from ...pubid.citations import Citation
from ...pubid.controls import Control, publication_of
from ...records import Request
from ...records.lockfile import ShownBaseline, Wanted
from ..domain import NistDomain
from ..markup import ControlsMarkup, Location, Page, ReadFailure, citations_in
from ..read.baselines import chosen_baseline
from ..read.options import read_options


def add_shown_controls(wanted: Wanted, domain: NistDomain) -> list[ReadFailure]:
    """Add the statements and the baselines. Return a failure for each baseline that is unclear."""
    failures = []
    for page in domain.pages.values():
        for markup, location in zip(page.markup, page.locations, strict=True):
            if not isinstance(markup, ControlsMarkup):
                continue
            has_statements = "statements" in markup.options
            if has_statements:
                wanted.statements.extend(_controls_in_scope(domain, page, markup))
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


def _controls_in_scope(domain: NistDomain, page: Page, markup: ControlsMarkup) -> Iterator[Control]:
    """Yield every control that the directive will list once the sync has recorded it.

    `Project.controls_shown_by` cannot tell us, because it skips a locator that has no record yet.
    """
    options = read_options(markup.options, domain.lookup.settings)
    on_page = (each for other in page.markup for each in citations_in(other))
    in_scope = on_page if options.scope == "page" else domain.citations()
    for each in markup.listed if markup.has_baseline else in_scope:
        citation = domain.lookup.read(each.target, each.role)
        for control in () if isinstance(citation, PubIDError) else citation.controls:
            if not options.catalog or control.catalog in options.catalog or each in markup.listed:
                yield control
