"""An upgrade of the extension adds no warning until the next sync, and hides no finding."""

import json
import shutil
from pathlib import Path

import pytest

from sphinx_nistpubid import __version__

from ...sites import DOI, kinds, words

RELEASES = Path(__file__).parent / "releases"


@pytest.fixture
def upgraded(site, sync_controls):
    """The earlier release has synced `read`. Only this release recognises `passed_by`."""

    def upgraded(read, passed_by="", **settings):
        site.configure(nist_cite_links=True, nist_cite_mentions=True, **settings)
        site.pages(index=read)
        sync_controls()
        site.as_synced_by_an_earlier_release()
        return site.pages(index=f"{read}\n\n{passed_by}")

    return upgraded


@pytest.mark.parametrize(
    ("passed_by", "after_sync"),
    [
        ("FIPS 140-2", ["nist.superseded"]),
        (f"{DOI}NIST.FIPS.140-2", ["nist.superseded"]),
        ("FIPS 203 (1999)", ["nist.date"]),
        (
            "SP 800-53r4",
            ["nist.withdrawn"],
        ),  # The file has this edition as a successor of the first.
    ],
)
def test_new_text_waits_for_the_next_sync(upgraded, sync, run, passed_by, after_sync):
    site = upgraded(":nist:`SP 800-53` FIPS 203", passed_by, nist_allow_outdated=["SP 800-53"])
    built = site.build()
    assert built.warnings == []
    assert "another release" in built.status
    (note,) = built.notes
    assert note.startswith("index.rst:6: note: ")
    ran = run("check", site.source)
    assert ran.code == 0
    assert f"run 'nistpubid sync {site.source}'" in ran.err
    sync()
    assert kinds(site.build().warnings) == after_sync
    assert run("check", site.source).err == ""


def test_a_role_still_warns_and_a_mention_gives_a_note(upgraded, run):
    site = upgraded("FIPS 140-2, FIPS 999-2 and :nist:control:`AC-2(10)`")
    built = site.build()
    assert kinds(built.warnings) == ["nist.withdrawn"]
    assert kinds(built.notes) == ["nist.superseded", "nist.unknown"]
    ran = run("check", site.source)
    assert ran.code == 1
    assert "1 finding, 2 notes" in ran.out


def test_notes_in_the_other_formats_and_under_suppress_warnings(upgraded, run):
    site = upgraded("FIPS 140-2, FIPS 999-2", suppress_warnings=["nist.unknown"])
    assert kinds(site.build().notes) == ["nist.superseded"]
    reported = json.loads(run("check", site.source, "-f", "json").out)
    assert reported["findings"] == []
    assert [(each["kind"], each["line"]) for each in reported["notes"]] == [("superseded", 4)]
    assert run("check", site.source, "-f", "github").out.startswith("::notice file=")


@pytest.mark.parametrize("release", ["0.2.0", "0.3.0", "0.4.0"])
def test_a_project_that_a_real_release_has_synced(site, run, sync_controls, release):
    """That release has synced the project in releases/ from our sample sources. Never edit it."""
    shutil.copytree(RELEASES / "project", site.source, dirs_exist_ok=True)
    shutil.copyfile(RELEASES / f"{release}.json", site.records)
    assert f"of release {release}." in site.kept()["about"]
    built = site.build()
    assert built.warnings == []
    assert "cites 1 of the 5 controls" in words(built.body())
    ran = run("check", site.source)
    assert ran.code == 0
    assert ran.out.count(": note: ") == len(built.notes)

    assert "statement has changed" not in sync_controls("--upgrade").out
    after_sync = site.build()
    assert after_sync.notes == []
    places = [[line.split(": ")[0] for line in each] for each in (built.notes, after_sync.warnings)]
    assert places[0] == places[1] == [f"index.rst:{line}" for line in (6, 8, 10, 12)]


def test_a_new_role_needs_a_sync_as_before(upgraded):
    site = upgraded(":nist:control:`AC-2`", ":nist:`FIPS 197` :nist:control:`IA-5`")
    assert kinds(site.build().warnings) == ["nist.unsynced", "nist.unsynced"]


def test_a_label_that_the_earlier_release_took_for_an_enhancement(upgraded):
    site = upgraded(":nist:control:`AC-2(1)`")
    assert kinds(site.pages(index=":nist:control:`AC-2.1`").build().warnings) == []


def test_a_sync_notes_its_release_and_keeps_the_format(upgraded, sync):
    site = upgraded("FIPS 203")
    assert "written" in sync().out
    data = site.kept()
    assert data["version"] == 1
    assert f"of release {__version__}." in data["about"]
    assert "unchanged" in sync().out
    assert kinds(site.pages(index="FIPS 197").build().warnings) == ["nist.unsynced"]
