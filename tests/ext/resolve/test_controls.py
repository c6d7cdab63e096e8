"""Tests controls, from the role to the records file and the warnings."""

import gzip
import json
import re
import shutil
from operator import itemgetter
from pathlib import Path

import pytest
from sphinx.errors import ConfigError

from sphinx_nistpubid.pubid.controls.catalogs import CATALOGS

from ... import samples
from ...server import reply
from ...sites import DOI, kinds, words
from ...tables import cases, corpus_folder, oscal_copies, oscal_sources

CPRT = "https://csrc.nist.gov/projects/cprt/catalog#/cprt/framework/version/"
IN_REV_5 = f"{CPRT}SP_800_53_5_2_0/home?element="
OLD_RELEASE = "oscal/NIST_SP-800-53_rev5_catalog-min-2021.json.gz"
LEFT_OVER = r"[{}*#]|insert:|_ODP|_smt|Formerly|defined value\]"
VERSION_1 = Path(__file__).parents[2] / "records/lockfile/formats/version-1.json"


@pytest.fixture
def builds(once, site, run, real_sources):
    """Return a function that builds a page for each label, before and after a sync."""

    def build(labels, catalogs):
        site.configure(**{"nist_controls": catalogs.split(",")} if catalogs else {})
        site.pages(**{f"p{n}": f":nist:control:`{label}`" for n, label in enumerate(labels)})
        before = site.build()
        assert run("sync", site.source, *real_sources, *oscal_sources()).code == 0
        return before, site.build(folder="synced")

    return lambda rows, catalogs="": once(build, tuple(row[0] for row in rows), catalogs)


@pytest.mark.parametrize("row", cases("controls"), ids=itemgetter(0))
def test_the_table_of_cases(builds, row):
    _, prints, link, title, warning, names = row
    rows = cases("controls")
    before, after = builds(rows)
    name = f"p{rows.index(row)}"
    for built in (before, after):
        ((text, href),) = built.citations(f"{name}.html")
        assert text == prints
        assert link.lower() in ("*", (href or "").lower())
    assert title in after.body(f"{name}.html").select_one(".nist-citation").get("title", "")
    early, late = before.warnings_on(name), after.warnings_on(name)
    assert kinds(early) == ([warning] if warning == "nist.syntax" else [])
    assert warning == "*" or kinds(late) == ([warning] if warning else [])
    assert names in "".join(late)


@pytest.mark.parametrize("row", cases("labels"), ids=itemgetter(0))
def test_the_table_of_labels(builds, row):
    _, catalogs, prints, link, warning, names = row
    rows = [each for each in cases("labels") if each[1] == catalogs]
    before, after = builds(rows, catalogs)
    name = f"p{rows.index(row)}"
    for built in (before, after):
        assert prints in ("*", words(built.body(f"{name}.html").p))
        href = built.citations(f"{name}.html")[0][1] or ""
        assert link.lower() in ("*", href.lower())
    warnings = after.warnings_on(name)
    assert warning == "*" or (warning in kinds(warnings) if warning else not warnings)
    assert names in "".join(warnings)


def test_enhanced_requirements_and_the_ai_framework(site, sync, tmp_path):
    (tmp_path / "a").write_text(samples.ENHANCED_REQUIREMENTS)
    (tmp_path / "b").write_text(samples.AI_OUTCOMES)
    role = ":nist:control-title:`03.01.01E; GOVERN 1.6; GOVERN 1; 03.01.03E`"
    site.pages(index=f"{role}\n\n.. nist-controls::\n   :statements:")
    sync("--source", tmp_path / "a", "--source", tmp_path / "b")
    built = site.build()
    assert [text for text, _ in built.citations()] == [
        *("03.01.01E Two Keys", "GOVERN 1.6 Systems are counted", "GOVERN 1 Policies exist"),
        "03.01.03E",
    ]
    assert site.kept()["controls"]["SP 800-172r3 03.01.01E"]["statement"] == ["Ask two people."]
    assert "into 03.01.09E, addressed by SP 800-171r3 03.01.03;" in "".join(built.warnings)


def test_the_parts_of_an_enhanced_requirement(site, run, tmp_path):
    (tmp_path / "a").write_text(samples.ENHANCED_REQUIREMENTS)
    role = ":nist:control:`03.01.09E.a; 03.01.09E-b; ES-03.01.09E-a-1; 03.01.09E-c`"
    site.pages(index=f"{role}\n\n.. nist-controls::\n   :statements:")
    run("sync", site.source, "--source", tmp_path / "a")
    (warning,) = (line for line in site.build().warnings if "nist.unknown" in line)
    assert "has no 03.01.09E.c; did you mean 03.01.09E.b" in warning
    assert site.kept()["controls"]["SP 800-172r3 03.01.09E"]["statement"] == [
        "a. Post:",
        "  1. [Assignment: organization-defined guards],",
        "b. Watch [Assignment: organization-defined gates].",
    ]


@pytest.mark.parametrize("whole", [samples.ENHANCED_REQUIREMENTS, samples.AI_OUTCOMES], ids=len)
def test_an_excerpt_is_not_the_catalogue(site, run, tmp_path, whole):
    excerpt = json.loads(whole)
    excerpt["catalog"]["groups"][0]["controls"].pop()
    (tmp_path / "a").write_text(json.dumps(excerpt))
    site.pages(index=":nist:control:`03.01.01E; GOVERN 1`")
    ran = run("sync", site.source, "--source", tmp_path / "a")
    assert ran.code == 1
    assert "use NIST's whole catalogue" in ran.err


def test_the_enhanced_requirements_of_2021_are_checked_from_the_next_sync(site, sync):
    site.pages(index=":nist:`SP 800-172`")
    sync()
    site.as_synced_by_an_earlier_release()
    site.pages(index=":nist:control:`3.14.7e; 3.14.8e; 3.3.1e; AC.L3-3.1.3e`")
    assert site.build().warnings == []
    sync()
    first, second = site.build().warnings
    assert "SP 800-172 has no 3.14.8e; did you mean 3.14.7e" in first
    assert "SP 800-172 has no 3.3.1e" in second


def test_a_frozen_edition_is_checked_from_its_first_sync(site, run, real_sources):
    site.configure(nist_allow_outdated=["CSF 1.1"])
    run("sync", site.pages(index=":nist:`CSF 1.1`").source, *real_sources)
    site.as_synced_by_an_earlier_release()
    assert site.pages(index=":nist:control:`CSF 1.1 PR.AC-8`").build().warnings == []
    run("sync", site.source, *real_sources)
    built = site.pages(index=":nist:control:`CSF 1.1 PR.AC-8; PR.AC-7`").build()
    assert kinds(built.warnings) == ["nist.unknown", "nist.unsynced"]


def test_an_ordinary_link_to_a_control(site, sync, sync_controls, run, feed):
    old = "https://nvd.nist.gov/800-53/Rev4/control/CM-9"
    site.configure(nist_cite_links=True)
    site.pages()
    sync()
    site.as_synced_by_an_earlier_release()
    site.pages(index=f"`shared <{IN_REV_5}AC-02(10)>`__ {old}\n\n.. nist-controls::")
    assert site.build().warnings == []
    sync_controls()
    built = site.build()
    assert [row[0] for row in built.rows()] == ["AC-2(10)", "CM-9"]
    assert kinds(built.warnings) == ["nist.withdrawn"] * 2
    assert built.dead_links() == []
    before = (site.source / "index.rst").read_text()
    assert "SP 800-53r4: withdrawn" in run("scan", site.source, "--fix", "--source", feed).out
    assert (site.source / "index.rst").read_text() == before


@pytest.mark.parametrize(
    ("label", "said"),
    [
        ("AU-2", "event types defined in AU-2a.) along"),
        ("SP 800-53r4 PL-5", "incorporated into another part of SP 800-53r4"),
        ("SP 800-53r4 AC-2", "SP 800-53r4 is withdrawn"),
        ("SP 800-53r4 AR-2", "Appendix J"),
        ("PO.1.3", "own software\n"),
        ("PW.3.1", "moved to PO.1.3"),
    ],
)
def test_what_show_says_of_nists_awkward_entries(run, real_sources, label, said):
    ran = run("show", label, *real_sources[:2], *oscal_sources())
    assert said in ran.out + ran.err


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
        ("CSF 2.0", 185, 91),
        ("SP 800-171r3", 130, 33),
        ("SSDF 1.1", 61, 0),
    ],
)
def test_every_entry_of_a_real_catalogue(site, run, real_sources, name, least, withdrawn):
    path = oscal_copies()[name]
    entries = list(entries_in(json.loads(gzip.decompress(path.read_bytes()))["catalog"]))
    labels = [label_of(entry) for entry in entries]
    site.configure(nist_controls=name, nist_index=False)
    roles = "\n\n".join(f":nist:control:`{label}`" for label in reversed(labels))
    site.pages(cited=roles, table=".. nist-controls::")
    assert run("sync", site.source, *real_sources, "--source", path).code == 0
    built = site.build()
    assert [text for text, _ in built.citations("cited.html")] == labels[::-1]
    rows = {row[0]: row for row in built.rows("table.html")}
    assert len(rows) == len(labels) >= least
    assert name == "CSF 2.0" or list(rows) == labels  # The CSF's file is not in NIST's own order.
    for label, entry in zip(labels, entries, strict=True):
        is_withdrawn = "'withdrawn'" in str(entry.get("props")).lower()
        is_withdrawn |= name == "CSF 2.0" and "'example'" not in str(entry)
        shown_title, has_status, _ = rows[label][1].partition("(Withdrawn")
        assert bool(has_status) == is_withdrawn
        title = entry["title"]
        if title.removeprefix("SP_800_171_") == label:
            title = next((p["prose"] for p in entry.get("parts", ()) if "prose" in p), "")
            title = title.partition(" .Formerly")[0]
        assert shown_title.rstrip(". ") == " ".join(title.split()).rstrip(".")
    assert sum(f"{name} " in w and " was withdrawn, " in w for w in built.warnings) >= withdrawn
    assert sum("(Withdrawn" in row[1] for row in rows.values()) == withdrawn
    families = json.loads(gzip.decompress(path.read_bytes()))["catalog"]["groups"]
    headings = (words(each) for each in built.body("table.html").select(".nist-family"))
    assert {heading.partition(" ")[2].lower() for heading in headings} == {
        family["title"].lower() for family in families
    }
    assert set(kinds(built.warnings)) <= {"nist.withdrawn"}


def test_what_a_real_release_changed(site, run, real_sources):
    site.pages(index=":nist:control:`AC-2; SA-24; SI-2(7); AC-3`")
    old = corpus_folder() / OLD_RELEASE
    assert "SA-24: the catalogue lacks it" in run("sync", site.source, "--source", old).out
    said = run("sync", site.source, "--upgrade", *real_sources, *oscal_sources()).out
    assert "release is now 5.2.0, and was 5.0.1" in said
    assert "SP 800-53r5: 2 controls added" in said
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
    assert "CSF 2.0 PR.AA-06" in site.kept()["controls"]
    assert "CSF 2.0 GV.OC-01" not in site.kept()["controls"]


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
    assert list(site.kept()["controls"]) == ["SP 800-53r5 IA-5"]
    assert "unchanged" in sync_controls().out


def test_a_locator_counts_from_the_sync_that_migrates_the_file(site, sync, sync_controls, run):
    site.pages(
        index=":nist:`SP 800-53r5 AC-2(1)`, :nist:`SP 800-53r5, AC-99`\n\n.. nist-controls::"
    )
    sync()
    released = site.kept() | {"version": 1}
    del released["catalogs"], released["controls"]
    site.records.write_text(json.dumps(released))
    before = site.build()
    assert before.warnings == []
    assert before.rows() == []
    assert run("check", site.source).code == 0
    sync_controls()
    after = site.build()
    assert after.citations() == before.citations()
    assert kinds(after.warnings) == ["nist.unknown"]
    assert [row[:2] for row in after.rows()] == [
        ["AC-2(1)", "Accounts | Robots"],
        ["AC-99", "(Unknown)"],
    ]
    assert site.kept()["version"] == 2
    assert site.kept()["records"] == released["records"]


def test_a_file_that_needs_no_controls_stays_at_version_1(site, sync_controls):
    site.pages(index=":nist:`SP 800-53r4; TN 1297`")
    shutil.copy(VERSION_1, site.records)
    sync_controls()
    assert site.kept()["version"] == 1


def test_with_no_catalogue_a_control_stays_unchecked(site, sync, sync_controls):
    site.pages(index=":nist:control:`AC-99; CSF 1.1 PR.AC-1`\n\n.. nist-controls::")
    assert "SP 800-53r5: no source has this catalogue" in sync().out
    built = site.build()
    assert not [line for line in built.warnings if "AC-" in line]
    assert words(built.body()).count("not been checked") == 1
    sync_controls()
    assert site.build().rows() == [["AC-99", "(Unknown)", "Index"], ["PR.AC-1", "Index"]]


@pytest.fixture
def served(site, server, feed, monkeypatch):
    monkeypatch.setenv("NISTPUBID_OSCAL_URL", server.url)
    site.configure(nist_sources=[str(feed), "oscal"])
    path = f"/{CATALOGS['SP 800-53r5'].oscal_path}"
    server.routes[path] = reply(samples.security_controls())
    return path


def test_only_a_cited_catalogue_is_fetched_and_only_once(site, server, served, run):
    site.pages(index=":nist:`SP 800-53r5`")
    assert run("sync", site.source).code == 0
    assert server.paths == []
    site.pages(index=":nist:control:`AC-2`")
    assert [run("sync", site.source).code for _ in range(2)] == [0, 0]
    assert server.paths == [served]


def test_an_upgrade_says_what_changed(site, server, served, run):
    site.pages(index=":nist:control:`AC-2; AC-3; IA-5`")
    run("sync", site.source)
    moved = samples.control("ac-3", "Gone", ("moved-to", "#ac-2"))
    server.routes[served] = reply(samples.security_controls("5.2", "Users", moved))
    assert run("sync", site.source, "--upgrade").changes == [
        "SP 800-53r5: the catalogue's release is now 5.2, and was 5.1",
        "SP 800-53r5 AC-2: now titled 'Users'",
        "SP 800-53r5 AC-3: added; withdrawn, moved to AC-2",
    ]


def test_a_build_that_syncs(site, served, feed):
    site.configure(nist_sources=[str(feed), "oscal"], nist_sync=True)
    built = site.pages(index=":nist:control-title:`IR-4`").build()
    assert built.warnings == []
    assert built.citations()[0][0] == "IR-4 Mishaps"


@pytest.mark.parametrize(
    "name", ["SP 800-53r5", "SP 800-53r4", "CSF 2.0", "SP 800-171r3", "SSDF 1.1", 2021]
)
def test_every_statement_of_a_real_catalogue_prints_cleanly(site, run, real_sources, name):
    path = oscal_copies().get(name, corpus_folder() / OLD_RELEASE)
    entries = list(entries_in(json.loads(gzip.decompress(path.read_bytes()))["catalog"]))
    site.configure(
        nist_controls=[name] if name != 2021 else [], suppress_warnings=["nist.withdrawn"]
    )
    listed = "".join(f"\n   {label_of(entry)}" for entry in entries)
    site.pages(index=f".. nist-controls::\n   :statements:\n{listed}")
    assert run("sync", site.source, *real_sources[:2], "--source", path).code == 0
    built = site.build()
    shown = {words(each.a): each for each in built.body().select(".nist-control")}
    assert len(shown) == len(entries)
    assert built.warnings == []
    for key, record in site.kept()["controls"].items():
        if entry := shown.get(key.rpartition(" ")[2]):
            text = words(entry)
            assert not re.search(LEFT_OVER, text), text
            assert text.count("[") == text.count("]"), text
            assert list(parts_in(entry)) == record.get("parts", "").split(), key
            assert all(
                line.split(maxsplit=1)[-1] in text
                for line in record["statement"]
                if " " in line.strip()
            )
    pdf = site.build("latex").pdf()
    assert not re.search(LEFT_OVER + r"|\[U\+", pdf.text)
    assert pdf.text.count("[Assignment") == words(built.body()).count("[Assignment")


def parts_in(parent, path=""):
    """Name each list item by the letters and numbers that a browser shows for it."""
    for parts in parent.find_all("ol", recursive=False):
        for number, item in enumerate(parts.find_all("li", recursive=False), 1):
            step = str(number) if "arabic" in parts["class"] else chr(ord("a") + number - 1)
            yield path + step
            yield from parts_in(item, f"{path}{step}.")


def test_a_move_to_another_edition_names_the_controls_with_another_title(
    site, sync_controls, tmp_path, monkeypatch
):
    old = samples.security_controls("4", "Network Accounts").replace("Revision 5", "Rev. 4")
    (tmp_path / "old").write_text(old.replace("Passwords", "PASSWORDS"))
    monkeypatch.chdir(site.source)
    site.configure(nist_controls="SP 800-53r4")
    site.pages(index=":nist:control:`AC-2a; IA-5`", more=".. nist-controls::\n\n   IR-4\n   AC-2")
    sync_controls("--source", tmp_path / "old")
    site.configure(nist_controls="SP 800-53r5")
    assert [line for line in sync_controls().changes if "titled" in line] == [
        "SP 800-53r5 AC-2: titled 'Accounts', but 'Network Accounts' in SP 800-53r4;"
        " cited at index.rst:4, more.rst:7"
    ]
    assert "titled" not in sync_controls().out


def test_a_move_to_another_edition_names_a_control_within_a_range(site, sync_controls, tmp_path):
    old = samples.security_controls("4", "Network Accounts", samples.control("ac-1"))
    (tmp_path / "old").write_text(old.replace("Revision 5", "Rev. 4"))
    site.configure(nist_controls="SP 800-53r4")
    site.pages(index=":nist:control:`AC-1 through AC-10`\n\n.. nist-controls::")
    sync_controls("--source", tmp_path / "old")
    site.configure(nist_controls="SP 800-53r5")
    assert "AC-2: titled 'Accounts', but 'Network Accounts'" in sync_controls().out


def test_a_sync_points_out_an_objective_that_looks_like_an_enhancement(site, sync_controls):
    site.pages(index=":nist:control:`AC-2.1; AC-2.10; ac-2.10; AC-2.2(ii)`")
    (note,) = (line for line in sync_controls().changes if "objective" in line)
    assert note.startswith("AC-2.10: read as an assessment objective of AC-2;")
    assert "write AC-2(10); cited at " in note
    assert site.build().citations()[0] == ("AC-2.1", f"{IN_REV_5}AC-02")
