"""Matches paths against `include` and `exclude`, which follow the rules of .gitignore."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from pathlib import Path, PurePath

from pathspec import GitIgnoreSpec, PathSpec

# To git, a backslash escapes the next character, but Windows separates folders with it. No system
# needs an escape before a letter or a digit, so a config file with "md\\sub" works everywhere.
_SEPARATOR = r"(?<!\\)\\(?=[^\W_])"
_SEPARATOR_ON_WINDOWS = r"\\(?![#!\[\] ])"
_IS_WINDOWS = os.name == "nt"


class Patterns:
    def __init__(self, patterns: Iterable[str], folder: Path) -> None:
        """Compile patterns that start from `folder`. Raise ValueError if one is not valid."""
        self._folder = folder.resolve()
        self._for_files = GitIgnoreSpec.from_lines(map(self._as_in_gitignore, patterns))
        # For a folder, the last pattern that fits decides, so that "!*/" works as it does in git.
        self._for_folders = PathSpec(self._for_files.patterns)

    def _as_in_gitignore(self, pattern: str) -> str:
        pattern = re.sub(_SEPARATOR_ON_WINDOWS if _IS_WINDOWS else _SEPARATOR, "/", pattern)
        # Both forms mean the same to git, but pathspec lets "old/**" match the folder itself.
        if pattern.endswith("/**"):
            pattern += "/*"
        # A shell completes a path with "./" or in full, and git would match neither.
        for start in (f"{self._folder.as_posix()}/", "./"):
            if pattern.startswith(start):
                return "/" + pattern.removeprefix(start)
        return pattern

    def match(self, path: Path) -> bool:
        """Tell whether the patterns match the path or a folder above it.

        As in git, a file in a folder that matches cannot be brought back with "!".
        """
        whole = path.parent.resolve() / path.name
        is_inside = whole.is_relative_to(self._folder)
        relative = whole.relative_to(self._folder) if is_inside else PurePath(path.name)
        is_folder = path.is_dir()
        folders = list(relative.parents[:-1])
        if is_folder:
            folders.append(relative)
        if any(self._for_folders.match_file(f"{folder.as_posix()}/") for folder in folders):
            return True
        return not is_folder and self._for_files.match_file(relative.as_posix())
