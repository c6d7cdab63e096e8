"""Tests the options `:baseline:` and `:uncited:` of `nist-controls`."""

import re

import pytest

from sphinx_nistpubid.pubid.controls.catalogs import CATALOGS

from ... import samples
from ...server import reply
from ...sites import baseline_listing, page, toctree, words
from ...tables import baseline_sources, oscal_sources

MODERATE_PATH = "/SP800-53/rev5/json/NIST_SP-800-53_rev5_MODERATE-baseline_profile-min.json"


def summary(built, name="audit.html"):
    return words(built.body(name).find(string=re.compile("controls of")))


def counts(built):
    return [words(item) for item in built.body("audit.html").select(".nist-families li")]


@pytest.fixture
def manual(site, sync_controls):
    site.pages(rules=":nist:control:`AC-2a; IA-5; PE-1(1)`", audit=baseline_listing("Moderate"))
    sync_controls()
    return site


def test_every_control_is_listed_and_the_uncited_ones_are_marked(manual, run):
    built = manual.build()
    assert summary(built) == "This manual cites 2 of the 5 controls of the Moderate baseline."
    assert counts(built) == [
        "AC Access Control: 1 of 3 cited",
        "IA Identification and Authentication: 1 of 1 cited",
        "IR Incident Response: 0 of 1 cited",
    ]
    assert built.rows("audit.html") == [
        ["AC-2", "Accounts", "Rules"],
        ["AC-2(1)", "Robots", "Not cited"],
        ["AC-10", samples.AWKWARD_TITLE_AS_SHOWN, "Not cited"],
        ["IA-5", "Passwords", "Rules"],
        ["IR-4", "Mishaps", "Not cited"],
    ]
    assert built.warnings == []
    assert built.dead_links() == []
    assert run("check", manual.source).code == 0
    assert "IR-4" not in built.text("genindex.html")


def test_the_pdf(manual):
    pdf = manual.build("latex").pdf()
    assert "This manual cites 2 of the 5 controls" in pdf.text
    assert "IR Incident Response 0 of 1 cited" in pdf.text
    assert "IR-4 Mishaps Not cited" in pdf.text
    assert pdf.dead_links == []


def test_only_the_uncited_controls(manual):
    manual.file("audit.rst", page("Audit", baseline_listing("moderate", ":uncited:")))
    built = manual.build()
    assert [row[0] for row in built.rows("audit.html")] == ["AC-2(1)", "AC-10", "IR-4"]
    assert "2 of the 5" in summary(built)
    assert len(counts(built)) == 3
    assert built.warnings == []
    assert built.dead_links() == []


def test_nothing_is_left_uncited(manual):
    cited = ":nist:control:`AC-2(1); AC-10; IR-4`"
    manual.file("audit.rst", page("Audit", cited + baseline_listing("moderate", ":uncited:")))
    built = manual.build()
    assert built.rows("audit.html") == []
    assert "5 of the 5" in summary(built)
    assert manual.build("latex").pdf().dead_links == []


def test_with_the_other_options(manual, sync_controls):
    options = (":scope: page", ":no-backlinks:", "", "PE-1(2)", "IA-5")
    manual.file(
        "audit.rst", page("Audit", ":nist:control:`IR-4`" + baseline_listing("moderate", *options))
    )
    sync_controls()
    built = manual.build()
    assert summary(built).startswith("This page cites 1 of the 5")
    assert built.rows("audit.html")[3:] == [
        ["IA-5", "Passwords (Not cited)"],
        ["IR-4", "Mishaps"],
        ["PE-1(2)", "Filler"],
    ]


def test_with_statements(manual, sync_controls):
    manual.file("audit.rst", page("Audit", baseline_listing("moderate", ":statements:")))
    (warning,) = manual.build().warnings
    assert "lacks the text for 5 of the controls" in warning
    sync_controls()
    built = manual.build()
    entry = built.body("audit.html").select(".nist-control")[1]
    assert words(entry) == "AC-2(1) Robots (Not cited) Use robots."
    assert built.warnings == []
    assert "statement" not in manual.kept()["controls"]["SP 800-53r5 PE-1(1)"]


@pytest.mark.parametrize(
    ("text", "cited"),
    [
        (":nist:control:`AC-2 through AC-5`", "AC-2 AC-3 AC-4 AC-5"),
        (":nist:control:`AC-3–AC-5, AC-2(1)`", "AC-2(1) AC-3 AC-4 AC-5"),
        (":nist:control:`AC-2(1) to AC-4(1)`", "AC-2(1) AC-3 AC-4 AC-4(1)"),
        (":nist:control:`AC-2 and AC-5`", "AC-2 AC-5"),
        (":nist:control:`AC-2; AC-5`", "AC-2 AC-5"),
        (":nist:control:`AC-5 to AC-2`", "AC-2 AC-5"),
        (":nist:control:`AC-2 - IA-5`", "AC-2"),
        (":nist:control:`AC-4(1)(a); AC-3.1; AC`", "AC-3 AC-4(1)"),
        (":nist:control:`AC-2; SP 800-53r4 AC-3`", "AC-2"),
        (".. only:: latex\n\n   :nist:control:`AC-2`", ""),
    ],
)
def test_what_counts_as_cited(site, text, cited):
    site.file("own.json", samples.profile("ac-2", "ac-2.1", "ac-3", "ac-4", "ac-4.1", "ac-5"))
    built = site.pages(rules=text, audit=baseline_listing("own.json")).build()
    assert [row[0] for row in built.rows("audit.html") if row[-1] == "Rules"] == cited.split()
    assert f"cites {len(cited.split())} of the 6 controls of Our Profile." in summary(built)
    assert built.warnings == []
    assert built.dead_links() == []


def test_a_rebuild_after_one_more_citation_equals_a_clean_build(manual):
    manual.build()
    manual.file("rules.rst", page("Rules", ":nist:control:`AC-2a; IA-5; PE-1(1); IR-4`"))
    again, clean = manual.build(), manual.build(folder="clean")
    assert again.read == {"rules"}
    assert again.warnings == []
    assert "3 of the 5" in summary(again)
    for name in ("audit.html", "rules.html", "genindex.html"):
        assert again.text(name) == clean.text(name)


def test_a_profile_is_read_again_when_it_changes(site, sync_controls):
    site.pages(index=toctree("sub/audit"))
    site.file("sub/audit.rst", page("Audit", baseline_listing("own.json")))
    assert "cannot be read" in site.build().warnings[0]
    site.file("sub/own.json", samples.profile("ac-2", title="R&D <b>_1</b>"))
    sync_controls()
    built = site.build()
    assert summary(built, "sub/audit.html").endswith("0 of the 1 controls of R&D <b>_1</b>.")
    assert built.warnings == []
    assert site.kept()["version"] == 2
    excluded = [{"with-ids": ["ir-4"]}]
    site.file("sub/own.json", samples.profile("ac-2", "ia-5", "ir-4", exclude_controls=excluded))
    built = site.build()
    assert [row[0] for row in built.rows("sub/audit.html")] == ["AC-2", "IA-5"]
    assert "lacks the text for 1 of the controls of 'Our Profile'" in built.warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_profile_as_windows_saves_it(site, encoding):
    text = "\n" + samples.profile("AC-2", "ac-2.1", "ac-2")
    site.file("Own.JSON", "").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    built = site.pages(audit=baseline_listing("/Own.JSON")).build()
    assert [row[0] for row in built.rows("audit.html")] == ["AC-2", "AC-2(1)"]


REFUSED_PROFILES = {
    "includes all the controls": samples.profile(include_all={}),
    "by a pattern": samples.profile(include_controls=[{"matching": [{"pattern": "ac-*"}]}]),
    "'with-child-controls'": samples.profile(
        include_controls=[{"with-ids": ["ac-2"], "with-child-controls": "yes"}]
    ),
    "it lists 'ours-1x9'": samples.profile("ac-2", "ours-1x9"),
    "it lists 'ac'": samples.profile("ac"),
    "selects no control": samples.profile(),
    "it lists '7'": samples.profile(7),
    "not in the format": '{"profile": {}}',
    "not a resolved profile": samples.OUTCOMES,
    "damaged or cut short": samples.profile("ac-2")[:-9],
    "not OSCAL in JSON": "<profile/>",
}


@pytest.mark.parametrize("cause", REFUSED_PROFILES)
def test_any_other_profile_is_refused_with_the_cause(site, cause):
    site.file("own.json", REFUSED_PROFILES[cause])
    built = site.pages(index=":nist:control:`AC-2`" + baseline_listing("own.json")).build()
    (warning,) = built.warnings
    assert warning.startswith("index.rst:6: WARNING: no baseline is listed, as we cannot use own")
    assert cause in warning
    assert built.rows() == []


@pytest.mark.parametrize(
    ("directive", "catalogs", "said"),
    [
        (baseline_listing("medium"), [], "not one of low, moderate, high, privacy"),
        (baseline_listing("https://example.org/a.json"), [], "download it"),
        (baseline_listing("."), [], "not a file"),
        (baseline_listing("privacy"), ["SP 800-53r4"], "SP 800-53r4 has no privacy baseline"),
        (
            baseline_listing("low"),
            ["SP 800-53r4", "SP 800-53r5"],
            "name one in the option :catalog:",
        ),
        (baseline_listing("low", ":catalog: CSF 2.0"), [], "which the option :catalog: leaves out"),
        (
            baseline_listing("low", ":catalog: SP 800-53r4"),
            [],
            "the SP 800-53r4 low baseline is not in",
        ),
        ("\n\n.. nist-controls::\n   :uncited:", [], "needs a :baseline:"),
    ],
)
def test_options_that_give_no_baseline(site, directive, catalogs, said):
    site.configure(nist_controls=catalogs)
    built = site.pages(index=f":nist:control:`SP 800-53r5 AC-2`{directive}").build()
    (warning,) = built.warnings
    assert said in warning
    assert built.rows() == []


def test_a_profile_of_another_edition_than_the_citations(site):
    site.file("own.json", samples.profile("ac-2", revision=4))
    built = site.pages(audit=":nist:control:`AC-2`" + baseline_listing("own.json")).build()
    assert "is of SP 800-53r4, but the project cites only SP 800-53r5" in built.warnings[0]
    assert "0 of the 1" in summary(built)


def test_a_baseline_is_stored_only_while_a_page_shows_it(manual, sync_controls):
    stored = manual.kept()
    assert stored["version"] == 4
    manual.file("audit.rst", page("Audit", baseline_listing("moderat")))
    assert "no record is dropped" in sync_controls().out
    assert manual.kept() == stored
    manual.file("audit.rst", page("Audit"))
    assert sync_controls().out.splitlines()[:-1] == [
        "SP 800-53r5 moderate baseline: dropped, as no page needs it"
    ]
    assert "baselines" not in manual.kept()
    assert len(manual.kept()["controls"]) == 3


def test_a_damaged_baseline_in_the_records_file(manual):
    manual.records.write_text(
        manual.records.read_text("utf-8").replace('"IR-4"', '"four"'), "utf-8"
    )
    (warning,) = manual.build().warnings
    assert "in 'SP 800-53r5 moderate': 'controls' must have only labels" in warning


@pytest.fixture
def served(site, server, feed, monkeypatch):
    monkeypatch.setenv("NISTPUBID_OSCAL_URL", server.url)
    server.routes[f"/{CATALOGS['SP 800-53r5'].oscal_path}"] = reply(samples.security_controls())
    server.routes[MODERATE_PATH] = reply(samples.moderate_baseline())
    site.configure(nist_sources=[str(feed), "oscal"])
    return site.pages(audit=baseline_listing())


def test_a_baseline_is_fetched_once_and_changes_only_in_an_upgrade(served, server, run):
    assert run("sync", served.source).out.splitlines()[:2] == [
        "SP 800-53r5: added",
        "SP 800-53r5 moderate baseline: added, 5 controls",
    ]
    server.routes[MODERATE_PATH] = reply(samples.moderate_baseline("pe-1.1"))
    assert "unchanged" in run("sync", served.source).out
    assert served.build().warnings == []
    assert len(server.paths) == 2
    assert "baseline: now has PE-1(1)\n" in run("sync", served.source, "--upgrade").out


def test_a_build_that_syncs(served, feed):
    served.configure(nist_sources=[str(feed), "oscal"], nist_sync=True)
    built = served.build()
    assert built.warnings == []
    assert built.rows("audit.html")[0][1] == "Accounts"


@pytest.mark.parametrize(
    ("route", "said"),
    [
        (reply("", 500), "answered 500"),
        (reply(samples.moderate_baseline()[:-40]), "cut short"),
        (reply("profile:\n  uuid: 1"), "JSON file"),
    ],
)
def test_a_failed_baseline_leaves_the_file_alone(served, server, run, route, said):
    run("sync", served.source)
    before = served.records.read_bytes()
    server.routes[MODERATE_PATH] = route
    ran = run("sync", served.source, "--upgrade")
    assert ran.code == 1
    assert said in ran.err
    assert served.records.read_bytes() == before


def test_one_baseline_never_stands_in_for_another(site, run, control_sources):
    site.pages(audit=baseline_listing("high"))
    said = run("sync", site.source, *control_sources).out
    assert "SP 800-53r5 high baseline: no source has it" in said
    assert "SP 800-53r5: not looked up" in said


@pytest.mark.parametrize(
    ("revision", "totals"),
    [
        (5, {"low": 149, "moderate": 287, "high": 370, "privacy": 96}),
        (4, {"low": 124, "moderate": 261, "high": 343}),
    ],
)
def test_the_totals_of_nists_baselines(site, run, real_sources, revision, totals):
    sources = (*real_sources[:2], *baseline_sources(), *oscal_sources())
    site.configure(nist_controls=f"SP 800-53r{revision}")
    site.pages(**{level: baseline_listing(level) for level in totals})
    assert run("sync", site.source, *sources).code == 0
    built = site.build()
    assert built.warnings == []
    assert built.dead_links() == []
    for level, total in totals.items():
        rows = built.rows(f"{level}.html")
        assert f"cites 0 of the {total} controls" in summary(built, f"{level}.html")
        assert len(rows) == total
        assert [row for row in rows if not row[1] or "(Un" in row[1]] == []


def test_a_profile_with_no_title_goes_by_its_file_name(site):
    site.file("own.json", samples.profile("ac-2", title=" "))
    assert summary(site.pages(audit=baseline_listing("own.json")).build()).endswith(" of own.json.")
