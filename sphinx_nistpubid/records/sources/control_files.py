"""Finds a catalogue of controls or a baseline in the first source that has it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from ...pubid.controls.catalogs import CATALOGS, Catalog
from ..controls.baseline import ALL, Baseline, NistBaseline
from ..controls.record import CatalogRelease
from ..errors import SourceError
from .cache import SourceIndex
from .indexed import IndexedFile
from .pool import NAMED_SOURCES, SourcePool

# The source `oscal` takes CSV files from this host, unless that source is set to a mirror.
_CSRC = "https://csrc.nist.gov"

_T = TypeVar("_T")


def find_catalog(pool: SourcePool, wanted: Catalog) -> CatalogRelease | None:
    """Return the catalogue from the first source that has it. No other catalogue is fetched.

    For a frozen edition that no source has, `Catalog.counts` gives the labels, with no text.
    """

    def read(index: SourceIndex) -> CatalogRelease | None:
        if index.facts.get("catalog") != wanted.name:
            return None
        return CatalogRelease(wanted, index.facts["version"], index.controls())

    if wanted.oscal_path:
        return _ask_for_oscal(pool, wanted.oscal_path, read)
    with_text = _ask_for_csv(pool, wanted.csv_path, read) if wanted.csv_path else None
    return with_text or CatalogRelease.of_counts(wanted)


def find_baseline(pool: SourcePool, wanted: NistBaseline) -> Baseline | None:
    """Return one of NIST's baselines or a whole catalogue, or None if no source has it."""
    if wanted.level != ALL:
        return _ask_for_oscal(pool, wanted.oscal_path, lambda index: index.baseline(wanted))
    catalog = CATALOGS[wanted.catalog]
    release: CatalogRelease | None
    if catalog.is_frozen:
        release = CatalogRelease.of_counts(catalog)
    else:
        release = find_catalog(pool, catalog)
    return Baseline(catalog.name, catalog.name, release.counted_labels()) if release else None


def _ask_for_oscal(
    pool: SourcePool, path: str, read: Callable[[SourceIndex], _T | None]
) -> _T | None:
    """Return the first answer from a source of controls. `path` names the file in NIST's folder."""
    for source in pool.for_controls:
        if isinstance(source, str):
            source = pool.file_at(f"{source.rstrip('/')}/{path}")
        if found := pool.consult(source, partial(source.ask, read)):
            return found
    return None


def _ask_for_csv(
    pool: SourcePool, path: str, read: Callable[[SourceIndex], _T | None]
) -> _T | None:
    """Return the first answer from a source of controls. `path` names the CSV file on CSRC."""
    for source in pool.for_controls:
        found = None
        if isinstance(source, IndexedFile):
            found = pool.consult(source, partial(source.ask, read))
        else:
            folder = _CSRC if source == NAMED_SOURCES["oscal"] else source.rstrip("/")
            try:
                found = pool.file_at(f"{folder}/{path}").ask(read)
            except SourceError as error:
                pool.why_no_text = str(error)
        if found:
            return found
    return None
