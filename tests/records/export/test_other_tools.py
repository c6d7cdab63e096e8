"""Tests exports by reading them back with bibtex, pdflatex and pandoc."""

import json
import re
import subprocess
import unicodedata

import pytest

from sphinx_nistpubid.records import Author, Record
from sphinx_nistpubid.records.lockfile import RecordsFile, save_records_file

from ...sites import NIST, Pdf, need
from ..real_data import catalogue_records, is_awkward

TITLE = "CO₂ at 10⁻³ K, α < Ω > |x| ≥ 5 % & đą 中"
AWKWARD = [
    Record("NIST TN 2001", TITLE, (Author("Joint Task Force"), Author("Đỗ", "Émile")), date="2001"),
    Record("NIST TN 2002", "Edited", (), (Author("van der Molen", "H. J."),), "2002"),
    Record("NIST TN 2003", "By a team", (Author("Access, and Data Team"),), date="2003"),
    Record("NIST TN 2003-upd1", "By a team", (Author("Access, and Data Team"),), date="2023"),
]


@pytest.fixture
def export(site, run):
    def export(records, name):
        records_file = RecordsFile()
        records_file.records.add(records)
        save_records_file(site.records, records_file, None)
        site.pages(index="\n\n".join(f":nist:`{record.id}`" for record in records))
        return run("export", site.source, "-f", name).out

    return export


def typeset(folder, bibtex, style):
    need("bibtex")
    (folder / "all.bib").write_text(bibtex, "utf-8")
    (folder / "paper.tex").write_text(
        r"\documentclass{article}\begin{document}\nocite{*}"
        rf"\bibliographystyle{{{style}}}\bibliography{{all}}\end{{document}}"
    )
    pdf = Pdf(folder)
    assert "Warning--" not in (folder / "paper.blg").read_text(errors="replace")
    return re.sub(r"(?<=[a-z])- (?=[a-z])", "", pdf.text)


def test_the_preamble_is_in_quotes_as_typst_needs(export, tmp_path):
    bibtex = export([*AWKWARD, Record("NIST TN 2004", "Keys – ǖ", date="2004")], "bibtex")
    preamble = [line for line in bibtex.splitlines() if line.startswith("@preamble")]
    assert len(preamble) > 5
    assert all(re.fullmatch(r'@preamble\{"[^"]+"\}', line) for line in preamble)
    assert "Keys – " in typeset(tmp_path, bibtex, "plain")


def pandoc(text, *arguments):
    program = pytest.importorskip("pypandoc").get_pandoc_path()
    done = subprocess.run([program, *arguments], input=text, capture_output=True, encoding="utf-8")
    assert done.returncode == 0
    assert done.stderr == ""
    return done.stdout


@pytest.mark.parametrize("style", ["plain", "alpha", "abbrv"])
def test_bibtex_with_pdflatex(export, tmp_path, style):
    text = typeset(tmp_path, export(AWKWARD, "bibtex"), style)
    assert f"Technical Note NIST TN 2001, {NIST}, 2001" in text
    assert "Joint Task Force" in text
    assert "α<Ω>|x|≥5%&" in unicodedata.normalize("NFC", text.replace(" ", ""))
    assert "2003. Updated 2023" in text


@pytest.mark.parametrize(
    ("name", "suffix"), [("bibtex", "bib"), ("ris", "ris"), ("csl-json", "json")]
)
def test_pandoc(export, tmp_path, name, suffix):
    text = export(AWKWARD, name)
    first, edited, team = json.loads(pandoc(text, "-f", name.replace("-", ""), "-t", "csljson"))
    assert first["publisher"] == NIST
    assert first["title"].replace("<sup>−3</sup>", "⁻³") == TITLE
    assert "NIST TN 2001" in (first.get("number"), first.get("issue"))
    assert [" ".join(author.values()) for author in first["author"]] == [
        "Joint Task Force",
        "Đỗ Émile",
    ]
    assert "Molen" in str(edited["editor"]) and "Molen" not in str(edited.get("author"))
    assert len(team["author"][0]) == 1
    assert team["issued"] == {"date-parts": [[2003]]}
    path = tmp_path / f"all.{suffix}"
    path.write_text(text, "utf-8")
    page = pandoc(
        "---\nnocite: '@*'\n---", "-C", "--bibliography", path, "-t", "plain", "--wrap=none"
    )
    assert "Joint Task Force, and Émile Đỗ" in page
    assert NIST in page


def test_every_awkward_record_of_the_catalogue(export, tmp_path, real_sources):
    records = [record for record in catalogue_records() if record.id and is_awkward(record)]
    bibtex = export(records, "bibtex")
    assert typeset(tmp_path, bibtex, "plain").count("Standards") >= len(records) * 0.9 > 200
    items = json.loads(pandoc(bibtex, "-f", "bibtex", "-t", "csljson"))
    assert {item["publisher"] for item in items} == {NIST, "National Bureau of Standards"}
