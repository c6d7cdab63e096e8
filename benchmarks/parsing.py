"""Parsing and printing the catalogue's DOIs, against `packaging.version.Version`."""

from __future__ import annotations

from .measuring import Bench, Cost, best_of

# Each runs in a new process, so every cache is cold. Imports are not timed.
_OURS = """
import sys, time
from sphinx_nistpubid import PubIDError, parse
texts = open(sys.argv[1]).read().split()
started = time.perf_counter()
for text in texts:
    try:
        pubid = parse(text)
    except PubIDError:
        continue
    pubid.render("short"), pubid.render("mr")
print(time.perf_counter() - started)
"""
_PACKAGING = """
import sys, time
from packaging.version import Version
texts = open(sys.argv[1]).read().split()
started = time.perf_counter()
for text in texts:
    str(Version(text))
print(time.perf_counter() - started)
"""
# Like the DOIs, most are plain numbers and some have a suffix.
_SUFFIXES = ("", "", "", "rc1", ".post2")


def run(bench: Bench) -> None:
    rows = bench.corpus("identifiers.tsv").read_text("utf-8").splitlines()[1:]
    dois = [doi for row in rows if (doi := row.split("\t")[1].strip())]
    versions = [f"{n // 400}.{n // 20 % 20}.{n % 20}{_SUFFIXES[n % 5]}" for n in range(len(dois))]

    def timed(program: str, texts: list[str]) -> Cost:
        (bench.scratch / "texts").write_text("\n".join(texts), "utf-8")
        cost = bench.python("-c", program, bench.scratch / "texts")
        return cost._replace(seconds=float(cost.output))

    ours, theirs = best_of(9, lambda: timed(_OURS, dois), lambda: timed(_PACKAGING, versions))
    bench.say(f"parse {len(dois):,} DOIs, print short and mr", ours.seconds, "s")
    bench.say("Version: parse and print as many", theirs.seconds, "s")
    bench.say("ratio", ours.seconds / theirs.seconds, "x", 5)
