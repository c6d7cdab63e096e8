"""Which pages an incremental build must write again, though their sources are unchanged."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ...records.files import write_atomically


def digest(value: object) -> str:
    return hashlib.sha256(repr(value).encode(errors="replace")).hexdigest()[:20]


class WrittenPages:
    """A digest of each page's view, as it was when the page was last written.

    This is kept for each output folder and not in the environment, which builders share: an edit
    that the HTML build has seen is still news to the EPUB build.
    """

    def __init__(self, doctreedir: Path, outdir: Path, builder: str) -> None:
        output = digest((builder, os.fspath(outdir)))
        self._path = doctreedir / f"nistpubid-{output}.json"
        self._now: dict[str, str] = {}
        self._before: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError):  # then every page counts as changed
            self._before = dict(json.loads(self._path.read_bytes()))

    def changed(self, digests: dict[str, str]) -> list[str]:
        """An empty digest stands for a page with nothing of ours."""
        self._now = digests
        return [docname for docname, new in digests.items() if self._before.get(docname, "") != new]

    def lost_a_page(self) -> bool:
        return not self._before.keys() <= self._now.keys()

    def save(self, written: Iterable[str]) -> None:
        kept = {name: old for name, old in self._before.items() if name in self._now}
        kept |= {name: self._now[name] for name in written if name in self._now}
        kept = {name: value for name, value in kept.items() if value}
        if kept != self._before:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self._path, json.dumps(kept, sort_keys=True).encode())
