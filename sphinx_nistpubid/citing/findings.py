"""Decides what is wrong with one citation of a publication, and words the finding.

The build, `check`, `scan` and `show` all call `classify`. Its keyword arguments cover the ways in
which they differ on purpose.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from typing import NamedTuple

from ..pubid import PubID, try_parse
from ..pubid.citations import Citation
from ..records.families import family_of, is_among, loosely, name_of
from ..records.matching import Answer, FoundEdition, Request
from ..records.record import TextEnum
from ..records.reference import ReferenceData

_ADVISED_ROLE = re.compile(r"(?:(?<=write )|(?<=the )|(?<=a )):(nist(?::[a-z-]+)?):")


class FindingKind(TextEnum):
    """The kinds of finding. The type of a build's warning is nist.<kind>."""

    WITHDRAWN = "withdrawn"
    SUPERSEDED = "superseded"
    DRAFT = "draft"
    UNKNOWN = "unknown"
    DATE = "date"
    SYNTAX = "syntax"
    LEGACY = "legacy"  # Only the scan has this kind and the next.
    MISMATCH = "mismatch"
    UNSYNCED = "unsynced"
    CONFLICT = "conflict"
    RECORDS = "records"
    INCOMPLETE = "incomplete"


_ONLY_IN_A_BUILD = (
    FindingKind.UNSYNCED,
    FindingKind.CONFLICT,
    FindingKind.RECORDS,
    FindingKind.INCOMPLETE,
)
KINDS_OF_SCAN = tuple(kind for kind in FindingKind if kind not in _ONLY_IN_A_BUILD)


class Finding(NamedTuple):
    """Something that is wrong with a citation. It does not say where the citation is."""

    kind: FindingKind
    message: str
    summary: str = ""  # The scan prints these fewer words after the publication's name.
    to_allow: str = ""  # This entry of `nist_allow_outdated` would accept the citation.
    # Another release may not have had this finding. After an upgrade, it is a note until a sync.
    may_be_new: bool = False


def for_markdown(message: str) -> str:
    """Write the roles that a message advises as MyST does. Quoted text stays as it was typed."""
    return _ADVISED_ROLE.sub(r"{\1}", message)


def classify(
    citation: Citation,
    answer: Answer,
    *,
    would_be_listed: bool,
    reports_later_editions: bool,
    allowed: Iterable[PubID] = (),
    with_own_link: Container[PubID] = (),
    is_mention: bool = False,
    is_key: bool = False,
) -> Iterator[Finding]:
    """Yield the findings about a citation, given what the records or the sources `answer`.

    `would_be_listed` says that an empty answer proves that there is no such publication.
    `reports_later_editions` also reports an edition to which NIST gives no status, if a later one
    exists. `allowed` has the outdated editions that are cited on purpose. `with_own_link` has the
    publications whose link a `nist-cite` gives, so that no source has to know them. `is_key` is
    for a citation of sphinxcontrib-bibtex, so the advice gives keys and no role or directive.
    """
    request = Request.of(citation)
    pubid = request.pubid.as_issued()
    if answer.is_only_a_draft(request):
        # Prose often names a draft without its stage.
        if not is_mention and pubid not in with_own_link:
            yield _only_a_draft(request, answer, is_key)
    elif answer.found:
        for found in answer.found:
            is_allowed = is_among(request.pubid, allowed) or is_among(found.pubid, allowed)
            is_outdated = found.status and (reports_later_editions or not found.status.is_inferred)
            if is_outdated and not is_allowed and not citation.has_fixed_edition:
                yield _outdated(request, found, is_key)
        if answer.contradicts(request.year) and pubid not in with_own_link:
            yield _wrong_year(request, answer)
    elif would_be_listed:
        is_lost_draft = is_mention and pubid.stage  # The sources keep few old drafts.
        if not is_lost_draft and pubid not in with_own_link:
            yield _unknown_key(request, answer) if is_key else _unknown(request, answer, is_mention)


def _keys(pubids: Iterable[PubID], joint: str) -> str:
    """Return the BibTeX keys of these publications, with `joint` between them."""
    return joint.join(
        ReferenceData(pubid.by_rule().with_year_as_published()).key for pubid in pubids
    )


def _only_a_draft(request: Request, answer: Answer, is_key: bool) -> Finding:
    """Word the finding for a final publication that has appeared only as a draft."""
    typed, found = name_of(request.pubid), answer.found[0].pubid
    draft = _keys([found], "") if is_key else name_of(found)
    message = f"no source knows a final {typed}, only a draft; did you mean {draft}?"
    return Finding(FindingKind.UNKNOWN, message, f"unknown: {message}")


def _unknown(request: Request, answer: Answer, is_mention: bool) -> Finding:
    """Word the finding for a publication that no source knows."""
    own_link = "give its :doi: or :url: in a nist-cite"
    advice = answer.did_you_mean or f"; check the identifier, or {own_link}"
    if answer.last_listed:
        advice = f"{answer.why_unknown}; run 'nistpubid sync --upgrade' later, or {own_link}"
    # A mention that no source knows gets no link.
    risk = ", so its link may be dead" if request.pubid.url and not is_mention else ""
    return Finding(
        FindingKind.UNKNOWN,
        f"no source knows {request.name}{risk}{advice}",
        f"unknown: no source has it{answer.why_unknown}",
    )


def _unknown_key(request: Request, answer: Answer) -> Finding:
    """Word the finding for a BibTeX key that no source knows."""
    keys = _keys(filter(None, map(try_parse, answer.suggestions)), " or ")
    advice = answer.why_unknown or "; check the identifier"
    if keys:
        advice = f"; did you mean {keys}?"
    return Finding(FindingKind.UNKNOWN, f"no source knows {request}{advice}")


def _wrong_year(request: Request, answer: Answer) -> Finding:
    """Word the finding for a year in which no printing of the cited edition appeared."""
    found = answer.found[0]
    years = " and ".join(sorted(found.printing_years))
    fix = "correct the date"
    if answer.suggestions:
        fix = f"cite {' or '.join(answer.suggestions)}, which is of that year, or {fix}"
    name = name_of(found.pubid.without("update"))
    message = f"{name} is of {years}, not of {request.year}; {fix}"
    return Finding(FindingKind.DATE, message, f"date: {message}")


def _outdated(request: Request, found: FoundEdition, is_key: bool) -> Finding:
    """Word the finding for a withdrawn or superseded edition, or for an outdated draft."""
    status = found.status
    assert status is not None
    edition = found.pubid.without("update")
    is_as_typed = loosely(request.pubid.without("update")) == loosely(edition)
    pubid = request.pubid if is_as_typed and not request.latest else edition
    name = name_of(pubid)
    state, year = status.predicate(), found.record.date[:4]
    is_bare = not request.latest and pubid.generic() == pubid
    if is_bare and status.is_inferred and year:
        state = f"is the edition of {year}, which {state}"
    on_purpose = f"add '{name}' to nist_allow_outdated"
    if not status.successors:
        advice = f", and has no successor; to cite it on purpose, {on_purpose}"
    elif status.successors_withdrawn:
        advice = f", replaced by {status.successor_names()}; to cite it on purpose, {on_purpose}"
    elif is_key:
        advice = f"; cite {_keys(status.successors, ' and ')} instead, or {on_purpose}"
    else:
        advice = f"; cite {status.successor_names()} instead"
        if is_bare and any(family_of(s) == family_of(pubid) for s in status.successors):
            latest = Request(pubid, latest=True).name
            advice += f", write :nist:latest:`{latest}` for whichever edition is current"
        advice += f", or {on_purpose}"
    return Finding(FindingKind(status.kind), f"{name} {state}{advice}", status.summary(), name)
