"""With guesses off, `sync` prints the line of conf.py that links the remaining mentions."""

import ast
import re

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.citing import read_settings
from sphinx_nistpubid.citing.mentions import Reading
from sphinx_nistpubid.citing.mentions.editions import settle_mention
from sphinx_nistpubid.ext.sync.offers import offered_editions
from sphinx_nistpubid.records import Request

from ...records.real_data import opened
from ...sites import DOI

NO_GUESS = {"nist_cite_mentions": True, "nist_mentions_guess": False}


def pasted(printed):
    (line,) = re.findall(r"^nist_mentions_editions = (.*)$", printed, re.M)
    return ast.literal_eval(line)


def test_two_syncs_and_one_pasted_line(site, sync, monkeypatch):
    monkeypatch.chdir(site.source)
    site.configure(nist_mentions_editions=["sp 800-172"], **NO_GUESS)
    text = "FIPS 140 and FIPS 203.\n\nSP 800-53, FIPS 140 or SP 800-57.\n\nUse FIPS 140-x."
    site.pages(index=text)
    printed = sync().out
    assert printed.splitlines()[:-1] == [
        "FIPS 203: added",
        "1 mention left unlinked; to link one, write a role with its edition:",
        "  index.rst:8: FIPS 140",
        "These mentions name no edition, so they have no link yet:",
        "  FIPS 140: 2 mentions, the first at index.rst:4; editions: FIPS 140-3 (2019),"
        " FIPS 140-2 (2001), NBS FIPS 140 (1982)",
        "  SP 800-53: 1 mention, the first at index.rst:6; editions: SP 800-53r5 (2020),"
        " SP 800-53r4 (2013), SP 800-53 (2005)",
        "  SP 800-57: 1 mention, the first at index.rst:6; editions: SP 800-57pt1r5 (2020),"
        " SP 800-57pt1r2 (2007)",
        "Check that your pages mean these editions, paste the line into conf.py and sync again:",
        'nist_mentions_editions = ["sp 800-172", "FIPS 140-3", "SP 800-53r5", "SP 800-57pt1r5"]',
    ]
    assert pasted(sync().out) == pasted(printed)

    site.configure(nist_mentions_editions=pasted(printed), **NO_GUESS)
    assert "nist_mentions_editions" not in sync().out
    built = site.build()
    assert built.warnings == []
    links = [url.removeprefix(f"{DOI}NIST.") for _, url in built.citations()]
    assert links == ["FIPS.140-3", "FIPS.203", "SP.800-53r5", "FIPS.140-3", "SP.800-57pt1r5"]


def test_an_entry_does_not_settle_a_mention_beside_a_link_to_another_edition(site, sync):
    text = (
        f"SP 800-53 has replaced {DOI}NIST.SP.800-53r4.\n\nSP 800-53 is at {DOI}NIST.SP.800-53r5."
    )
    site.pages(index=f"{text}\n\nFIPS 46").configure(**NO_GUESS)
    printed = sync().out
    assert "index.rst:4: SP 800-53\n" in printed
    assert "FIPS 46-3 (1999, withdrawn)" in printed
    site.configure(nist_mentions_editions=pasted(printed), **NO_GUESS)
    sync()
    assert [url for _, url in site.build().citations()][:2] == [None, f"{DOI}NIST.SP.800-53r5"]


def test_a_source_that_fails_costs_only_the_advice(site, sync, run, tmp_path):
    site.pages(index="FIPS 140").configure(**NO_GUESS)
    sync()
    ran = run("sync", site.source, "--source", tmp_path / "missing.zip")
    assert ran.code == 0
    assert "1 mention left unlinked" in ran.out


def test_the_line_links_each_kind_of_publication(site, run, real_sources):
    names = ["SP 800-73", "the NIST CSF", "the NIST SSDF", "SP 800-63B", "NIST Handbook 44"]
    site.pages(index="\n\n".join([*names, "SP 800-57 Part 2", "SP 800-57"])).configure(**NO_GUESS)
    printed = run("sync", site.source, *real_sources).out
    assert "SP 800-73pt1-5 (2024), SP 800-73-4 (2015)" in printed
    assert "CSF 2.0 (2024), CSF 1.1 (2018), CSF 1.0 (2014)" in printed
    site.configure(nist_mentions_editions=pasted(printed), **NO_GUESS)
    assert "mention" not in run("sync", site.source, *real_sources).out.replace(
        str(site.source), ""
    )
    built = site.build()
    assert built.warnings == []
    assert [url.removeprefix(f"{DOI}NIST.") for _, url in built.citations()] == [
        *("SP.800-73pt1-5", "CSWP.29", "SP.800-218", "SP.800-63b-4", "HB.44-2024"),
        *("SP.800-57pt2r1", "SP.800-57pt1r5"),
    ]


def test_with_guesses_the_other_edition_exists_too(site, run, real_sources):
    site.pages(index="SP 800-73").configure(nist_cite_mentions=True)
    assert "such as 'SP 800-73-4'" in run("sync", site.source, *real_sources).out


def test_every_entry_that_we_offer_for_a_publication_of_the_feed_works(real_sources):
    offered = 0
    with opened("pubs-export.zip") as sources:
        (rows,) = sources.ask_files(lambda index: list(index.everything()))
        with_parts = {parse(row.record.id).generic() for row in rows}
        for mentioned in with_parts | {each.without("parts") for each in with_parts}:
            reading = Reading(str(mentioned))
            for edition in offered_editions(mentioned, sources):
                settings = read_settings(NO_GUESS | {"nist_mentions_editions": [edition.name]})

                def answer_of(citation):
                    return sources.look_up(Request.of(citation)).answer

                citation = settle_mention(reading, settings, answer_of)
                assert citation, (mentioned, edition)
                (found,) = answer_of(citation).found
                assert found.url
                assert found.pubid.without("update") == parse(edition.name).as_issued()
                offered += 1
    assert offered > 500


@pytest.mark.parametrize("name", ["NIST SP 800-218A", "SP 800-218", "NIST CSWP 29"])
def test_a_number_that_has_had_one_edition_needs_no_entry(site, run, real_sources, name):
    site.pages(index=f"We follow {name}.").configure(**NO_GUESS)
    assert run("sync", site.source, *real_sources).code == 0
    ((words, url),) = site.build().citations()
    assert words == name
    assert url.startswith(parse(name).url)
