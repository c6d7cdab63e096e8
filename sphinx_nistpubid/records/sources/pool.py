"""Opens the sources of one run, and remembers which of them have failed."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from ...pubid import ExtraSeries
from ..errors import ControlsSourceError, SourceError
from ..record import is_web_url
from .cache import SourceFormat, SourceIndex
from .crossref import Crossref
from .indexed import Freshness, IndexedFile
from .web import Client, without_password

# The environment variable NISTPUBID_<NAME>_URL replaces the URL of a named source.
NAMED_SOURCES = {
    "csrc": "https://csrc.nist.gov/CSRC/media/feeds/metanorma/pubs-export.zip",
    "crossref": "https://api.crossref.org/works",
    "library": "https://github.com/usnistgov/NIST-Tech-Pubs/releases/latest/download"
    "/allrecords-MODS.xml",
    "oscal": "https://raw.githubusercontent.com/usnistgov/oscal-content/main/nist.gov",
}

Source = IndexedFile | Crossref
_T = TypeVar("_T")


class SourcePool:
    """The sources of one run. No source is opened before it is needed."""

    def __init__(
        self,
        names: Sequence[str],
        folder: Path,
        freshness: Freshness,
        extra: ExtraSeries = (),
        *,
        on_failure: Callable[[str], None] | None = None,
        skip_failed: bool = False,
        on_wait: Callable[[str], None] = lambda _: None,
    ) -> None:
        """Set up the sources in `names`. Paths are relative to `folder`.

        `on_wait` is called when a server tells us to slow down.

        By default, a source that fails raises SourceError. If `on_failure` is given, it is called
        once for that source, and a cached copy is used if there is one. If `skip_failed` is set
        too, the later sources are still asked, and `complete` becomes False. A sync must not set
        `skip_failed`, because only the failed source may know of a withdrawal.

        Crossref and the library stand in for each other. If only one of them fails, no error is
        raised, and the failure is noted in `outage`.

        A source of controls that fails never raises an error. It is noted in `control_failures`.
        """
        if not names:  # With no source, everything would be recorded as unknown.
            raise SourceError("there is no source to ask; list one in nist_sources, such as 'csrc'")
        client = Client(on_wait)
        self.extra = extra
        self._on_failure = on_failure
        self.reports_failures = on_failure is not None
        self._skip_failed = skip_failed
        self._failures: dict[Source, SourceError] = {}
        self.for_publications: list[Source] = []
        # Each item is a file, or the URL of the folder in which NIST has a file for each catalogue.
        self.for_controls: list[IndexedFile | str] = []
        # This says why `oscal` could not give a catalogue's CSV file. That counts as no failure.
        self.why_no_text = ""
        self._files: dict[str, IndexedFile] = {}
        self._new_file = partial(
            IndexedFile, client=client, freshness=freshness, on_stale=on_failure
        )
        # A file that fails cannot show its format, so only this name tells that it is the library.
        self._named_library: IndexedFile | None = None
        for name in names:
            location = _location_of(name, folder)
            is_api = is_web_url(location) and location.rstrip("/").endswith("/works")
            if name.lower() == "oscal":
                self.for_controls.append(location)
            elif is_api:
                self.for_publications.append(Crossref(location, client))
            elif name.lower() == "library":
                # A sync takes no old copy in its place, because a colleague may have none.
                on_stale = on_failure if skip_failed else None
                self._named_library = self._files[location] = self._new_file(
                    location, on_stale=on_stale
                )
                self.for_publications.append(self._named_library)
            else:
                self.for_publications.append(self.file_at(location))
                # Only the file's content can tell whether it has controls.
                if name.lower() not in NAMED_SOURCES:
                    self.for_controls.append(self.file_at(location))

    def close(self) -> None:
        for file in self._files.values():
            file.close()

    def file_at(self, location: str) -> IndexedFile:
        """Return the source at this path or URL. Each location is opened only once."""
        if location not in self._files:
            self._files[location] = self._new_file(location)
        return self._files[location]

    @property
    def complete(self) -> bool:
        """Tell whether no source has failed so far."""
        return not self._failures

    @property
    def control_failures(self) -> list[ControlsSourceError]:
        """Return the errors of the catalogues and the baselines that could not be used."""
        return [each for each in self._failures.values() if isinstance(each, ControlsSourceError)]

    @property
    def complete_for_publications(self) -> bool:
        """Tell whether no source of publications has failed so far."""
        return len(self._failures) == len(self.control_failures)

    @property
    def outage(self) -> SourceError | None:
        """Return the error of Crossref or of the library, if no other source has failed.

        The other of the two has then answered alone.
        """
        failed = [source for source in self._failures if source in self.for_publications]
        if len(failed) != 1 or not self._has_stand_in(failed[0]):
            return None
        name = "Crossref" if isinstance(failed[0], Crossref) else "the library"
        return SourceError(f"{name} has failed: {self._failures[failed[0]]}")

    @property
    def crossref(self) -> Crossref | None:
        """Return Crossref, if it is among the sources and has not failed."""
        working = (source for source in self.for_publications if source not in self._failures)
        return next((source for source in working if isinstance(source, Crossref)), None)

    @property
    def libraries(self) -> list[IndexedFile]:
        """Return the files of the library that have not failed. This opens every file."""
        return [file for file in self.files if self.consult(file, partial(file.ask, _is_library))]

    def _has_stand_in(self, source: Source) -> bool:
        """Tell whether the source is Crossref or the library, and the other has not failed."""
        if source is self._named_library:
            return self.crossref is not None
        if not isinstance(source, Crossref):
            return False
        return self._named_library in self.files or bool(self.libraries)

    @property
    def files(self) -> list[IndexedFile]:
        """Return the sources of publications that are files and have not failed."""
        working = (source for source in self.for_publications if source not in self._failures)
        return [source for source in working if isinstance(source, IndexedFile)]

    @property
    def have_controls(self) -> bool:
        """Tell whether any source has a catalogue of controls."""
        is_named = any(isinstance(source, str) for source in self.for_controls)
        return is_named or any(self.ask_files(_has_controls))

    @property
    def know_publications(self) -> bool:
        """Tell whether any source lists publications. A file is opened only if necessary."""
        if not all(source in self.for_controls for source in self.for_publications):
            return True
        files = (source for source in self.for_publications if isinstance(source, IndexedFile))
        return not all(map(self._has_only_controls, files))

    def _has_only_controls(self, file: IndexedFile) -> bool:
        is_oscal = self.consult(file, partial(file.ask, _is_oscal))
        return is_oscal or isinstance(self._failures.get(file), ControlsSourceError)

    def ask_files(self, question: Callable[[SourceIndex], _T]) -> list[_T]:
        """Put the question to each source that is a file, and return the answers."""
        answers = (self.consult(file, partial(file.ask, question)) for file in self.files)
        return [answer for answer in answers if answer is not None]

    def consult(self, source: Source, question: Callable[[], _T]) -> _T | None:
        """Ask a source, unless it has already failed. We do not wait for the same failure twice.

        Return None for a failure that may be skipped, and raise any other failure.
        """
        if source not in self._failures:
            try:
                return question()
            except SourceError as error:
                is_of_controls = source not in self.for_publications
                self._failures[source] = ControlsSourceError(error) if is_of_controls else error
                if self._on_failure and (self._skip_failed or not self._has_stand_in(source)):
                    self._on_failure(str(error if self._skip_failed else self._error_of(source)))
        if self._skip_failed or isinstance(self._failures[source], ControlsSourceError):
            return None
        if self._has_stand_in(source):
            return None
        raise self._error_of(source)

    def _error_of(self, source: Source) -> SourceError:
        """Return the source's error. If Crossref and the library have failed, it names both."""
        pair = [s for s in self._failures if isinstance(s, Crossref) or s is self._named_library]
        if source in pair and len(pair) > 1:
            return SourceError("; ".join(str(self._failures[each]) for each in pair))
        return self._failures[source]


def located(name: str, folder: Path) -> str:
    """Return the name of a source, with `folder` put before it if it is a relative path."""
    is_path = name.lower() not in NAMED_SOURCES and "://" not in name and not name.startswith("~")
    return str(folder / name) if is_path else name


def _location_of(name: str, folder: Path) -> str:
    """Return the URL or the absolute path that the name of a source stands for."""
    if name.lower() in NAMED_SOURCES:
        url = os.environ.get(f"NISTPUBID_{name.upper()}_URL") or NAMED_SOURCES[name.lower()]
        if name.lower() == "crossref":
            return url.rstrip("/").removesuffix("/works") + "/works"
        name = url
    if is_web_url(name):
        return name
    if "://" in name:
        raise SourceError(
            f"the source {without_password(name)!r} is not an http or https URL;"
            " give that, or a path"
        )
    # `Path.expanduser` would raise an error of its own for an unknown user.
    return os.path.realpath(folder / os.path.expanduser(name))  # noqa: PTH111


def _is_oscal(index: SourceIndex) -> bool:
    return index.format is SourceFormat.OSCAL


def _is_library(index: SourceIndex) -> bool:
    return index.format is SourceFormat.LIBRARY


def _has_controls(index: SourceIndex) -> bool:
    return "catalog" in index.facts
