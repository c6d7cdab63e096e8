"""A new edition of a catalogue is refused until it has a row, and that row moves no project."""

import json

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.citing import read_settings
from sphinx_nistpubid.pubid.controls.catalogs import CATALOGS
from sphinx_nistpubid.pubid.syntax import names
from sphinx_nistpubid.pubid.well_known import KNOWN

from ... import samples
from ...sites import listing
from ...tables import oscal_copies

REVISION_6 = samples.security_controls("6.0.0", "Identities", samples.control("sr-1", "Suppliers"))
REVISION_6 = REVISION_6.replace("Revision 5", "Revision 6")
TEXT = (
    ":nist:control:`AC-2; SP 800-53 IA-5; PS; PR.AA-01; PW.4.1`"
    " :nist:control:`CT.DM-P1; Privacy Framework ID.IM-P1`"
    + listing()
    + listing(":baseline: moderate", ":catalog: SP 800-53r5")
)


@pytest.fixture
def add_editions():
    """Add invented rows as the architecture's steps say, and put them first."""
    before = dict(CATALOGS)

    def add_editions():
        rows = {
            "SP 800-53r6": ("SP 800-53r5", "6"),
            "Privacy Framework 1.1": ("Privacy Framework 1.0", ""),
            "SSDF 1.2": ("SSDF 1.1", "1.2"),
        }
        CATALOGS.clear()
        for name, (last, stated) in rows.items():
            path = before[last].oscal_path and f"new/{stated}/catalog.json"
            new = {"name": name, "oscal_path": path, "stated_edition": stated, "cprt_version": ""}
            CATALOGS[name] = before[last]._replace(is_default=False, **new)
        CATALOGS.update(before)

    yield add_editions
    CATALOGS.clear()
    CATALOGS.update(before)


@pytest.mark.parametrize("settings", [{}, {"nist_controls": ["CSF 2.0"]}])
def test_a_new_row_changes_no_existing_project(
    site, sync_controls, add_editions, monkeypatch, tmp_path, settings
):
    site.pages(index=TEXT).configure(**settings)

    def result(name):
        monkeypatch.setenv("NISTPUBID_CACHE", str(tmp_path / name))
        site.records.unlink(missing_ok=True)
        sync_controls()
        built = site.build(folder=f"build-{name}")
        return site.kept(), built.warnings, built.citations(), built.rows()

    before = result("before")
    assert "SP 800-53r5 AC-2" in before[0]["controls"]
    add_editions()
    assert result("after") == before


def test_a_project_that_names_the_new_edition_gets_it(site, sync_controls, add_editions, tmp_path):
    add_editions()
    (tmp_path / "new.json").write_text(REVISION_6)
    site.pages(index=":nist:control:`AC-2; SP 800-53r5 AC-2`" + listing())
    site.configure(nist_controls=["SP 800-53r6"])
    sync_controls("--source", tmp_path / "new.json")
    assert [row[1] for row in site.build().rows()] == ["Identities", "Accounts"]


def with_identifier(catalog, identifier):
    data = json.loads(catalog)
    prop = {"name": "framework-version-identifier", "value": identifier}
    data["catalog"]["metadata"]["props"] = [prop]
    return json.dumps(data)


@pytest.mark.parametrize(
    ("label", "file", "said"),
    [
        ("AC-2", REVISION_6, "'Controls, Revision 6' is of edition 6, and this release knows only"),
        ("AC-2", REVISION_6.replace(", Revision 6", ""), "is of edition 6.0.0"),
        ("GV.OC-01", with_identifier(samples.OUTCOMES, "CSF_2_1_0"), "knows only CSF 2.0"),
        ("GOVERN 1", samples.AI_OUTCOMES.replace("RMF 1.0", "RMF 2.0"), "is of edition 2.0"),
    ],
    ids=["title", "version", "identifier", "name"],
)
def test_an_unknown_edition_is_refused_by_name(site, run, tmp_path, label, file, said):
    (tmp_path / "new.json").write_text(file)
    site.pages(index=f":nist:control:`{label}`")
    ran = run("sync", site.source, "--source", tmp_path / "new.json")
    assert ran.code == 1
    assert said in ran.err
    assert "controls" not in site.kept()


def test_another_edition_at_nists_own_path_is_refused(site, run, tmp_path, monkeypatch):
    path = tmp_path / "mirror" / CATALOGS["SP 800-53r5"].oscal_path
    path.parent.mkdir(parents=True)
    path.write_text(REVISION_6)
    monkeypatch.setenv("NISTPUBID_OSCAL_URL", str(tmp_path / "mirror"))
    ran = run("sync", site.pages(index=":nist:control:`AC-2`").source, "--source", "oscal")
    assert ran.code == 1
    assert "is of edition 6, and not SP 800-53r5" in ran.err


def test_a_name_with_no_version_stays_with_the_default(add_editions, monkeypatch):
    add_editions()
    newer = KNOWN["SP 800-218"]._replace(newest="r1", versions="1.1=.,1.2=r1")
    by_name = names._by_name() | {"ssdf": newer}
    monkeypatch.setattr(names, "_by_name", lambda: by_name)
    assert parse("SSDF").edition == "r1"
    assert read_settings({"nist_controls": ["SSDF", "CSF"]}).controls == ("SSDF 1.1", "CSF 2.0")


def test_each_of_nists_files_is_read_as_its_own_edition(site, run, add_editions):
    add_editions()
    labels = ("AC-2", "SP 800-53r4 AC-2", "PR.AA-01", "03.01.01", "PW.4.1")
    site.pages(index=f":nist:control:`{'; '.join(labels)}`")
    sources = [word for path in oscal_copies().values() for word in ("--source", path)]
    assert run("sync", site.source, *sources).code == 0
    assert site.kept()["catalogs"].keys() == oscal_copies().keys()


def test_each_form_of_label_has_one_default():
    defaults = [catalog.form for catalog in CATALOGS.values() if catalog.is_default]
    assert sorted(defaults) == sorted({catalog.form for catalog in CATALOGS.values()})
