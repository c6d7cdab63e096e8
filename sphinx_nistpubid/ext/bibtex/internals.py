"""Holds every use of the inner parts of sphinxcontrib-bibtex: its data, versions and messages."""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, cast

from docutils import nodes
from docutils.parsers.rst.states import Inliner
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError

from ..sphinx_internals import SPHINX_LOGGER

_EXTENSION = "sphinxcontrib.bibtex"
_OLDEST = (2, 6, 0)  # The extra `bibtex` in pyproject.toml and .ci/run have this version too.
_FIRST_TO_USE_CONFDIR = (2, 6, 4)  # Earlier versions look for .bib files in the source folder.


def _version(app: Sphinx) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", app.extensions[_EXTENSION].version)[:3]))


def is_loaded(app: Sphinx) -> bool:
    return _EXTENSION in app.extensions


def require_extension(app: Sphinx, setting: str) -> None:
    """Raise ConfigError unless a version of sphinxcontrib-bibtex that `setting` needs is loaded."""
    if not is_loaded(app):
        raise ConfigError(
            f"{setting}: install sphinxcontrib-bibtex, and add '{_EXTENSION}' to extensions"
        )
    if _version(app) < _OLDEST:
        raise ConfigError(
            f"{setting} needs sphinxcontrib-bibtex {'.'.join(map(str, _OLDEST))} or later, but"
            f" {app.extensions[_EXTENSION].version} is installed;"
            " run 'pip install --upgrade sphinxcontrib-bibtex'"
        )


def configured_files(app: Sphinx) -> list[Path]:
    """Return the paths of the files in `bibtex_bibfiles`."""
    folder = app.confdir if _version(app) >= _FIRST_TO_USE_CONFDIR else app.srcdir
    return [Path(folder, name).resolve() for name in app.config.bibtex_bibfiles or ()]


def add_file(app: Sphinx, path: Path) -> None:
    """Add a file to `bibtex_bibfiles`."""
    name = str(path)
    if _version(app) < _FIRST_TO_USE_CONFDIR:
        with suppress(ValueError):  # On Windows, no relative path leads to another drive.
            name = os.path.relpath(path, app.srcdir)
    app.config.bibtex_bibfiles = [*(app.config.bibtex_bibfiles or ()), name]


def entries_in_files(paths: list[Path], encoding: str) -> list[BibEntry]:
    """Return the entries that sphinxcontrib-bibtex will get from these files."""
    from pybtex.database.input.bibtex import Parser
    from pybtex.exceptions import PybtexError

    parser = Parser(encoding)  # One file can use the `@string`s of another.
    for path in paths:
        # sphinxcontrib-bibtex reports a file that it cannot read, and uses the start of it.
        with suppress(OSError, UnicodeError, PybtexError):
            parser.parse_file(path)
    return [_with_inherited_fields(key, parser.data.entries) for key in parser.data.entries]


def cited_keys_text(node: nodes.Node) -> str:
    """Return the text of the `cite` role that has left this node, or "" for any other node."""
    if isinstance(node, addnodes.pending_xref) and node.get("refdomain") == "cite":
        return str(node["reftarget"])
    return ""


def mark_as_cited(env: BuildEnvironment, doctree: nodes.document, keys: str) -> nodes.inline:
    """Run the role `cite:empty`, and return an empty node to which the entry can link back.

    The role's own node would give a warning if no bibliography lists the key.
    """
    inliner = cast("Any", Inliner())
    inliner.document, inliner.reporter = doctree, doctree.reporter
    role = cast("Any", env.get_domain("cite").role("empty"))
    (node,), _ = role("cite:empty", keys, keys, 1, inliner)
    return nodes.inline(ids=node["ids"])


def entry_place(node: nodes.citation) -> tuple[str, str]:
    """Return the docname and the id of an entry's node, as `PrintedEntry` has them."""
    return node.get("docname", ""), next(iter(node["ids"]), "")


def latex_destination(node: nodes.citation) -> str:
    """Return the name to which a `cite` role links in a PDF. LaTeX gives that name to an entry."""
    return "cite.{}:{}".format(*entry_place(node))


class BibEntry(NamedTuple):
    key: str
    fields: Mapping[str, str]  # The names are in lower case, and the values are TeX.
    type: str


def as_bib_entry(entry: Any) -> BibEntry:
    """Return an entry of pybtex with its own fields."""
    return BibEntry(
        entry.key, {name.lower(): tex for name, tex in entry.fields.items()}, entry.type
    )


def _with_inherited_fields(key: str, entries: Any) -> BibEntry:
    fields: dict[str, str] = {}
    name, seen = key, set()
    while name in entries and name not in seen:
        seen.add(name)
        own = as_bib_entry(entries[name]).fields
        fields = {**own, **fields}
        name = own.get("crossref", "")
    return as_bib_entry(entries[key])._replace(fields=fields)


class PrintedEntry(NamedTuple):
    """An entry with a label in a list, which a citation can link."""

    docname: str
    node_id: str
    entry: BibEntry
    list_id: str  # This is the `node_id` of its `Directive`.


class Directive(NamedTuple):
    """A `bibliography` directive."""

    docname: str
    node_id: str
    line: int
    files: list[Path]
    key_prefix: str
    keys: list[str]  # These are the keys in its content that have an entry.


class BibtexData:
    """What sphinxcontrib-bibtex has stored in Sphinx's environment."""

    def __init__(self, env: BuildEnvironment) -> None:
        self._env = env
        self._domain = cast("Any", env.get_domain("cite"))
        # Versions before 2.6.4 name the files by strings.
        self._files = {Path(p).resolve(): file for p, file in self._domain.bibdata.bibfiles.items()}

    @property
    def files(self) -> list[Path]:
        return list(self._files)

    @property
    def stamp(self) -> object:
        """Return a value that changes whenever sphinxcontrib-bibtex parses its files again."""
        times = [(str(name), file.mtime) for name, file in self._domain.bibdata.bibfiles.items()]
        return self._domain.bibdata.encoding, times

    def is_in_file(self, key: str, path: Path) -> bool:
        return key in self._files[path].keys

    def entry(self, key: str) -> BibEntry | None:
        """Return the entry with the fields that it inherits. The case of `key` does not matter."""
        entries = self._domain.bibdata.data.entries
        return _with_inherited_fields(key, entries) if key in entries else None

    def has_own_entry(self, key: str, our_file: str) -> bool:
        """Tell whether the key has an entry in a file that is not named `our_file`."""
        entry = self.entry(key)
        others = (file for path, file in self._files.items() if path.name != our_file)
        return entry is not None and any(entry.key in file.keys for file in others)

    def would_list(self, bibtex: str, file_name: str) -> bool:
        """Tell whether any list would have this entry, if that file had it and no role cited it."""
        from pybtex.database import parse_string

        (entry,) = parse_string(bibtex, "bibtex").entries.values()
        visitor = import_module(f"{_EXTENSION}.domain")._FilterVisitor
        for (docname, _), each in self._domain.bibliographies.items():
            has_file = any(Path(name).name == file_name for name in each.bibfiles)
            with suppress(ValueError):  # sphinxcontrib-bibtex reports a wrong filter.
                if has_file and visitor(entry, docname, set()).visit(each.filter_):
                    return True
        return False

    def listed_keys(self) -> set[str]:
        """Return the key of each entry that some list has, without a `:keyprefix:`."""
        return {each.entry.key for each in self._domain.citations}

    def printed_entries(self) -> Iterator[PrintedEntry]:
        """Yield the entries of all lists, except for those that have bullets or numbers."""
        for each in self._domain.citations:
            if self._domain.bibliographies[each.bibliography_key].list_ == "citation":
                docname, list_id = each.bibliography_key
                yield PrintedEntry(docname, each.citation_id, as_bib_entry(each.entry), list_id)

    def directives(self, docname: str | None = None) -> Iterator[Directive]:
        """Yield the directives of one page, or of all pages."""
        for (page, node_id), each in self._domain.bibliographies.items():
            if docname in (None, page):
                files = [Path(name).resolve() for name in each.bibfiles]
                yield Directive(page, node_id, each.line, files, each.keyprefix, each.keys)

    def footnote_names(self) -> set[str]:
        """Return the names of the footnotes that `footcite` has made on the page being read."""
        return set((self._env.temp_data.get("bibtex_footcite_names") or {}).values())

    def unlisted_keys(self) -> set[tuple[str, str]]:
        """Return each docname and key of a `cite` role whose entry is in no bibliography."""
        listed = {each.key for each in self._domain.citations}
        cited = (
            (ref.docname, each.key) for ref in self._domain.citation_refs for each in ref.targets
        )
        return {(docname, key) for docname, key in cited if key not in listed}

    def labels_and_links(self) -> object:
        """Return a value that changes whenever a label, a link or a backlink does."""
        entries = [
            (each.key, each.citation_id, each.bibliography_key.docname, each.formatted_entry.label)
            for each in self._domain.citations
        ]
        backlinks = [
            (each.docname, each.citation_ref_id, each.targets)
            for each in self._domain.citation_refs
        ]
        return sorted(entries), sorted(backlinks)


class BibtexWarning(NamedTuple):
    """A warning that sphinxcontrib-bibtex has logged."""

    subtype: str
    message: str
    line: int | None

    @property
    def is_about_file(self) -> bool:
        return self.subtype in ("bibfile_error", "bibfile_data_error")

    @property
    def missing_key(self) -> str:
        """Return the key that the warning says has no entry, or "" for any other warning."""
        if self.subtype != "key_not_found":
            return ""
        return self.message.partition('"')[2][:-1]


class WarningListener(logging.Handler):
    """Hears the warnings of sphinxcontrib-bibtex, which stores nothing about what it skips."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self._heard: list[BibtexWarning] = []

    def start(self) -> None:
        self._heard = []
        SPHINX_LOGGER.addHandler(self)

    def stop(self) -> list[BibtexWarning]:
        """Stop listening, and return the warnings since `start`."""
        SPHINX_LOGGER.removeHandler(self)
        return self._heard

    def emit(self, record: logging.LogRecord) -> None:
        if getattr(record, "type", "") == "bibtex":
            subtype, where = getattr(record, "subtype", ""), getattr(record, "location", None)
            text = logging.LogRecord.getMessage(record).removesuffix(f" [bibtex.{subtype}]")
            line = where[1] if isinstance(where, tuple) else None
            self._heard.append(BibtexWarning(subtype, text, line))


def malformed_text(error: Exception) -> str:
    """Return the text of the role that has stopped the build, or "" for any other error.

    A parallel build passes on only the words of an error, so we cannot go by its class.
    """
    return str(error).partition("malformed citation target: ")[2].strip()
