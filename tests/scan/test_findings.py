"""Tests what a scan finds."""

import json
import subprocess

import pytest

from ..sites import DOI, need
from ..tables import corpus_folder

OLD = "https://csrc.nist.gov/publications/detail/sp/800-53/rev-4/final"


def findings_in(scan, name, text):
    findings = json.loads(scan({name: text}, "-f", "json").out)["findings"]
    return [(finding["publication"], finding["kind"]) for finding in findings]


def test_the_report(scan):
    text = (
        f"Intro\n\n`SP 800-53 Rev. 5 <{OLD}>`_ and\n:nist:`FIPS 203 ipd; FIPS 203` or FIPS 999.\n"
    )
    ran = scan({"a.rst": text})
    assert ran.code == 1
    assert ran.err == ""
    assert ran.out.splitlines() == [
        "a.rst:3: NIST SP 800-53r4: withdrawn, replaced by SP 800-53r5;"
        f" legacy URL; its DOI is {DOI}NIST.SP.800-53r4;"
        " mismatch: the link's text names SP 800-53r5",
        "a.rst:4: NIST FIPS 203 ipd: outdated draft, replaced by FIPS 203",
        "a.rst:4: NIST FIPS 999: unknown: no source has it",
        "3 findings in 4 NIST references, 1 file",
    ]


def test_a_finding_is_kept_if_another_on_its_line_begins_with_its_words(scan):
    new = "https://csrc.nist.gov/publications/detail/fips/197/final"
    old = "http://csrc.nist.gov/publications/fips/fips197/fips-197.pdf"
    first = scan({"a.md": f"[new]({new}) and [old]({old})"}).out.splitlines()[0]
    assert f"its DOI is {DOI}NIST.FIPS.197-upd1;" in first
    assert f"its DOI is {DOI}NIST.FIPS.197; a later update exists" in first


def test_all_is_well(scan):
    ran = scan({"a.md": f"[AES]({DOI}NIST.FIPS.197), https://csrc.nist.gov/projects/x, IR 8228."})
    assert ran == (0, "0 findings in 2 NIST references, 1 file\n", "")


@pytest.mark.parametrize(
    "prose",
    [
        "NIST SP 800-53r4.",
        "NIST Special Publication (SP) 800-53,\n   Revision 4, says",
        "(SP800-53 rev4)",
        "nist 800-53 r4",
        "sp 800–53 Rev 4's",
        "SP 800-53r4-compliant",
        "SP 800-53 (Rev. 4)",
        "see NIST.SP.800-53r4.pdf",
        "SP 800-53 Rev. 4 Part of it",
    ],
)
def test_an_edition_in_prose(scan, prose):
    assert findings_in(scan, "a.txt", prose) == [("NIST SP 800-53r4", "withdrawn")]


@pytest.mark.parametrize(
    "prose",
    [
        "Call 800-555-0100, or NIST 800-555-0100, or 1-800-53r4.",
        "FIPS 140 mode and SP 800-53 controls, SP 800-57 too",
        "Windows XP SP 3, Oak Ridge TN 37831, control IR-4, AI 2027, HB 44, FIPS 06037",
        "NIST 2020, NIST published 3 drafts, ASP 800-53r4, fips_140_2_mode",
        "both SP800-172s; SP 800-38D, version 2 of our API; SP 800-53 version 4 of this manual",
        f"{DOI}NIST.SP.800-%s {DOI}NIST.FIPS.140-2%s {DOI}NIST.SP.800-53{{revision}}",
        "https://example.org/NIST.SP.800-53r4.pdf https://web.archive.org/web/2020/" + OLD,
    ],
)
def test_what_is_no_finding(scan, prose):
    assert findings_in(scan, "a.txt", prose) == []


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.rst", "``FIPS 140-2`` ``:nist:`x``` ::\n\n   FIPS 140-2 :nist:`x`", []),
        ("a.md", "`FIPS 140-2`\n\n```\n{nist}`x`\n```\n\n    FIPS 140-2", []),
        ("a.md", "{nist}`x` {nist:latest}`SP 800-53`", [(None, "syntax")]),
        ("a.md", "```{nist-cite} SP 800-53\n```", [("NIST SP 800-53", "withdrawn")]),
        ("a.RST", ".. nist-cite:: SP 800-53", [("NIST SP 800-53", "withdrawn")]),
        ("a.py", '""":nist:`SP 800-53`"""', [("NIST SP 800-53", "withdrawn")]),
        (
            "a.py",
            "# coding: latin-1\n# é FIPS 140-2".encode("latin-1"),
            [("NIST FIPS 140-2", "superseded")],
        ),
        ("a.txt", "FIPS 46 and FIPS 140", [("NIST FIPS 46", "withdrawn")]),
        ("a.txt", "符合FIPS 140-2的要求", [("NIST FIPS 140-2", "superseded")]),
        (
            "a.rst",
            ":nist:`10.6028/NIST.SP.800-57pt1r2`",
            [("NIST SP 800-57pt1r2", k) for k in ("withdrawn", "unknown")],
        ),
        ("a.md", f"[NIST 800-38 D]({DOI}NIST.SP.800-38D)", []),
        ("a.md", f"[SP 800-38]({DOI}NIST.SP.800-38D)", []),
        ("a.txt", "SP 800-38 and SP 800-38Z", [("NIST SP 800-38Z", "unknown")]),
        ("a.rst", "**SP 800-53** Rev. 4", [("NIST SP 800-53r4", "withdrawn")]),
        ("a.md", "> SP 800-53\n> Rev. 4", [("NIST SP 800-53r4", "withdrawn")]),
        ("a.rst", ".. container:: nist-ignore\n\n   FIPS 140-2", []),
        (
            "a.rst",
            ".. rst-class:: nist-ignore\n\nFIPS 140-2\n\nFIPS 46-3",
            [("NIST FIPS 46-3", "withdrawn")],
        ),
        (
            "a.md",
            "[FIPS 140-2]{.nist-ignore}\n\n```{note}\n:class: nist-ignore\nFIPS 46-3\n```",
            [],
        ),
        ("a.md", '{% include note text="FIPS 46-3" %}', [("NIST FIPS 46-3", "withdrawn")]),
        ("a.txt", f"[x]({DOI}NIST.FIPS.140-2){{:rel=x}}", [("NIST FIPS 140-2", "superseded")]),
        ("a.md", '<td id="on-fips-140-2">\nFIPS 46-3</td>', [("NIST FIPS 46-3", "withdrawn")]),
        ("a.rst", "FIPS 140-2 \0", [("NIST FIPS 140-2", "superseded")]),
        ("a.rst", "FIPS 140-2 NISTPUBID: IGNORE", []),
        ("README", "(http://dx.doi.org/10.6028/NIST.FIPS.203).", [("NIST FIPS 203", "legacy")]),
        ("a.md", f"[FIPS 197][x]\n\n[x]: {DOI}NIST.FIPS.203", [("NIST FIPS 203", "mismatch")]),
        ("a.rst", f"`800-38D`__\n\n__ {DOI}NIST.FIPS.203", [("NIST FIPS 203", "mismatch")]),
        (
            "a.rst",
            f"`FIPS 140 <{DOI}NIST.FIPS.140-3>`_ `SP 800-57 <{DOI}NIST.SP.800-57pt2r1>`_",
            [],
        ),
    ],
)
def test_in_each_kind_of_file(scan, name, text, expected):
    assert findings_in(scan, name, text) == expected


def test_conf_py_is_heeded_but_not_run(scan):
    conf = "nist_allow_outdated = ['FIPS 140-2']\nnist_series = {'QB': 'Q Brief'}\nraise SystemExit"
    assert scan({"conf.py": conf, "a.rst": ":nist:`FIPS 140-2; QB 1`"}).code == 0


@pytest.mark.parametrize(
    "line",
    ["nist_allow_outdated += ['x']", "nist_series.update(x)", "nist_link = f()", "nist_link = 1"],
)
def test_a_setting_that_cannot_be_used_is_named_once(scan, line):
    ran = scan({"conf.py": f"extensions = []\n{line}", "a.rst": "", "b/c.rst": ""})
    assert ran.code == 0
    assert ran.err.count(line[:9]) == 1
    assert "conf.py:" in ran.err


def test_a_named_binary_file_is_skipped_with_a_message(scan, run, feed):
    scan({"data": b"\0" * 9})
    assert "data: skipped: it has many NUL bytes" in run("scan", "data", "--source", feed).err


@pytest.mark.parametrize("is_repository", [True, False])
def test_what_a_walk_passes_by(scan, run, feed, is_repository):
    need("git")
    if is_repository:
        subprocess.run(["git", "init", "-q"], check=True)
    passed_by = [
        ".hidden/a.rst",
        ".a.rst",
        "_build/a.txt",
        "env/a.py",
        "out/a.md",
        "a.gen.rst",
        "a.c",
    ]
    files = dict.fromkeys([*passed_by, "src/a.rst"], "FIPS 140-2")
    files |= {
        ".gitignore": "out/\n*.gen.rst",
        "env/pyvenv.cfg": "",
        "data.txt": b"FIPS 140-2\0\1\0",
    }
    assert scan(files).out.splitlines()[1:] == [
        "1 finding in 1 NIST reference, 1 file; 1 file of other types passed by (see --include)"
    ]
    assert run("scan", "a.c", "out", "a.c", "--source", feed).out.endswith("2 files\n")


def test_a_file_that_cannot_be_decoded_is_named_and_skipped(scan):
    ran = scan({"a.rst": "FIPS 140-2".encode("utf-16")[:-1], "b.rst": "FIPS 140-2"}, "--fix")
    assert ran.err.startswith("nistpubid: a.rst: skipped: it is damaged UTF-16")
    assert ran.out.startswith("b.rst:1: ")
    assert ran.out.endswith("1 file skipped\n")


def test_a_link_that_works_is_not_called_legacy(scan):
    ran = scan({"a.md": "https://csrc.nist.gov/pubs/fips/203/final"})
    assert ran.out.startswith(f"a.md:1: NIST FIPS 203: not the DOI; its DOI is {DOI}NIST.FIPS.203")


@pytest.mark.parametrize("text", ["NIST 800-63 B", "SP 800-63-3", "NIST SP 800-63", "5.1.1"])
def test_a_web_edition_is_reported_and_never_rewritten(run, tmp_path, text):
    link = f"[{text}](https://pages.nist.gov/800-63-3/sp800-63b.html#sec5)"
    (tmp_path / "a.md").write_text(link)
    feed = corpus_folder() / "pubs-export.zip"
    result = json.loads(run("scan", tmp_path, "--fix", "-f", "json", "--source", feed).out)
    assert [finding["kind"] for finding in result["findings"]] == ["withdrawn"]
    assert (tmp_path / "a.md").read_text() == link


def test_the_summary(scan):
    ran = scan({"a.md": f"FIPS 140-2, {OLD}, FIPS 140-2, FIPS 203, FIPS 999"}, "-f", "summary")
    assert ran.code == 1
    assert ran.out.splitlines()[:-1] == [
        "Publication       Status      Successor    Count",
        "NIST FIPS 140-2   superseded  FIPS 140-3       2",
        "NIST FIPS 203     current     -                1",
        "NIST FIPS 999     unknown     -                1",
        "NIST SP 800-53r4  withdrawn   SP 800-53r5      1",
    ]


def test_annotations_for_github_are_escaped(scan):
    line = scan({"a,b:%.rst": "\n:nist:`100%`"}, "-f", "github").out.splitlines()[0]
    assert line.startswith("::error file=a%2Cb%3A%25.rst,line=2,title=nist.syntax::")
    assert "cannot read '100%25'" in line


def test_with_no_source_it_says_so_and_reports_the_rest(tmp_path, run):
    (tmp_path / "a.rst").write_text(f"`FIPS 197 <{OLD}>`_ FIPS 999")
    ran = run("scan", tmp_path / "a.rst", "-f", "json")
    result = json.loads(ran.out)
    assert [finding["kind"] for finding in result["findings"]] == ["legacy", "mismatch"]
    assert "unverified" in result["findings"][0]["message"]
    assert ran.code == 1
    assert result["status_checked"] is False
    assert "was not checked" in ran.err


def test_a_path_that_does_not_exist(run):
    assert run("scan", "nowhere") == (2, "", "nistpubid: there is no file or folder nowhere\n")


def test_a_list_of_links_and_a_link_before_prose_are_scanned_to_the_end(scan):
    items = "".join(f"- [Part {n} of the guide](https://example.org/guide/{n})\n" for n in range(9))
    prose = "[Home](https://example.org/)\n" + "Then comes one more line of ordinary prose.\n" * 9
    text = f"{items}\n{prose}FIPS 46-3"
    assert findings_in(scan, "a.md", text) == [("NIST FIPS 46-3", "withdrawn")]
