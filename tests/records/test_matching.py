"""Tests which record answers a citation. One edition must never stand in for another."""

import re

import pytest

from ..sites import DOI, kinds
from .made_up import built_from, catalogued, current, retired, shown, withdrawn

PAGES, OLD_PAGES = "https://csrc.nist.gov/pubs/", "https://csrc.nist.gov/publications/detail/"


def feed(*paths):
    """Each path goes on from SP 800-300, and each item is a year later than the one before."""
    return [current(f"sp/800/300/{path}", 2010 + n) for n, path in enumerate(paths)]


@pytest.fixture
def found(run, tmp_path):
    """Return the title of the record that answers, or "" if none does."""

    def found(typed, entries):
        return shown(run, tmp_path, typed, entries).get("Title", "").removeprefix("sp/800/300/")

    return found


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("SP 800-300", "upd2/final"),
        ("SP 800-300-upd1", "upd1/final"),
        ("SP 800-300-upd3", ""),
        ("SP 800-300 (updated 2011)", "upd1/final"),
        ("SP 800-300 (Updated 6/1/2011)", "upd1/final"),
        ("SP 800-300 (Updated 6/20/2011)", "upd1/final"),
        ("SP 800-300 (Updated 7/1/2011)", ""),
        ("SP 800-300 (updated 2019)", ""),
        (f"{OLD_PAGES}sp/800-300/archive/2011-06-01", "upd1/final"),
    ],
)
def test_an_update_is_found_by_its_number_or_its_date(found, typed, expected):
    assert found(typed, feed("final", "upd1/final", "upd2/final")) == expected


def test_an_update_that_the_feed_lacks_is_not_the_original_with_the_same_doi(found):
    assert found("SP 800-300 (updated 2019)", [feed("final")[0] | doi("SP.800-300")]) == ""
    # The catalogue lists few updates, so there the DOI decides.
    assert found("IR 9000 (updated 2019)", [catalogued("NIST.IR.9000")]) == "Weights"


def doi(suffix):
    return {"doi": f"10.6028/NIST.{suffix}"}


def test_an_edition_links_its_newest_printing_that_has_a_doi(found):
    original, update = feed("final", "upd1/final")
    assert found("SP 800-300", [original | doi("SP.800-300"), update]) == "final"


def test_an_archived_link_is_not_answered_by_another_edition_of_that_day(found):
    entries = [current("sp/800/300/r1/final"), current("sp/800/300/r2/final")]
    for edition in "12":
        link = f"{OLD_PAGES}sp/800-300/rev-{edition}/archive/2010-06-01"
        assert found(link, entries) == f"r{edition}/final"


@pytest.mark.parametrize(
    ("typed", "paths", "expected"),
    [
        ("SP 800-300v2", ["final", "r1/final", "r2/final"], "r2/final"),
        ("SP 800-300 Version 2.0", ["final", "r2/final"], "r2/final"),
        ("SP 800-300-2", ["final", "r2/final"], "r2/final"),
        ("SP 800-300 Version 1", ["r2/final", "final"], "final"),
        ("SP 800-300 Version 1", ["final", "r1/final"], "r1/final"),
        ("SP 800-300A Version 2", ["r2/final", "a/r2/final"], "a/r2/final"),
        ("SP 800-300 Version 2", ["r2/ipd", "r2/spa/final", "r2/final"], "r2/final"),
        ("SP 800-300 Version 1", ["r2/final"], ""),
        ("SP 800-300 Version 3", ["final", "r2/final"], ""),
        ("SP 800-300-1", ["final"], ""),
        ("SP 800-300v2", ["v1/final", "r2/final"], ""),
        ("SP 800-300r1", ["final"], ""),
        ("SP 800-300pt2", ["r2/final"], ""),
        ("SP 800-300 Version 2 (updated 2019)", ["r2/final"], ""),
        ("10.6028/NIST.SP.800-300v2", ["r2/final"], ""),
    ],
)
def test_a_version_stands_for_a_revision_only_if_it_can_mean_nothing_else(
    found, typed, paths, expected
):
    assert found(typed, feed(*paths)) == expected


@pytest.mark.parametrize(
    ("version", "expected"),
    [("1.1", "Tool, Version 1.1"), ("2.0", "Tool, Version 1.1.5"), ("3", ""), ("1.2", "")],
)
def test_a_version_with_a_dot_is_sought_in_the_titles(found, version, expected):
    titles = {"": "Tool, Version 3", "r2": "Tool, Version 1.1.5", "r4": "Tool, Version 1.1"}
    catalogue = [catalogued(f"NIST.IR.9000{edition}", 1994, t) for edition, t in titles.items()]
    assert found(f"IR 9000 Version {version}", catalogue) == expected


@pytest.mark.parametrize(("year", "expected"), [(1994, "First"), (1999, ""), (2005, "")])
def test_a_year_as_the_edition_finds_the_original_of_that_year(found, year, expected):
    catalogue = [catalogued("NIST.SP.700r1", 1999), catalogued("NIST.SP.700", 1994, "First")]
    assert found(f"SP 700e{year}", catalogue) == expected


def test_a_volume_that_exists_is_not_taken_for_a_revision(found):
    entries = [current("sp/800/200/r2/final"), current("sp/800/200/v2/final")]
    assert found("SP 800-200v2", entries) == "sp/800/200/v2/final"
    assert found("SP 800-200v2", entries[:1]) == "sp/800/200/r2/final"


def test_the_publisher_and_the_spelling_of_a_year_may_differ_from_the_records(found):
    assert found("NBS SP 800-300", feed("final")) == "final"
    assert found("NIST FIPS 81", [current("fips/81/final")]) == "fips/81/final"
    assert found("NIST FIPS 81-upd1", [current("fips/81/upd1/final")]) == "fips/81/upd1/final"
    assert found("NBS HB 99-1999", [catalogued("NIST.HB.99e1999")]) == "Weights"


@pytest.mark.parametrize(
    ("suffixes", "expected"),
    [
        (["pt1", "pt2"], "pt1"),
        (["v1", "v2"], "v1"),
        (["A", "B"], "A"),
        (["e2", "e3"], "e3"),
        (["e1990", "e1999"], "e1999"),
        (["v1", ".ipd"], "v1"),
        (["r1"], ""),
        (["v1", "r1"], ""),
        (["sup1"], ""),
    ],
)
def test_a_number_that_was_issued_only_in_parts_or_editions_means_those(found, suffixes, expected):
    catalogue = [catalogued(f"NIST.SP.700{suffix}", 1994, f"Tool {suffix}") for suffix in suffixes]
    assert found("SP 700", catalogue).removeprefix("Tool ") == expected


def test_a_part_that_was_issued_only_in_editions_ignores_the_other_parts(found):
    catalogue = [catalogued("NIST.SP.700pt1e2", 1994, "Second"), catalogued("NIST.SP.700pt2")]
    assert found("SP 700pt1", catalogue) == "Second"


@pytest.mark.parametrize("typed", ["SP 800-300r1", "10.6028/NIST.SP.800-300"])
def test_the_parts_do_not_stand_in_for_an_edition_or_a_doi(found, typed):
    assert found(typed, feed("pt1/final", "pt2/final")) == ""


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("SP 800-300", "2pd"),
        (f"{OLD_PAGES}sp/800-300/draft", "2pd"),
        ("SP 800-300 fpd", ""),
        ("SP 800-300-upd1", ""),
        (f"{PAGES}sp/800/300/final", ""),
        ("SP 800-300r2", ""),
    ],
)
def test_the_last_draft_stands_in_only_for_its_own_final(found, typed, expected):
    assert found(typed, feed("ipd", "2pd", "r1/ipd")) == expected


def test_a_link_to_some_draft_never_means_the_final(found):
    assert found(f"{OLD_PAGES}sp/800-300/draft", feed("ipd", "2pd", "final")) == "2pd"


@pytest.mark.parametrize(
    ("entries", "typed", "expected"),
    [
        (feed("final", "r1/final", "r2/ipd"), "", "r1/final"),
        (feed("r2/final", "r1/final"), "", "r1/final"),
        (feed("final", "spa/final"), "", "final"),
        (feed("final", "spa/final", "r1/final"), " spa", "spa/final"),
        (feed("final", "pt1/final", "a/final"), "", "final"),
        (feed("a/final", "pt1/final"), "", "pt1/final"),
        (feed("pt1/final", "pt2/final"), "pt2", "pt2/final"),
        ([*feed("final"), withdrawn("sp/800/300/r1/final", 2015)], "", "final"),
        ([*feed("pt1/final"), withdrawn("sp/800/300/final", 2015)], "", "pt1/final"),
        ([withdrawn("sp/800/300/r1/final", 2015), withdrawn("sp/800/300/final")], "", "r1/final"),
    ],
)
def test_which_edition_is_the_latest(site, run, entries, typed, expected):
    built = built_from(site, run, entries, f":nist:latest:`SP 800-300{typed}`")
    assert built.citations()[0][1] == f"{PAGES}sp/800/300/{expected}"


def test_the_year_in_an_identifier_outranks_the_date_of_its_record(site, run):
    catalogue = [catalogued("NIST.SP.700e1999", 1999), catalogued("NIST.SP.700e1995", 2005)]
    cited = ":nist:latest:`SP 700`", ":nist:`SP 700e1995 (1995)`"
    built = built_from(site, run, catalogue, *cited)
    assert built.citations()[0][1] == f"{DOI}NIST.SP.700e1999"
    assert kinds(built.warnings) == ["nist.superseded"]


def test_a_record_with_no_date_fits_any_year(site, run):
    built = built_from(site, run, [catalogued("NIST.IR.9000", "")], ":nist:`IR 9000 (1994)`")
    assert built.warnings == []


@pytest.mark.parametrize(
    ("other", "offered"),
    [
        ([current("sp/800/300/r1/final", 2015)], "SP 800-300r1"),
        ([retired("sp/800/300/r1/ipd", 2015)], "SP 800-300r1 ipd"),
        (
            [retired("sp/800/300/r1/ipd", 2015), current("sp/800/300/r1/final", 2015)],
            "SP 800-300r1",
        ),
        ([current("sp/800/300/r1/final", 2016)], ""),
        ([current("sp/800/300/a/final", 2015)], ""),
        ([current("sp/800/300/spa/final", 2015)], ""),
        ([current("sp/800/300/r1/final", issued_date=None, published_date=None)], ""),
    ],
)
def test_a_wrong_year_brings_an_offer_of_the_edition_of_that_year(site, run, other, offered):
    (warning,) = built_from(site, run, feed("final") + other, ":nist:`SP 800-300 (2015)`").warnings
    assert "not of 2015" in warning
    assert warning.partition("; cite ")[2].partition(",")[0] == offered


@pytest.mark.parametrize(
    ("entries", "years"),
    [
        (feed("final"), ["2010"]),
        ([current("sp/800/300/final", published_date="2011-01-05")], ["2010"]),
        (feed("final", "upd1/final"), ["2010", "2011"]),
        ([*feed("final"), current("sp/800/300/upd1/final")], ["2010"]),
        (
            [*feed("final"), current("sp/800/300/upd1/final", published_date="2014-01-05")],
            ["2010", "2014"],
        ),
        (
            [*feed("final"), current("sp/800/300/upd1/final", 2012, published_date=None)],
            ["2010", "2012"],
        ),
        (
            [
                current("sp/800/300/final", issued_date=None, published_date=None),
                *feed("upd1/final"),
            ],
            ["2010"],
        ),
    ],
)
def test_a_reference_gives_the_year_of_an_update_only_if_it_is_later(site, run, entries, years):
    built = built_from(site, run, entries, ":nist:`SP 800-300`", ".. nist-bibliography::")
    assert re.findall(r"\b20\d\d\b", built.entries()[0]) == years


def test_an_update_with_no_day_of_posting_does_not_fit_every_date(found):
    entries = [*feed("final"), current("sp/800/300/upd1/final", 2011, published_date=None)]
    assert found("SP 800-300 (updated 2011)", entries) == "upd1/final"
    assert found("SP 800-300 (updated 2019)", entries) == ""


@pytest.mark.parametrize(
    ("typed", "suffix"),
    [
        ("NIST IR 9000", "NBS.IR.9000"),
        ("NBS TN 1297", "NIST.TN.1297"),
        ("IR 9000", "NIST.IR.09000"),
    ],
)
def test_a_record_is_found_although_nist_spells_it_in_another_way(found, typed, suffix):
    assert found(typed, [catalogued(suffix)]) == "Weights"


def test_the_latest_edition_need_not_be_of_the_year_that_the_author_read(site, run):
    built = built_from(site, run, feed("final", "r1/final"), ":nist:latest:`SP 800-300 (2010)`")
    assert built.citations()[0][1] == f"{PAGES}sp/800/300/r1/final"
    assert built.warnings == []


def test_a_doi_finds_its_own_record_although_it_reads_as_another_identifier(found):
    first, last = feed("ipd", "fpd")
    entries = [first, last | doi("SP.800-300-draft")]
    assert found("10.6028/NIST.SP.800-300-draft", entries) == "fpd"
