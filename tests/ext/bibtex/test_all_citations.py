"""`nist_bibtex_all_citations` and the style `nist`, with the real sphinxcontrib-bibtex."""

import re

import pytest
from sphinx.errors import ConfigError

from ...manual import DOCS, blocks, rendered
from ...sites import DOI, words
from .shared_list import LIST, RFC, listed

FOOTNOTES = "\n.. footbibliography::\n"


def test_the_guide(site, run, real_sources):
    guide = DOCS / "standard.md"
    two_lists, one_list, *_ = blocks(guide, "rst")
    site.file("index.rst", two_lists)
    assert run("sync", site.source, *real_sources).code == 0
    built = site.build()
    assert built.warnings == []
    labels = [list(map(words, each.select(".nist-label"))) for each in built.body()("section")[1:]]
    assert labels == [["[NIST FIPS 203]", "[NIST SP 800-38D]"], ["[NIST SP 800-57pt1r5]"]]

    site.file("conf.py", blocks(guide, "python")[0])
    site.file("refs.bib", blocks(guide, "bibtex")[0])
    site.file("index.rst", one_list)
    assert run("sync", site.source, *real_sources).code == 0
    built = site.build()
    assert built.warnings == []
    shown = re.findall(r"\[(.*?)\]", words(rendered(guide).blockquote))
    assert list(listed(built)) == shown
    pdf = site.build("latex").pdf()
    assert "[NIST SP 800-38D] Morris" in pdf.text
    assert pdf.dead_links == []


def test_every_way_to_cite_gives_an_entry(project, sync):
    site = project(nist_cite_links=True, nist_cite_mentions=True)
    text = f"""
        :nist:latest:`SP 800-53r4`, FIPS 203, :cite:`rfc` and {DOI}NIST.FIPS.197

        .. nist-cite:: IR 9999
           :url: https://example.org/report
        """
    site.pages(index=LIST, other=text)
    sync()
    built = site.build()
    assert built.warnings == []
    entries = listed(built)
    assert list(entries) == [
        *("NIST FIPS 197", "NIST FIPS 203", "NIST IR 9999", "NIST SP 800-53r5", "RFC 5116")
    ]
    assert entries["NIST FIPS 197"].endswith("FIPS 197-upd1 (2023). doi:10.6028/NIST.FIPS.197.")
    assert entries["NIST IR 9999"].endswith("URL: https://example.org/report.")


@pytest.mark.parametrize("key", ["NIST.FIPS.197", "NIST.FIPS.197-upd1"])
def test_a_publication_that_is_cited_in_both_ways_appears_once(project, sync, key):
    site = project().pages(index=f":nist:`AES` :cite:`{key}`" + LIST)
    sync()
    built = site.build()
    assert built.warnings == []
    assert len(listed(built)) == 1


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("NIST.FIPS.203", "We use :nist:`FIPS 203`."),
        ("NIST.FIPS.203", ":nist:`FIPS 203` :cite:`NIST.FIPS.203`"),
        ("nist.fips.203", ".. nist-cite:: FIPS 203"),
        ("kem", ":nist:`FIPS 203` :cite:`kem`"),
    ],
)
def test_the_authors_own_entry_is_the_only_one(project, sync, key, text):
    site = project(f"@misc{{{key}, title = {{Mine}}, doi = {{10.6028/NIST.FIPS.203}}}}")
    site.pages(index=LIST, other=text).build()
    sync()
    built = site.build()
    assert built.warnings == []
    assert listed(built) == {"NIST FIPS 203": "Mine. doi:10.6028/NIST.FIPS.203."}


@pytest.mark.parametrize(
    ("key", "text", "count"),
    [
        ("NIST.FIPS.203", f":nist:`FIPS 203`{LIST}   :keyprefix: a-", 1),
        ("NIST.FIPS.203", f".. only:: latex\n\n   :nist:`FIPS 203`{LIST}", 1),
        ("NIST.FIPS.203", ":nist:`FIPS 203`", 0),
        ("NIST.FIPS.203", f":nist:`FIPS 203` :footcite:`NIST.FIPS.203`{LIST}{FOOTNOTES}", 1),
        ("kem", f":nist:`FIPS 203` :footcite:`kem`{LIST}{FOOTNOTES}", 1),
    ],
    ids=["prefix", "hidden", "no list", "footnote", "footnote with another key"],
)
def test_an_own_entry_is_not_lost_and_gives_no_warning(project, sync, key, text, count):
    site = project(f"@misc{{{key}, title = {{Mine}}, doi = {{10.6028/NIST.FIPS.203}}}}")
    site.pages(index=text)
    sync()
    built = site.build()
    assert (built.warnings, len(listed(built))) == ([], count)
    backlinks = built.body().select(".citation a[href^='#']")
    assert all(built.soup().find(id=link["href"][1:]) for link in backlinks)
    assert site.build("latex").pdf().dead_links == []


def test_the_list_follows_each_sync(project, sync):
    site = project(nist_allow_outdated=["FIPS 140-2"]).pages(index=":nist:`FIPS 140-2`" + LIST)
    sync()
    site.pages(index=":nist:`FIPS 140-3`" + LIST)  # The file has this record as a successor.
    (warning,) = site.build().warnings
    assert "index.rst:4: WARNING: FIPS 140-3 has no BibTeX entry yet; run" in warning
    sync()
    built = site.build()
    assert (built.warnings, list(listed(built))) == ([], ["NIST FIPS 140-3"])
    assert "unchanged" in sync().out


def test_the_setting_needs_nist_bibtex(project):
    with pytest.raises(ConfigError, match=r"nist_bibtex_all_citations: .* set nist_bibtex = True"):
        project(nist_bibtex=False).pages(index="").build()


def test_the_labels_and_their_order(project):
    own = f"""{RFC}
        @misc{{tls, shorthand = {{RFC 793}}, title = {{Streams}}}}
        @misc{{Iso9, title = {{Quality}}, note = {{See \\url{{{DOI}NIST.FIPS.203}}}}}}
        @misc{{gcm, shorthand = {{GCM}}, title = {{Counters}}, doi = {{10.6028/NIST.SP.800-38D}}}}
        @misc{{NIST.SP.800-171r3, title = {{Requirements}}}}
        @misc{{one, title = {{Volume}}, doi = {{10.6028/NIST.IR.8228}}}}
        @misc{{two, shorthand = {{R\\&D}}, title = {{Volume}}, doi = {{10.6028/NIST.IR.8228}}}}
        """
    without_ours = {"nist_bibtex": False, "nist_bibtex_all_citations": False}
    site = project(own, nist_inline_publisher=False, bibtex_default_style="alpha", **without_ours)
    built = site.pages(index=".. bibliography::\n   :all:\n   :style: nist\n").build()
    assert built.warnings == []
    assert list(listed(built)) == [
        *("Iso9", "one", "R&D", "RFC 793", "RFC 5116", "SP 800-38D", "SP 800-171r3")
    ]


def test_a_projects_own_style_of_that_name_stays(project, run_apart, tmp_path):
    site = project().pages(index=":cite:`rfc`" + LIST)
    with (site.source / "conf.py").open("a") as conf:
        conf.write(
            "\nimport pybtex.plugin, pybtex.style.formatting.unsrt as unsrt\n"
            "pybtex.plugin.register_plugin('pybtex.style.formatting', 'nist', unsrt.Style)\n"
        )
    assert run_apart("sphinx", "-W", "-b", "text", site.source, tmp_path / "out").code == 0
    assert "[1] A protocol" in (tmp_path / "out" / "index.txt").read_text()
