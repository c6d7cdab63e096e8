"""Runs the benchmarks that `python -m benchmarks [NAME...]` names, or all of them.

The exit code is 1 if a figure misses its target.
"""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import authors, catalogue, controls, editing, manual, mentions, parsing, scanning
from .measuring import Bench

BENCHMARKS: dict[str, Callable[[Bench], None]] = {
    "parsing": parsing.run,
    "catalogue": catalogue.run,
    "authors": authors.run,
    "manual": manual.compare,
    "editing": editing.run,
    "mentions": mentions.run,
    "controls": controls.run,
    "page-lists": controls.scale_page_lists,
    "scaling": manual.scale,
    "loading": manual.load,
    "scanning": scanning.run,
}


def main(names: list[str]) -> int:
    if not set(names) <= set(BENCHMARKS):
        sys.exit(f"the benchmarks are: {', '.join(BENCHMARKS)}")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch))
        for name in names or BENCHMARKS:
            print(name)
            BENCHMARKS[name](bench)
    return 1 if bench.missed else 0


sys.exit(main(sys.argv[1:]))
