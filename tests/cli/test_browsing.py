"""Tests the commands `show`, `search` and `report`."""

import csv

import pytest

from .. import samples
from ..server import reply


def test_show(run, feed):
    assert run("show", "SP", "800-53r4", "--source", feed).out == (
        "NIST SP 800-53r4\n"
        "  Title:     Old Controls\n"
        "  Authors:   Joint Task Force\n"
        "  Date:      2013-06\n"
        "  Link:      https://doi.org/10.6028/NIST.SP.800-53r4\n"
        "  Page:      https://csrc.nist.gov/pubs/sp/800/53/r4/final\n"
        "  Status:    withdrawn, replaced by SP 800-53r5\n"
        "  Withdrawn: 2016-01-02\n"
        "Editions\n"
        "  NIST SP 800-53    2005  withdrawn, replaced by SP 800-53r5\n"
        "  NIST SP 800-53r4  2013  withdrawn, replaced by SP 800-53r5\n"
        "  NIST SP 800-53r5  2020  current\n"
    )


def test_search_fails_if_a_source_fails_although_another_has_matches(run, feed, dead_url):
    ran = run("search", "Lattices", "--source", dead_url, "--source", feed)
    assert "FIPS 203" in ran.out
    assert ran.code == 1


def test_what_has_no_status_is_not_called_current(run, catalogue):
    out = run("show", "TN 1297", "--source", catalogue).out
    assert "Status:    unknown" in out
    assert "current" not in out


def test_show_tells_unknown_from_unreachable(run, feed, dead_url):
    assert "did you mean SP 800-53r5" in run("show", "SP 800-53r9", "--source", feed).err
    ran = run("show", "SP 800-53r9", "--source", dead_url)
    assert ran.code == 1
    assert len(ran.err.splitlines()) == 1
    assert "cannot be reached" in ran.err


def test_an_old_copy_stands_in_for_a_failing_server(run, server, monkeypatch):
    server.routes["/"] = reply(samples.feed_zip())
    run("show", "FIPS 203", "--source", server.url)
    server.routes["/"] = reply(status=500)
    monkeypatch.setattr("sphinx_nistpubid.records.sources.indexed._DAY", 0)
    ran = run("show", "FIPS 203", "--source", server.url)
    assert "Lattices" in ran.out
    assert "using the copy in the cache" in ran.err


@pytest.mark.parametrize(
    ("words", "first"),
    [
        (["kuyatt"], "NIST TN 1297  1994  The uncertainty guide: a note"),
        (["DEVICE", "connected"], "NIST IR 8228  2019  =Connected | devices"),
        (["resume"], f"NIST SP 800-38D  2007  {samples.AWKWARD_TITLE_AS_SHOWN}"),
        (
            ['"old', "modules*"],
            "NIST FIPS 140-2  2001  Old Modules [superseded, replaced by FIPS 140-3]",
        ),
    ],
)
def test_search(run, feed, catalogue, words, first):
    ran = run("search", *words, "--source", feed, "--source", catalogue)
    assert ran.code == 0
    assert ran.out.splitlines() == [first]


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("Handbook 44", ["NIST HB 44-2024", "NIST HB 44-2023"]),
        ("HB 44", ["NIST HB 44-2024", "NIST HB 44-2023"]),
        ("Handbook 44 (2019)", ["NIST HB 44-2019", "NIST HB 44-2024"]),
        ("FIPS 140", ["NIST FIPS 140-3", "NIST FIPS 140-2", "NIST FIPS 140-1", "NBS FIPS 140"]),
        ("Special Publication 800-53", ["NIST SP 800-53r5", "NIST SP 800-53r4"]),
        ("800-53 Rev. 3", ["NIST SP 800-53r3", "NIST SP 800-53r5", "NIST SP 800-53r4"]),
        ("SP 800-90", ["NIST SP 800-90Ar1", "NIST SP 800-90A", "NIST SP 800-90B"]),
    ],
)
def test_search_for_an_identifier_lists_its_editions(run, real_sources, words, first):
    lines = run("search", *words.split(), *real_sources).out.splitlines()
    assert [line.split("  ")[0] for line in lines[: len(first)]] == first


@pytest.mark.parametrize("words", ["HB 105-1", "tolerances field standard weights"])
def test_search_marks_an_edition_of_which_a_later_one_exists(run, real_sources, words):
    out = run("search", words, "--limit", 60, *real_sources).out
    lines = {line.split("  ")[0]: line for line in out.splitlines()}
    assert lines["NIST HB 105-1-1990"].endswith("[a later edition exists, HB 105-1-2019]")
    assert "[" not in lines["NIST HB 105-1-2019"]


@pytest.mark.parametrize("typed", ["Handbook 44 (2024)", "HB 44e2024", "HB 44-2024"])
def test_show_has_one_spelling_for_an_edition(run, real_sources, typed):
    out = run("show", typed, *real_sources).out
    assert out.startswith("NIST HB 44-2024\n")
    assert "e2024" not in out


def test_warnings_name_an_edition_as_its_reader_knows_it(site, run, real_sources):
    site.pages(index=":nist:`Handbook 44 (2019)`")
    run("sync", site.source, *real_sources)
    site.pages(index=":nist:`Handbook 44 (2019); Handbook 105-1 (2019)`")
    out = run("check", site.source).out
    assert ": HB 44-2019 is not the newest" in out
    assert ": HB 105-1 (2019) is not in nist-records.json" in out


def test_search_with_a_limit_and_with_no_match(run, feed):
    assert len(run("search", "task", "--limit", 2, "--source", feed).out.splitlines()) == 2
    ran = run("search", "NEAR(", "--source", feed)
    assert ran.code == 1
    assert "nothing matches" in ran.err


def test_report(run, catalogue):
    lines = run("report", "--source", catalogue).out.splitlines()
    assert (
        lines[0]
        == "ID changed? | New PubID | Document ID | DOI changed? | New PubID-MR | DOI | Title"
    )
    assert lines[-2] == (
        "✅ | NIST SP 800-57pt1r3 | NIST SP 800-57p1r3 | ✅ | NIST.SP.800-57pt1r3"
        " | NIST.SP.800-57p1r3 | Older keys"
    )
    assert all(line.count(" | ") == 6 for line in lines)


def test_report_as_csv_starts_no_formula(run, catalogue):
    rows = list(csv.reader(run("report", "--csv", "--source", catalogue).out.splitlines()))
    assert len(rows) == 7
    assert rows[4] == [
        *("true", "NIST IR 8228", "NISTIR 8228", "false", "NIST.IR.8228", "NIST.IR.8228"),
        "'=Connected | devices",
    ]


def test_report_of_only_what_changes(run, tmp_path):
    same = samples.mods(
        "NIST SP", "800-12", "<title>Same</title>", samples.located("NIST.SP.800-12")
    )
    path = tmp_path / "one.xml"
    path.write_text(samples.collection(same))
    assert " - | NIST SP 800-12 | NIST SP 800-12 |  - |" in run("report", "--source", path).out
    assert "800-12" not in run("report", "--updated", "--source", path).out


def test_show_a_control(run, control_sources):
    assert run("show", "ac-02", *control_sources).out.splitlines() == [
        "NIST SP 800-53r5 AC-2",
        "  Title:     Accounts",
        "  Status:    current",
        "  Link:      https://csrc.nist.gov/projects/cprt/catalog"
        "#/cprt/framework/version/SP_800_53_5_2_0/home?element=AC-02",
        "  Release:   5.1",
        "Statement",
        "  a. Name [Assignment: organization-defined keepers];",
        "  b. Then:",
        "    1. [Selection (one or more): lock; erase] idle logins.",
    ]
    assert "Mishaps" in run("show", "IR-4", *control_sources).out
    assert "incorporated into AC-2b" in run("show", "AC-2(10)", *control_sources).out


def test_show_a_control_that_cannot_be_found(run, control_sources, feed):
    unknown, no_catalog = (
        run("show", "AC-3", *control_sources),
        run("show", "AC-2", "--source", feed),
    )
    assert unknown.code == 1
    assert no_catalog.code == 1
    assert "did you mean AC-2" in unknown.err
    assert "give --source oscal" in no_catalog.err


def test_search_controls_by_title_and_statement(run, control_sources):
    assert run("search", "robot", *control_sources).out == "SP 800-53r5 AC-2(1)  Robots\n"
    assert run("search", "idle", "logins", *control_sources).out == "SP 800-53r5 AC-2  Accounts\n"


def test_search_lists_current_finals_first(run, real_sources):
    lines = run("search", "key", "management", "--limit", "4", *real_sources).out.splitlines()
    assert any(line.startswith("NIST SP 800-57pt1r5 ") for line in lines)
    assert [line for line in lines if "[" in line or "pd " in line] == []


def test_the_help_of_show_has_one_identifier(run):
    assert "..." not in run("show", "--help").out
