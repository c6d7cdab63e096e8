"""A note's mark, a control's label and a date beside a link do not mislead a mention."""

import json

import pytest

from ...sites import DOI

IN_MYST = "\n\n[^a]: A note."
IN_REST = "\n\n.. [1] A note."


@pytest.fixture(params=[True, False], ids=["guessing", "not guessing"])
def linked(request, site, sync, run, feed):
    def linked(name, text):
        """Return the links of the mentions, and the publications that the scan finds fault with."""
        settings = {"nist_cite_mentions": True, "nist_mentions_guess": request.param}
        site.configure(["myst_parser"], suppress_warnings=["ref.footnote"], **settings)
        site.file(name, f"Title\n=====\n\n{text}\n")
        sync()
        links = [url.removeprefix(f"{DOI}NIST.") for _, url in site.build().citations() if url]
        scanned = json.loads(run("scan", site.source, "-f", "json", "--source", feed).out)
        return links, [each["publication"] for each in scanned["findings"]]

    return linked


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("index.md", "FIPS 203[^a] and SP 800-53[^a] Rev. 4" + IN_MYST),
        ("index.md", "FIPS 203<sup>2</sup> and SP 800-53r4<SUP>1, 2</SUP>."),
        ("index.md", "FIPS 203<sup>[2](https://example.org)</sup> and SP 800-53r4{sup}`2`."),
        ("index.md", "FIPS 203<sub>a</sub> and the 4<sup>th</sup> revision of SP 800-53."),
        ("index.rst", "FIPS 203 [1]_ and SP 800-53 [1]_ Rev. 4" + IN_REST),
        ("index.rst", r"FIPS 203\ :sup:`2` and SP 800-53r4\ [1]_." + IN_REST),
    ],
)
def test_a_mark_is_no_part_of_the_number(linked, name, text):
    assert linked(name, text) == (["FIPS.203", "SP.800-53r4"], ["NIST SP 800-53r4"])


def test_a_line_break_of_html_separates_words(linked):
    text = "FIPS 203<br>SP 800-53<br/>Rev. 4 and SP 800-17<br>2 keys"
    assert linked("index.md", text) == (["FIPS.203", "SP.800-53r4"], ["NIST SP 800-53r4"])


def test_a_control_is_no_report(site):
    site.configure(nist_cite_mentions=True)
    text = "This meets NIST IR-4, NIST IR-04(1), NIST IR 8, NIST MP-6, NIST PS-3 and NIST IR-8228."
    assert [words for words, _ in site.pages(index=text).build().citations()] == ["NIST IR-8228"]


def test_the_scan_does_not_take_a_control_for_a_report(tmp_path, run, catalogue):
    (tmp_path / "plan.md").write_text("This meets NIST IR-4.")
    assert run("scan", tmp_path / "plan.md", "--source", catalogue).code == 0


@pytest.mark.parametrize(
    ("text", "link"),
    [
        (f"FIPS 197, November 2001, <{DOI}NIST.FIPS.197>", "FIPS.197"),
        (f"FIPS 197 (2001), <{DOI}NIST.FIPS.197-upd1>", "FIPS.197-upd1"),
        (f"SP 800-53 (2013) has replaced <{DOI}NIST.SP.800-53>", "SP.800-53r4"),
    ],
)
def test_a_link_picks_the_printing_only_if_the_date_fits(linked, text, link):
    assert linked("index.md", text)[0] == [link]
