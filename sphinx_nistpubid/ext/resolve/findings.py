"""The build's warnings, which are also the findings of `nistpubid check`.

Every build warns of everything: a withdrawal needs no edit to become true. But the `checks` run
only if something has changed.
"""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from sphinx.application import Sphinx
from sphinx.util import logging

from ..domain import NistDomain
from ..memory import Kept
from ..settings import read_settings
from ..uses import BibliographyUse, Place, Stamp
from .site import project_digest, shown_project

logger = logging.getLogger(__name__)


class Problem(NamedTuple):
    """A finding by its use, and so still right when an edit has moved that to another line."""

    use: Stamp | None
    kind: str
    message: str
    listed: int | None = None  # which line of a bibliography's content


class _Checked(NamedTuple):
    project_digest: str
    problems: list[Problem]
    missing_records_note: str


class Finding(NamedTuple):
    place: Place | None
    kind: str  # the warning is nist.<kind>
    message: str


def is_checked_already(app: Sphinx) -> bool:
    """Whether the last build had the very same citations, settings and records."""
    last = Kept(app, "findings").load(_Checked)
    return last is not None and last.project_digest == project_digest(app)


def _checked(app: Sphinx) -> _Checked:
    domain, kept = NistDomain.of(app.env), Kept(app, "findings")
    checked, now = kept.load(_Checked), domain.once_per_build(project_digest)
    if checked is None or checked.project_digest != now:
        from .checks import missing_records_note, problems_of

        project = domain.once_per_build(shown_project)
        checked = _Checked(now, problems_of(project), missing_records_note(project))
        with suppress(OSError):  # then the next build checks again
            kept.save(checked)
    return checked


def findings_of(app: Sphinx) -> list[Finding]:
    domain = NistDomain.of(app.env)
    findings = {}
    for stamp, kind, message, listed in domain.once_per_build(_checked).problems:
        use = domain.pages[stamp.docname].uses[stamp.position] if stamp else None
        if isinstance(use, BibliographyUse) and listed is not None:
            use = use.listed[listed]
        place = use.place if use else None
        # An included file or a substitution is one place, however often it is used.
        findings[str(place), kind, message] = Finding(place, kind, message)
    return sorted(
        findings.values(), key=lambda f: (f.place.source, f.place.line or 0) if f.place else ("", 0)
    )


def report_findings(app: Sphinx) -> None:
    domain = NistDomain.of(app.env)
    for place, kind, message in domain.once_per_build(findings_of):
        location = str(place) if place else None
        logger.warning("%s", message, type="nist", subtype=kind, location=location)
    if note := domain.once_per_build(_checked).missing_records_note:
        logger.info("%s", note)


def uncited_links_note(app: Sphinx) -> str:
    """Empty unless `nist_cite_links` is off, and would find something."""
    from ...pubid import try_parse

    series = read_settings(app.config).series
    for docname, urls in sorted(NistDomain.of(app.env).uncited_links.items()):
        for pubid in filter(None, (try_parse(url, series) for url in urls)):
            return (
                f"ordinary links to NIST publications, such as that to {pubid} in {docname},"
                " are not checked or listed; set nist_cite_links = True to cite them"
            )
    return ""


def report_uncited_links(app: Sphinx) -> None:
    if note := uncited_links_note(app):
        logger.info("%s", note)
