"""`check`, `sync` and a build agree, also beside other extensions and after a failure to read."""

import json
import os
import subprocess
from functools import partial
from importlib.util import find_spec

import pytest
import sphinx

from ..sites import NOTEBOOK_SETTINGS, Built, need, page, toctree, words

OLD = ":nist:`SP 800-53r4`"
MODULE = f'"""Follows {OLD}."""\n\n\ndef sign():\n    """Signs."""\n'


def need_module(name):
    if find_spec(name) is None:
        pytest.skip(f"{name} is not installed")


@pytest.fixture
def command(site, run_apart):
    environment = os.environ | {"PYTHONPATH": str(site.source)}
    return partial(run_apart, "sphinx_nistpubid", cwd=site.source, env=environment)


@pytest.fixture
def build(site, run_apart):
    def build(*options):
        environment = os.environ | {"PYTHONPATH": str(site.source)}
        output = site.source.parent / "html"
        ran = run_apart("sphinx", *options, site.source, output, env=environment)
        assert ran.code == 0, ran.err
        built = Built(output)
        built.status, built.warnings = ran.out, ran.err.splitlines()
        return built

    return build


def findings(ran):
    return [(f["file"], f["line"], f["kind"]) for f in json.loads(ran.out)["findings"]]


def break_the_import(site):
    site.file("signing.py", MODULE + "\nimport not_installed\n")


FAILURES = {
    "autodoc": (".. automodule:: signing", break_the_import, "not_installed"),
    "autosummary": (".. autosummary::\n\n   signing", break_the_import, "not_installed"),
    "include": (".. include:: part.inc", lambda s: (s.source / "part.inc").unlink(), "part.inc"),
    "page": (toctree("other"), lambda s: (s.source / "other.rst").unlink(), "other"),
}


@pytest.mark.parametrize("name", FAILURES)
def test_what_sphinx_cannot_read_is_a_finding_and_drops_no_record(site, command, build, feed, name):
    body, damage, named = FAILURES[name]
    configure = partial(
        site.configure, ["sphinx.ext.autodoc", "sphinx.ext.autosummary"], nist_sources=[str(feed)]
    )
    configure()
    site.pages(index=":nist:`FIPS 203`\n\n" + body).file("signing.py", MODULE)
    site.file("part.inc", OLD)
    site.file("other.rst", page("Other", OLD if name == "page" else ""))
    assert command("sync", ".").code == 0
    before = site.records.read_bytes()
    assert b"800-53r4" in before
    damage(site)

    ran = command("check", ".")
    assert ran.code == 1
    assert named in ran.out
    assert "[nist.incomplete]" in ran.out
    assert ran == command("check", ".", "-j", "2")
    assert "no record is dropped" in command("sync", ".").out
    configure(nist_sync=True)
    for _ in range(2):  # Sphinx does not repeat its warning if it reads no page.
        assert "no record is dropped" in build().status
    assert site.records.read_bytes() == before
    configure(suppress_warnings=["nist.incomplete"])
    assert command("check", ".").code == 0


def test_sphinxs_own_type_silences_the_finding(site, command):
    site.configure(["sphinx.ext.autodoc"], suppress_warnings=["autodoc.import_object"])
    site.pages(index=".. automodule:: not_installed")
    assert command("check", ".").code == 0


def test_a_parallel_read_names_each_failure_once(site, command):
    site.pages(**{f"p{n}": f".. include:: part{n}.inc" for n in range(8)})
    expected = [(f"p{n}.rst", 4, "incomplete") for n in range(8)]
    assert findings(command("check", ".", "-j", "2", "-f", "json")) == expected


def test_a_page_that_is_not_utf_8_is_named(site, run):
    (site.pages(other="").source / "other.rst").write_text(OLD, "utf-16")
    ran = run("check", site.source)
    assert ran.code == 1
    assert "decod" in ran.out + ran.err
    assert "Traceback" not in ran.err


LOCAL_EXTENSION = """
def setup(app):
    app.connect("source-read", lambda _, name, source: source.insert(0, source.pop() + {!r}))
"""


def test_a_second_check_sees_every_kind_of_change(site, command):
    site.configure(["sphinx.ext.autosummary", "myst_parser", "local"])
    body = ".. autosummary::\n\n   signing\n\n.. include:: new.inc\n\n.. include:: old.inc"
    site.pages(index=body, a="").file("signing.py", '"""Signs."""')
    site.file("old.inc", "")
    site.file("local.py", LOCAL_EXTENSION.format(""))
    assert "cannot read" not in command("check", ".").out
    site.file("signing.py", '"""See :nist:`summary`."""')
    site.file("new.inc", ":nist:`created`")
    os.utime(site.file("old.inc", ":nist:`moved`"), (1, 1))
    site.file("local.py", LOCAL_EXTENSION.format("\n\n:nist:`extension`"))
    renamed = site.file("a.rst", "# A\n\n{nist}`renamed`").rename(site.source / "a.md")
    os.utime(renamed, (1, 1))
    said = command("check", ".").out
    for word in ("summary", "created", "moved", "extension", "renamed"):
        assert f"cannot read '{word}'" in said


def test_autoapi_cleans_up_and_its_findings_name_the_module(site, command, build, feed):
    need_module("autoapi")
    site.configure(["autoapi.extension"], autoapi_dirs=["../src"])
    site.pages(index=toctree("autoapi/index")).file("../src/pkg/__init__.py", '"""A package."""')
    module = site.file("../src/pkg/signing.py", "\n" + MODULE)
    assert command("sync", ".", "--source", feed).code == 0
    assert findings(command("check", ".", "-f", "json")) == [
        (str(module.resolve()), 2, "withdrawn")
    ]
    assert not (site.source / "autoapi").exists()
    module.unlink()
    assert build().warnings == []


@pytest.mark.parametrize("order", [1, -1])
def test_nist_sync_leaves_bibtex_alone(site, build, feed, order):
    site.file(
        "conf.py",
        f"extensions = {['sphinxcontrib.bibtex', 'sphinx_nistpubid'][::order]}\n"
        f"bibtex_bibfiles = ['all.bib']\nnist_sync = True\nnist_sources = {[str(feed)]}",
    )
    site.file("all.bib", "@misc{key, title={Theirs}, author={{Some Body}}, year=2000}")
    site.pages(index=":nist:title:`FIPS 203` :cite:`key`\n\n.. bibliography::")
    for built in (build("-W"), build("-W")):
        assert built.citations()[0][0] == "Lattices"
        assert "Theirs" in words(built.body())


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_nist_sync_words_a_heading_in_the_first_build(site, build, feed, jobs):
    site.configure(nist_sync=True, nist_sources=[str(feed)])
    site.pages(**{f"p{n}": "" for n in range(7)}).file("p0.rst", page(":nist:title:`FIPS 203`"))
    assert "Lattices" in words(build("-W", "-j", jobs).body())


def test_nist_sync_and_the_command_write_the_same_file(site, sync, feed, catalogue):
    site.pages(index=":nist:`SP 99; FIPS 197; SP 800-999`")
    sync()
    by_command = site.records.read_bytes()
    assert b"800-99" in by_command
    site.configure(nist_sync=True, nist_sources=[str(feed), str(catalogue)])
    site.build()
    assert site.records.read_bytes() == by_command
    site.records.unlink()
    site.build()
    assert site.records.read_bytes() == by_command


def test_made_up_locations_become_real_files_and_lines(site, command):
    site.configure(["sphinx.ext.autodoc", "sphinx.ext.autosummary"])
    conf = site.source / "conf.py"
    conf.write_text(conf.read_text() + '\nrst_epilog = """\n\n:nist:`epilog`\n"""')
    site.pages(index=".. autosummary::\n\n   brief\n\n.. autofunction:: pkg.sign")
    site.file("brief.py", '"""See :nist:`summary`."""')
    site.file("pkg/__init__.py", "from ._inner import sign")
    other = 'def other():\n    """:nist:`docstring`"""\n\n\n'
    site.file("pkg/_inner.py", other + 'def sign():\n    """One.\n\n    :nist:`docstring`\n    """')
    assert sorted(findings(command("check", ".", "-f", "json"))) == [
        ("brief.py", 1, "syntax"),
        ("conf.py", 8, "syntax"),
        (os.path.join("pkg", "_inner.py"), 8, "syntax"),  # noqa: PTH118
    ]


def test_a_notebook_gives_the_line_in_its_file(site, command):
    need_module("myst_nb")
    site.configure(["myst_nb"], **NOTEBOOK_SETTINGS)
    sources = (["# Title"], ["The word oops."], ["One\n", "\n", "{nist}`oops`"])
    cells = [{"cell_type": "markdown", "metadata": {}, "source": lines} for lines in sources]
    text = json.dumps(
        {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}, indent=1
    )
    site.pages(index=toctree("book")).file("book.ipynb", text)
    ((file, line, _),) = findings(command("check", ".", "-f", "json"))
    assert file == "book.ipynb"
    assert text.splitlines()[line - 1].strip() == '"{nist}`oops`"'


def test_paths_for_github_start_at_the_repository(site, command, feed):
    (site.pages(index=":nist:`oops`").source.parent / ".git").mkdir()
    for call in (("check", "."), ("scan", ".", "--source", feed)):
        assert command(*call, "-f", "github").out.startswith("::error file=docs/index.rst,line=4,")


def test_an_old_version_is_built_with_its_own_records(site, sync, tmp_path):
    site.pages(index=":nist:title:`FIPS 203`")
    sync()
    own = site.file("../tag/nist-records.json", site.records.read_text().replace("Lattices", "Old"))
    # sphinx-multiversion sets these two values. Its last release cannot run on Sphinx 9.
    site.configure(smv_metadata={"v1": {"confdir": str(own.parent)}}, smv_current_version="v1")
    declare = "[app.add_config_value(name, None, '') for name in globals() if 'smv_' in name]"
    site.file("conf.py", f"{(site.source / 'conf.py').read_text()}\ndef setup(app): {declare}")
    assert site.build().citations()[0][0] == "Old"


@pytest.mark.skipif(sphinx.version_info >= (9,), reason="sphinx-multiversion needs Sphinx 8")
def test_with_the_real_sphinx_multiversion(site, sync, run_apart, tmp_path):
    need_module("sphinx_multiversion")
    need("git")
    site.pages(index=":nist:title:`FIPS 203`")
    sync()
    site.configure(["sphinx_multiversion"])
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    commit = (*identity, "commit", "--no-gpg-sign", "-m", "all")
    for arguments in (("init",), ("add", "docs"), commit, ("tag", "v1")):
        subprocess.run(["git", *arguments], cwd=tmp_path, check=True, capture_output=True)
    site.records.write_text(site.records.read_text().replace("Lattices", "Newer"))
    assert run_apart("sphinx_multiversion", "docs", "out", cwd=tmp_path).code == 0
    assert Built(tmp_path / "out" / "v1").citations()[0][0] == "Lattices"


def test_with_no_home_folder(run, feed, monkeypatch):
    def unknown_user(user):
        raise KeyError(user)

    for name in ("NISTPUBID_CACHE", "XDG_CACHE_HOME", "HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(pytest.importorskip("pwd"), "getpwuid", unknown_user)
    ran = run("show", "FIPS 203", "--source", feed)
    assert ran.code == 0
    assert "Lattices" in ran.out
    assert not os.path.lexists("~")
