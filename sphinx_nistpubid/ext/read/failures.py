"""Notices the warnings in which Sphinx says that it could not read some text.

That text may have citations. `check` must then not report success, and a sync must not drop the
records that seem unused.
"""

from __future__ import annotations

import logging
import os
import re

from docutils import nodes
from docutils.utils import get_source_line
from sphinx.application import Sphinx

from ..domain import NistDomain
from ..markup import Location, ReadFailure
from ..sphinx_internals import SPHINX_LOGGER, current_docname
from .dropped_text import Complaint, complaints_of_parser, hides_citation

# A warning of one of these types, each written as "type.subtype", says that text was not read.
_FAILURE_TYPES = (
    *("autodoc.", "autodoc.import_object", "autoapi.import", "autoapi.not_readable"),
    "toc.not_readable",
)
# These loggers give their warnings no type. The second reports a page that cannot be opened.
_FAILURE_LOGGERS = ("sphinx.ext.autosummary", "sphinx.project")
_HARMLESS = re.compile("captioned autosummary|references excluded")


class FailureListener(logging.Handler):
    """Stores each warning about unread text with its page, as a rebuild does not repeat it."""

    def __init__(self, app: Sphinx) -> None:
        super().__init__(logging.WARNING)
        self._app = app
        self._complaints: dict[str, list[Complaint]] = {}  # The keys are docnames.

    def start(self) -> None:
        SPHINX_LOGGER.addHandler(self)

    def stop(self) -> None:
        SPHINX_LOGGER.removeHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
        """Store a warning as a failure, or keep it as a complaint for `note_dropped_text`."""
        kind, subtype = (getattr(record, name, None) or "" for name in ("type", "subtype"))
        text = logging.LogRecord.getMessage(record)  # Sphinx's subclass would add the location.
        full_type, docname = f"{kind}.{subtype}", current_docname(self._app.env)
        text = re.sub(rf" \[{re.escape(kind)}[.\w]*\]$", "", text) if kind else text
        failure = ReadFailure(self._location(record), _in_one_line(text), kind, subtype)
        if _can_hide_citations(record, full_type, text):
            NistDomain.of(self._app.env).failures.setdefault(docname, []).append(failure)
        elif docname and kind != "docutils":  # The doctree has those messages, with more detail.
            is_error = record.levelno >= logging.ERROR or full_type == "myst.directive_unknown"
            self._complaints.setdefault(docname, []).append(Complaint(failure, is_error))

    def note_dropped_text(self, app: Sphinx, doctree: nodes.document) -> None:
        """Store as failures the complaints about a page that may hide a citation.

        The page's markup must have been collected.
        """
        domain, docname = NistDomain.of(app.env), app.env.docname
        page, settings = domain.pages.get(docname), domain.lookup.settings
        known_locations = {failure.location for failure in domain.failures.get(docname, ())}
        for complaint in (*self._complaints.pop(docname, ()), *complaints_of_parser(doctree)):
            location = complaint.failure.location
            if location not in known_locations and hides_citation(complaint, page, settings):
                known_locations.add(location)
                domain.failures.setdefault(docname, []).append(complaint.failure)

    def _location(self, record: logging.LogRecord) -> Location | None:
        """Return the location of a warning, which Sphinx gives as a node, a docname or a text."""
        env = self._app.env
        where = getattr(record, "location", None) or current_docname(env)
        if isinstance(where, nodes.Node):
            where = "{}:{}".format(*get_source_line(where))
        docname, line = where if isinstance(where, tuple) else (where, None)
        if docname in env.found_docs:
            return Location(str(env.doc2path(docname)), line)
        source, _, number = str(docname or "").rpartition(":")
        if not source:
            return None
        return Location(os.path.abspath(source), int(number) if number.isdigit() else None)  # noqa: PTH100


def _can_hide_citations(record: logging.LogRecord, full_type: str, text: str) -> bool:
    """Tell whether the kind of a warning is enough to show that some text was not read."""
    if full_type == "." and any(name in record.name for name in _FAILURE_LOGGERS):
        return not _HARMLESS.search(text)
    return full_type in _FAILURE_TYPES or text.startswith("undecodable source")


def _in_one_line(text: str) -> str:
    """Shorten a warning to its first line and its causes, with no traceback or quoted source."""
    first, *rest = text.strip().partition("\n\n")[0].splitlines() or [""]
    causes = re.findall(r"^[* ]*(\w*(?:Error|Exception): .*|No module named .*)", text, re.M)
    return " ".join([first, "; ".join(sorted(set(causes)) or rest[:1])]).strip()
