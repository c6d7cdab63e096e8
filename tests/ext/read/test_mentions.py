"""nist_cite_mentions: an identifier in prose is a citation, and its words stay as they are."""

import json
import sys

import pytest

from ...sites import DOI, kinds, page, toctree, words

PROSE = """
.. contents::

"FIPS 140-3" -- it's FIPS 140 mode; NIST SP
800-38D's tag, and **SP 800-53** Rev. 4.

On FIPS 203
-----------

.. list-table::

   * - NIST TN 1297

.. autofunction:: prose.sign

``FIPS 46-3`` :math:`FIPS 46-3` :abbr:`FIPS 46-3` `FIPS 46-3 <https://example.org/>`_ fips46-3.pdf
`FIPS 46-3`_ [FIPS46-3]_ ::

   FIPS 46-3

.. [FIPS46-3] A label.

.. raw:: html

   FIPS 46-3

.. container:: nist-ignore

   FIPS 46-3
"""
LISTED = [
    *("FIPS 140-3", "FIPS 197", "FIPS 203", "IR 8228", "SP 800-38D", "SP 800-53r4"),
    *("SP 800-53r5", "TN 1297"),
]


@pytest.fixture
def project(site, monkeypatch):
    site.file("index.rst", page("Index", toctree("a", "b", "log") + "\n.. nist-bibliography::"))
    site.file("a.rst", page("A", PROSE))
    site.file("b.md", "# B\n\nOne.\nNISTIR\n8228 and NIST 800-53 <code>FIPS 46-3</code>.")
    site.file("log.rst", page("Log", "FIPS 140-2"))
    site.file("prose.py", 'def sign():\n    """Uses FIPS 197."""\n')
    monkeypatch.syspath_prepend(site.source)
    monkeypatch.delitem(sys.modules, "prose", raising=False)

    def configure(**settings):
        site.configure(["myst_parser", "sphinx.ext.autodoc"], **settings)
        return site

    return configure


def test_mentions_are_linked_listed_and_checked_and_read_as_before(project, sync, run, feed):
    before = project().build(folder="before")
    site = project(nist_cite_mentions=True, nist_cite_links=True, nist_mentions_exclude=["log.*"])
    sync()
    built = site.build()
    for name in ("a.html", "b.html", "log.html"):
        assert words(built.body(name)) == words(before.body(name))
    assert built.citations("a.html") == [
        ("FIPS 140-3", DOI + "NIST.FIPS.140-3"),
        ("FIPS 140", DOI + "NIST.FIPS.140-3"),
        ("NIST SP 800-38D", DOI + "NIST.SP.800-38D"),
        ("SP 800-53", DOI + "NIST.SP.800-53r4"),
        ("FIPS 203", None),
        ("NIST TN 1297", DOI + "NIST.TN.1297"),
        ("FIPS 197", DOI + "NIST.FIPS.197-upd1"),
    ]
    assert built.citations("b.html") == [
        ("NISTIR 8228", DOI + "NIST.IR.8228"),
        ("NIST 800-53", DOI + "NIST.SP.800-53r5"),
    ]
    assert [label[5:] for label in built.labels()] == LISTED
    (warning,) = built.warnings
    assert warning.startswith("a.rst:8: WARNING: SP 800-53r4 was withdrawn")
    assert built.dead_links() == []
    (finding,) = json.loads(run("scan", site.source, "-f", "json", "--source", feed).out)[
        "findings"
    ]
    assert finding["line"] == 8
    assert finding["publication"] == "NIST SP 800-53r4"
    pdf = site.build("latex").pdf()
    assert DOI + "NIST.SP.800-38D" in pdf.urls
    assert pdf.dead_links == []


@pytest.mark.parametrize("pattern", ["old", "old/log", "**/*.rst", "old/l[a-z]g.rst"])
def test_patterns_of_pages(site, pattern):
    site.configure(nist_cite_mentions=True, nist_mentions_exclude=[pattern])
    built = site.pages(**{"index": "FIPS 197", "old/log": "FIPS 197"}).build()
    assert len(built.citations()) == 1
    assert built.citations("old/log.html") == []


def test_only_what_the_records_confirm_is_linked_or_listed(site, sync):
    site.configure(nist_cite_mentions=True)
    prose = "FIPS 999, FIPS 203 ipd, SP 800-53 (1999), SP 800-38D v7\n\n.. nist-bibliography::"
    assert [href for _, href in site.pages(index=prose).build().citations()][1:3] == [None, None]
    sync()
    built = site.pages(index="FIPS 197, " + prose).build()
    assert [href and href.removeprefix(DOI) for _, href in built.citations()] == [
        *(None, None, "NIST.FIPS.203.ipd", None, "NIST.SP.800-38D")
    ]
    assert built.labels() == ["NIST FIPS 203 ipd", "NIST SP 800-38D"]
    assert kinds(built.warnings) == ["nist.unsynced", "nist.unknown", "nist.draft", "nist.date"]


def test_in_a_translation(site):
    site.pages(index="See FIPS 197.").configure(language="de", nist_cite_mentions=True)
    site.translate("index", {"See FIPS 197.": "Siehe FIPS 203."})
    assert site.build().citations() == [("FIPS 203", DOI + "NIST.FIPS.203")]


def test_the_label_of_a_tab_is_listed_but_is_no_link(site):
    pytest.importorskip("sphinx_tabs")
    site.configure(["sphinx_tabs.tabs"], nist_cite_mentions=True)
    tabs = ".. tabs::\n\n   .. tab:: FIPS 197\n\n      See FIPS 203.\n\n.. nist-bibliography::"
    built = site.pages(index=tabs).build()
    assert built.citations() == [("FIPS 197", None), ("FIPS 203", DOI + "NIST.FIPS.203")]
    assert built.labels() == ["NIST FIPS 197", "NIST FIPS 203"]
    built = site.pages(index=tabs.replace("FIPS 197", ":nist:`FIPS 197`")).build()
    assert built.citations()[0] == ("NIST FIPS 197", None)


@pytest.mark.parametrize("place", ["inline", "footnote"])
def test_latex_shows_the_url_of_a_role_but_not_of_a_mention(site, place):
    site.configure(nist_cite_mentions=True, latex_show_urls=place)
    pdf = site.pages(index="See FIPS 197 and :nist:`FIPS 203`.").build("latex").pdf()
    assert "NIST.FIPS.197" not in pdf.text
    assert "NIST.FIPS.203" in pdf.text
    assert DOI + "NIST.FIPS.197" in pdf.urls


@pytest.mark.parametrize(
    "cell", ["FIPS 46-3", ":nist:`FIPS 46-3`", f"`x <{DOI}NIST.FIPS.140-2>`__"]
)
def test_each_cell_of_a_csv_table_has_its_own_line(site, sync, cell):
    site.configure(nist_cite_mentions=True, nist_cite_links=True)
    rows = f'a, {cell}\nb, c\n"say ""so""", "{cell}"\n"two\n{cell}", d\n'
    site.file("rows.csv", rows)
    indented = rows.replace("\n", "\n   ")
    site.pages(index=f".. csv-table::\n\n   {indented}\n.. csv-table::\n   :file: rows.csv")
    sync()
    assert [warning.partition(": ")[0] for warning in site.build().warnings] == [
        *("index.rst:6", "index.rst:8", "index.rst:10", "rows.csv:1", "rows.csv:3", "rows.csv:5")
    ]


@pytest.mark.parametrize(
    "html",
    [
        '<a href="https://example.org/">**FIPS 186-4: a title**</a>',
        '<A href="https://example.org/"><code>sign</code> in FIPS 186-4</a>',
        '\n\n<a class="card" href="https://example.org/">\n\n**FIPS 186-4**\n\n</a>\n\n',
        '\n\n<a href="https://example.org/">\n\nFIPS 186-4</a>\n\n',
        '\n\n<a name="anchor">\n\n<a-b>',
        "<code>*FIPS 186-4*</code>",
    ],
)
def test_no_link_goes_inside_a_link_or_code_in_html(site, html):
    site.configure(["myst_parser"], nist_cite_mentions=True)
    site.file("index.md", f"# Index\n\nSee {html} and **FIPS 203**.\n")
    assert site.build().citations() == [("FIPS 203", f"{DOI}NIST.FIPS.203")]
