"""Controls, from the role to the records file and the warnings."""

import gzip
import json
import shutil
from pathlib import Path

import pytest
from sphinx.errors import ConfigError

from sphinx_nistpubid.pubid.catalogs import CATALOGS

from ... import samples
from ...server import reply
from ...sites import DOI
from ...tables import cases, corpus_folder, oscal_copies, oscal_sources

CPRT = "https://csrc.nist.gov/projects/cprt/catalog#/cprt/framework/version/"
IN_REV_5 = f"{CPRT}SP_800_53_5_2_0/home?element="
VERSION_1 = Path(__file__).parents[2] / "records/lockfile/formats/version-1.json"


def kinds(warnings):
    return [line.rpartition("[")[2].rstrip("]") for line in warnings]


def kept(site):
    return json.loads(site.records.read_text("utf-8"))


def test_the_table_of_cases(site, run, real_sources):
    rows = cases("controls")
    site.pages(**{f"p{n}": f":nist:control:`{row[0]}`" for n, row in enumerate(rows)})
    before = site.build()
    assert run("sync", site.source, *real_sources, *oscal_sources()).code == 0
    after = site.build(folder="synced")
    for n, (typed, prints, link, title, warning, names) in enumerate(rows):
        for built in (before, after):
            ((text, href),) = built.citations(f"p{n}.html")
            assert text == prints
            assert link == "*" or (href or "").lower() == link.lower(), typed
        assert title in after.body(f"p{n}.html").select_one(".nist-citation").get("title", "")
        early, late = (
            [line for line in built.warnings if line.startswith(f"p{n}.")]
            for built in (before, after)
        )
        assert kinds(early) == ([warning] if warning == "nist.syntax" else []), typed
        assert warning == "*" or kinds(late) == ([warning] if warning else []), typed
        assert names in "".join(late)


def entries_in(parent):
    for inner in (*parent.get("groups", ()), *parent.get("controls", ())):
        if inner in parent.get("controls", ()):
            yield inner
        yield from entries_in(inner)


def label_of(entry):
    labels = (p for p in entry.get("props", ()) if p["name"] == "label" and "class" not in p)
    if entry["id"].islower():
        return next(labels)["value"]
    return entry["id"].removeprefix("SP_800_171_")


@pytest.mark.parametrize(
    ("name", "least", "withdrawn"),
    [
        ("SP 800-53r5", 1196, 182),
        ("SP 800-53r4", 922, 96),
        ("CSF 2.0", 185, 0),
        ("SP 800-171r3", 130, 33),
        ("SSDF 1.1", 61, 0),
    ],
)
def test_every_entry_of_a_real_catalogue(site, run, real_sources, name, least, withdrawn):
    path = oscal_copies()[name]
    entries = list(entries_in(json.loads(gzip.decompress(path.read_bytes()))["catalog"]))
    labels = [label_of(entry) for entry in entries]
    site.configure(nist_controls=name if "53" in name else "SP 800-53r5", nist_index=False)
    roles = "\n\n".join(f":nist:control:`{label}`" for label in reversed(labels))
    site.pages(cited=roles, table=".. nist-controls::")
    assert run("sync", site.source, *real_sources, "--source", path).code == 0
    built = site.build()
    assert [text for text, _ in built.citations("cited.html")] == labels[::-1]
    rows = {row[0]: row for row in built.rows("table.html")}
    assert len(rows) == len(labels) >= least
    assert name == "CSF 2.0" or list(rows) == labels  # whose file is not in NIST's own order
    for label, entry in zip(labels, entries, strict=True):
        is_withdrawn = "'withdrawn'" in str(entry.get("props")).lower()
        assert rows[label][2].startswith("Withdrawn" if is_withdrawn else "Current")
        title = entry["title"]
        if title.removeprefix("SP_800_171_") == label:
            title = next((p["prose"] for p in entry.get("parts", ()) if "prose" in p), "")
        assert rows[label][1].rstrip(".") == " ".join(title.split()).rstrip(".")
    assert sum(f"{name} " in w and " was withdrawn, " in w for w in built.warnings) >= withdrawn
    assert sum(row[2] != "Current" for row in rows.values()) == withdrawn
    assert set(kinds(built.warnings)) <= {"nist.withdrawn"}


def test_what_a_real_release_changed(site, run, real_sources):
    site.pages(index=":nist:control:`AC-2; SA-24; SI-2(7); AC-3`")
    old = corpus_folder() / "oscal/NIST_SP-800-53_rev5_catalog-min-2021.json.gz"
    assert "SA-24: the catalogue lacks it" in run("sync", site.source, "--source", old).out
    said = run("sync", site.source, "--upgrade", *real_sources, *oscal_sources()).out
    assert "release is now 5.2.0, and was 5.0.1" in said
    assert "SA-24: added" in said
    assert "AC-3" not in said


def test_the_ways_of_a_role(site, sync_controls):
    site.pages(
        index=f"""
        :nist:control:`AC-2; ia–5`, :nist:control:`!AC-2`, :nist:control:`robots <AC-2(1)(a)>`,
        :nist:control-title:`AC-2b.1`, :nist:control:`{IN_REV_5}AC-02%2801%29`

        .. nist-bibliography::
        """
    )
    assert site.build().citations()[4][0] == "AC-2b.1"
    sync_controls()
    built = site.build()
    assert built.warnings == []
    assert built.citations() == [
        ("AC-2", f"{IN_REV_5}AC-02"),
        ("IA-5", f"{IN_REV_5}IA-05"),
        ("AC-2", None),
        ("robots", f"{IN_REV_5}AC-02(01)"),
        ("AC-2b.1 Accounts", f"{IN_REV_5}AC-02"),
        ("AC-2(1)", f"{IN_REV_5}AC-02(01)"),
    ]
    assert built.labels() == ["NIST SP 800-53r5"]
    assert "AC-2(1)" in built.body("genindex.html").get_text()


def test_the_settings(site):
    urls = {"sp 800-53 rev. 5": "https://example.org/c?id={id}", "CSF 2.0": None}
    site.configure(nist_controls="SP 800-53 Rev. 4", nist_control_urls=urls)
    built = site.pages(index=":nist:control:`AC-2; SP 800-53r5 AC-2(1); PR.AA-01`").build()
    assert [href for _, href in built.citations()] == [
        f"{DOI}NIST.SP.800-53r4",
        "https://example.org/c?id=AC-02(01)",
        f"{DOI}NIST.CSWP.29",
    ]


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ({"nist_controls": "FIPS 197"}, "not one of the catalogues SP 800-53r5, "),
        ({"nist_control_urls": {"CSF 2.0": "https://example.org/"}}, "with {id} in it"),
        ({"nist_control_urls": {"CSF 2.0": "javascript:{id}"}}, "http or https"),
        ({"nist_control_urls": ["CSF 2.0"]}, "it must be like"),
    ],
)
def test_a_wrong_setting(site, setting, said):
    site.configure(**setting)
    with pytest.raises(ConfigError) as error:
        site.pages().build()
    assert said in str(error.value)


def test_withdrawals_of_the_framework(site, sync_controls):
    site.pages(index=":nist:control-title:`PR.AC-01; PR.AC-02; PR.AC; PR.AA-05`")
    sync_controls()
    built = site.build()
    assert built.citations()[3][0] == "PR.AA-05 Keys and/or doors 5"
    fates = ["incorporated into PR.AA-01 and PR.AA-05;", "moved to PR.AA-06;", "moved to PR.AA;"]
    withdrawn = [line for line in built.warnings if "nist.withdrawn" in line]
    assert [fate in line for fate, line in zip(fates, withdrawn, strict=True)] == [True] * 3
    assert "CSF 2.0 PR.AA-06" in kept(site)["controls"]
    assert "CSF 2.0 GV.OC-01" not in kept(site)["controls"]


def test_a_withdrawn_control_can_be_allowed(site, sync_controls):
    site.pages(index=":nist:control:`AC-2(10)`")
    sync_controls()
    assert "incorporated into AC-2b" in site.build().warnings[0]
    site.configure(nist_allow_outdated=["SP 800-53r5"])
    assert kinds(site.build().warnings) == ["nist.withdrawn"]
    site.configure(nist_allow_outdated=["ac-02(10)"])
    assert site.build().warnings == []


def test_a_new_control_needs_a_sync_and_an_old_one_is_dropped(site, sync_controls, run):
    site.pages(index=":nist:control:`AC-2`")
    sync_controls()
    site.pages(index=":nist:control:`IA-5`")
    assert kinds(site.build().warnings) == ["nist.unsynced"]
    assert run("check", site.source).code == 1
    sync_controls()
    assert list(kept(site)["controls"]) == ["SP 800-53r5 IA-5"]
    assert "unchanged" in sync_controls().out


def test_a_locator_counts_from_the_sync_that_migrates_the_file(site, sync, sync_controls, run):
    site.pages(
        index=":nist:`SP 800-53r5 AC-2(1)`, :nist:`SP 800-53r5, AC-99`\n\n.. nist-controls::"
    )
    sync()
    released = kept(site) | {"version": 1}
    del released["catalogs"], released["controls"]
    site.records.write_text(json.dumps(released))
    before = site.build()
    assert (before.warnings, before.rows(), run("check", site.source).code) == ([], [], 0)
    sync_controls()
    after = site.build()
    assert after.citations() == before.citations()
    assert kinds(after.warnings) == ["nist.unknown"]
    assert [row[:3] for row in after.rows()] == [
        ["AC-2(1)", "Robots", "Current"],
        ["AC-99", "", "Unknown"],
    ]
    assert (kept(site)["version"], kept(site)["records"]) == (2, released["records"])


def test_a_file_that_needs_no_controls_stays_at_version_1(site, sync_controls):
    site.pages(index=":nist:`SP 800-53r4; TN 1297`")
    shutil.copy(VERSION_1, site.records)
    sync_controls()
    assert kept(site)["version"] == 1


def test_with_no_catalogue_a_control_stays_unchecked(site, sync, sync_controls):
    site.pages(index=":nist:control:`AC-99; CSF 1.1 PR.AC-1`\n\n.. nist-controls::")
    assert "SP 800-53r5: no source has this catalogue" in sync().out
    built = site.build()
    assert not [line for line in built.warnings if "AC-" in line]
    assert [row[2] for row in built.rows()] == ["Unchecked"] * 2
    sync_controls()
    assert [row[2] for row in site.build().rows()] == ["Unknown", "Unchecked"]


@pytest.fixture
def served(site, server, feed, monkeypatch):
    monkeypatch.setenv("NISTPUBID_OSCAL_URL", server.url)
    site.configure(nist_sources=[str(feed), "oscal"])
    path = f"/{CATALOGS['SP 800-53r5'].oscal_path}"
    server.routes[path] = reply(samples.security_controls())
    return path


def test_only_a_cited_catalogue_is_fetched_and_only_once(site, server, served, run):
    site.pages(index=":nist:`SP 800-53r5`")
    assert (run("sync", site.source).code, server.paths) == (0, [])
    site.pages(index=":nist:control:`AC-2`")
    assert [run("sync", site.source).code for _ in range(2)] == [0, 0]
    assert server.paths == [served]


def test_an_upgrade_says_what_changed(site, server, served, run):
    site.pages(index=":nist:control:`AC-2; AC-3; IA-5`")
    run("sync", site.source)
    moved = samples.control("ac-3", "Gone", ("moved-to", "#ac-2"))
    server.routes[served] = reply(samples.security_controls("5.2", "Users", moved))
    assert run("sync", site.source, "--upgrade").out.splitlines()[:-1] == [
        "SP 800-53r5: the catalogue's release is now 5.2, and was 5.1",
        "SP 800-53r5 AC-2: now titled 'Users'",
        "SP 800-53r5 AC-3: added; withdrawn, moved to AC-2",
    ]


@pytest.mark.parametrize(
    ("route", "said"),
    [
        (reply("", 500), "500"),
        (reply('{"catalog": {"metadata": []}}'), "not in the format of an OSCAL catalogue"),
        (reply(samples.oscal("Revision 5", "5")), "it is the OSCAL of"),
        (reply(samples.security_controls().replace("Controls,", "Low Baseline")), "Baseline"),
    ],
)
def test_a_failed_catalogue_leaves_the_file_alone(site, server, served, run, route, said):
    site.pages(index=":nist:`FIPS 197`")
    run("sync", site.source)
    before = site.records.read_bytes()
    server.routes[served] = route
    site.pages(index=":nist:control:`AC-2`")
    ran = run("sync", site.source)
    assert (ran.code, ran.err.count("\n"), site.records.read_bytes()) == (1, 1, before)
    assert said in ran.err


def test_a_build_that_syncs(site, served, feed):
    site.configure(nist_sources=[str(feed), "oscal"], nist_sync=True)
    built = site.pages(index=":nist:control-title:`IR-4`").build()
    assert (built.warnings, built.citations()[0][0]) == ([], "IR-4 Mishaps")
