"""With guesses off, `sync` prints the setting that links the remaining mentions."""

import ast
import re

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.citing import read_settings
from sphinx_nistpubid.citing.mentions import Reading
from sphinx_nistpubid.citing.mentions.editions import settle_mention
from sphinx_nistpubid.ext.sync.offers import offered_editions
from sphinx_nistpubid.records import Request

from ...records import made_up
from ...records.real_data import opened
from ...sites import DOI
from ...tables import corpus_folder

PDFS = "https://nvlpubs.nist.gov/nistpubs/SpecialPublications/"
NO_GUESS = {"nist_cite_mentions": True, "nist_mentions_guess": False}


def block_of(printed):
    (block,) = re.findall(r"^nist_mentions_editions = \[$.*?^\]$", printed, re.M | re.S)
    return block


def pasted(printed, *, with_every_entry=False):
    block = block_of(printed)
    if with_every_entry:
        block = block.replace('    # "', '    "')
    return ast.literal_eval(block.partition(" = ")[2])


def links_of(site):
    return [(url or "").removeprefix(f"{DOI}NIST.") for _, url in site.build().citations()]


def test_two_syncs_and_one_pasted_block(site, sync, monkeypatch):
    monkeypatch.chdir(site.source)
    settings = NO_GUESS | {"nist_allow_outdated": ["FIPS 140-2", "SP 800-53r4"]}
    site.configure(nist_mentions_editions=["sp 800-172"], **settings)
    paragraphs = [
        "FIPS 140 and FIPS 203.",
        "SP 800-53, FIPS 140 or SP 800-57.",
        "Use FIPS 140-x.",
        "We follow SP 800-53 Rev. 4.",
        *["FIPS 140-2"] * 7,
        ":nist:`FIPS 140-3`",
    ]
    site.pages(index="\n\n".join(paragraphs))
    printed = sync().out
    assert "1 mention left unlinked; to link one, write a role with its edition:" in printed
    assert "  index.rst:8: FIPS 140\n" in printed
    assert block_of(printed).splitlines() == [
        "nist_mentions_editions = [",
        '    "sp 800-172",  # conf.py has this entry already.',
        '    # "FIPS 140-3",  # 2 mentions. Your pages name FIPS 140-2 seven times and'
        " FIPS 140-3 once.",
        '    "SP 800-53r4",  # 1 mention. Your pages name only this edition,'
        " first at index.rst:10.",
        '    # "SP 800-57pt1r5",  # 1 mention. Your pages name no edition. Earlier: pt1r2 (2007).',
        "]",
    ]
    assert block_of(sync().out) == block_of(printed)

    site.configure(nist_mentions_editions=pasted(printed), **settings)
    assert pasted(sync().out) == ["sp 800-172", "SP 800-53r4"]
    assert site.build().warnings == []
    assert links_of(site)[:5] == ["", "FIPS.203", "SP.800-53r4", "", ""]


@pytest.mark.parametrize(
    ("evidence", "mention", "entries"),
    [
        ("We follow NIST SP 800-171 Rev 2.", "It meets NIST SP 800-171.", ["SP 800-171r2"]),
        ("CMMC rests on NIST SP 800-171.", "It meets NIST SP 800-171.", ["SP 800-171r2"]),
        (f"{PDFS}NIST.SP.800-53r4.pdf", "We use NIST SP 800-53.", ["SP 800-53r4"]),
        ("NIST CSF 1.1 is ours.", "We use the NIST CSF.", ["CSF 1.1"]),
        ("SP 800-53 (2013)", "We use NIST SP 800-53.", ["SP 800-53r4"]),
        ("FIPS 186-4 and FIPS 186-5", "FIPS 186", []),
        ("We moved from SP 800-53 Rev. 4 to Rev. 5.", "We use NIST SP 800-53.", []),
        ("SP 800-53r4 and :nist:latest:`SP 800-53`", "We use NIST SP 800-53.", []),
        ("SP 800-53r5 and :nist:latest:`SP 800-53`", "We use NIST SP 800-53.", ["SP 800-53r5"]),
        ("CMMC rests on SP 800-171.\n\nSP 800-171r3", "It meets NIST SP 800-171.", []),
        (":nist:`SP 800-171r2; SP 800-171r3 ipd`", "It meets NIST SP 800-171.", []),
        (":nist:`SP 800-53` :nist:latest:`SP 800-53r4` SP 800-53Ar5", "We use SP 800-53.", []),
        ("SP 800-57pt1r5 and SP 800-57pt2r1", "SP 800-57 Part 2.\n\nSP 800-57.", []),
    ],
)
def test_an_entry_is_live_only_if_the_pages_name_one_edition(site, run, evidence, mention, entries):
    site.pages(index=mention, other=evidence).configure(nist_cite_links=True, **NO_GUESS)
    printed = run("sync", site.source, "--source", corpus_folder() / "pubs-export.zip").out
    assert pasted(printed) == entries
    assert pasted(printed, with_every_entry=True)


def test_an_earlier_edition_with_no_date_is_listed(site, run):
    undated = {"issued_date": None, "published_date": None}
    feed = [
        made_up.withdrawn("sp/800/12/final", 1995, "sp/800/12/r1/final", **undated),
        made_up.current("sp/800/12/r1/final", 2017),
    ]
    site.pages(index="NIST SP 800-12").configure(**NO_GUESS)
    assert any(line.endswith("Earlier: SP 800-12.") for line in made_up.sync_from(site, run, feed))


def test_a_link_that_is_no_citation_is_evidence_too(site, sync):
    site.pages(index="FIPS 140-3 and FIPS 140", other=f"{DOI}NIST.FIPS.140-2").configure(**NO_GUESS)
    assert pasted(sync().out) == []


def test_an_entry_does_not_settle_a_mention_beside_a_link_to_another_edition(site, sync):
    text = (
        f"SP 800-53 has replaced {DOI}NIST.SP.800-53r4.\n\nSP 800-53 is at {DOI}NIST.SP.800-53r5."
    )
    site.pages(index=f"{text}\n\nFIPS 46").configure(**NO_GUESS)
    printed = sync().out
    assert "index.rst:4: SP 800-53\n" in printed
    assert "Your pages name no edition. This edition is withdrawn." in printed
    site.configure(nist_mentions_editions=pasted(printed, with_every_entry=True), **NO_GUESS)
    sync()
    assert links_of(site)[:2] == ["", "SP.800-53r5"]


@pytest.mark.parametrize("setting", ["nist_mentions_editions", "nist_controls"])
def test_an_entry_does_not_overrule_cmmc_or_the_next_cell(site, run, setting):
    rows = "".join(
        f"   * - NIST SP 800-53\n     - `Get it <{DOI}NIST.SP.800-53{each}>`__\n"
        for each in ("r4", "r5")
    )
    text = f"CMMC Level 2 rests on NIST SP 800-171.\n\nSP 800-171\n\n.. list-table::\n\n{rows}"
    site.pages(index=text).configure(**NO_GUESS, **{setting: ["SP 800-171r3", "SP 800-53r5"]})
    feed = corpus_folder() / "pubs-export.zip"
    printed = run("sync", site.source, "--source", feed).out
    assert re.findall(r"index.rst:(\d+): NIST", printed) == ["4", "10"]
    assert "nist_mentions_editions" not in printed
    assert links_of(site) == ["", "SP.800-171r3", "", "SP.800-53r5"]
    assert " in 4 NIST references" in run("scan", site.source, "--source", feed).out


def test_a_source_that_fails_costs_only_the_advice(site, sync, run, tmp_path):
    site.pages(index="FIPS 140").configure(**NO_GUESS)
    sync()
    ran = run("sync", site.source, "--source", tmp_path / "missing.zip")
    assert ran.code == 0
    assert "1 mention left unlinked" in ran.out


def test_the_entries_link_each_kind_of_publication(site, run, real_sources):
    names = ["SP 800-73", "the NIST CSF", "the NIST SSDF", "SP 800-63B", "NIST Handbook 44"]
    site.pages(index="\n\n".join([*names, "SP 800-57 Part 2", "SP 800-57"])).configure(**NO_GUESS)
    printed = run("sync", site.source, *real_sources).out
    assert "Earlier: SP 800-73-4 (2015), " in printed
    assert "Earlier: CSF 1.1 (2018), CSF 1.0 (2014)." in printed
    site.configure(nist_mentions_editions=pasted(printed, with_every_entry=True), **NO_GUESS)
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
