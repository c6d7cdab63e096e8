"""Finds the keys in the text of sphinxcontrib-bibtex's roles."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from sphinx.application import Sphinx

from ...records.files import decode

ROLE = re.compile(r"[:{](?P<foot>foot)?cite(?::[a-z]{1,12})?[:}]`(?P<text>[^`]+)`")
# The content of a `bibliography` directive has one key on each line.
_KEY_ALONE = re.compile(r"^[ \t]*((?:NIST|NBS)\.\S+)[ \t\r]*$", re.MULTILINE)
_OTHER_SUFFIXES = (".inc", ".txt", ".po")  # Pages can include these, or are translated by them.


def keys_in(role_text: str) -> list[str]:
    """A key can have words in braces on either side, as in "{see}KEY{page 3}"."""
    return re.sub(r"\{[^{}]*\}|,", " ", role_text).split()


def keys_in_source_files(app: Sphinx) -> Iterator[str]:
    """Yield each key that a file in the source folder seems to cite. A key too many is harmless."""
    suffixes = (*app.config.source_suffix, *_OTHER_SUFFIXES)
    output = {Path(app.outdir), Path(app.doctreedir)}
    for folder, folders, files in os.walk(app.srcdir):
        if Path(folder) in output or {".buildinfo", "pyvenv.cfg"} & set(files):
            folders.clear()
            continue
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in (name for name in files if name.endswith(suffixes)):
            with suppress(OSError):
                text = decode(Path(folder, name).read_bytes(), "replace")
                if "NIST." in text or "NBS." in text:
                    yield from (
                        key for role in ROLE.finditer(text) for key in keys_in(role["text"])
                    )
                    yield from _KEY_ALONE.findall(text)
