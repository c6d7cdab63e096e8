"""Times the import of the library's catalogue against ElementTree alone, and then some queries."""

from __future__ import annotations

import shutil
from functools import partial

from .measuring import Bench, Cost, best_of

_BARE_PASS = """
import gzip, sys
from xml.etree.ElementTree import iterparse
for _, element in iterparse(gzip.open(sys.argv[1])):
    if element.tag == "{http://www.loc.gov/mods/v3}mods":
        element.clear()
"""


def run(bench: Bench) -> None:
    source = bench.corpus("allrecords-MODS.xml.gz")

    def command(*arguments: str) -> Cost:
        return bench.python("-m", "sphinx_nistpubid", *arguments, "--source", source)

    def first_use() -> Cost:
        shutil.rmtree(bench.scratch / "cache", ignore_errors=True)
        return command("show", "TN 1297")

    ours, bare = best_of(3, first_use, partial(bench.python, "-c", _BARE_PASS, source))
    bench.say("import", ours.seconds, "s")
    bench.say("bare iterparse", bare.seconds, "s")
    bench.say("ratio", ours.seconds / bare.seconds, "x", 4)
    bench.say("memory of the import", ours.megabytes, "MB", 200)
    show, search = best_of(
        5, partial(command, "show", "SP 800-53r4"), partial(command, "search", "fire", "test")
    )
    bench.say("show, as a whole command", show.seconds, "s", 0.3)
    bench.say("search, as a whole command", search.seconds, "s", 0.3)
