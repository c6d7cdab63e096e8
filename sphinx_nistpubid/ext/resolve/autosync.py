"""`nist_sync`: what `nistpubid sync` does, but with a failure as no more than a warning."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.util import logging

from ...records import RecordsError
from ...records.lockfile import sync
from ...records.sources import Freshness, Sources
from ..domain import NistDomain
from ..memory import Inputs
from ..read.lookup import Lookup, pages_to_reread
from ..translations import languages_of
from .checks import controls_of, requests_of

logger = logging.getLogger(__name__)


def sync_during_build(app: Sphinx) -> None:
    lookup = Lookup.of(app.env)
    pages = {name: page.uses for name, page in NistDomain.of(app.env).pages.items()}
    cited, controls = requests_of(lookup, pages), controls_of(lookup, pages)
    confdir = Path(app.confdir)
    if lookup.records_error:  # which has a warning of its own
        return
    names, extra = lookup.settings.sources, lookup.settings.series
    failures: list[str] = []
    try:
        with Sources(
            names,
            confdir,
            Freshness.SYNC,
            extra,
            on_failure=failures.append,
            on_wait=partial(logger.info, "nist_sync: %s"),
        ) as sources:
            outcome = sync(
                lookup.records_path,
                cited,
                sources,
                extra,
                controls=controls,
                keep_going=True,
                keep_uncited=bool(languages_of(app.srcdir, app.config)),
            )
    except RecordsError as error:
        failures.append(str(error))
    else:
        if sources.complete or outcome.changes:
            lookup.replace_records(outcome.lockfile)
        for change in outcome.changes:
            logger.info("nist_sync: %s", change)
    Inputs.of(app.env).note_records(are_saved=not failures)
    for failure in failures:
        logger.warning("nist_sync: %s", failure, type="nist", subtype="unsynced")
    for docname in pages_to_reread(app.env):  # they print what was just learnt
        app.emit("env-purge-doc", app.env, docname)
        app.env.clear_doc(docname)
        app.builder.read_doc(docname)
