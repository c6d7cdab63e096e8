"""Tests other extensions and builders. Each runs in its own process, because some patch Sphinx."""

import re
import subprocess
import sys
from importlib.util import find_spec

import pytest
from pypdf import PdfReader

from ...sites import DOI, Built

LISTING = "\n\n.. nist-bibliography::"


@pytest.fixture
def build(site):
    def build(builder, module, *options):
        if find_spec(module) is None:
            pytest.skip(f"{module} is not installed")
        folder = site.source.parent / builder
        command = [
            sys.executable,
            "-m",
            "sphinx",
            "-qW",
            "-b",
            builder,
            *options,
            site.source,
            folder,
        ]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return Built(folder)

    return build


@pytest.fixture
def manual(site, sync):
    def manual(extension, **settings):
        site.pages(
            index="First :nist:`FIPS 203`.",
            one="Under :nist:`TN 1297`\n---------------------\n\n- In a list, :nist:`FIPS 197`.",
            refs=LISTING + LISTING + "\n   :list: bullet",
        )
        sync()  # The sync comes first, because it would load the other extension into this process.
        site.configure([extension], nist_link="bibliography", **settings)

    return manual


NEED = """
.. req:: Encrypt
   :id: R_001

   Use :nist:`FIPS 197`.

   .. nist-cite:: FIPS 203
"""


def test_needextract_shows_the_link_and_the_reference(site, sync, build):
    site.configure(["sphinx_needs"])
    site.pages(needs=NEED, extract=".. needextract:: R_001", refs=LISTING)
    assert build("html", "sphinx_needs").citations("extract.html")[0][1] == DOI + "NIST.FIPS.197"
    command = [sys.executable, "-m", "sphinx_nistpubid", "sync", site.source]
    subprocess.run([*command, "--source", site.source.parent / "feed.zip"], check=True)
    built = build("html", "sphinx_needs")
    assert built.citations("extract.html") == [("NIST FIPS 197", DOI + "NIST.FIPS.197-upd1")]
    assert built.entries("extract.html") == built.entries("needs.html")
    assert "Lattices" in built.entries("extract.html")[0]
    assert built.dead_links() == []


COPIER = """
def setup(app):
    def take(app, doctree):
        if app.env.docname == "a":
            app.env.copies = [node.deepcopy() for node in doctree[0][1:]]

    def paste(app, doctree, docname):
        doctree[0].extend(node.deepcopy() for node in app.env.copies)

    app.connect("doctree-read", take, priority={})
    app.connect("doctree-resolved", paste)
"""


@pytest.mark.parametrize("priority", [100, 999])
def test_a_copy_taken_before_or_after_we_collect_and_pasted_after_we_resolve(site, priority):
    site.file("conf.py", (site.source / "conf.py").read_text() + COPIER.format(priority))
    built = site.pages(a=":nist:`FIPS 197`\n\n.. nist-cite:: FIPS 203" + LISTING, b="").build()
    assert built.citations("b.html") == [("NIST FIPS 197", DOI + "NIST.FIPS.197")]
    assert built.entries("b.html") * 2 == built.entries("a.html")
    assert len(built.entries("b.html")) == 3
    assert built.dead_links() == []


def test_rinohtype(manual, build):
    manual("rinoh.frontend.sphinx", rinoh_documents=[{"doc": "index", "target": "manual"}])
    reader = PdfReader(build("rinoh", "rinoh").folder / "manual.pdf")
    annotations = [each.get_object() for page in reader.pages for each in page.get("/Annots", ())]
    jumps = {str(each["/Dest"]) for each in annotations if "#nist-" in str(each.get("/Dest"))}
    assert len(jumps) == 5
    assert jumps <= set(map(str, reader.named_destinations))


def test_markdown(manual, build):
    manual("sphinx_markdown_builder")
    built = build("markdown", "sphinx_markdown_builder")
    texts = {path.name: path.read_text("utf-8") for path in built.folder.glob("*.md")}
    links = [
        link for text in texts.values() for link in re.findall(r"\((\w+\.md)#(nist-.*?)\)", text)
    ]
    assert len(set(links)) == 5
    assert [link for link in links if f'<a id="{link[1]}">' not in texts[link[0]]] == []
    assert "- In a list, [NIST FIPS 197](" in texts["one.md"].replace("* In", "- In")


def test_an_enhancements_title_stays_in_its_cell_of_markdown(site, sync_controls, build):
    pytest.importorskip("sphinx_markdown_builder")
    site.pages(index=":nist:control:`AC-2(1)`\n\n.. nist-controls::")
    sync_controls()
    site.configure(["sphinx_markdown_builder"])
    text = build("markdown", "sphinx_markdown_builder").text("index.md")
    (row,) = (line for line in text.splitlines() if line.startswith("|") and "AC-2(1)" in line)
    _, _, title, backlink, _ = map(str.strip, row.split("|"))
    assert title == "Accounts: Robots"
    assert backlink.startswith("[Index](")


@pytest.mark.parametrize("builder", ["confluence", "singleconfluence"])
def test_confluence(manual, build, builder):
    manual("sphinxcontrib.confluencebuilder", confluence_publish=False)
    built = build(builder, "sphinxcontrib.confluencebuilder")
    text = "".join(path.read_text("utf-8") for path in built.folder.glob("*.conf"))
    links = set(re.findall(r'(?:ac:anchor="|href="#)(nist-[^"]*)', text))
    assert len(links) == 5
    assert links <= set(re.findall(r'<ac:parameter ac:name="">(.*?)<', text))
    assert "<sup>" not in text


def test_spelling(manual, build):
    pytest.importorskip("enchant", exc_type=ImportError)
    manual("sphinxcontrib.spelling", spelling_warning=True)
    folder = build("spelling", "sphinxcontrib.spelling").folder
    assert list(folder.glob("*.spelling")) == []


def test_rst2pdf(site, sync_controls, tmp_path):
    if find_spec("rst2pdf") is None:
        pytest.skip("rst2pdf is not installed")
    site.pages(
        index="Under :nist:`TN 1297`\n---------------------\n\n:nist:control:`AC-2(1)(a)`",
        refs=f"{LISTING}\n\n.. nist-controls::\n   :baseline: moderate\n   :statements:",
    )
    sync_controls()
    site.configure(
        ["rst2pdf.pdfbuilder"],
        nist_control_link="local",
        pdf_documents=[("index", "manual", "Manual", "")],
    )
    command = [sys.executable, "-m", "sphinx", "-qW", "-b", "pdf", site.source, tmp_path / "pdf"]
    done = subprocess.run(command, capture_output=True, text=True)
    # rst2pdf reports an undefined style or a dead link in a log of its own.
    assert done.returncode == 0
    assert re.findall(r".*(?:nist-|no-search).*", done.stderr) == []
    pages = PdfReader(tmp_path / "pdf" / "manual.pdf").pages
    lines = [line.strip() for page in pages for line in page.extract_text().splitlines()]
    assert {"(a) Use robots.", "b. Then:"} <= set(lines)
