"""Reading a project as Sphinx does, without writing it, for the commands."""

from __future__ import annotations

import io
import os
import pickle
import re
import shutil
import sys
import tempfile
from contextlib import ExitStack, redirect_stdout, suppress
from pathlib import Path
from typing import NamedTuple

from sphinx.application import ENV_PICKLE_FILENAME, Sphinx, builtin_extensions
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.locale import translators
from sphinx.util.docutils import docutils_namespace, patch_docutils
from sphinx.util.logging import is_suppressed_warning

from ..records.files import cache_folder, write_atomically
from .domain import NistDomain
from .memory import code_digest, records_path
from .resolve import Finding, findings_of, uncited_links_note, whole_project
from .resolve.project import Project
from .translations import compile_privately, languages_of
from .uses import digest

# Reading must not use the network.
_OFFLINE = {"intersphinx_mapping": {}, "nist_sync": False}


class ProjectError(Exception):
    """The message is one line, fit to show."""


class Call(NamedTuple):
    """As the arguments of sphinx-build."""

    srcdir: Path
    confdir: Path
    overrides: dict[str, str]
    tags: list[str]
    fresh: bool


class Documentation(NamedTuple):
    findings: list[Finding]  # but for those that `suppress_warnings` silences
    records_path: Path
    uncited_links_note: str
    is_translated: bool
    other_languages: list[str]  # that it has translations for
    project: Project | None  # if it was asked for: with every use, whichever builders show it


def read_project(call: Call, *, with_project: bool, translated: bool = True) -> Documentation:
    """The environment is kept in the cache, so that the next call reads only what has changed."""
    key = [str(call.srcdir), str(call.confdir), call.overrides, call.tags, translated, sys.prefix]
    folder = cache_folder() / f"project-{digest(key)}"
    with ExitStack() as stack:
        if not _is_writable(folder):
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        # Sphinx sees a changed setting, but not a changed function in conf.py.
        made_by = folder / f"by-{digest([code_digest(), (call.confdir / 'conf.py').read_bytes()])}"
        if made_by.exists() and not call.fresh:
            with suppress(ProjectError):  # the environment may be damaged, so try without it
                return _read(call, folder, with_project, translated)
        shutil.rmtree(folder, ignore_errors=True)
        documentation = _read(call._replace(fresh=True), folder, with_project, translated)
        with suppress(OSError):
            made_by.touch()
        return documentation


def read_every_language(call: Call) -> list[Documentation]:
    """The project as it is configured, then its original and its other translations."""
    first = read_project(call, with_project=True)
    others = (
        [read_project(call, with_project=True, translated=False)] if first.is_translated else []
    )
    for language in first.other_languages:
        overrides = call.overrides | {"language": language}
        others.append(read_project(call._replace(overrides=overrides), with_project=True))
    return [first, *others]


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _read(call: Call, folder: Path, with_project: bool, translated: bool) -> Documentation:
    languages: list[str] = []

    def use_own_catalogs(_: Sphinx, config: Config) -> None:
        languages.extend(languages_of(call.srcdir, config))
        config.locale_dirs = (
            compile_privately(call.srcdir, config, folder / "locales") if translated else []
        )

    class Reader(Sphinx):
        def setup_extension(self, extname: str) -> None:
            if not self.extensions and extname == builtin_extensions[0]:
                self.connect("config-inited", use_own_catalogs, priority=900)
            super().setup_extension(extname)

    # Standard output is for the command's result, not for what conf.py or a module prints.
    with redirect_stdout(sys.stderr), patch_docutils(str(call.confdir)), docutils_namespace():
        translators.clear()
        try:
            app = Reader(
                *(call.srcdir, call.confdir, folder / "out", folder / "doctrees", "dummy"),
                confoverrides={**call.overrides, **_OFFLINE},
                status=None,
                warning=io.StringIO(),
                freshenv=call.fresh,
                tags=call.tags,
            )
            if "sphinx_nistpubid" in app.extensions:
                return _read_pages(app, languages, with_project)
        except Exception as error:  # conf.py and other extensions can raise anything
            raise ProjectError(f"Sphinx cannot read {call.srcdir}: {_in_one_line(error)}") from None
        finally:
            translators.clear()  # or Sphinx would go on using them for the next language
    raise ProjectError(f"add 'sphinx_nistpubid' to extensions in {call.confdir / 'conf.py'}")


def _read_pages(app: Sphinx, languages: list[str], with_project: bool) -> Documentation:
    domain = NistDomain.of(app.env)
    app.connect("env-get-outdated", _replaced_pages)
    before = len(app.env.all_docs), domain.data["worded_by"]
    if app.builder.read() or before != (len(app.env.all_docs), domain.data["worded_by"]):
        _save_environment(app)
    suppressed = app.config.suppress_warnings
    findings = domain.once_per_build(findings_of)
    return Documentation(
        [each for each in findings if not is_suppressed_warning("nist", each.kind, suppressed)],
        records_path(app),
        uncited_links_note(app) if domain.uncited_links else "",
        bool(app.config.locale_dirs),
        [language for language in languages if language != app.config.language],
        whole_project(app) if with_project else None,
    )


def _replaced_pages(app: Sphinx, env: BuildEnvironment, *_: object) -> list[str]:
    """Sphinx sees only a file that is newer. One that was moved into place may be older."""
    data = NistDomain.of(env).data
    before, data["files"] = data.get("files", {}), {}
    for docname in env.found_docs:
        state = os.stat(env.doc2path(docname))  # noqa: PTH116 - a Path for each page is slow
        data["files"][docname] = state.st_size, state.st_mtime_ns
    return [name for name, state in data["files"].items() if before.get(name, state) != state]


def _save_environment(app: Sphinx) -> None:
    sources, app.config.nist_sources = app.config.nist_sources, []  # a URL may have a password
    with suppress(Exception):  # if another extension's data cannot be pickled, we read anew
        write_atomically(Path(app.doctreedir, ENV_PICKLE_FILENAME), pickle.dumps(app.env))
    app.config.nist_sources = sources


def _in_one_line(error: Exception) -> str:
    text = str(error).strip() or repr(error)
    if "Traceback (most recent call last)" not in text:
        return "; ".join(filter(None, text.splitlines()))
    lines = re.findall(r'conf\.py", line (\d+)', text)
    return f"conf.py:{lines[-1] if lines else ''}: {text.splitlines()[-1]}"
