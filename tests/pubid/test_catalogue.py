"""Tests the parser against every report number and DOI in NIST's catalogue."""

import json
import re
import zipfile
from collections import defaultdict

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.pubid.parser import try_parse
from tests.tables import corpus_folder, rows_of


@pytest.fixture(scope="module")
def rows():
    both = [row[:2] for row in rows_of(corpus_folder() / "identifiers.tsv") if all(row[:2])]
    assert len(both) == 19_995
    return both


def test_report_numbers_give_their_doi(rows):
    read = [(try_parse(number), doi) for number, doi in rows]
    assert sum(pubid is None for pubid, _ in read) <= 10
    right = sum(bool(pubid) and (pubid.doi or "").lower() == doi.lower() for pubid, doi in read)
    assert right / len(rows) >= 0.997


def test_dois_are_kept_and_read_back_from_every_style(rows):
    read = {doi: try_parse(doi) for _, doi in rows}
    assert [doi for doi, pubid in read.items() if not pubid] == ["10.6028/NISTPUB.0413171251"]
    for doi, pubid in read.items():
        if pubid:
            assert pubid.doi == doi
            for style in ("short", "mr", "full", "abbrev"):
                assert parse(pubid.render(style)) == pubid


def test_short_forms_give_their_doi(rows):
    read = [(try_parse(doi), doi) for _, doi in rows]
    wrong = [doi for pubid, doi in read if pubid and parse(str(pubid)).doi.lower() != doi.lower()]
    assert len(wrong) <= 10


def test_only_one_publication_under_two_dois_becomes_one_identifier(rows):
    dois = defaultdict(set)
    for _, doi in rows:
        dois[try_parse(doi)].add(doi.removeprefix("10.6028/NIST.IR."))
    assert sorted(sorted(same) for same in dois.values() if len(same) > 1) == [
        ["10.6028/NIST.HB.44-2023", "10.6028/NIST.HB.44e2023"],
        ["7297-B", "7297b"],
        ["8115r1-upd", "8115r1/upd"],
    ]


def test_csrc_pages_give_their_doi():
    with zipfile.ZipFile(corpus_folder() / "pubs-export.zip") as archive:
        feed = json.loads(archive.read(archive.namelist()[0]))
    read = [(parse(item["uri"]), item["doi"]) for item in feed]
    wrong = {str(pubid) for pubid, doi in read if doi and doi.lower() != pubid.doi.lower()}
    # Each of these has two DOIs that work, and the rules give the other one.
    assert wrong == {"NIST FIPS 171", "NIST FIPS 197", "NIST SP 800-128", "NIST SP 800-38B"}


def test_year_editions_written_in_words_give_their_doi(rows):
    read = [(pubid.with_year_as_edition(), doi) for _, doi in rows if (pubid := try_parse(doi))]
    yearly = {
        doi: f"{p.series} {p.number}{''.join(p.parts)}, {p.edition[1:]} Edition"
        for p, doi in read
        if p.series in ("HB", "SP") and re.fullmatch(r"e\d{4}", p.edition or "") and not p.update
    }
    wrong = [doi for doi, typed in yearly.items() if parse(typed).doi.lower() != doi.lower()]
    assert len(yearly) > 200
    assert len(wrong) <= 5, (len(yearly), wrong)
