"""Finds the Sphinx project that a file belongs to, and tells whether Sphinx reads the file."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

from ...citing import DEFAULTS, Lookup, read_settings
from ...citing.settings import matches_sphinx_pattern
from ...records.sources import located
from ..read import Dialect
from .conf_py import ConfValues

_EXCLUDING_SETTINGS = ("exclude_patterns", "templates_path", "html_static_path", "html_extra_path")
_MYST_WITHOUT_ROLES = ("myst_commonmark_only", "myst_gfm_only")
# These settings have no effect on the words or the link of a role.
_HARMLESS_TO_ROLES = (
    "nist_allow_outdated",
    "nist_sources",
    "nist_sync",
    "nist_mentions_exclude",
    "nist_mentions_editions",
    "nist_mentions_guess",
    "nist_bibtex",
    "nist_bibtex_all_citations",
)


class SphinxProject:
    """A Sphinx project, as far as its conf.py shows it without being run."""

    def __init__(self, conf: Path, source: bytes, on_note: Callable[[str], None]) -> None:
        self.conf = conf
        self._values = values = ConfValues(source)
        if values.error:
            on_note(
                f"{conf}: {values.error}; scan uses the default settings until the file is valid"
                " Python in UTF-8"
            )
        given = {name: value for name, value in values.literals.items() if name in DEFAULTS}
        doubtful = [name for name in DEFAULTS if name in values.computed]
        for name in doubtful:
            used = "its plain assignment" if name in given else "its default"
            on_note(
                f"{conf}:{values.computed[name]}: {name} is not a plain literal, and scan does not"
                f" run conf.py, so it uses {used}; assign the whole value in one statement"
            )
        try:
            settings = read_settings(given)
        except ValueError as error:
            for problem in str(error).splitlines():
                on_note(f"{conf}: {problem}; scan uses the default")
                doubtful.append(problem.partition(":")[0])
                given.pop(doubtful[-1], None)
            if "nist_series" in doubtful:  # The allowed editions may be of those series.
                given.pop("nist_allow_outdated", None)
            settings = read_settings(given)
        self.lookup = Lookup(settings, str(values.literals.get("language") or "en"), None)
        self._extensions = values.certain_items("extensions")
        self.has_extension = "sphinx_nistpubid" in self._extensions
        self._has_myst = bool({"myst_parser", "myst_nb"} & self._extensions)
        self._knows_settings = values.is_complete and set(doubtful) <= set(_HARMLESS_TO_ROLES)
        self._surely_excluded = [values.certain_items(name) for name in _EXCLUDING_SETTINGS]
        self._possibly_excluded = [values.possible_items(name) for name in _EXCLUDING_SETTINGS]
        self._source_folder = cache(self._find_source_folder)

    @property
    def sources(self) -> tuple[str, ...]:
        """Return `nist_sources`, with each path starting from the folder of conf.py."""
        return tuple(located(name, self.conf.parent) for name in self.lookup.settings.sources)

    @cached_property
    def dialects(self) -> tuple[Dialect, ...]:
        """Return the ways in which a Markdown page may be read, the likeliest first."""
        values, name = self._values, "myst_enable_extensions"
        if not self._has_myst:
            return (Dialect(),)
        certain = Dialect(frozenset(values.certain_items(name)), is_page=True)
        if values.is_complete and name not in values.computed:
            return certain, Dialect()  # A page's front matter can turn on any other extension.
        return Dialect(is_page=True), certain

    def locale_folders(self, source_folder: Path) -> list[Path]:
        """Return the folders that may hold the project's translations."""
        names = self._values.possible_items("locale_dirs")
        if names is None or not self._values.is_complete:  # We then search the whole project.
            return list({source_folder, self.conf.parent})
        return [source_folder / str(name) for name in names or ["locales"]]

    def source_folder_of(self, path: Path) -> Path | None:
        return self._source_folder(path.parent.resolve())

    @property
    def has_records(self) -> bool:
        return (self.conf.parent / self.lookup.settings.records).is_file()

    def page_name(self, path: Path) -> Path | None:
        """Return the path from the project's source folder, or None if the file is outside it."""
        folder = self.source_folder_of(path)
        return (path.parent.resolve() / path.name).relative_to(folder) if folder else None

    def may_read(self, path: Path) -> bool:
        """Tell whether Sphinx may read the file as a page. `--fix` keeps a page's visible text."""
        page = self.page_name(path)
        return page is not None and not any(_matches(page, each) for each in self._surely_excluded)

    def takes_roles(self, path: Path) -> bool:
        """Tell whether it is certain that Sphinx reads the file, and that a role links to NIST."""
        page, values = self.page_name(path), self._values
        if page is None or not (self.has_extension and self._knows_settings):
            return False
        if any(each is None or _matches(page, each) for each in self._possibly_excluded):
            return False
        is_limited = "include_patterns" in values.literals or "include_patterns" in values.computed
        if is_limited and not _matches(page, values.certain_items("include_patterns")):
            return False
        return self._parses(page.suffix) and self.lookup.settings.link == "doi"

    def _parses(self, suffix: str) -> bool:
        """Tell whether a file with this suffix is certain to get a parser that knows roles."""
        if "source_suffix" in self._values.computed:
            return False
        given = self._values.literals.get("source_suffix", [".rst"])
        given = [given] if isinstance(given, str) else given
        parser = given.get(suffix) if isinstance(given, dict) else None
        if suffix == ".md":
            has_roles = not any(map(self._values.literals.get, _MYST_WITHOUT_ROLES))
            return self._has_myst and has_roles and parser in (None, "markdown", "myst-nb")
        return (
            suffix in (".rst", ".rest") and suffix in given and parser in (None, "restructuredtext")
        )

    def _find_source_folder(self, start: Path) -> Path | None:
        """Return the source folder that `start` is in, or None if `start` is in none.

        The source folder has the root document. It is usually the folder of conf.py.
        """
        literals, confdir = self._values.literals, self.conf.parent
        root_doc = str(literals.get("root_doc") or literals.get("master_doc") or "index")
        names = [root_doc + suffix for suffix in (".rst", ".md", ".rest", ".txt", ".ipynb")]
        found = None
        for folder in (start, *start.parents):
            if any((folder / name).is_file() for name in names):
                found = folder
            if folder == confdir:
                is_elsewhere = found or any(any(confdir.glob(f"*/{name}")) for name in names)
                return found if is_elsewhere else confdir
            if (folder / ".git").exists():
                break
        return found


def _matches(page: Path, patterns: set[object]) -> bool:
    return matches_sphinx_pattern(page, (each for each in patterns if isinstance(each, str)))


class ProjectFinder:
    """Finds the project of a file by the nearest conf.py above it, and reads each conf.py once.

    With `confdir`, every file belongs to that one project.
    """

    def __init__(self, confdir: Path | None, on_note: Callable[[str], None]) -> None:
        self._confdir = confdir and confdir.resolve()
        self._on_note = on_note
        self._project_in = cache(self._read_project)

    def project_of(self, path: Path) -> SphinxProject | None:
        return self._project_in(self._confdir or path.parent.resolve())

    def _read_project(self, folder: Path) -> SphinxProject | None:
        with suppress(OSError):
            source = (folder / "conf.py").read_bytes()
            # Many Python packages have a module of that name.
            if b"extensions" in source or not (folder / "__init__.py").exists():
                return SphinxProject(folder / "conf.py", source, self._on_note)
        is_top = (folder / ".git").exists() or folder.parent == folder
        return None if is_top else self._project_in(folder.parent)
