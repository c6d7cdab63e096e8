"""What is wrong with a project's citations: the build's warnings, and `nistpubid check`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from sphinx.application import Sphinx
from sphinx.util import logging

from ...pubid import PubIDError
from ...pubid.citations import Citation
from ...records import DRAFT, SUPERSEDED, WITHDRAWN, Match, Request, generic, is_among, name_of
from ..domain import NistDomain
from ..read.lookup import Lookup
from ..read.options import read_options
from ..uses import BibliographyUse, CiteUse, Place, RoleUse, Use
from .site import shown_project

logger = logging.getLogger(__name__)


class Finding(NamedTuple):
    place: Place | None
    kind: str  # the warning is nist.<kind>
    message: str


def _citing_uses(pages: Mapping[str, tuple[Use, ...]]) -> Iterator[RoleUse | CiteUse]:
    """Every use that names a publication, whether or not this builder shows it."""
    for uses in pages.values():
        for use in uses:
            yield from use.listed if isinstance(use, BibliographyUse) else (use,)


def requests_of(lookup: Lookup, pages: Mapping[str, tuple[Use, ...]]) -> list[Request]:
    citations = (lookup.read(use.target, use.role) for use in _citing_uses(pages))
    return [Request.of(each) for each in citations if not isinstance(each, PubIDError)]


def report_findings(app: Sphinx) -> None:
    """Every build warns of everything: a withdrawal needs no edit to become true."""
    for place, kind, message in NistDomain.of(app.env).once_per_build(findings_of):
        location = str(place) if place else None
        logger.warning("%s", message, type="nist", subtype=kind, location=location)
    lookup = Lookup.of(app.env)
    if lookup.lockfile is None and not lookup.records_error and not lookup.settings.sync:
        logger.info(
            "there is no %s: run 'nistpubid sync' for titles, verified links,"
            " current editions and withdrawal warnings",
            lookup.records_path.name,
        )


def findings_of(app: Sphinx) -> list[Finding]:
    project = NistDomain.of(app.env).once_per_build(shown_project)
    lookup = project.lookup
    found = [Finding(None, "records", lookup.records_error)] if lookup.records_error else []
    redirected = set()
    for uses in project.pages.values():
        for use in uses:
            if not isinstance(use, RoleUse):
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
            return [("syntax", str(citation))]
        # An author who gives the link does not need a source to know the publication.
        return list(
            _problems(lookup, citation, Request.of(citation).pubid.as_issued() in redirected)
        )

    for use in _citing_uses(project.pages):
        found += [Finding(use.place, *problem) for problem in problems(use.target, use.role)]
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
    elif has_own_link or lookup.lockfile is None:
        return
    elif answer is None:
        yield "unsynced", f"{request} is not in {lookup.records_path.name}; run 'nistpubid sync'"
    else:
        advice = (
            answer.suggestion or "; check the identifier, or give its :doi: or :url: in a nist-cite"
        )
        risk = ", so its link may be dead" if request.pubid.url else ""
        yield "unknown", f"no source knows {request}{risk}{advice}"


def _is_allowed(lookup: Lookup, request: Request, found: Match) -> bool:
    allowed = lookup.settings.allow_outdated
    return is_among(request.pubid, allowed) or is_among(found.pubid, allowed)


def _outdated(request: Request, found: Match) -> str:
    status = found.status
    assert status is not None
    pubid = found.pubid.without("update") if request.latest else request.pubid
    name = name_of(pubid)
    state = {
        WITHDRAWN: f"was withdrawn{f' on {status.date}' if status.date else ''}",
        SUPERSEDED: "is superseded",
        DRAFT: "is an outdated draft" if status.successors else "is a retired draft",
    }[status.kind]
    on_purpose = f"add '{name}' to nist_allow_outdated"
    if not status.successors:
        return f"{name} {state}, and has no successor; to cite it on purpose, {on_purpose}"
    if status.successors_withdrawn:
        replaced = f"replaced by {status.successor_names()}"
        return f"{name} {state}, {replaced}; to cite it on purpose, {on_purpose}"
    advice = f"cite {status.successor_names()} instead"
    may_be_generic = not request.latest and generic(pubid) == pubid
    if may_be_generic and any(s.number == pubid.number for s in status.successors):
        advice += f", write :nist:latest:`{name}` for whichever edition is current"
    return f"{name} {state}; {advice}, or {on_purpose}"
