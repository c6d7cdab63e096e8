"""Finds the keys in the source files, before Sphinx has parsed any of them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from sphinx.application import Sphinx

from ...records.files import decode
from ..sphinx_internals import compile_matchers

ROLE = re.compile(r"[:{](?P<foot>foot)?cite(?::[a-z]{1,12})?[:}]`(?P<text>[^`]+)`")
# The content of a `bibliography` directive has one key on each line.
_KEY_ALONE = re.compile(r"^[ \t]*((?:NIST|NBS)\.\S+)[ \t\r]*$", re.MULTILINE)
_KEY_PREFIX = re.compile(r"""keyprefix:[ \t]+["']?([^\s"'\\]+)""")
_INCLUDE = re.compile(r"include(?<!literalinclude)(?:::|\})[ \t]+(\S[^\r\n]*)")
_OTHER_SUFFIXES = (".inc", ".txt", ".po")  # Pages can include these, or are translated by them.


class KeysInFiles(NamedTuple):
    """What the source files seem to cite. A code sample counts too, which does little harm."""

    by_file: dict[Path, set[str]]
    prefixes: set[str]  # These are the values of `:keyprefix:`.


def is_nist_key(key: str) -> bool:
    """Tell whether a key begins as a machine-readable identifier does."""
    return key.upper().startswith(("NIST.", "NBS."))


def keys_in(role_text: str) -> list[str]:
    """Return the keys of a role. Each can have words in braces, as in "{see}KEY{page 3}"."""
    pieces = re.sub(r"\{[^{}]*\}", " ", role_text).split(",")
    return [" ".join(piece.split()) for piece in pieces if piece.strip()]


def search_source_files(app: Sphinx, exclude_patterns: Sequence[str]) -> KeysInFiles:
    """Return the keys in each source file that has a NIST key, with and without their prefixes."""
    found = KeysInFiles({}, set())
    for path, text in source_texts(app, exclude_patterns):
        found.prefixes.update(_KEY_PREFIX.findall(text))
        if "NIST." in text or "NBS." in text:
            in_roles = (key for role in ROLE.finditer(text) for key in keys_in(role["text"]))
            found.by_file[path] = {*in_roles, *_KEY_ALONE.findall(text)}
    for keys in found.by_file.values():
        keys |= {key.removeprefix(prefix) for key in keys for prefix in found.prefixes}
    return found


def source_texts(app: Sphinx, exclude_patterns: Sequence[str]) -> Iterator[tuple[Path, str]]:
    """Yield each source file with its text. An excluded file counts if another one includes it."""
    seen: set[Path] = set()
    for page in _source_files(app, exclude_patterns):
        pending = [page]
        while pending:
            # The name in an `include` can be any text. A loop of symbolic links is a RuntimeError.
            with suppress(OSError, ValueError, RuntimeError):
                path = pending.pop().resolve()
                if path in seen or not path.is_file():
                    continue
                seen.add(path)
                text = decode(path.read_bytes(), "replace")
                yield path, text
                for name in _INCLUDE.findall(text):
                    folder = app.srcdir if name.startswith("/") else page.parent
                    pending.append(Path(folder, name.strip().lstrip("/")))


def _source_files(app: Sphinx, exclude_patterns: Sequence[str]) -> Iterator[Path]:
    """Yield the files that may have citations, outside of builds and virtual environments."""
    suffixes = (*app.config.source_suffix, *_OTHER_SUFFIXES)
    output = {Path(app.outdir), Path(app.doctreedir)}
    matchers = compile_matchers(exclude_patterns)

    def is_excluded(folder: str, name: str) -> bool:
        relative = Path(folder, name).relative_to(app.srcdir).as_posix()
        return any(matches(relative) for matches in matchers)

    for folder, folders, files in os.walk(app.srcdir):
        if Path(folder) in output or {".buildinfo", "pyvenv.cfg"} & set(files):
            folders.clear()
            continue
        folders[:] = [
            n for n in sorted(folders) if not (n.startswith(".") or is_excluded(folder, n))
        ]
        for name in sorted(files):
            if name.endswith(suffixes) and not is_excluded(folder, name):
                yield Path(folder, name)
