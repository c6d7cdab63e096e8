"""Reads a project for `sync`, `check` and `export`, by running Sphinx's `dummy` builder.

That is a whole build that writes no pages, so other extensions start and clean up as usual.
"""

from __future__ import annotations

import io
import re
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path
from typing import NamedTuple

from sphinx.application import Sphinx

from ..citing import FindingKind
from .domain import NistDomain
from .markup import LocatedFinding
from .sphinx_internals import is_suppressed_warning, isolated_application
from .translations import compile_translations, languages_of

_WITHOUT_NETWORK = {"intersphinx_mapping": {}, "nist_sync": False}


class ProjectError(Exception):
    """The project cannot be read. The message is one line that can be shown to the user."""


class BuildArguments(NamedTuple):
    """The arguments that the commands share with `sphinx-build`."""

    srcdir: Path
    confdir: Path
    overrides: dict[str, str]
    tags: list[str]
    jobs: int
    doctreedir: Path | None


class BuiltProject(NamedTuple):
    domain: NistDomain
    findings: list[LocatedFinding]  # Without the findings that `suppress_warnings` silences.
    is_translated: bool
    other_languages: list[str]


def build_project(arguments: BuildArguments, *, translated: bool = True) -> BuiltProject:
    # Standard output is kept for the command's result. What conf.py prints goes to stderr.
    with (
        tempfile.TemporaryDirectory() as scratch,
        redirect_stdout(sys.stderr),
        isolated_application(arguments.confdir),
    ):
        try:
            app = Sphinx(
                arguments.srcdir,
                arguments.confdir,
                Path(scratch, "out"),
                arguments.doctreedir or Path(scratch, "doctrees"),
                "dummy",
                confoverrides={**arguments.overrides, **_WITHOUT_NETWORK},
                status=None,
                warning=io.StringIO(),
                tags=arguments.tags,
                parallel=arguments.jobs,
            )
            languages = languages_of(app.srcdir, app.config)
            # A build would write .mo files into the project, or trust those that are there.
            compiled = compile_translations(arguments.srcdir, app.config, Path(scratch, "locales"))
            if compiled:
                app.config.locale_dirs = compiled if translated else []
            app.build()
        except Exception as error:  # conf.py and other extensions can raise any exception.
            message = f"Sphinx cannot read {arguments.srcdir}: {_in_one_line(error)}"
            raise ProjectError(message) from None
    if "sphinx_nistpubid" not in app.extensions:
        conf = arguments.confdir / "conf.py"
        raise ProjectError(f"add 'sphinx_nistpubid' to extensions in {conf}")
    others = [language for language in languages if language != app.config.language]
    return BuiltProject(NistDomain.of(app.env), _findings(app), bool(compiled), others)


def build_every_language(arguments: BuildArguments) -> list[BuiltProject]:
    """Build the project as it is configured, then untranslated, then in each other language."""
    built = [build_project(arguments)]
    arguments = arguments._replace(doctreedir=None)
    if built[0].is_translated:
        built.append(build_project(arguments, translated=False))
    for language in built[0].other_languages:
        overrides = arguments.overrides | {"language": language}
        built.append(build_project(arguments._replace(overrides=overrides)))
    return built


def _findings(app: Sphinx) -> list[LocatedFinding]:
    domain, suppressed = NistDomain.of(app.env), app.config.suppress_warnings
    incomplete = [
        LocatedFinding(
            location, FindingKind.INCOMPLETE, f"citations may be missing, because: {message}"
        )
        for location, message, kind, subtype in domain.all_failures()
        if not (kind and is_suppressed_warning(kind, subtype, suppressed))
    ]
    findings = [*incomplete, *domain.findings]
    return [each for each in findings if not is_suppressed_warning("nist", each.kind, suppressed)]


def _in_one_line(error: Exception) -> str:
    text = str(error).strip() or repr(error)
    if "Traceback (most recent call last)" not in text:
        return "; ".join(filter(None, text.splitlines()))
    lines = re.findall(r'conf\.py", line (\d+)', text)
    return f"conf.py:{lines[-1] if lines else ''}: {text.splitlines()[-1]}"
