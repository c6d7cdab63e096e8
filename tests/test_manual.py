"""The examples in the README and in docs/ are run, and their lists are held against the code."""

import ast
import doctest
import re
import shlex

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.citing import DEFAULTS
from sphinx_nistpubid.cli.arguments import parser
from sphinx_nistpubid.pubid.controls.catalogs import CATALOGS
from sphinx_nistpubid.pubid.series import SERIES

from . import samples
from .manual import DOCS, PAGES, README, blocks, rendered, table_rows, text_and_links
from .sites import words
from .tables import ROOT, baseline_sources, oscal_sources


def test_the_readmes_project_and_commands(site, run, feed, monkeypatch):
    site.file("conf.py", blocks(README, "python")[0])
    site.pages(index=blocks(README, "rst")[0])
    built = site.build()
    (quoted,) = re.findall(r"(?:^>.*\n)+", README.read_text("utf-8"), re.M)
    shown = re.sub(r"\[([^]]*)\]\([^)]*\)|[>*\\]", r"\1", quoted)
    assert " ".join(shown.split()) == " ".join(map(words, built.body().select("p")))

    monkeypatch.chdir(site.source.parent)
    monkeypatch.setenv("NISTPUBID_CSRC_URL", str(feed))
    site.file("old.rst", ":orphan:\n\nSee :nist:`SP 800-53 Rev. 4`.\n")
    feed.write_bytes(samples.feed_zip())
    (session,) = blocks(README, "console")
    for command, output in re.findall(r"^\$ nistpubid (.*)\n((?:[^$].*\n)*)", session, re.M):
        assert run(*shlex.split(command)).out == output


def test_python_sessions():
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for path in PAGES:
        session = "\n".join(blocks(path, "pycon"))
        runner.run(doctest.DocTestParser().get_doctest(session, {}, path.name, str(path), 0))
    assert runner.tries > 5
    assert runner.failures == 0


@pytest.mark.parametrize("name", ["citing", "bibliographies", "controls"])
def test_markup_in_the_manual_builds(site, name):
    path = ROOT / "docs" / f"{name}.md"
    roles = re.findall(r"``(:nist:.*?`) ``", path.read_text("utf-8"))
    site.configure(["myst_parser"])
    site.pages(index="\n\n".join([*roles, *blocks(path, "rst")]))
    built = site.build()
    assert built.warnings == []
    assert built.citations() or built.entries()


def test_the_myst_example_of_controls_gives_the_same_page(site):
    page = DOCS / "controls.md"
    site.configure(["myst_parser"])
    site.pages(index=blocks(page, "rst")[0])
    site.file("myst.md", f"---\norphan: true\n---\n\n# Index\n\n{blocks(page, 'md')[0]}")
    built = site.build()
    assert built.warnings == []
    in_myst = built.body("myst.html")
    assert "AC-2(1)" in words(in_myst.select_one(".nist-controls"))
    assert text_and_links(in_myst.select_one("p")) == text_and_links(built.body().select_one("p"))


def test_the_table_of_forms():
    text = (ROOT / "docs" / "identifiers.md").read_text("utf-8")
    rows = re.findall(r"^\| [^|`]+ \| (`.*`) \| `(.*)` \|$", text.partition("## Styles")[0], re.M)
    assert len(rows) > 10
    for typed, short in rows:
        assert {str(parse(form)) for form in re.findall("`(.*?)`", typed)} == {short}


def test_every_setting_and_series_is_listed():
    settings, series = (
        (ROOT / "docs" / f"{name}.md").read_text("utf-8") for name in ("settings", "identifiers")
    )
    assert [name for name in DEFAULTS if f"`{name}`" not in settings] == []
    assert [code for code in SERIES if f"`{code}`" not in series] == []


def test_links_between_the_pages():
    links = [(p, t) for p in PAGES for t in re.findall(r"\]\(([\w./-]+)[#)]", p.read_text("utf-8"))]
    assert len(links) > 10
    assert [target for path, target in links if not (path.parent / target).exists()] == []


def test_every_anchor_is_a_heading_of_its_page():
    def anchors(path):
        headings = rendered(path).select("h1, h2, h3")
        return [re.sub(r"[^\w -]", "", words(h).lower()).replace(" ", "-") for h in headings]

    links = [
        (path, *link["href"].split("#"))
        for path in PAGES
        for link in rendered(path).select("a[href*='#']:not([href^='http'])")
    ]
    assert len(links) > 10
    for path, file, anchor in links:
        assert anchor in anchors(path.parent / file if file else path), (path.name, file, anchor)


@pytest.mark.parametrize("name", ["citing", "mentions"])
def test_each_markup_gives_the_text_and_links_that_its_table_shows(site, run, real_sources, name):
    rows = table_rows(DOCS / f"{name}.md", "Markup", "Result")
    assert len(rows) > 5
    site.configure(nist_cite_mentions=name == "mentions")
    site.pages(index="\n\n".join(words(row[0]) for row in rows))
    assert run("sync", site.source, *real_sources).code == 0
    built = site.build().body().select("p")
    assert list(map(text_and_links, built)) == [text_and_links(row[1]) for row in rows]


def test_each_label_prints_as_shown_and_is_of_the_catalogue_shown(site):
    rows = table_rows(DOCS / "controls.md", "Markup", "Result", "Catalogue")
    assert len(rows) > 5
    listing = "\n\n.. nist-controls::\n   :scope: page"
    site.pages(**{f"row{n}": words(row[0]) + listing for n, row in enumerate(rows)})
    built = site.build()
    assert built.warnings == []
    for n, (_, result, catalog) in enumerate(rows):
        page = built.body(f"row{n}.html")
        assert words(page.select_one("p")) == words(result)
        assert words(page.select_one(".nist-controls .rubric")).endswith(words(catalog))


def test_the_table_of_catalogues(site):
    rows = table_rows(DOCS / "controls.md", "Catalogue", "A label")
    assert [words(row[0]) for row in rows] == list(CATALOGS)
    site.pages(index="\n\n".join(f":nist:control:`{words(r[0])} {words(r[1])}`" for r in rows))
    page = (DOCS / "controls.md").read_text("utf-8")
    (links,) = re.findall(r"^A control of (.*) links its page", page, re.M)
    with_own_pages = re.split(", | or ", links)
    for row, (text, url) in zip(rows, site.build().citations(), strict=True):
        name, label, checked_against = map(words, row)
        assert text == label
        assert (name in with_own_pages) == (url != parse(name).url), name
        assert (checked_against == "NIST's file") == bool(CATALOGS[name].oscal_path), name
        assert (checked_against == "Counts") == CATALOGS[name].is_frozen, name


def test_the_table_of_styles():
    rows = table_rows(DOCS / "identifiers.md", "Style", "Example")
    assert len(rows) == 4
    for names, example in rows:
        printed = {parse("800-57pt1r4").render(words(name)) for name in names.select("code")}
        assert printed == {words(example)}


def test_the_defaults_of_the_settings():
    rows = table_rows(DOCS / "settings.md", "Setting", "Default")
    assert {words(row[0]): ast.literal_eval(words(row[1])) for row in rows} == DEFAULTS


def test_every_subcommand_and_flag_is_described():
    (subcommands,) = (action.choices for action in parser()._actions if action.dest == "command")
    text = "".join((DOCS / name).read_text("utf-8") for name in ("command.md", "scan.md"))
    keys = {f"--{words(key)}" for key in rendered(DOCS / "scan.md").select("td code")}
    for name, subcommand in subcommands.items():
        assert f"`{name} " in text
        for action in subcommand._actions:
            if action.option_strings and action.dest != "version":
                named = {*re.findall(r"(?<![\w-])--?[a-zA-Z][\w-]*", text), *keys}
                assert named & set(action.option_strings), (name, action.option_strings)


def test_troubleshooting_has_exactly_the_warnings_that_check_can_give(site, sync, run):
    body = """
        :nist:`SP 800-53r4; FIPS 140-2; FIPS 203 ipd; FIPS 999; FIPS 197 (1980); what`

        .. nist-cite:: FIPS 203
           :title: One

        .. nist-cite:: FIPS 203
           :title: Two

        .. include:: missing.txt
        """
    site.pages(index=body)
    sync()
    site.pages(index=body, later=":nist:`SP 800-172`")
    reported = run("check", site.source).out
    site.records.write_text("<<<<<<<")
    reported += "".join(run("check", site.source)[1:]) + "\n".join(site.build().warnings)
    described = map(words, rendered(DOCS / "troubleshooting.md").select("h3"))
    assert set(re.findall(r"\[(nist\.\w+)\]", reported)) == set(described)


def test_the_adoption_guide_and_the_readme_cite_with_no_edit(site):
    for settings in (blocks(README, "py")[0], blocks(DOCS / "adopting.md", "python")[0]):
        site.file("conf.py", f"extensions = []\n{settings}")
        link = "https://csrc.nist.gov/pubs/fips/203/final"
        site.pages(index=f"FIPS 186-5 and {link}\n\n.. nist-bibliography::")
        assert site.build(freshenv=True).labels() == ["NIST FIPS 186-5", "NIST FIPS 203"]


def test_the_compliance_guide(site, run, real_sources):
    guide = DOCS / "compliance.md"
    site.file("conf.py", blocks(guide, "python")[0])
    site.file("index.rst", "\n".join(blocks(guide, "rst")))
    assert run("sync", site.source, *real_sources, *oscal_sources(), *baseline_sources()).code == 0
    assert run("check", site.source).out == "0 findings\n"
    built = site.build()
    assert [url[0] for _, url in built.citations()[:4]] == ["#"] * 4
    assert built.dead_links() == []
    assert "[Assignment: " in words(built.body().select_one(".nist-control"))
    assert "cites 3 of the 287 controls" in words(built.body())


def test_the_architecture_names_only_files_and_types_that_exist():
    package = DOCS.parent / "sphinx_nistpubid"
    text = (DOCS / "architecture.md").read_text("utf-8")
    paths = re.findall(r"`((?:pubid|records|citing|ext|scan|cli)/[\w/.]+)`", text)
    assert [path for path in paths if not (package / path).exists()] == []
    code = "".join(path.read_text("utf-8") for path in package.rglob("*.py"))
    names = re.findall(r"`([A-Z][A-Za-z]*[a-z]|[a-z]+_[a-z_]+)`", text)
    assert [name for name in names if not re.search(rf"(?:class|def) {name}\b", code)] == []
