"""The edit loop: a rebuild after one edit, and a second `check`, against plain links."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from statistics import median

from .manual import build, ratio, rebuild, write_manual
from .measuring import Bench, Cost, side_by_side

_ROUNDS = 5
_TARGETS = {200: 1.15, 2000: 1.25}


def run(bench: Bench) -> None:
    for pages, target in _TARGETS.items():
        _measure(bench, pages, target)


def _measure(bench: Bench, pages: int, target: float) -> None:
    plain, ours = (bench.scratch / f"edited-{way}-{pages}" for way in ("plain", "ours"))
    for folder, way in ((plain, "plain"), (ours, "ours")):
        write_manual(folder, way, pages)
        build(bench, folder)

    def against_plain(contender: Callable[[], Cost], *additions: str) -> float:
        ratios = []
        for number in range(_ROUNDS):
            for folder, addition in zip((plain, ours), additions, strict=False):
                page = folder / f"page{number}.rst"
                page.write_text(f"{page.read_text('utf-8')}\n{addition}\n", "utf-8")
            ratios.append(ratio(*side_by_side(partial(rebuild, bench, plain), contender)))
        return median(ratios)

    again = partial(rebuild, bench, ours)
    sentence = "One more sentence."
    bench.say(
        f"{pages:,} pages: rebuild after an edit",
        against_plain(again, sentence, sentence),
        "x",
        target,
    )
    link, role = (
        "`NIST SP 800-300r1 <https://doi.org/10.6028/NIST.SP.800-300r1>`__",
        ":nist:`SP 800-300r1`",
    )
    bench.say("  if it adds a citation, and so a backlink", against_plain(again, link, role), "x")
    check = partial(bench.python, "-m", "sphinx_nistpubid", "check", ours)
    check()
    bench.say("  second check, against a rebuild with no edit", against_plain(check), "x", 1.5)
