"""Reads a project for `sync`, `check` and `export`, by running Sphinx's `dummy` builder.

That builder runs a whole build but writes no pages, so other extensions start and clean up as
usual.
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
    """What a command needs from a finished build."""

    domain: NistDomain
    findings: list[LocatedFinding]  # This leaves out what `suppress_warnings` silences.
    is_translated: bool  # The project has translations into the language of this build.
    other_languages: list[str]


def build_project(arguments: BuildArguments, *, translated: bool = True) -> BuiltProject:
    """Build the project in a temporary folder, with no network.

    If `translated` is false, the project's translations are ignored. Raises ProjectError if Sphinx
    fails, or if the project does not use this extension.
    """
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
            # Sphinx would write .mo files into the project, or trust the files that are there.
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
    """Return the build's findings and one for each read failure, unless they are suppressed."""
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
    """Shorten an error to one line. A traceback becomes its line in conf.py and its cause."""
    text = str(error).strip() or repr(error)
    if "Traceback (most recent call last)" not in text:
        return "; ".join(filter(None, text.splitlines()))
    lines = re.findall(r'conf\.py", line (\d+)', text)
    return f"conf.py:{lines[-1] if lines else ''}: {text.splitlines()[-1]}"
