"""nist_cite_links: ordinary links count as citations, and stay as they are."""

import sys

import pytest

from ...sites import DOI, page, toctree
from ...tables import corpus_folder

OLD = "https://csrc.nist.gov/publications/detail/sp/800-53/rev-4/final"
LINKS = f"""
One line,
and `the controls`_ on the next; `inline <{DOI}NIST.FIPS.197#page=2>`__,
{DOI}NIST.FIPS.203 bare [#note]_ [Ref]_ :doi:`NIST.IR.8228`.
No publication: https://csrc.nist.gov/projects/x and {DOI}nonsense.

.. _the controls: {OLD}
.. _unused: {DOI}NIST.SP.800-172
.. [#note] {DOI}NIST.TN.1297
.. [Ref] {DOI}NIST.SP.800-38D

.. autofunction:: linking.sign
"""


@pytest.fixture
def project(site, monkeypatch):
    def configure(**settings):
        extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.extlinks"]
        site.configure(extensions, extlinks={"doi": (DOI + "%s", "%s")}, **settings)
        return site

    site.file("index.rst", page("Index", toctree("a", "b") + "\n.. nist-bibliography::"))
    site.file("a.rst", page("A", LINKS))
    site.file("b.md", f"# B\n\nOne,\n[two]({DOI}NIST.FIPS.140-2).")
    docstring = '"""One.\n\n    Two,\n    https://csrc.nist.gov/pubs/fips/46-3/final\n    """'
    site.file("linking.py", f"def sign():\n    {docstring}\n")
    monkeypatch.syspath_prepend(site.source)
    monkeypatch.delitem(sys.modules, "linking", raising=False)
    return configure


def links(built):
    return [(a.text, a["href"]) for a in built.body("a.html").select("a.external")]


def test_every_kind_of_link_is_listed_checked_and_left_as_written(project, sync, run):
    before = links(project().build())
    site = project(nist_cite_links=True)
    sync()
    built = site.build()
    assert links(built) == before
    assert [label[5:] for label in built.labels()] == [
        *("FIPS 46-3", "FIPS 140-2", "FIPS 197", "FIPS 203", "IR 8228"),
        *("SP 800-38D", "SP 800-53r4", "TN 1297"),
    ]
    places = [warning.partition(": WARNING")[0] for warning in built.warnings]
    assert places == ["a.rst:6", "b.md:4", "linking.py:docstring of linking.sign:4"]
    assert "SP 800-53r4 was withdrawn" in built.warnings[0]
    assert "NIST FIPS 203" in built.text("genindex.html")
    assert built.dead_links() == []
    assert run("export", site.source).out.count("@techreport") == 8
    assert "linking.py,line=5,title=nist.withdrawn" in run("check", site.source, "-f", "github").out
    assert site.build("latex").pdf().dead_links == []


def test_with_the_setting_off_one_line_names_it(project, sync):
    site = project()
    for built in (site.build(), site.build()):
        assert built.status.count("nist_cite_links") == 1
        assert built.labels() == []
        assert built.warnings == []
    assert sync().err.count("nist_cite_links") == 1


def test_a_link_to_no_publication_gets_no_such_line(site):
    built = site.pages(index="https://csrc.nist.gov/projects/x").build()
    assert "nist_cite_links" not in built.status


CSRC = "https://csrc.nist.gov/"
RARE_FORMS = {
    f"{CSRC}pubs/detail/sp/800-61/rev-2/final": "SP 800-61r2",
    f"{CSRC}publications/detail/white-paper/2018/04/16/cybersecurity-framework-v11/final": "CSWP 6",
    f"{CSRC}fips/fips46-3.pdf": "FIPS 46-3",
    "https://beta.csrc.nist.gov/publications/detail/sp/800-38d/final": "SP 800-38D",
    "http://www.itl.nist.gov/fipspubs/fip180-1.htm": "FIPS 180-1",
    "https://nvlpubs.nist.gov/nistpubs/SpecialPublications/800-171r3/NIST.SP.800-171r3.html": (
        "SP 800-171r3"
    ),
}


def test_rare_forms_of_link_count_from_the_next_sync(site, run):
    source = ("--source", corpus_folder() / "pubs-export.zip")
    site.configure(nist_cite_links=True)
    assert run("sync", site.pages().source, *source).code == 0
    site.as_synced_by_an_earlier_release()
    other_paper = f"{CSRC}publications/detail/white-paper/2018/04/16/quantum-bridges/final"
    links = "\n\n".join([*RARE_FORMS, other_paper])
    assert site.pages(index=f"{links}\n\n.. nist-bibliography::").build().warnings == []
    assert run("sync", site.source, *source).code == 0
    built = site.build()
    assert {label[5:] for label in built.labels()} == {*RARE_FORMS.values(), "CSWP 04162018"}
    assert not [warning for warning in built.warnings if "nist.un" in warning]
    *_, html = RARE_FORMS
    built = site.pages(index=f":nist:`{html}#sec3; {other_paper}`").build()
    assert [href for _, href in built.citations()] == [f"{html}#sec3", other_paper]


def test_an_external_entry_of_a_toctree_is_a_citation(site, sync):
    site.configure(nist_cite_links=True)
    entries = f".. toctree::\n\n   https://example.org/\n   Modules <{DOI}NIST.FIPS.140-2>"
    site.pages(index=f"{entries}\n\n.. nist-bibliography::")
    sync()
    built = site.build()
    assert built.labels() == ["NIST FIPS 140-2"]
    assert built.dead_links() == []
    assert built.warnings[0].startswith("index.rst:7: WARNING: FIPS 140-2 is superseded")
    assert site.build("latex").pdf().dead_links == []
