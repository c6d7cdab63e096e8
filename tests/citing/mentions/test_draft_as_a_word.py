"""A bare "draft" beside an identifier is its stage only where the two close a phrase."""

import pytest

from ...records.made_up import built_from, current

PAGES = "https://csrc.nist.gov/pubs/sp/800/300/r1/"
FEED = [current("sp/800/300/r1/ipd", 2014), current("sp/800/300/r1/final", 2015)]


@pytest.fixture(params=[True, False], ids=["guessing", "not guessing"])
def site(site, request):
    site.configure(nist_cite_mentions=True, nist_mentions_guess=request.param)
    return site


def links(built):
    return [url for _, url in built.citations() if url]


def test_a_draft_that_may_be_an_ordinary_word_gives_no_link_and_no_warning(site, run):
    sentences = [
        "SP 800-300 Rev. 1 draft policies are in the wiki.",
        "Under SP 800-300r1 draft a security policy.",
        "Implementations of SP 800-300r1: draft, final.",
        "We follow SP 800-300r1 (draft policies are in the wiki).",
        "The SP 800-300r1 draft says so.",
        "Please draft SP 800-300r1 guidance for the team.",
        "Send the draft SP 800-300 Rev. 1 assessment to the auditor.",
    ]
    built = built_from(site, run, FEED, *sentences)
    assert links(built) == []
    assert built.warnings == []


def test_a_draft_in_brackets_or_at_the_end_of_a_phrase_is_the_stage(site, run):
    sentences = [
        "SP 800-300r1 (Draft) says so.",
        "We follow the SP 800-300r1 draft.",
        "In the SP 800-300r1 draft, keys are short.",
        "SP 800-300r1 - Draft",
        "The SP 800-300r1 initial public draft says so.",
        "See draft SP 800-300r1 for details.",
        "Draft SP 800-300r1, Short Keys.",
        "The draft of SP 800-300r1 says so.",
    ]
    assert links(built_from(site, run, FEED, *sentences)) == [f"{PAGES}ipd"] * len(sentences)
