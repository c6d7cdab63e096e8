"""`nist_sync`: what `nistpubid sync` does, but with a failure as no more than a warning."""

from __future__ import annotations

from pathlib import Path

from sphinx.util import logging

from ..records.errors import RecordsError
from ..records.filesource import Freshness
from ..records.records import Request
from ..records.sources import Sources
from ..records.sync import sync
from .lookup import Lookup

logger = logging.getLogger(__name__)


def sync_during_build(lookup: Lookup, cited: list[Request], confdir: Path) -> None:
    if lookup.records_error:  # which has a warning of its own
        return
    names, extra = lookup.settings.sources, lookup.settings.series
    failures: list[str] = []
    try:
        with Sources(names, confdir, Freshness.SYNC, extra, on_failure=failures.append) as sources:
            outcome = sync(lookup.records_path, cited, sources, extra, keep_going=True)
    except RecordsError as error:
        failures.append(str(error))
    else:
        if sources.complete or outcome.changes:
            lookup.replace_records(outcome.records)
        for change in outcome.changes:
            logger.info("nist_sync: %s", change)
    for failure in failures:
        logger.warning("nist_sync: %s", failure, type="nist", subtype="unsynced")
