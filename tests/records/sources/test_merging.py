"""A publication that the feed lacks gets one record from both Crossref and the library."""

import json
import random

import pytest

from sphinx_nistpubid.records.lockfile import storage

from ... import samples
from ...default_sources import crossref_works, route_of, serve, serve_corpus, work_reply
from ...server import reply
from ...sites import bibliography, kinds
from ...tables import corpus_folder

TITLE = "Flows in narrow pipes"


def work(*names, suffix="TN.1500", title=TITLE, year=2010):
    """Make a work of Crossref. Each name is written "Family, Given"."""
    people = [dict(zip(("family", "given"), name.split(", "), strict=True)) for name in names]
    issued = {"date-parts": [[year]]}
    return {"DOI": f"10.6028/NIST.{suffix}", "title": [title], "author": people, "issued": issued}


def listed(*names, note="", suffix="TN.1500", title=TITLE, year=2010, number=("", "")):
    more = samples.located(f"NIST.{suffix}")
    more += f'<note type="statement of responsibility">{note}</note>'
    return samples.mods(*number, f"<title>{title}</title>", more, names, year)


@pytest.fixture
def nist(server, monkeypatch):
    """Return a function that serves these works and listings as the default sources."""

    def nist(works, listings):
        library, by_doi = samples.collection(*listings), {each["DOI"]: each for each in works}
        for name, url in serve(server, samples.feed_zip(), library, by_doi).items():
            monkeypatch.setenv(name, url)
        return server

    return nist


@pytest.fixture
def real_nist(server, monkeypatch):
    for name, url in serve_corpus(server, corpus_folder()).items():
        monkeypatch.setenv(name, url)
    return server


def entries_after_sync(site, run, *cited):
    site.pages(index=" ".join(f":nist:`{each}`" for each in cited) + bibliography(":no-backlinks:"))
    assert run("sync", site.source).code == 0
    built = site.build()
    return [entry.partition("] ")[2] for entry in built.entries()], built.warnings


@pytest.mark.parametrize(
    ("registered", "names", "note", "authors"),
    [
        # A confirmed note gives the people and their order.
        (["Abel, Karl"], ["Birch, Hilda", "Abel, K."], "K. Abel; H. Birch.", "Abel K, Birch H"),
        (["Birch, H", "Abel, K"], ["Abel, Karl"], "Karl Abel; Hilda Birch", "Abel K, Birch H"),
        (["Abel, K", "Oak, H"], ["Abel, K.", "Birch, H."], "K. Abel; H. Oak", "Abel K, Oak H"),
        (["Abel, K", "Oak, H"], ["Abel, K.", "Birch, H."], "K. Abel; H. Birch", "Abel K, Birch H"),
        (["Oak, H"], ["Abel, Jo Karl", "Oak, H."], "Karl Abel; H. Oak", "Abel K, Oak H"),
        (["Abel, Ann", "Abel, Al B"], ["Abel, Ann"], "Al B. Abel; Ann Abel", "Abel AB, Abel A"),
        # The other witnesses tell where a family name begins.
        (["Ben Oak, Hilda"], ["Abel, K."], "K. Abel; Hilda Ben Oak", "Abel K, Ben Oak H"),
        (["Oak, H Ben"], ["Abel, K.", "Ben Oak, H."], "K. Abel; H. Ben Oak", "Abel K, Ben Oak H"),
        # A person whom both have stays, and a note with one name is no list.
        (["Abel, K", "Oak, H"], ["Abel, K.", "Oak, H.", "Elm, J."], "K. Abel; J. Elm", None),
        (["Abel, K", "Oak, H", "Elm, J"], ["Abel, Karl"], "Karl Abel.", None),
        # With no proof, the fuller list counts if it includes the other.
        (["Abel, K"], ["Abel, K.", "Oak, H.", "Elm, J."], "K. Abel; H. Oka; J. Elm", None),
        (["Abel, K"], ["Abel, K.", "Oak, H.", "Elm, J."], "Optics Division", None),
        (["Abel, K", "Oak, H", "Elm, J"], ["Abel, K.", "Fir, A.", "Elm, J.", "Yew, B."], "", None),
        (["Abel Jr., K"], ["Abel, K.", "Oak, H."], "K. Abel, Jr.; H. Oak", "Abel K Jr, Oak H"),
        # The library has lost a letter.
        (["Pérez, Ana"], ["Abel, K.", "Prez, Ana"], "K. Abel; Ana Prez", "Abel K, Pérez A"),
    ],
)
def test_the_three_witnesses(site, run, nist, registered, names, note, authors):
    nist([work(*registered)], [listed(*names, note=note)])
    (entry,), _ = entries_after_sync(site, run, "TN 1500")
    assert entry.startswith(f"{authors or 'Abel K, Oak H, Elm J'} (2010) ")


@pytest.mark.parametrize(
    "other",
    [
        listed("Abel, K.", "Oak, H.", title="Lamps and their colours", year=2011),
        listed("Oak, H.", note="H. Oak", year=2016),
        listed("Abel, K.", "Oak, H.", title=f"{TITLE}: volume 2", number=("NIST TN", "1501")),
    ],
    ids=["title", "edition", "volume"],
)
def test_another_work_under_the_same_doi_is_not_merged(site, run, nist, other):
    nist([work("Abel, K")], [other])
    (entry,), _ = entries_after_sync(site, run, "TN 1500")
    assert entry.startswith(f"Abel K (2010) {TITLE}. ")


def test_the_librarys_year_is_printed_and_either_may_be_cited(site, run, nist):
    nist([work("Abel, K", year=2009)], [listed("Abel, K.")])
    cited = (f"TN 1500 ({year})" for year in (2009, 2010, 2011))
    (entry,), warnings = entries_after_sync(site, run, *cited)
    assert entry.startswith("Abel K (2010) ")
    (warning,) = warnings
    assert "is of 2009 and 2010, not of 2011" in warning


@pytest.mark.parametrize("role", [":nist:`TN 1500r3`", ":nist:latest:`TN 1500`"])
def test_a_successor_is_merged_before_it_is_cited(site, run, nist, role):
    later = {"suffix": "TN.1500r3", "year": 2015}
    nist(
        [work("Abel, K"), work("Abel, K", "Oak, H", **later)],
        [listed("Abel, K."), listed("Abel, K.", "Birch, H.", note="K. Abel; H. Oak", **later)],
    )
    entries_after_sync(site, run, "TN 1500")
    assert run("sync", site.pages(index=role + bibliography()).source).code == 0
    assert "Abel K, Oak H (2015)" in site.build().entries()[0]


def test_a_project_within_the_feed_asks_no_other_source(site, run, nist):
    server = nist([], [listed()])
    entries_after_sync(site, run, "FIPS 203", "SP 800-53r4", "SP 800-57")
    assert server.paths == ["/csrc"]


def test_a_copy_of_the_library_in_the_cache_is_checked(site, run, nist):
    server = nist([work("Abel, K")], [listed("Abel, K.")])
    assert run("show", "TN 1500").code == 0
    server.routes["/library"] = reply(samples.collection(listed("Abel, K.", "Oak, H.")), ETag='"2"')
    assert entries_after_sync(site, run, "TN 1500")[0][0].startswith("Abel K, Oak H ")


def test_a_scan_does_not_go_by_an_old_copy(site, run, nist):
    server = nist([], [listed()])
    site.pages(index=":nist:`SP 800-172`")
    assert run("scan", site.source).code == 0
    server.routes["/csrc"] = reply(samples.feed_zip(samples.LATER_FEED), ETag='"2"')
    assert "withdrawn" in run("scan", site.source).out


@pytest.fixture
def both(nist):
    return nist([work("Abel, K", year=2009)], [listed("Abel, K.", "Oak, H.")])


OUTAGES = pytest.mark.parametrize(
    ("route", "name"), [("/library", "the library"), (route_of("10.6028/NIST.TN.1500"), "Crossref")]
)


@OUTAGES
def test_one_source_can_be_down(site, run, both, route, name):
    working, both.routes[route] = both.routes.get(route), reply(status=503)
    ran = run("sync", site.pages(index=":nist:`TN 1500 (2010); FIPS 203`" + bibliography()).source)
    assert ran.code == 0
    assert f"{name} has failed" in ran.err
    assert "answered 503" in ran.err
    assert "sync --upgrade" in ran.err
    assert set(site.kept()["records"]) == {"NIST TN 1500", "NIST FIPS 203"}
    assert site.kept()["unknown"] == {}
    both.routes[route] = working
    assert run("sync", site.source, "--upgrade").err == ""
    assert "Abel K, Oak H (2010)" in site.build().entries()[1]


@OUTAGES
def test_nothing_becomes_unknown_while_a_source_is_down(site, run, both, route, name):
    both.routes[route] = reply(status=503)
    ran = run("sync", site.pages(index=":nist:`TN 1499; TN 1500; TN 1501`").source)
    assert ran.code == 1
    assert "TN 1501: not recorded, as a source has failed" in ran.out
    assert list(site.kept()["records"]) == ["NIST TN 1500"]
    assert kinds(site.build().warnings) == ["nist.unsynced"] * 2


@OUTAGES
def test_an_upgrade_while_a_source_is_down_changes_only_the_feeds_records(
    site, run, both, route, name
):
    entries_after_sync(site, run, "TN 1500", "TN 1501", "SP 800-172")
    before = site.kept()
    both.routes[route] = reply(status=503)
    both.routes["/csrc"] = reply(samples.feed_zip(samples.LATER_FEED))
    ran = run("sync", site.source, "--upgrade")
    assert (ran.code, ran.changes) == (0, ["SP 800-172: withdrawn, replaced by SP 800-172r3"])
    assert site.kept()["records"]["NIST TN 1500"] == before["records"]["NIST TN 1500"]
    assert site.kept()["unknown"] == before["unknown"]


@OUTAGES
def test_nist_sync_passes_while_a_source_is_down(site, both, route, name):
    both.routes[route] = reply(status=503)
    site.pages(index=":nist:title:`TN 1500`").configure(nist_sync=True)
    built = site.build()
    assert built.warnings == []
    assert f"{name} has failed" in built.status
    assert built.citations()[0][0] == TITLE


def test_crossref_alone_does_not_tell_the_latest_edition_while_the_library_is_down(site, run, both):
    both.routes["/library"] = reply(status=503)
    ran = run("sync", site.pages(index=":nist:latest:`TN 1500`").source)
    assert (ran.code, ran.changes) == (
        1,
        ["TN 1500 (latest): not recorded, as a source has failed"],
    )


def test_of_two_listings_the_one_with_crossrefs_people_counts(site, run, nist):
    nist(
        [work("Abel, Karl M")],
        [listed("Oak, H.", note="H. Oak"), listed("Abel, K.", "Elm, J.", note="K. Abel; J. Elm")],
    )
    (entry,), _ = entries_after_sync(site, run, "TN 1500")
    assert entry.startswith("Abel KM, Elm J (2010) ")


def test_a_sync_changes_nothing_if_both_are_down(site, run, both):
    both.routes["/library"] = reply(status=500)
    both.routes[route_of("10.6028/NIST.TN.1500")] = reply(status=503)
    ran = run("sync", site.pages(index=":nist:`FIPS 203; TN 1500`").source)
    assert ran.code == 1
    assert "answered 500" in ran.err
    assert "answered 503" in ran.err
    assert not site.records.exists()


def test_only_an_upgrade_changes_a_record_and_fewer_sources_make_none_worse(site, run, both):
    site.pages(index=":nist:`TN 1500`")
    run("sync", site.source, "--source", "crossref")
    assert "unchanged" in run("sync", site.source).out
    assert run("sync", site.source, "--upgrade").changes == ["TN 1500: details changed"]
    assert "unchanged" in run("sync", site.source, "--upgrade", "--source", "crossref").out
    both.routes[route_of("10.6028/NIST.TN.1500")] = work_reply(work("Abel, K", title="Flows"))
    run("sync", site.source, "--upgrade", "--source", "crossref")
    record = site.kept()["records"]["NIST TN 1500"]
    assert (record["title"], len(record["authors"])) == ("Flows", 2)


def test_volumes_are_no_editions(site, run, nist):
    nist([], [listed(suffix=f"IR.9000A-{volume}") for volume in (1, 2)])
    assert entries_after_sync(site, run, "IR 9000A-1", "IR 9000A-2")[1] == []
    mistaken = site.kept()
    mistaken["records"]["NIST IR 9000A-1"]["successors"] = ["NIST IR 9000A-2"]
    site.records.write_text(json.dumps(mistaken))
    assert run("sync", site.source, "--upgrade").changes == ["IR 9000A-1: current again"]
    run("sync", site.pages(index=":nist:latest:`IR 9000A`" + bibliography()).source)
    assert site.build().labels() == ["NIST IR 9000A-1", "NIST IR 9000A-2"]
    site.configure(nist_cite_mentions=True, nist_mentions_guess=False)
    printed = run("sync", site.pages(index="NISTIR 9000A\n\nNISTIR 9000A-1").source).out
    assert "1 mention left unlinked" in printed


@pytest.mark.parametrize(
    ("added", "warned"), [("", []), ("FIPS 197", []), (":nist:`FIPS 197`", ["nist.unsynced"] * 2)]
)
def test_nist_sync_in_a_read_only_checkout(site, sync, feed, monkeypatch, added, warned):
    def refuse(*_):  # We cannot rely on file modes, because the tests may run as root.
        raise PermissionError(13, "Permission denied")

    settings = {"nist_sources": [str(feed)], "nist_cite_mentions": True}
    site.pages(index=":nist:`FIPS 203` FIPS 140-2").configure(**settings)
    sync()
    site.as_synced_by_an_earlier_release()
    monkeypatch.setattr(storage, "write_atomically", refuse)
    site.pages(index=f":nist:`FIPS 203` FIPS 140-2 {added}").configure(nist_sync=True, **settings)
    built = site.build()
    assert kinds(built.warnings) == warned
    assert "nist.superseded" in kinds(built.notes)


def test_real_works_with_the_default_sources(site, run, real_nist):
    """This is a single test, because importing the library takes a while."""
    leads = {
        "AI 100-2e2023": "Vassilev A, Oprea A, Fordyce A, Anderson H (2024)",
        "IR 7275": "Ziring N, Grance T (2006)",
        "IR 7511": "Banghart J, Cook M, Quinn S, Waltermire D, Bove A (2013)",
        "IR 7648": "Stori J, Brady K, Thurman T (2009)",
        "IR 8183A-1": "Stouffer K, Zimmerman T",
        "IR 8259": "Fagan M, Megas KN, Scarfone K, Smith M (2020)",
        "IR 8345": "Bagchi S, Marvel JA, Zimmerman M, Aksu M, Antonishek B, Ben Amor H, Fong T,"
        " Mead R, Wang Y (2021)",
        "IR 8441": "McCarthy J, Mamula D, Brule J, Meldorf K, Jennings R, Wiltberger J, Thorpe C,"
        " Dombrowski J, Lattin O, Sepassi S (2023)",
        "IR 8472": "Mell P, Yaga D (2024)",
        "TN 1297": "Taylor BN, Kuyatt CE (1994)",
    }
    dois = [doi for doi in crossref_works(corpus_folder()) if ".ir." in doi or ".tn." in doi]
    sample = random.Random(1).sample(dois, 200)
    site.pages(index="\n\n".join(f":nist:`{each}`" for each in (*leads, *sample)))
    with_each_cache = []
    for _ in ("empty", "full"):
        assert run("sync", site.source).code == 0
        with_each_cache.append(site.records.read_bytes())
        site.records.unlink()
    assert with_each_cache[0] == with_each_cache[1]

    entries, warnings = entries_after_sync(site, run, *leads)
    for entry, lead in zip(entries, leads.values(), strict=True):
        assert entry.startswith(lead)
    later = sorted(warning.partition("; cite ")[2].split()[1] for warning in warnings)
    assert later == ["7275r4", "7511r5"]
