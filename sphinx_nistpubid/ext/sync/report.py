"""Sorts the changes of a sync into plain news and what the author has to act on."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...pubid.citations import Citation
from ...records import Request
from ...records.lockfile import Change
from ..domain import NistDomain
from ..markup import ControlsMarkup, citations_in
from ..resolve.checks import MarkupFinding, check_project
from ..resolve.project import every_citation
from ..sphinx_internals import is_suppressed_warning


class SyncReport(NamedTuple):
    """The lines that `nistpubid sync` prints about its changes."""

    news: list[str]
    to_act_on: list[str]
    has_findings: bool  # A build will warn, whether or not this sync is the cause.


def report_of(changes: Sequence[Change], domains: Sequence[NistDomain]) -> SyncReport:
    """Sort the changes. The lookup of each domain must have the records of the finished sync.

    A withdrawal needs action only if a build warns of it, so an allowed edition is plain news.
    """
    findings = [(domain, finding) for domain in domains for finding in findings_of(domain)]
    warned_of = {subject for domain, found in findings for subject in _subjects(domain, found)}
    to_act_on = {
        change.text: None
        for change in changes
        if change.needs_action and (not change.subject or change.subject in warned_of)
    }
    to_act_on |= dict.fromkeys(_about_lists(findings))
    news = {change.text: None for change in changes if change.text not in to_act_on}
    return SyncReport(list(news), list(to_act_on), bool(findings))


def findings_of(domain: NistDomain) -> list[MarkupFinding]:
    """Return the findings that are not suppressed, with the markup of every builder counted."""
    checked = check_project(every_citation(domain, domain.lookup), domain.lookup)
    suppressed = domain.env.config.suppress_warnings
    return [
        each
        for each in checked.findings
        if not is_suppressed_warning("nist", each.finding.kind, suppressed)
    ]


def _subjects(domain: NistDomain, found: MarkupFinding) -> Iterator[str]:
    """Yield the keys of the publications and the controls that the markup of a finding cites."""
    if found.markup_id is None:
        return
    markup = domain.pages[found.markup_id.docname].markup[found.markup_id.position]
    for each in citations_in(markup):
        citation = domain.lookup.read(each.target, each.kind)
        if isinstance(citation, Citation):
            yield Request.of(citation).date_key
            yield from (control.key for control in citation.controls)


def _about_lists(findings: list[tuple[NistDomain, MarkupFinding]]) -> Iterator[str]:
    """Yield the findings about a `nist-controls` itself, such as an unknown id in its profile."""
    for domain, found in findings:
        if found.markup_id and not found.typed:
            page, position = domain.pages[found.markup_id.docname], found.markup_id.position
            if isinstance(page.markup[position], ControlsMarkup):
                yield f"{domain.location_of(found.markup_id).from_here()}: {found.finding.message}"
