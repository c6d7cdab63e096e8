"""Tests spellings from compliance, metrology and other languages, drafts and yearly editions."""

from datetime import date
from operator import itemgetter
from urllib.parse import quote

import pytest

from sphinx_nistpubid import PubIDError, parse
from sphinx_nistpubid.citing.mentions import mentions
from sphinx_nistpubid.records.sources.cleaning import clean_title

from ... import samples
from ...server import reply
from ...sites import DOI, kinds
from ...tables import cases, corpus_folder, rows_of


@pytest.mark.parametrize("row", cases("spellings"), ids=itemgetter(0))
def test_the_table_of_spellings(once, site, run, real_sources, row):
    rows = cases("spellings")

    def build():
        site.pages(**{f"p{n}": f":nist:`{each[0]}`" for n, each in enumerate(rows)})
        before = site.build()
        assert run("sync", site.source, *real_sources).code == 0
        after = site.build(folder="synced")
        assert "unchanged" in run("sync", site.source, *real_sources).out
        return before, after

    before, after = once(build)
    _, first, second, warning, names = row
    name = f"p{rows.index(row)}"
    for built, link in ((before, first), (after, first if second == "=" else second)):
        assert link.lower() in ("*", (built.citations(f"{name}.html")[0][1] or "").lower())
    warnings = after.warnings_on(name)
    assert warning == "*" or kinds(warnings) == ([warning] if warning else [])
    assert names in "".join(warnings)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("NIST Publication 800-53 (Rev. 4)", "SP 800-53r4"),
        ("SP 800-57 Part (Pt.) 1 Revision (Rev.) 5", "SP 800-57pt1r5"),
        ("SP 800-60/I", "SP 800-60v1"),
        ("SP 1500-28pt1c", "SP 1500-28pt1C"),
        ("NIST.AI.800-1.ipd2.pdf", "AI 800-1 2pd"),
        ("PUBLICACIÓN ESPECIAL del NIST 800-57, Parte 1, Revisión 5", "SP 800-57pt1r5"),
        ("Publicacion Especial 800-53 (septiembre de 2020)", "SP 800-53"),
        ("publication spe\u0301ciale 800-57 partie 2 rév. 1 du NIST", "SP 800-57pt2r1"),
        ("NIST-Sonderveröffentlichung 800-57 Teil 1, 5. Revision", "SP 800-57pt1r5"),
        ("Publicação Especial 800-53 Revisão 5, 23 de setembro de 2020", "SP 800-53r5"),
        ("FIPS 197 9 mai 2023", "FIPS 197"),
        ("FIPS 203 (13. Aug. 2024)", "FIPS 203"),
        ("NIST特别出版物800-57第1部分修订版5（2020年5月）", "SP 800-57pt1r5"),
        ("NIST 特別刊行物 800-53 改訂第5版", "SP 800-53r5"),
        ("SP 800-53 第 4 次修订", "SP 800-53r4"),
        ("SP 800-73 1. Teil", "SP 800-73pt1"),
        ("SP 800-57 1re partie, rev. n° 5", "SP 800-57pt1r5"),
        ("SP 800-57 第二部分", "SP 800-57pt2"),
        ("SP 800-57 Rev. 34", "SP 800-57r34"),
        ("TN 1297, 1994", "TN 1297"),
        ("Cybersecurity Resource Center White Paper 29", "CSWP 29"),
    ],
)
def test_other_spellings_of_the_same_kinds(typed, meant):
    assert parse(typed).render(publisher=False) == meant


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("TN 1297/1994", ""),
        ("TN 1297, 1900", ""),
        ("NIST 800-53 第4版", ""),
        ("SP 800-53 (Brumaire 2020)", ""),
        ("publication générale 800-53", ""),
        ("FIPS 800-53Ar5", "'SP 800-53Ar5'"),
        ("SP 80053r5", "'SP 800-53r5'"),
        ("FIPS 1865 ipd", "'FIPS 186-5 ipd'"),
    ],
)
def test_a_hint_keeps_all_that_was_typed_or_offers_nothing(typed, offered):
    with pytest.raises(PubIDError) as error:
        parse(typed)
    assert error.value.fix.partition("did you mean ")[2].rstrip("?") == offered


def test_a_mention_in_another_language_keeps_its_edition_or_is_left():
    prose = "SP 800-53 révision 4, SP 800-57 Teil 2, SP 800-53修订版4"
    prose += ", SP 800-53 第4版, SP 800-53 Ausgabe 4"
    found = [str(parse(mention.identifier))[8:] for mention in mentions(prose)]
    assert found == ["800-53r4", "800-57pt2", "800-53r4"]


def test_old_drafts_get_their_doi_by_rule():
    rows = rows_of(corpus_folder() / "old-drafts.tsv")
    assert len(rows) == 57
    assert [name for name, doi, _ in rows if parse(name).doi != doi] == []


@pytest.fixture
def crossref(server):
    def register(*suffixes):
        for doi in (f"10.6028/NIST.{suffix}" for suffix in suffixes):
            server.routes[f"/works/{quote(doi, safe='')}"] = reply(
                samples.crossref_work(doi, "Devices"), x_rate_limit_limit="500"
            )
        return "--source", f"{server.url}/works"

    return register


def test_sync_tries_the_other_form_of_a_drafts_doi(site, run, crossref):
    site.pages(index=":nist:`IR 8349 2pd; IR 8499 ipd`")
    assert run("sync", site.source, *crossref("IR.8349.2pd", "IR.8499-draft")).code == 0
    built = site.build()
    links = [href.removeprefix(f"{DOI}NIST.") for _, href in built.citations()]
    assert links == ["IR.8349.2pd", "IR.8499-draft"]
    assert built.warnings == []


def test_a_pasted_draft_is_unknown_only_where_a_source_would_list_it(site, sync, run, feed):
    pages = "https://csrc.nist.gov/pubs/"
    site.pages(index=f":nist:`{pages}ir/8547/ipd`\n\n:nist:`{pages}sp/800/999/ipd`")
    sync()
    (warning,) = site.build().warnings
    assert warning.startswith("index.rst:6: WARNING: no source knows SP 800-999 ipd")
    assert "8547" not in run("scan", site.source, "--source", feed).out


def test_the_year_picks_among_editions_that_have_no_plain_number(site, run, real_sources):
    site.pages(index=":nist:`TN 1455-1 (2007); TN 1455-1; SP 960-12 (2004); SP 800-57 (2016)`")
    assert run("sync", site.source, *real_sources).code == 0
    assert [href.partition("6028/")[2] for _, href in site.build().citations()] == [
        *("NIST.TN.1455-1r2007", "NIST.TN.1455-1r2008", "NBS.SP.960-12e1", "NIST.SP.800-57pt1r4")
    ]
    assert "unchanged" in run("sync", site.source, *real_sources).out


@pytest.mark.parametrize("with_catalogue", [False, True])
def test_the_table_of_editions_holds_no_project_back(
    site, run, crossref, real_sources, with_catalogue
):
    year = date.today().year + 1
    sources = (*crossref(f"HB.44-{year}", f"AI.100-2e{year}"), *real_sources[2:] * with_catalogue)
    site.pages(index=":nist:latest:`HB 44; AI 100-2`")
    assert run("sync", site.source, *sources).code == 0
    links = [href.removeprefix(f"{DOI}NIST.") for _, href in site.build().citations()]
    assert links == [f"HB.44-{year}", f"AI.100-2e{year}"]


@pytest.mark.parametrize(
    ("fetched", "shown"),
    [
        ("Bands at 2.7&#xb5", "Bands at 2.7µ"),
        ("R&D at 20&degC and 5 Âµm", "R&D at 20°C and 5 µm"),
        ("Spectrum 2935©⁵ to 8770 ©⁵", "Spectrum 2935Å to 8770 Å"),
        ("At 1400¿\u0310¿C, 300ÿ\u0300₂K and 0.3¿\u0310¿m", "At 1400°C, 300°K and 0.3µm"),
    ],
)
def test_signs_in_titles(fetched, shown):
    assert clean_title(fetched) == shown
