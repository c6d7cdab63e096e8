"""Tests where statements come from, and how a sync notices that one has changed."""

import json

import pytest

from ... import samples
from ...sites import listing, words

SHOWN = listing(":statements:")


@pytest.fixture
def sync_from(site, run, tmp_path):
    def sync_from(content, *options):
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / "source").write_bytes(data)
        return run("sync", site.source, "--source", tmp_path / "source", *options)

    return sync_from


def with_card(words, version="5.1"):
    card = samples.control("sa-4", "Cards", statement={"prose": words})
    return samples.security_controls(version, "Accounts", card)


def test_the_checksum_is_pinned(site, sync_from):
    """Every records file holds such checksums, so another algorithm would look like a change."""
    site.pages(index=":nist:control:`SA-4`")
    sync_from(with_card("Use FIPS 201 cards."))
    assert site.kept()["controls"]["SP 800-53r5 SA-4"]["wording"] == "168192520986dcfc"


@pytest.mark.parametrize(
    ("new", "is_changed"),
    [("Use FIPS 140 cards.", True), ("Use FIPS 0201, cards", False), ("Use FIPS 201 keys.", True)],
)
@pytest.mark.parametrize("is_old_file", [False, True])
def test_an_upgrade_reports_a_changed_number(site, sync_from, new, is_changed, is_old_file):
    site.pages(index=":nist:control:`SA-4`" + (SHOWN if is_old_file else ""))
    sync_from(with_card("Use FIPS 201 cards."))
    if is_old_file:  # Earlier releases hashed only the words.
        data = site.kept()
        data["controls"]["SP 800-53r5 SA-4"]["wording"] = "16819252"
        site.records.write_text(json.dumps(data))
    printed = sync_from(with_card(new), "--upgrade").out
    assert ("SA-4: its statement has changed" in printed) == is_changed


def test_a_list_names_the_file_and_each_release_of_its_statements(site, sync_from):
    site.pages(index=":nist:control:`SA-4`" + SHOWN + listing())
    sync_from(with_card("Use cards."))
    said = "The statements are from NIST's file NIST_SP-800-53_rev5_catalog-min.json, release 5.1"
    assert words(site.build().body()).count(f"{said}.") == 1
    site.pages(index=":nist:control:`SA-4, AC-2`" + SHOWN)
    assert "the added statements are of release 5.2" in sync_from(with_card("Use.", "5.2")).out
    assert f"{said} and 5.2." in words(site.build().body())
    sync_from(with_card("Use.", "5.2"), "--upgrade")
    assert "release 5.2." in words(site.build().body())


def test_only_the_statements_of_a_lists_own_page_are_kept(site, sync_from):
    own = ":nist:control:`SA-4`" + listing(":statements:", ":scope: page")
    site.pages(index=own, other=":nist:control:`AC-2`")
    sync_from(with_card("Use cards."))
    controls = site.kept()["controls"]
    assert [key for key in controls if "statement" in controls[key]] == ["SP 800-53r5 SA-4"]


@pytest.mark.parametrize(
    ("release", "directive", "is_told"),
    [("1.0.1", SHOWN, True), ("1.0.2", SHOWN, False), ("1.0.1", listing(), False)],
)
def test_sync_points_out_a_requirement_with_misplaced_parameters(
    site, sync_from, release, directive, is_told
):
    site.pages(index=":nist:control:`03.01.01E; 03.01.10E`" + directive)
    catalog = samples.ENHANCED_REQUIREMENTS.replace("03.01.09E", "03.01.10E")
    printed = sync_from(catalog.replace('"1.0.1"', f'"{release}"')).out
    assert ("SP 800-172r3 03.01.10E: in release 1.0.1 of NIST's file" in printed) == is_told


CSV = samples.requirements_csv().replace("Ask twice", "Ask the user’s name twice")


@pytest.mark.parametrize(
    "saved",
    [
        CSV.encode("cp1252"),
        (CSV + "," * 70_000 + "\r\n").replace("user’s", "user's").encode() + b",,,\x92",
        f"Requirements of revision 2,,,\r\n,,,\r\n{CSV}",
        "sep=;\r\n"
        + samples.requirements_csv(";").replace("Ask twice", "Ask the user’s name twice"),
        f"sep=,\r\n{CSV}".encode("utf-16"),
        CSV + "  \r\nAny,3.1.1,Do a thing,\r\n",
    ],
    ids=["Windows-1252", "late accent", "title", "sep", "UTF-16", "same row twice"],
)
def test_the_csv_as_a_spreadsheet_saves_it(site, sync_from, saved):
    site.pages(index=":nist:control:`SP 800-171r2 3.5.3`" + listing() + SHOWN)
    assert sync_from(saved).code == 0
    built = site.build()
    assert built.rows()[0][1].replace("'", "’") == "Ask the user’s name twice, or more"
    headings = [words(cell) for cell in built.body().select("th")]
    assert headings == ["Control", "Requirement", "Cited in"]
    assert "from NIST's file sp800-171r2-security-reqs.csv." in words(built.body())


@pytest.mark.parametrize(
    ("row", "said"),
    [("Any,3.1.1,Do another thing,", "has 3.1.1 again"), ("Any,3.1.23,Do more,", "see 3.1.23")],
)
def test_a_csv_with_a_further_row_is_refused(site, sync_from, row, said):
    site.pages(index=":nist:control:`SP 800-171r2 3.1.1`")
    ran = sync_from(f"{CSV}{row}\r\n")
    assert ran.code == 1
    assert said in ran.err
