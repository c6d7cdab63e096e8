"""Handles a source that is one file, on disk or on the web. Queries go to its cached database."""

from __future__ import annotations

import hashlib
import json
import os
import sqlite3
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from enum import Enum, auto
from pathlib import Path
from typing import IO, TypeVar

from ..errors import ControlsFormatError, ControlsSourceError, FormatError, SourceError
from ..record import is_web_url
from . import cache
from .cache import DamagedCache, SourceFormat, SourceIndex, SourceRow
from .progress import Progress
from .web import Client, without_password

_T = TypeVar("_T")
_DAY = 86_400
# Each of these headers of a request repeats a header of the last reply.
_CONDITIONS = {"If-None-Match": "etag", "If-Modified-Since": "last-modified"}


class Freshness(Enum):
    """How old a downloaded copy may be before the server is asked whether it has changed."""

    BROWSE = auto()
    SYNC = auto()
    UPGRADE = auto()

    def max_age(self, facts: dict[str, str]) -> int:
        """Return the age in seconds up to which a copy is used without asking the server.

        `facts` describe the copy.
        """
        if self is Freshness.UPGRADE:
            return 0
        can_ask_cheaply = any(map(facts.get, _CONDITIONS.values()))
        if facts["format"] == SourceFormat.LIBRARY and not can_ask_cheaply:
            return 30 * _DAY  # The file has 84 MB, and changes about once a month.
        return _DAY if self is Freshness.BROWSE else 0


class IndexedFile:
    """A source that is a file. Its database is made or refreshed at the first question."""

    def __init__(
        self,
        location: str,
        client: Client,
        freshness: Freshness,
        on_stale: Callable[[str], None] | None,
    ) -> None:
        """Set up the source. With `on_stale`, a failed server is reported and an old copy used."""
        self.location = location
        self._client = client
        self._freshness = freshness
        self._on_stale = on_stale
        self._path = cache.cache_path(location)
        self._index: SourceIndex | None = None
        self._scratch = ExitStack()

    def ask(self, question: Callable[[SourceIndex], _T]) -> _T:
        """Put the question to the database. A damaged database is made again, once."""
        for trust_cache in (True, False):
            try:
                self._index = self._index or self._open(trust_cache)
                return question(self._index)
            except DamagedCache:
                self._close_index()
        raise SourceError(f"the cache {self._path} cannot be read, even when made afresh")

    def close(self) -> None:
        self._close_index()
        self._scratch.close()

    def _close_index(self) -> None:
        if self._index:
            self._index.close()
        self._index = None

    def _open(self, trust_cache: bool) -> SourceIndex:
        known: dict[str, str] = {}
        if trust_cache:
            with suppress(DamagedCache):
                cached = SourceIndex(self._path)
                known = cached.facts
                cached.close()
        try:
            self._refresh(known)
        except SourceError as error:
            if not (known and self._on_stale and is_web_url(self.location)):
                raise
            self._on_stale(f"{error}; using the copy in the cache")
        return SourceIndex(self._path)

    def _refresh(self, known: dict[str, str]) -> None:
        """Make the database again if the file has changed.

        `known` has the facts of the cached database, and is empty if there is no such database.
        """
        name = without_password(self.location)
        try:
            if is_web_url(self.location):
                self._refresh_from_web(known)
            else:
                self._refresh_from_disk(known)
        except ControlsFormatError as error:
            raise ControlsSourceError(f"cannot use {name}: {error}") from None
        except FormatError as error:
            raise SourceError(f"cannot use {name}: {error}") from None
        except (OSError, sqlite3.Error) as error:
            raise SourceError(
                f"cannot cache {name} in {self._path.parent}: {error}"
                " (NISTPUBID_CACHE names another folder)"
            ) from None

    def _refresh_from_disk(self, known: dict[str, str]) -> None:
        try:
            # We open the file before the `with`, to tell its errors from those of the cache.
            file = Path(self.location).open("rb")  # noqa: SIM115
        except OSError as error:
            raise SourceError(
                f"cannot read the source {without_password(self.location)}: {error.strerror};"
                " a source is csrc, crossref, library, oscal, a file or a URL"
            ) from None
        with file:
            state = os.fstat(file.fileno())
            stamp = f"{state.st_size} {state.st_mtime_ns} {state.st_ctime_ns}"
            if known.get("stamp") != stamp:
                self._import(file, {"stamp": stamp})

    def _refresh_from_web(self, known: dict[str, str]) -> None:
        if known and self._age() < self._freshness.max_age(known):
            return
        from .unpacking import MAX_BYTES  # A command that the cache can answer starts faster.

        headers = {header: known[fact] for header, fact in _CONDITIONS.items() if known.get(fact)}
        with tempfile.TemporaryFile() as file:
            accept = (200, 304) if headers else (200,)
            reply = self._client.download(self.location, file, MAX_BYTES, accept, headers)
            facts = {fact: reply.headers.get(fact, "") for fact in _CONDITIONS.values()}
            facts["stamp"] = _digest(file)
            if reply.status == 304 or facts.items() <= known.items():
                with suppress(OSError):  # A read-only cache is still valid.
                    self._path.touch()
            else:
                self._import(file, facts)

    def _age(self) -> float:
        """Return the seconds since the server was last asked. The file's mtime stores that time."""
        return abs(time.time() - self._path.stat().st_mtime)

    def _import(self, file: IO[bytes], facts: dict[str, str]) -> None:
        """Make the database in the cache, or else in a temporary folder."""
        try:
            self._build(file, facts)
        except (OSError, sqlite3.Error):
            # The folder is read-only or full. On Windows, another run may have the database open.
            folder = self._scratch.enter_context(tempfile.TemporaryDirectory())
            self._path = Path(folder, self._path.name)
            self._build(file, facts)

    def _build(self, file: IO[bytes], facts: dict[str, str]) -> None:
        from .unpacking import read_rows  # A command that the cache can answer starts faster.

        with Progress("Indexing", os.fstat(file.fileno()).st_size) as progress:
            file_format, entries, controls, baseline = read_rows(file, self.location)
            if baseline:  # A baseline is small, so it needs no table of its own.
                name, selection = baseline
                facts = facts | {f"baseline {name.key}": json.dumps(selection.to_json())}

            def checked() -> Iterator[SourceRow]:
                any_identified = False
                for entry in entries:
                    any_identified = any_identified or entry.pubid is not None
                    progress.show(file.tell())
                    yield entry
                # Believing an emptied feed would turn every citation into an unknown one.
                if not (any_identified or controls or baseline):
                    raise FormatError("it lists no NIST publication")

            cache.build(self._path, checked(), facts | {"format": file_format}, controls)


def _digest(file: IO[bytes]) -> str:
    file.seek(0)
    digest = hashlib.sha256()
    while data := file.read(1 << 20):
        digest.update(data)
    return digest.hexdigest()
