"""Tests the sources with NIST's own feed and catalogue, and with recorded replies of Crossref."""

import json
import re
import unicodedata
import zipfile
from operator import itemgetter

import pytest

from sphinx_nistpubid import PubIDError, parse
from sphinx_nistpubid.records import RecordSet, Request
from sphinx_nistpubid.records.lockfile import RecordsFile, save_records_file
from sphinx_nistpubid.records.sources.crossref import read_reply
from sphinx_nistpubid.records.succession import with_later_editions

from ..tables import cases, corpus_folder
from .real_data import catalogue_records, is_awkward, opened


@pytest.mark.parametrize("row", cases("references"), ids=itemgetter(0))
def test_reference_cases(once, site, run, real_sources, row):
    rows = cases("references")

    def build():
        site.pages(index="\n\n".join(f".. nist-cite:: {each[0]}" for each in rows))
        assert run("sync", site.source, *real_sources).code == 0
        return dict(zip(rows, site.build().entries(), strict=True))

    entry = once(build)[row]
    _, has, has_not = (*row, "")[:3]
    assert has in entry
    assert not has_not or has_not not in entry


def test_no_record_has_an_author_twice_or_a_title_with_stray_marks(real_sources):
    records = catalogue_records()
    assert len(records) > 20_000
    for record in records:
        names = [
            unicodedata.normalize("NFD", " ".join(a)).encode("ascii", "ignore")
            for a in record.authors
        ]
        assert len(set(names)) == len(names), record
        assert not re.search(r'^"[^"]*"$|^"Letter|: :| :|""', record.title), record


@pytest.mark.parametrize("row", cases("status"), ids=itemgetter(0))
def test_status_cases(once, site, run, row):
    rows = cases("status")

    def build():
        site.pages(**{f"p{n}": f":nist:`{each[0]}`" for n, each in enumerate(rows)})
        assert run("sync", site.source, "--source", corpus_folder() / "pubs-export.zip").code == 0
        built = site.build()
        assert [each for each in built.warnings if not re.match(r"p\d+\.rst:", each)] == []
        return built

    built = once(build)
    _, link, kind, named = (*row, "", "")[:4]
    name = f"p{rows.index(row)}"
    assert [url for _, url in built.citations(f"{name}.html")] == [link]
    expected = rf"{name}.rst:4: .*{named}\b.*\[{kind}\]" if kind else ""
    assert re.fullmatch(expected, "\n".join(built.warnings_on(name)))


def test_an_upgrade_reports_a_withdrawal(site, run):
    site.pages(index=":nist:`SP 800-172; FIPS 197`")
    run("sync", site.source, "--source", corpus_folder() / "pubs-export-2026-05.zip")
    ran = run("sync", site.source, "--upgrade", "--source", corpus_folder() / "pubs-export.zip")
    assert ran.changes == ["SP 800-172: withdrawn, replaced by SP 800-172r3"]


def test_the_whole_feed_warns_of_what_is_withdrawn_and_of_nothing_current(site, run):
    path = corpus_folder() / "pubs-export.zip"
    with zipfile.ZipFile(path) as archive:
        items = json.loads(archive.read(archive.namelist()[0]))
    editions = {}
    for item in items:
        if item["status"] == "final":
            try:
                pubid = parse(item["uri"])
            except PubIDError:
                pubid = parse(item["doi"] or item["docidentifier"])
            editions.setdefault(str(pubid.without("update")), []).append(item)
    site.pages(index="\n\n".join(f":nist:`{name}`" for name in editions))
    assert run("sync", site.source, "--source", path).code == 0
    findings = json.loads(run("check", site.source, "-f", "json").out)["findings"]
    kinds = {list(editions)[(f["line"] - 4) // 2]: f["kind"] for f in findings}
    current, withdrawn = set(), set()
    for name, members in editions.items():
        if any(m["substage"] == "active" and not m.get("superseded-by") for m in members):
            current.add(name)
        elif all(member["substage"] == "withdrawn" for member in members):
            withdrawn.add(name)
    assert min(len(current), len(withdrawn)) > 200
    # These two are CSF 1.0 and 1.1.
    assert current & kinds.keys() == {"NIST CSWP 1", "NIST CSWP 6"}
    assert withdrawn == {name for name, kind in kinds.items() if kind == "withdrawn"}


@pytest.mark.parametrize("name", ["work-nist.json", "list-select.json"])
def test_recorded_replies_of_crossref(name):
    listed = list(read_reply(json.loads((corpus_folder() / "crossref" / name).read_bytes())))
    assert listed
    for record, *_ in listed:
        assert record.title
        assert record.doi
        assert not re.search("[<\n]|&amp;|:$", record.title)


def test_the_catalogue(site, real_sources):
    """This is a single test, because importing the catalogue takes a while."""
    with opened("allrecords-MODS.xml.gz") as sources:
        (listed,) = sources.ask_files(lambda index: [row.record for row in index.everything()])
        by_doi = {record.doi.lower(): record for record in listed if record.doi}
        missed = [doi for doi in by_doi if not _is_found_again(doi, sources)]
    assert len(by_doi) > 19_000
    assert len(missed) <= len(by_doi) / 1000, missed

    records = RecordsFile()
    records.records.add(record for record in listed if record.id and is_awkward(record))
    save_records_file(site.records, records, None)
    names = [record.id for record in records.records]
    built = site.pages(index=".. nist-bibliography::\n\n   " + "\n   ".join(names)).build("latex")
    assert len(names) > 200
    assert built.warnings == []
    assert built.pdf().text.count("https://") >= len(names) * 0.99


def _is_found_again(doi, sources):
    try:
        pubid = parse(str(parse(doi)))
    except PubIDError:
        return False
    return any(
        found.record.doi.lower() == doi
        or (found.pubid > pubid and found.pubid.without("update") == pubid.without("update"))
        for found in sources.look_up(Request(pubid))[0].found
    )


def test_later_editions_over_the_whole_catalogue(real_sources):
    listed = catalogue_records()
    later = {r.id: r.successors for r in with_later_editions(RecordSet((), listed)) if r.successors}
    assert 700 < len(later) < 950
    assert later["NIST IR 7628"] == ("NIST IR 7628r1",)
    assert later["NBS SP 330"] == later["NIST SP 330e2008"] == ("NIST SP 330-2019",)
    # These only seem to be older, because of a misfiled DOI, a reused number or a second copy.
    never = {"NIST TN 1297", "NIST SP 960-14", "NIST IR 5589", "NBS HB 4", "NBS FIPS 126"}
    assert never & later.keys() == set()
