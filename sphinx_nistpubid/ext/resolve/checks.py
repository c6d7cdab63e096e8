"""Finds what is wrong with a project's citations, and words the warnings."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from sphinx.application import Sphinx

from ...citing import CitationKind, Finding, FindingKind, Lookup, Target, classify, is_bare_number
from ...pubid import PubID, PubIDError
from ...pubid.citations import Citation
from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import Control
from ...pubid.well_known import newest_known
from ...records import Request, is_among, name_of
from ...records.controls.record import ControlStatus, no_such_control
from ...records.matching import is_own_proof
from ..bibtex.problems import keys_without_entry
from ..bibtex.works import works_without_entry
from ..domain import NistDomain
from ..markup import (
    BibliographyMarkup,
    CiteMarkup,
    ControlsMarkup,
    LinkMarkup,
    MarkupId,
    RoleMarkup,
    citations_in,
    line_offset_of,
)
from ..read.options import Works, read_options
from ..settings import ProjectLookup
from ..translations import languages_of
from .baseline_checks import baseline_findings, lacks_statement
from .project import Project, every_citation

_NOTHING_NAMED = (
    "this list is empty, as it has ':works: named' and no content; after a blank line, name one"
    " publication on each line"
)


class MarkupFinding(NamedTuple):
    """A finding with the markup that it is about. It has no line, so the markup can move."""

    finding: Finding
    markup_id: MarkupId | None = None
    typed: str = ""
    line_offset: int = 0  # This counts the lines from a directive to a line of its content.
    other: MarkupId | None = None  # The message names the location of this markup.


class CheckResult(NamedTuple):
    findings: list[MarkupFinding]
    note: str  # This is advice for a project whose records file is missing or of another release.


def check_project(project: Project, lookup: ProjectLookup) -> CheckResult:
    """Return the project's findings, and any advice about its records file."""
    if not project.pages:
        return CheckResult([], "")
    return CheckResult(list(_findings_of(project, lookup)), _records_note(project, lookup))


def with_bibtex_findings(checked: CheckResult, app: Sphinx) -> CheckResult:
    """Add the findings that depend on sphinxcontrib-bibtex's data, which we do not cache."""
    domain, without_entry = NistDomain.of(app.env), list(keys_without_entry(app))
    if domain.lookup.settings.bibtex_all_citations and domain.lookup.records_file:
        works = every_citation(domain, domain.lookup).works
        is_translated = bool(languages_of(app.srcdir, app.config))
        without_entry += works_without_entry(domain, works, is_translated=is_translated)
    found = (MarkupFinding(*each) for each in without_entry)
    return checked._replace(findings=[*checked.findings, *found])


def _records_note(project: Project, lookup: ProjectLookup) -> str:
    name = lookup.records_path.name
    if lookup.records_error or lookup.settings.sync:
        return ""
    if lookup.records_file is None:
        return (
            f"there is no {name}: run 'nistpubid sync' for titles, verified links,"
            f" current editions and withdrawal warnings{_first_editions_note(project)}"
        )
    return upgrade_note(lookup)


def upgrade_note(lookup: ProjectLookup) -> str:
    """Return the message that asks for a sync after an upgrade, or "" if none is due."""
    if not lookup.is_after_upgrade:
        return ""
    return (
        f"another release of sphinx-nistpubid has synced {lookup.records_path.name}, so a finding"
        " that may be new is only a note; run 'nistpubid sync'"
    )


def _first_editions_note(project: Project) -> str:
    """Return a sentence on the citations that name no edition and link a replaced one, or "".

    Most authors who write "SP 800-53" do not mean its first edition.
    """
    lookup, replaced = project.lookup, {}
    cited = (each for page in project.pages.values() for m in page for each in citations_in(m))
    for target, kind in {(c.target, c.kind) for c in cited if not isinstance(c, LinkMarkup)}:
        citation = lookup.read(target, kind)
        if (
            isinstance(citation, PubIDError)
            or kind is CitationKind.MENTION
            or citation.latest
            or not is_bare_number(citation.pubid)
        ):
            continue
        newest = newest_known(citation.pubid)[:1]
        is_wanted = citation.pubid.typed_doi or is_among(
            citation.pubid, lookup.settings.allowed_editions
        )
        if newest and newest != [citation.pubid.as_issued()] and not is_wanted:
            replaced[citation.pubid] = f"{name_of(citation.pubid)} (now {name_of(newest[0])})"
    if not replaced:
        return ""
    names = ", ".join(replaced[pubid] for pubid in sorted(replaced))
    return (
        f". These link a first edition that has been replaced: {names};"
        " name the edition, write :nist:latest:, or set nist_default_edition = 'latest'"
    )


def _findings_of(project: Project, lookup: ProjectLookup) -> Iterator[MarkupFinding]:
    if lookup.records_error:
        yield MarkupFinding(Finding(FindingKind.RECORDS, lookup.records_error))
    yield from _of_directives(project, lookup)
    yield from _of_citations(project, lookup)
    for later, message, earlier in project.conflicts:
        yield MarkupFinding(Finding(FindingKind.CONFLICT, message), later, other=earlier)


def _of_directives(project: Project, lookup: ProjectLookup) -> Iterator[MarkupFinding]:
    """Yield the findings about the options of directives and about lists of controls."""
    for docname, page in project.pages.items():
        for position, markup in enumerate(page):
            if isinstance(markup, (RoleMarkup, LinkMarkup)):
                continue
            options = read_options(markup.options, lookup.settings)
            found = [Finding(FindingKind.SYNTAX, text) for text in options.errors]
            if isinstance(markup, BibliographyMarkup):
                if options.works is Works.NAMED and not markup.listed:
                    found.append(Finding(FindingKind.SYNTAX, _NOTHING_NAMED))
            elif isinstance(markup, ControlsMarkup):
                found += _unsynced_in_list(project, lookup, docname, markup)
                if markup.has_baseline:
                    found += baseline_findings(project, lookup, markup)
            yield from (MarkupFinding(each, MarkupId(docname, position)) for each in found)


def _of_citations(project: Project, lookup: ProjectLookup) -> Iterator[MarkupFinding]:
    """Yield the findings about each citation, whether or not the builder shows it."""
    with_own_link = lookup.publications_named(
        markup.target
        for page in project.pages.values()
        for markup in page
        if isinstance(markup, CiteMarkup)
        and read_options(markup.options, lookup.settings).details.keys() & {"doi", "url"}
    )

    @cache
    def findings(
        target: Target, kind: CitationKind, is_unasked: bool, is_key: bool
    ) -> list[Finding]:
        """Check one citation. `is_unasked` is for a link, a mention or an own BibTeX entry."""
        citation = lookup.read(target, kind)
        if isinstance(citation, PubIDError):
            if is_unasked:  # A link or a mention may name no publication.
                return []
            return [Finding(FindingKind.SYNTAX, _with_real_suggestion(citation, lookup))]
        found = list(_of_publication(lookup, citation, kind, with_own_link, is_key))
        for control in lookup.listed_controls(target, kind):
            found += _of_control(lookup, control)
        return [each._replace(may_be_new=True) for each in found] if is_unasked else found

    for docname, page in project.pages.items():
        for position, markup in enumerate(page):
            for each in citations_in(markup):
                is_link = isinstance(each, LinkMarkup) and each.kind is not CitationKind.BIBTEX_KEY
                is_unasked = is_link or each.kind is CitationKind.MENTION
                is_key = isinstance(each, LinkMarkup) and (each.in_bib_file or not is_link)
                for finding in findings(each.target, each.kind, is_unasked, is_key):
                    typed = str(each.target)
                    offset = line_offset_of(each)
                    yield MarkupFinding(finding, MarkupId(docname, position), typed, offset)


def _of_publication(
    lookup: ProjectLookup,
    citation: Citation,
    kind: CitationKind,
    with_own_link: set[PubID],
    is_key: bool,
) -> Iterator[Finding]:
    """Yield what is wrong with a cited publication.

    `with_own_link` has the publications to which a `nist-cite` gives a DOI or a URL. `is_key` says
    that the citation is a key of sphinxcontrib-bibtex, or comes from the author's BibTeX entry.
    """
    request = Request.of(citation)
    # Words in the author's own entry often name a draft as loosely as prose does.
    is_words_in_entry = is_key and kind is CitationKind.IDENTIFIER and " " in citation.pubid.source
    if answer := lookup.answer(citation):
        yield from classify(
            citation,
            answer,
            would_be_listed=not is_own_proof(request.pubid),
            reports_later_editions=True,
            allowed=lookup.settings.allowed_editions,
            with_own_link=with_own_link,
            is_mention=kind is CitationKind.MENTION or is_words_in_entry,
            is_key=is_key,
        )
    elif lookup.records_file and request.pubid.as_issued() not in with_own_link:
        # Another release may have missed this key, or stored this role under another name.
        may_be_new = lookup.is_after_upgrade and (
            is_key or lookup.records_file.has_relative_of(request.pubid)
        )
        yield _unsynced(lookup, str(request), may_be_new=may_be_new)


def _with_real_suggestion(error: PubIDError, lookup: Lookup) -> str:
    """Return the error's message, without a suggestion that the records know not to exist."""
    if not error.suggestion:
        return str(error)
    suggestion = lookup.read(error.suggestion, CitationKind.IDENTIFIER)
    answer = None if isinstance(suggestion, PubIDError) else lookup.answer(suggestion)
    if answer and not answer.found:
        advice = answer.did_you_mean.removeprefix("; ") or "check the number"
        return str(PubIDError(error.problem, advice, error.text))
    return str(error)


def _of_control(lookup: ProjectLookup, control: Control) -> Iterator[Finding]:
    """Yield a finding if a cited control is not synced, is withdrawn or does not exist."""
    record, name = lookup.record_of(control), f"{control.catalog} {control}"
    if record is None:
        if lookup.records_file and control.catalog in CATALOGS:
            # Another release may not have known the catalogue, or have read an enhancement here.
            stored = lookup.records_file
            has_enhancement = any(key.startswith(f"{control.key}(") for key in stored.controls)
            may_be_new = has_enhancement or control.catalog not in stored.releases
            yield _unsynced(lookup, name, may_be_new=may_be_new)
    elif record.status is ControlStatus.WITHDRAWN:
        if control.whole not in lookup.settings.allow_outdated:
            on_purpose = f"to cite it on purpose, add '{control.key}' to nist_allow_outdated"
            yield Finding(
                FindingKind.WITHDRAWN,
                f"{control.key} was withdrawn, {record.fate()}; {on_purpose}",
                to_allow=control.key,
            )
    elif (suggestions := record.suggestions_for(control)) or record.status is ControlStatus.UNKNOWN:
        yield Finding(FindingKind.UNKNOWN, no_such_control(control, suggestions))


def _unsynced_in_list(
    project: Project, lookup: ProjectLookup, docname: str, markup: ControlsMarkup
) -> Iterator[Finding]:
    """Report the statements, and the controls within ranges, that a sync has yet to record."""
    in_content = {
        c.whole for each in markup.listed for c in lookup.listed_controls(each.target, each.kind)
    }
    for control in project.controls_shown_by(docname, markup):
        record = lookup.record_of(control)
        if record is None:
            # A control that is named has a finding at its citation.
            if control not in project.controls.named and control not in in_content:
                yield _unsynced(lookup, control.key, may_be_new=True)
        elif "statements" in markup.options and lacks_statement(record):
            yield _unsynced(lookup, f"the statement of {control.key}", may_be_new=False)


def _unsynced(lookup: ProjectLookup, what: str, *, may_be_new: bool) -> Finding:
    message = f"{what} is not in {lookup.records_path.name}; run 'nistpubid sync'"
    return Finding(FindingKind.UNSYNCED, message, may_be_new=may_be_new)
