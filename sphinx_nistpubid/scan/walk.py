"""Chooses the files that a scan reads."""

from __future__ import annotations

import os
import subprocess
import tempfile
from collections.abc import Callable, Collection, Iterator
from functools import cache
from pathlib import Path

from .config import Config
from .document import SYNTAXES

_BUILD_FOLDERS = {"build", "_build", "dist", "node_modules", "__pycache__", "site-packages"}
# These files mark a virtual environment or Sphinx's output, whatever the folder is called.
_GENERATED_MARKS = {"pyvenv.cfg", ".buildinfo"}
# In a git hook, these variables hold paths that are valid only in the top folder.
_HOOK_VARIABLES = ("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE")


class Walk:
    """Finds the files to scan, and yields each file once, however many paths lead to it."""

    def __init__(
        self, config_of: Callable[[Path], Config], on_error: Callable[[Path, str], None]
    ) -> None:
        """Start a walk. `config_of` gives the options for the files and folders in a folder."""
        self._config_of = config_of
        self._on_error = on_error
        self._seen: set[Path] = set()
        self._of_other_types: set[Path] = set()

    @property
    def passed_by(self) -> int:
        """Return the number of files that were skipped only because of their type."""
        return len(self._of_other_types - self._seen)

    def files(self, top: Path, only: Collection[Path] | None = None) -> Iterator[Path]:
        """Yield the files to read.

        A file that is named is read whatever its type, unless excluded. If `only` is given, the
        walk of the folder `top` keeps just those files and folders.
        """
        is_folder, real_folder = top.is_dir(), cache(Path.resolve)
        paths = self._files_in(top, only) if is_folder else [top]
        for path in paths:
            # The walk skips symbolic links, so only a file that is named can be one.
            real = real_folder(path.parent) / path.name if is_folder else path.resolve()
            if self._is_excluded(path) or real in self._seen:
                continue
            is_usual = path.suffix.lower() in SYNTAXES and not path.name.startswith(".")
            include = self._config_of(path.parent).include
            if is_usual or not is_folder or any(patterns.match(path) for patterns in include):
                self._seen.add(real)
                yield path
            elif not path.name.startswith("."):
                self._of_other_types.add(real)

    def _is_excluded(self, path: Path) -> bool:
        return any(patterns.match(path) for patterns in self._config_of(path.parent).exclude)

    def _files_in(self, top: Path, only: Collection[Path] | None) -> Iterator[Path]:
        """Yield the files below `top`, except in hidden, generated, ignored or excluded folders."""

        def report(error: OSError) -> None:
            self._on_error(Path(error.filename), str(error.strerror))

        on_the_way = {folder for path in only or () for folder in path.parents}

        def is_wanted(path: Path) -> bool:
            is_chosen = only is None or any(each in only for each in (path, *path.parents))
            return (is_chosen or path in on_the_way) and path not in ignored

        ignored: set[Path] = set()
        for name, folders, files in os.walk(top, onerror=report):
            folder = Path(name)
            if folder != top and _GENERATED_MARKS.intersection(files):
                folders.clear()
                continue
            if folder == top or ".git" in folders or ".git" in files:
                ignored |= _ignored_by_git(folder)
            folders[:] = sorted(
                child
                for child in folders
                if not (child.startswith(".") or child.endswith(".egg-info"))
                and child.lower() not in _BUILD_FOLDERS
                and is_wanted(folder / child)
                and not self._is_excluded(folder / child)
            )
            for file in sorted(files):
                path = folder / file
                # A symbolic link may lead out of the tree, and --fix must not follow it there.
                if is_wanted(path) and path.is_file() and not path.is_symlink():
                    yield path


def _ignored_by_git(folder: Path) -> set[Path]:
    """Return the untracked files and folders below `folder` that git ignores."""
    listing = ("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
    names = _git(folder, *listing)
    # A source archive has a .gitignore but no repository.
    if names is None and (folder / ".gitignore").is_file():
        with tempfile.TemporaryDirectory() as repository:
            _git(Path(repository), "init", "--bare")
            names = _git(folder, f"--git-dir={repository}", "--work-tree=.", *listing)
    return {folder / os.fsdecode(name) for name in (names or b"").split(b"\0") if name}


def _git(folder: Path, *arguments: str) -> bytes | None:
    """Run git and return its output. Return None if there is no git or no repository."""
    environment = {name: value for name, value in os.environ.items() if name not in _HOOK_VARIABLES}
    command = ["git", "-c", "core.fsmonitor=false", *arguments]
    try:
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return done.stdout
