"""Our lists and the shared list of sphinxcontrib-bibtex agree on the entry of each edition."""

import json

import pytest

from ... import samples
from ...records import made_up
from ...sites import DOI, bibliography, kinds
from .shared_list import LIST, listed

PRINTINGS = [
    made_up.withdrawn("sp/800/53/r4/final", 2013, "sp/800/53/r4/upd1/final"),
    made_up.withdrawn("sp/800/53/r4/upd1/final", 2014, "sp/800/53/r4/upd2/final"),
    samples.item("sp/800/53/r4/upd2/final", "Controls", 2015, "SP.800-53r4"),
]


@pytest.mark.parametrize(
    "entry",
    [
        f"@misc{{kyber, title = {{Kyber}}, note = {{Standardised as {DOI}NIST.FIPS.203}}}}",
        "@incollection{kyber, author = {A B}, title = {Kyber}, booktitle = {C}, year = {2024},"
        " publisher = {D}, doi = {10.6028/NIST.FIPS.203}}",
    ],
    ids=["note", "chapter"],
)
def test_an_entry_that_only_names_a_work_does_not_stand_for_it(project, sync, entry):
    site = project(entry).pages(index=":nist:`FIPS 203` :cite:`kyber`" + LIST)
    sync()
    built = site.build()
    assert (built.warnings, list(listed(built))) == ([], ["kyber", "NIST FIPS 203"])


def test_an_entry_that_an_earlier_release_left_out_is_only_a_note(project, sync):
    site = project().pages(index=":nist:`FIPS 203`" + LIST)
    sync()
    site.records.write_text(json.dumps(site.kept() | {"aliases": {}}))
    site.as_synced_by_an_earlier_release()
    built = site.build()
    assert (built.warnings, kinds(built.notes)) == ([], ["nist.unsynced"])


def test_a_chapter_alone_keeps_its_own_label(project, sync):
    entry = "@article{part, author = {A B}, title = {C}, journal = {D}, year = {2024},"
    site = project(entry + " doi = {10.6028/NIST.FIPS.203}}").pages(index=":cite:`part`" + LIST)
    sync()
    assert list(listed(site.build())) == ["part"]


def test_a_correction_of_one_printing_reaches_every_entry_of_the_edition(project, run):
    cite = ".. nist-cite:: SP 800-53r4-upd1\n   :authors: Fagan MJ; Megas KN\n   :hidden:\n\n"
    site = project().pages(index=f"{cite}:nist:`SP 800-53r4`{bibliography()}{LIST}")
    made_up.sync_from(site, run, PRINTINGS)
    built = site.build()
    assert built.warnings == []
    assert built.entries()[0].startswith("[NIST SP 800-53r4] Fagan MJ, Megas KN (2013) Controls.")
    assert listed(built)["NIST SP 800-53r4"].startswith("M. J. Fagan and K. N. Megas. Controls.")
    assert "author = {Fagan, M. J. and Megas, K. N.}" in run("export", site.source).out


@pytest.mark.parametrize("after", [":url: https://example.org/new", ":year: 2020", ""])
def test_a_changed_option_asks_for_a_sync(project, sync, run, after):
    cite = ".. nist-cite:: FIPS 203\n   {}" + LIST
    site = project().pages(index=cite.format(":url: https://example.org/old"))
    sync()
    assert site.build().warnings == []
    site.pages(index=cite.format(after))
    ran = run("check", site.source)
    assert ran.code == 1
    assert "the BibTeX entry of FIPS 203 has an old link or old details; run" in ran.out
    sync()
    built = site.build()
    assert built.warnings == []
    assert "example.org/old" not in listed(built)["NIST FIPS 203"]
    assert after.partition(" ")[2] in listed(built)["NIST FIPS 203"]


@pytest.mark.parametrize("order", [1, -1])
def test_the_shared_list_describes_the_newest_cited_printing(project, sync, order):
    roles = [":nist:`FIPS 197-upd1`", ":nist:`doi:10.6028/NIST.FIPS.197`"][::order]
    site = project().pages(index=" ".join(roles) + LIST)
    sync()
    (entry,) = listed(site.build()).values()
    assert entry.endswith("doi:10.6028/NIST.FIPS.197-upd1.")


def test_the_newest_printing_counts_if_each_has_a_record(project, run):
    site = project().pages(index=":nist:`SP 800-53r4-upd2; SP 800-53r4-upd1`" + LIST)
    made_up.sync_from(site, run, PRINTINGS)
    assert list(listed(site.build())) == ["NIST SP 800-53r4-upd2"]


def test_every_list_and_export_has_one_order(project, run):
    paths = ["sp/800/53/r5/final", "sp/800/53/a/r5/final", "sp/800/53/b/final"]
    site = project().pages(
        index=":nist:`SP 800-53B; SP 800-53Ar5; SP 800-53r5` :cite:`rfc`" + bibliography() + LIST
    )
    made_up.sync_from(site, run, list(map(made_up.current, paths)))
    built = site.build()
    exported = json.loads(run("export", site.source, "-f", "csl-json").out)
    assert built.labels() == ["NIST SP 800-53r5", "NIST SP 800-53Ar5", "NIST SP 800-53B"]
    assert list(listed(built)) == [*built.labels(), "RFC 5116"]
    assert [each["number"] for each in exported] == built.labels()


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_build_that_syncs_lists_a_new_role_at_once(project, feed, jobs):
    own = "@misc{gcm, title = {Mine}, doi = {10.6028/NIST.SP.800-38D}}"
    site = project(own, nist_sync=True, nist_sources=[str(feed)])
    sample = "::\n\n   :nist:`FIPS 140-3`"
    site.pages(index=LIST, one=f":nist:`FIPS 203; SP 800-38D` :cite:`gcm`\n\n{sample}")
    for _ in ("first", "second"):
        built = site.build(parallel=jobs)
        assert (built.warnings, list(listed(built))) == ([], ["NIST FIPS 203", "NIST SP 800-38D"])
        assert "Lattices" in listed(built)["NIST FIPS 203"]


@pytest.mark.parametrize(
    "text",
    [f"{DOI}NIST.FIPS.203{LIST}", ":nist:`FIPS 203`" + LIST.replace("cited or ", "")],
    ids=["link", "keyword alone"],
)
def test_any_other_new_citation_asks_for_another_build(project, feed, text):
    site = project(nist_sync=True, nist_sources=[str(feed)], nist_cite_links=True).pages(index=text)
    assert kinds(site.build().warnings) == ["nist.unsynced"]
    built = site.build()
    assert (built.warnings, list(listed(built))) == ([], ["NIST FIPS 203"])


@pytest.mark.parametrize(
    ("directive", "is_told"),
    [
        ("", True),
        (".. bibliography::", True),
        ('.. bibliography::\n   :filter: key == "NIST.FIPS.203"', True),
        ('.. bibliography:: refs.bib\n   :filter: keywords % "nist-cited"', True),
        ('.. bibliography::\n   :filter: key == "nist.fips.203"', False),
        (".. bibliography::\n   :all:", False),
        (".. bibliography::\n\n   NIST.FIPS.203", False),
        (LIST, False),
    ],
)
def test_a_sync_says_what_filter_to_write(project, sync, directive, is_told):
    project().pages(index=f":nist:`FIPS 203`\n\n{directive}")
    assert (':filter: cited or keywords % "nist-cited"' in sync().out) is is_told


def test_an_update_that_is_named_in_words_has_its_number_in_the_shared_list(project, sync):
    by_key = '\n\n.. bibliography::\n   :filter: key == "nist.sp.800-53r5-20200601"'
    site = project().pages(index=":nist:`SP 800-53 Rev. 5, updated June 1, 2020`" + by_key)
    sync()
    built = site.build()
    assert (built.warnings, list(listed(built))) == ([], ["NIST SP 800-53r5-upd1"])
