"""Tests which publication an author means, with no records and after a sync."""

import json
import re
import zipfile
from operator import itemgetter

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.records.sources import NAMED_SOURCES

from ... import samples
from ...server import reply
from ...sites import DOI, bibliography, words
from ...tables import cases, corpus_folder


def by_line(built):
    return {int(warning.split(":")[1]): warning for warning in built.warnings}


@pytest.mark.parametrize("row", cases("meant"), ids=itemgetter(0))
def test_the_cases(once, site, run, real_sources, row):
    rows = cases("meant")

    def build():
        site.pages(index="\n\n".join(f":nist:`{each[0]}`" for each in rows))
        before = site.build(folder="before")
        assert run("sync", site.source, *real_sources).code == 0
        after = site.build()
        return before.citations(), after.citations(), by_line(after)

    before, after, warnings = once(build)
    assert len(before) == len(after) == len(rows)
    _, without_records, with_records, kind, named = (*row, "", "")[:5]
    index = rows.index(row)
    by_rule, synced = before[index][1] or "", after[index][1] or ""
    assert without_records in ("*", by_rule)
    # A DOI has no letter case, and the feed spells some in lower case.
    assert with_records.replace("=", by_rule).lower() in ("*", synced.lower())
    if kind != "*":
        warning = warnings.get(4 + 2 * index, "")
        assert re.fullmatch(rf".*{named}\b.*\[{kind}\]" if kind else "", warning)


def test_every_final_in_the_feed_may_be_cited_with_its_month_and_year(site, run):
    path = corpus_folder() / "pubs-export.zip"
    with zipfile.ZipFile(path) as archive:
        finals = [
            i for i in json.loads(archive.read(archive.namelist()[0])) if i["status"] == "final"
        ]
    dated = []
    for item in finals:
        name = str(parse(item["uri"]))
        year, month = (item["issued-date"] or item["published-date"]).split("-")[:2]
        dated.append(f"{name}, {samples.MONTHS[int(month) - 1]} {year}")
        assert parse(dated[-1]) == parse(name)
    site.pages(index="\n\n".join(f":nist:`{text}`" for text in dated))
    assert run("sync", site.source, "--source", path).code == 0
    findings = json.loads(run("check", site.source, "-f", "json").out)["findings"]
    assert len(dated) > 500
    assert {finding["kind"] for finding in findings} == {"withdrawn", "superseded"}


@pytest.mark.parametrize(
    ("markup", "text", "suffix"),
    [
        (":nist:`SP 800-38D, November 2007`", "NIST SP 800-38D, November 2007", "SP.800-38D"),
        (":nist:`800-53r5 (2020), AC-2`", "NIST SP 800-53r5 (2020), AC-2", "SP.800-53r5"),
        (":nist:`800-53 Rev. 5.1.1`", "NIST SP 800-53r5, Release 5.1.1", "SP.800-53r5"),
        (":nist:`Handbook 44 (2020)`", "NIST HB 44-2020", "HB.44-2020"),
        (":nist:`SP 800-57`", "NIST SP 800-57", "SP.800-57pt1r5"),
        (":nist:latest:`Handbook 44`", "NIST HB 44", "HB.44-2026"),
        (":nist:latest:`SP 800-63B`", "NIST SP 800-63B", "SP.800-63B-4"),
        (":nist:`the CSF 1.1, ID.AM-1`", "the CSF 1.1, ID.AM-1", "CSWP.6"),
        (":nist:latest:`CSF 1.1`", "CSF", "CSWP.29"),
        (":nist:short:`RMF`", "NIST SP 800-37r2", "SP.800-37r2"),
        (":nist:`AES; the cipher <FIPS 197>`", "AES; the cipher", "FIPS.197"),
    ],
)
def test_with_no_records(site, markup, text, suffix):
    built = site.pages(index=markup).build()
    assert words(built.body().p) == text
    assert built.warnings == []
    assert [url for _, url in built.citations()] == [f"{DOI}NIST.{suffix}"]


def test_the_default_edition(site, sync):
    first = [
        "SP 800-53, 2005",
        f"{DOI}NIST.SP.800-53",
        "https://csrc.nist.gov/pubs/sp/800/53/final",
    ]
    body = "".join(f":nist:`{typed}` " for typed in ("SP 800-53", *first))
    site.pages(index=f"{body}\n\n.. nist-cite:: FIPS 140").configure(nist_default_edition="latest")
    for built in (site.build(folder="before"), sync() and site.build()):
        assert [url for _, url in built.citations()] == [
            DOI + "NIST.SP.800-53r5",
            *[DOI + "NIST.SP.800-53"] * 3,
        ]
        assert DOI + "NIST.FIPS.140-3" in built.entries()[0]


def test_with_no_records_the_info_line_names_replaced_first_editions(site):
    site.pages(index=":nist:`SP 800-53; FIPS 197; 800-63B Revision 3; SP 800-57; HB 44`")
    (line,) = (line for line in site.build().status.splitlines() if "nistpubid sync" in line)
    assert ": NBS HB 44 (now HB 44-2026), SP 800-53 (now SP 800-53r5); name the edition" in line
    assert "nist_default_edition" in line


def test_a_wrong_year_warns_and_the_next_sync_finds_the_edition_that_fits(site, sync):
    site.pages(index=":nist:`SP 800-53r5`")
    sync()
    site.pages(index=":nist:`SP 800-53r5, April 2013`\n\n:nist:`SP 800-53r5, 2020`")
    (warning,) = site.build().warnings
    assert "SP 800-53r5 is of 2020, not of 2013; correct the date" in warning
    sync()
    assert "unchanged" in sync().out
    assert "not of 2013; cite SP 800-53r4, which is of that year" in site.build().warnings[0]


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        ("SP 800-172 v2", "SP 800-172v2"),  # The record overrules the rule.
        ("SP 800-900 v2", "SP 800-900r2"),  # No rule covers this number.
        ("SP 800-900 version 7.1", "SP 800-900r2"),
        ("SP 1900-1, 2030 Edition", "SP 1900-1"),
        ("SP 800-901", "SP 800-901"),
    ],
)
def test_records_decide(site, sync, feed, typed, shown):
    paths = ("sp/800/172/v2", "sp/800/900/r2", "sp/1900/1", "sp/800/901/pt1")
    items = [samples.item(f"{path}/final", "Version 7.1", 2030, f"X.{path}") for path in paths]
    feed.write_bytes(samples.feed_zip(items))
    site.pages(index=f":nist:`{typed}`")
    sync()
    built = site.build()
    ((text, url),) = built.citations()
    assert text == f"NIST {shown}"
    assert built.warnings == []
    assert url.startswith(f"{DOI}NIST.X.sp/")


def test_a_later_edition_is_never_called_withdrawn(site, sync, catalogue):
    editions = {"7298": 2020, "7298r1": 2011, "7298r2": 2013, "7298r3.ipd": 2019}
    records = (
        samples.mods("NISTIR", n, "<title>Glossary</title>", samples.located(f"NIST.IR.{n}"), (), y)
        for n, y in editions.items()
    )
    catalogue.write_text(samples.collection(*records))
    site.pages(index=":nist:`IR 7298` :nist:latest:`IR 7298`" + bibliography())
    sync()
    built = site.build()
    (warning,) = built.warnings
    assert "a later edition exists; cite IR 7298r2 instead" in warning
    assert built.citations()[1][1] == DOI + "NIST.IR.7298r2"
    assert "A later edition exists: NIST IR 7298r2." in built.entries()[0]


def test_crossref_is_asked_for_later_revisions(site, run, server, monkeypatch):
    for name in NAMED_SOURCES:
        monkeypatch.setenv(f"NISTPUBID_{name.upper()}_URL", f"{server.url}/{name}")
    server.routes["/csrc"] = reply(samples.feed_zip())
    server.routes["/library"] = reply(samples.CATALOGUE)
    for suffix in ("9000", "9000r1"):
        work = samples.crossref_work(f"10.6028/NIST.IR.{suffix}", "Glossary")
        server.routes[f"/crossref/works/10.6028%2FNIST.IR.{suffix}"] = reply(work)
    ran = run("sync", site.pages(index=":nist:`IR 9000`").source)
    assert "IR 9000: added; a later edition exists, IR 9000r1" in ran.out


@pytest.mark.parametrize(
    ("path", "synced"),
    [
        ("pubs/fips/203/ipd", DOI + "NIST.FIPS.203.ipd"),
        ("publications/detail/fips/203/archive/2023-06-01", DOI + "NIST.FIPS.203.ipd"),
        ("publications/detail/fips/203/archive/2023-06-02", None),
    ],
)
def test_a_pasted_link_stays_until_a_record_gives_a_doi(site, sync, path, synced):
    url = f"https://csrc.nist.gov/{path}"
    assert site.pages(index=f":nist:`{url}`").build().citations()[0][1] == url
    sync()
    assert site.build().citations()[0][1] == (synced or url)


def test_a_pasted_file_is_not_replaced_by_its_update(site, sync):
    site.pages(index=":nist:`https://nvlpubs.nist.gov/nistpubs/FIPS/NIST.FIPS.197.pdf#page=19`")
    sync()
    assert site.build().citations()[0][1] == DOI + "NIST.FIPS.197#page=19"


def test_a_hint_offers_nothing_that_the_sources_lack(site, sync):
    site.pages(index=":nist:`SP 38D`\n\n:nist:`SP 38Z`")
    sync()
    real, unreal = site.build().warnings
    assert "did you mean 'SP 800-38D'?" in real
    assert "did you mean SP 800-38D?" in unreal


def test_names_in_commands(run, feed):
    assert run("convert", "CSF 2.0", "RMF").out == "NIST CSWP 29\nNIST SP 800-37r2\n"
    assert run("show", "ML-KEM", "--source", feed).out.startswith("NIST FIPS 203\n")
    assert "pt1r5, SP 800-57pt2r1" in run("show", "SP 800-57", "--source", feed).out
