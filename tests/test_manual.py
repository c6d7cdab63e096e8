"""The examples in the README and in docs/ are run, and their lists are held against the code."""

import doctest
import re
import shlex
from dataclasses import fields

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.pubid.series import SERIES
from sphinx_nistpubid.records.citing import Settings

from . import samples
from .sites import words
from .tables import ROOT

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").glob("*.md"))]


def blocks(path, language):
    return re.findall(rf"^```{language}\n(.*?)^```", path.read_text("utf-8"), re.M | re.S)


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
    assert [f.name for f in fields(Settings) if f"`nist_{f.name}`" not in settings] == []
    assert [code for code in SERIES if f"`{code}`" not in series] == []


def test_links_between_the_pages():
    links = [(p, t) for p in PAGES for t in re.findall(r"\]\(([\w./-]+)[#)]", p.read_text("utf-8"))]
    assert len(links) > 10
    assert [target for path, target in links if not (path.parent / target).exists()] == []
