import pytest

from ...sites import DOI, NIST, bibliography, words

R5 = DOI + "NIST.SP.800-53r5"


@pytest.mark.parametrize(
    ("style", "identifier"),
    [
        ("full", f"{NIST} Special Publication 800-53, Revision 5"),
        ("abbrev", "Natl. Inst. Stand. Technol. Spec. Publ. 800-53, Rev. 5"),
        ("short", "NIST SP 800-53r5"),
        ("MR", "NIST.SP.800-53r5"),
        ("nist", f"({NIST}, Gaithersburg, MD), NIST Special Publication (SP) NIST SP 800-53r5"),
    ],
)
def test_styles_with_no_record(site, style, identifier):
    cite = f".. nist-cite:: SP 800-53r5\n   :style: {style}"
    built = site.pages(index=cite + bibliography(f":style: {style}", ":no-backlinks:")).build()
    assert built.entries() == [f"{identifier}. {R5}", f"[NIST SP 800-53r5] {identifier}. {R5}"]


def test_the_default_style_is_a_setting(site):
    site.pages(index=".. nist-cite:: SP 800-53r5").configure(nist_bibliography_style="short")
    assert site.build().entries() == [f"NIST SP 800-53r5. {R5}"]


def test_each_publication_is_listed_once_with_links_back_by_page_title(site):
    built = site.pages(
        zebra=":nist:`800-171 Rev. 3` :nist:`NIST.SP.800-53r5` :nist:`!FIPS 81`",
        ant=":nist:`SP 800-53 Revision 5` :nist:`NIST FIPS 81`",
        refs=bibliography(),
    ).build()
    assert built.labels("refs.html") == ["NBS FIPS 81", "NIST SP 800-53r5", "NIST SP 800-171r3"]
    backlinks = [words(tag) for tag in built.body("refs.html").select(".nist-backlinks")]
    assert backlinks == ["Cited in: Zebra, Ant", "Cited in: Zebra, Ant", "Cited in: Zebra"]
    assert built.dead_links() == []


@pytest.mark.parametrize(
    ("options", "labels"),
    [
        ([":scope: page"], ["FIPS 197"]),
        ([":series: SP 800, fips"], ["FIPS 197", "SP 800-53r5"]),
        ([":series: Special Publication"], ["SP 800-53r5", "SP 1800-25"]),
        ([":series: SP 80"], []),
        ([":series: NISTIR"], ["IR 8228"]),
        ([":sort: cited"], ["SP 1800-25", "SP 800-53r5", "IR 8228", "FIPS 197"]),
        ([":sort: year"], ["FIPS 197", "IR 8228", "SP 800-53r5", "SP 1800-25"]),
        ([":sort: title"], ["IR 8228", "FIPS 197", "SP 800-53r5", "SP 1800-25"]),
    ],
)
def test_choice_and_order(site, sync, options, labels):
    site.pages(
        z=":nist:`SP 1800-25; SP 800-53r5; IR 8228`",
        refs=":nist:`FIPS 197`" + bibliography(*options),
    )
    sync()
    assert site.build().labels("refs.html") == [f"NIST {label}" for label in labels]


@pytest.mark.parametrize(("layout", "tag"), [("bullet", "ul"), ("numbered", "ol")])
def test_lists(site, layout, tag):
    built = site.pages(
        index=bibliography(f":list: {layout}", listed=["IR 8228", "TN 1297"])
    ).build()
    assert len(built.body().select(f".nist-bibliography > {tag} > li")) == 2
    assert built.labels() == []


def test_listed_identifiers_belong_to_their_own_bibliography(site):
    built = site.pages(index=bibliography(listed=["IR 8228", "", "IR x"]) + bibliography()).build()
    first, second = built.body().select(".nist-bibliography")
    assert [words(entry)[:14] for entry in first.select("p")] == ["[NIST IR 8228]", "IR x"]
    assert words(second) == ""
    assert [warning.split(": ")[0] for warning in built.warnings] == ["index.rst:10"]


def test_details_win_everywhere_and_redirect_every_citation(site, sync):
    cite = """
        .. nist-cite:: SP 800-53 Rev. 5
           :title: <b>Ours</b> & *yours*?
           :authors: Ross, Ron; Joint Task Force
           :year: 2021
           :url: https://example.org/a{b}#old
           :hidden:
        """
    site.pages(a=":nist:`SP 800-53r5#new` :nist:title:`SP 800-53r5`", b=cite, refs=bibliography())
    sync()
    built = site.build()
    assert built.citations("a.html")[0][1] == "https://example.org/a%7Bb%7D#new"
    assert built.citations("a.html")[1][0] == "<b>Ours</b> & *yours*?"
    assert built.entries("b.html") == []
    assert built.entries("refs.html") == [
        "[NIST SP 800-53r5] Ross, Ron; Joint Task Force (2021) <b>Ours</b> & *yours*?"
        f" {NIST} Special Publication 800-53, Revision 5. https://example.org/a%7Bb%7D#old"
        " Cited in: A"
    ]


def test_a_named_reference_with_a_class_and_a_note(site):
    body = """
        See :ref:`aes`.

        .. nist-cite:: fips197
           :name: aes
           :class: wide
           :doi: https://doi.org/10.1234/x

           A *note* on :nist:`FIPS 197`.
        """
    built = site.pages(index=body).build()
    assert built.warnings == []
    assert words(built.body().select_one("a[href='#aes']")) == "NIST FIPS 197"
    cite = built.body().select_one("#aes.nist-cite.wide")
    assert words(cite).endswith("197. https://doi.org/10.1234/x A note on NIST FIPS 197.")
    assert built.citations() == [("NIST FIPS 197", "https://doi.org/10.1234/x")]


def test_two_references_that_disagree(site):
    cite = ".. nist-cite:: FIPS 197\n   :year: {}\n   :title: Same"
    built = site.pages(a=cite.format(2001), b=cite.format(2023)).build()
    (warning,) = built.warnings
    assert warning.startswith("b.rst:4: ")
    assert "'2023', but a.rst:4 gives '2001'" in warning


@pytest.mark.parametrize(
    ("directive", "option", "fix"),
    [
        ("nist-cite:: FIPS 197", ":url: javascript:alert(1)", "http or https"),
        ("nist-cite:: FIPS 197", ":doi: FIPS 197", "10.6028/"),
        ("nist-cite:: FIPS 197", ":style: apa", "full, abbrev"),
        ("nist-bibliography::", ":sort: author", "pubid, cited"),
        ("nist-bibliography::", ":series: SP 800 FIPS", "'SP 800, FIPS'"),
        ("nist-bibliography::", ":series: ISO", "'SP 800, FIPS'"),
    ],
)
def test_a_bad_option_warns_and_the_rest_is_shown(site, directive, option, fix):
    built = site.pages(index=f":nist:`FIPS 197`\n\n.. {directive}\n   {option}").build()
    (warning,) = built.warnings
    assert warning.startswith("index.rst:6: ")
    assert fix in warning
    assert f"Publication 197. {DOI}NIST.FIPS.197" in built.entries()[0]


def test_links_to_the_bibliography_prefer_the_page_then_the_project_then_the_doi(site):
    site.configure(nist_link="bibliography")
    built = site.pages(
        own=":nist:`FIPS 197`" + bibliography(":scope: page"),
        other=":nist:`FIPS 197` :nist:`IR 8228` :nist:`FIPS 197#page=2`",
        refs=bibliography(":series: FIPS"),
    ).build()
    assert built.citations("own.html")[0][1].startswith("#nist-entry-")
    entry, unlisted, with_fragment = (url for _, url in built.citations("other.html"))
    assert entry.startswith("refs.html#nist-entry-")
    assert unlisted == DOI + "NIST.IR.8228"
    assert with_fragment == DOI + "NIST.FIPS.197#page=2"
    assert built.dead_links() == []
