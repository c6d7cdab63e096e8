"""Tests that `sync` names editions as a reader does, and prints what needs action last."""

import pytest

from .. import samples

ADVICE = "A build will warn. Run 'nistpubid check' for the place and the fix of each warning."


@pytest.fixture(autouse=True)
def in_the_project(site, monkeypatch):
    monkeypatch.chdir(site.source)


def test_plain_additions_are_counted_and_what_needs_action_comes_last(site, sync_controls):
    site.pages(index=":nist:control:`AC-2, AC-2(10), IA-5, IR-4` :nist:`SP 800-53r4; FIPS 203`")
    assert sync_controls().out.splitlines() == [
        "FIPS 203: added",
        "SP 800-53r5: added",
        "SP 800-53r5: 3 controls added",
        "nist-records.json: written, 4 records, 4 controls",
        "",
        "This needs your attention:",
        "  SP 800-53r4: added; withdrawn, replaced by SP 800-53r5",
        "  SP 800-53r5 AC-2(10): added; withdrawn, incorporated into AC-2b",
        ADVICE,
    ]
    assert sync_controls().out.splitlines()[1:] == [ADVICE]


@pytest.mark.parametrize(
    "setting", [{"nist_allow_outdated": ["SP 800-53r4"]}, {"suppress_warnings": ["nist.withdrawn"]}]
)
def test_a_withdrawal_that_the_project_accepts_needs_no_action(site, sync, setting):
    site.configure(**setting)
    site.pages(index=":nist:`SP 800-53r4`")
    first, last = sync().out.splitlines()
    assert first == "SP 800-53r4: added; withdrawn, replaced by SP 800-53r5"
    assert last.startswith("nist-records.json: written")


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("SP 800-63B", "SP 800-63B-4: added"),
        ("SP 800-108 (2009)", "SP 800-108 (2009): added; withdrawn, replaced by SP 800-108r1"),
        ("SP 800-108 (2011)", "SP 800-108 (2008): added; withdrawn, replaced by SP 800-108r1"),
        ("Handbook 105-1 (2019)", "HB 105-1-2019: added"),
        ("Handbook 44 (2024); HB 44e2024", "HB 44-2024: added"),
    ],
)
def test_an_edition_is_named_as_a_reader_knows_it(site, run, real_sources, typed, said):
    site.configure(nist_default_edition="latest")
    site.pages(index=f":nist:`{typed}`")
    assert run("sync", *real_sources).changes == [said]


def test_an_entry_with_no_edition_is_called_the_first_edition(site, run, real_sources):
    site.configure(nist_cite_mentions=True)
    site.pages(index="We derive keys as SP 800-108 says.")
    assert "'SP 800-108', which is the first edition," in run("sync", *real_sources).out


def test_no_other_edition_is_offered_for_a_publication_that_is_only_a_draft(
    site, run, real_sources
):
    site.configure(nist_cite_mentions=True)
    site.pages(index="We use FIPS 206.")
    printed = run("sync", *real_sources).out
    assert "FIPS 206 ipd" in printed
    assert "nist_mentions_editions" not in printed


def test_unread_text_with_one_cause_gets_one_line(site, sync):
    unknown = ("hazmat", "hazmat", "other")
    site.pages(index="".join(f".. {name}::\n\n   :nist:`FIPS 203`\n\n" for name in unknown))
    hazmat, other = (line for line in sync().out.splitlines() if "no record is dropped" in line)
    assert hazmat.endswith("(the first of 2 places)")
    assert "places" not in other


def test_an_unknown_id_in_a_profile_needs_action(site, sync_controls):
    site.file("own.json", samples.profile("ac-2", "ac-99"))
    site.pages(index=".. nist-controls::\n   :baseline: own.json")
    *_, said, advice = sync_controls().out.splitlines()
    assert said.startswith("  index.rst:4: SP 800-53r5 has no AC-99")
    assert advice == ADVICE


def test_the_dropped_controls_of_a_catalogue_share_a_line(site, sync_controls):
    site.pages(index=":nist:control:`AC-2, IA-5, IR-4`")
    sync_controls()
    site.pages(index=":nist:control:`AC-2`")
    assert sync_controls().changes == ["SP 800-53r5 IA-5, IR-4: dropped, as no page needs it"]


def test_check_advises_a_sync_that_finds_the_project(site, sync, run, monkeypatch, tmp_path):
    site.pages(index=":nist:`FIPS 197`")
    sync()
    site.pages(index=":nist:`FIPS 203`").source.rename(tmp_path / "plan")
    monkeypatch.chdir(tmp_path)
    assert "run 'nistpubid sync plan'" in run("check", "plan").out
