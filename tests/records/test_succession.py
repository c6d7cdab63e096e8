"""Tests which edition counts as the later one, where the source gives no status."""

import pytest

from .made_up import catalogued, current, shown


@pytest.fixture
def later(run, tmp_path):
    """Return the edition that `show` names as later than the first of these records, or ""."""

    def later(*records):
        catalogue = [catalogued(*record) for record in records]
        status = shown(run, tmp_path, f"10.6028/{records[0][0]}", catalogue)["Status"]
        return "" if status == "unknown" else status.removeprefix("a later edition exists, ")

    return later


@pytest.mark.parametrize(
    ("older", "newer"),
    [
        ("", "r1"),
        ("", "e2"),
        ("", "rA"),
        ("", "e1995"),
        ("r1", "r2"),
        ("r2", "r10"),
        ("r1", "e3"),
        ("e2", "r2"),
        ("ver1.1", "ver1.2"),
        ("e1995", "e1999"),
        ("r1", "e1999"),
    ],
)
def test_the_identifiers_order_two_editions(later, older, newer):
    older, newer = (f"NIST.SP.700{older}", 1994), (f"NIST.SP.700{newer}", 1994)
    assert later(older, newer)
    assert later(newer, older) == ""


@pytest.mark.parametrize(
    ("own", "other"),
    [
        (("", 1994), "e1"),
        (("", 1994), "e1994"),
        (("", 1994), "e1990"),
        (("", ""), "e1999"),
        (("r1", 1994), "e2"),
        (("e2", 1994), "r1"),
        (("e1995", 1995), "r1"),
        (("e1995", 1990), "r1995"),
        (("", 1994), "r1.ipd"),
        (("", 1994), "r1.spa"),
        (("", 1994), "Ar1"),
    ],
)
def test_no_later_edition_is_claimed_without_proof(later, own, other):
    assert later((f"NIST.SP.700{own[0]}", own[1]), (f"NIST.SP.700{other}", 1999)) == ""


@pytest.mark.parametrize(
    ("own", "other", "is_later"),
    [
        ("e2-1955", "e2-1959", True),
        ("e2-1959", "e3-1955", True),
        ("e2-1955", "e1959", True),
        ("e1955", "e2-1959", True),
        ("e2", "e2-1959", False),
    ],
)
def test_a_handbook_may_have_both_a_number_and_a_year(later, own, other, is_later):
    own, other = (f"NBS.HB.44{own}", 1955), (f"NBS.HB.44{other}", 1955)
    assert bool(later(own, other)) == is_later
    assert later(other, own) == ""


def test_the_newest_of_several_later_editions_is_named(later):
    editions = [(f"NBS.HB.44{edition}", 1949) for edition in ("", "e1959", "e2-1965", "e1956")]
    assert "1965" in later(*editions)


def test_a_draft_is_not_outdated_by_the_final_of_another_edition(later):
    assert later(("NIST.IR.9000.ipd", 2022), ("NIST.IR.9000r1", 2023)) == ""


def test_a_fips_that_is_listed_again_with_its_date_is_the_same_edition(later):
    assert later(("NBS.FIPS.29", 1974), ("NBS.FIPS.29-1975", 1975)) == ""
    assert later(("NBS.FIPS.29", 1974), ("NBS.FIPS.29-1", 1981)) == "NBS FIPS 29-1"


@pytest.mark.parametrize(
    ("title", "other", "is_later"),
    [
        ("Weights", "Better weights", True),
        ("Weights", "Lamps", False),
        ("Handbook of weights", "Handbook of lamps", False),
        ("Weights", "Handbook", True),
        ("Handbook", "Lamps", True),
    ],
)
def test_a_number_that_was_reused_for_another_work_is_no_later_edition(
    later, title, other, is_later
):
    assert bool(later(("NIST.SP.700", 1994, title), ("NIST.SP.700r1", 1999, other))) == is_later


@pytest.mark.parametrize(
    ("part", "sibling", "its_title", "is_later"),
    [
        ("v1", "v2", "Tables of lamps", False),
        ("v1", "v2", "Tables of clocks", True),
        ("v1", "v2r1", "Tables of lamps", True),
        ("v1", "", "Tables of lamps", True),
        ("pt1", "pt2", "Tables of lamps", True),
    ],
)
def test_a_new_edition_may_have_given_its_volumes_other_numbers(
    later, part, sibling, its_title, is_later
):
    found = later(
        (f"NIST.SP.700{part}", 1994, "Tables of weights"),
        (f"NIST.SP.700{part}r1", 1999, "Tables of lamps"),
        (f"NIST.SP.700{sibling}", 1994, its_title),
        ("NIST.SP.700v3", 1994, "Index"),
    )
    assert bool(found) == is_later


def test_a_newer_version_of_a_framework_replaces_one_with_another_number(run, tmp_path):
    feed = [current("cswp/6/final", 2018), current("cswp/29/final", 2024)]
    assert shown(run, tmp_path, "CSWP 6", feed)["Status"] == "superseded, replaced by CSWP 29"
    feed[0] = current("cswp/6/final", 2018, "cswp/30/final")
    assert shown(run, tmp_path, "CSWP 6", feed)["Status"] == "superseded, replaced by CSWP 30"
