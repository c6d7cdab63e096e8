"""Measures what `nist_cite_mentions` adds to the build of a manual that is mostly prose."""

from __future__ import annotations

import random
from functools import partial
from pathlib import Path
from statistics import median

from .manual import build, contents, ratio
from .measuring import Bench, side_by_side
from .scanning import prose_paragraphs

_MENTIONS = ("FIPS 186-5", "NIST SP 800-38D", "SP 800-57 Part 1 Rev. 5", "FIPS 140")


def _write(folder: Path, pages: dict[str, str], *, cites_mentions: bool) -> Path:
    folder.mkdir()
    conf = f"extensions = ['sphinx_nistpubid']\nnist_cite_mentions = {cites_mentions}"
    (folder / "conf.py").write_text(conf)
    (folder / "index.rst").write_text(contents("Manual", list(pages)))
    for name, body in pages.items():
        (folder / f"{name}.rst").write_text(f"{name}\n==========\n\n{body}\n")
    return folder


def run(bench: Bench) -> None:
    """Time a manual with the setting on and off, and then one very long paragraph.

    Each of the manual's 100 pages has 30 paragraphs, and every fifth paragraph has a mention.
    """
    chooser = random.Random(1)
    paragraphs = prose_paragraphs(chooser)

    def body() -> str:
        endings = [f" as in {chooser.choice(_MENTIONS)}." if n % 5 == 0 else "." for n in range(30)]
        return "\n\n".join(chooser.choice(paragraphs) + ending for ending in endings)

    pages = {f"page{number}": body() for number in range(100)}
    folders = [_write(bench.scratch / f"prose-{on}", pages, cites_mentions=on) for on in (0, 1)]
    builds = [partial(build, bench, folder) for folder in folders]
    ratios = (ratio(*side_by_side(*builds)) for _ in range(5))
    bench.say("full build, against the setting off", median(ratios), "x", 1.1)

    long = [
        _write(bench.scratch / f"long-{n}", {"page": "See FIPS 197.\n" * n}, cites_mentions=True)
        for n in (4_000, 40_000)
    ]
    costs = side_by_side(*(partial(build, bench, folder) for folder in long))
    bench.say("one paragraph of 40,000 mentions, against 4,000", ratio(*costs), "x", 10)
