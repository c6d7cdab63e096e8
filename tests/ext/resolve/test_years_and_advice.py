"""A year picks the edition that it names, and advice fits the page that it is for."""

import json

import pytest

from ...sites import DOI, words


@pytest.mark.parametrize("is_synced", [False, True])
def test_an_edition_has_one_spelling_and_its_year_once(site, run, real_sources, is_synced):
    roles = ":nist:`Handbook 44 (2024); HB 44e2024; HB 44-2024; SP 811 (2008); TN 1297 (1994)`"
    site.pages(index=f"{roles}\n\n.. nist-bibliography::")
    if is_synced:
        run("sync", site.source, *real_sources)
    built = site.build()
    assert words(built.body().p).split("; ") == [
        *["NIST HB 44-2024"] * 3, "NIST SP 811e2008", "NIST TN 1297 (1994)"
    ]  # fmt: skip
    assert built.labels() == ["NIST HB 44-2024", "NIST SP 811e2008", "NIST TN 1297"]


def test_a_year_picks_its_edition_and_leaves_the_plain_number_alone(site, run, real_sources):
    site.pages(index=":nist:`IR 6969; IR 7383`")
    run("sync", site.source, *real_sources)
    site.pages(index=":nist:`NISTIR 6969 (2019); IR 7383 (2019); IR 6969; IR 7383; IR 7383 (2006)`")
    run("sync", site.source, *real_sources)
    built = site.build()
    assert [(text, url.removeprefix(f"{DOI}NIST.IR.")) for text, url in built.citations()] == [
        ("NIST IR 6969-2019", "6969-2019"),
        ("NIST IR 7383-2019", "7383-2019"),
        ("NIST IR 6969", "6969"),
        *[("NIST IR 7383", "7383")] * 2,
    ]
    assert [warning.split()[-1] for warning in built.warnings] == [
        "[nist.unknown]", "[nist.superseded]", "[nist.superseded]"
    ]  # fmt: skip
    assert "unchanged" in run("sync", site.source, *real_sources).out


@pytest.mark.parametrize(("suffix", "role"), [("rst", ":nist{}:"), ("md", "{{nist{}}}")])
def test_a_bare_handbook_is_offered_the_latest_in_the_pages_syntax(
    site, run, real_sources, suffix, role
):
    site.configure(["myst_parser"])
    site.file(f"index.{suffix}", role.format("") + "`Handbook 44`")
    run("sync", site.source, *real_sources)
    (finding,) = json.loads(run("check", site.source, "-f", "json").out)["findings"]
    assert "is the edition of 1949" in finding["message"]
    assert f"write {role.format(':latest')}`HB 44` for" in finding["message"]


@pytest.mark.parametrize(
    "place", ["paragraph T.N.3.1", "SOP 4", "GMP 11", "G-S.1", "Section 2.20, UR.3.2(a)"]
)
def test_a_locator_from_metrology(site, place):
    built = site.pages(index=f":nist:`HB 44-2024, {place}`").build()
    assert words(built.body().p) == f"NIST HB 44-2024, {place}"
    assert built.warnings == []


@pytest.mark.parametrize(
    ("text", "advice"),
    [("FIPS 197, the nice bit", "closing backtick"), ("RFC 5116", "nist_bibtex")],
)
def test_refused_text_is_told_where_to_go(site, text, advice):
    (warning,) = site.pages(index=f":nist:`{text}`").build().warnings
    assert advice in warning
