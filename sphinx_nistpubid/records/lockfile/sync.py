"""Brings a records file in line with the citations, as a package manager does with a lock file."""

from __future__ import annotations

from contextlib import nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ... import __version__
from ...pubid.controls import Control
from ..errors import SourceError
from ..families import name_of
from ..matching import Answer, Request, is_own_proof
from .answers import Lockfile
from .baseline_sync import ShownBaseline
from .control_sync import WantedControls, keep_controls, sync_controls
from .storage import load_lockfile, save_lockfile

if TYPE_CHECKING:  # A build only reads the file, and should not pay for importing the sources.
    from ..sources import Sources


class Wanted(NamedTuple):
    """What a project needs records for."""

    publications: list[Request]
    controls: list[Control]
    statements: list[Control]  # The project shows the statements of these controls.
    offers: list[Request]  # Syntax errors propose these. The file notes those that do not exist.
    bibtex_keys: list[str]
    baselines: list[ShownBaseline]


class Outcome(NamedTuple):
    lockfile: Lockfile
    changes: list[str]
    written: bool = False


def sync(
    path: Path, wanted: Wanted, sources: Sources, *, upgrade: bool, keep_uncited: bool
) -> Outcome:
    """Update the records file. If a source fails, the file stays as it was."""
    previous = load_lockfile(path, sources.extra)
    old = previous or Lockfile(sources.extra)
    outcome = updated(old, wanted, sources, upgrade=upgrade, keep_uncited=keep_uncited)
    written = sources.complete and save_lockfile(path, outcome.lockfile, previous)
    return outcome._replace(written=written)


def updated(
    old: Lockfile,
    wanted: Wanted,
    sources: Sources,
    *,
    upgrade: bool = False,
    keep_uncited: bool = False,
) -> Outcome:
    """Return the records that answer `wanted`, taken from `old` and from the sources.

    A source that fails raises SourceError, unless `sources` reports failures by itself. The outcome
    then lacks only what that source would have answered. `keep_uncited` is for a caller that
    knows only some of the citations.
    """
    extra, keep_going = sources.extra, sources.reports_failures
    requests = sorted(
        {request.date_key: request for request in wanted.publications}.values(), key=_in_order
    )
    known = {request.date_key: old.answer(request) for request in requests}

    merged = Lockfile(extra)
    unasked: list[str] = []
    # The records that we keep go in first, so that only an upgrade can change one of them.
    for request in sorted(requests, key=lambda request: not old.has_asked(request)):
        answer, related = known[request.date_key], old.records
        if upgrade or answer is None or not old.has_asked(request):
            try:
                search = sources.look_up(request) if sources.know_publications else None
            except SourceError:
                if keep_going:
                    continue
                raise
            if search and (answer is None or not _says_less(search.answer, answer, request.year)):
                answer, related = search
        # The sources are only catalogues of controls, so we cannot call the publication unknown.
        if answer is None:
            unasked.append(f"{request}: not looked up, as no source lists publications")
        else:
            merged.remember(request, answer, related)

    # We copy the records again from the result alone. The next sync does the same, so it will find
    # no change.
    new = Lockfile(extra)
    new.synced_by = __version__
    changes = unasked
    for request in requests:
        answer = merged.answer(request)
        if answer is None:
            continue
        new.remember(request, answer, merged.records)
        if change := _change(known[request.date_key], answer, request):
            changes.append(f"{request}: {change}")
    try:
        changes += sync_controls(
            WantedControls(wanted.controls, wanted.statements, wanted.baselines),
            old,
            new,
            sources,
            upgrade=upgrade,
            keep_statements=keep_uncited,
        )
    except SourceError:
        if not keep_going:
            raise
        keep_controls(old, new)
    for request in wanted.offers:
        answer = old.answer(request)
        with suppress(SourceError) if keep_going else nullcontext():
            if answer is None and sources.know_publications:
                answer = sources.look_up(request).answer
        if answer is not None and not answer.found:
            new.unknown[request.key] = answer.nearest
    if keep_uncited:
        new.records.add(old.records)
        new.aliases, new.unknown = old.aliases | new.aliases, old.unknown | new.unknown
        keep_controls(old, new)
    new.bibtex_keys = (*wanted.bibtex_keys, *(old.bibtex_keys if keep_uncited else ()))
    changes += (f"{name}: dropped, as no page needs it" for name in _dropped(old, new))
    return Outcome(new, list(dict.fromkeys(changes)))


def _dropped(before: Lockfile, after: Lockfile) -> list[str]:
    """Name the editions, the baselines and the controls that a sync has removed."""
    pubids = filter(None, (before.records.read(record.id) for record in before.records))
    editions = {pubid.without("update") for pubid in pubids if not after.records.edition(pubid)}
    baselines = sorted(before.baselines.keys() - after.baselines.keys())
    members = {control.key for key in baselines for control in before.baselines[key].controls()}
    return [
        *map(name_of, sorted(editions)),
        *(f"{key} baseline" for key in baselines),
        *sorted(before.controls.keys() - after.controls.keys() - members),
    ]


def _in_order(request: Request) -> tuple[object, ...]:
    return request.pubid.sort_key(), request.date_key


def _says_less(fresh: Answer, kept: Answer, year: str) -> bool:
    """Tell whether an upgrade would lose a record or its status, because it has fewer sources."""
    if not fresh.found or not kept.found:
        return bool(kept.found)
    if kept.contradicts(year) and not fresh.contradicts(year):  # The year has picked its edition.
        return False
    old, new = kept.found[0].record, fresh.found[0].record
    return not new.status and bool(old.status or (old.successors and not new.successors))


def _change(before: Answer | None, after: Answer, request: Request) -> str:
    if not after.found and is_own_proof(request.pubid):
        return "" if before else "no source lists it, so its link stays as you wrote it"
    if not after.found:
        hint = f" (nearest: {', '.join(after.nearest)})" if after.nearest else ""
        return "" if before else f"no source knows it{hint}"
    status = _status(after)
    if (before is None or not before.found) and after.is_only_a_draft(request):
        return f"exists only as a draft, {_ids(after)}"
    if before is None or not before.found:
        return f"added; {status}" if status else "added"
    if status != _status(before):
        return status or "current again"
    if _ids(after) != _ids(before):
        return f"{'now' if request.latest else 'updated, now'} {_ids(after)}"
    same = [found.record for found in after.found] == [found.record for found in before.found]
    return "" if same else "details changed"


def _status(answer: Answer) -> str:
    return "; ".join(found.status.summary() for found in answer.found if found.status)


def _ids(answer: Answer) -> str:
    return ", ".join(name_of(found.pubid) for found in answer.found)
