"""The sources of the commands that only look: what one of them cannot answer, the next may."""

from collections.abc import Sequence
from pathlib import Path

from ..records import Match
from ..records.sources import NAMED_SOURCES, Freshness, Sources
from .console import tell


def browse(names: Sequence[str] | None) -> Sources:
    return Sources(
        names or list(NAMED_SOURCES),
        Path.cwd(),
        Freshness.BROWSE,
        on_failure=tell,
        skip_failed=True,
        on_wait=tell,
    )


def status_in_words(found: Match) -> str:
    if found.status:
        return found.status.summary()
    if not found.record.status:
        return "unknown"
    return "current draft" if found.pubid.stage else "current"
