"""A mention is linked only as far as the rules or the records bear it out."""

import pytest

from ...records.made_up import built_from, current
from ...sites import DOI, kinds

PAGES = "https://csrc.nist.gov/pubs/sp/800/"
ORIGINAL, REVISION = current("sp/800/300/final"), current("sp/800/300/r1/final", 2015)
PARTS = [current("sp/800/57/pt1/final"), current("sp/800/57/pt2/final")]


@pytest.fixture
def site(site):
    site.configure(nist_cite_mentions=True)
    return site


def links(built):
    return [url for _, url in built.citations() if url]


@pytest.mark.parametrize(
    ("feed", "text", "linked"),
    [
        ([ORIGINAL], "In 2009 we adopted SP 800-300.", "300/final"),
        ([ORIGINAL, REVISION], "In 2014 we adopted SP 800-300.", ""),
        ([ORIGINAL, REVISION], "In 2015 we adopted SP 800-300.", "300/r1/final"),
        ([current("sp/800/218/final")], "In 2009 we adopted SP 800-218.", ""),
        ([ORIGINAL], "In 2016 we adopted SP 800-301.", ""),
        ([ORIGINAL], "Revision 3 adds SP 800-301.", ""),
        ([ORIGINAL], "Revision 3 adds SP 800-300.", "300/final"),
        ([current("sp/800/200/final")], "We follow SP 800-200 version 3.", "200/final"),
        ([current("sp/800/200/r1/final")], "We follow SP 800-200 version 3.", ""),
        ([current("sp/800/200/r3/final")], "We follow SP 800-200 version 3.", "200/r3/final"),
        (PARTS, "We follow SP 800-57.", "57/pt1/final"),
        (PARTS, "Revision 3 adds SP 800-57.", ""),
        ([REVISION], "1.0 (2014-05-01)\n----------------\n\nAdd SP 800-300.", ""),
        ([REVISION], "1.0 (2014-05-01)\n----------------\n\nAdd SP 800-300r1.", "300/r1/final"),
        (
            [REVISION],
            "1.0 (2014-05-01)\n----------------\n\nAdd SP 800-300 (2015).",
            "300/r1/final",
        ),
    ],
)
def test_with_records_a_guess_is_linked_or_left_without_a_warning(site, run, feed, text, linked):
    built = built_from(site, run, feed, text)
    assert links(built) == ([PAGES + linked] if linked else [])
    assert kinds(built.warnings) == []


def test_an_unknown_number_is_reported_without_the_version_beside_it(site, run):
    (warning,) = built_from(site, run, [ORIGINAL], "We follow SP 800-200 version 3.").warnings
    assert "no source knows SP 800-200;" in warning


def test_without_records_only_what_the_rules_settle_is_linked(site):
    paragraphs = [
        "We follow FIPS 203.",
        "We follow SP 800-53r4 (2013).",
        "We follow SP 800-38A.",
        "We follow SP 800-57.",
        "We follow SP 800-131.",
        "In 2025 we adopted SP 800-171.",
        "We follow SP 800-37 (2018).",
        "Revision 3 adds SP 800-30.",
        "We follow FIPS 204 ipd.",
        "We follow SP 800-175.",
        "1.0 (2014-05-01)\n----------------\n\nAdd SP 800-61.\n\nAdd SP 800-52r1.",
    ]
    linked = ["FIPS.203", "SP.800-53r4", "SP.800-38A", "SP.800-57pt1r5", "SP.800-131Ar2"]
    built = site.pages(index="\n\n".join(paragraphs)).build()
    assert links(built) == [f"{DOI}NIST.{suffix}" for suffix in (*linked, "SP.800-52r1")]
