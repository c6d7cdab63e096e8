"""Asks the sources in order. Each is asked only for what the earlier sources lack."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple, TypeVar

from ...pubid import ExtraSeries, PubID, parse_printed
from ...pubid.controls.catalogs import CATALOGS, Catalog
from ...pubid.well_known import known_of, newest_known
from ..controls.baseline import ALL, Baseline, NistBaseline
from ..controls.record import CatalogRelease
from ..errors import ControlsSourceError, SourceError
from ..families import family_of, name_of
from ..matching import (
    Answer,
    FoundEdition,
    Request,
    as_updated,
    current_editions,
    editions_of_year,
    is_in_feed,
    is_own_proof,
    is_plain,
    is_unissued_in,
    last_draft,
    match_exactly,
    match_in_source,
    named_by_year,
)
from ..record import Record, is_web_url
from ..record_set import RecordSet
from ..succession import with_later_editions
from .cache import SourceIndex
from .crossref import Crossref
from .indexed import Freshness, IndexedFile
from .suggestions import last_listed_before, suggestions_for
from .web import Client, without_password

# The environment variable NISTPUBID_<NAME>_URL replaces the URL of a named source.
NAMED_SOURCES = {
    "csrc": "https://csrc.nist.gov/CSRC/media/feeds/metanorma/pubs-export.zip",
    "crossref": "https://api.crossref.org/works",
    "library": "https://github.com/usnistgov/NIST-Tech-Pubs/releases/latest/download"
    "/allrecords-MODS.xml",
    "oscal": "https://raw.githubusercontent.com/usnistgov/oscal-content/main/nist.gov",
}
# The source `oscal` takes CSV files from here. If it is set to a mirror, it takes them from there.
_CSRC = "https://csrc.nist.gov"

_Source = IndexedFile | Crossref
_T = TypeVar("_T")


class AnswerWithRecords(NamedTuple):
    answer: Answer
    related: RecordSet  # This has the family and the successors of what was found.


class Sources:
    """The sources of one run, as a context manager. No source is opened before it is needed."""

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
        """Paths are relative to `folder`.

        `on_wait` is called when a server tells us to slow down.

        By default, a source that fails raises SourceError. If `on_failure` is given, it is called
        once for that source, and a cached copy is used if there is one. If `skip_failed` is set
        too, the later sources are still asked, and `complete` becomes False. A sync must not set
        it, because the failed source may be the only one that knows of a withdrawal.

        A source of controls that fails never raises an error. It is noted in `control_failures`.
        """
        if not names:  # With no source, everything would be recorded as unknown.
            raise SourceError("there is no source to ask; list one in nist_sources, such as 'csrc'")
        client = Client(on_wait)
        self.extra = extra
        self._on_failure = on_failure
        self.reports_failures = on_failure is not None
        self._skip_failed = skip_failed
        self._failures: dict[_Source, SourceError] = {}
        self._sources: list[_Source] = []
        # Each item is a file, or the URL of the folder in which NIST has a file for each catalogue.
        self._for_controls: list[IndexedFile | str] = []
        # This says why `oscal` could not give the text of a frozen edition. That is no failure.
        self.why_no_text = ""
        self._files: dict[str, IndexedFile] = {}
        self._new_file = partial(
            IndexedFile, client=client, freshness=freshness, on_stale=on_failure
        )
        for name in names:
            location = _locate(name, folder)
            is_api = is_web_url(location) and location.rstrip("/").endswith("/works")
            if name.lower() == "oscal":
                self._for_controls.append(location)
            elif is_api:
                self._sources.append(Crossref(location, client))
            else:
                self._sources.append(self._file(location))
                # Only the file's content can tell whether it has controls.
                if name.lower() not in NAMED_SOURCES:
                    self._for_controls.append(self._file(location))

    def __enter__(self) -> Sources:
        return self

    def __exit__(self, *_: object) -> None:
        for file in self._files.values():
            file.close()

    def _file(self, location: str) -> IndexedFile:
        if location not in self._files:
            self._files[location] = self._new_file(location)
        return self._files[location]

    @property
    def complete(self) -> bool:
        return not self._failures

    @property
    def control_failures(self) -> list[ControlsSourceError]:
        """Return the errors of the catalogues and the baselines that could not be used."""
        return [each for each in self._failures.values() if isinstance(each, ControlsSourceError)]

    @property
    def complete_for_publications(self) -> bool:
        return len(self._failures) == len(self.control_failures)

    @property
    def files(self) -> list[IndexedFile]:
        working = (source for source in self._sources if source not in self._failures)
        return [source for source in working if isinstance(source, IndexedFile)]

    def ask_files(self, question: Callable[[SourceIndex], _T]) -> list[_T]:
        """Put the question to each source that is a file, and return the answers."""
        answers = (self._consult(file, partial(file.ask, question)) for file in self.files)
        return [answer for answer in answers if answer is not None]

    def look_up(self, request: Request) -> AnswerWithRecords:
        seen = RecordSet(self.extra)
        in_order = self._sources
        if request.latest:  # Crossref cannot list editions, so it is asked last.
            in_order = sorted(in_order, key=lambda source: isinstance(source, Crossref))
        for source in in_order:
            search = self._consult(source, partial(self._search, source, request, seen))
            if search and search.answer.found:
                return search
            seen.add(search.related if search else ())
        if self.complete_for_publications and (search := self._stand_in(request, seen)):
            return search
        if last := last_listed_before(request.pubid, self.files):
            return AnswerWithRecords(Answer((), last_listed=last), seen)
        return AnswerWithRecords(Answer((), suggestions_for(request.pubid, seen, self.files)), seen)

    def _stand_in(self, request: Request, seen: RecordSet) -> AnswerWithRecords | None:
        """Find what a number means if it was issued only in editions, in volumes or as a draft."""
        if not request.latest and is_unissued_in(seen, request.pubid):
            return self.look_up(request._replace(latest=True))
        if volumes := self._numbered_volumes(request.pubid):
            searches = [self.look_up(Request(volume, latest=True)) for volume in volumes]
            found = tuple(match for search in searches for match in search.answer.found)
            return AnswerWithRecords(
                Answer(found), RecordSet(self.extra, chain(*(s.related for s in searches)))
            )
        draft = last_draft(seen, request)
        match = draft and FoundEdition.of(seen, draft)
        return AnswerWithRecords(Answer((match,)), seen) if match else None

    def _numbered_volumes(self, pubid: PubID) -> list[PubID]:
        """The library has the volumes of IR 8011 as IR 8011-1, IR 8011-2 and so on."""
        # A round number, such as that of AI 100 or SP 1500, is a subseries of unrelated works.
        if not is_plain(pubid) or pubid.parts or pubid.number.endswith("00"):
            return []
        longer = chain(*self.ask_files(lambda index: index.extending(family_of(pubid))))
        volumes = sorted({each.generic() for r in longer if (each := parse_printed(r.id))})
        numbers = [volume.number.removeprefix(f"{pubid.number}-") for volume in volumes]
        is_a_set = "1" in numbers and all(len(number) == 1 for number in numbers)
        return [volume for volume in volumes if not volume.parts] if is_a_set else []

    def _search(self, source: _Source, request: Request, seen: RecordSet) -> AnswerWithRecords:
        """Ask one source. `seen` has the records that the earlier sources had."""
        related = RecordSet(self.extra, _related(source, request.pubid, latest=request.latest))
        records = _matches(source, related, request)
        if records and not records[0].status:
            self._add_other_editions(source, related, records[0])
            if request.latest and known_of(request.pubid).newest:
                self._add_newer_editions(source, related, request.pubid)
        if records:
            related = with_later_editions(related)
            records = _matches(source, related, request)
        # If an earlier source has this DOI and did not match it to the request, it is no match.
        records = [record for record in records if not seen.with_doi(record.doi)]
        if isinstance(source, IndexedFile):
            _add_successors(source, related, [related.read(record.id) for record in records])
        answer = Answer(
            tuple(filter(None, (FoundEdition.of(related, record) for record in records)))
        )
        if answer.contradicts(request.year):
            fitting = editions_of_year(related, answer.found[0], request.year)
            answer = answer._replace(suggestions=tuple(map(name_of, fitting)))
            # Where no edition is named, the year picks the edition if only one fits it.
            if request.latest and len(fitting) == 1 and not fitting[0].stage:
                record = as_updated(related.edition(fitting[0]))
                answer = (
                    Answer((match,))
                    if record and (match := FoundEdition.of(related, record))
                    else answer
                )
        return AnswerWithRecords(answer, related)

    def _add_other_editions(self, source: _Source, related: RecordSet, record: Record) -> None:
        """Add editions from the files that are at hand. They are not worth a download of 84 MB."""
        pubid = related.read(record.id)
        for file in self.files:
            if pubid and file is not source and file.is_at_hand:
                others = self._consult(file, partial(_related, file, pubid)) or ()
                related.add(r for r in others if not _is_printing_of(related.read(r.id), pubid))

    def _add_newer_editions(self, source: _Source, related: RecordSet, generic: PubID) -> None:
        """The library's file can be years old, so Crossref is asked for what came since."""
        for other in self._sources:
            if isinstance(other, Crossref) and other is not source:
                related.add(
                    self._consult(other, partial(_related, other, generic, latest=True)) or ()
                )

    def catalog(self, wanted: Catalog) -> CatalogRelease | None:
        """Return the catalogue from the first source that has it. No other catalogue is fetched.

        If no source has a frozen edition, our counts give its labels, with no text.
        """

        def read(index: SourceIndex) -> CatalogRelease | None:
            is_wanted = index.facts.get("catalog") == wanted.name
            return (
                CatalogRelease(wanted, index.facts["version"], index.controls())
                if is_wanted
                else None
            )

        if wanted.oscal_path:
            return self._first_with_controls(wanted.oscal_path, read)
        with_text = self._first_with_text(wanted.csv_path, read) if wanted.csv_path else None
        return with_text or CatalogRelease.of_counts(wanted)

    def baseline(self, wanted: NistBaseline) -> Baseline | None:
        if wanted.level != ALL:
            return self._first_with_controls(
                wanted.oscal_path, lambda index: index.baseline(wanted)
            )
        catalog = CATALOGS[wanted.catalog]
        release = CatalogRelease.of_counts(catalog) if catalog.is_frozen else self.catalog(catalog)
        return release and Baseline(catalog.name, catalog.name, release.counted_labels())

    def _first_with_controls(
        self, path: str, read: Callable[[SourceIndex], _T | None]
    ) -> _T | None:
        """Ask each source of controls in turn. `path` names the file in NIST's folder."""
        for source in self._for_controls:
            if isinstance(source, str):
                source = self._file(f"{source.rstrip('/')}/{path}")
            if found := self._consult(source, partial(source.ask, read)):
                return found
        return None

    def _first_with_text(self, path: str, read: Callable[[SourceIndex], _T | None]) -> _T | None:
        """Ask each source of controls for a CSV file. `path` names the file on CSRC."""
        for source in self._for_controls:
            found = None
            if isinstance(source, IndexedFile):
                found = self._consult(source, partial(source.ask, read))
            else:
                folder = _CSRC if source == NAMED_SOURCES["oscal"] else source.rstrip("/")
                try:
                    found = self._file(f"{folder}/{path}").ask(read)
                except SourceError as error:
                    self.why_no_text = str(error)
            if found:
                return found
        return None

    @property
    def have_controls(self) -> bool:
        is_named = any(isinstance(source, str) for source in self._for_controls)
        return is_named or any(self.ask_files(_has_controls))

    @property
    def know_publications(self) -> bool:
        """Tell whether any source lists publications.

        A file is opened only if that is necessary.
        """
        if not all(source in self._for_controls for source in self._sources):
            return True
        files = (source for source in self._sources if isinstance(source, IndexedFile))
        return not all(map(self._has_only_controls, files))

    def _has_only_controls(self, file: IndexedFile) -> bool:
        is_oscal = self._consult(file, partial(file.ask, _is_oscal))
        return is_oscal or isinstance(self._failures.get(file), ControlsSourceError)

    def would_list(self, pubid: PubID) -> bool:
        """Tell whether the sources would list this publication if it existed.

        The feed has only some series, so its silence proves nothing about the others.
        """
        formats = self.ask_files(lambda index: index.facts["format"])
        if not self.complete or is_own_proof(pubid):
            return False
        if "library" in formats or len(formats) < len(self._sources):
            return pubid.series_entry.has_dois
        return is_in_feed(pubid) and "csrc" in formats

    def _consult(self, source: _Source, question: Callable[[], _T]) -> _T | None:
        """Ask a source, unless it has already failed. We do not wait for the same failure twice."""
        if source not in self._failures:
            try:
                return question()
            except SourceError as error:
                is_of_controls = source not in self._sources
                self._failures[source] = ControlsSourceError(error) if is_of_controls else error
                if self._on_failure:
                    self._on_failure(str(error))
        if self._skip_failed or isinstance(self._failures[source], ControlsSourceError):
            return None
        raise self._failures[source]


def located(name: str, folder: Path) -> str:
    """Return the name of a source. If it is a relative path, make it start from `folder`."""
    is_path = name.lower() not in NAMED_SOURCES and "://" not in name and not name.startswith("~")
    return str(folder / name) if is_path else name


def _locate(name: str, folder: Path) -> str:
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
    return index.facts["format"] == "oscal"


def _has_controls(index: SourceIndex) -> bool:
    return "catalog" in index.facts


def _related(source: _Source, pubid: PubID, *, latest: bool = False) -> list[Record]:
    if isinstance(source, Crossref):
        editions = (latest and newest_known(pubid)) or [pubid]
        return [record for edition in editions for record in source.edition_and_later(edition)]
    records = source.ask(lambda index: index.related(family_of(pubid), pubid.doi or ""))
    if (not records or pubid.as_typed.slug) and (day := _day_in_number(pubid)):
        records += source.ask(lambda index: index.posted_on(day, "CSWP"))
    # A record in a series from `nist_series` had no identifier when the file was indexed.
    return [record if record.id else record._replace(id=str(pubid)) for record in records]


def _day_in_number(pubid: PubID) -> str:
    """Return the day in a white paper's number, or "" if the number is not a date.

    Before 2022, a white paper was named by its date, month first. The feed lists it by a later
    number.
    """
    dated = pubid.series == "CSWP" and re.fullmatch(r"(\d\d)(\d\d)(20\d\d)", pubid.number)
    return dated.expand(r"\3-\1-\2") if dated and not pubid.translation else ""


def _is_printing_of(other: PubID | None, pubid: PubID) -> bool:
    return other is None or other.without("update") == pubid.without("update")


def _matches(source: _Source, related: RecordSet, request: Request) -> list[Record]:
    pubid = request.pubid
    if request.latest and (current := current_editions(related, pubid)):
        return current
    if dated := named_by_year(related, request):
        return [dated]
    if pubid.as_typed.slug:
        return _with_title(related, pubid)
    # Crossref's record is the answer even if it has another identifier, as an alias does.
    if isinstance(source, Crossref):
        record = match_exactly(related, pubid) or next(iter(related), None)
    elif day := _day_in_number(pubid):
        posted = [each for each in related if each.posted == day]
        record = posted[0] if len(posted) == 1 else match_in_source(related, pubid)
    else:
        record = None if request.latest else match_in_source(related, pubid)
    return [record] if record else []


def _with_title(of_that_day: RecordSet, linked: PubID) -> list[Record]:
    """Several white papers can share a day, so the words in the address must fit the record."""
    words = set(re.findall("[a-z]{3,}", linked.as_typed.slug))

    def shared_words(record: Record) -> int:
        own = of_that_day.read(record.id)
        if own is None or bool(own.stage) != bool(linked.stage) or own.translation:
            return 0
        return len(words & set(re.findall("[a-z]+", f"{record.title} {record.page}".lower())))

    day = _day_in_number(linked)
    best = max((r for r in of_that_day if r.posted in ("", day)), key=shared_words, default=None)
    return [best] if best and shared_words(best) > 0.7 * len(words) else []


def _add_successors(source: IndexedFile, related: RecordSet, pending: list[PubID | None]) -> None:
    """Add the families of `pending` to `related`, and the families of all their successors."""
    fetched = set()
    while pending:
        pubid = pending.pop()
        if pubid and family_of(pubid) not in fetched:
            fetched.add(family_of(pubid))
            related.add(_related(source, pubid))
            named = (name for _, record in related.family(pubid) for name in record.successors)
            pending += map(related.read, named)
