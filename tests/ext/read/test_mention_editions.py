"""The settings, the page and the sync each have a part in the edition of a mention."""

import pytest

from ...sites import DOI


def test_sync_shows_each_guess_and_each_mention_that_it_left(site, sync, monkeypatch):
    monkeypatch.chdir(site.source)
    site.configure(nist_cite_mentions=True)
    site.pages(index="FIPS 140 and FIPS 203.\n\nFIPS 140 again.\n\nIn 2016 we used SP 800-53.")
    unlinked = [
        "1 mention left unlinked; to link one, write a role with its edition:",
        "  index.rst:8: SP 800-53",
    ]
    assert sync().out.splitlines()[:-1] == [
        *("FIPS 140-3: added", "FIPS 203: added", "SP 800-53r5: added"),
        "FIPS 140: assumed FIPS 140-3 for 2 mentions with no edition, the first at index.rst:4;"
        " to choose another, add an entry such as 'FIPS 140-2' to nist_mentions_editions",
        *unlinked,
    ]
    assert sync().out.splitlines()[:-1] == unlinked
    site.configure(nist_cite_mentions=True, nist_mentions_editions=["FIPS 140-2"])
    assert "assumed" not in sync().out


def test_sync_names_a_framework_by_its_version(site, run, real_sources):
    site.pages(index="The NIST CSF and the NIST AI RMF.").configure(nist_cite_mentions=True)
    (guess,) = (
        line
        for line in run("sync", site.source, *real_sources).out.splitlines()
        if "assumed" in line
    )
    assert guess.startswith("CSF: assumed CSF 2.0 for")
    assert "'CSF 1.1'" in guess


@pytest.mark.parametrize(
    "setting",
    [
        {"nist_mentions_editions": ["SP 800-53r4"]},
        {"nist_controls": ["SP 800-53r4"]},
        {"nist_default_edition": "latest"},
        {"nist_mentions_guess": False},
    ],
)
def test_a_rebuild_follows_the_settings(site, setting):
    site.configure(nist_cite_mentions=True)
    before = site.pages(index=":nist:`SP 800-53`. SP 800-53 says so.").build().citations()[1]
    site.configure(nist_cite_mentions=True, **setting)
    assert before != site.build().citations()[1] == site.build(folder="clean").citations()[1]


@pytest.mark.parametrize(
    ("cited", "is_linked"), [("SP 800-63-3", False), ("SP 800-63A-4 ipd", True)]
)
def test_a_draft_of_another_volume_is_no_old_edition_on_the_page(site, cited, is_linked):
    """NIST revises all volumes of SP 800-63 at once, so an old one speaks against a guess."""
    site.configure(nist_cite_mentions=True)
    built = site.pages(index=f":nist:`{cited}`\n\nSP 800-63B says so.").build()
    assert ("SP 800-63B" in [text for text, url in built.citations() if url]) == is_linked


def test_an_edit_to_another_page_changes_no_link(site):
    site.configure(nist_cite_mentions=True)
    built = site.pages(index="Turn on FIPS 140 mode.", **dict.fromkeys("abc", "FIPS 140-2")).build()
    assert built.citations() == [("FIPS 140", f"{DOI}NIST.FIPS.140-3")]


@pytest.mark.parametrize(
    "text",
    [
        f"SP 800-56A, {DOI}NIST.SP.800-56Ar2",
        f"| SP 800-56A ({DOI}NIST.SP.800-56Ar2) |\n|---|\n| {DOI}NIST.SP.800-56Ar3 |",
        f"SP 800-56A is [here]({DOI}NIST.SP.800-56Ar2).\n\nSee {DOI}NIST.SP.800-56Ar3.",
        f'SP 800-56A is <a href="{DOI}NIST.SP.800-56Ar2">here</a>.',
        "SP 800-56A, doi:10.6028/NIST.SP.800-56Ar2.",
        f"We follow SP 800-56A.\n\nIt is at {DOI}NIST.SP.800-56Ar2.",
    ],
)
def test_markdown_has_addresses_that_are_no_links(site, text):
    site.configure(["myst_parser"], nist_cite_mentions=True)
    site.file("index.md", f"# Title\n\n{text}\n")
    assert site.build().citations()[0] == ("SP 800-56A", f"{DOI}NIST.SP.800-56Ar2")


@pytest.mark.parametrize(
    "table",
    [
        "| Year | Name |\n|---|---|\n| 1999 | FIPS 140 |\n| 2005 | FIPS 140 |",
        "```{list-table}\n* - 1999\n  - FIPS 140\n* - 2005\n  - FIPS 140\n```",
    ],
)
def test_a_year_counts_only_in_its_own_row_of_markdown(site, sync, run, feed, table):
    site.configure(["myst_parser"], nist_cite_mentions=True)
    site.file("index.md", f"# Title\n\nFIPS 140-2\n\n{table}\n")
    sync()
    assert [bool(url) for _, url in site.build().citations()] == [True, False, True]
    assert run("scan", site.source, "--source", feed).out.count("superseded") == 2


def test_without_guesses_and_records_only_a_named_edition_is_linked(site):
    site.configure(nist_cite_mentions=True, nist_mentions_guess=False)
    built = site.pages(index="FIPS 186-5, FIPS 140 and FIPS 203.").build()
    assert [url for _, url in built.citations() if url] == [f"{DOI}NIST.FIPS.186-5"]


def test_without_guesses_sync_assumes_nothing_and_a_slip_still_warns(site, sync):
    site.configure(nist_cite_mentions=True, nist_mentions_guess=False)
    site.pages(index="FIPS 140, FIPS 203 and FIPS 999.")
    printed = sync().out
    assert "assumed" not in printed
    assert '    # "FIPS 140-3",  # 1 mention.' in printed
    (warning,) = site.build().warnings
    assert "FIPS 999" in warning


def test_a_guess_waits_for_the_first_sync_after_an_upgrade(site, sync):
    """The earlier release may have had a rule that held this link back."""
    site.configure(nist_cite_mentions=True)
    site.pages(index=f"FIPS 140 has changed.\n\n{DOI}NIST.FIPS.140-2")
    sync()
    site.as_synced_by_an_earlier_release()
    assert site.build().warnings == []
    sync()
    assert len(site.build().warnings) == 1


def test_two_editions_of_one_publication_are_refused(site, run):
    site.pages().configure(nist_mentions_editions=["FIPS 140-2", "FIPS 140-3"])
    assert (
        "nist_mentions_editions: NIST FIPS 140-2 and NIST FIPS 140-3"
        in run("check", site.source).err
    )
