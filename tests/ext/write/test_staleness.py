"""A rebuild notices each thing that our content depends on, even if no citation has changed."""

import pytest

from ...sites import page, toctree, words

BIBLIOGRAPHY = ".. nist-bibliography::"
# Like sphinx.ext.todo, this extension shows on one page a copy of what another page has.
COPIER = """
from docutils import nodes

def keep(app, doctree):
    if app.env.docname == "original":
        app.env.kept = next(doctree.findall(nodes.paragraph)).deepcopy()

def paste(app, doctree, docname):
    if docname == "copy":
        doctree.append(app.env.kept.deepcopy())

def setup(app):
    app.connect("doctree-read", keep, priority=950)
    app.connect("doctree-resolved", paste)
"""


def test_a_backlink_follows_the_title_of_the_page_above(site):
    site.file("index.rst", page("Index", toctree("a", "b", "refs")))
    site.file("refs.rst", page("Refs", BIBLIOGRAPHY))
    for name in "ab":
        site.file(f"{name}.rst", page(f"Part {name}", toctree(f"{name}_keys")))
        site.file(f"{name}_keys.rst", page("Keys", ":nist:`FIPS 197`"))
    assert "Part a: Keys" in words(site.build().body("refs.html"))
    site.file("a.rst", page("Servers", toctree("a_keys")))
    assert "Servers: Keys" in words(site.build().body("refs.html"))


def test_a_backlink_to_a_page_with_no_title_has_its_docname(site):
    site.pages(index=BIBLIOGRAPHY).file("untitled.rst", ":orphan:\n\n:nist:`FIPS 197`")
    assert "untitled" in words(site.build().body())


def test_a_new_tag_changes_what_is_cited(site):
    site.pages(a=".. only:: internal\n\n   :nist:`FIPS 197`\n\n:nist:`FIPS 203`", b=BIBLIOGRAPHY)
    assert site.build().labels("b.html") == ["NIST FIPS 203"]
    assert site.build(tags=["internal"]).labels("b.html") == ["NIST FIPS 197", "NIST FIPS 203"]


def test_a_records_file_that_breaks_is_reported_each_time_that_it_changes(site):
    assert site.pages(index=":nist:`FIPS 197`").build().warnings == []
    for content, said in (("{", "not valid JSON"), ("<<<<<<< ours", "merge-conflict")):
        site.records.write_text(content)
        (warning,) = site.build().warnings
        assert said in warning


def test_a_rebuild_follows_the_language_and_the_projects_own_translation(site, sync, monkeypatch):
    def entry(language):
        monkeypatch.setattr("gettext._translations", {})  # A new process has read no catalog yet.
        return site.build(confoverrides={"language": language}).entries("refs.html")[0]

    site.pages(a=":nist:`FIPS 140-2`", refs=BIBLIOGRAPHY)
    sync()
    for translation in ("Abgelöst.", "Überholt."):
        site.translate("sphinx_nistpubid", {"Superseded.": translation})
        assert translation in entry("de")
    assert "Superseded." in entry("en")


def test_what_another_release_has_kept_is_not_used(site, monkeypatch):
    site.pages(a=":nist:`FIPS 197`", b="None.").build()
    monkeypatch.setattr("sphinx_nistpubid.ext.cache.code_digest", lambda: "other code")
    assert site.build().written - {"index"} == {"a"}


def test_a_page_with_no_citation_follows_the_words_of_a_heading(site):
    site.pages(cited="", plain=":doc:`cited`").file("cited.rst", page("On :nist:`FIPS 197`"))
    site.build()
    site.file("added.rst", ":orphan:\n\n:doc:`cited`")
    assert words(site.build().body("added.html")) == "On NIST FIPS 197"
    site.configure(nist_inline_publisher=False)
    assert words(site.build().body("added.html")) == "On FIPS 197"


def test_a_page_with_a_citation_follows_the_words_of_a_heading_too(site):
    site.pages(cited="", other=":doc:`cited` :nist:mr:`FIPS 203`")
    site.file("cited.rst", page("On :nist:`FIPS 197`"))
    site.build()
    site.configure(nist_inline_publisher=False)
    assert "On FIPS 197" in words(site.build().body("other.html"))


def test_a_copy_that_another_extension_made_follows_the_records(site, sync):
    site.file("conf.py", (site.source / "conf.py").read_text() + COPIER)
    site.pages(original=":nist:`FIPS 197`", copy="Below.")
    assert site.build().citations("copy.html")[0][1].endswith("197")
    assert site.build().written == set()
    sync()
    assert site.build().citations("copy.html")[0][1].endswith("197-upd1")


def test_a_deleted_page_costs_one_rewrite_and_no_more(site):
    orphan = site.pages(a="None.").file("orphan.rst", ":orphan:\n\n:nist:`FIPS 197`")
    site.build()
    orphan.unlink()
    assert site.build().written == {"index"}
    assert site.build().written == set()


def test_a_page_is_refreshed_when_another_is_deleted_at_the_same_time(site):
    orphan = site.pages(refs=BIBLIOGRAPHY).file("orphan.rst", ":orphan:\n\n:nist:`FIPS 197`")
    assert site.build().labels("refs.html") == ["NIST FIPS 197"]
    orphan.unlink()
    assert site.build().labels("refs.html") == []


def test_two_output_folders_that_share_the_doctrees_both_catch_up(site, tmp_path):
    site.pages(a=":nist:`FIPS 197`", refs=BIBLIOGRAPHY).build(folder="one")
    (tmp_path / "two").mkdir()
    (tmp_path / "two" / "doctrees").symlink_to(tmp_path / "one" / "doctrees")
    site.build(folder="two")
    site.file("a.rst", page("A", ":nist:`FIPS 203`"))
    for folder in ("one", "two"):
        assert site.build(folder=folder).labels("refs.html") == ["NIST FIPS 203"]


def test_a_build_with_no_change_leaves_what_it_keeps_untouched(site, sync):
    def kept():
        paths = site.source.parent.glob("build/doctrees/nistpubid-*")
        return {path.name: (path.stat().st_ino, path.stat().st_mtime_ns) for path in paths}

    site.pages(index=":nist:`FIPS 197`")
    sync()
    site.build()
    before = kept()
    assert site.build().written == set()
    assert kept() == before != {}


@pytest.mark.parametrize(
    "setting",
    [
        {"nist_default_edition": "latest"},
        {"nist_controls": ["SP 800-53r4"]},
        {"nist_series": {"QB": ("Quantum Bulletin", "Quantum Bull.")}},
    ],
)
def test_a_setting_that_bears_on_mentions_rereads_only_their_pages_and_only_once(site, setting):
    site.configure(nist_cite_mentions=True)
    site.pages(prose="We follow FIPS 203.", role=":nist:`FIPS 140-3`").build()
    assert site.build().read == set()
    site.configure(nist_cite_mentions=True, **setting)
    assert site.build().read == {"prose"}
    assert site.build().read == set()


def test_a_heading_gets_its_title_in_the_first_build_under_nist_sync(site, feed):
    site.pages(a="").file("a.rst", page(":nist:title:`FIPS 203`"))
    assert "Lattices" not in words(site.build().body())
    site.configure(nist_sync=True, nist_sources=[str(feed)])
    assert "Lattices" in words(site.build().body())


def test_a_build_goes_on_if_it_cannot_keep_what_it_resolved(site):
    site.pages(a=":nist:`FIPS 197`", refs=BIBLIOGRAPHY).build()
    (kept,) = site.source.parent.glob("build/doctrees/nistpubid-resolution-*")
    kept.unlink()
    kept.mkdir()
    site.file("a.rst", page("A", ":nist:`FIPS 203`"))
    assert site.build().labels("refs.html") == ["NIST FIPS 203"]
