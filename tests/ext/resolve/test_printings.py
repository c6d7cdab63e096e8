"""An edition has one entry, which names its publisher and describes the newest cited printing."""

import json

import pytest

from sphinx_nistpubid import parse

from ... import samples
from ...records import made_up
from ...sites import DOI, NIST, bibliography

PAGE = "https://csrc.nist.gov/pubs/sp/800/161/r1/final"
UPDATED = [
    made_up.withdrawn(
        "sp/800/161/r1/final", 2022, "sp/800/161/r1/upd1/final", doi="10.6028/NIST.SP.800-161r1"
    ),
    made_up.current("sp/800/161/r1/upd1/final", 2024, doi="10.6028/NIST.SP.800-161r1-upd1"),
]


@pytest.mark.parametrize("order", [1, -1])
def test_the_entry_describes_the_newest_cited_printing(site, sync, order):
    first, second = [":nist:`FIPS 197-upd1`", ":nist:`doi:10.6028/NIST.FIPS.197`"][::order]
    site.pages(index=bibliography(":no-backlinks:"), one=first, two=second)
    sync()
    built = site.build()
    (entry,) = built.entries()
    assert entry.endswith(f"197, updated 2023. {DOI}NIST.FIPS.197-upd1")
    links = {built.citations(name)[0][1] for name in ("one.html", "two.html")}
    assert links == {f"{DOI}NIST.FIPS.197", f"{DOI}NIST.FIPS.197-upd1"}


@pytest.mark.parametrize("has_records", [True, False])
def test_two_updates_that_are_cited_by_name_share_an_entry(site, run, has_records):
    site.configure(nist_link="bibliography")
    site.pages(index=bibliography(), one=":nist:`TN 2300-upd2`", two=":nist:`TN 2300-upd1`")
    if has_records:
        printings = [made_up.catalogued(f"NIST.TN.2300{end}") for end in ("", "-upd1", "-upd2")]
        made_up.sync_from(site, run, printings)
    built = site.build()
    (entry,) = built.entries()
    assert entry.endswith(f"{DOI}NIST.TN.2300-upd2 Cited in: One, Two")
    assert built.citations("one.html")[0][1] == built.citations("two.html")[0][1]
    assert built.dead_links() == []
    assert len(json.loads(run("export", site.source, "-f", "csl-json").out)) == 1


def test_a_link_to_a_replaced_printing_stays_and_the_update_is_named(site, run):
    site.configure(nist_cite_links=True)
    site.pages(index=PAGE + bibliography(":no-backlinks:"))
    later = "a later update exists, SP 800-161r1-upd1 (2024)"
    (told,) = [line for line in made_up.sync_from(site, run, UPDATED) if later in line]
    assert "index.rst:4 cites an earlier printing" in told
    built = site.build()
    assert built.warnings == []
    assert built.body().select_one("p a")["href"] == PAGE
    assert built.entries()[0].endswith("A later update exists: NIST SP 800-161r1-upd1 (2024).")
    links = [link["href"] for link in built.body().select(".nist-entry a")]
    assert links == [f"{DOI}NIST.SP.800-161r1", f"{DOI}NIST.SP.800-161r1-upd1"]
    assert later in run("scan", site.source, "--source", site.source.parent / "source").out
    assert "A later update exists" in run("export", site.source).out


def test_a_citation_of_the_edition_has_no_later_update(site, run):
    site.pages(index=":nist:`SP 800-161r1`" + bibliography())
    assert made_up.sync_from(site, run, UPDATED) == ["SP 800-161r1: added"]
    assert "later update" not in site.build().entries()[0]


def test_fips_180_4_is_of_the_year_of_its_update(site, run):
    feed = [
        made_up.withdrawn("fips/180-4/final", 2012, "fips/180-4/upd1/final"),
        samples.item("fips/180-4/upd1/final", "Hashes", 2015, "FIPS.180-4"),
    ]
    built = made_up.built_from(site, run, feed, ":nist:`FIPS 180-4 (2012)`", bibliography())
    assert built.warnings == []
    assert "(2015) Hashes." in built.entries()[0]
    assert "updated" not in built.entries()[0]


@pytest.mark.parametrize(
    "typed", ["NIST SP 960-12", "SP 960-12e2", "NBS SP 960-12e2", "10.6028/NBS.SP.960-12e2"]
)
def test_work_from_after_1988_is_credited_to_nist(site, run, typed):
    listed = bibliography(":style: nist", ":series: NIST")
    guide = made_up.catalogued("NBS.SP.960-12e2", 2009)
    built = made_up.built_from(site, run, [guide], f":nist:`{typed}`", listed)
    ((text, link),) = built.citations()
    assert text.startswith("NIST SP 960-12")
    assert link == f"{DOI}NBS.SP.960-12e2"
    assert built.entries()[0].startswith(
        f"[NIST SP 960-12e2] {NIST} (2009) Weights. ({NIST}, Gaithersburg, MD), NIST Special"
    )
    (exported,) = json.loads(run("export", site.source, "-f", "csl-json").out)
    assert (exported["publisher"], exported["number"]) == (NIST, "NIST SP 960-12e2")
    assert exported["id"] == "NBS.SP.960-12e2"  # Other people's documents cite this key.


def test_an_author_who_types_nbs_does_not_make_nists_work_the_bureaus(site, sync):
    site.pages(index=":nist:`NBS TN 1297; NIST TN 1297`" + bibliography())
    sync()
    built = site.build()
    assert [words for words, _ in built.citations()] == ["NIST TN 1297"] * 2
    assert "Bureau" not in built.entries()[0]


@pytest.mark.parametrize(
    ("typed", "publisher"),
    [("SP 960-14", "NIST"), ("SP 260e2010", "NIST"), ("FIPS 95-1", "NIST"), ("MP 39-1", "NBS")],
)
def test_the_publisher_of_the_time_needs_no_record(site, typed, publisher):
    ((text, link),) = site.pages(index=f":nist:`{typed}`").build().citations()
    assert text == str(parse(typed)) == f"{publisher} {typed}"
    assert link.startswith(f"{DOI}NBS.")
