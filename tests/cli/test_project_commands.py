"""Tests the commands `sync`, `check` and `export`."""

import json
import os
import re
from pathlib import Path

import pytest

from .. import samples
from ..sites import DOI, words


def test_sync_keeps_what_is_cited_and_its_successors_and_is_stable(site, sync):
    site.pages(
        index=":nist:`SP 800-53; SP 800-999; TN 1297`\n\n.. only:: latex\n\n   :nist:`FIPS 203`"
    )
    assert "SP 800-53: added; withdrawn, replaced by SP 800-53r5" in sync().out
    content, written_at = site.records.read_bytes(), site.records.stat().st_mtime_ns
    data = site.kept()
    chain = [f"NIST SP 800-53{edition}" for edition in ("", "r4", "r5", "r5-upd1")]
    assert list(data["records"]) == ["NIST FIPS 203", *chain, "NIST TN 1297"]
    assert data["version"] == 1
    assert list(data["unknown"]) == ["NIST SP 800-999"]
    for options in ((), ("--upgrade",)):
        assert "unchanged" in sync(*options).out
        assert site.records.read_bytes() == content
        assert site.records.stat().st_mtime_ns == written_at
    site.pages(index=":nist:`FIPS 203`")
    sync()
    assert list(json.loads(site.records.read_bytes())["records"]) == ["NIST FIPS 203"]
    assert {path.name for path in site.source.iterdir()} == {
        "conf.py",
        "index.rst",
        site.records.name,
    }


def test_only_an_upgrade_changes_a_record(site, sync, feed):
    site.pages(index=":nist:`SP 800-172` :nist:latest:`SP 800-172`")
    sync()
    feed.write_bytes(samples.feed_zip(samples.LATER_FEED))
    assert "unchanged" in sync().out
    assert sync("--upgrade").changes == [
        "SP 800-172 (latest): now SP 800-172r3",
        "SP 800-172: withdrawn, replaced by SP 800-172r3",
    ]


def test_an_upgrade_corrects_what_an_earlier_release_recorded(site, sync):
    site.pages(index=":nist:`TN 1297`")
    old = {"NIST TN 1297": {"title": '"Guide"', "date": "2019", "doi": "10.6028/NIST.TN.1297"}}
    site.records.write_text(json.dumps({"version": 1, "records": old}))
    assert "TN 1297: details changed" in sync("--upgrade").out
    assert site.kept()["records"]["NIST TN 1297"]["date"] == "1994"


def test_an_upgrade_from_fewer_sources_loses_nothing(site, sync, run, feed):
    site.pages(index=":nist:`TN 1297`")
    sync()
    assert "unchanged" in run("sync", site.source, "--upgrade", "--source", feed).out


def test_configured_sources_are_relative_to_conf_py(site, run, feed):
    site.pages(index=":nist:`FIPS 203; oops`").configure(nist_sources=[f"../{feed.name}"])
    ran = run("sync", site.source / "conf.py")
    assert ran.code == 0
    assert ran.out.splitlines()[0] == "FIPS 203: added"
    assert "cannot read 'oops'" in ran.err


def test_check(site, sync, run, monkeypatch):
    monkeypatch.chdir(site.source)
    site.pages(index=":nist:`FIPS 197`\n:nist:`FIPS 140-2`")
    assert "only the syntax is checked" in run("check", ".").err
    sync()
    ran = run("check", ".")
    assert ran.code == 1
    assert ran.out.startswith("index.rst:5: FIPS 140-2 is superseded; cite FIPS 140-3")
    assert ran.out.endswith('[nist.superseded]\n1 finding\nnist_allow_outdated = ["FIPS 140-2"]\n')
    (finding,) = json.loads(run("check", ".", "-f", "json").out)["findings"]
    assert finding["file"] == "index.rst"
    assert finding["line"] == 5
    assert finding["kind"] == "superseded"
    site.configure(suppress_warnings=["nist.superseded"])
    assert run("check", ".") == (0, "0 findings\n", "")


def test_the_last_line_of_check_accepts_todays_findings(site, sync_controls, run):
    site.pages(index=":nist:`FIPS 46-3; FIPS 203 ipd; SP 800-53` :nist:control:`AC-2(10)`")
    site.configure(nist_allow_outdated=["fips46-3"])
    sync_controls()
    line = run("check", site.source).out.splitlines()[-1]
    assert line.startswith('nist_allow_outdated = ["fips46-3", "FIPS 203 ipd", ')
    site.file("conf.py", f"{(site.source / 'conf.py').read_text()}\n{line}")
    assert run("check", site.source) == (0, "0 findings\n", "")


def test_check_is_offline_and_its_output_is_its_own(site, run, server):
    site.pages(index=":nist:`FIPS 197`").configure(
        ["sphinx.ext.intersphinx"],
        nist_sync=True,
        nist_sources=[server.url],
        intersphinx_mapping={"x": (server.url, None)},
    )
    site.file("conf.py", (site.source / "conf.py").read_text() + "\nprint('hello')")
    assert json.loads(run("check", site.source, "-f", "json").out) == {"findings": []}
    assert server.requests == []


@pytest.mark.parametrize(
    ("conf", "code", "said"),
    [
        (None, 2, "there is no conf.py"),
        ("", 1, "add 'sphinx_nistpubid' to extensions"),
        ("\n1 / 0", 1, "conf.py:2: ZeroDivisionError"),
        ("extensions = ['sphinx_nistpubid']\nnist_link = 1", 1, "nist_link: 1 is not one of"),
    ],
)
def test_a_project_that_cannot_be_read(site, run, conf, code, said):
    path = site.pages().file("conf.py", conf or "")
    if conf is None:
        path.unlink()
    ran = run("sync", site.source)
    (line,) = ran.err.splitlines()
    assert ran.code == code
    assert said in line


def test_conf_py_outside_the_source_folder_with_overrides_and_tags(site, sync, run, tmp_path):
    (tmp_path / "conf").mkdir()
    conf = (site.source / "conf.py").rename(tmp_path / "conf" / "conf.py")
    conf.write_text(
        conf.read_text() + "\nexclude_patterns = [] if tags.has('all') else ['more.rst']"
    )
    site.pages(index=":nist:`FIPS 140-2`", more=":nist:`FIPS 46-3`")
    assert "with -c" in run("check", site.source).err
    sync("-c", conf.parent, "-t", "all")
    assert "NIST FIPS 46-3" in (conf.parent / "nist-records.json").read_text()
    call = ("check", site.source, "-c", conf.parent)
    assert "\n1 finding\n" in run(*call).out
    assert "\n2 findings\n" in run(*call, "-t", "all").out
    assert run(*call, "-D", "nist_allow_outdated=FIPS 140-2").code == 0
    assert run(*call, "-D", "oops").code == 2
    assert "Old Modules" in run("export", *call[1:]).out


def test_the_folder_of_sphinx_quickstart(site, run):
    site.pages(index=":nist:`oops`").source.rename(site.source.with_name("source"))
    assert "cannot read 'oops'" in run("check", site.source.parent).out


def test_every_page_is_read_afresh_unless_the_doctrees_are_kept(site, run, tmp_path):
    hook = "\ndef setup(app): app.connect('source-read', lambda _, name, __: print('read', name))"
    site.pages(a=":nist:`oops`", b="None.").file(
        "conf.py", (site.source / "conf.py").read_text() + hook
    )

    def check(*options):
        ran = run("check", site.source, *options)
        return sorted(re.findall(r"read (\w+)\n", ran.err)), ran.out.splitlines()[-1]

    everything, kept = (["a", "b", "index"], "1 finding"), ("-d", tmp_path / "doctrees")
    assert check() == everything
    assert check() == everything
    assert check("-E") == everything
    assert check(*kept) == everything
    assert list(Path(os.environ["NISTPUBID_CACHE"]).iterdir()) == []
    assert check(*kept) == ([], "1 finding")
    site.file("b.rst", ":nist:`again`")
    assert check(*kept) == (["b"], "2 findings")


@pytest.fixture
def export(site, sync, run):
    site.pages(index=":nist:`SP 800-38D; TN 1297; SP 800-53r4; IR 1; FIPS 46-3`")
    sync()
    return lambda name: run("export", site.source, "-f", name).out


def test_sphinxcontrib_bibtex_builds_the_bibtex_without_warnings(site, export):
    site.file("all.bib", export("bibtex"))
    site.configure(["sphinxcontrib.bibtex"], bibtex_bibfiles=["all.bib"])
    built = site.pages(index=":cite:`NIST.TN.1297`\n\n.. bibliography::\n   :all:").build()
    assert built.warnings == []
    text = words(built.body())
    assert "Barry N. Taylor and Chris E. Kuyatt. The uncertainty guide: a note." in text
    assert "R&D on H₂O: 100% of α_β" in text
    assert "Joint Task Force. Old Controls." in text


def test_csl_json(export):
    items = {item["id"]: item for item in json.loads(export("csl-json"))}
    assert items["NIST.SP.800-38D"]["title"] == samples.AWKWARD_TITLE_AS_SHOWN
    assert items["NIST.TN.1297"]["author"][0] == {"family": "Taylor", "given": "Barry N."}
    assert items["NIST.SP.800-53r4"]["note"] == "Withdrawn, replaced by SP 800-53r5"
    assert "DOI" not in items["NIST.FIPS.46-3"]


def test_ris(export):
    entries = export("ris").split("ER  - \n")
    assert len(entries) == 6
    assert {"AU  - Kuyatt, Chris E.", "PY  - 1994", f"UR  - {DOI}NIST.TN.1297"} <= set(
        entries[4].splitlines()
    )


def test_a_jupyter_book_is_told_how_to_get_a_conf_py(tmp_path, run):
    for name in ("_config.yml", "_toc.yml"):
        (tmp_path / name).touch()
    assert f"run 'jb config sphinx {tmp_path}' first" in run("sync", tmp_path).err
