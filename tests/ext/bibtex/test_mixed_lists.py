"""Lists that have NIST's works and other people's, in HTML and in a PDF."""

import re

import pytest
from sphinx.errors import ConfigError

from ...manual import DOCS, blocks
from ...sites import DOI, bibliography, need, page, words
from .shared_list import LIST

NORMATIVE = ["[NIST FIPS 204]", "[RFC 5116]"]
INFORMATIVE = ["[NIST SP 800-38D]", "[RFC 8446]"]


@pytest.mark.parametrize(("engine", "by_key"), [("pdflatex", False), ("xelatex", True)])
def test_the_recipes_for_two_mixed_lists(site, run, real_sources, engine, by_key):
    need(engine)
    guide = DOCS / "standard.md"
    _, one_list, normative, informative, two_filters = blocks(guide, "rst")
    site.file(
        "conf.py",
        "".join(blocks(guide, "python")) + f"latex_engine = {engine!r}\nlatex_use_xindy = False",
    )
    site.file("refs.bib", blocks(guide, "bibtex")[0])
    text = one_list.partition(".. bibliography::")[0].replace("References\n----------\n", "")
    site.file("signing.rst", text)
    references = (
        {"lists": two_filters} if by_key else {"normative": normative, "informative": informative}
    )
    for name, source in references.items():
        site.file(f"{name}.rst", source)
    names = "".join(f"   {name}\n" for name in ("signing", *references))
    site.file("index.rst", page("Standard", f".. toctree::\n\n{names}"))
    ran = run("sync", site.source, *real_sources)
    assert (ran.code, "attention" in ran.out) == (0, False)

    built = site.build()
    assert (built.warnings, built.dead_links()) == ([], [])
    labels = [
        words(each) for name in references for each in built.body(f"{name}.html").select(".label")
    ]
    assert labels == NORMATIVE + INFORMATIVE
    assert "as [NIST FIPS 204], Section 5.2 says" in words(built.body("signing.html"))
    assert all("#nist-entry-" in link for _, link in built.citations("signing.html"))

    latex = site.build("latex")
    assert r"\DUrole{nist-upright}{NIST FIPS 204}" in latex.text(next(latex.folder.glob("*.tex")))
    pdf = latex.pdf()
    lists = pdf.text[pdf.text.rindex("[RFC 8446].") :]
    shown = re.findall(r"(?i)(?:in)?(?:n|f)ormative references(?= \[)|\[[A-Z][^]]+\]", lists)[1:]
    assert [each.upper() for each in shown] == [
        *("NORMATIVE REFERENCES", *NORMATIVE, "INFORMATIVE REFERENCES", *INFORMATIVE)
    ]
    assert "BIBLIOGRAPHY" not in pdf.text.upper()
    assert pdf.dead_links == []
    assert len({jump for jump in pdf.jumps if jump.startswith("cite.")}) == 2


def test_citations_of_docutils_stay_as_sphinx_has_them(project, sync):
    site = project(nist_bibtex_in_place=True)
    site.pages(index=f":cite:`rfc` [Old]_\n\n.. [Old] A book.{LIST}\nThe end.")
    sync()
    pdf = site.build("latex").pdf()
    assert pdf.text.index("A protocol") < pdf.text.index("The end") < pdf.text.index("A book")
    assert pdf.dead_links == []


def test_lists_in_place_need_sphinxcontrib_bibtex(site):
    site.pages(index="").configure(nist_bibtex_in_place=True)
    with pytest.raises(ConfigError, match="nist_bibtex_in_place: install sphinxcontrib-bibtex"):
        site.build()


@pytest.mark.parametrize("builder", ["html", "singlehtml", "latex"])
def test_a_citation_links_our_list_or_else_the_shared_list(project, sync, builder):
    own = "@misc{gcm, title = {Mine}, doi = {10.6028/NIST.SP.800-38D}}"
    site = project(own, nist_link="bibliography")
    text = ":nist:`FIPS 197; FIPS 203; SP 800-38D; FIPS 203#page=2` :cite:`gcm`"
    site.pages(index=text, ours=bibliography(":works: named", listed=["FIPS 197"]), shared=LIST)
    sync()
    built = site.build(builder)
    assert built.warnings == []
    if builder == "latex":
        pdf = built.pdf()
        assert (pdf.dead_links, built.text("manual.tex").count("nist-entry-shared-")) == ([], 5)
        return
    ours, shared, own, fragment = (link for _, link in built.citations())
    assert built.dead_links() == []
    assert ours.endswith("#nist-entry-ours-nist-fips-197-upd1")
    assert fragment == f"{DOI}NIST.FIPS.203#page=2"
    lists = built.soup("shared.html" if builder == "html" else "index.html")
    titles = [words(lists.find(id=link.partition("#")[2])) for link in (shared, own)]
    assert "Lattices" in titles[0]
    assert "Mine" in titles[1]


def test_a_pdf_that_lacks_the_shared_list_links_the_doi(project, sync):
    documents = [("one", "one.tex", "One", "Nobody", "howto")]
    site = project(nist_link="bibliography", latex_documents=documents)
    site.pages(index=LIST, one=":nist:`FIPS 203`")
    sync()
    assert f"{DOI}NIST.FIPS.203" in site.build("latex").text("one.tex")


@pytest.mark.parametrize(("shown_by", "start"), [("html", "#nist-entry-"), ("latex", DOI)])
def test_a_hidden_shared_list_is_not_linked(project, sync, shown_by, start):
    hidden = f"\n\n.. only:: {shown_by}" + LIST.replace("\n", "\n   ")
    site = project(nist_link="bibliography").pages(index=":nist:`FIPS 203`" + hidden)
    sync()
    ((_, link),) = site.build().citations()
    assert link.startswith(start)


@pytest.mark.parametrize(("shown", "start"), [(True, "#nist-entry-"), (False, DOI)])
def test_a_shared_list_in_a_todo_is_linked_only_if_it_is_shown(project, sync, shown, start):
    site = project(nist_link="bibliography", todo_include_todos=shown)
    conf = (site.source / "conf.py").read_text("utf-8")
    site.file("conf.py", conf + "\nextensions.append('sphinx.ext.todo')\n")
    site.pages(index=":nist:`FIPS 203`\n\n.. todo::" + LIST.replace("\n", "\n   "))
    sync()
    ((_, link),) = site.build().citations()
    assert link.startswith(start)


def test_roles_print_labels_in_brackets(site, sync_controls):
    roles = {
        ":nist:`FIPS 203, Section 5.2`": "[NIST FIPS 203], Section 5.2",
        ":nist:`Table 2 of FIPS 197; FIPS 203`": "Table 2 of [NIST FIPS 197]; [NIST FIPS 203]",
        ":nist:latest:`SP 800-53`": "[NIST SP 800-53r5]",
        ":nist:`FIPS 197-upd1`": "[NIST FIPS 197]",
        ":nist:full:`FIPS 203`": "[NIST FIPS 203]",
        ":nist:`the standard <FIPS 203>`": "the standard",
        ":nist:title:`FIPS 203`": "Lattices",
        ":nist:`AES`": "AES",
        ":nist:control:`AC-2`": "AC-2",
        "FIPS 203": "FIPS 203",
        f"`FIPS 203 <{DOI}NIST.FIPS.203>`_": "FIPS 203",
    }
    settings = {"nist_cite_links": True, "nist_cite_mentions": True}
    site.pages(index="\n\n".join(roles)).configure(**settings)
    sync_controls()
    site.build()
    site.configure(nist_inline_brackets=True, **settings)
    built = site.build()
    assert [words(each) for each in built.body().select("section > p")] == list(roles.values())
