import pytest
from sphinx.testing import restructuredtext

from ...sites import DOI, words

R5 = DOI + "NIST.SP.800-53r5"
FULL = "National Institute of Standards and Technology Special Publication 800-53, Revision 5"


def test_a_citation_is_the_short_form_linked_to_its_doi_with_the_full_form_as_tooltip(site):
    built = site.pages(index=":nist:`sp800-53 rev. 5`").build()
    assert built.citations() == [("NIST SP 800-53r5", R5)]
    assert built.body().select_one(".nist-citation")["title"] == FULL
    assert built.warnings == []
    assert built.status.count("nistpubid sync") == 1


@pytest.mark.parametrize(
    ("markup", "text", "citations"),
    [
        (":nist:full:`SP 800-53r5`", FULL, [(FULL, R5)]),
        (":nist:long:`SP 800-53r5`", FULL, [(FULL, R5)]),
        (":nist:mr:`SP 800-53r5`", "NIST.SP.800-53r5", [("NIST.SP.800-53r5", R5)]),
        (
            ":nist:abbrev:`SP 800-53r5`",
            "Natl. Inst. Stand. Technol. Spec. Publ. 800-53, Rev. 5",
            None,
        ),
        (":nist:`a; b <SP 800-53r5>`", "a; b", [("a; b", R5)]),
        (r":nist:`\<b> & c <SP 800-53r5>`", "<b> & c", [("<b> & c", R5)]),
        (":nist:`!SP 800-53r5`", "NIST SP 800-53r5", [("NIST SP 800-53r5", None)]),
        (":nist:`SP 800-53r5 AC-2(1)`", "NIST SP 800-53r5 AC-2(1)", [("NIST SP 800-53r5", R5)]),
        (":nist:`Table 2 of\n800-53r5`", "Table 2 of NIST SP 800-53r5", [("NIST SP 800-53r5", R5)]),
        (
            ":nist:`SP 800-53r5#page=28`",
            "NIST SP 800-53r5",
            [("NIST SP 800-53r5", R5 + "#page=28")],
        ),
        (':nist:`SP 800-53r5#"{`', "NIST SP 800-53r5", [("NIST SP 800-53r5", R5 + "#%22%7B")]),
        (
            ":nist:`FIPS 203, §3; !FIPS 204`",
            "NIST FIPS 203, §3; NIST FIPS 204",
            [("NIST FIPS 203", DOI + "NIST.FIPS.203"), ("NIST FIPS 204", None)],
        ),
        (":nist:title:`SP 800-53r5`", "NIST SP 800-53r5", [("NIST SP 800-53r5", R5)]),
        (":nist:`ITL Bulletin March 2020`", "NIST ITLB 2020-03", [("NIST ITLB 2020-03", None)]),
    ],
)
def test_forms(site, markup, text, citations):
    built = site.pages(index=markup).build()
    assert built.warnings == []
    assert words(built.body().p) == text
    assert built.citations() == (citations or [(text, R5)])


def test_inline_settings(site):
    site.configure(nist_inline_style="abbrev", nist_inline_publisher=False)
    built = site.pages(
        index=":nist:`SP 800-53r5` :nist:short:`SP 800-53r5` :nist:mr:`TN 1297`"
    ).build()
    texts = [text for text, _ in built.citations()]
    assert texts == ["Spec. Publ. 800-53, Rev. 5", "SP 800-53r5", "NIST.TN.1297"]


def test_a_series_of_the_project(site):
    site.configure(nist_series={"QB": ("Quantum Brief", "Quant. Br.")})
    built = site.pages(
        index=":nist:abbrev:`qb 12`\n\n.. nist-bibliography::\n   :series: QB"
    ).build()
    assert built.citations() == [("Natl. Inst. Stand. Technol. Quant. Br. 12", DOI + "NIST.QB.12")]
    assert built.labels() == ["NIST QB 12"]


def test_parsing_with_no_build_under_way(site, make_app):
    app = make_app(srcdir=site.pages().source)
    assert restructuredtext.parse(app, ":nist:`fips197`").astext() == "NIST FIPS 197"


def test_as_the_default_role(site):
    site.configure(default_role="nist")
    assert site.pages(index="`SP 800-53r5`").build().citations() == [("NIST SP 800-53r5", R5)]


def test_a_bad_identifier_warns_once_at_its_own_line_and_prints_as_typed(site):
    body = """\
        Fine :nist:`FIPS 197`,
        then :nist:`SP 800-53 "Rex" -- 5; SO 1`
        and again :nist:`SP 800-53 "Rex" -- 5; SO 1`.
        """
    built = site.pages(index=body).build()
    assert [warning.split(": ")[0] for warning in built.warnings] == [
        *["index.rst:5"] * 2,
        *["index.rst:6"] * 2,
    ]
    assert "Rex" in built.warnings[0]
    assert built.citations()[1:3] == [('SP 800-53 "Rex" -- 5', None), ("SO 1", None)]


def test_warnings_have_a_type_and_can_be_suppressed(site):
    site.pages(index=":nist:`SP 800-53 rex 5`")
    (warning,) = site.build().warnings
    assert warning.endswith("[nist.syntax]")
    site.configure(suppress_warnings=["nist.syntax"])
    assert site.build().warnings == []


def test_a_warning_is_repeated_by_a_build_that_reads_nothing(site):
    first = site.pages(index=":nist:`nonsense`").build()
    second = site.build()
    assert second.read == set()
    assert second.warnings == first.warnings != []


def test_the_general_index_has_one_entry_for_each_page_that_cites(site):
    site.pages(one=":nist:`FIPS 197` :nist:`fips197`", two=":nist:`FIPS 197`")
    built = site.build()
    assert "NIST FIPS 197" in words(built.body("genindex.html"))
    links = built.body("genindex.html").select("a[href*='#nist-']")
    assert [link["href"].partition("#")[0] for link in links] == ["one.html", "two.html"]
    assert built.dead_links() == []
    site.configure(nist_index=False)
    assert "FIPS" not in words(site.build().body("genindex.html"))


def test_the_number_is_kept_on_one_line_but_stays_plain_text(site):
    built = site.pages(index=":nist:`SP 800-53r5` :nist:full:`SP 800-53r5`").build()
    assert [tag.get_text() for tag in built.body().select(".nist-number")] == [
        "NIST SP 800-53r5",
        "800-53,",
    ]
    assert '"53r5"' in built.text("searchindex.js")
