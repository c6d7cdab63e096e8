"""Each command that a message, the help or the manual advises is run as it stands."""

import re
import shlex
import shutil

import pytest

from sphinx_nistpubid.cli import controls
from sphinx_nistpubid.cli.arguments import parser
from sphinx_nistpubid.pubid.controls.catalogs import CATALOGS

from ..manual import PAGES
from ..tables import ROOT, oscal_copies

CALL = r"nistpubid ((?:sync|check|export|scan|show|search|convert|report)\b[^\n`'#]*)"
LINK = "`x <https://csrc.nist.gov/publications/detail/fips/140/3/final>`__"


def advised_in(message):
    return [shlex.split(call) for call in re.findall(f"'{CALL}'", message)]


def every_advised_call():
    code = "".join(path.read_text("utf-8") for path in (ROOT / "sphinx_nistpubid").rglob("*.py"))
    prose = "".join(path.read_text("utf-8") for path in PAGES) + parser().format_help()
    calls = {call.strip() for call in re.findall(f"'{CALL}'", code) + re.findall(CALL, prose)}
    return sorted(calls - {"scan", "scan PATH..."})  # These two only name the command.


@pytest.fixture
def here(tmp_path, monkeypatch, feed, catalogue):
    """Work in the folder above the project. The default sources are small files."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NISTPUBID_CSRC_URL", str(feed))
    monkeypatch.setenv("NISTPUBID_LIBRARY_URL", str(catalogue))
    return tmp_path


@pytest.fixture
def project_in(here, site):
    site.pages(index=":nist:`FIPS 203`")

    def project_in(*folders):
        original = site.source.rename(here / ".original")
        for folder in folders:
            shutil.copytree(original, here / folder, dirs_exist_ok=True)

    return project_in


@pytest.mark.parametrize("call", every_advised_call())
def test_an_advised_call_succeeds(here, site, run, real_sources, monkeypatch, call):
    _, feed, _, catalogue = real_sources
    for name, path in (("pubs-export.zip", feed), ("allrecords-MODS.xml", catalogue)):
        (here / name).symlink_to(path)
    monkeypatch.setenv("NISTPUBID_CSRC_URL", str(feed))
    monkeypatch.setenv("NISTPUBID_LIBRARY_URL", str(catalogue))
    monkeypatch.setenv("NISTPUBID_OSCAL_URL", str(here / ".oscal"))
    copies = oscal_copies()
    for name, copy in copies.items():
        path = here / ".oscal" / CATALOGS[name].oscal_path
        path.parent.mkdir(parents=True, exist_ok=True)
        path.symlink_to(copy)
    # The corpus lacks the files of two catalogues, so `search` must not ask for them.
    monkeypatch.setattr(controls, "CATALOGS", {name: CATALOGS[name] for name in copies})
    site.pages(index=":nist:`FIPS 203`")
    ran = run(*shlex.split(call))
    assert ran.code == 0, ran.err


@pytest.mark.parametrize("folder", [".", "source", "docs", "docs/source", "doc", "doc/source"])
def test_the_only_project_is_found(project_in, here, run, folder):
    project_in(folder)
    assert advised_in(run("check").err) == [["sync"]]
    assert run("sync").code == 0
    assert (here / folder / "nist-records.json").is_file()
    assert run("check") == (0, "0 findings\n", "")
    assert "Lattices" in run("export").out


@pytest.mark.parametrize("folders", [("doc", "docs"), (".", "docs"), ("user guide",), ("a/b",)])
def test_any_other_layout_is_told_what_to_type(project_in, here, run, folders):
    project_in(*folders)
    ran = run("sync", "--upgrade")
    assert ran.code == 2
    assert list(here.rglob("nist-records.json")) == []
    calls = advised_in(ran.err)
    assert sorted(calls) == [["sync", "--upgrade", folder] for folder in folders]
    assert [run(*call).code for call in calls] == [0] * len(folders)


def test_with_no_project_or_no_folder_of_pages(project_in, run):
    project_in()
    assert "add the folder that has one" in run("check").err
    assert "give the folder that has the pages" in run("check", "-c", ".original").err


@pytest.mark.parametrize("first", [("check",), ("export",), ("scan", "--fix")])
@pytest.mark.parametrize("conf", ["user guide", "settings"])
def test_a_command_advises_the_sync_of_its_own_project(project_in, here, run, first, conf):
    project_in("user guide", "docs", "settings")
    (here / "user guide" / "index.rst").write_text(f"{LINK} :nist:`FIPS 140-3`")
    (call,) = advised_in(run(*first, "user guide", "-c", conf).err)
    assert run(*call).code == 0
    assert "FIPS 140-3" in (here / conf / "nist-records.json").read_text()


def test_the_advice_of_convert(here, run):
    (call,) = advised_in(run("convert", "SP 800-53 (2013)").err)
    assert "NIST SP 800-53r4  2013" in run(*call).out


def test_every_argument_has_a_description():
    (commands,) = (action.choices for action in parser()._actions if action.dest == "command")
    actions = [action for command in commands.values() for action in command._actions]
    assert [action.dest for action in actions if not action.help] == []
