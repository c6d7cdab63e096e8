"""Tests what a sync keeps, what it changes and what it says of each change."""

import json

import pytest

from ... import samples
from ...samples import control, security_controls
from ...sites import kinds
from ..made_up import built_from, catalogued, current, sync_from, withdrawn, write_source

FIRST, R1, UPDATE = (f"sp/800/300/{path}final" for path in ("", "r1/", "upd1/"))
OTHER, DRAFT = "sp/800/301/final", "sp/800/300/ipd"
PAGES = "https://csrc.nist.gov/pubs/"
PAPER = "https://csrc.nist.gov/publications/detail/white-paper/2020/04/23/some-title/final"
ARCHIVED = "https://csrc.nist.gov/publications/detail/sp/800-300/archive/2010-06-01"


def stored(site, section):
    return site.kept().get(section, {})


@pytest.mark.parametrize(
    ("before", "after", "said"),
    [
        ([current(OTHER)], [current(FIRST)], "added"),
        ([current(OTHER)], [current(DRAFT)], "only as a draft"),
        ([withdrawn(FIRST)], [current(FIRST)], "current again"),
        ([current(FIRST)], [withdrawn(FIRST)], "withdrawn"),
        ([current(FIRST)], [current(FIRST), current(UPDATE)], "updated, now SP 800-300-upd1"),
        ([current(FIRST)], [current(FIRST, 2011)], "details changed"),
        ([catalogued("NIST.SP.800-300")], [withdrawn(FIRST)], "withdrawn"),
    ],
)
def test_only_an_upgrade_takes_the_news_and_it_reports_them_once(site, run, before, after, said):
    sync_from(site.pages(index=":nist:`SP 800-300`"), run, before)
    assert sync_from(site, run, after) == []
    assert said in sync_from(site, run, after, "--upgrade")[0]
    assert sync_from(site, run, after, "--upgrade") == []


@pytest.mark.parametrize(("target", "said"), [("SP 800-300", "knows it"), (PAPER, "link stays")])
def test_what_no_source_has_is_reported_once(site, run, target, said):
    (change,) = sync_from(site.pages(index=f":nist:`{target}`"), run, [current(OTHER)])
    assert said in change
    assert sync_from(site, run, [current(OTHER)], "--upgrade") == []


ORIGINAL, REVISION = catalogued("NIST.SP.800-300"), catalogued("NIST.SP.800-300r1", 1999)


@pytest.mark.parametrize("before", [[withdrawn(FIRST)], [ORIGINAL, REVISION]])
def test_an_upgrade_keeps_a_status_that_its_sources_cannot_give(site, run, before):
    sync_from(site.pages(index=":nist:`SP 800-300`"), run, before)
    kept = site.records.read_text()
    assert sync_from(site, run, [ORIGINAL], "--upgrade") == []
    assert site.records.read_text() == kept


def test_an_upgrade_moves_on_to_a_still_later_edition(site, run):
    sync_from(site.pages(index=":nist:`SP 800-300`"), run, [ORIGINAL, REVISION])
    later = [ORIGINAL, REVISION, catalogued("NIST.SP.800-300r2", 2005)]
    assert "SP 800-300r2" in sync_from(site, run, later, "--upgrade")[-1]


@pytest.mark.parametrize("added", ["NBS SP 800-300", f"{PAGES}{FIRST}"])
def test_a_new_citation_changes_no_record_that_is_already_there(site, run, added):
    before = built_from(site, run, [current(FIRST)], ":nist:`SP 800-300`").citations()[0]
    later = [current(FIRST, title_main="Renamed"), current(UPDATE, 2011)]
    built = built_from(site, run, later, ":nist:`SP 800-300`", f":nist:`{added}`")
    assert built.citations()[0] == before
    assert stored(site, "records")["NIST SP 800-300"]["title"] == FIRST


def test_a_citation_that_sorts_first_changes_no_record_either(site, run):
    built_from(site, run, [current(R1)], ":nist:`SP 800-300r1`")
    later = [withdrawn(FIRST, 2005, R1), withdrawn(R1)]
    built = built_from(site, run, later, ":nist:`SP 800-300r1`", ":nist:`SP 800-300`")
    assert kinds(built.warnings) == ["nist.withdrawn"]


def test_each_year_keeps_its_own_edition_of_a_number_that_names_none(site, run):
    catalogue = [catalogued("NIST.SP.700e2", 1994), catalogued("NIST.SP.700e3", 1999)]
    cited = (f":nist:`SP 700{year}`" for year in (" (1994)", " (1999)", ""))
    built = built_from(site, run, catalogue, *cited)
    assert [url[-2:] for _, url in built.citations()] == ["e2", "e3", "e3"]


def test_a_sync_asks_about_a_year_or_a_day_that_is_new(site, run):
    feed = [current(FIRST), current(R1, 2015), current(UPDATE, 2012)]
    built_from(site, run, feed, ":nist:`SP 800-300`")
    (warning,) = built_from(site, run, feed, ":nist:`SP 800-300 (2015)`").warnings
    assert "cite SP 800-300r1" in warning
    # The file's own records do not show that NIST has a Volume 2.
    feed = [current("sp/800/200/r2/final"), current("sp/800/200/v2/final")]
    built_from(site, run, feed, ":nist:`SP 800-200r2`")
    built = built_from(site, run, feed, ":nist:`SP 800-200r2`", ":nist:`SP 800-200v2`")
    assert [url for _, url in built.citations()] == [item["uri"] for item in feed]


def test_a_sync_with_nothing_new_needs_no_source(site, run, dead_url):
    targets = ("SP 800-300", "SP 800-300 (2015)", "SP 800-301", ARCHIVED, PAPER, "SP 800-300v1")
    site.pages(index="\n\n".join(f":nist:`{target}`" for target in targets))
    sync_from(site, run, [current(FIRST)])
    ran = run("sync", site.source, "--source", dead_url)
    assert ran.code == 0
    assert "unchanged" in ran.out


def test_a_file_that_names_a_record_which_it_lacks_needs_a_sync(site, run):
    site.pages(index=":nist:`SP 800-300` :nist:`SP 800-301`")
    aliases = {"NIST SP 800-300": ["gone"], "NIST SP 800-301": ["no identifier"]}
    records = {"no identifier": {"title": "Lost"}}
    site.records.write_text(json.dumps({"version": 1, "records": records, "aliases": aliases}))
    assert kinds(site.build().warnings) == ["nist.unsynced"] * 2
    assert kinds(built_from(site, run, [current(FIRST)], ":nist:`SP 800-300`").warnings) == []


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ([], "version"),
        ({"version": "1"}, "version"),
        ({"version": True}, "version"),
        ({"version": 0}, "version"),
        ({"version": 1, "recrods": {}}, "recrods"),
        ({"version": 1, "aliases": []}, "aliases"),
        ({"version": 2, "catalogs": {"SP 800-53r5": 5}}, "SP 800-53r5"),
    ],
)
def test_a_sync_does_not_write_over_a_file_that_it_cannot_understand(
    site, run, feed, content, said
):
    site.pages(index=":nist:`FIPS 203`").records.write_text(json.dumps(content))
    ran = run("sync", site.source, "--source", feed)
    assert ran.code == 1
    assert said in ran.err.partition("not a usable records file")[2]
    assert site.kept() == content


@pytest.fixture
def sync_with(site, run, tmp_path):
    """Sync from a catalogue that has these further controls. Return the changes to controls."""
    feed = write_source(tmp_path / "feed", samples.FEED)

    def sync_with(controls, *options, version="5.1"):
        (tmp_path / "controls").write_text(security_controls(version, "Accounts", *controls))
        sources = ("--source", feed, "--source", tmp_path / "controls")
        ran = run("sync", site.source, *sources, *options)
        assert ran.code == 0, ran.err
        return [line for line in ran.changes if line != "SP 800-53r5: added"]

    return sync_with


def locks(words="Lock it.", title="Locks"):
    return control("sc-7", title, statement={"prose": words})


MOVED = control("sc-7", "Locks", ("moved-to", "#ia-5"))
STATEMENTS = "\n\n.. nist-controls::\n   :statements:"


@pytest.mark.parametrize(
    ("before", "after", "said"),
    [
        ([], [MOVED], "added; withdrawn, moved to IA-5"),
        ([locks()], [], "the catalogue lacks it"),
        ([locks()], [MOVED], "withdrawn, moved to IA-5"),
        ([MOVED], [locks()], "current again"),
        ([locks()], [locks(title="Bolts")], "now titled 'Bolts'"),
        ([locks()], [locks("Bolt it.")], "its statement has changed"),
    ],
)
def test_only_an_upgrade_changes_a_control_and_it_says_how(site, sync_with, before, after, said):
    site.pages(index=":nist:control:`SC-7`")
    sync_with(before)
    assert sync_with(after) == []
    assert sync_with(after, "--upgrade")[0] == f"SP 800-53r5 SC-7: {said}"
    assert sync_with(after, "--upgrade") == []


def test_a_new_control_changes_neither_the_others_nor_the_release(site, sync_with):
    site.pages(index=":nist:control:`SC-7`")
    sync_with([locks()])
    site.pages(index=":nist:control:`SC-7` :nist:control:`IA-5`")
    assert sync_with([locks(title="Bolts")], version="5.2") == ["SP 800-53r5: 1 control added"]
    assert stored(site, "catalogs") == {"SP 800-53r5": "5.1"}


def test_an_unknown_control_is_reported_again_only_if_it_appears(site, sync_with):
    site.pages(index=":nist:control:`SC-7`")
    assert "nearest" not in sync_with([])[0]
    assert sync_with([control("sc-8", "Near")], "--upgrade") == []


def test_a_statement_is_fetched_once_and_then_needs_no_source(site, run, sync_with, dead_url):
    cited = ":nist:control:`SC-7` :nist:control:`IA-5` :nist:control:`SC-8`"
    site.pages(index=cited)
    sync_with([locks()])
    site.pages(index=cited + STATEMENTS)
    assert sync_with([locks()]) == ["SP 800-53r5: the text of 1 control added"]
    ran = run("sync", site.source, "--source", dead_url)
    assert ran.code == 0
    assert "unchanged" in ran.out
    (change,) = sync_with([locks("Bolt it.")], "--upgrade")
    assert change.endswith("SC-7: its statement has changed")


def test_without_the_catalogue_a_sync_keeps_its_controls(site, sync, sync_with):
    site.pages(index=":nist:control:`SC-7`")
    sync_with([locks()])
    controls, catalogs = stored(site, "controls"), stored(site, "catalogs")
    site.pages(index=":nist:control:`SC-7`" + STATEMENTS)
    sync("--upgrade")
    assert stored(site, "controls") == controls
    assert stored(site, "catalogs") == catalogs


def test_while_a_page_cannot_be_read_the_statements_stay_as_they_are(site, sync_with):
    site.pages(index=":nist:control:`SC-7`" + STATEMENTS)
    sync_with([locks()])
    site.pages(index=":nist:control:`SC-7` :nist:control:`AC-2`\n\n.. include:: missing.inc")
    sync_with([locks()])
    with_statement = [key for key, each in stored(site, "controls").items() if "statement" in each]
    assert with_statement == ["SP 800-53r5 SC-7"]


def test_under_nist_sync_a_failed_catalogue_costs_only_the_controls(site, feed):
    site.configure(nist_sync=True, nist_sources=[str(feed), "oscal"])
    built = site.pages(index=":nist:title:`FIPS 203` :nist:control:`AC-2`").build()
    assert built.citations()[0][0] == "Lattices"
    assert set(kinds(built.warnings)) == {"nist.unsynced"}
    assert "NIST FIPS 203" in stored(site, "records")


def test_a_statement_for_an_unknown_control_needs_no_source(site, run, sync_with, dead_url):
    site.pages(index=":nist:control:`SC-7`")
    sync_with([])
    site.pages(index=":nist:control:`SC-7`" + STATEMENTS)
    assert run("sync", site.source, "--source", dead_url).code == 0


def test_catalogues_of_controls_cannot_show_that_a_publication_is_unknown(
    site, run, control_sources
):
    site.pages(index=":nist:`FIPS 203` :nist:control:`AC-2`")
    assert run("sync", site.source, *control_sources).code == 0
    assert stored(site, "unknown") == {}
    assert len(stored(site, "controls")) == 1


def test_under_nist_sync_a_failed_source_costs_only_what_it_would_have_answered(site, feed):
    site.configure(nist_sync=True, nist_sources=[str(feed), "crossref"])
    built = site.pages(index=":nist:`AI 100-1` :nist:title:`FIPS 203`").build()
    assert built.citations()[1][0] == "Lattices"
    assert set(kinds(built.warnings)) == {"nist.unsynced"}


def test_a_field_that_earlier_releases_cannot_read_raises_the_version_of_the_file(site, run):
    records = {"NIST SP 800-300": {"date": "2010", "other_years": ["2011"]}}
    site.records.write_text(json.dumps({"version": 3, "records": records}))
    sync_from(site.pages(index=":nist:`SP 800-300; SP 800-301`"), run, [current(OTHER)])
    assert stored(site, "version") == 3


def test_a_role_that_an_earlier_release_filed_under_another_name_waits_for_a_sync(site, run):
    cited = ":nist:`SP 800-200r1`", ":nist:`SP 800-200r9`"
    sync_from(site.pages(index=" ".join(cited)), run, [withdrawn("sp/800/200/r1/final")])
    site.pages(index=f"{cited[0]} :nist:`SP 800-200v8`")
    assert kinds(site.build().warnings) == ["nist.withdrawn", "nist.unsynced"]
    site.as_synced_by_an_earlier_release()
    assert kinds(site.build().warnings) == ["nist.withdrawn"]


def test_the_findings_about_links_to_controls_are_notes_after_an_upgrade(site, sync_with):
    link = "https://csrc.nist.gov/projects/cprt/catalog#/cprt/framework/version/SP_800_53_5_1_1"
    links = [f"`x <{link}/home?element={label}>`__" for label in ("SC-07", "AC-02")]
    site.configure(nist_cite_links=True)
    site.pages(index=links[0])
    sync_with([MOVED])
    site.pages(index=" ".join(links))
    assert kinds(site.build().warnings) == ["nist.withdrawn", "nist.unsynced"]
    site.as_synced_by_an_earlier_release()
    built = site.build()
    assert (built.warnings, kinds(built.notes)) == ([], ["nist.withdrawn", "nist.unsynced"])


def test_a_sync_notes_once_that_the_offer_of_a_syntax_error_does_not_exist(site, run, dead_url):
    sync_from(site.pages(index=":nist:`SP 171`"), run, [current(FIRST)])
    assert list(stored(site, "unknown")) == ["NIST SP 800-171"]
    assert run("sync", site.source, "--source", dead_url).code == 0
    site.records.unlink()
    assert run("sync", site.source, "--source", dead_url).code == 1
    assert not site.records.exists()


def test_the_record_of_a_first_edition_does_not_answer_for_the_latest(site, run):
    feed = [current(FIRST), current(R1, 2015)]
    built_from(site, run, feed, ":nist:`SP 800-300`")
    built = built_from(site, run, feed, ":nist:`SP 800-300`", ":nist:latest:`SP 800-300`")
    assert [url for _, url in built.citations()] == [item["uri"] for item in feed]


def test_a_new_predecessor_brings_no_new_printing_of_an_edition_on_file(site, run):
    built_from(site, run, [current(R1)], ":nist:`SP 800-300r1`")
    later = [withdrawn(FIRST, 2005, R1), current(R1), current("sp/800/300/r1/upd1/final")]
    built = built_from(site, run, later, ":nist:`SP 800-300r1`", ":nist:`SP 800-300`")
    assert built.citations()[0][1] == PAGES + R1


def test_a_link_to_some_draft_is_not_answered_by_the_first_draft_on_file(site, run):
    feed = [current(DRAFT), current("sp/800/300/2pd", 2011)]
    built_from(site, run, feed, ":nist:`SP 800-300 ipd`")
    link = ARCHIVED.replace("archive/2010-06-01", "draft")
    built = built_from(site, run, feed, ":nist:`SP 800-300 ipd`", f":nist:title:`{link}`")
    assert built.citations()[1][0] == "sp/800/300/2pd"
