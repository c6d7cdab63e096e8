"""An upgrade of the extension adds no warning until the next sync."""

import pytest

from sphinx_nistpubid import __version__

from ...sites import DOI, kinds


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
    ran = run("check", site.source)
    assert ran.code == 0
    assert f"run 'nistpubid sync {site.source}'" in ran.err
    sync()
    assert kinds(site.build().warnings) == after_sync
    assert run("check", site.source).err == ""


def test_what_the_earlier_release_warned_of_still_warns(upgraded):
    site = upgraded("FIPS 140-2, FIPS 999-2 and :nist:control:`AC-2(10)`")
    assert kinds(site.build().warnings) == ["nist.superseded", "nist.unknown", "nist.withdrawn"]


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
