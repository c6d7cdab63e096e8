"""An incremental build gives the pages of a clean one, and writes no others than it must."""

import pytest

from ... import samples
from ...sites import page

BIBLIOGRAPHY = "\n\n.. nist-bibliography::"


@pytest.fixture
def manual(site, sync):
    site.pages(
        aes=":nist:`FIPS 197`", titled=":nist:title:`SP 800-172`", plain="None.", refs=BIBLIOGRAPHY
    )
    sync()
    site.build()
    return site


def rewritten(built):
    """Sphinx itself adds the page whose toctree holds a page that is written."""
    return built.written - {"index"}


def test_no_change_writes_nothing(manual):
    built = manual.build()
    assert built.read == set()
    assert built.written == set()


def test_an_edit_rewrites_the_bibliography_only_if_it_shows_there(manual):
    manual.file("aes.rst", page("Aes", "More words, :nist:`fips197` and :nist:`FIPS 197`."))
    assert rewritten(manual.build()) == {"aes"}
    manual.file("plain.rst", page("Plain", ":nist:`FIPS 197`"))
    assert rewritten(manual.build()) == {"plain", "refs"}
    manual.file("plain.rst", page("Renamed", ":nist:`FIPS 197`"))
    built = manual.build()
    assert built.read == {"plain"}
    assert rewritten(built) == {"plain", "refs"}


def test_an_edit_to_prose_moves_the_warnings(manual):
    manual.file("aes.rst", page("Aes", ":nist:`FIPS 197; oops`"))
    manual.build()
    manual.file("aes.rst", page("Aes", "Words.\n\n:nist:`FIPS 197; oops`"))
    built = manual.build()
    assert rewritten(built) == {"aes"}
    assert built.warnings[0][:10] == "aes.rst:6:"
    assert built.citations("aes.html")[0][1].endswith("197-upd1")
    manual.file("plain.rst", page("Plain", ".. index:: tangent"))
    assert {"tangent", "FIPS"} <= set(manual.build().body("genindex.html").get_text().split())


def test_an_index_entry_that_another_builder_has_read(manual):
    manual.file("plain.rst", page("Plain", ".. include:: part.inc"))
    manual.file("part.inc", ".. index:: before")
    manual.build()
    manual.file("part.inc", ".. index:: afterwards")
    manual.build("latex")
    manual.file("aes.rst", page("Aes", "Words. :nist:`FIPS 197`"))
    terms = manual.build().body("genindex.html").get_text().split()
    assert "afterwards" in terms
    assert "before" not in terms


def test_an_edit_that_is_undone_after_an_interrupted_build(manual):
    before = manual.build().entries("refs.html")
    manual.file("titled.rst", page("Titled", ":nist:title:`SP 800-172` :nist:`TN 1297`"))
    assert len(manual.build(interrupt_after=2).entries("refs.html")) == len(before) + 1
    manual.file("titled.rst", page("Titled", ":nist:title:`SP 800-172`"))
    assert manual.build().entries("refs.html") == before


def test_damage_to_what_a_build_keeps_costs_only_time(manual):
    before = manual.build().text("refs.html")
    for path in manual.source.parent.glob("build/doctrees/nistpubid-*"):
        path.write_bytes(path.read_bytes()[:50])
    built = manual.build()
    assert built.warnings == []
    assert "refs" in built.written
    assert built.text("refs.html") == before


def test_a_changed_record_refreshes_the_pages_that_show_it(manual):
    manual.records.write_text(manual.records.read_text().replace("Enhanced", "Reworded"))
    built = manual.build()
    assert built.read == {"titled"}
    assert rewritten(built) == {"titled", "refs"}
    assert built.citations("titled.html")[0][0] == "Reworded Requirements"


def test_a_withdrawal_warns_though_no_page_changed(manual, sync, feed):
    feed.write_bytes(samples.feed_zip(samples.LATER_FEED))
    sync("--upgrade")
    built = manual.build()
    assert built.read == set()
    assert rewritten(built) == {"refs"}
    assert "cite SP 800-172r3" in built.warnings[0]


@pytest.mark.parametrize(
    ("setting", "pages"),
    [
        ({"nist_bibliography_style": "nist"}, {"refs"}),
        ({"nist_inline_publisher": False}, {"aes"}),
        ({"nist_link": "bibliography"}, {"aes", "titled"}),
        ({"nist_allow_outdated": ["FIPS 81"]}, set()),
    ],
)
def test_a_setting_rewrites_the_pages_that_it_changes(manual, setting, pages):
    manual.configure(**setting)
    assert rewritten(manual.build()) == pages


def test_each_builder_that_shares_the_doctrees_catches_up(manual):
    manual.file("aes.rst", page("On :nist:`FIPS 197`"))
    manual.build("dirhtml")
    manual.configure(nist_inline_publisher=False)
    manual.records.unlink()
    manual.build("html")
    built = manual.build("dirhtml")
    assert built.citations("titled/index.html")[0][0] == "SP 800-172"
    assert "plain" in built.written  # The page's navigation may show the heading.


def test_one_application_builds_again(manual, make_app):
    app = make_app(srcdir=manual.source)
    app.build()
    manual.records.write_text(manual.records.read_text().replace("Enhanced", "Reworded"))
    app.build()
    assert "Reworded" in (app.outdir / "titled.html").read_text("utf-8")


def test_deleting_a_page_that_is_in_no_toctree(site):
    orphan = site.pages().file("orphan.rst", ":orphan:\n\n:nist:`FIPS 197`")
    assert "FIPS 197" in site.build().text("genindex.html")
    orphan.unlink()
    assert "FIPS 197" not in site.build().text("genindex.html")


@pytest.mark.parametrize("suffix", ["rst", "md"])
def test_under_nist_sync_a_heading_has_its_final_id_at_once(site, feed, control_sources, suffix):
    sources = [str(path) for path in (feed, *control_sources[1::2])]
    site.configure(["myst_parser"], nist_sync=True, nist_sources=sources)
    heading = page(":nist:control-title:`IA-5`") + ".. include:: part.inc"
    site.file("part.inc", page(":nist:title:`FIPS 203`"))
    in_myst = "# {nist:control-title}`IA-5`\n\n# {nist:title}`FIPS 203`"
    site.file(f"index.{suffix}", heading if suffix == "rst" else in_myst)
    for folder in ("first", "clean"):
        sections = site.build(folder=folder).body().select("section")
        assert [section["id"] for section in sections] == ["ia-5-passwords", "lattices"]
