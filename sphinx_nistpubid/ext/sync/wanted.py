"""Works out which records a project needs: for its citations, and for its lists of controls."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...citing import CitationKind, Lookup
from ...citing.mentions import Reading
from ...citing.mentions.editions import citations_to_look_up
from ...pubid import PubIDError
from ...pubid.citations import Citation
from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import Control, publication_of
from ...records import Request
from ...records.lockfile import RecordsFile, ShownBaseline, Wanted
from ..domain import NistDomain
from ..markup import CitingMarkup, ControlsMarkup, Location, Page, ReadFailure, citations_in
from ..read.baselines import chosen_baseline
from ..read.options import Scope, read_options
from ..resolve.cited_controls import controls_within_ranges


def add_citations(wanted: Wanted, lookup: Lookup, citations: Iterable[CitingMarkup]) -> None:
    """Add the publications and the controls of these citations to `wanted`."""
    for target, kind in dict.fromkeys((each.target, each.kind) for each in citations):
        citation = lookup.read(target, kind)
        if isinstance(target, Reading):
            possible = citations_to_look_up(target, lookup.settings)
            wanted.publications.extend(map(Request.of, possible))
        elif not isinstance(citation, PubIDError):
            wanted.publications.append(Request.of(citation))
            wanted.controls.extend(citation.controls)
        elif citation.suggestion:
            suggestion = lookup.read(citation.suggestion, CitationKind.IDENTIFIER)
            if not isinstance(suggestion, PubIDError):
                wanted.suggestions.append(Request.of(suggestion))


def asked_only_to_decide(domains: Iterable[NistDomain], records_file: RecordsFile) -> set[str]:
    """Return the key of each request that only served to tell what a mention means.

    No page cites the publications of these requests, so a sync does not report them.
    """
    asked: list[Citation] = []
    cited: list[Citation] = []
    for domain in domains:
        lookup = domain.lookup.with_records(records_file)
        for target, kind in {(each.target, each.kind) for each in domain.citations()}:
            if isinstance(target, Reading):
                asked.extend(citations_to_look_up(target, lookup.settings))
            if isinstance(citation := lookup.read(target, kind), Citation):
                cited.append(citation)
    return _keys_of(asked) - _keys_of(cited)


def _keys_of(citations: Iterable[Citation]) -> set[str]:
    return {Request.of(citation).date_key for citation in citations}


def add_shown_controls(wanted: Wanted, domain: NistDomain) -> list[ReadFailure]:
    """Add what each `nist-controls` lists to `wanted`. Return a failure for each bad baseline."""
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


def _controls_in_scope(domain: NistDomain, page: Page, markup: ControlsMarkup) -> Iterator[Control]:
    """Yield every control that the directive will list once the sync has recorded it.

    `Project.controls_shown_by` cannot tell us, because it skips a locator that has no record yet.
    """
    lookup = domain.lookup
    options = read_options(markup.options, lookup.settings)
    in_scope: Iterable[CitingMarkup]
    if markup.has_baseline:
        in_scope = markup.listed
    elif options.scope is Scope.PAGE:
        in_scope = (each for other in page.markup for each in citations_in(other))
    else:
        in_scope = domain.citations()
    for each in in_scope:
        named = lookup.named_controls(each.target, each.kind)
        if not named:
            continue
        for control in (*named, *controls_within_ranges(each, lookup)):
            if not options.catalog or control.catalog in options.catalog or each in markup.listed:
                yield control
