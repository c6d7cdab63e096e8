"""Opens the sources for the commands that only look things up.

If one source fails, these commands go on to the next.
"""

from collections.abc import Sequence
from pathlib import Path

from ..pubid import ExtraSeries
from ..records.sources import NAMED_SOURCES, Freshness, Sources
from .console import tell


def browse(
    names: Sequence[str] | None, extra: ExtraSeries = (), freshness: Freshness = Freshness.BROWSE
) -> Sources:
    """Open the given sources, or the default sources if `names` is empty."""
    return Sources(
        names or list(NAMED_SOURCES),
        Path.cwd(),
        freshness,
        extra,
        on_failure=tell,
        skip_failed=True,
        on_wait=tell,
    )
