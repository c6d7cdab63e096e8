"""A baseline counts what the reader of this document can find, and says when a total is odd."""

import pytest

from ... import samples
from ...sites import page, words
from ...tables import oscal_copies

LISTING = "\n\n.. nist-controls::\n   :baseline: own.json"


@pytest.fixture
def counted(site, sync_controls):
    def counted(text, builder="html", **settings):
        site.configure(**settings)
        site.pages(index=text + LISTING).file(
            "own.json", samples.profile("pe-1.1", "ac-2", "ac-10")
        )
        sync_controls()
        return site.build(builder)

    return counted


@pytest.mark.parametrize(("joint", "count"), [("through", 1), ("and", 0)])
def test_a_range_in_a_locator_counts_the_controls_between(counted, joint, count):
    built = counted(f":nist:`SP 800-53r5 AC-9 {joint} AC-11`")
    assert f"cites {count} of the 3" in words(built.body())


def test_a_page_that_the_pdf_lacks_does_not_count(site, counted):
    site.file("apart.rst", ":orphan:\n\n" + page("Apart", ":nist:control:`AC-10`"))
    assert "cites 2 of the 3" in words(counted(":nist:control:`AC-2`").body())
    assert "cites 1 of the 3" in counted(":nist:control:`AC-2`", "latex").text("manual.tex")


def test_latex_prints_no_url_in_the_table(counted):
    pdf = counted("", "latex", latex_show_urls="inline").pdf()
    assert "csrc.nist" not in pdf.text
    assert len(pdf.urls) == 3


def test_sync_doubts_a_baseline_of_nists_that_has_another_size(site, sync_controls, tmp_path):
    (tmp_path / "cut.json").write_text(samples.moderate_baseline())
    site.pages(index=".. nist-controls::\n   :baseline: moderate")
    assert "NIST's had 287 controls" in sync_controls("--source", tmp_path / "cut.json").out


def test_titles_are_compared_even_if_the_new_catalogue_comes_late(site, run, real_sources):
    def sync(*names):
        sources = [word for name in names for word in ("--source", oscal_copies()[name])]
        return run("sync", site.source, *real_sources[:2], *sources).out

    site.pages(index=":nist:control:`AC-11`").configure(nist_controls=["SP 800-53r4"])
    sync("SP 800-53r4")
    site.configure()
    assert "no source has this catalogue" in sync("SP 800-53r4")
    assert "titled 'Device Lock', but 'Session Lock'" in sync("SP 800-53r5")
    assert "800-53r4 AC-11" not in site.records.read_text()
