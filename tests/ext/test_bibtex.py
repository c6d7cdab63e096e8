"""nist_bibtex, with the real sphinxcontrib-bibtex."""

import json
import sys

import pytest

from .. import samples
from ..manual import DOCS, blocks
from ..sites import DOI, words

OWN = f"""
@misc{{rfc, author = {{{{A Working Group}}}}, title = {{A Protocol}}, year = 2008}}
@misc{{modules, title = {{My Own Words}}, howpublished = {{\\url{{{DOI}NIST.FIPS.140-2}}}}}}
@misc{{cipher, title = {{Uncited}}, url = {{{DOI}NIST.FIPS.46-3}}}}
"""
LIST = "\n\n.. bibliography::"


@pytest.fixture
def project(site, feed):
    def project(own=OWN, extensions=(), **settings):
        usual = {"bibtex_bibfiles": ["refs.bib"], "bibtex_default_style": "unsrt"}
        settings = usual | {"nist_bibtex": True, "nist_sources": [str(feed)]} | settings
        site.configure(["sphinxcontrib.bibtex", *extensions], **settings)
        site.file("refs.bib", own)
        return site

    return project


def entries(built, name="index.html"):
    return [words(entry) for entry in built.body(name).select(".citation p, .footnote p")]


def labels(built, name="index.html"):
    return [words(each) for each in built.body(name).select(".bibtex-citation")]


def test_the_guide(site, run, real_sources):
    guide = DOCS / "bibtex.md"
    for name, language in (("conf.py", "python"), ("refs.bib", "bibtex"), ("index.md", "md")):
        site.file(name, blocks(guide, language)[0])
    assert "SP 800-38D: added" in run("sync", site.source, *real_sources).out
    built = site.build()
    assert (built.warnings, labels(built)) == ([], ["[1]", "[2]"])
    gcm, rfc = entries(built)
    assert ("Dworkin" in gcm, gcm.count("10.6028"), "McGrew" in rfc) == (True, 1, True)
    files = sorted(path.name for path in site.source.iterdir())
    assert files == ["conf.py", "index.md", "nist-records.json", "refs.bib"]
    pdf = site.build("latex").pdf()
    assert (DOI + "NIST.SP.800-38D" in pdf.urls, pdf.dead_links) == (True, [])


@pytest.mark.parametrize("style", ["alpha", "plain", "unsrt", "unsrtalpha"])
@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_each_style_prints_an_entry_before_and_after_a_sync(project, sync, style, encoding):
    site = project(bibtex_default_style=style, bibtex_encoding=encoding)
    site.pages(index=":cite:t:`NIST.SP.800-38D`" + LIST)
    before = site.build()
    assert (before.warnings, "10.6028/NIST.SP.800-38D" in entries(before)[0]) == ([], True)
    sync()
    after = site.build()
    assert after.warnings == []
    shown = samples.AWKWARD_TITLE_AS_SHOWN.replace("{x} \\y", "(x) ∖y")
    assert (shown if encoding == "utf-8" else "R&D on H") in entries(after)[0]


def test_a_dash_survives_an_encoding_that_lacks_it(project, sync, feed):
    feed.write_bytes(samples.feed_zip([samples.item("fips/203/final", "A – B", 2024, "FIPS.203")]))
    site = project(bibtex_encoding="latin-1").pages(index=":cite:`NIST.FIPS.203`" + LIST)
    sync()
    assert "A – B" in entries(site.build())[0]


def test_pdflatex_takes_the_characters_of_a_title(project, sync):
    site = project().pages(index=":cite:`NIST.SP.800-38D`" + LIST)
    sync()
    assert "100% of" in site.build("latex").pdf().text


def test_a_withdrawal_is_reported_at_the_citing_line(project, sync, run):
    site = project().pages(
        index="First :cite:p:`rfc`\nand :cite:p:`{see}NIST.SP.800-53r4{p. 3},modules`\n"
        "and :footcite:`NIST.FIPS.46-3`, not ``:footcite:`NIST.FIPS.140```.\n\n"
        f".. footbibliography::{LIST}\n\n   NIST.SP.800-53"
    )
    sync()
    built = site.build()
    found = json.loads(run("check", site.source, "-f", "json").out)["findings"]
    expected = [(5, "withdrawn"), (5, "superseded"), (6, "withdrawn"), (12, "withdrawn")]
    assert [(each["line"], each["kind"]) for each in found] == expected
    assert [int(warning.split(":")[1]) for warning in built.warnings] == [5, 5, 6, 12]
    text = " ".join(entries(built))
    assert all(each in text for each in ("My own words", "Old Cipher", "replaced by SP 800-53r5"))


@pytest.mark.parametrize("role", ["cite", "footcite"])
@pytest.mark.parametrize("key", ["nist.sp.800-38d", "SP800-38D", "10.6028/NIST.SP.800-38D"])
def test_another_spelling_is_told_the_key(project, role, key):
    warnings = project().pages(index=f":{role}:`{key}` :cite:`nobody2020`{LIST}").build().warnings
    (ours,) = (warning for warning in warnings if "[nist." in warning)
    assert ours.endswith("write 'NIST.SP.800-38D' [nist.syntax]")


def test_the_text_of_a_footnote_cites_nothing_more(project, sync):
    site = project(nist_cite_links=True, nist_cite_mentions=True)
    site.pages(
        index=":footcite:`NIST.FIPS.140-2`\n\n.. footbibliography::\n\n.. nist-bibliography::"
    )
    sync()
    built = site.build()
    assert (len(built.warnings), built.labels()) == (1, ["NIST FIPS 140-2"])


def test_the_users_own_entry_wins(project, sync):
    site = project().pages(index=":cite:`NIST.FIPS.203`" + LIST)
    sync()
    assert "Lattices" in entries(site.build())[0]
    built = project("@misc{NIST.FIPS.203, title = {Mine}}").build()
    assert (entries(built), built.warnings) == (["Mine."], [])


@pytest.mark.parametrize("is_first", [True, False])
def test_under_nist_sync_a_rebuild_equals_a_clean_build(project, is_first):
    site = project(nist_sync=True)
    conf = site.source / "conf.py"
    conf.write_text(conf.read_text() + ("" if is_first else "\nextensions.reverse()"))
    site.pages(a=":cite:`rfc`", b=":cite:`NIST.FIPS.203`", refs=LIST + "\n   :all:")
    assert "Lattices" in entries(site.build(), "refs.html")[1]
    for text, label in ((":cite:`NIST.FIPS.197,rfc`", "[3]"), (":cite:`NIST.FIPS.203,rfc`", "[1]")):
        site.file("a.rst", f"A\n=\n\n{text}")
        rebuilt, clean = site.build(), site.build(folder=f"clean{label[1]}")
        assert (rebuilt.warnings, labels(rebuilt, "b.html")) == ([], [label])
        for name in ("a.html", "b.html", "refs.html"):
            assert str(rebuilt.body(name)) == str(clean.body(name))
    assert site.build().read == set()


def test_a_key_in_a_docstring_has_its_entry_after_a_sync(project, sync, monkeypatch):
    site = project(extensions=["sphinx.ext.autodoc"], bibtex_bibfiles=None)
    site.pages(index=".. automodule:: keyed" + LIST).file("keyed.py", '""":cite:`NIST.FIPS.203`"""')
    monkeypatch.syspath_prepend(site.source)
    monkeypatch.delitem(sys.modules, "keyed", raising=False)
    sync()
    built = site.build()
    assert (built.warnings, "Lattices" in entries(built)[0]) == ([], True)


def test_with_the_setting_off_nothing_changes(project, sync):
    site = project(nist_bibtex=False).pages(index=":cite:`modules` :cite:`NIST.FIPS.203`" + LIST)
    assert "0 records" in sync().out
    (warning,) = site.build().warnings
    assert warning.endswith("[bibtex.key_not_found]")
    assert list(site.source.parent.rglob("nistpubid.bib")) == []


def test_the_setting_needs_the_other_extension(site, run):
    site.pages().configure(nist_bibtex=True)
    assert "add 'sphinxcontrib.bibtex' to extensions" in run("check", site.source).err


def test_the_export_has_each_doi_once(project, run, sync):
    site = project().pages(index=":cite:`NIST.FIPS.203` :nist:`FIPS 46-3`")
    sync()
    exported = run("export", site.source).out
    assert (exported.count("10.6028/NIST.FIPS.203"), exported.count("url = ")) == (1, 1)
