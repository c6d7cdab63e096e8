"""Times a rebuild after one edit, against the same manual with Sphinx's `:rfc:` role."""

from __future__ import annotations

from functools import partial
from statistics import median

from .manual import build, citation_of, ratio, rebuild, write_manual
from .measuring import Bench, side_by_side

_ROUNDS = 5
_WAYS = ("rfc", "ours")


def run(bench: Bench) -> None:
    _measure(bench, 200, limit_for_a_citation=2.3)
    _measure(bench, 2000, limit_for_a_citation=None)


def _measure(bench: Bench, pages: int, limit_for_a_citation: float | None) -> None:
    folders = [bench.scratch / f"edited-{way}-{pages}" for way in _WAYS]
    for folder, way in zip(folders, _WAYS, strict=True):
        write_manual(folder, way, pages)
        build(bench, folder)

    def after_adding(*additions: str) -> float:
        """Add a line to a page of each manual, and return the median ratio of the rebuilds."""
        ratios = []
        for number in range(_ROUNDS):
            for folder, addition in zip(folders, additions, strict=True):
                page = folder / f"page{number}.rst"
                page.write_text(f"{page.read_text('utf-8')}\n{addition}\n", "utf-8")
            ratios.append(ratio(*side_by_side(*(partial(rebuild, bench, f) for f in folders))))
        return median(ratios)

    prose = after_adding("One more sentence.", "One more sentence.")
    bench.say(f"{pages:,} pages: an edit to prose", prose, "x", 1.3)
    citation = after_adding(*(citation_of(way, "800-300r1") for way in _WAYS))
    bench.say(f"{pages:,} pages: an edit that adds a citation", citation, "x", limit_for_a_citation)
