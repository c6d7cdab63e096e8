"""Tests what --fix rewrites, and what it leaves."""

import json
import subprocess
import zipfile

import pytest

from sphinx_nistpubid import parse

from ...sites import DOI, need, page, words
from ...tables import cases, corpus_folder
from .urls import CSRC, LINK, NEW, URL, url_forms

PAGES = "https://csrc.nist.gov/pubs/"


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("a.rst", f"(`KEM <{URL}#page=3>`_).", "(:nist:`KEM <FIPS 140-3#page=3>`)."),
        ("a.rst", f"- `the\n  KEM\n  <{URL}>`__", "- :nist:`the\n  KEM\n  <FIPS 140-3>`"),
        ("a.rst", f"`KEM <{URL[:30]}\n{URL[30:]}>`_", ":nist:`KEM <FIPS 140-3>`"),
        ("a.rst", f"`NIST FIPS 140-3 <{NEW}>`_", ":nist:`NIST FIPS 140-3`"),
        ("a.rst", f"`FIPS 140-3 <{URL}>`_", ":nist:`FIPS 140-3 <FIPS 140-3>`"),
        ("a.rst", f"in NIST `FIPS 140-3 <{URL}>`_", "in :nist:`FIPS 140-3`"),
        ("a.rst", f"`NIST FIPS 140-3, Table 2 <{URL}>`_", ":nist:`NIST FIPS 140-3, Table 2`"),
        ("a.rst", f"`NIST.FIPS.140-3 <{URL}>`_", ":nist:mr:`NIST.FIPS.140-3`"),
        (
            "a.rst",
            f"`AES <{URL.replace('140-3', '197')}#page=19>`__",
            ":nist:`AES <10.6028/NIST.FIPS.197#page=19>`",
        ),
        ("a.rst", f"`x <{CSRC}fips/203/archive/2023-06-01>`_", ":nist:`x <FIPS 203 ipd>`"),
        ("a.rst", f"`x <{CSRC}sp/800-53/rev-4/final>`_", ":nist:`x <SP 800-53r4>`"),
        ("a.rst", f"`x <{CSRC}sp/800-53/final>`_", ":nist:`x <10.6028/NIST.SP.800-53>`"),
        ("a.rst", f"`x <{CSRC}fips/140/final>`_", f":nist:`x <{PAGES}fips/140/final>`"),
        ("a.md", f"> Text\n>     [x]({URL})", "> Text\n>     {nist}`x <FIPS 140-3>`"),
        ("a.rst", f"`x <{CSRC}fips/46/3/final>`_", ":nist:`x <FIPS 46-3>`"),
        ("a.rst", f"`x <{DOI}NIST.IR.9999-draft>`_", ":nist:`x <10.6028/NIST.IR.9999-draft>`"),
        ("a.rst", f".. note::\n\n   `x <{URL}>`_", ".. note::\n\n   :nist:`x <FIPS 140-3>`"),
        ("a.rst", f"::\n\n  code\n\n`x <{URL}>`_", "::\n\n  code\n\n:nist:`x <FIPS 140-3>`"),
        (
            "a.rst",
            f".. tip:: So::\n\n      code\n\n   `x <{URL}>`_",
            ".. tip:: So::\n\n      code\n\n   :nist:`x <FIPS 140-3>`",
        ),
        ("a.md", f"[KEM]({URL}#page=3).", "{nist}`KEM <FIPS 140-3#page=3>`."),
        ("a.md", f"1. a\n\n    [x](<{URL}>)", "1. a\n\n    {nist}`x <FIPS 140-3>`"),
        ("a.md", f"```{{note}}\n[x]({URL})\n```", "```{note}\n{nist}`x <FIPS 140-3>`\n```"),
    ],
)
def test_an_inline_link_becomes_a_role(fix, name, before, after):
    assert fix(name, before)[0] == after


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.rst", ".. _KEM: {}#page=3\n.. _other: https://example.org/\n"),
        ("a.rst", ".. _`a: b`:\n   {}\n"),
        ("a.rst", "`KEM`__\n\n__ {}\n"),
        ("a.rst", "`the KEM <{}>`_ and again `The kem`_"),
        ("a.rst", ".. rubric:: `KEM <{}>`_"),
        ("a.rst", "|k|\n====\n\n.. |k| replace:: `KEM <{}>`__"),
        ("a.md", "```{{rubric}} [KEM]({})\n```"),
        ("a.md", "- # [KEM]({})"),
        ("a.rst", "`!important <{}>`_"),
        ("a.rst", "`FIPS 140-3; final <{}>`_"),
        ("a.md", "[KEM][k]\n\n[k]: {} 'Title'"),
        ("a.md", "[the *KEM*]({})"),
        ("a.md", '[KEM]({} "Title")'),
        ("a.md", "# [KEM]({})"),
        ("a.md", '<a href="{}">KEM</a>'),
        ("../README.md", "[KEM]({0}), <{0}> and {0}."),
        ("../README.rst", "`KEM <{}>`_"),
        ("../CHANGELOG.rst", "`KEM <{}>`_"),
        ("a.py", '"""x_\n\n.. _x: {}"""'),
        ("a.rest", "`KEM <{}>`_"),
        ("a.py", 'def f():\n    """See `KEM <{0}>`_ and {0}."""\n    x = 1 + \\\n 2  # {0}'),
    ],
)
def test_other_links_keep_their_form_and_get_the_doi(fix, name, text):
    assert fix(name, text.format(URL))[0] == text.format(NEW)


@pytest.mark.parametrize(
    ("settings", "after"),
    [
        ({"nist_inline_publisher": False}, ":nist:`FIPS 140-3`"),
        ({"nist_default_edition": "latest"}, ":nist:`FIPS 140-3 <FIPS 140-3>`"),
        ({"nist_link": "bibliography"}, f"`FIPS 140-3 <{NEW}>`_"),
        ({"source_suffix": ".txt"}, f"`FIPS 140-3 <{NEW}>`_"),
        ({"exclude_patterns": ["old"]}, f"`FIPS 140-3 <{NEW}>`_"),
        ({"include_patterns": ["*.rst"]}, f"`FIPS 140-3 <{NEW}>`_"),
    ],
)
def test_the_settings_decide_which_role_if_any(site, fix, settings, after):
    site.configure(**settings)
    assert fix("old/a.rst", f"`FIPS 140-3 <{URL}>`_")[0] == after


OURS = "extensions = ['sphinx_nistpubid'"


@pytest.mark.parametrize(
    ("conf", "name", "is_role"),
    [
        ("extensions = []\nextensions += ['sphinx_nistpubid']", "a.rst", True),
        (f"{OURS}]\nextensions.append('myst_parser')", "a.md", True),
        ("extensions = []  # sphinx_nistpubid", "a.rst", False),
        ("extensions = []\nif x:\n    extensions.append('sphinx_nistpubid')", "a.rst", False),
        (f"{OURS}]\nif tags.has('x'):\n    extensions.remove('sphinx_nistpubid')", "a.rst", False),
        (f"{OURS}]\nproject = 'Demystifying crypto'", "README.md", False),
        (f"{OURS}]\nexclude_patterns = patterns()", "a.rst", False),
        (f"{OURS}]\nnist_inline_style = style()", "a.rst", False),
        (f"{OURS}]\nfrom shared import *", "a.rst", False),
    ],
)  # fmt: skip
def test_a_role_is_written_only_where_the_extension_is_sure_to_read_it(
    site, fix, conf, name, is_role
):
    site.file("conf.py", conf)
    fixed = fix(name, f"`x <{URL}>`_" if name.endswith("rst") else f"[x]({URL})")[0]
    assert ("<FIPS 140-3>" in fixed) == is_role
    assert (NEW in fixed) == (not is_role)


def test_with_conf_py_in_another_folder(site, run, feed, tmp_path):
    (tmp_path / "conf").mkdir()
    (site.pages(index=f"`x <{URL}>`_").source / "conf.py").rename(tmp_path / "conf" / "conf.py")
    readme = site.file("../README.rst", f"`x <{URL}>`_")
    run("scan", tmp_path, "-c", tmp_path / "conf", "--fix", "--source", feed)
    assert ":nist:`x <FIPS 140-3>`" in (site.source / "index.rst").read_text()
    assert readme.read_text() == f"`x <{NEW}>`_"


def test_urls_only(site, run, feed):
    path = site.file("a.rst", f"`x <{URL}>`_ {URL}")
    assert run("scan", path, "--fix", "--urls-only", "--source", feed).code == 0
    assert path.read_text() == f"`x <{NEW}>`_ {NEW}"


@pytest.mark.parametrize(
    ("encoding", "words", "stray"),
    [
        ("cp1252", "café – à", b""),
        ("cp1252", "é", b"\x81"),
        ("gbk", "标准 乣乗", b""),
        ("shift_jis", "規格の表", b""),
        ("utf-8", "Grüße", b"\xff"),
    ],
)
def test_a_legacy_code_page_is_scanned_and_keeps_every_byte(
    site, run, feed, encoding, words, stray
):
    def saved(link):
        return stray + f"{words} {link.format(words)} {words}".encode(encoding)

    path = site.source / "a.rst"
    path.write_bytes(saved(f"`{{}} <{URL}>`_"))
    assert run("scan", path, "--fix", "--source", feed).code == 0
    assert path.read_bytes() == saved(":nist:`{} <FIPS 140-3>`")


def test_a_doi_that_was_put_together_by_hand_gets_the_real_one(fix):
    fixed = fix("a.rst", f".. _keys: {DOI}NIST.SP.800-57pt1r2")[0]
    assert fixed == f".. _keys: {DOI}NIST.SP.800-57p1r2007"


def test_a_publication_with_no_doi_gets_its_page(fix):
    fixed = fix("a.rst", f".. _DES: {CSRC}fips/46/3/archive/1999-06-01")[0]
    assert fixed == ".. _DES: https://csrc.nist.gov/pubs/fips/46-3/final"


RULE = "-" * len(LINK)


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("a.rst", f"Like so::\n\n   {LINK}\n\n   more", "code block"),
        ("a.rst", f"- Like so::\n\n    {LINK}", "code block"),
        ("a.rst", f"Like so::\n\n> {LINK}", "code block"),
        ("a.rst", f".. Code-Block:: rst\n\n   .. _x: {URL}", "code block"),
        ("a.rst", f">>> get('{URL}')", "code block"),
        ("a.rst", f".. old\n   {LINK}", "comment"),
        ("a.rst", f"`` {URL}".replace("`` ", "``get ") + "``", "literal"),
        ("a.rst", f":code:`{URL}`", "another role"),
        ("a.rst", f"{LINK}\n{RULE}\n", "heading"),
        ("a.rst", f"+{RULE}+\n|{LINK}|\n+{RULE}+\n", "table"),
        ("a.rst", f"== ===\na  b\n== ===\nc  d\n\ne  {LINK}\n== ===\n", "table"),
        ("a.rst", f"`FIPS 204 <{URL}>`_", "names another publication"),
        ("a.rst", f"`SP 800-53 <{DOI}NIST.SP.800-53Ar5>`_", "names another publication"),
        ("a.rst", f"See {URL}.", "its own text"),
        ("a.rst", f"`x <{CSRC}sp/800-999/final>`_", "no source knows"),
        ("a.rst", f".. _x: {CSRC}nistir/8149/final", "no source verifies"),
        ("a.rst", f"`x <{URL.replace('.pdf', '.zip')}>`_", "beside the publication"),
        ("a.rst", f"x_ {LINK}\n\n{LINK}\n{RULE}\n", "same name"),
        ("a.md", f"- ~~~\n  [x]({URL})\n  ~~~", "code block"),
        ("a.md", f"````md\n```\n[x]({URL})\n```\n````", "code block"),
        ("a.md", f"Text\n\n    [x]({URL})", "code block"),
        ("a.md", f"> Text\n>\n>     [x]({URL})", "code block"),
        ("a.md", f">     [x]({URL})", "code block"),
        ("a.md", f"- > > Text\n  > >\n  > >     [x]({URL})", "code block"),
        ("a.md", f"-     [x]({URL})", "code block"),
        ("a.md", f"`` [x]({URL}) ``", "literal"),
        ("a.md", f"<!--\n\n[x]({URL})\n-->", "comment"),
        ("a.txt", LINK, "only reported"),
        ("a.py", f'get("{URL}")', "Python code"),
        ("a.py", f'"""Like so::\n\n    get("{URL}")\n"""', "code block"),
        ("a.py", f"# {CSRC}fips/203/\n# final/x", "next line"),
        ("a.rst", f"`x <{CSRC}fips/203/archive/2017-08-15>`_", "not certain"),
        (
            "a.rst",
            "`x <https://csrc.nist.gov/files/pubs/fips/46-3/final/docs/fips46-3.pdf>`_",
            "landing page",
        ),
    ],
)
def test_what_is_left_and_why(fix, name, text, reason):
    fixed, report = fix(name, text)
    assert fixed == text
    assert any("left alone: " in line and reason in line for line in report.splitlines())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_other_byte_stays(site, run, feed, encoding, line_end):
    def saved(target, link):
        text = f".. _k: {target}\n\nCafé\t\x0c {link} \n\n::\n\n  {LINK}"
        return text.replace("\n", line_end).encode(encoding)

    path = site.source / "a.rst"
    path.write_bytes(saved(URL, f"`a\nb\n<{URL}>`_"))
    path.chmod(0o751)
    assert "a.rst:9: " in run("scan", site.source, "--fix", "--source", feed).out
    assert path.read_bytes() == saved(NEW, ":nist:`a\nb\n<FIPS 140-3>`")
    assert path.stat().st_mode & 0o777 == 0o751
    assert sorted(file.name for file in site.source.iterdir()) == ["a.rst", "conf.py"]


def test_diff_writes_nothing_and_can_be_applied(site, run, feed, monkeypatch):
    need("git")
    monkeypatch.chdir(site.source)
    path = site.file("a.rst", f"One\n\n{LINK}")
    ran = run("scan", "a.rst", "--fix", "--diff", "--source", feed)
    assert ran.code == 1
    assert path.read_text() == f"One\n\n{LINK}"
    subprocess.run(["git", "apply", "-p0"], input=ran.out.encode(), check=True)
    assert path.read_text() == "One\n\n:nist:`x <FIPS 140-3>`"


def test_a_fix_that_leaves_nothing_succeeds_and_says_what_is_next(site, run, feed):
    site.file("conf.py", "")
    ran = run("scan", site.file("a.rst", LINK), "--fix", "--source", feed)
    assert ran.code == 0
    assert "add 'sphinx_nistpubid' to extensions" in ran.err


def test_a_project_builds_as_before_with_the_same_visible_text(site, run, feed):
    site.configure(["myst_parser"], nist_inline_style="full")
    links = f"""
        `NIST FIPS 140-3 <{URL}>`__, `it's "the" KEM -- \\*really\\* <{URL}>`_, named_, `shared`_,
        `twice <{URL}>`_ and `twice <{URL}>`_, {URL}, |sub| and **`not a link <{URL}>`_**.

        .. _named: {URL}
        .. |sub| replace:: `substituted <{URL}>`__
        .. include:: part.rst

        .. csv-table::

           `cell <{URL}>`__, b
        """
    site.pages(one=links).file("part.rst", f":orphan:\n\n`shared <{URL}>`_")
    site.file(
        "two.md", f'---\norphan: true\n---\n# T\n\n> [it\'s "the"\n> KEM]({URL}) [a, b]({URL})'
    )
    site.file("three.rst", ":orphan:\n\n" + page(LINK))
    before = site.build(folder="before")
    run("scan", site.source, "--fix", "--source", feed)
    after = site.build(folder="after")
    assert before.warnings == after.warnings == []
    for name in ("one.html", "two.html", "three.html"):
        assert words(after.body(name)) == words(before.body(name))
    assert len(after.citations("one.html")) == 6


FORMS = {
    "inline.rst": "`text <{}>`_",
    "wrapped.rst": "`the\ntext\n<{}>`_",
    "anonymous.rst": "`text <{}>`__",
    "target.rst": "text_\n\n.. _text: {}",
    "inline.md": "[text]({})",
    "definition.md": "[text]\n\n[text]: {}",
}


@pytest.fixture
def fixed_links(once, site, run, name):
    """Return, for each real link in one form, the text before and after --fix, and the report."""
    source = ("--source", corpus_folder() / "pubs-export.zip")

    def fix_all(name):
        site.configure(["myst_parser"])
        outcomes = {}
        for url, _ in cases("links"):
            before = FORMS[name].format(url)
            path = site.file(name, before)
            result = json.loads(run("scan", path, "--fix", "-f", "json", *source).out)
            outcomes[url] = before, path.read_text(), result
        return outcomes

    return once(fix_all, name)


@pytest.mark.parametrize(("url", "short"), cases("links"))
@pytest.mark.parametrize("name", FORMS)
def test_real_links(fixed_links, name, url, short):
    before, after, result = fixed_links[url]
    if short.startswith("error"):
        assert after == before
        assert "beside the publication" in result["left"][0]["message"]
        return
    assert result["counts"]["references"] == 1
    reported = [*result["findings"], *result["fixed"], *result["left"]]
    assert {line["publication"] for line in reported} <= {short}
    if result["left"] or after == before:
        assert after == before
        return
    is_role = not name.startswith(("target", "definition"))
    assert ("nist:`" in after or "{nist}`" in after) == is_role
    target = after.rpartition("<")[2].rstrip(">`") if is_role else after.split()[-1]
    assert target.partition("#")[2] == url.partition("#")[2]
    assert parse(target.partition("#")[0]).without("update") == parse(short).without("update")


@pytest.mark.parametrize("name", FORMS)
def test_most_real_links_are_rewritten(fixed_links):
    assert sum(before != after for before, after, _ in fixed_links.values()) >= 10


@pytest.mark.parametrize("form", ["`text <{url}>`__", "`t{n}`_\n\n.. _t{n}: {url}"])
def test_over_the_whole_feed_a_link_leads_to_the_same_record_or_is_left(site, run, form):
    path = corpus_folder() / "pubs-export.zip"
    with zipfile.ZipFile(path) as archive:
        items = json.loads(archive.read(archive.namelist()[0]))
    links = [(url, item) for item in items for url in url_forms(item)]
    site.pages(index="\n\n".join(form.format(url=url, n=n) for n, (url, _) in enumerate(links)))
    run("scan", site.source, "--fix", "--source", path)
    assert run("sync", site.source, "--source", path).code == 0
    after = [link["href"] for link in site.build().body().select("p a")]
    changed = [
        (url, item, new) for (url, item), new in zip(links, after, strict=True) if new != url
    ]
    for url, item, new in changed:
        own = f"https://doi.org/{item['doi']}" if item["doi"] else item["uri"]
        assert new.lower() == (own + "#page=3" * url.endswith("#page=3")).lower(), url
        assert item["doi"] or not url.endswith("#page=3"), url
    assert len(changed) > len(links) / 2
