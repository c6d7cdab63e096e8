"""Tests the limits of the rules for years, table cells and lists."""

import pytest

from sphinx_nistpubid.citing.mentions import mentions

from ...sites import DOI

ROW = ".. list-table::\n\n   * - {}\n     - {}"


@pytest.mark.parametrize(
    ("text", "is_linked"),
    [
        ("In 2024 we adopted SP 800-53.", True),
        ("From 2016 to 2024 we followed SP 800-53.", False),
        (ROW.format("2016", "In 2024 we adopted SP 800-53."), False),
        (ROW.format("2024", "In 2016 we adopted SP 800-53."), False),
        (ROW.format("Our office, which opened in 2016, has moved twice.", "SP 800-53"), True),
    ],
)
def test_the_earliest_year_counts_but_not_one_in_a_long_cell(site, sync, text, is_linked):
    site.pages(index=text).configure(nist_cite_mentions=True)
    sync()
    links = [url for _, url in site.build().citations() if url]
    assert links == [f"{DOI}NIST.SP.800-53r5"] * is_linked


@pytest.mark.parametrize(
    ("text", "found"),
    [("FIPS 199 and 200.", ["FIPS 199", "FIPS 200"]), ("FIPS 140 and 142.", ["FIPS 140"])],
)
def test_only_recent_fips_are_listed_by_their_neighbours(text, found):
    assert [each.identifier for each in mentions(text)] == found
