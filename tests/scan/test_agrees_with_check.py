"""`check` and `scan` get the same pages. The manual lists each way in which they differ."""

import json
import re

import pytest

from sphinx_nistpubid.citing import FindingKind
from sphinx_nistpubid.citing.findings import KINDS_OF_SCAN

from ..manual import DOCS, table_rows
from ..samples import collection, feed_zip, located, mods
from ..sites import DOI, words

OLD = "FIPS 46-3"
LISTS = "http://csrc.nist.gov/publications/"
GRID = """\
+-----+--------------+
| one | :nist:`FIPS  |
| two | 46-3`        |
+-----+--------------+
| FIPS| 140-2        |
+-----+--------------+
"""
EDITIONS = ("7000", "7000r1")
OWN_LINK = "\n\n.. nist-cite:: FIPS 999\n   :url: https://example.org/"

# Each row has a file's suffix, its text, and the line and kind of each finding.
SAME = [
    ("rst", f":nist:`{OLD}`, and\n{OLD}", "1 withdrawn, 2 withdrawn"),
    ("rst", f"`x <{DOI}NIST.FIPS.140-2>`_", "1 superseded"),
    ("rst", ":nist:`FIPS 203 ipd`\n:nist:`what`\n:nist:`FIPS 999`", "1 draft, 2 syntax, 3 unknown"),
    ("rst", ":nist:`FIPS 197 (1980)`\n\nFIPS 197 (1981)", "1 date, 3 date"),
    ("rst", f":nist:`FIPS 999` and FIPS 999{OWN_LINK}", ""),
    ("rst", f".. list-table:: Of {OLD}\n\n   * - FIPS 140-2", "1 withdrawn, 3 superseded"),
    ("rst", f"- - - - - See SP 800-53\n{' ' * 10}Rev. 4.", "1 withdrawn"),
    ("rst", f"-{' ' * 19}See SP 800-53\n{' ' * 20}Rev. 4.", "1 withdrawn"),
    ("rst", GRID, "2 withdrawn"),
    ("rst", f".. {OLD}\n\n``{OLD}`` :abbr:`{OLD}`\n\n.. index:: {OLD}", ""),
    ("rst", f".. note::\n   :class: nist-ignore\n\n   {OLD}", ""),
    (
        "rst",
        f".. rst-class:: nist-ignore\n\nOld\n---\n\n{OLD}\n\nNew\n---\n\n{OLD}",
        "11 withdrawn",
    ),
    ("rst", f".. nist-bibliography::\n\n   FIPS 197\n   {OLD}", "4 withdrawn"),
    ("rst", f"`x <{LISTS}PubsFIPS.html#46-3>`_ `y <{LISTS}PubsSPs.html#SP%20800>`_", "1 withdrawn"),
    ("md", f"_{OLD}_\n\nFIPS&nbsp;140-2", "1 withdrawn, 3 superseded"),
    ("md", "# 1.0 (May 1990)\n## New\nFIPS 46\n# Later\nFIPS 46", "5 withdrawn"),
    ("rst", "May 1990\n========\n\nFIPS 46\n\nLater\n=====\n\nFIPS 46", "9 withdrawn"),
    ("md", "| a | b |\n|---|---|\n| FIPS 46 | Rev. 9 |\n| FIPS 46 | old |", "4 withdrawn"),
    (
        "rst",
        f".. py:function:: f(a, b)\n\n   :param a: One.\n   :param b: See {OLD}.",
        "4 withdrawn",
    ),
    ("md", "FIPS 140\\-2", "1 superseded"),
    ("md", f"```{{eval-rst}}\n:nist:`{OLD}`\n```", "2 withdrawn"),
    ("md", "> {nist}`FIPS\n> 46-3`", "1 withdrawn"),
    ("md", f"% {OLD}\n\n<!-- {OLD} -->\n\n<div>\n{OLD}\n</div>\n\n`{OLD}` $${OLD}$$", ""),
    ("md", f"- Item\n\n  ```{{note}}\n  :class: nist-ignore\n  {OLD}\n  ```", ""),
    ("md", f"```{{note}}\n---\nclass: nist-ignore\n---\n{OLD}\n```", ""),
    ("md", f"::::{{note}}\n\n:::{{tip}}\n{OLD}\n:::\n::::", "4 withdrawn"),
    ("md", f"[{OLD}](https://example.org/) [{OLD}]{{.nist-ignore}} ![{OLD}](conf.py)", ""),
    ("md", f"| a |\n|---|\n| {OLD} |", "3 withdrawn"),
]
# Each row has the first words of the manual's row, a page, and what `check` and `scan` find.
DIFFERENT = [
    ("A link in code", f"``{DOI}NIST.FIPS.140-2``", "", "1 superseded"),
    (
        "A mention in",
        f'.. raw:: html\n\n   <a href="x">\n\n{OLD}\n\n.. raw:: html\n\n   </a>',
        "",
        "5 withdrawn",
    ),
    ("A named link", f"x_\n\n.. _x: {DOI}NIST.FIPS.140-2", "1 superseded", "3 superseded"),
    (
        "A mention beside",
        f"FIPS 140 (x_)\n\nFIPS 140-3 is next.\n\n.. _x: {DOI}NIST.FIPS.140-2",
        "1 superseded, 1 superseded",
        "5 superseded",
    ),
    (
        "A citation in a",
        f".. parsed-literal::\n\n   :nist:`{OLD}` {OLD}",
        "1 withdrawn",
        "3 withdrawn",
    ),
    (
        "A citation in a",
        f".. code-block:: c\n   :caption: :nist:`{OLD}`\n\n   {OLD}",
        "4 withdrawn",
        "2 withdrawn",
    ),
    ("A control", ":nist:control:`AC-2(10)`", "1 withdrawn", ""),
    ("An edition with no status", ":nist:`IR 7000`", "1 superseded", ""),
    ("A publication that", ":nist:`BSS 9999`", "1 unknown", ""),
    ("A DOI that", ":nist:`10.6028/NIST.SP.800-57pt1r2`", "1 withdrawn", "1 unknown, 1 withdrawn"),
    ("Markup that conf.py", ".. role:: std(nist)\n\n:std:`FIPS 46-3`", "3 withdrawn", ""),
    ("The options", ".. nist-bibliography::\n   :sort: size", "1 syntax", ""),
]


@pytest.fixture
def findings(site, run, sync, feed, catalogue):
    def findings(suffix, text, sources=()):
        site.configure(
            ["myst_parser"],
            nist_cite_links=True,
            nist_cite_mentions=True,
            nist_sources=[str(path) for path in (feed, catalogue, *sources)],
            myst_enable_extensions=["attrs_inline", "colon_fence", "dollarmath"],
        )
        site.file(f"index.{suffix}", text)
        assert run("sync", site.source).code == 0
        for command in (["check"], ["scan", "--ignore", "legacy"]):
            found = json.loads(run(*command, site.source, "-f", "json").out)["findings"]
            yield ", ".join(
                f"{n} {kind}" for n, kind in sorted((f["line"], f["kind"]) for f in found)
            )

    return findings


@pytest.mark.parametrize(("suffix", "text", "expected"), SAME)
def test_both_find_the_same(findings, suffix, text, expected):
    assert list(findings(suffix, text)) == [expected, expected]


@pytest.mark.parametrize(("_", "text", "by_check", "by_scan"), DIFFERENT)
def test_where_they_differ(findings, control_sources, catalogue, _, text, by_check, by_scan):
    editions = [
        mods("NISTIR", n, "<title>Gauges</title>", located(f"NIST.IR.{n}")) for n in EDITIONS
    ]
    catalogue.write_text(collection(*editions))
    sources = control_sources[1::2]
    if "BSS" in text:  # The feed alone does not cover this series.
        catalogue.write_bytes(feed_zip())
    assert list(findings("rst", text, sources)) == [by_check, by_scan]


def test_the_manual_lists_each_difference():
    rows = [words(row[0]) for row in table_rows(DOCS / "scan.md", "Case", "check")]
    starts = list(dict.fromkeys(start for start, *_ in DIFFERENT))
    assert [row[: len(start)] for row, start in zip(rows, starts, strict=True)] == starts


def test_the_manual_lists_each_kind_of_finding():
    rows = table_rows(DOCS / "scan.md", "Kind of finding")
    assert {words(code) for row in rows for code in row[0].select("code")} == set(KINDS_OF_SCAN)
    warnings = re.findall(r"### `?nist\.(\w+)", (DOCS / "troubleshooting.md").read_text("utf-8"))
    assert set(warnings) | set(KINDS_OF_SCAN) == set(FindingKind)


def test_a_source_on_the_command_line_wins_over_nist_sources(site, run, feed):
    site.configure(nist_sources=["missing.zip"])
    path = site.file("index.rst", OLD)
    assert "missing.zip" in run("scan", path).err
    assert "withdrawn" in run("scan", path, "--source", feed).out


def test_show_reports_a_wrong_year(run, feed):
    ran = run("show", "FIPS 197 (1980)", "--source", feed)
    assert ran.code == 1
    assert "Block Cipher" in ran.out
    assert "FIPS 197 is of 2001 and 2023, not of 1980" in ran.err
    assert run("show", "FIPS 197 (2001)", "--source", feed).code == 0
