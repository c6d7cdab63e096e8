"""Tests dates, versions and names, as authors write them."""

import pytest

from sphinx_nistpubid import PubIDError, parse
from sphinx_nistpubid.pubid.citations import read_citation

DATES = [
    *(", November 2001", " (Nov. 26, 2001)", ", 26 November 2001", " 9 Nov 2001", " [2001]"),
    *(":2001", " 2001-11-26", ", 11/2001", ", 26.11.2001", " dated November, 2001", ", 2001"),
]


@pytest.mark.parametrize("date", DATES)
@pytest.mark.parametrize("name", ["FIPS 197", "SP 800-38A", "FIPS 140-2", "IR 7298r2", "HB 28"])
def test_a_date_is_no_part_of_the_identifier(name, date):
    assert parse(name + date) == parse(name)
    citation = read_citation(f"{name}{date}, Section 3")
    assert citation.after == f"{date}, Section 3"
    assert citation.pubid.as_typed.year == "2001"


@pytest.mark.parametrize(
    ("typed", "suffix"),
    [
        ("FIPS 197-20230509", "FIPS.197-upd1"),
        ("FIPS 197 (20230509)", "FIPS.197-upd1"),
        ("FIPS 197, updated May 9, 2023", "FIPS.197-upd1"),
        ("FIPS 197 (2023 update)", "FIPS.197-upd1"),
        ("IR 8211 (June 2021 update)", "IR.8211-upd"),
        ("SP 800-53r5 (includes updates as of 12-10-2020)", "SP.800-53r5"),
    ],
)
def test_a_date_that_is_joined_on_or_called_an_update_is_one(typed, suffix):
    pubid = parse(typed)
    assert pubid.update
    assert pubid.doi == f"10.6028/NIST.{suffix}"
    assert all(parse(pubid.render(style)) == pubid for style in ("short", "full"))


@pytest.mark.parametrize(
    ("short", "others"),
    [
        (
            "SP 800-53r5",
            ["800-53 v5", "800-53v5", "800-53 Release 5.2.0", "800-53r5, 2020 Edition"],
        ),
        ("SP 800-171r2", ["800-171 version 2", "800-171 v2.0", "800-171-2"]),
        ("SP 800-57pt1r5", ["800-57 Part 1 v5", "800-57 Rev. 5"]),
        ("SP 800-40ver2", ["800-40 v2"]),
        ("SP 800-160v2", ["800-160 v2"]),
        ("SP 800-53v5", ["800-53 Volume 5"]),
        ("SP 800-63A", ["800-63A-3", "800-63-3A", "800-63A Revision 3"]),
        ("SP 800-63B-4", ["800-63-4B", "800-63B v4"]),
        ("SP 800-126r3", ["800-126 v1.3"]),
        ("SP 800-38A", ["800-38A-2001", "800-38Ae2001", "800-38A, 2001 Edition"]),
        ("FIPS 140-2", ["FIPS 140 v2", "FIPS 140 2 May 2001"]),
        ("IR 7298r3", ["NISTIR 7298 v3"]),
        ("CSWP 29", ["CSF", "NIST CSF v2", "the NIST Cybersecurity Framework (CSF) 2.0"]),
        ("CSWP 10", ["Privacy Framework, Version 1.0", "privacy framework (January 2020)"]),
        ("FIPS 202", ["SHA-3"]),
        ("FIPS 203", ["ML-KEM-768", "Module-Lattice-Based Key-Encapsulation Mechanism Standard"]),
    ],
)
def test_everyday_words(short, others):
    assert {str(parse(typed)) for typed in others} == {f"NIST {short}"}


@pytest.mark.parametrize("number", ["HB 135", "HB 44", "SP 811", "SP 304A", "IR 6969"])
def test_the_three_spellings_of_a_years_edition_are_equal(number):
    first, *others = (parse(number + form) for form in (", 2019 Edition", "-2019", "e2019"))
    assert all({other, first} == {first} and not other < first for other in others)
    assert {other.doi for other in others} == {first.doi}


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("SP 145", "'SP 800-145'"),
        ("SP 197", "'FIPS 197'"),
        ("FIPS 1402", "'FIPS 140-2'"),
        ("CSF 3.0", "no version 3.0"),
        ("SP 800-53r4 Release 5.2.0", "release 5.2.0"),
        ("NIST SRM 1968", "Standard Reference Material"),
        ("SRD 69", "Standard Reference Database"),
        ("https://dlmf.nist.gov/5.2", "DLMF"),
        ("Applied Mathematics Series 55", "Applied Mathematics"),
    ],
)
def test_hints(typed, said):
    with pytest.raises(PubIDError, match=said):
        read_citation(typed)
