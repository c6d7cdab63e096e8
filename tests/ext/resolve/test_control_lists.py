"""Tests what `nist-controls` lists: other people's profiles, whole catalogues and ranges."""

import json

import pytest

from ... import samples
from ...sites import listing, words

TAILORED = samples.profile("ac-2", "ia-5", href="trestle://catalogs/ours/catalog.json")


def labels(built):
    return [row[0] for row in built.rows()]


@pytest.mark.parametrize("profile", [TAILORED, samples.resolved_profile("ac-2", "ia-5")])
@pytest.mark.parametrize(
    ("settings", "options"),
    [({"nist_controls": ["SP 800-53r4"]}, ()), ({}, (":catalog: SP 800-53r4",))],
)
def test_the_project_names_the_catalogue_of_a_profile(site, profile, settings, options):
    site.configure(**settings)
    site.file("own.json", profile)
    built = site.pages(index=listing(":baseline: own.json", *options)).build()
    assert built.warnings == []
    assert labels(built) == ["AC-2", "IA-5"]
    assert "NIST SP 800-53r4" in words(built.body())


@pytest.mark.parametrize("settings", [{}, {"nist_controls": ["SP 800-53r5", "CSF 2.0"]}])
def test_we_do_not_guess_the_catalogue_of_a_profile(site, settings):
    site.configure(**settings)
    site.file("own.json", TAILORED)
    built = site.pages(index=listing(":baseline: own.json")).build()
    (warning,) = built.warnings
    assert "':catalog: SP 800-53r5'" in warning
    assert built.rows() == []


def test_a_resolved_profile_can_prove_its_catalogue(site):
    site.file("own.json", samples.resolved_profile("sr-1", "ac-2"))
    assert labels(site.pages(index=listing(":baseline: own.json")).build()) == ["AC-2", "SR-1"]


def test_a_profile_with_several_unknown_imports_is_refused(site):
    data = json.loads(TAILORED)
    data["profile"]["imports"] *= 2
    site.file("own.json", json.dumps(data))
    built = site.pages(index=listing(":baseline: own.json", ":catalog: SP 800-53r5")).build()
    assert "give the resolved profile" in built.warnings[0]


def test_a_profile_cannot_list_a_part_of_a_control(site):
    site.file("own.json", samples.profile("ac-2_smt.a"))
    built = site.pages(index=listing(":baseline: own.json")).build()
    assert "it lists 'ac-2_smt.a', which is no id" in built.warnings[0]


def test_a_profile_in_a_windows_code_page(site):
    text = samples.profile("ac-2").replace("Our Profile", "Sécurité – Canada")
    site.file("own.json", "").write_bytes(text.encode("cp1252"))
    built = site.pages(index=listing(":baseline: own.json")).build()
    assert "controls of Sécurité – Canada." in words(built.body())


def test_an_id_that_the_catalogue_lacks_is_a_finding_from_the_next_sync_on(site, sync_controls):
    site.file("own.json", samples.profile("ac-2", "ac-99"))
    site.pages(index=listing(":baseline: own.json"))
    sync_controls()
    built = site.build()
    (warning,) = built.warnings
    assert "SP 800-53r5 has no AC-99, which 'Our Profile' lists" in warning
    assert "0 of the 1 controls" in words(built.body())
    site.as_synced_by_an_earlier_release()
    assert site.build().warnings == []


@pytest.mark.parametrize(
    ("catalog", "total"),
    [
        ("CSF 1.1", "108 controls"),
        ("SP 800-171r2", "110 requirements"),
        ("CSF 2.0", "142 controls"),
    ],
)
def test_all_lists_the_current_controls_of_the_lowest_level(site, sync_controls, catalog, total):
    site.configure(nist_controls=[catalog], suppress_warnings=["nist.unknown"])
    site.pages(index=listing(":baseline: All"))
    sync_controls()
    built = site.build()
    assert built.warnings == []
    assert f"cites 0 of the {total} of {catalog}." in words(built.body())


def test_all_counts_enhancements_but_no_withdrawn_control(site, sync_controls):
    site.pages(index=listing(":baseline: all"))
    sync_controls()
    assert labels(site.build())[:3] == ["AC-2", "AC-2(1)", "AC-10"]


def test_all_needs_one_catalogue(site):
    site.configure(nist_controls=["CSF 2.0", "SSDF 1.1"])
    (warning,) = site.pages(index=listing(":baseline: all")).build().warnings
    assert "':catalog: CSF 2.0'" in warning


def test_moderate_points_to_all_in_a_project_with_no_sp_800_53(site, sync_controls):
    site.configure(nist_controls=["SP 800-171r2"])
    site.pages(index=listing(":baseline: moderate"))
    sync_controls()
    (warning,) = site.build().warnings
    assert "write ':baseline: all'" in warning
    site.as_synced_by_an_earlier_release()
    assert site.build().warnings == []


@pytest.mark.parametrize(("allowed", "is_bold"), [([], True), (["SP 800-53r4"], False)])
def test_the_withdrawal_of_an_allowed_edition_is_not_bold(site, sync, allowed, is_bold):
    site.configure(nist_controls=["SP 800-53r4"], nist_allow_outdated=allowed)
    site.pages(index=":nist:control:`AC-2`" + listing())
    sync()
    note = site.build().body().find(string=lambda text: text.startswith("Withdrawn"))
    assert (note.parent.name == "strong") == is_bold


@pytest.mark.parametrize(
    ("cited", "title"), [("AC-2(1)", "Accounts | Robots"), ("AC-2(1); AC-2", "Robots")]
)
def test_an_enhancement_alone_has_the_title_of_its_base(site, sync_controls, cited, title):
    site.pages(index=f":nist:control:`{cited}`" + listing())
    sync_controls()
    assert site.build().rows()[-1][:2] == ["AC-2(1)", title]


@pytest.fixture
def sync_range(sync, tmp_path):
    more = [
        samples.control(f"cm-{n}", f"Change {n}", statement={"prose": f"Do step {n}."})
        for n in (2, 3, 6)
    ]
    more.append(samples.control("cm-4", "Gone", ("moved-to", "#cm-3")))
    (tmp_path / "range.json").write_text(samples.security_controls("5.1", "Accounts", *more))
    return lambda: sync("--source", tmp_path / "range.json")


@pytest.mark.parametrize(
    "text",
    [
        ":nist:control:`CM-2 through CM-6`" + listing(":statements:"),
        ":nist:`SP 800-53r5 CM-2 to CM-6`" + listing(":statements:", ":scope: page"),
        listing(":statements:", "", "CM-2 through CM-6"),
    ],
)
def test_a_list_has_the_current_controls_of_a_range(site, sync_range, text):
    site.pages(index=text)
    sync_range()
    built = site.build()
    assert built.warnings == []
    assert built.dead_links() == []
    entries = [words(each) for each in built.body().select(".nist-control")]
    assert [each.split()[0] for each in entries] == ["CM-2", "CM-3", "CM-6"]
    assert "Do step 3." in entries[1]


def test_a_new_range_needs_a_sync_but_an_upgrade_does_not(site, sync_range):
    site.pages(index=":nist:control:`CM-2, CM-6`" + listing())
    sync_range()
    site.pages(index=":nist:control:`CM-2 to CM-6`" + listing())
    assert "SP 800-53r5 CM-3 is not in nist-records.json" in site.build().warnings[0]
    site.as_synced_by_an_earlier_release()
    built = site.build()
    assert built.warnings == []
    assert "note: SP 800-53r5 CM-3 is not in nist-records.json" in built.notes[0]
