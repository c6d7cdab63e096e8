"""Tests which printing a citation links, and in which words it names the publication."""

import json

import pytest

from ..records.made_up import built_from, catalogued, current, retired
from ..sites import DOI

PAGES, OLD_PAGES = "https://csrc.nist.gov/pubs/", "https://csrc.nist.gov/publications/detail/"
FILE = "https://nvlpubs.nist.gov/nistpubs/SpecialPublications/NIST.SP.800-300.pdf"
ARCHIVED, SOME_DRAFT = f"{OLD_PAGES}sp/800-300/archive/2010-06-01", f"{OLD_PAGES}sp/800-300/draft"
OF_ORIGINAL, OF_UPDATE = f"{DOI}NIST.SP.800-300", f"{DOI}NIST.SP.800-300-upd1"
BIBLIOGRAPHY = ".. nist-bibliography::"
PRINTINGS = [
    current("sp/800/300/final", doi=OF_ORIGINAL),
    current("sp/800/300/upd1/final", 2012, doi=OF_UPDATE),
]


def draft(stage, has_doi=True):
    return retired(f"sp/800/300/{stage}", doi=f"{OF_ORIGINAL}.{stage}" if has_doi else None)


def roles(*targets):
    return [f":nist:`{target}`" for target in targets]


def test_a_pasted_link_keeps_its_printing_and_shares_the_entry_of_its_edition(site, run):
    cited = roles("SP 800-300", FILE, f"{PAGES}sp/800/300/final", ARCHIVED)
    built = built_from(site, run, PRINTINGS, *cited, BIBLIOGRAPHY)
    assert [url for _, url in built.citations()] == [OF_UPDATE, *[OF_ORIGINAL] * 3]
    assert built.labels() == ["NIST SP 800-300"]


@pytest.mark.parametrize(
    ("targets", "url", "is_updated"),
    [
        (["SP 800-300"], OF_UPDATE, True),
        ([FILE], OF_ORIGINAL, False),
        (["SP 800-300", FILE], OF_UPDATE, True),
        (["10.6028/nist.sp.800-300"], OF_ORIGINAL, False),
    ],
)
def test_a_reference_describes_the_newest_linked_printing(site, run, targets, url, is_updated):
    built = built_from(site, run, PRINTINGS, *roles(*targets), BIBLIOGRAPHY)
    (entry,) = built.entries()
    assert url in entry.split()
    assert ("updated 2012" in entry) == is_updated
    assert ("A later update exists" in entry) != is_updated
    (item,) = json.loads(run("export", site.source, "-f", "csl-json").out)
    assert DOI + item["DOI"].removeprefix("10.6028/") == url


@pytest.mark.parametrize(
    ("feed", "link", "expected"),
    [
        ([draft("ipd")], SOME_DRAFT, f"{OF_ORIGINAL}.ipd"),
        ([draft("ipd"), draft("2pd")], SOME_DRAFT, SOME_DRAFT),
        ([draft("ipd", has_doi=False)], SOME_DRAFT, SOME_DRAFT),
        ([draft("2pd")], f"{PAGES}sp/800/300/2pd", f"{OF_ORIGINAL}.2pd"),
        ([current("sp/800/301/final")], ARCHIVED, ARCHIVED),
        ([current("sp/800/300/final", 2012, doi=OF_ORIGINAL)], ARCHIVED, ARCHIVED),
        (
            [current("sp/800/300/final"), PRINTINGS[1]],
            f"{PAGES}sp/800/300/final",
            OF_UPDATE,
        ),
    ],
)
def test_a_pasted_link_gives_way_only_to_a_doi_of_the_same_document(
    site, run, feed, link, expected
):
    assert built_from(site, run, feed, *roles(link)).citations()[0][1] == expected


@pytest.mark.parametrize(
    ("options", "has", "lacks"),
    [
        (":year: 1999", "1999", "2012"),
        (":title: Own words", "Own words", "sp/800/300"),
        (":authors: Ann Lee; ; Bo Wu", "Ann Lee, Bo Wu", "Edith"),
        (":doi: 10.1000/own", "10.1000/own", "10.6028"),
    ],
)
def test_an_option_of_nist_cite_replaces_what_the_record_says(site, run, options, has, lacks):
    feed = [item | {"authors": [], "editors": [{"surname": "Edith"}]} for item in PRINTINGS]
    cited = ".. nist-cite:: SP 800-300\n   "
    assert lacks in built_from(site, run, feed, cited).entries()[0]
    (entry,) = built_from(site, run, feed, cited + options).entries()
    assert has in entry
    assert lacks not in entry


@pytest.mark.parametrize(
    ("paragraphs", "doi"),
    [
        (roles("SP 800-300pt1", "SP 800-300p1"), "10.6028/NIST.SP.800-300p1"),
        (roles("SP 800-300p1", "10.6028/nist.sp.800-300pt1"), "10.6028/nist.sp.800-300pt1"),
        (roles(SOME_DRAFT, "SP 800-300 ipd"), "10.6028/NIST.SP.800-300.ipd"),
        (roles(SOME_DRAFT), None),
        ([".. nist-cite:: SP 800-300\n   :url: https://example.org/copy"], None),
        ([".. nist-cite:: SP 800-300\n   :doi: 10.1000/own"], "10.1000/own"),
    ],
)
def test_without_records_a_reference_has_the_surest_doi_or_none(site, run, paragraphs, doi):
    site.pages(index="\n\n".join(paragraphs))
    (item,) = json.loads(run("export", site.source, "-f", "csl-json").out)
    assert item.get("DOI", "").lower() == (doi or "").lower()


def test_a_role_prints_the_name_of_the_edition_that_is_meant(site, run):
    feed = [
        current("sp/800/300/r2/final"),
        current("sp/800/301/final", doi=f"{DOI}NIST.SP.800-302"),
        current("fips/197/final", title_main=""),
    ]
    expected = {
        ":nist:`SP 800-300v2`": "NIST SP 800-300r2",
        ":nist:latest:`SP 800-300r1`": "NIST SP 800-300",
        ":nist:`AES`": "AES",
        ":nist:latest:`AES`": "AES",
        ":nist:mr:`AES`": "NIST.FIPS.197",
        ":nist:title:`AES`": "AES",
        ":nist:title:`FIPS 197`": "NIST FIPS 197",
        ":nist:title:`SP 800-300r2`": "sp/800/300/r2/final",
    }
    built = built_from(site, run, feed, *expected)
    assert [text for text, _ in built.citations()] == list(expected.values())


def test_a_number_with_no_edition_keeps_its_words_while_it_links_the_newest(site, run):
    catalogue = [catalogued("NIST.SP.700e2"), catalogued("NIST.SP.700e3", 1999)]
    built = built_from(site, run, catalogue, *roles("SP 700"))
    assert built.citations() == [("NIST SP 700", f"{DOI}NIST.SP.700e3")]


def test_a_web_edition_keeps_its_link_while_its_reference_has_the_doi(site, run):
    link, doi = "https://pages.nist.gov/800-63-3/sp800-63b.html", f"{DOI}NIST.SP.800-63B"
    feed = [current("sp/800/63/b/final", doi=doi)]
    built = built_from(site, run, feed, *roles(link), BIBLIOGRAPHY)
    assert built.citations()[0][1] == link
    assert doi in built.entries()[0]


@pytest.mark.parametrize("targets", [["SP 800-300", "SP 800-300-upd1"], [OF_UPDATE]])
def test_the_names_of_one_record_share_one_entry_with_the_plainest_label(site, run, targets):
    built = built_from(site, run, PRINTINGS, *roles(*targets), BIBLIOGRAPHY)
    assert built.labels() == ["NIST SP 800-300"]
