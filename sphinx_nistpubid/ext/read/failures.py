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

_TYPES = (
    *("autodoc.", "autodoc.import_object", "autoapi.import", "autoapi.not_readable"),
    "toc.not_readable",
)
# These two give their warnings no type. The second reports a page that cannot be opened.
_LOGGERS = ("sphinx.ext.autosummary", "sphinx.project")
_HARMLESS = re.compile("captioned autosummary|references excluded")


class FailureListener(logging.Handler):
    """Stores each such warning with its page, because a rebuild does not repeat the warning."""

    def __init__(self, app: Sphinx) -> None:
        super().__init__(logging.WARNING)
        self._app = app
        self._complaints: dict[str, list[Complaint]] = {}  # By the docname that is being read.

    def start(self) -> None:
        SPHINX_LOGGER.addHandler(self)

    def stop(self) -> None:
        SPHINX_LOGGER.removeHandler(self)

    def emit(self, record: logging.LogRecord) -> None:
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
        """Judge the complaints about a page, once we have collected its markup."""
        domain, docname = NistDomain.of(app.env), app.env.docname
        page, settings = domain.pages.get(docname), domain.lookup.settings
        heard = {failure.location for failure in domain.failures.get(docname, ())}
        for complaint in (*self._complaints.pop(docname, ()), *complaints_of_parser(doctree)):
            location = complaint.failure.location
            if location not in heard and hides_citation(complaint, page, settings):
                heard.add(location)
                domain.failures.setdefault(docname, []).append(complaint.failure)

    def _location(self, record: logging.LogRecord) -> Location | None:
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
    if full_type == "." and any(name in record.name for name in _LOGGERS):
        return not _HARMLESS.search(text)
    return full_type in _TYPES or text.startswith("undecodable source")


def _in_one_line(text: str) -> str:
    """Keep the first line and the causes. Drop a traceback and the quoted source of a directive."""
    first, *rest = text.strip().partition("\n\n")[0].splitlines() or [""]
    causes = re.findall(r"^[* ]*(\w*(?:Error|Exception): .*|No module named .*)", text, re.M)
    return " ".join([first, "; ".join(sorted(set(causes)) or rest[:1])]).strip()
