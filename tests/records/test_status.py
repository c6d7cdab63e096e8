"""Tests whether an edition counts as current, and what is said to have replaced it."""

import pytest

from .made_up import catalogued, current, retired, shown, withdrawn, write_source

FIRST, R1, R2, R3 = (f"sp/800/300/{edition}final" for edition in ("", "r1/", "r2/", "r3/"))
UPDATE = "sp/800/300/upd1/final"
IPD, SECOND_DRAFT, FPD = (f"sp/800/300/{stage}" for stage in ("ipd", "2pd", "fpd"))
B, C, D = (f"sp/800/{number}/final" for number in (301, 302, 303))
NO_SUCCESSOR = "withdrawn, with no successor"


@pytest.fixture
def status(run, tmp_path):
    return lambda typed, entries: shown(run, tmp_path, typed, entries)["Status"]


@pytest.mark.parametrize(
    ("feed", "successors"),
    [
        ([withdrawn(FIRST, 2010, B), withdrawn(B, 2011, C), current(C)], "SP 800-302"),
        ([withdrawn(FIRST, 2010, B, C), current(B), current(C)], "SP 800-301 and SP 800-302"),
        ([withdrawn(FIRST, 2010, B, C), withdrawn(B), current(C)], "SP 800-302"),
        ([withdrawn(FIRST, 2010, B), withdrawn(B)], "SP 800-301 (also withdrawn)"),
        ([withdrawn(FIRST, 2010, B)], "SP 800-301"),
        ([withdrawn(FIRST, 2010, "sp/800/300/r1/ipd")], "SP 800-300r1 ipd"),
        ([withdrawn(FIRST, 2010, B), current(B), current(R1, 2012)], "SP 800-301"),
        (
            [withdrawn(FIRST, 2010, B), withdrawn(B, 2011, C), withdrawn(C, 2012, B, D)],
            "SP 800-303",
        ),
    ],
    ids=["chain", "split", "one stands", "none stands", "unlisted", "draft", "elsewhere", "circle"],
)
def test_the_successors_are_the_ends_of_the_chains_that_the_feed_names(status, feed, successors):
    assert status("SP 800-300", feed) == f"withdrawn, replaced by {successors}"


def test_two_editions_that_replace_each_other_have_no_successor(status):
    assert status("SP 800-300", [withdrawn(FIRST, 2010, B), withdrawn(B, 2011, FIRST)]) == (
        NO_SUCCESSOR
    )


def test_the_newest_current_edition_is_the_successor_that_the_feed_leaves_out(status):
    feed = [withdrawn(FIRST), current(R1, 2012), current(R2, 2014), withdrawn(R3, 2016)]
    assert status("SP 800-300", feed) == "withdrawn, replaced by SP 800-300r2"


@pytest.mark.parametrize(
    "other",
    [
        current("sp/800/300/r2/ipd", 2012),
        current("sp/800/300/a/r2/final", 2012),
        current("sp/800/300/r2/spa/final", 2012),
        current(FIRST, 2012),
        current(R2, 2009),
        current(R2, 2012, B),
        withdrawn(R2, 2012),
    ],
    ids=["draft", "part", "translation", "lower number", "older", "superseded", "withdrawn"],
)
def test_only_a_later_current_final_of_the_same_work_is_taken_for_a_successor(status, other):
    assert status("SP 800-300r1", [withdrawn(R1), other]) == NO_SUCCESSOR


@pytest.mark.parametrize(
    ("feed", "expected"),
    [
        ([current(FIRST), current(R1, 2012)], "current"),
        ([withdrawn(FIRST, 2010, B), current(UPDATE, 2012), current(B)], "current"),
        ([current(FIRST, 2010, UPDATE), current(UPDATE, 2012)], "current"),
        ([current(FIRST, 2010, B), current(B)], "superseded, replaced by SP 800-301"),
        ([withdrawn(FIRST, 2010, UPDATE), withdrawn(UPDATE, 2012)], NO_SUCCESSOR),
    ],
)
def test_an_edition_stands_while_the_feed_keeps_one_of_its_printings(status, feed, expected):
    assert status("SP 800-300", feed) == expected


def test_the_day_of_withdrawal_is_that_of_the_last_printing(run, tmp_path):
    feed = [withdrawn(FIRST), withdrawn(UPDATE, 2012)]
    assert shown(run, tmp_path, "SP 800-300", feed)["Withdrawn"] == "2015-01-02"
    feed = [withdrawn(FIRST), current(UPDATE, 2012, B, obsoleted_date="2020-01-01")]
    assert "Withdrawn" not in shown(run, tmp_path, "SP 800-300", feed)


@pytest.mark.parametrize(
    ("feed", "expected"),
    [
        ([current(SECOND_DRAFT)], "current draft"),
        ([retired(SECOND_DRAFT)], "retired draft"),
        ([current(SECOND_DRAFT), current(FIRST, 2011)], "outdated draft, replaced by SP 800-300"),
        ([current(SECOND_DRAFT), current(FIRST, 2010)], "outdated draft, replaced by SP 800-300"),
        ([current(SECOND_DRAFT), current(FIRST, 2005)], "current draft"),
        ([current(SECOND_DRAFT), current(FPD, 2011)], "current draft"),
        ([retired(SECOND_DRAFT), current(FPD, 2011)], "outdated draft, replaced by SP 800-300 fpd"),
        ([retired(SECOND_DRAFT), current(IPD)], "retired draft"),
        ([retired(SECOND_DRAFT), current("sp/800/300/r1/ipd", 2011)], "retired draft"),
        ([retired(SECOND_DRAFT), current(R1, 2011)], "retired draft"),
    ],
)
def test_a_draft_is_replaced_by_its_own_final_or_its_own_next_draft(status, feed, expected):
    assert status("SP 800-300 2pd", feed) == expected


@pytest.mark.parametrize(
    ("draft", "final", "is_outdated"),
    [
        ({"published_date": None}, {"published_date": "2009-01-01"}, False),
        ({}, {"published_date": None, "issued_date": "2009-01"}, False),
        ({}, {"published_date": None, "issued_date": "2010"}, True),
        ({}, {"issued_date": "2009-01"}, True),
        ({"issued_date": "2011-01"}, {}, True),
    ],
)
def test_the_day_of_posting_orders_a_draft_and_a_final_or_else_the_date_of_issue(
    status, draft, final, is_outdated
):
    said = status("SP 800-300 ipd", [current(IPD, **draft), current(FIRST, **final)])
    assert said.startswith("outdated draft" if is_outdated else "current draft")


def test_a_draft_with_no_status_is_outdated_by_its_final(status):
    catalogue = [catalogued("NIST.IR.9000.ipd", 2022), catalogued("NIST.IR.9000", 2023)]
    assert status("IR 9000 ipd", catalogue) == "outdated draft, replaced by IR 9000"
    assert status("IR 9000", catalogue) == "unknown"


def test_a_warning_says_what_became_of_the_edition(site, tmp_path):
    feed = [
        withdrawn(FIRST),
        withdrawn(B, obsoleted_date=None),
        current(C, 2010, D),
        retired(IPD, 2009),
        retired("sp/800/304/ipd"),
    ]
    said = {
        "SP 800-300": "was withdrawn on 2013-01-02,",
        "SP 800-301": "was withdrawn,",
        "SP 800-302": "is superseded;",
        "SP 800-300 ipd": "is an outdated draft,",
        "SP 800-304 ipd": "is a retired draft,",
        "IR 9000": "is not the newest,",
    }
    catalogue = [catalogued("NIST.IR.9000"), catalogued("NIST.IR.9000r1", 1999)]
    sources = [write_source(tmp_path / "feed", feed), write_source(tmp_path / "mods", catalogue)]
    site.configure(nist_sync=True, nist_sources=list(map(str, sources)))
    warnings = site.pages(index="\n\n".join(f":nist:`{name}`" for name in said)).build().warnings
    for warning, (name, words) in zip(warnings, said.items(), strict=True):
        assert words in warning.partition(f"{name} ")[2]
