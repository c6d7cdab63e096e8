"""Tests citations in each awkward place, with each builder."""

import json
import re
import subprocess
import zipfile
import zlib

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

from ... import samples
from ...server import reply
from ...sites import DOI, need, page, toctree, words
from ...tables import ROOT

PLACES = """
.. contents::

.. |aes| replace:: :nist:`FIPS 197`
.. |unused| replace:: :nist:`TN 1`

.. _heading:

On :nist:`FIPS 203`
-------------------

|aes| and |aes| [#note]_, :ref:`heading`, **bold** and :nist:title:`SP 800-38D`.

.. [#note] See :nist:`SP 800-53r5#page=2`.

.. list-table:: From :nist:`FIPS 140-3`
   :header-rows: 1

   * - :nist:`SP 800-172`
   * - :nist:full:`IR 8228`

.. figure:: dot.png

   After :nist:`TN 1297`

.. code-block:: text
   :caption: Per :nist:`NBS RPT 2751`

   code

:nist:`SP 800-57pt2r1`
   A term.

.. rubric:: About :nist:`SP 800-57pt1r5`

.. include:: part.inc

.. only:: latex

   :nist:`FIPS 46-3`

.. ifconfig:: False

   :nist:`FIPS 140-2`

.. todo:: :nist:`SP 800-53r4`

.. autofunction:: signing.sign

.. nist-bibliography::
   :scope: page
   :list: numbered
"""
MYST = """# Über {nist}`FIPS 197`

Text {nist:abbrev}`FIPS 203`, [to the heading](#heading).

```{nist-cite} SP 800-38D
:style: short
:name: gcm

A *note*.
```

```{nist-bibliography}
:series: IR
:no-backlinks:

TN 1297
```
"""
CITED_IN_HTML = [
    *("FIPS 140-3", "FIPS 197", "FIPS 203", "IR 7839", "IR 8228", "RPT 2751", "SP 800-38D"),
    *("SP 800-53r5", "SP 800-57pt1r3", "SP 800-57pt1r5", "SP 800-57pt2r1", "SP 800-172", "TN 1297"),
]


def _one_pixel():
    def chunk(data):
        return (len(data) - 4).to_bytes(4, "big") + data + zlib.crc32(data).to_bytes(4, "big")

    header = b"IHDR" + (1).to_bytes(4, "big") * 2 + bytes([8, 0, 0, 0, 0])
    parts = (header, b"IDAT" + zlib.compress(b"\0\0"), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, parts))


@pytest.fixture(params=["doi", "bibliography"])
def manual(request, site, sync, monkeypatch):
    site.configure(
        ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.ifconfig", "sphinx.ext.todo"],
        nist_link=request.param,
        nist_allow_outdated=["FIPS 46-3", "FIPS 140-2", "SP 800-53r4", "SP 800-57pt1r3"],
    )
    site.file("index.rst", page("Manual", toctree("a/b", "a-b", "über", "refs", "last")))
    site.file("a/b.rst", page("Chapter :nist:`FIPS 197`", PLACES))
    site.file("a/part.inc", ":nist:`IR 7839`")
    (site.source / "a" / "dot.png").write_bytes(_one_pixel())
    site.file("a-b.rst", page("Twin", ":nist:`FIPS 197`\n\n.. nist-bibliography::\n   :series: AI"))
    site.file("über.md", MYST)
    site.file("refs.rst", page("References", ".. nist-bibliography::"))
    site.file("last.rst", page("Last", "The end."))
    site.file("orphan.rst", ":orphan:\n\n" + page("Orphan", ":nist:`FIPS 197`"))
    site.file("signing.py", 'def sign():\n    """Keys from :nist:`SP 800-57pt1r3`."""\n')
    monkeypatch.syspath_prepend(site.source)
    sync()
    return site


@pytest.mark.parametrize(
    ("builder", "references"),
    [
        ("html", "refs.html"),
        ("dirhtml", "refs/index.html"),
        ("singlehtml", "index.html"),
        ("epub", "refs.xhtml"),
    ],
)
def test_html_builders(manual, builder, references):
    built = manual.build(builder)
    assert [w for w in built.warnings if "unknown mimetype" not in w] == []
    assert built.dead_links() == []
    listing = built.soup(references).select(".nist-labelled")[-1]
    labels = [words(label).strip("[]").partition(" ")[2] for label in listing.select(".nist-label")]
    assert labels == CITED_IN_HTML
    backlinks = [words(link) for link in listing.select(".nist-backlinks")[1].select("a")]
    in_toctree = ["Chapter NIST FIPS 197", "Twin", "Über NIST FIPS 197"]
    assert backlinks == in_toctree + ["Orphan"] * (builder != "singlehtml")
    if builder == "epub":
        assert "_static/nistpubid.css" in zipfile.ZipFile(built.folder / "manual.epub").namelist()


def test_headings_are_formatted_everywhere_and_linked_nowhere(manual):
    built = manual.build()
    toc = [words(link) for link in built.body().select(".toctree-wrapper a")]
    assert toc[:2] == ["Chapter NIST FIPS 197", "On NIST FIPS 203"]
    assert built.soup("a/b.html").title.text.startswith("Chapter NIST FIPS 197")
    assert built.soup("a/b.html").select("h1 a.nist-citation, h2 a.nist-citation, a a") == []
    assert words(built.body("a/b.html").select_one(".std-ref")) == "On NIST FIPS 203"


def test_myst(manual):
    built = manual.build()
    assert [text for text, _ in built.citations("über.html")][1].endswith("Stds. 203")
    cite, *listed = built.entries("über.html")
    assert samples.AWKWARD_TITLE_AS_SHOWN in cite
    assert built.body("über.html").select_one("#gcm em:-soup-contains('note')")
    assert [entry.partition("]")[0][6:] for entry in listed] == ["IR 7839", "IR 8228", "TN 1297"]


def test_pdf_after_html_with_shared_doctrees(manual):
    manual.build("html")
    built = manual.build("latex")
    assert built.read == set()
    assert built.warnings == []
    pdf = built.pdf()
    assert pdf.dead_links == []
    assert len(pdf.jumps) > 30
    assert {DOI + "NIST.FIPS.197-upd1", DOI + "NIST.SP.800-53r5#page=2"} <= pdf.urls
    assert "Orphan" not in pdf.text
    assert "100% of" in pdf.text
    assert "FIPS 140-2" not in pdf.text
    # The bibliography stays where it was put.
    assert pdf.text.rindex("[NIST FIPS 46-3]") < pdf.text.index("The end.")
    assert "NIST FIPS 197, " in pdf.text.rpartition("INDEX")[2] + pdf.text[-800:]


@pytest.mark.parametrize(
    ("builder", "name"), [("man", "manual.1"), ("texinfo", "manual.texi"), ("text", "refs.txt")]
)
def test_plain_builders(manual, builder, name):
    built = manual.build(builder)
    assert built.warnings == []
    text = " ".join(built.text(name).replace("\\-", "-").replace("\\%", "").split())
    assert "[NIST SP 800-53r5] Joint Task Force (2020)" in text
    assert "Cited in: Chapter NIST FIPS 197, Twin" in text
    assert not re.search("nist-(cited|entry)|:nist:", text)
    if builder == "texinfo":
        need("makeinfo")
        subprocess.run(["makeinfo", "--no-split", name], cwd=built.folder, check=True)


def test_long_links_wrap_inside_the_margin_and_numbers_do_not_break(site):
    cites = "".join(
        f".. nist-cite:: SP 800-{n}r1\n   :title: {'i ' * n}\n"
        f"   :doi: 10.6028/{'NIST.LONG.' * 12}{n}\n\n"
        for n in range(100, 125)
    )
    text = "\n\n".join(f"{'i ' * n} :nist:`SP 800-171r3`" for n in range(60, 100))
    pdf = site.pages(index=f"{cites}{text}\n\n.. nist-bibliography::").build("latex").pdf()
    assert "Overfull" not in pdf.log
    assert [line for line in pdf.lines if line.endswith("800-")] == []
    assert pdf.text.count("800-171r3") > 40


NESTS = {
    "table": ".. list-table::\n\n   * - cell\n     - {}",
    "footnote": "Text [#f]_\n\n.. [#f] {}",
    "note": ".. note::\n\n   {}",
    "list": "- {}",
    "definition": "term\n   {}",
    "topic": ".. topic:: About :nist:`FIPS 203`\n\n   {}",
}


def test_the_directives_compile_wherever_they_are_nested(site):
    inner = (".. nist-cite:: FIPS 197", ".. nist-bibliography::")
    blocks = [nest.format(directive) for nest in NESTS.values() for directive in inner]
    body = "\n\n".join(block.replace("[#f]", f"[#f{n}]") for n, block in enumerate(blocks))
    built = site.pages(index=body).build("latex")
    assert built.warnings == []
    pdf = built.pdf()
    assert pdf.text.count("NIST.FIPS.197") == len(blocks)
    assert pdf.dead_links == []


@pytest.mark.parametrize("builder", ["xml", "json", "htmlhelp"])
def test_other_builders(manual, builder):
    built = manual.build(builder)
    (path,) = built.folder.glob("refs.*")
    assert built.warnings == []
    assert b"NIST.FIPS.197-upd1" in path.read_bytes()


@pytest.mark.parametrize("theme", ["manual", "howto"])
def test_a_greek_letter_in_a_heading(site, sync, theme):
    site.pages(one="Text.", index="Text.").configure(latex_theme=theme)
    site.file("one.rst", page("On :nist:title:`SP 800-38D`", "Text.\n\n" * 150))
    sync()
    assert "R&D on H" in site.build("latex").pdf().text


def test_latex_show_urls_sees_the_links(site):
    site.pages(index=":nist:`FIPS 197`").configure(latex_show_urls="footnote")
    assert rf"\sphinxnolinkurl{{{DOI}NIST.FIPS.197}}" in site.build("latex").text("manual.tex")


def test_a_project_that_cites_nothing_still_compiles(site):
    assert "Nothing." in site.pages(index="Nothing.").build("latex").pdf().text


def test_linkcheck_follows_our_links(site, server):
    server.routes["/alive"] = reply("ok")
    cite = ".. nist-cite:: {}\n   :url: {}\n   :hidden:\n\n"
    body = cite.format("IR 1", server.url + "/alive") + cite.format("IR 2", server.url + "/gone")
    built = site.pages(index=":nist:`IR 1`\n\n:nist:`IR 2`\n\n" + body).build("linkcheck")
    results = [json.loads(line) for line in built.text("output.json").splitlines()]
    assert {(r["uri"], r["status"], r["lineno"]) for r in results} == {
        (server.url + "/alive", "working", 4),
        (server.url + "/gone", "broken", 6),
    }


def test_gettext_and_a_translated_build(site):
    site.pages(index="See :nist:`FIPS 197`.\n\n.. nist-cite:: IR 8228\n\n.. nist-bibliography::")
    with (site.build("gettext").folder / "index.pot").open("rb") as template:
        assert [message.id for message in read_po(template)][1:] == [
            "Index",
            "See :nist:`FIPS 197`.",
        ]
    site.translate("index", {"See :nist:`FIPS 197`.": "Siehe :nist:`FIPS 203`.", "Index": "Start"})
    site.translate("sphinx_nistpubid", {"Cited in:": "Zitiert in:"})
    site.configure(language="de")
    built = site.build(folder="german")
    assert built.warnings == []
    assert built.dead_links() == []
    assert built.labels() == ["NIST FIPS 203", "NIST IR 8228"]
    assert [words(tag) for tag in built.body().select(".nist-backlinks")] == [
        "Zitiert in: Start"
    ] * 2


def test_the_template_has_every_message():
    folder = ROOT / "sphinx_nistpubid" / "ext"
    with (folder / "locales" / "sphinx_nistpubid.pot").open("rb") as template:
        shipped = {message.id for message in read_po(template) if message.id}
    assert shipped == {found[2] for found in extract_from_dir(folder)}


def test_warnings_name_the_included_file_the_docstring_and_the_markdown_line(site, monkeypatch):
    site.configure(["myst_parser", "sphinx.ext.autodoc"])
    site.pages(index=".. include:: part.inc\n\n.. autofunction:: faulty.sign\n" + toctree("md"))
    site.file("part.inc", "One\n\n:nist:`bad one`")
    site.file("faulty.py", 'def sign():\n    """One\n\n    :nist:`bad two`\n    """\n')
    site.file(
        "md.md", "# T\n\nOne\n{nist}`bad three`\n\n```{nist-bibliography}\n:sort: year\n\nbad\n```"
    )
    monkeypatch.syspath_prepend(site.source)
    monkeypatch.chdir(site.source.parent)
    places = [warning.partition(": WARNING")[0] for warning in site.build().warnings]
    assert places == ["faulty.py:docstring of faulty.sign:3", "md.md:4", "md.md:9", "part.inc:3"]


def test_beside_bibtex_and_intersphinx(site, server):
    header = b"# Sphinx inventory version 2\n# Project: x\n# Version: 1\n# zlib follows\n"
    server.routes["/objects.inv"] = reply(header + zlib.compress(b"far std:label -1 p.html Far\n"))
    site.configure(
        ["sphinxcontrib.bibtex", "sphinx.ext.intersphinx"],
        bibtex_bibfiles=["all.bib"],
        intersphinx_mapping={"x": (server.url, None)},
    )
    site.file("all.bib", "@misc{key, title={Theirs}, author={{Some Body}}, year=2000}")
    body = ":cite:`key` :any:`far` :nist:`FIPS 197`\n\n.. bibliography::\n\n.. nist-bibliography::"
    built = site.pages(index=body).build()
    assert built.warnings == []
    assert built.labels() == ["NIST FIPS 197"]
    assert "Theirs" in words(built.body())
    assert built.body().select_one(f"a[href='{server.url}/p.html']")
