"""Builds one generated manual with plain links, `:rfc:`, sphinxcontrib-bibtex and our roles."""

from __future__ import annotations

import json
import random
import re
import shutil
from functools import partial
from pathlib import Path
from typing import NamedTuple

from .measuring import Bench, Cost, side_by_side

_PUBLICATIONS = [f"800-{300 + n // 4}r{n % 4 + 1}" for n in range(500)]
_CITATIONS_A_PAGE = 25
_DOI = "10.6028/NIST.SP.{}"
_TITLE = "Guide to Subject {} for Information Systems"
_AUTHOR = "Joint Task Force"

_PLAIN_LINK = f"`NIST SP {{0}} <https://doi.org/{_DOI.format('{0}')}>`__"


class _Way(NamedTuple):
    """One way to cite a publication."""

    conf: str  # This is the text of conf.py.
    citation: str  # This is the markup, with a field for the publication's number.


_WAYS = {
    "plain": _Way("", _PLAIN_LINK),
    "rfc": _Way("", ":rfc:`{}`"),
    "bibtex": _Way(
        "extensions = ['sphinxcontrib.bibtex']\nbibtex_bibfiles = ['all.bib']",
        ":cite:`sp{}`",
    ),
    "links": _Way("extensions = ['sphinx_nistpubid']\nnist_cite_links = True", _PLAIN_LINK),
    "ours": _Way("extensions = ['sphinx_nistpubid']", ":nist:`SP {}`"),
}


def citation_of(way: str, number: str) -> str:
    """Return the markup that cites the SP with this number, or an RFC with a similar number."""
    if way == "rfc":
        number = re.sub(r"\D", "", number.removeprefix("800-"))
    return _WAYS[way].citation.format(number)


def write_manual(folder: Path, way: str, pages: int) -> None:
    """Write a Sphinx project whose pages cite in one of the `_WAYS`."""
    names = [f"page{number}" for number in range(pages)]
    # The pages are in chapters. With one flat list, the theme's sidebar would take most of the
    # time.
    chapters = {f"chapter{start}": names[start : start + 50] for start in range(0, pages, 50)}
    files = {"conf.py": _WAYS[way].conf, "index.rst": contents("Manual", [*chapters, "references"])}
    files |= {f"{name}.rst": contents(name, members) for name, members in chapters.items()}
    chooser = random.Random(1)
    for name in names:
        cited = chooser.choices(_PUBLICATIONS, k=_CITATIONS_A_PAGE)
        rules = (f"The service follows {citation_of(way, each)} in this matter." for each in cited)
        files[f"{name}.rst"] = f"{name}\n==========\n\n" + "\n\n".join(rules)
    write_files(folder, files | _bibliography(way))


def write_files(folder: Path, files: dict[str, str]) -> None:
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text + "\n", "utf-8")


def contents(title: str, names: list[str]) -> str:
    """Return a page that has a title and a toctree of these docnames."""
    return f"{title}\n============\n\n.. toctree::\n   :maxdepth: 1\n\n   " + "\n   ".join(names)


def _bibliography(way: str) -> dict[str, str]:
    """Return the files of the bibliography, which has the same entries for every way to cite."""
    heading = "References\n==========\n\n"
    entries = [(number, _TITLE.format(number), _DOI.format(number)) for number in _PUBLICATIONS]
    if way in ("plain", "rfc"):
        lines = (
            f"[NIST SP {number}] {_AUTHOR} (2020) *{title}*. https://doi.org/{doi}"
            for number, title, doi in entries
        )
        return {"references.rst": heading + "\n\n".join(lines)}
    if way == "bibtex":
        items = (
            f"@techreport{{sp{number}, author={{{{{_AUTHOR}}}}}, title={{{title}}}, year=2020,"
            f" institution={{NIST}}, number={{SP {number}}}, doi={{{doi}}}}}"
            for number, title, doi in entries
        )
        return {"references.rst": heading + ".. bibliography::", "all.bib": "\n".join(items)}
    common = {"authors": [{"family": _AUTHOR}], "date": "2020", "status": "active"}
    records = {f"NIST SP {n}": {"title": title, "doi": doi, **common} for n, title, doi in entries}
    return {
        "references.rst": heading + ".. nist-bibliography::",
        "nist-records.json": json.dumps({"version": 1, "records": records}),
    }


def rebuild(bench: Bench, source: Path) -> Cost:
    """Build the HTML, and reuse what an earlier build has left."""
    return bench.python(
        "-m", "sphinx", "-q", "-W", "-b", "html", source, source.with_suffix(".html")
    )


def build(bench: Bench, source: Path) -> Cost:
    """Build the HTML from scratch."""
    shutil.rmtree(source.with_suffix(".html"), ignore_errors=True)
    return rebuild(bench, source)


def _against(bench: Bench, peer: str, way: str, pages: int, rounds: int) -> list[Cost]:
    """Build the manual in both ways, and return the costs of the round with the median ratio."""

    def builds(size: int) -> list[Cost]:
        folders = {name: bench.scratch / f"{name}-{size}" for name in (peer, way)}
        for name, folder in folders.items():
            write_manual(folder, name, size)
        return side_by_side(*(partial(build, bench, folder) for folder in folders.values()))

    builds(1)  # After this run, neither side pays for compiling byte code.
    pairs = [builds(pages) for _ in range(rounds)]
    return sorted(pairs, key=lambda pair: ratio(*pair))[rounds // 2]


def ratio(plain: Cost, other: Cost) -> float:
    """Return the processor time of `other` as a multiple of that of `plain`."""
    return other.processor_seconds / plain.processor_seconds


def compare(bench: Bench) -> None:
    """Compare the ways to cite on a manual of 200 pages."""
    for label, peer, way, rounds, limit in (
        ("200 pages, against :rfc:", "rfc", "ours", 5, 1.05),
        ("the same, against plain links", "plain", "ours", 3, None),
        ("nist_cite_links, against plain links", "plain", "links", 3, None),
        ("sphinxcontrib-bibtex, against plain links", "plain", "bibtex", 1, None),
    ):
        bench.say(label, ratio(*_against(bench, peer, way, 200, rounds)), "x", limit)


def scale(bench: Bench) -> None:
    """Compare our roles with `:rfc:` on a manual of 2,000 pages."""
    peer, ours = _against(bench, "rfc", "ours", 2000, 1)
    bench.say("2,000 pages, against :rfc:", ratio(peer, ours), "x", 1.05)
    bench.say("peak memory, against :rfc:", ours.megabytes / peer.megabytes, "x")


# This program times only our own code, because the noise of a whole build is larger than that.
_OUR_SHARE = """
import sys, time
from sphinx.application import Sphinx
from sphinx.cmd.build import main

spent = 0.0

def timed(function):
    def wrapper(*arguments, **keywords):
        global spent
        started = time.perf_counter()
        result = function(*arguments, **keywords)
        spent += time.perf_counter() - started
        return result
    return wrapper

connect, setup_extension = Sphinx.connect, Sphinx.setup_extension
Sphinx.connect = lambda app, event, callback, priority=500: connect(
    app, event, timed(callback) if "nistpubid" in str(callback.__module__) else callback, priority
)
Sphinx.setup_extension = lambda app, name: (
    timed(setup_extension) if name == "sphinx_nistpubid" else setup_extension
)(app, name)
assert main(["-q", "-E", *sys.argv[1:]]) == 0
print(spent)
"""


def load(bench: Bench) -> None:
    """Time what the extension adds to a build that cites nothing."""
    source = bench.scratch / "nothing"
    source.mkdir()
    (source / "conf.py").write_text(_WAYS["ours"].conf)
    (source / "index.rst").write_text("Nothing cited\n=============\n")
    runs = (bench.python("-c", _OUR_SHARE, source, source / "_build") for _ in range(5))
    spent = min(float(cost.output) for cost in runs)
    bench.say("import, set-up and handlers when nothing is cited", spent * 1e3, "ms")
