"""`:works:` divides the references into a normative and an informative list."""

from textwrap import indent

import pytest

from ...sites import bibliography, kinds, words

TEXT = ":nist:`SP 800-38D` :nist:`FIPS 203` :nist:`FIPS 197-upd1` :nist:latest:`SP 800-53`"
REMAINING = bibliography(":works: remaining")


def named(*listed, options=()):
    return bibliography(":works: named", *options, listed=listed)


def lists(built, name="index.html"):
    found = built.body(name).select(".nist-bibliography")
    return [[words(label)[6:-1] for label in each.select(".nist-label")] for each in found]


@pytest.mark.parametrize("has_records", [True, False])
def test_each_work_is_in_one_list_under_any_of_its_names(site, sync, has_records):
    site.pages(index=TEXT + named("AES", "SP 800-53 Rev. 5", "FIPS 140-3") + REMAINING)
    if has_records:
        sync()
    built = site.build()
    assert built.warnings == []
    normative, informative = lists(built)
    assert [label.removesuffix("-upd1") for label in normative] == [
        "FIPS 140-3",
        "FIPS 197",
        "SP 800-53r5",
    ]
    assert informative == ["FIPS 203", "SP 800-38D"]


def test_the_other_options(site):
    in_order = named("FIPS 140-3", "FIPS 203", "SP 800-38D", options=[":sort: cited"])
    rest = bibliography(":works: remaining", ":series: FIPS", listed=["IR 8228", "FIPS 203"])
    assert lists(site.pages(index=TEXT + in_order + rest + bibliography()).build()) == [
        ["SP 800-38D", "FIPS 203", "FIPS 140-3"],
        ["FIPS 197-upd1", "IR 8228"],
        ["FIPS 197-upd1", "FIPS 203", "SP 800-38D", "SP 800-53r5"],
    ]


def test_a_list_of_one_page_heeds_only_that_page(site):
    rest = bibliography(":works: remaining", ":scope: page")
    site.pages(index=TEXT + named("FIPS 203") + rest, other=named("SP 800-38D"))
    assert lists(site.build())[1] == ["FIPS 197-upd1", "SP 800-38D", "SP 800-53r5"]


def test_a_list_that_the_builder_hides_takes_nothing_away(site):
    hidden = "\n\n.. only:: latex" + indent(named("FIPS 203"), "   ")
    site.pages(index=":nist:`FIPS 203; FIPS 204`" + hidden + REMAINING)
    site.file("apart.rst", ":orphan:" + named("FIPS 204"))
    assert lists(site.build()) == [["FIPS 203"]]
    tex = site.build("latex").text("manual.tex")  # The PDF lacks the page "apart".
    assert [tex.count(f"{{[}}NIST FIPS {number}") for number in (203, 204)] == [1, 1]


@pytest.mark.parametrize("parallel", [0, 2])
def test_links_follow_a_work_that_moves_to_the_other_list(site, parallel):
    site.configure(nist_link="bibliography")
    filler = {f"page{n}": "Text." for n in range(6)}  # Sphinx reads fewer pages in one process.
    site.pages(
        index=":nist:`FIPS 203; FIPS 204`", first=REMAINING, last=named("FIPS 203"), **filler
    )
    for normative, pages in (("FIPS 203", ["last", "first"]), ("FIPS 204", ["first", "last"])):
        site.file("last.rst", "Last\n====" + named(normative))
        built = site.build(parallel=parallel)
        assert [link.partition(".")[0] for _, link in built.citations()] == pages
        assert lists(built, "last.html") == [[normative]]
        assert len(lists(built, "first.html")[0]) == 1
        assert built.dead_links() == []
    assert built.read <= {"last"}


def test_a_wrong_value_and_an_empty_list_are_reported(site):
    built = site.pages(index=":nist:`FIPS 203`" + bibliography(":works: all") + named()).build()
    assert kinds(built.warnings) == ["nist.syntax"] * 2
    assert "'all' is not one of cited, named, remaining" in built.warnings[0]
    assert "no content" in built.warnings[1]
    assert lists(built) == [["FIPS 203"], []]
