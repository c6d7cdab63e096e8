"""Which files a scan reads."""

from __future__ import annotations

import fnmatch
import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from .document import SYNTAXES

_BUILD_FOLDERS = {"build", "_build", "dist", "node_modules", "__pycache__", "site-packages"}
# The files that mark a virtual environment and Sphinx's output, whatever their folders are called.
_GENERATED_MARKS = {"pyvenv.cfg", ".buildinfo"}


class Globs:
    """As in .gitignore: a pattern with no slash matches a name at any depth, and `**` any folders.

    What matches a folder matches all that is in it.
    """

    def __init__(self, patterns: Iterable[str], folder: Path, *, is_anchored: bool = False) -> None:
        self._folder = folder.resolve()
        translated = (_as_regex(pattern, self._folder, is_anchored) for pattern in patterns)
        self._patterns = [re.compile(f"{each}(?:/.*)?", re.DOTALL) for each in translated]

    def match(self, path: Path) -> bool:
        if not self._patterns:
            return False
        whole = path.parent.resolve() / path.name
        name = (
            whole.relative_to(self._folder).as_posix()
            if whole.is_relative_to(self._folder)
            else path.name
        )
        return any(pattern.fullmatch(name) for pattern in self._patterns)


def _as_regex(glob: str, folder: Path, is_anchored: bool) -> str:
    glob = glob.removeprefix(folder.as_posix()).rstrip("/")
    lead = "" if is_anchored or "/" in glob else "(?:.*/)?"
    wildcards = {"**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}
    pieces = re.findall(r"\*\*/?|\[!?\w[\w-]*\]|.", glob.removeprefix("./").lstrip("/"))
    return lead + "".join(
        wildcards.get(piece) or (fnmatch.translate(piece)[4:-3] if piece[1:] else re.escape(piece))
        for piece in pieces
    )


class Walk:
    """Each file comes once, however many paths lead to it."""

    def __init__(self, on_error: Callable[[Path, str], None]) -> None:
        self._on_error = on_error
        self._seen: set[Path] = set()
        self._of_other_types: set[Path] = set()

    @property
    def passed_by(self) -> int:
        """How many files were not read just for their type."""
        return len(self._of_other_types - self._seen)

    def files(
        self, top: Path, include: Sequence[Globs], exclude: Sequence[Globs]
    ) -> Iterator[Path]:
        """A file that is named is read whatever its type, unless it is excluded."""

        def is_excluded(path: Path) -> bool:
            return any(globs.match(path) for globs in exclude)

        is_folder, real_folder = top.is_dir(), cache(Path.resolve)
        for path in _files_in(top, is_excluded, self._on_error) if is_folder else [top]:
            # Only a file that is named can itself be a link.
            real = real_folder(path.parent) / path.name if is_folder else path.resolve()
            if is_excluded(path) or real in self._seen:
                continue
            is_usual = path.suffix.lower() in SYNTAXES and not path.name.startswith(".")
            if is_usual or not is_folder or any(globs.match(path) for globs in include):
                self._seen.add(real)
                yield path
            elif not path.name.startswith("."):
                self._of_other_types.add(real)


def _files_in(
    top: Path, is_excluded: Callable[[Path], bool], on_error: Callable[[Path, str], None]
) -> Iterator[Path]:
    def report(error: OSError) -> None:
        on_error(Path(error.filename), str(error.strerror))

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
            and folder / child not in ignored
            and not is_excluded(folder / child)
        )
        for file in sorted(files):
            path = folder / file
            # A link may lead out of the tree, and --fix must not follow it there.
            if path not in ignored and path.is_file() and not path.is_symlink():
                yield path


def _ignored_by_git(folder: Path) -> set[Path]:
    listing = ("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory")
    names = _git(folder, *listing)
    if names is None and (folder / ".gitignore").is_file():  # a source archive, say
        with tempfile.TemporaryDirectory() as repository:
            _git(Path(repository), "init", "--bare")
            names = _git(folder, f"--git-dir={repository}", "--work-tree=.", *listing)
    return {folder / os.fsdecode(name) for name in (names or b"").split(b"\0") if name}


def _git(folder: Path, *arguments: str) -> bytes | None:
    """None where there is no git, or no repository."""
    # A git hook sets these, relative to the top folder.
    environment = {name: value for name, value in os.environ.items() if name not in _OF_A_HOOK}
    command = ["git", "-c", "core.fsmonitor=false", *arguments]
    try:
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return done.stdout


_OF_A_HOOK = ("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE")
