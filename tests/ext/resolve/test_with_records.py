import json

import pytest

from ... import samples
from ...server import reply
from ...sites import DOI, NIST, bibliography


def test_entries_have_authors_year_title_and_status(site, sync):
    listed = ["SP 800-53r5", "SP 800-53", "TN 1297", "NBS RPT 2751"]
    site.pages(index=bibliography(":style: short", listed=listed))
    sync()
    assert site.build().entries() == [
        "[NBS RPT 2751] National Bureau of Standards (1994) Stochastic search. NBS RPT 2751."
        f" {DOI}NBS.RPT.2751",
        "[NIST SP 800-53] Joint Task Force (2005) First Controls. NIST SP 800-53."
        f" {DOI}NIST.SP.800-53 Withdrawn 2008-01-02. Replaced by NIST SP 800-53r5.",
        "[NIST SP 800-53r5] Joint Task Force (2020) Controls. NIST SP 800-53r5."
        f" {DOI}NIST.SP.800-53r5",
        "[NIST TN 1297] Taylor BN, Kuyatt CE (1994) The uncertainty guide: a note. NIST TN 1297."
        f" {DOI}NIST.TN.1297",
    ]


def test_nists_own_format(site, sync):
    site.pages(index=bibliography(":style: nist", ":list: bullet", listed=["FIPS 203", "IR 8228"]))
    sync()
    assert site.build().entries() == [
        f"{NIST} (2024) Lattices. (Department of Commerce, Washington, D.C.), Federal Information"
        f" Processing Standards Publication (FIPS) NIST FIPS 203. {DOI}NIST.FIPS.203",
        f"Joint Task Force (2019) =Connected | devices. ({NIST}, Gaithersburg, MD),"
        f" NIST Internal Report (IR) NIST IR 8228. {DOI}NIST.IR.8228",
    ]


@pytest.mark.parametrize(
    ("markup", "text", "url"),
    [
        (":nist:`FIPS 197`", "NIST FIPS 197", DOI + "NIST.FIPS.197-upd1"),
        (":nist:`10.6028/NIST.FIPS.197`", "NIST FIPS 197", DOI + "NIST.FIPS.197"),
        (":nist:`SP 800-53r5-upd1`", "NIST SP 800-53r5-upd1", DOI + "NIST.SP.800-53r5"),
        (":nist:title:`FIPS 203, Table 2`", "Lattices", DOI + "NIST.FIPS.203"),
        (":nist:title:`SP 800-38D`", samples.AWKWARD_TITLE_AS_SHOWN, DOI + "NIST.SP.800-38D"),
        (":nist:latest:`SP 800-53`", "NIST SP 800-53", DOI + "NIST.SP.800-53r5"),
        (":nist:latest:`FIPS 140`", "NIST FIPS 140", DOI + "NIST.FIPS.140-3"),
        (":nist:latest:`SP 800-57`", "NIST SP 800-57", DOI + "NIST.SP.800-57pt1r5"),
    ],
)
def test_what_is_current_is_linked_with_no_warning(site, sync, markup, text, url):
    site.pages(index=markup)
    sync()
    built = site.build()
    assert built.citations() == [(text, url)]
    assert built.warnings == []
    assert "nistpubid sync" not in built.status


def test_latest_lists_every_part_and_shares_an_entry_with_its_edition(site, sync):
    site.pages(index=":nist:latest:`SP 800-57` :nist:`SP 800-57pt1r5`" + bibliography())
    sync()
    built = site.build()
    assert built.labels() == ["NIST SP 800-57pt1r5", "NIST SP 800-57pt2r1"]
    assert built.body().select_one(".nist-citation")["title"].endswith("Revision 5: General Keys")
    assert built.dead_links() == []


@pytest.mark.parametrize(
    ("typed", "kind", "said"),
    [
        ("SP 800-53", "withdrawn", "cite SP 800-53r5 instead, write :nist:latest:`SP 800-53`"),
        ("SP 800-53r4", "withdrawn", "withdrawn on 2016-01-02; cite SP 800-53r5 instead, or add"),
        ("FIPS 46-3", "withdrawn", "2002-01-02, and has no successor"),
        ("FIPS 140-2", "superseded", "cite FIPS 140-3"),
        ("FIPS 203 ipd", "draft", "cite FIPS 203 instead"),
        ("SP 800-53r9", "unknown", "did you mean SP 800-53r5"),
        ("TN 203", "unknown", "did you mean FIPS 203"),
        ("FIPS 303", "unknown", "did you mean FIPS 203?"),
        ("IR 7849", "unknown", "did you mean IR 7839"),
    ],
)
def test_status_warnings(site, sync, typed, kind, said):
    site.pages(index=f":nist:`{typed}`")
    sync()
    (warning,) = site.build().warnings
    assert warning.startswith("index.rst:4: ")
    assert warning.endswith(f"[nist.{kind}]")
    assert said in warning


def test_an_outdated_edition_can_be_allowed_in_any_spelling_but_allows_no_other(site, sync):
    site.pages(index=":nist:`SP 800-53r4` :nist:`SP 800-53`")
    site.configure(nist_allow_outdated=["nist sp 800-53 rev. 4"])
    sync()
    (warning,) = site.build().warnings
    assert "SP 800-53 was withdrawn" in warning


def test_a_citation_that_the_file_lacks(site, sync):
    site.pages(index=":nist:`FIPS 197`")
    sync()
    own_link = "\n\n.. nist-cite:: IR 1\n   :url: https://example.org/"
    built = site.pages(index=":nist:`FIPS 203` :nist:`IR 1`" + own_link).build()
    (warning,) = built.warnings
    assert "FIPS 203 is not in nist-records.json; run 'nistpubid sync'" in warning
    assert built.citations()[0][1] == DOI + "NIST.FIPS.203"


def test_an_unreadable_file_warns_once_and_links_by_rule(site):
    site.records.write_text("{\n<<<<<<< ours\n")
    built = site.pages(index=":nist:`FIPS 197; FIPS 203`").build()
    (warning,) = built.warnings
    assert "nist-records.json:2: the file has merge-conflict markers" in warning
    assert built.citations()[0][1] == DOI + "NIST.FIPS.197"


def test_only_web_links_reach_a_page(site):
    records = {"NIST FIPS 1-1": {"page": "javascript:alert(1)", "title": "<script>"}}
    site.records.write_text(json.dumps({"version": 1, "records": records}))
    built = site.pages(index=":nist:`NIST FIPS 1-1`" + bibliography()).build()
    assert "javascript:" not in str(built.body())
    assert built.body().select("script") == []
    assert "<script>" in built.entries()[0]


def test_a_build_asks_no_server_unless_nist_sync_is_on(site, server):
    server.routes["/feed"] = reply(samples.feed_zip())
    sources = [server.url + "/feed"]
    site.pages(index=":nist:title:`FIPS 203`").configure(nist_sources=sources, nist_records="a/b")
    assert site.build().citations()[0][0] == "NIST FIPS 203"
    assert server.requests == []
    site.configure(nist_sources=sources, nist_records="a/b", nist_sync=True)
    built = site.build()
    assert built.citations()[0][0] == "Lattices"
    assert built.warnings == []
    assert "Lattices" in (site.source / "a" / "b").read_text()
    site.build()
    assert server.paths == ["/feed"]


def test_nist_sync_uses_what_it_has_when_a_source_fails(site, sync, feed, dead_url):
    site.pages(index=":nist:title:`FIPS 197`")
    sync()
    before = site.records.read_bytes()
    site.configure(nist_sources=[str(feed), dead_url], nist_sync=True)
    built = site.pages(index=":nist:title:`FIPS 197; FIPS 203; IR 8228; TN 1297`").build()
    texts = [text for text, _ in built.citations()]
    assert texts == ["Block Cipher", "Lattices", "NIST IR 8228", "NIST TN 1297"]
    assert sum("cannot be reached" in warning for warning in built.warnings) == 1
    assert not any("no source knows" in warning for warning in built.warnings)
    assert site.records.read_bytes() == before
