"""What is wrong with a project's citations: the build's warnings, and `nistpubid check`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from ..pubid import PubIDError
from ..records.families import generic, is_among, name_of
from ..records.record import WITHDRAWN
from ..records.records import Found, Request
from ..records.status import DRAFT, SUPERSEDED
from .lookup import Lookup
from .options import read_options
from .project import Project
from .uses import BibliographyUse, CiteUse, Place, RoleUse, Use


class Finding(NamedTuple):
    place: Place | None
    kind: str  # the warning is nist.<kind>
    message: str


def typed_identifiers(
    pages: Mapping[str, tuple[Use, ...]],
) -> Iterator[tuple[str, str | None, Place]]:
    """Every identifier with its role, whether or not this builder shows it."""
    for uses in pages.values():
        for use in uses:
            if isinstance(use, BibliographyUse):
                yield from ((target, None, place) for target, place in use.listed)
            else:
                yield use.target, use.role if isinstance(use, RoleUse) else None, use.place


def requests_of(lookup: Lookup, pages: Mapping[str, tuple[Use, ...]]) -> list[Request]:
    readings = (lookup.read(target, role) for target, role, _ in typed_identifiers(pages))
    return [reading[1] for reading in readings if not isinstance(reading, PubIDError)]


def findings(project: Project) -> list[Finding]:
    lookup = project.lookup
    found = [Finding(None, "records", lookup.records_error)] if lookup.records_error else []
    redirected = set()
    for uses in project.pages.values():
        for use in uses:
            if not isinstance(use, RoleUse):
                options = read_options(use.options, lookup.settings)
                found += [Finding(use.place, "syntax", problem) for problem in options.problems]
                if isinstance(use, CiteUse) and options.details.keys() & {"doi", "url"}:
                    reading = lookup.read(use.target, None)
                    if not isinstance(reading, PubIDError):
                        redirected.add(reading[1].pubid.as_issued())

    @cache
    def problems(target: str, role: str | None) -> list[tuple[str, str]]:
        reading = lookup.read(target, role)
        if isinstance(reading, PubIDError):
            return [("syntax", str(reading))]
        # An author who gives the link does not need a source to know the publication.
        return list(_problems(lookup, reading[1], reading[1].pubid.as_issued() in redirected))

    for target, role, place in typed_identifiers(project.pages):
        found += [Finding(place, kind, message) for kind, message in problems(target, role)]
    found += [Finding(place, "conflict", message) for place, message in project.conflicts]
    # An included file or a substitution is one place, however often it is used.
    distinct = {(str(finding.place), *finding[1:]): finding for finding in found}.values()
    return sorted(
        distinct, key=lambda f: (f.place.source, f.place.line or 0) if f.place else ("", 0)
    )


def _problems(lookup: Lookup, request: Request, has_own_link: bool) -> Iterator[tuple[str, str]]:
    answer = lookup.answer(request)
    if answer and answer.found:
        for found in answer.found:
            if found.status and not _is_allowed(lookup, request, found):
                yield found.status.kind, _outdated(request, found)
    elif has_own_link or lookup.records is None:
        return
    elif answer is None:
        yield "unsynced", f"{request} is not in {lookup.records_path.name}; run 'nistpubid sync'"
    else:
        advice = (
            answer.suggestion or "; check the identifier, or give its :doi: or :url: in a nist-cite"
        )
        risk = ", so its link may be dead" if request.pubid.url else ""
        yield "unknown", f"no source knows {request}{risk}{advice}"


def _is_allowed(lookup: Lookup, request: Request, found: Found) -> bool:
    allowed = lookup.settings.allow_outdated
    return is_among(request.pubid, allowed) or is_among(found.pubid, allowed)


def _outdated(request: Request, found: Found) -> str:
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
