"""Times parsing and printing the catalogue's DOIs against `packaging.version.Version`."""

from __future__ import annotations

from .measuring import Bench

# The program runs in a new process, so every cache is cold. The two sides take turns, so a slow
# spell hits them both.
_PROGRAM = """
import sys
from time import perf_counter
from packaging.version import Version
from sphinx_nistpubid import PubIDError, parse

dois, versions = (open(path).read().split() for path in sys.argv[1:])
ours = theirs = 0.0
for start in range(0, len(dois), 1000):
    started = perf_counter()
    for text in dois[start : start + 1000]:
        try:
            pubid = parse(text)
        except PubIDError:
            continue
        pubid.render("short"), pubid.render("mr")
    between = perf_counter()
    for text in versions[start : start + 1000]:
        str(Version(text))
    ours, theirs = ours + between - started, theirs + perf_counter() - between
print(ours / theirs, ours, theirs)
"""
# Like the DOIs, most versions are plain numbers and some have a suffix.
_SUFFIXES = ("", "", "", "rc1", ".post2")


def run(bench: Bench) -> None:
    rows = bench.corpus("identifiers.tsv").read_text("utf-8").splitlines()[1:]
    dois = [doi for row in rows if (doi := row.split("\t")[1].strip())]
    versions = [f"{n // 400}.{n // 20 % 20}.{n % 20}{_SUFFIXES[n % 5]}" for n in range(len(dois))]
    files = {bench.scratch / "dois": dois, bench.scratch / "versions": versions}
    for path, texts in files.items():
        path.write_text("\n".join(texts), "utf-8")
    outputs = (bench.python("-c", _PROGRAM, *files).output for _ in range(9))
    ratio, ours, theirs = sorted(tuple(map(float, output.split())) for output in outputs)[4]
    bench.say(f"parse {len(dois):,} DOIs, print short and mr", ours, "s")
    bench.say("Version: parse and print as many", theirs, "s")
    bench.say("ratio, the median of nine runs", ratio, "x", 5)
