"""An entry reads as an editor would print it: its update, its place in the list, its authors."""

import json

import pytest

from ... import samples
from ...records import made_up
from ...sites import DOI, bibliography, kinds, page

DAYS = {"published_date": "2016-02-12", "updated_date": "2016-02-08"}
FEED = [
    made_up.withdrawn("sp/800/53/r5/final", 2020, "sp/800/53/r5/upd1/final"),
    made_up.current(
        "sp/800/53/r5/upd1/final", 2020, doi="10.6028/NIST.SP.800-53r5", published_date="2020-12-10"
    ),
    made_up.withdrawn("sp/800/73/4/final", 2015, "sp/800/73/4/upd1/final"),
    made_up.current("sp/800/73/4/upd1/final", 2015, doi="10.6028/NIST.SP.800-73-4", **DAYS),
    made_up.current("sp/800/126/r2/final", 2011, updated_date="2012-03-19"),
    made_up.current("sp/800/207/final", 2020),
]
LIST = bibliography(":style: nist", ":no-backlinks:")


@pytest.mark.parametrize(
    ("typed", "printed", "key"),
    [
        ("Rev. 5, Includes updates as of December 10, 2020", "r5-upd1", "r5-20201210"),
        ("Rev. 5 (updated December 2020)", "r5-upd1", "r5-202012"),
        ("r5-20201210", "r5-20201210", "r5-20201210"),
    ],
)
def test_an_update_that_is_named_in_words_prints_its_number(site, run, typed, printed, key):
    built = made_up.built_from(site, run, FEED, f":nist:`SP 800-53 {typed}`", LIST)
    name = f"NIST SP 800-53{printed}"
    assert (built.warnings, built.labels()) == ([], [name])
    assert built.citations() == [(name, f"{DOI}NIST.SP.800-53r5")]
    assert f"{name}, Includes updates as of December 10, 2020. {DOI}" in built.entries()[0]
    assert built.body().select_one(".nist-entry")["id"] == "nist-entry-index-nist-sp-800-53r5-upd1"
    (exported,) = json.loads(run("export", site.source, "-f", "csl-json").out)
    assert (exported["id"], exported["number"]) == (f"NIST.SP.800-53{key}", name)


def test_an_allowed_edition_can_still_have_the_digits(site, run):
    site.configure(nist_allow_outdated=["SP 800-53r5-20201210"])
    feed = [FEED[0], FEED[1] | {"substage": "withdrawn"}]
    text = ":nist:`SP 800-53 Rev. 5, Includes updates as of December 10, 2020`"
    assert made_up.built_from(site, run, feed, text).warnings == []


@pytest.mark.parametrize(
    ("typed", "ending"),
    [
        ("SP 800-73-4", "800-73-4, Includes updates as of February 8, 2016."),
        (
            "SP 800-73-4, Includes updates as of February 8, 2016",
            "upd1, Includes updates as of Feb",
        ),
        ("SP 800-73-4, Includes updates as of February 12, 2016", "as of February 8, 2016."),
        ("SP 800-126r2", "800-126r2, Includes updates as of March 19, 2012."),
        ("SP 800-207", "NIST SP 800-207. "),
    ],
)
def test_an_updated_sp_closes_with_its_day(site, run, typed, ending):
    built = made_up.built_from(site, run, FEED, f":nist:`{typed}`", LIST)
    assert built.warnings == []
    assert ending in built.entries()[0]
    assert site.kept()["version"] == (1 if typed == "SP 800-207" else 5)


def test_an_inner_part_in_the_content_of_a_list(site, run):
    built = made_up.built_from(site, run, FEED, bibliography(listed=["SP 800-73-4 Part 2"]))
    assert (built.warnings, built.labels()) == ([], ["NIST SP 800-73-4"])


def test_no_status_leaves_the_warning(site, sync):
    site.pages(index=":nist:`SP 800-53r4`" + bibliography(":no-status:") + bibliography())
    sync()
    built = site.build()
    without, with_status = built.entries()
    assert kinds(built.warnings) == ["nist.withdrawn"]
    assert "Withdrawn" in with_status
    assert "Withdrawn" not in without
    assert "Replaced by" not in without


def test_a_status_stays_beside_a_later_update(site, run):
    feed = [
        made_up.withdrawn(
            "sp/800/1/final", 2010, "sp/800/1/upd1/final", doi="10.6028/NIST.SP.800-1"
        ),
        made_up.withdrawn("sp/800/1/upd1/final", 2011, doi="10.6028/NIST.SP.800-1-upd1"),
    ]
    (entry,) = made_up.built_from(site, run, feed, f":nist:`{DOI}NIST.SP.800-1`", LIST).entries()
    assert entry.endswith("A later update exists: NIST SP 800-1-upd1 (2011). Withdrawn 2014-01-02.")


def test_sp_960_12_is_nists_in_the_style_nist_of_bibtex(site):
    site.configure(["sphinxcontrib.bibtex"], bibtex_bibfiles=["a.bib"], bibtex_default_style="nist")
    site.file("a.bib", "@misc{guide, title = {Watches}, doi = {10.6028/NBS.SP.960-12}}")
    built = site.pages(index=".. bibliography::\n   :all:\n").build()
    assert built.body().select_one(".label").get_text() == "[NIST SP 960-12]"


def test_sort_cited_puts_the_pages_of_a_toctree_in_its_place(site):
    def toctree(name):
        return f"\n\n.. toctree::\n\n   {name}\n\n"

    site.file("one.rst", page("One", f":nist:`TN 2004`{toctree('two')}:nist:`TN 2002`"))
    site.file("two.rst", page("Two", ":nist:`TN 2003; TN 2001`"))
    site.file("three.rst", page("Three", ":nist:`TN 2007`"))
    site.file("orphan.rst", ":orphan:\n\n" + page("Orphan", ":nist:`TN 2000`"))
    for pieces, numbers in [
        ((":nist:`TN 2005`", toctree("one"), ":nist:`TN 2006; TN 2001`"), "54312670"),
        ((":nist:`TN 2005`", " :nist:`TN 2006; TN 2001`", toctree("one")), "56143270"),
    ]:
        text = "".join(pieces) + toctree("three") + bibliography(":sort: cited")
        site.file("index.rst", page("Index", text))
        assert "".join(label[-1] for label in site.build().labels()) == numbers


def test_sort_title_skips_an_article(site, run):
    titles = ["The Bridge", "A Cable", "An Arch", "Theory", "Anchors"]
    entries = [made_up.catalogued(f"NIST.TN.200{n}", title=each) for n, each in enumerate(titles)]
    listed = bibliography(":sort: title", listed=[f"TN 200{n}" for n in range(len(titles))])
    built = made_up.built_from(site, run, entries, listed)
    shown = [each.get_text() for each in built.body().select(".nist-entry em")]
    assert shown == ["Anchors", "An Arch", "The Bridge", "A Cable", "Theory"]


@pytest.mark.parametrize(
    ("typed", "exported"),
    [
        ("Fagan MJ; Megas KN; Joint Task Force", "Fagan/M. J., Megas/K. N., Joint Task Force"),
        ("Fagan MJ, Chen L-Y", "Fagan/M. J., Chen/L.-Y."),
        ("van der Molen HJ Jr; Éluard É", "van der Molen/H. J./Jr, Éluard/É."),
        ("Fagan, Michael J.; K. N. Megas; Al B. Oak", "Fagan/Michael J., Megas/K. N., Oak/Al B."),
        ("Barry Taylor; Chris Kuyatt", "Taylor/Barry, Kuyatt/Chris"),
        ("Rockwell Collins; Acme LLC; NIST ITL", "Rockwell Collins, Acme LLC, NIST ITL"),
        ("Acme, Inc.; Optics Division", "Acme, Inc., Optics Division"),
    ],
)
def test_typed_authors_are_exported_as_people_or_as_bodies(site, run, typed, exported):
    site.pages(index=f".. nist-cite:: TN 1500\n   :authors: {typed}")
    located = samples.located("NIST.TN.1500")
    made_up.sync_from(
        site, run, [samples.mods("", "", "<title>A</title>", located, ["Taylor, B."])]
    )
    (item,) = json.loads(run("export", site.source, "-f", "csl-json").out)
    assert ", ".join("/".join(each.values()) for each in item["author"]) == exported
    assert site.build().entries()[0].startswith(typed.partition(";")[0])
