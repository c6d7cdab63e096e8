"""`--fix` keeps an edit only if the file's parser sees no other change."""

import re

import pytest
from markdown_it import MarkdownIt

from ...sites import DOI, page, toctree, words
from ...tables import commonmark_examples
from .urls import LINK, NEW, URL

EXTENSIONS = ["attrs_inline", "colon_fence", "deflist", "dollarmath", "fieldlist"]


@pytest.fixture
def fix(site, fix):
    site.configure(["myst_parser"], myst_enable_extensions=EXTENSIONS)
    return fix


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "```{{list-table}} Curves of [KEM]({})\n* - a\n```\n\nMore."),
        ("a.md", "```{{note}} See [KEM]({})\n```\n\nMore."),
        ("a.md", "```{{code-block}}\n:caption: As in [KEM]({})\nx = 1\n```"),
        ("a.md", "[KEM]({})\n: A term is no paragraph."),
        ("a.md", "Setext [KEM]({})\n---"),
        ("a.md", "[KEM]({}){{.wide}}"),
        ("a.md", "[a\\*b]({})"),
        ("a.md", "[R&amp;D]({})"),
        ("a.md", "[]({})"),
        ("a.md", "[KEM (c) 2024]({})"),
        ("a.md", "[![logo](logo.png)]({})"),
        ("a.md", "A lone ` and [KEM]({})"),
        ("a.md", '<p>\n<a class="x" href="{}">KEM</a>\n</p>'),
        ("a.md", "> [KEM]\n>\n> [kem]:\n> <{}>"),
        ("a.rst", "`KEM <{}>`__\n   A term is no paragraph."),
        ("a.rst", ".. list-table:: Curves of `KEM <{}>`__\n\n   * - a"),
        ("a.rst", ".. figure:: a.png\n\n   As in `KEM <{}>`__"),
    ],
)
def test_where_a_role_would_not_do_the_url_is_replaced(fix, name, text):
    assert fix(name, text.format(URL))[0] == text.format(NEW)


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("a.md", f"```{{image}} a.png\n:alt: [KEM]({URL})\n```", "option"),
        ("a.md", f"```{{image}} a.png\n---\nalt: see [KEM]({URL})\n---\n```", "option"),
        ("a.md", f"<div>\n[KEM]({URL})\n</div>", "HTML"),
        ("a.md", f"$$\n[KEM]({URL})\n$$", "formula"),
        ("a.md", f"% [KEM]({URL})", "comment"),
        ("a.md", f"![KEM]({URL})", "no link"),
        ("a.md", f"![KEM]\n\n[KEM]: {URL}", "would change"),
        ("a.md", f"[{URL}]({URL})", "its own text"),
        ("a.md", f"[{URL[8:]}]({URL})", "its own text"),
        ("../README.md", f"[{URL[8:]}]({URL})", "its own text"),
        ("a.md", f"```{{tikz}}\n[KEM]({URL})\n```", "directive tikz"),
        ("a.rst", f"`{URL} <{URL}>`_", "its own text"),
        ("a.rst", f".. image:: a.png\n   :alt: {LINK}", "option"),
        ("a.rst", f".. tikz::\n\n   {LINK}", "directive tikz"),
        ("a.rst", f".. parsed-literal::\n\n   {LINK}", "code block"),
    ],
)
def test_what_is_not_proven_is_left(fix, name, text, reason):
    fixed, report = fix(name, text)
    assert fixed == text
    assert any("left alone: " in line and reason in line for line in report.splitlines())


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("a.md", "| a |\n|---|\n| \\| [x]({}) |", "| a |\n|---|\n| \\| {nist}`x <FIPS 140-3>` |"),
        ("a.md", "```{{eval-rst}}\n`x <{}>`_\n```", "```{eval-rst}\n:nist:`x <FIPS 140-3>`\n```"),
        ("a.md", "-\t*[x]({})*", "-\t*{nist}`x <FIPS 140-3>`*"),
        ("../README.md", "[{0}]({0})", f"[{NEW}]({NEW})"),
    ],
)
def test_a_link_is_found_at_its_place(fix, name, before, after):
    assert fix(name, before.format(URL))[0] == after


def test_one_doubtful_link_does_not_hold_back_the_others(fix):
    texts = [f"[x]({URL})"] * 3 + [f"` [x]({URL})"] + [f"[x]({URL})"] * 3
    fixed = fix("a.md", "\n\n".join(texts))[0].split("\n\n")
    assert fixed == ["{nist}`x <FIPS 140-3>`"] * 3 + [f"` [x]({NEW})"] + fixed[:3]


def test_a_link_in_the_name_of_a_field_keeps_the_field(site, fix):
    site.file("index.md", "# T\n\nText.\n\n:name: body")
    # A colon would end the name. A backslash escapes one only since mdit-py-plugins 0.8.
    text = f"# T\n\nText.\n\n:[KEM]({URL.replace(':', '&#58;')}): body"
    fixed, report = fix("index.md", text)
    assert fixed == text
    assert "left alone: we cannot prove" in report
    assert words(site.build().body().select_one("dl.field-list dd")) == "body"


def test_a_translated_paragraph_is_left(site, fix):
    site.configure(["myst_parser"], language="de", gettext_compact="all")
    translated = {
        f"See {LINK}.": f"Siehe {LINK}.",
        f"See [the KEM]({URL}).": "Siehe.",
        LINK[:-1]: "",
    }
    site.translate("all", translated)
    fixed, report = fix("index.rst", page("T", f"See {LINK}.\n\n`y <{URL}>`__"))
    assert fixed == page("T", f"See {LINK}.\n\n:nist:`y <FIPS 140-3>`")
    assert "would lose the translation" in report
    assert words(site.build().body().p) == "Siehe x."
    assert ":nist:" in fix("other.rst", f"Also {LINK}.")[0]
    assert fix("a.md", f"> See [the\n> KEM]({URL}).")[0] == f"> See [the\n> KEM]({URL})."


def test_a_role_is_not_written_where_a_nist_cite_would_send_it_elsewhere(site, fix):
    site.file("refs/all.rst", ".. nist-cite:: FIPS 140-3\n   :url: https://example.org/copy\n")
    assert fix("a.rst", LINK)[0] == f"`x <{NEW}>`_"


@pytest.mark.parametrize(
    ("including", "is_left"),
    [
        (".. include:: part.rst\n   :literal:", True),
        (".. include:: /part.rst\n   :start-line: 5", True),
        ("```{literalinclude} part.rst\n```", True),
        (".. include:: part.rst", False),
    ],
)
def test_a_file_that_a_page_shows_as_code_or_in_part_is_left(site, fix, including, is_left):
    site.file("index.md" if "{" in including else "index.rst", including)
    assert (fix("part.rst", LINK)[0] == LINK) == is_left


def test_a_symbolic_link_is_not_followed(site, run, feed, tmp_path):
    outside = tmp_path / "outside"
    outside.mkdir()
    (outside / "a.rst").write_text(LINK)
    (site.source / "file.rst").symlink_to(outside / "a.rst")
    (site.source / "folder").symlink_to(outside)
    assert "0 links rewritten" in run("scan", site.source, "--fix", "--source", feed).out
    assert (outside / "a.rst").read_text() == LINK


def test_an_anchor_in_an_old_list_is_a_publication_and_no_fragment(fix):
    lists = "http://csrc.nist.gov/publications/"
    assert fix("a.rst", f".. _a: {lists}PubsSPs.html#800-38D")[0] == f".. _a: {DOI}NIST.SP.800-38D"
    assert fix("a.md", f"[x]({lists}PubsFIPS.html#140-3)")[0] == "{nist}`x <FIPS 140-3>`"
    # The list showed the revision of the day, which we cannot know.
    fixed, report = fix("a.rst", f".. _a: {lists}PubsSPs.html#800-53")
    assert fixed.endswith("#800-53")
    assert "not certain which edition" in report


@pytest.mark.parametrize("extensions", [[], EXTENSIONS])
def test_the_examples_of_commonmark_read_as_before(site, run, feed, extensions):
    site.configure(["myst_parser"], myst_enable_extensions=extensions)
    destination = re.compile(r"/ur[li]\d?|(?<=\]\()[\w/.]+(?=[) ])|(?<=\]: )[\w/.]+")
    examples = [destination.sub(URL, text) for text in commonmark_examples()]
    examples = {f"e{n}": text for n, text in enumerate(examples) if URL in text}
    site.file("index.rst", page("Index", toctree(*examples)))
    for name, text in examples.items():
        site.file(f"{name}.md", f"# Example\n\n{text}")
    before = site.build("text", folder="before")
    run("scan", site.source, "--fix", "--source", feed)
    after = site.build("text", folder="after")
    assert [n for n in examples if after.text(f"{n}.txt") != before.text(f"{n}.txt")] == []
    fixed = {name: (site.source / f"{name}.md").read_text("utf-8") for name in examples}
    assert sum("{nist}" in text for text in fixed.values()) > 5
    swapped = [name for name, text in fixed.items() if NEW in text and "{nist}" not in text]
    assert len(swapped) > 50
    for name in swapped:  # The text builder shows neither raw HTML nor where a link leads.
        html = MarkdownIt().render(f"# Example\n\n{examples[name]}")
        assert MarkdownIt().render(fixed[name]).replace(NEW, URL) == html
