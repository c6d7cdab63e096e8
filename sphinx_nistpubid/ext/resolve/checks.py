"""Finds what is wrong with a project's citations, and words the warnings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain
from typing import NamedTuple

from ...pubid import PubIDError
from ...pubid.catalogs import CATALOGS
from ...pubid.citations import Citation
from ...pubid.controls import Control
from ...pubid.well_known import is_unissued, newest_known
from ...records import (
    DRAFT,
    SUPERSEDED,
    WITHDRAWN,
    Answer,
    Match,
    Request,
    is_among,
    loosely,
    name_of,
)
from ...records.citing import MENTION, Lookup, names_no_edition
from ...records.control import UNKNOWN, no_such_control
from ...records.matching import is_own_proof
from ..markup import CiteMarkup, ControlsMarkup, LinkMarkup, MarkupId, RoleMarkup, citations_in
from ..read.options import read_options
from ..settings import ProjectLookup
from .project import Project


class Problem(NamedTuple):
    """Something to warn about. It has no line number, so it stays right when its markup moves."""

    kind: str
    message: str
    to_allow: str = ""
    markup_id: MarkupId | None = None
    typed: str = ""
    line_offset: int = 0  # For a line of a directive's content.
    other: MarkupId | None = None  # The message names the location of this markup.


class Checked(NamedTuple):
    problems: list[Problem]
    note: str  # Advice for a project that has no records file.


def check_project(project: Project, lookup: ProjectLookup) -> Checked:
    if not project.pages:
        return Checked([], "")
    return Checked(_problems_of(project, lookup), _missing_records_note(project, lookup))


def _missing_records_note(project: Project, lookup: ProjectLookup) -> str:
    if lookup.lockfile or lookup.records_error or lookup.settings.sync:
        return ""
    return (
        f"there is no {lookup.records_path.name}: run 'nistpubid sync' for titles, verified links,"
        f" current editions and withdrawal warnings{_first_editions_note(project)}"
    )


def _first_editions_note(project: Project) -> str:
    """Most authors who write "SP 800-53" do not mean its first edition, so we point that out."""
    lookup, replaced = project.lookup, {}
    cited = (each for page in project.pages.values() for m in page for each in citations_in(m))
    for target, role in {(c.target, c.role) for c in cited if not isinstance(c, LinkMarkup)}:
        citation = lookup.read(target, role)
        if (
            isinstance(citation, PubIDError)
            or citation.latest
            or not names_no_edition(citation.pubid)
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


def _problems_of(project: Project, lookup: ProjectLookup) -> list[Problem]:
    found = [Problem("records", lookup.records_error)] if lookup.records_error else []
    redirected = set()
    for docname, page in project.pages.items():
        for position, markup in enumerate(page):
            if isinstance(markup, (RoleMarkup, LinkMarkup)):
                continue
            options = read_options(markup.options, lookup.settings)
            markup_id = MarkupId(docname, position)
            found += [Problem("syntax", text, markup_id=markup_id) for text in options.problems]
            if isinstance(markup, ControlsMarkup) and options.statements:
                shown = project.controls_shown_by(docname, markup)
                found += [
                    p._replace(markup_id=markup_id) for p in _lacking_statements(lookup, shown)
                ]
            if isinstance(markup, CiteMarkup) and options.details.keys() & {"doi", "url"}:
                citation = lookup.read(markup.target, None)
                if not isinstance(citation, PubIDError):
                    redirected.add(Request.of(citation).pubid.as_issued())

    @cache
    def problems(target: str, role: str | None) -> list[Problem]:
        citation = lookup.read(target, role)
        if isinstance(citation, PubIDError):
            return [Problem("syntax", _with_real_offer(citation, lookup))]
        # An author who gives the link does not need a source to know the publication.
        has_own_link = Request.of(citation).pubid.as_issued() in redirected
        of_controls = (
            _control_problems(lookup, each) for each in lookup.listed_controls(target, role)
        )
        return [*_problems(lookup, citation, role, has_own_link), *chain.from_iterable(of_controls)]

    for docname, page in project.pages.items():
        for position, markup in enumerate(page):
            for each in citations_in(markup):
                for problem in problems(each.target, each.role):
                    if isinstance(each, LinkMarkup) and _is_passed_by(problem, each, lookup):
                        continue
                    found.append(
                        problem._replace(
                            markup_id=MarkupId(docname, position),
                            typed=each.target,
                            line_offset=each.line_offset if isinstance(each, CiteMarkup) else 0,
                        )
                    )
    for later, message, earlier in project.conflicts:
        found.append(Problem("conflict", message, markup_id=later, other=earlier))
    return found


def _is_passed_by(problem: Problem, link: LinkMarkup, lookup: Lookup) -> bool:
    """An ordinary link need not name a publication, and an upgrade must not make it warn."""
    citation = lookup.read(link.target, link.role)
    if isinstance(citation, PubIDError):
        return True
    return problem.kind == "unsynced" and (
        link.may_name_control or citation.pubid.as_typed.waits_for_sync
    )


def _problems(
    lookup: ProjectLookup, citation: Citation, role: str | None, has_own_link: bool
) -> Iterator[Problem]:
    request, answer = Request.of(citation), lookup.answer(citation)
    # Prose often names a draft without its stage, or a draft that no source has kept.
    may_be_any_draft = has_own_link or role == MENTION
    if answer and answer.is_only_a_draft(request):
        if not may_be_any_draft:
            yield Problem("unknown", answer.only_a_draft_message(request))
    elif answer and not answer.found and request.pubid.stage and role == MENTION:
        return
    elif answer and answer.found:
        for found in answer.found:
            if found.status and not (
                citation.has_fixed_edition or _is_allowed(lookup, request, found)
            ):
                yield _outdated(request, found)
        if answer.contradicts(request.year) and not has_own_link:
            yield Problem("date", _wrong_year(request, answer))
    elif has_own_link or lookup.lockfile is None:
        return
    elif (
        answer is None
        and str(request.pubid) in lookup.lockfile.unknown
        and is_unissued(request.pubid)
    ):
        return  # An earlier release recorded this number as unknown. The next sync corrects that.
    elif answer is None:
        yield _unsynced(lookup, str(request))
    elif not is_own_proof(request.pubid):
        advice = (
            answer.suggestion or "; check the identifier, or give its :doi: or :url: in a nist-cite"
        )
        risk = ", so its link may be dead" if request.pubid.url else ""
        yield Problem("unknown", f"no source knows {request}{risk}{advice}")


def _with_real_offer(error: PubIDError, lookup: Lookup) -> str:
    offer = lookup.read(error.offer, None) if error.offer else error
    answer = None if isinstance(offer, PubIDError) else lookup.answer(offer)
    if answer and not answer.found:
        error = PubIDError(error.problem, answer.suggestion[2:] or "check the number", error.text)
    return str(error)


def _wrong_year(request: Request, answer: Answer) -> str:
    found = answer.found[0]
    years = sorted(found.printing_years)
    fix = (
        f"cite {' or '.join(answer.nearest)}, which is of that year, or " if answer.nearest else ""
    )
    name = name_of(found.pubid.without("update"))
    return f"{name} is of {' and '.join(years)}, not of {request.year}; {fix}correct the date"


def _control_problems(lookup: ProjectLookup, control: Control) -> Iterator[Problem]:
    record, name = lookup.record_of(control), f"{control.catalog} {control}"
    if record is None:
        # Earlier releases did not check a frozen edition, so that begins with its first sync.
        catalog, lockfile = CATALOGS.get(control.catalog), lookup.lockfile
        if lockfile and catalog and (catalog.oscal_path or catalog.name in lockfile.releases):
            yield _unsynced(lookup, name)
    elif record.status == WITHDRAWN:
        if control.whole not in lookup.settings.allow_outdated:
            on_purpose = f"to cite it on purpose, add '{control.key}' to nist_allow_outdated"
            yield Problem(
                "withdrawn",
                f"{control.key} was withdrawn, {record.fate()}; {on_purpose}",
                control.key,
            )
    elif (offers := record.offers_for(control)) or record.status == UNKNOWN:
        yield Problem("unknown", no_such_control(control, offers))


def _lacking_statements(lookup: ProjectLookup, controls: Iterable[Control]) -> Iterator[Problem]:
    for control in controls:
        record = lookup.record_of(control)
        if record and record.statement is None and record.wording:
            yield _unsynced(lookup, f"the statement of {control.key}")


def _unsynced(lookup: ProjectLookup, what: str) -> Problem:
    return Problem("unsynced", f"{what} is not in {lookup.records_path.name}; run 'nistpubid sync'")


def _is_allowed(lookup: Lookup, request: Request, found: Match) -> bool:
    allowed = lookup.settings.allowed_editions
    return is_among(request.pubid, allowed) or is_among(found.pubid, allowed)


def _outdated(request: Request, found: Match) -> Problem:
    status = found.status
    assert status is not None
    is_as_typed = not request.latest and loosely(request.pubid.without("update")) == loosely(
        found.pubid.without("update")
    )
    pubid = request.pubid if is_as_typed else found.pubid.without("update")
    name = name_of(pubid)
    state = {
        WITHDRAWN: f"was withdrawn{f' on {status.date}' if status.date else ''}",
        SUPERSEDED: "is superseded",
        DRAFT: "is an outdated draft" if status.successors else "is a retired draft",
    }[status.kind]
    if status.is_inferred:
        state = "is not the newest, as a later edition exists"
    on_purpose = f"add '{name}' to nist_allow_outdated"
    if not status.successors:
        advice = f", and has no successor; to cite it on purpose, {on_purpose}"
    elif status.successors_withdrawn:
        advice = f", replaced by {status.successor_names()}; to cite it on purpose, {on_purpose}"
    else:
        advice = f"; cite {status.successor_names()} instead"
        may_be_generic = not request.latest and pubid.generic() == pubid
        if may_be_generic and any(s.number == pubid.number for s in status.successors):
            advice += f", write :nist:latest:`{name}` for whichever edition is current"
        advice += f", or {on_purpose}"
    return Problem(status.kind, f"{name} {state}{advice}", name)
