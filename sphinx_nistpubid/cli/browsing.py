"""Opens the sources for the commands that only look things up.

If one source fails, these commands go on to the next.
"""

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
