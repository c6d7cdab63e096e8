"""Compares a manual that cites every control of SP 800-53r5 with plain links and a plain table."""

from __future__ import annotations

import gzip
import json
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median

from .manual import build, contents, ratio, write_files
from .measuring import Bench, Cost, best_of, side_by_side

_CPRT = "https://csrc.nist.gov/projects/cprt/catalog#/cprt/framework/version/SP_800_53_5_2_0/home"
_READ_PHASE = """
import sys
from sphinx.application import Sphinx
source, output = sys.argv[1:]
Sphinx(source, source, output, output, "dummy", status=None, freshenv=True).builder.read()
"""
_PAGE_WITH_LISTS = """
:nist:control:`AC-2; AC-3; AC-6; AU-2; AU-3; CM-6; CM-7; IA-2; IA-5; SC-7` and :nist:`FIPS 197`

.. nist-controls::
   :scope: page

.. nist-bibliography::
   :scope: page
"""
_RESOLVE = """
import sys, timeit
from sphinx.application import Sphinx
from sphinx_nistpubid.ext.resolve.resolver import Resolver
source, output = sys.argv[1:]
app = Sphinx(source, source, output, output, "dummy", status=None)
app.build()
def resolve():
    maker = Resolver(app).content_maker(app.env.found_docs)
    for docname in app.env.found_docs:
        maker.page(docname)
print(min(timeit.repeat(resolve, number=1, repeat=3)))
"""
_LOAD = """
import json, sys, time
started = time.perf_counter()
json.load(open(sys.argv[1], encoding="utf-8"))
print(time.perf_counter() - started)
"""


def run(bench: Bench) -> None:
    """Time the first sync and the build of a manual that cites every control."""
    catalog = bench.scratch / "catalog.json"
    packed = bench.corpus("oscal/NIST_SP-800-53_rev5_catalog-5.2.0.json.gz")
    catalog.write_bytes(gzip.decompress(packed.read_bytes()))
    families = json.loads(catalog.read_bytes())["catalog"]["groups"]
    plain, ours = (bench.scratch / f"controls-{way}" for way in ("plain", "ours"))
    _write_manual(plain, families, is_plain=True)
    _write_manual(ours, families, is_plain=False)

    def first_sync() -> Cost:
        shutil.rmtree(bench.scratch / "cache", ignore_errors=True)
        (ours / "nist-records.json").unlink(missing_ok=True)
        sources = ("--source", bench.corpus("pubs-export.zip"), "--source", catalog)
        return bench.python("-m", "sphinx_nistpubid", "sync", ours, *sources)

    read = partial(bench.python, "-c", _READ_PHASE, plain, bench.scratch / "read")
    sync, read_phase, load = best_of(
        3, first_sync, read, partial(bench.python, "-c", _LOAD, catalog)
    )
    baseline = read_phase.seconds + float(load.output)
    bench.say("first sync, against json.load and the read phase", sync.seconds / baseline, "x", 3)
    builds = [partial(build, bench, folder) for folder in (plain, ours)]
    ratios = (ratio(*side_by_side(*builds)) for _ in range(3))
    bench.say("build, against plain links and a plain table", median(ratios), "x", 1.25)


def scale_page_lists(bench: Bench) -> None:
    """Compare the time to resolve two manuals in which each page lists its own citations."""

    def resolve(pages: int) -> float:
        folder = bench.scratch / f"page-lists-{pages}"
        names = [f"p{number}" for number in range(pages)]
        files = {f"{name}.rst": f"{name}\n=====\n\n{_PAGE_WITH_LISTS}" for name in names}
        files["index.rst"] = contents("Manual", names)
        files["conf.py"] = "extensions = ['sphinx_nistpubid']\nnist_control_link = 'local'"
        write_files(folder, files)
        return float(bench.python("-c", _RESOLVE, folder, folder / "out").output)

    bench.say("resolving 600 pages, against 60", resolve(600) / resolve(60), "x", 15)


def _controls(parent: dict) -> Iterator[dict]:
    """Yield the controls of an OSCAL group or control, with their enhancements."""
    for control in parent.get("controls", ()):
        yield control
        yield from _controls(control)


def _write_manual(folder: Path, families: list[dict], *, is_plain: bool) -> None:
    """Write a page for each family, and one page with the table."""
    files, rows, withdrawn = {}, [], []
    for family in families:
        lines = [f".. _{family['id']}:", f"{family['title']}\n{'=' * 80}"]
        for control in _controls(family):
            label = next(p["value"] for p in control["props"] if p.keys() == {"name", "value"})
            link = f"`{label} <{_CPRT}?element={label}>`__"
            citation = link if is_plain else f":nist:control:`{label}`"
            lines.append(f"The service meets {citation}.")
            status = ""
            if {"name": "status", "value": "withdrawn"} in control["props"]:
                withdrawn.append(label)
                status = " **(Withdrawn)**"
            cells = (link, control["title"] + status, f":ref:`{family['id']}`")
            rows.append("   * - " + "\n     - ".join(cells))
        files[f"{family['id']}.rst"] = "\n\n".join(lines)
    table = ".. list-table::\n\n" + "\n".join(rows) if is_plain else ".. nist-controls::"
    files["table.rst"] = f"Table\n=====\n\n{table}"
    files["index.rst"] = contents("Manual", [name.removesuffix(".rst") for name in files])
    conf = f"extensions = ['sphinx_nistpubid']\nnist_allow_outdated = {withdrawn}"
    files["conf.py"] = "" if is_plain else conf
    write_files(folder, files)
