"""Gives each finding its current file and line, and reports it as a warning.

Every build repeats every warning, because a publication can be withdrawn while no page changes.

While the records file was last synced by another release, a finding that this release may have
added is only a note. So an upgrade cannot make a build fail, and it hides nothing.
"""

from __future__ import annotations

from sphinx.util import logging

from ...citing.findings import for_markdown
from ...pubid import try_parse
from ..domain import NistDomain
from ..markup import LocatedFinding
from ..sphinx_internals import is_suppressed_warning
from .checks import CheckResult, MarkupFinding
from .project import OTHER_LOCATION

logger = logging.getLogger(__name__)

_MARKDOWN = (".md", ".markdown", ".myst", ".ipynb")


def report_findings(domain: NistDomain, checked: CheckResult) -> None:
    """Log each finding in the order of files and lines, and then log any advice.

    The domain keeps the findings for `nistpubid check`.
    """
    # An included file or a substitution has one location, however often it is used.
    findings = dict.fromkeys(_located(domain, each) for each in checked.findings)
    domain.findings = sorted(findings, key=_file_and_line)
    for finding in domain.findings:
        location = str(finding.location) if finding.location else None
        message, kind = finding.message, finding.kind
        if not finding.is_note:
            logger.warning("%s", message, type="nist", subtype=kind, location=location)
        elif not is_suppressed_warning("nist", kind, domain.env.config.suppress_warnings):
            logger.info("note: %s [nist.%s]", message, kind, location=location)
    is_myst = str(domain.env.doc2path(domain.env.config.root_doc)).endswith(_MARKDOWN)
    for note in filter(None, (uncited_links_note(domain), checked.note)):
        logger.info("%s", for_markdown(note) if is_myst else note)


def _file_and_line(finding: LocatedFinding) -> tuple[str, int]:
    if finding.location is None:
        return "", 0
    return finding.location.source, finding.location.line or 0


def _located(domain: NistDomain, found: MarkupFinding) -> LocatedFinding:
    """Give a finding its location, and word its message for the syntax of that file."""
    kind, message, _, to_allow, may_be_new = found.finding
    if found.other:
        message = message.replace(OTHER_LOCATION, str(domain.location_of(found.other)))
    location = None
    if found.markup_id:
        location = domain.location_of(found.markup_id).below(found.line_offset)
    if location and location.source.lower().endswith(_MARKDOWN):
        message = for_markdown(message)
    is_note = may_be_new and domain.lookup.is_after_upgrade
    return LocatedFinding(location, kind, message, found.typed, to_allow, is_note)


def uncited_links_note(domain: NistDomain) -> str:
    """Return advice if `nist_cite_links` is off and would find something."""
    series = domain.lookup.settings.series
    for docname, urls in sorted(domain.uncited_links.items()):
        for pubid in filter(None, (try_parse(url, series) for url in urls)):
            return (
                f"ordinary links to NIST publications, such as that to {pubid} in {docname},"
                " are not checked or listed; set nist_cite_links = True to cite them"
            )
    return ""
