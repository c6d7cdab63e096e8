"""Reading a project as Sphinx does, without writing it, for the commands."""

from __future__ import annotations

import io
import re
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path
from typing import NamedTuple

from sphinx.application import Sphinx
from sphinx.util.docutils import docutils_namespace, patch_docutils
from sphinx.util.logging import is_suppressed_warning

from .domain import NistDomain
from .resolve import Finding, Project, findings_of, shown_project, uncited_links_note

# Reading must not use the network.
_OFFLINE = {"intersphinx_mapping": {}, "nist_sync": False}


class ProjectError(Exception):
    """The message is one line, fit to show."""


class Documentation(NamedTuple):
    confdir: Path
    project: Project  # with every use, whichever builders show it
    findings: list[Finding]  # but for those that `suppress_warnings` silences
    uncited_links_note: str


def read_project(confdir: Path) -> Documentation:
    # Standard output is for the command's result, not for what conf.py or a module prints.
    with (
        tempfile.TemporaryDirectory() as scratch,
        redirect_stdout(sys.stderr),
        patch_docutils(str(confdir)),
        docutils_namespace(),
    ):
        try:
            app = Sphinx(
                confdir,
                confdir,
                Path(scratch, "out"),
                Path(scratch, "doctrees"),
                "dummy",
                dict(_OFFLINE),
                status=None,
                warning=io.StringIO(),
            )
            is_loaded = "sphinx_nistpubid" in app.extensions
            if is_loaded:
                app.builder.read()
        except Exception as error:  # conf.py and other extensions can raise anything
            raise ProjectError(f"Sphinx cannot read {confdir}: {_in_one_line(error)}") from None
        if not is_loaded:
            raise ProjectError(f"add 'sphinx_nistpubid' to extensions in {confdir / 'conf.py'}")
        domain = NistDomain.of(app.env)
        shown = domain.once_per_build(shown_project)
        audible = [
            finding
            for finding in domain.once_per_build(findings_of)
            if not is_suppressed_warning("nist", finding.kind, app.config.suppress_warnings)
        ]
        everything = Project(shown.lookup, shown.pages, lambda _: True)
        return Documentation(confdir, everything, audible, uncited_links_note(app))


def _in_one_line(error: Exception) -> str:
    text = str(error).strip() or repr(error)
    if "Traceback (most recent call last)" not in text:
        return "; ".join(filter(None, text.splitlines()))
    lines = re.findall(r'conf\.py", line (\d+)', text)
    return f"conf.py:{lines[-1] if lines else ''}: {text.splitlines()[-1]}"
