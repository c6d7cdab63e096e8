"""Brings a records file in line with the citations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ... import __version__
from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import Control
from ..controls.baseline import NistBaseline
from ..errors import SourceError
from ..families import name_of
from ..matching import Answer, Request
from .answers import ListedWork, RecordsFile
from .changes import Change, change_of_publication
from .control_sync import ShownBaseline, WantedControls, keep_controls, sync_controls
from .storage import load_records_file, save_records_file

if TYPE_CHECKING:  # A build only reads the file, and should not pay for importing the sources.
    from ..sources import AnswerWithRecords, Sources

_AFTER_AN_OUTAGE = (
    "a record from one source may lack authors, the right year or a later edition,"
    " and 'nistpubid sync --upgrade' will complete it once both can be reached"
)


class Wanted(NamedTuple):
    """What a project needs records for."""

    publications: list[Request]
    controls: list[Control]
    listed: list[Control]  # A `nist-controls` lists these controls, which need not be cited.
    statements: list[Control]  # The project shows the statements of these controls.
    # Syntax errors propose these identifiers. The records file notes those that do not exist.
    suggestions: list[Request]
    bibtex_keys: list[str]
    baselines: list[ShownBaseline]
    # This gives `RecordsFile.bibtex_works`. Only the new records can tell which editions are cited.
    bibtex_works: Callable[[RecordsFile], list[ListedWork]] = attrgetter("bibtex_works")

    @staticmethod
    def nothing() -> Wanted:
        return Wanted([], [], [], [], [], [], [])


class SyncOutcome(NamedTuple):
    records_file: RecordsFile
    changes: list[Change]
    written: bool = False
    outage: str = ""  # This says that Crossref or the library has failed, and what to do.
    is_whole: bool = True  # This is False if a citation stays unsynced because of that failure.


def sync(
    path: Path, wanted: Wanted, sources: Sources, *, upgrade: bool, keep_uncited: bool
) -> SyncOutcome:
    """Update the records file.

    If a source of publications fails and no other stands in for it, the file stays as it was.
    """
    on_disk = load_records_file(path, sources.extra)
    before = on_disk or RecordsFile(sources.extra)
    outcome = updated(before, wanted, sources, upgrade=upgrade, keep_uncited=keep_uncited)
    if not (sources.complete_for_publications or sources.outage):
        return outcome
    return outcome._replace(written=save_records_file(path, outcome.records_file, on_disk))


def updated(
    before: RecordsFile,
    wanted: Wanted,
    sources: Sources,
    *,
    upgrade: bool = False,
    keep_uncited: bool = False,
) -> SyncOutcome:
    """Return the records that answer `wanted`, taken from `before` and from the sources.

    A source that fails raises SourceError, unless `sources` reports failures by itself. The outcome
    then lacks only what that source would have answered. `keep_uncited` is for a caller that
    knows only some of the citations.
    """
    by_key = {request.date_key: request for request in wanted.publications}
    requests = sorted(by_key.values(), key=_in_order)
    gathered, changes = _gather(requests, before, sources, upgrade=upgrade)
    # We copy the records once more, from what we have gathered alone. The next sync copies from a
    # file in the same way, so it will find no change.
    after = RecordsFile(sources.extra)
    after.synced_by = __version__
    is_whole = True
    for request in requests:
        answer = gathered.answer(request)
        if answer is None:
            continue
        if sources.outage and not answer.found and before.answer(request) is None:
            changes.append(Change(f"{request}: not recorded, as a source has failed", True))
            is_whole = False
            continue
        after.remember(request, answer, gathered.records)
        if change := change_of_publication(before.answer(request), answer, request):
            changes.append(change)
    controls = WantedControls(wanted.controls, wanted.listed, wanted.statements, wanted.baselines)
    try:
        changes += sync_controls(
            controls, before, after, sources, upgrade=upgrade, keep_statements=keep_uncited
        )
    except SourceError:
        if not sources.reports_failures:
            raise
    if not sources.complete:
        keep_controls(before, after)
    _note_false_suggestions(wanted.suggestions, before, after, sources)
    if sources.outage:  # The source that has failed may know what the other lacks.
        after.unknown = {key: before.unknown[key] for key in after.unknown.keys() & before.unknown}
    bibtex_keys = list(wanted.bibtex_keys)
    if keep_uncited:
        after.records.add(before.records)
        after.aliases = before.aliases | after.aliases
        after.unknown = before.unknown | after.unknown
        keep_controls(before, after)
        bibtex_keys += before.bibtex_keys
    after.bibtex_keys = tuple(bibtex_keys)
    after.bibtex_works = wanted.bibtex_works(after)
    changes += (Change(f"{each}: dropped, as no page needs it") for each in _dropped(before, after))
    outage = f"{sources.outage}; {_AFTER_AN_OUTAGE}" if sources.outage else ""
    return SyncOutcome(after, changes, outage=outage, is_whole=is_whole)


def _gather(
    requests: list[Request], before: RecordsFile, sources: Sources, *, upgrade: bool
) -> tuple[RecordsFile, list[Change]]:
    """Answer each request from `before` or from the sources.

    Also return a change for each request that no source could be asked about.
    """
    gathered, unasked = RecordsFile(sources.extra), []
    # The records that we keep go in first, so that only an upgrade can change them.
    for request in sorted(requests, key=lambda request: not before.has_asked(request)):
        answer, related = before.answer(request), before.records
        if upgrade or not before.has_asked(request):
            try:
                search = sources.look_up(request) if sources.know_publications else None
            except SourceError:
                if sources.reports_failures:
                    continue
                raise
            if search and (answer is None or _may_replace(answer, search, request, sources)):
                answer, related = sources.without_losses(search, before.records)
        # The sources are only catalogues of controls, so we cannot call the publication unknown.
        if answer is None:
            text = f"{request}: not looked up, as no source lists publications"
            unasked.append(Change(text, needs_action=True))
        else:
            gathered.remember(request, answer, related)
    return gathered, unasked


def _note_false_suggestions(
    suggestions: list[Request], before: RecordsFile, after: RecordsFile, sources: Sources
) -> None:
    """Note in `after` each suggested identifier that no source knows."""
    for request in suggestions:
        answer = before.answer(request)
        try:
            if answer is None and sources.know_publications:
                answer = sources.look_up(request).answer
        except SourceError:
            if not sources.reports_failures:
                raise
        if answer is not None and not answer.found:
            after.unknown[request.key] = answer.suggestions


def _dropped(before: RecordsFile, after: RecordsFile) -> list[str]:
    """Name the editions, the baselines and the controls that a sync has removed."""
    pubids = filter(None, (before.records.read(record.id) for record in before.records))
    editions = {pubid.without("update") for pubid in pubids if not after.records.edition(pubid)}
    baselines = sorted(before.baselines.keys() - after.baselines.keys())
    members = {control.key for key in baselines for control in before.baselines[key].controls()}
    labels: dict[str, list[str]] = defaultdict(list)
    for key in sorted(before.controls.keys() - after.controls.keys() - members):
        catalog = next((name for name in CATALOGS if key.startswith(f"{name} ")), "")
        labels[catalog].append(key.removeprefix(f"{catalog} "))
    return [
        *map(name_of, sorted(editions)),
        *(NistBaseline.from_key(key).in_words for key in baselines),
        *(f"{catalog} {', '.join(labels[catalog])}" for catalog in labels),
    ]


def _in_order(request: Request) -> tuple[object, ...]:
    return request.pubid.sort_key(), request.date_key


def _may_replace(
    kept: Answer, fresh: AnswerWithRecords, request: Request, sources: Sources
) -> bool:
    """Tell whether the fresh answer knows as much as the answer that we have kept.

    It can lack a record, a status or a successor if it is from fewer sources than the kept answer.
    """
    if not fresh.answer.found:
        return not (kept.found or sources.outage)
    if not kept.found:
        return True
    theirs, ours = fresh.answer.found[0].record, kept.found[0].record
    if theirs.status:
        return True
    if kept.contradicts(request.year) and not fresh.answer.contradicts(request.year):
        return True  # The year has picked its edition.
    if sources.outage or ours.status:
        return False
    # If the sources have the old successor and no longer take it for one, it was a mistake.
    successors = filter(None, map(fresh.related.read, ours.successors))
    return bool(theirs.successors) or all(map(fresh.related.edition, successors))
