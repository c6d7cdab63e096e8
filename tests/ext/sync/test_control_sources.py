"""Tests which files of controls a sync accepts, and what it does if it cannot use one."""

import gzip
import json

import pytest

from sphinx_nistpubid.pubid.controls.catalogs import CATALOGS
from sphinx_nistpubid.records.controls.baseline import PUBLISHED_BASELINES, NistBaseline

from ... import samples
from ...server import reply
from ...sites import words
from ...tables import corpus_folder, oscal_copies

CONTROLS = f"/{CATALOGS['SP 800-53r5'].oscal_path}"
MODERATE = f"/{NistBaseline('SP 800-53r5', 'moderate').oscal_path}"
REQUIREMENTS = f"/{CATALOGS['SP 800-171r2'].csv_path}"
LIST = "\n\n.. nist-controls::\n"


@pytest.fixture
def served(site, server, feed, monkeypatch):
    monkeypatch.setenv("NISTPUBID_OSCAL_URL", server.url)
    server.routes[CONTROLS] = reply(samples.security_controls())
    server.routes[MODERATE] = reply(samples.moderate_baseline())
    server.routes[REQUIREMENTS] = reply(samples.requirements_csv())
    server.routes[f"/{CATALOGS['CSF 2.0'].oscal_path}"] = reply(samples.OUTCOMES)
    site.configure(nist_sources=[str(feed), "oscal"], suppress_warnings=["nist.unknown"])
    return site


def with_metadata(member):
    return samples.security_controls().replace('"metadata": {', f'"metadata": {{{member}, ')


def doubling(depth):
    """Return a control in which each parameter inserts the next one twice."""
    insert = "{{{{ insert: param, p{} }}}}".format
    params = [{"id": f"p{n}", "select": {"choice": [insert(n + 1)] * 2}} for n in range(depth)]
    return samples.control("ac-3", "Big", statement={"prose": insert(0)}) | {"params": params}


def test_a_file_at_nists_path_may_have_any_title(served, server, run):
    catalog = with_metadata('"parties": [{"name": "A New Office"}]')
    server.routes[CONTROLS] = reply(catalog.replace("Controls, Revision 5", "Baseline Things"))
    server.routes[MODERATE] = reply(samples.profile("ac-2", title="Middling", href="new-name.json"))
    served.pages(index=f"{LIST}   :baseline: moderate")
    assert run("sync", served.source).code == 0
    assert served.build().rows() == [["AC-2", "Accounts", "Not cited"]]


def test_the_prefix_of_the_ids_does_not_matter(site, run, tmp_path):
    of_may = samples.ENHANCED_REQUIREMENTS.replace("SP_800_172_", "SP_800_172_3_0_0_")
    of_may = of_may.replace('"href": "03.01.09E"', '"href": "#SP_800_172_3_0_0_03.01.09E"')
    (tmp_path / "may.json").write_text(of_may)
    site.pages(index=f":nist:control:`03.01.01E; 03.01.03E`{LIST}")
    assert run("sync", site.source, "--source", tmp_path / "may.json").code == 0
    first, second = site.build().rows()
    assert first[1] == "Two Keys"
    assert "Withdrawn; see 03.01.09E" in second[1]


def test_revision_5_is_known_by_its_families(site, run, tmp_path):
    catalog = samples.security_controls("1", "Accounts", samples.control("sr-1", "Suppliers"))
    (tmp_path / "any.json").write_text(catalog.replace("Controls, Revision 5", "Baseline Things"))
    site.pages(index=f":nist:control:`SR-1`{LIST}")
    run("sync", site.source, "--source", tmp_path / "any.json")
    assert site.build().rows() == [["SR-1", "Suppliers", "Index"]]


def test_a_copy_of_nists_baseline_is_known_by_its_size(site, sync_controls, tmp_path):
    ids = [f"pe-{1 + n // 50}.{1 + n % 50}" for n in range(149)]
    (tmp_path / "copy").write_text(samples.profile(*ids, title="Renamed", email="a@nist.gov"))
    site.pages(index=f"{LIST}   :baseline: low")
    sync_controls("--source", tmp_path / "copy")
    assert "0 of the 149 controls" in words(site.build().body())


UNUSABLE_AT_NISTS_PATH = {
    "500": reply("", 500),
    "not in the format of an OSCAL catalogue": reply('{"catalog": {"groups": 1}}'),
    "only 1 controls": reply(samples.oscal("Revision 5", "5", samples.control("ac-2"))),
    "only 0 controls": reply(samples.OUTCOMES),
    "an HTML page": reply("<html>"),
    "JSON file": reply('<catalog xmlns="http://csrc.nist.gov/ns/oscal/1.0">'),
    "XML or YAML": reply("---\ncatalog:\n  uuid: 1"),
    "insert one another": reply(samples.security_controls("5.1", "A", doubling(60))),
}


@pytest.mark.parametrize("cause", UNUSABLE_AT_NISTS_PATH)
def test_sync_records_the_rest_if_one_catalogue_is_unusable(served, server, run, cause):
    server.routes[CONTROLS] = UNUSABLE_AT_NISTS_PATH[cause]
    served.pages(index=":nist:control:`AC-2; GV.OC-01`, :nist:`FIPS 197`")
    ran = run("sync", served.source)
    assert ran.code == 1
    assert cause in ran.err
    assert "no source has this catalogue" not in ran.out
    assert list(served.kept()["controls"]) == ["CSF 2.0 GV.OC-01"]
    (warning,) = served.build().warnings
    assert "SP 800-53r5 AC-2 is not in nist-records.json" in warning


def test_sync_keeps_what_it_had_if_a_catalogue_is_unusable(served, server, run):
    served.pages(index=f":nist:control:`AC-2`{LIST}   :baseline: moderate")
    run("sync", served.source)
    before = served.kept()
    server.routes[CONTROLS] = server.routes[MODERATE] = reply("", 404)
    served.pages(index=f":nist:control:`AC-2; PE-1(1)`{LIST}   :baseline: moderate")
    ran = run("sync", served.source, "--upgrade")
    assert ran.code == 1
    assert ran.err.count("answered 404") == 2
    assert served.kept() == before


def test_a_build_that_syncs_records_the_rest_too(served, server, feed):
    server.routes[MODERATE] = reply("", 404)
    served.configure(nist_sources=[str(feed), "oscal"], nist_sync=True)
    built = served.pages(index=f":nist:control:`AC-2`{LIST}   :baseline: moderate").build()
    assert "answered 404" in built.warnings[0]
    assert list(served.kept()["controls"]) == ["SP 800-53r5 AC-2"]


def with_second_party(profile):
    data = json.loads(profile)
    data["profile"]["metadata"]["parties"].append({"email-addresses": ["us@example.org"]})
    return json.dumps(data)


UNUSABLE_COPIES = {
    "it is the OSCAL of": samples.oscal("Revision 5", "5"),
    "another organisation's": with_metadata('"parties": [{"name": "Example Ltd"}]'),
    "is a baseline": with_metadata('"links": [{"rel": "source-profile"}]'),
    "only 1 controls": samples.oscal("Ours", "5.0", samples.control("ac-2")),
    "cut short": samples.security_controls()[:-50],
    "not one of NIST's": samples.moderate_baseline().replace("nist.gov", "example.org"),
    "so it is no source": with_second_party(samples.moderate_baseline()),
    "lacks a column": samples.requirements_csv().rpartition(" thing")[0],
    "see 3.14.7": samples.requirements_csv().partition("Any,3.14.7")[0],
}


@pytest.mark.parametrize("cause", UNUSABLE_COPIES)
def test_an_unusable_file_among_the_sources_costs_only_its_controls(
    site, run, feed, tmp_path, cause
):
    (tmp_path / "copy").write_text(UNUSABLE_COPIES[cause])
    site.pages(index=":nist:control:`AC-2`, :nist:`FIPS 197`")
    ran = run("sync", site.source, "--source", tmp_path / "copy", "--source", feed)
    assert ran.code == 1
    assert cause in ran.err
    assert "NIST SP 800-53r5" in site.kept()["records"]
    assert "controls" not in site.kept()


def test_an_unusable_catalogue_makes_no_publication_unknown(site, run, tmp_path):
    (tmp_path / "copy").write_text(UNUSABLE_COPIES["cut short"])
    site.pages(index=":nist:`FIPS 197`")
    assert run("sync", site.source, "--source", tmp_path / "copy").code == 1
    assert site.kept()["unknown"] == {}


CMMC = ":nist:control:`IA.L2-3.5.3; SP 800-171r2 3.1.1(a)`"


def test_a_table_shows_the_text_of_a_requirement(served, run):
    served.pages(index=CMMC + LIST)
    assert run("sync", served.source).code == 0
    built = served.build()
    assert built.rows() == [
        ["3.1.1", "Do a thing", "Index"],
        ["3.5.3", "Ask twice, or more", "Index"],
    ]


def test_the_csv_file_makes_no_lettered_objective_unknown(served, run, feed):
    served.configure(nist_sources=[str(feed), "oscal"])
    served.pages(index=":nist:control:`SP 800-171r2 3.1.1(a); SP 800-171r2 3.1.23`")
    run("sync", served.source)
    (unknown,) = (each for each in served.build().warnings if " has no " in each)
    assert "has no 3.1.23" in unknown


def test_an_entry_shows_the_text_of_a_requirement_once(served, run):
    served.pages(index=f"{CMMC}{LIST}   :statements:\n   :no-backlinks:")
    run("sync", served.source)
    entries = served.build().body().select(".nist-control")
    assert list(map(words, entries)) == ["3.1.1 Do a thing.", "3.5.3 Ask twice, or more."]


def test_without_the_csv_file_the_counts_check_the_labels(served, server, run):
    route = server.routes.pop(REQUIREMENTS)
    served.pages(index=f":nist:control:`SP 800-171r2 3.5.3; SP 800-171r2 3.5.12`{LIST}")
    ran = run("sync", served.source)
    assert ran.code == 0
    assert "no source has its text; cannot fetch" in ran.out
    assert [row[1] for row in served.build().rows()] == ["", "(Unknown)"]
    server.routes[REQUIREMENTS] = route
    run("sync", served.source)
    assert served.build().rows()[0][1] == "Ask twice, or more"


def test_an_upgrade_without_the_csv_file_keeps_the_text(served, server, run):
    served.pages(index=CMMC + LIST)
    run("sync", served.source)
    before = served.kept()
    del server.routes[REQUIREMENTS]
    ran = run("sync", served.source, "--upgrade")
    assert ran.code == 0
    assert "no source has its text; cannot fetch" in ran.out
    assert served.kept() == before


@pytest.mark.parametrize(
    ("delimiter", "encoding"), [(",", "utf-8-sig"), (";", "utf-8"), ("\t", "utf-16")]
)
def test_the_csv_file_as_a_spreadsheet_saves_it(run, tmp_path, delimiter, encoding):
    text = samples.requirements_csv(delimiter).replace("Identifier", "IDENTIFIER") + "\r\n"
    (tmp_path / "text.csv").write_bytes(text.encode(encoding))
    ran = run("show", "SP 800-171r2 3.5.3", "--source", tmp_path / "text.csv")
    assert "Ask twice, or more.\n" in ran.out


@pytest.fixture
def todays_files(server, real_sources, monkeypatch):
    """Serve NIST's files of May 2026 at NIST's paths. Return the arguments for the sources."""
    current = corpus_folder() / "current"
    copies = oscal_copies() | {
        "CSF 2.0": current / "NIST_CSF_v2.0_catalog.json.gz",
        "SP 800-171r3": current / "NIST_SP800-171_rev3_catalog.json.gz",
    }
    for name, path in copies.items():
        server.routes[f"/{CATALOGS[name].oscal_path}"] = reply(gzip.decompress(path.read_bytes()))
    for baseline in (each for each in PUBLISHED_BASELINES if each.catalog == "SP 800-53r5"):
        name = baseline.oscal_path.rpartition("/")[2].replace("-min", "")
        server.routes[f"/{baseline.oscal_path}"] = reply((current / name).read_bytes())
    server.routes[REQUIREMENTS] = reply((current / "sp800-171r2-security-reqs.csv").read_bytes())
    monkeypatch.setenv("NISTPUBID_OSCAL_URL", server.url)
    return *real_sources[:2], "--source", "oscal"


@pytest.mark.parametrize(
    ("baseline", "catalog", "total"),
    [
        ("low", "SP 800-53r5", "149 controls"),
        ("moderate", "SP 800-53r5", "287 controls"),
        ("high", "SP 800-53r5", "370 controls"),
        ("privacy", "SP 800-53r5", "96 controls"),
        ("all", "SP 800-171r2", "110 requirements"),
        ("all", "SP 800-171r3", "97 requirements"),
        ("all", "CSF 2.0", "106 controls"),
        ("all", "SSDF 1.1", "42 controls"),
        ("FedRAMP_rev5_MODERATE-baseline_profile.json", "SP 800-53r5", "323 controls"),
        ("FedRAMP_rev5_LOW-baseline-resolved-profile_catalog.json", "SP 800-53r5", "156 controls"),
    ],
)
def test_the_totals_of_todays_files(site, run, todays_files, baseline, catalog, total):
    for path in (corpus_folder() / "profiles").glob(f"{baseline}*"):
        data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
        site.file(baseline, data.decode())
    site.configure(nist_controls=[catalog])
    site.pages(index=f"{LIST}   :baseline: {baseline}")
    assert run("sync", site.source, *todays_files).code == 0
    built = site.build()
    assert built.warnings == []
    assert f"cites 0 of the {total} of" in words(built.body())
    titles = [row[1] for row in built.rows()]
    assert len(titles) == int(total.split()[0])
    assert [title for title in titles if not title or title.endswith("]")] == []
