"""With guesses off, only a mention that names a draft is linked to one."""

import pytest

from ...records.made_up import built_from, current

DRAFT = "https://csrc.nist.gov/pubs/sp/800/300/ipd"
REVISED_DRAFT = "https://csrc.nist.gov/pubs/sp/800/301/r1/ipd"
FEED = [
    current("sp/800/300/ipd", 2014),
    current("sp/800/300/final", 2015),
    current("sp/800/301/r1/ipd", 2014),
    current("sp/800/301/r1/final", 2015),
]
BESIDE_DRAFTS = [
    f"We implement `this <{DRAFT}>`__, which became SP 800-300.",
    f"We implement `this <{REVISED_DRAFT}>`__, which became SP 800-301 Rev. 1.",
]


def links(built):
    return [url for words, url in built.citations() if url and words.startswith("SP")]


def test_a_link_to_a_draft_leaves_the_mention_plain(site, run):
    site.configure(nist_cite_mentions=True, nist_mentions_guess=False)
    built = built_from(site, run, FEED, *BESIDE_DRAFTS)
    assert links(built) == []
    assert built.warnings == []


def test_with_guesses_a_link_still_picks_the_draft(site, run):
    site.configure(nist_cite_mentions=True)
    assert links(built_from(site, run, FEED, *BESIDE_DRAFTS)) == [DRAFT, REVISED_DRAFT]


@pytest.mark.parametrize("text", ["SP 800-300 ipd", f"SP 800-300 (Draft) is at {DRAFT}."])
def test_a_mention_that_names_the_draft_is_linked(site, run, text):
    site.configure(nist_cite_mentions=True, nist_mentions_guess=False)
    assert links(built_from(site, run, FEED, text)) == [DRAFT]
