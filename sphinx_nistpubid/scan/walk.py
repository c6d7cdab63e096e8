"""Which files a scan reads."""

from __future__ import annotations

import os
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from .document import SYNTAXES

_BUILD_FOLDERS = {"build", "_build", "dist", "node_modules", "__pycache__", "site-packages"}
# The files that mark a virtual environment and Sphinx's output, whatever their folders are called.
_GENERATED_MARKS = {"pyvenv.cfg", ".buildinfo"}


def walk(paths: Iterable[Path], on_error: Callable[[Path, str], None]) -> Iterator[Path]:
    """A path that is named is read even if a walk would pass it by. Each file comes once."""
    seen = set()
    for path in paths:
        for file in _files_in(path, on_error) if path.is_dir() else [path]:
            if (real := file.resolve()) not in seen:
                seen.add(real)
                yield file


def _files_in(top: Path, on_error: Callable[[Path, str], None]) -> Iterator[Path]:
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
        )
        for file in sorted(files):
            path = folder / file
            is_wanted = path.suffix.lower() in SYNTAXES and not file.startswith(".")
            # A link may lead out of the tree, and --fix must not follow it there.
            if is_wanted and path not in ignored and path.is_file() and not path.is_symlink():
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
