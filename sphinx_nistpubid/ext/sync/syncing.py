"""Brings the records file in line with the pages, for `nistpubid sync` and for `nist_sync`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from sphinx.application import Sphinx
from sphinx.util import logging

from ...citing import CitationKind, FindingKind
from ...records import RecordsError
from ...records.errors import UnwritableError
from ...records.lockfile import (
    Change,
    RecordsFile,
    SyncOutcome,
    Wanted,
    load_records_file,
    sync,
    updated,
)
from ..domain import NistDomain
from ..markup import CitingMarkup, ReadFailure
from ..settings import ProjectLookup, settings_of
from ..translations import languages_of
from .control_notes import control_notes, misplaced_parameter_notes
from .report import findings_of
from .shared_works import filter_notes, works_to_list
from .wanted import add_citations, add_shown_controls, asked_only_to_decide

if TYPE_CHECKING:
    from ...records.sources import Sources

logger = logging.getLogger(__name__)


def sync_project(
    domains: Sequence[NistDomain],
    sources: Sources,
    *,
    upgrade: bool = False,
    has_other_languages: bool = False,
) -> SyncOutcome:
    """Write the records file. `domains` has one domain for each language that was read."""
    wanted = Wanted.nothing()
    if domains[0].lookup.settings.bibtex_all_citations:
        wanted = wanted._replace(bibtex_works=partial(works_to_list, domains))
    failures = [failure for domain in domains for failure in domain.all_failures()]
    for domain in domains:
        add_citations(wanted, domain.lookup, domain.citations())
        keys = {
            str(each.target) for each in domain.citations() if each.kind is CitationKind.BIBTEX_KEY
        }
        wanted.bibtex_keys.extend(keys - domain.bibtex_keys_in_files)
        failures += add_shown_controls(wanted, domain)
    keep_uncited = has_other_languages or bool(failures)
    path = domains[0].lookup.records_path
    outcome = sync(path, wanted, sources, upgrade=upgrade, keep_uncited=keep_uncited)
    if not domains[0].lookup.settings.mentions_guess:
        uncited = asked_only_to_decide(domains, outcome.records_file)
        outcome.changes[:] = [each for each in outcome.changes if each.subject not in uncited]
    notes = control_notes(domains, domains[0].lookup.records_file, outcome.records_file)
    notes.extend(misplaced_parameter_notes(outcome.records_file))
    notes.extend(_notes_of_failures(failures))
    if domains[0].lookup.settings.bibtex_all_citations:
        notes.extend(filter_notes(domains[0], outcome.records_file))
    outcome.changes.extend(Change(note, needs_action=True) for note in notes)
    return outcome


def _notes_of_failures(failures: Iterable[ReadFailure]) -> Iterator[str]:
    """Yield one note for each cause of unread text. A missing extension fails in many places."""
    by_message: dict[str, list[ReadFailure]] = defaultdict(list)
    for failure in dict.fromkeys(failures):
        by_message[failure.message].append(failure)
    for message, (first, *others) in by_message.items():
        reason = f"{first.location}: {message}" if first.location else message
        times = f" (the first of {len(others) + 1} places)" if others else ""
        yield f"no record is dropped, because some text could not be read: {reason}{times}"


def _goes_on_with_old_file(domain: NistDomain) -> bool:
    """Give the lookup the file on disk if another release has synced it, and it still suffices.

    That release had no reason to write the file, so a read-only checkout must not fail now.
    """
    lookup = domain.lookup
    on_disk = load_records_file(lookup.records_path, lookup.settings.series)
    if on_disk is None or not on_disk.is_from_another_release:
        return False
    lookup.replace_records(on_disk)
    findings = (each.finding for each in findings_of(domain))
    return all(each.may_be_new for each in findings if each.kind is FindingKind.UNSYNCED)


class BuildSync:
    """The work of `nist_sync` in one build. A source that fails costs only a warning."""

    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self._early_failures: list[str] = []

    def fetch_early(self, citations: Iterable[CitingMarkup]) -> None:
        """Get the records of a few citations before the sync. Nothing is written or reported."""
        self.fetch_into(NistDomain.of(self._app.env).lookup, citations)

    def fetch_into(self, lookup: ProjectLookup, citations: Iterable[CitingMarkup]) -> None:
        """Do the work of `fetch_early` for a given lookup, which needs no Sphinx environment."""
        if not lookup.settings.sync or lookup.records_error or self._early_failures:
            return
        wanted = Wanted.nothing()
        add_citations(wanted, lookup, citations)
        if wanted.publications:
            old = lookup.records_file or RecordsFile(lookup.settings.series)
            with suppress(RecordsError), self._sources(self._early_failures.append) as sources:
                lookup.replace_records(
                    updated(old, wanted, sources, keep_uncited=True).records_file
                )

    def run(self) -> None:
        """Sync the records file, give the lookup the new records, and log the changes."""
        app, domain = self._app, NistDomain.of(self._app.env)
        lookup = domain.lookup
        # A records file that cannot be read has a warning of its own.
        if lookup.records_error or not (domain.pages or lookup.records_file):
            return
        failures: list[str] = []
        try:
            with self._sources(failures.append) as sources:
                is_translated = bool(languages_of(app.srcdir, app.config))
                outcome = sync_project([domain], sources, has_other_languages=is_translated)
        except UnwritableError as error:
            if _goes_on_with_old_file(domain):
                logger.info("nist_sync: %s; this build uses the file as it is", error)
            else:
                failures.append(str(error))
        except RecordsError as error:
            failures.append(str(error))
        else:
            if sources.complete_for_publications or sources.outage or outcome.changes:
                lookup.replace_records(outcome.records_file)
            if outcome.outage:
                logger.info("nist_sync: %s", outcome.outage)
            for text in dict.fromkeys(change.text for change in outcome.changes):
                logger.info("nist_sync: %s", text)
        for failure in failures:
            logger.warning("nist_sync: %s", failure, type="nist", subtype="unsynced")

    def _sources(self, on_failure: Callable[[str], None]) -> Sources:
        # This import keeps the network code out of an offline build.
        from ...records.sources import Freshness, Sources

        settings = settings_of(self._app.config)
        return Sources(
            settings.sources,
            Path(self._app.confdir),
            Freshness.SYNC,
            settings.series,
            on_failure=on_failure,
            on_wait=partial(logger.info, "nist_sync: %s"),
        )
