"""What is wrong with a project's citations: the build's warnings, and `nistpubid check`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from sphinx.application import Sphinx
from sphinx.util import logging

from ...pubid import PubIDError, try_parse
from ...pubid.citations import Citation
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
from ..domain import NistDomain
from ..read.lookup import Lookup, names_no_edition
from ..read.options import read_options
from ..settings import read_settings
from ..uses import BibliographyUse, CiteUse, LinkUse, Place, RoleUse, Use
from .site import shown_project

logger = logging.getLogger(__name__)


class Finding(NamedTuple):
    place: Place | None
    kind: str  # the warning is nist.<kind>
    message: str


def _citing_uses(pages: Mapping[str, tuple[Use, ...]]) -> Iterator[RoleUse | CiteUse | LinkUse]:
    """Every use that names a publication, whether or not this builder shows it."""
    for uses in pages.values():
        for use in uses:
            yield from use.listed if isinstance(use, BibliographyUse) else (use,)


def requests_of(lookup: Lookup, pages: Mapping[str, tuple[Use, ...]]) -> list[Request]:
    citations = (lookup.read(use.target, use.role) for use in _citing_uses(pages))
    return [Request.of(each) for each in citations if not isinstance(each, PubIDError)]


def offers_of(lookup: Lookup, pages: Mapping[str, tuple[Use, ...]]) -> list[Request]:
    """The identifiers that syntax errors propose."""
    errors = (lookup.read(use.target, use.role) for use in _citing_uses(pages))
    offers = (lookup.read(e.offer, None) for e in errors if isinstance(e, PubIDError) and e.offer)
    return [Request.of(offer) for offer in offers if not isinstance(offer, PubIDError)]


def report_findings(app: Sphinx) -> None:
    """Every build warns of everything: a withdrawal needs no edit to become true."""
    for place, kind, message in NistDomain.of(app.env).once_per_build(findings_of):
        location = str(place) if place else None
        logger.warning("%s", message, type="nist", subtype=kind, location=location)
    lookup = Lookup.of(app.env)
    if lookup.lockfile is None and not lookup.records_error and not lookup.settings.sync:
        logger.info(
            "there is no %s: run 'nistpubid sync' for titles, verified links,"
            " current editions and withdrawal warnings%s",
            lookup.records_path.name,
            _first_editions_note(lookup, NistDomain.of(app.env).pages),
        )


def uncited_links_note(app: Sphinx) -> str:
    """Empty unless `nist_cite_links` is off, and would find something."""
    series = read_settings(app.config).series
    by_page = sorted(NistDomain.of(app.env).uncited_links.items())
    for docname, urls in by_page:
        for pubid in filter(None, (try_parse(url, series) for url in urls)):
            return (
                f"ordinary links to NIST publications, such as that to {name_of(pubid)} in"
                f" {docname}, are not checked or listed; set nist_cite_links = True to cite them"
            )
    return ""


def report_uncited_links(app: Sphinx) -> None:
    if note := uncited_links_note(app):
        logger.info("%s", note)


def _first_editions_note(lookup: Lookup, pages: Mapping[str, tuple[Use, ...]]) -> str:
    """Most who write "SP 800-53" do not mean its first edition, and nothing else will say so."""
    replaced = {}
    for target, role in {
        (use.target, use.role) for use in _citing_uses(pages) if not isinstance(use, LinkUse)
    }:
        citation = lookup.read(target, role)
        if (
            isinstance(citation, PubIDError)
            or citation.latest
            or not names_no_edition(citation.pubid)
        ):
            continue
        newest = newest_known(citation.pubid)[:1]
        is_wanted = citation.pubid.typed_doi or is_among(
            citation.pubid, lookup.settings.allow_outdated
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


def findings_of(app: Sphinx) -> list[Finding]:
    project = NistDomain.of(app.env).once_per_build(shown_project)
    lookup = project.lookup
    found = [Finding(None, "records", lookup.records_error)] if lookup.records_error else []
    redirected = set()
    for uses in project.pages.values():
        for use in uses:
            if isinstance(use, (CiteUse, BibliographyUse)):
                options = read_options(use.options, lookup.settings)
                found += [Finding(use.place, "syntax", problem) for problem in options.problems]
                if isinstance(use, CiteUse) and options.details.keys() & {"doi", "url"}:
                    citation = lookup.read(use.target, None)
                    if not isinstance(citation, PubIDError):
                        redirected.add(citation.pubid.as_issued())

    @cache
    def problems(target: str, role: str | None) -> list[tuple[str, str]]:
        citation = lookup.read(target, role)
        if isinstance(citation, PubIDError):
            return [("syntax", _with_real_offer(citation, lookup))]
        # An author who gives the link does not need a source to know the publication.
        return list(
            _problems(lookup, citation, Request.of(citation).pubid.as_issued() in redirected)
        )

    for use in _citing_uses(project.pages):
        for kind, message in problems(use.target, use.role):
            if kind != "syntax" or not isinstance(use, LinkUse):
                found.append(Finding(use.place, kind, message))
    for place, messages in project.conflicts.items():
        found += [Finding(place, "conflict", message) for message in messages]
    # An included file or a substitution is one place, however often it is used.
    distinct = {(str(finding.place), *finding[1:]): finding for finding in found}.values()
    return sorted(
        distinct, key=lambda f: (f.place.source, f.place.line or 0) if f.place else ("", 0)
    )


def _problems(lookup: Lookup, citation: Citation, has_own_link: bool) -> Iterator[tuple[str, str]]:
    request, answer = Request.of(citation), lookup.answer(citation)
    if answer and answer.found:
        for found in answer.found:
            if found.status and not _is_allowed(lookup, request, found):
                yield found.status.kind, _outdated(request, found)
        if answer.contradicts(request.year) and not has_own_link:
            yield "date", _wrong_year(request, answer)
    elif has_own_link or lookup.lockfile is None:
        return
    elif (
        answer is None
        and str(request.pubid) in lookup.lockfile.unknown
        and is_unissued(request.pubid)
    ):
        return  # an earlier release looked for just this number. The next sync records its meaning
    elif answer is None:
        yield "unsynced", f"{request} is not in {lookup.records_path.name}; run 'nistpubid sync'"
    else:
        advice = (
            answer.suggestion or "; check the identifier, or give its :doi: or :url: in a nist-cite"
        )
        risk = ", so its link may be dead" if request.pubid.url else ""
        yield "unknown", f"no source knows {request}{risk}{advice}"


def _with_real_offer(error: PubIDError, lookup: Lookup) -> str:
    offer = lookup.read(error.offer, None) if error.offer else error
    answer = None if isinstance(offer, PubIDError) else lookup.answer(offer)
    if answer and not answer.found:
        error = PubIDError(error.problem, answer.suggestion[2:] or "check the number", error.text)
    return str(error)


def _wrong_year(request: Request, answer: Answer) -> str:
    found = answer.found[0]
    years = sorted({date[:4] for p in found.printings for date in (p.date, p.posted) if date})
    fix = (
        f"cite {' or '.join(answer.nearest)}, which is of that year, or " if answer.nearest else ""
    )
    name = name_of(found.pubid.without("update"))
    return f"{name} is of {' and '.join(years)}, not of {request.year}; {fix}correct the date"


def _is_allowed(lookup: Lookup, request: Request, found: Match) -> bool:
    allowed = lookup.settings.allow_outdated
    return is_among(request.pubid, allowed) or is_among(found.pubid, allowed)


def _outdated(request: Request, found: Match) -> str:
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
        return f"{name} {state}, and has no successor; to cite it on purpose, {on_purpose}"
    if status.successors_withdrawn:
        replaced = f"replaced by {status.successor_names()}"
        return f"{name} {state}, {replaced}; to cite it on purpose, {on_purpose}"
    advice = f"cite {status.successor_names()} instead"
    may_be_generic = not request.latest and pubid.generic() == pubid
    if may_be_generic and any(s.number == pubid.number for s in status.successors):
        advice += f", write :nist:latest:`{name}` for whichever edition is current"
    return f"{name} {state}; {advice}, or {on_purpose}"
