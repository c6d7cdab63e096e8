"""Tests the conditions under which `--fix` holds back."""

import os

import pytest

from ... import samples
from ...sites import DOI, page
from .urls import CSRC, LINK, NEW, URL

EXTENSIONS = "extensions = ['sphinx_nistpubid', 'myst_parser']\n"


def link_in(name, text="x", url=URL):
    return f"[{text}]({url})" if name.endswith(".md") else f"`{text} <{url}>`_"


@pytest.mark.parametrize(
    ("conf", "name", "is_role"),
    [
        ("exclude_patterns = ['other']", "old/a.rst", True),
        ("exclude_patterns = []\nif x:\n    exclude_patterns.append('old')", "old/a.rst", False),
        ("include_patterns = ['old/*']", "old/a.rst", True),
        ("include_patterns = patterns()", "a.rst", False),
        ("source_suffix = suffixes()", "a.rst", False),
        ("source_suffix = '.rest'", "a.rest", True),
        ("source_suffix = '.rst.txt'", "a.rst", False),
        ("source_suffix = {'.rst': 'restructuredtext'}", "a.rst", True),
        ("source_suffix = {'.rst': 'markdown'}", "a.rst", False),
        ("source_suffix = {'.md': 'markdown'}", "a.md", True),
        ("source_suffix = {'.md': 'another parser'}", "a.md", False),
        ("source_suffix = ['.rst', '.markdown']", "a.markdown", False),
        ("myst_commonmark_only = True", "a.md", False),
        ("myst_gfm_only = True", "a.md", False),
        ("myst_gfm_only = False", "a.md", True),
    ],
)
def test_a_role_is_written_only_in_a_file_that_surely_takes_roles(site, fix, conf, name, is_role):
    site.file("conf.py", EXTENSIONS + conf)
    link = link_in(name.replace(".markdown", ".md"))
    fixed = fix(name, link)[0]
    assert ("<FIPS 140-3>" in fixed) == is_role
    assert (NEW in fixed) == (not is_role)


@pytest.mark.parametrize(
    ("conf", "is_changed"),
    [
        ("exclude_patterns = ['old']", True),
        ("templates_path = ['old']", True),
        ("exclude_patterns = []\nif x:\n    exclude_patterns.append('old')", False),
    ],
)
def test_a_visible_url_changes_only_in_a_file_that_is_surely_no_page(site, fix, conf, is_changed):
    site.file("conf.py", EXTENSIONS + conf)
    assert fix("old/a.rst", URL)[0] == (NEW if is_changed else URL)


@pytest.mark.parametrize(
    ("name", "text", "is_role"),
    [
        ("b.md", "```{nist-cite} FIPS 140-3\n:url: https://example.org/\n```", False),
        ("b.rst", ".. nist-cite:: FIPS 140-2\n   :doi: 10.1000/own", False),
        ("b.rst", ".. nist-cite:: FIPS 203\n   :url: https://example.org/", True),
        ("b.rst", ".. nist-cite:: FIPS 140-3\n   :title: Own words", True),
        ("b.rst", f".. nist-cite:: FIPS 140-3\n\n{LINK}", True),
        ("old/b.rst", ".. nist-cite:: FIPS 140-3\n   :url: https://example.org/", True),
    ],
)
def test_only_a_page_that_redirects_the_publication_prevents_a_role(site, fix, name, text, is_role):
    site.configure(["myst_parser"], exclude_patterns=["old"])
    site.file(name, text)
    assert fix("a.rst", LINK)[0] == (":nist:`x <FIPS 140-3>`" if is_role else f"`x <{NEW}>`_")


def test_a_paragraph_whose_translation_is_still_empty_is_rewritten(site, fix):
    site.translate("a", {f"See {LINK}.": ""})
    assert fix("a.rst", f"See {LINK}.")[0] == "See :nist:`x <FIPS 140-3>`."


def test_a_translated_link_that_needs_no_change_is_not_reported(site, fix):
    text = f"See `x <{NEW}>`_."
    site.translate("a", {text: "Siehe."})
    fixed, report = fix("a.rst", text)
    assert fixed == text
    assert "left alone:" not in report


@pytest.mark.parametrize(
    ("text", "url", "expected"),
    [
        ("NIST FIPS 140-3#page=9", URL, "NIST FIPS 140-3#page=9 <FIPS 140-3>"),
        ("NIST FIPS 140-3 (2019)", URL, "NIST FIPS 140-3 (2019) <FIPS 140-3>"),
        ("NIST FIPS 140", URL, "NIST FIPS 140 <FIPS 140-3>"),
        ("NIST FIPS 140-3", f"{URL}#page=3", "NIST FIPS 140-3#page=3"),
        (
            "NIST FIPS 140-3, Table 2",
            f"{URL}#page=3",
            "NIST FIPS 140-3, Table 2 <FIPS 140-3#page=3>",
        ),
        ("NIST FIPS 197", f"{DOI}NIST.FIPS.197", "NIST FIPS 197 <10.6028/NIST.FIPS.197>"),
        (
            "NIST SP 800-53r5, AC-2",
            f"{DOI}NIST.SP.800-53r5",
            "NIST SP 800-53r5, AC-2 <SP 800-53r5>",
        ),
    ],
)
def test_a_role_has_no_target_only_if_its_text_means_just_the_same(fix, text, url, expected):
    assert fix("a.rst", link_in("a.rst", text, url))[0] == f":nist:`{expected}`"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("NIST `the KEM <{}>`_", "NIST :nist:`the KEM <FIPS 140-3>`"),
        ("non-NIST `FIPS 140-3 <{}>`_", "non-NIST :nist:`FIPS 140-3 <FIPS 140-3>`"),
        (
            "NIST `FIPS 140-3, Table 2 <{}#page=3>`_",
            "NIST :nist:`FIPS 140-3, Table 2 <FIPS 140-3#page=3>`",
        ),
    ],
)
def test_a_role_takes_in_the_word_before_it_only_to_print_it_again(fix, text, expected):
    assert fix("a.rst", text.format(URL))[0] == expected


def test_a_fragment_that_a_role_cannot_hold_stays_in_a_link(fix):
    assert fix("a.md", f"[x]({URL}#a`b)")[0] == f"[x]({NEW}#a`b)"


@pytest.mark.parametrize(
    ("name", "text", "ending"), [("a.rst", ".. _x: {}", "%5F"), ("a.md", "[x]: {}\n\n[x]", "_")]
)
def test_an_underscore_at_the_end_of_a_url_does_not_become_a_reference(fix, name, text, ending):
    before = text.format(f"{URL}#part" + ("\\_" if name == "a.rst" else "_"))
    assert fix(name, before)[0] == text.format(f"{NEW}#part{ending}")


def test_a_link_that_another_file_refers_to_keeps_its_name(site, run, feed):
    part = site.file("part.rst", f"`shared <{URL}>`_ and `own <{URL}>`_")
    site.pages(index="See shared_.\n\n.. include:: part.rst")
    run("scan", site.source, "--fix", "--source", feed)
    assert part.read_text() == f"`shared <{NEW}>`_ and :nist:`own <FIPS 140-3>`"


@pytest.mark.parametrize("is_synced", [False, True])
@pytest.mark.parametrize(
    "url",
    [
        URL,
        f"{CSRC}sp/800-57-part-1/rev-2/final",
        f"{CSRC}fips/197/final",
        f"{CSRC}fips/203/draft",
        f"{CSRC}fips/46/3/archive/1999-06-01",
    ],
)
def test_the_bibliography_of_a_project_that_cites_its_links_stays(site, fix, sync, url, is_synced):
    site.configure(nist_cite_links=True)
    text = page("Index", f"`x <{url}>`__ y_\n\n.. _y: {url}\n\n.. nist-bibliography::")
    site.file("index.rst", text)

    def entries(folder):
        if is_synced:
            sync()
        return site.build(folder=folder).entries()

    before = entries("before")
    fixed, report = fix("index.rst", text)
    assert entries("after") == before != []
    assert (url in fixed) == ("the printing of" in report)
    assert url != URL or url not in fixed
    if "run 'nistpubid sync' first" in report:
        sync()
        assert url not in fix("index.rst", text)[0]


def test_the_roles_that_a_file_already_has_do_not_hold_back_a_fix(fix):
    others = ":nist:`FIPS 203` `other <https://example.org/>`_\n\n.. nist-cite:: FIPS 197\n\n"
    assert fix("a.rst", others + LINK)[0] == others + ":nist:`x <FIPS 140-3>`"


def test_a_file_that_two_paths_lead_to_is_rewritten_once(site, run, feed, tmp_path):
    path = site.file("a.rst", LINK)
    (tmp_path / "alias.rst").symlink_to(path)
    ran = run("scan", site.source, tmp_path / "alias.rst", "--diff", "--source", feed)
    assert ran.out.count("+++ ") == 1


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="this system has no named pipes")
def test_a_walk_passes_by_what_is_no_regular_file(site, run, feed):
    os.mkfifo(site.source / "pipe.bin")
    ran = run("scan", site.source, "--fix", "--source", feed)
    assert ran.code == 0
    assert "--include" not in ran.out + ran.err


@pytest.mark.parametrize(
    ("text", "url"), [("$[x]({})$", URL), ("$$\n[x]({})\n$$", URL), ("[x]({})\n: A term.", NEW)]
)
def test_an_edit_must_be_harmless_under_any_extension_that_a_page_may_turn_on(fix, text, url):
    assert fix("a.md", text.format(URL))[0] == text.format(url)


def test_a_url_that_the_parser_would_read_as_another_is_not_written(fix):
    text = "[x] [y]\n\n[x]: {}#a&amp;amp;b\n[y]: {}"
    fixed, report = fix("a.md", text.format(URL, URL))
    assert fixed == text.format(URL, NEW)
    assert "would change" in report


def test_a_link_that_stays_does_not_hold_back_the_next(fix):
    before = f"`[x]({URL})` [empty]() [x]({NEW})\n\n"
    assert fix("a.md", f"{before}[y]({URL})")[0].endswith("{nist}`y <FIPS 140-3>`")


def test_a_link_that_the_author_keeps_on_purpose_is_not_reported(fix):
    text = f"`{URL}` <!-- nistpubid: ignore -->"
    fixed, report = fix("a.md", text)
    assert fixed == text
    assert "left alone:" not in report


def test_a_role_leads_to_the_same_place_before_the_first_sync(site, fix, feed):
    feed.write_bytes(
        samples.feed_zip([samples.item("sp/800/300/r1/final", "Odd", 2010, "SP.800-300rev1")])
    )
    fix("index.rst", page("Index", f"`x <{CSRC}sp/800-300/rev-1/final>`_"))
    assert site.build().citations() == [("x", f"{DOI}NIST.SP.800-300rev1")]
