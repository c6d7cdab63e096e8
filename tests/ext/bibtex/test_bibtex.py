"""nist_bibtex, with the real sphinxcontrib-bibtex."""

import json
import re
import sys

import pytest
from sphinx.errors import SphinxError

from ... import samples
from ...manual import DOCS, blocks
from ...sites import DOI, NOTEBOOK_SETTINGS, words

OWN = f"""
@misc{{rfc, author = {{{{A Working Group}}}}, title = {{A Protocol}}, year = 2008}}
@misc{{modules, title = {{My Own Words}}, howpublished = {{\\url{{{DOI}NIST.FIPS.140-2}}}}}}
@misc{{cipher, title = {{Uncited}}, url = {{{DOI}NIST.FIPS.46-3}}}}
"""
LIST = "\n\n.. bibliography::"


@pytest.fixture
def project(site, feed):
    def project(own=OWN, extensions=(), **settings):
        usual = {"bibtex_bibfiles": ["refs.bib"], "bibtex_default_style": "unsrt"}
        settings = usual | {"nist_bibtex": True, "nist_sources": [str(feed)]} | settings
        site.configure(["sphinxcontrib.bibtex", *extensions], **settings)
        site.file("refs.bib", own)
        return site

    return project


def entries(built, name="index.html"):
    return [words(entry) for entry in built.body(name).select(".citation p, .footnote p")]


def labels(built, name="index.html"):
    return re.findall(r"\[\d*\]", " ".join(map(words, built.body(name).select("section > p"))))


@pytest.fixture
def check(site, run):
    def check(*options):
        found = json.loads(run("check", site.source, "-f", "json", *options).out)["findings"]
        return [(each["kind"], each["message"]) for each in found]

    return check


@pytest.fixture
def docstring(site, monkeypatch):
    def docstring(text):
        site.file("keyed.py", f'"""\n{text}\n"""')
        monkeypatch.syspath_prepend(site.source)
        monkeypatch.delitem(sys.modules, "keyed", raising=False)

    return docstring


def test_the_guide(site, run, real_sources):
    guide = DOCS / "bibtex.md"
    for name, language in (("conf.py", "python"), ("refs.bib", "bibtex"), ("index.md", "md")):
        site.file(name, blocks(guide, language)[0])
    assert "SP 800-38D: added" in run("sync", site.source, *real_sources).out
    built = site.build()
    assert built.warnings == []
    assert labels(built) == ["[1]", "[2]"]
    gcm, rfc = entries(built)
    assert "Dworkin" in gcm
    assert gcm.count("10.6028") == 1
    assert "McGrew" in rfc
    files = sorted(path.name for path in site.source.iterdir())
    assert files == ["conf.py", "index.md", "nist-records.json", "refs.bib"]
    pdf = site.build("latex").pdf()
    assert DOI + "NIST.SP.800-38D" in pdf.urls
    assert pdf.dead_links == []


@pytest.mark.parametrize("style", ["alpha", "plain", "unsrt", "unsrtalpha"])
@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_each_style_prints_an_entry_before_and_after_a_sync(project, sync, style, encoding):
    site = project(bibtex_default_style=style, bibtex_encoding=encoding)
    site.pages(index=":cite:t:`NIST.SP.800-38D`" + LIST)
    before = site.build()
    assert before.warnings == []
    assert "10.6028/NIST.SP.800-38D" in entries(before)[0]
    sync()
    after = site.build()
    assert after.warnings == []
    shown = samples.AWKWARD_TITLE_AS_SHOWN.replace("{x} \\y", "(x) ∖y")
    assert (shown if encoding == "utf-8" else "R&D on H") in entries(after)[0]


def test_a_dash_survives_an_encoding_that_lacks_it(project, sync, feed):
    feed.write_bytes(samples.feed_zip([samples.item("fips/203/final", "A – B", 2024, "FIPS.203")]))
    site = project(bibtex_encoding="latin-1").pages(index=":cite:`NIST.FIPS.203`" + LIST)
    sync()
    assert "A – B" in entries(site.build())[0]


def test_pdflatex_takes_the_characters_of_a_title(project, sync):
    site = project().pages(index=":cite:`NIST.SP.800-38D`" + LIST)
    sync()
    assert "100% of" in site.build("latex").pdf().text


def test_a_withdrawal_is_reported_at_the_citing_line(project, sync, run):
    site = project().pages(
        index="First :cite:p:`rfc`\nand :cite:p:`{see}NIST.SP.800-53r4{p. 3},modules`\n"
        "and :footcite:`NIST.FIPS.46-3`, not ``:footcite:`NIST.FIPS.140```.\n\n"
        f".. footbibliography::{LIST}\n\n   NIST.SP.800-53"
    )
    sync()
    built = site.build()
    found = json.loads(run("check", site.source, "-f", "json").out)["findings"]
    expected = [(5, "withdrawn"), (5, "superseded"), (6, "withdrawn"), (12, "withdrawn")]
    assert [(each["line"], each["kind"]) for each in found] == expected
    assert [int(warning.split(":")[1]) for warning in built.warnings] == [5, 5, 6, 12]
    text = " ".join(entries(built))
    assert all(each in text for each in ("My own words", "Old Cipher", "replaced by SP 800-53r5"))


@pytest.mark.parametrize("role", ["cite", "footcite"])
@pytest.mark.parametrize("key", ["nist.sp.800-38d", "SP800-38D", "10.6028/NIST.SP.800-38D"])
def test_another_spelling_is_told_the_key(project, role, key):
    warnings = project().pages(index=f":{role}:`{key}` :cite:`nobody2020`{LIST}").build().warnings
    (ours,) = (warning for warning in warnings if "[nist." in warning)
    assert ours.endswith("write 'NIST.SP.800-38D' [nist.syntax]")


def test_the_text_of_a_footnote_cites_nothing_more(project, sync):
    site = project(nist_cite_links=True, nist_cite_mentions=True)
    site.pages(
        index=":footcite:`NIST.FIPS.140-2`\n\n.. footbibliography::\n\n.. nist-bibliography::"
    )
    sync()
    built = site.build()
    assert len(built.warnings) == 1
    assert built.labels() == ["NIST FIPS 140-2"]


def test_the_users_own_entry_wins(project, sync):
    site = project().pages(index=":cite:`NIST.FIPS.203`" + LIST)
    sync()
    assert "Lattices" in entries(site.build())[0]
    built = project("@misc{NIST.FIPS.203, title = {Mine}}").build()
    assert entries(built) == ["Mine."]
    assert built.warnings == []


@pytest.mark.parametrize("is_first", [True, False])
def test_under_nist_sync_a_rebuild_equals_a_clean_build(project, is_first):
    site = project(nist_sync=True)
    conf = site.source / "conf.py"
    conf.write_text(conf.read_text() + ("" if is_first else "\nextensions.reverse()"))
    site.pages(a=":cite:`rfc`", b=":cite:`NIST.FIPS.203`", refs=LIST + "\n   :all:")
    assert "Lattices" in entries(site.build(), "refs.html")[1]
    for text, label in ((":cite:`NIST.FIPS.197,rfc`", "[3]"), (":cite:`NIST.FIPS.203,rfc`", "[1]")):
        site.file("a.rst", f"A\n=\n\n{text}")
        rebuilt, clean = site.build(), site.build(folder=f"clean{label[1]}")
        assert rebuilt.warnings == []
        assert labels(rebuilt, "b.html") == [label]
        for name in ("a.html", "b.html", "refs.html"):
            assert str(rebuilt.body(name)) == str(clean.body(name))
    assert site.build().read == set()


def test_a_key_in_a_docstring_has_its_entry_after_a_sync(project, sync, docstring):
    site = project(extensions=["sphinx.ext.autodoc"], bibtex_bibfiles=None)
    site.pages(index=".. automodule:: keyed" + LIST)
    docstring(":cite:`NIST.FIPS.203`")
    sync()
    built = site.build()
    assert built.warnings == []
    assert "Lattices" in entries(built)[0]


def test_with_the_setting_off_nothing_changes(project, sync):
    site = project(nist_bibtex=False).pages(index=":cite:`modules` :cite:`NIST.FIPS.203`" + LIST)
    assert "0 records" in sync().out
    (warning,) = site.build().warnings
    assert warning.endswith("[bibtex.key_not_found]")
    assert list(site.source.parent.rglob("nistpubid.bib")) == []


def test_the_setting_needs_the_other_extension(site, run):
    site.pages().configure(nist_bibtex=True)
    assert "add 'sphinxcontrib.bibtex' to extensions" in run("check", site.source).err


def test_the_export_has_each_doi_once(project, run, sync):
    site = project().pages(index=":cite:`NIST.FIPS.203` :nist:`FIPS 46-3`")
    sync()
    exported = run("export", site.source).out
    assert exported.count("10.6028/NIST.FIPS.203") == 1
    assert exported.count("url = ") == 1


def test_an_old_version_is_refused(project, run):
    conf = project().pages().source / "conf.py"
    older = "def setup(app):\n    app.extensions['sphinxcontrib.bibtex'].version = '2.5.0'"
    conf.write_text(f"{conf.read_text()}\n{older}")
    assert "sphinxcontrib-bibtex 2.6.0 or later, but 2.5.0 is" in run("check", conf.parent).err


def test_a_repeated_key_loses_no_record(project, sync, check, tmp_path):
    site = project().pages(index=":cite:`modules`" + LIST)
    sync()
    site.file("refs.bib", "@misc{rfc, title = {Twice}}" + OWN)
    for _ in range(2):  # The second run takes the parsed file from the environment.
        ((kind, message),) = check("-d", tmp_path / "doctrees")
        assert kind == "incomplete"
        assert "refs.bib: repeated" in message
    assert "no record is dropped" in sync().out
    assert "FIPS 140-2" in site.records.read_text()
    site.file("refs.bib", OWN)
    assert [kind for kind, _ in check("-d", tmp_path / "doctrees")] == ["superseded"]


@pytest.mark.parametrize(("files", "argument"), [(["gone.bib"], ""), ([], " refs.bib")])
def test_a_file_that_is_not_read_is_incomplete(project, check, files, argument):
    project(bibtex_bibfiles=files).pages(index=":cite:`modules`" + LIST + argument)
    assert [kind for kind, _ in check()] == ["incomplete"]


def test_an_own_key_is_found_after_a_string_of_another_file(project, sync):
    own = "@misc{a, title = name}\n@misc{NIST.FIPS.197, title = {Mine}}"
    site = project(own, bibtex_bibfiles=["names.bib", "refs.bib"])
    site.pages(index=":cite:`NIST.FIPS.197,NIST.FIPS.203`" + LIST)
    site.file("names.bib", "@string{name = {Name}}")
    sync()
    built = site.build()
    assert built.warnings == []
    assert len(entries(built)) == 2


OLD = DOI + "NIST.SP.800-53r4"
OLD_FILE = "https://nvlpubs.nist.gov/nistpubs/SpecialPublications/NIST.SP.800-53r4.pdf"
OUTDATED_FIELDS = [
    f"howpublished = {{{OLD}}}",
    f"howpublished = {{Online ({OLD_FILE}), seen in May}}",
    f"howpublished = {{\\href{{{OLD}}}{{online}}}}",
    "howpublished = {NIST SP 800-53r4}",
    "howpublished = {The Institute, {NIST} {S}pecial {P}ublication~800--53, Rev.\\ 4}",
    "howpublished = {\\emph{NIST SP 800-53r4, 2013}}",
    f"URL = {{\\url{{{OLD_FILE}\\#page=3}}}}",
    f"note = {{available at \\url{{{OLD}}}.}}",
    "note = {doi:10.6028/NIST.SP.800-53r4}",
    "crossref = {Parent}",
]
QUIET_FIELDS = [
    "howpublished = {NIST SP 800-53}",
    "howpublished = {NIST FIPS PUB 140}",
    "howpublished = {NIST SP 800-53 (2013)}",
    "howpublished = {This supersedes SP 800-53r4}",
    "howpublished = {NIST SP 800-53r4 (Draft)}",
    f"howpublished = {{NIST SP 800-53r4}}, doi = {{{DOI}NIST.SP.800-53r5}}",
    "note = {A critique of NIST SP 800-53r4}",
    "note = {\\url{https://csrc.nist.gov/projects/risk-management}}",
    "crossref = {e0}",
    "crossref = {nothing}",
]


def cite_entries(project, fields):
    own = [f"@misc{{e{n}, title = {{T}}, {each}}}" for n, each in enumerate(fields)]
    own.append("@misc{parent, title = {T}, doi = {10.6028/NIST.SP.800-53r4}}")
    roles = "\n".join(f":cite:`e{n}`" for n in range(len(fields)))
    return project("\n".join(own)).pages(index=roles + LIST)


def test_an_own_entry_is_checked_however_it_names_the_publication(project, sync):
    site = cite_entries(project, OUTDATED_FIELDS)
    sync()
    warnings = site.build().warnings
    lines = [int(each.split(":")[1]) for each in warnings if "53r4 was withdrawn" in each]
    assert lines == list(range(4, 4 + len(OUTDATED_FIELDS)))


def test_an_own_entry_is_not_checked_on_a_guess(project, sync, check):
    cite_entries(project, QUIET_FIELDS)
    sync()
    assert check() == []


def test_an_own_entry_with_a_nist_key_is_checked(project, sync, check):
    project("@misc{NIST.FIPS.46-3, title = {Mine}}").pages(index=":cite:`NIST.FIPS.46-3`" + LIST)
    sync()
    assert [kind for kind, _ in check()] == ["withdrawn"]


def test_a_key_prefix_on_another_page_is_heeded(project, sync):
    site = project().pages(a=":cite:`x-modules,x-NIST.FIPS.203`", refs=LIST)
    site.build()
    site.file("refs.rst", f"Refs\n===={LIST}\n   :keyprefix: x-")
    sync()
    built = site.build()
    (warning,) = built.warnings
    assert "a.rst:4: WARNING: FIPS 140-2 is superseded" in warning
    assert "Lattices" in entries(built, "refs.html")[1]


def test_new_findings_wait_for_the_next_sync(project, sync, check):
    site = project("@misc{e, title = {T}}").pages(index=":cite:`e`" + LIST)
    sync()
    site.as_synced_by_an_earlier_release()
    site.file("refs.bib", "@misc{e, title = {T}, howpublished = {NIST FIPS 46-3}}")
    assert site.build().warnings == []
    sync()
    assert [kind for kind, _ in check()] == ["withdrawn"]


def test_a_directive_with_its_own_file_gets_the_cause_and_the_fix(project, sync, check):
    site = project().pages(
        index=":cite:`rfc,NIST.FIPS.203` :footcite:`NIST.FIPS.197`\n\n.. footbibliography::",
        refs=LIST + " refs.bib",
    )
    sync()
    ((_, message),) = check()
    assert message.startswith(
        "NIST.FIPS.203 prints as [], because the bibliography directive in 'r"
    )
    site.file("refs.rst", "Refs\n====" + LIST)
    assert check() == []
    assert site.build().warnings == []


def test_a_key_that_a_docstring_lists_gets_its_entry(project, sync, check, docstring):
    site = project(extensions=["sphinx.ext.autodoc"]).pages(index=":nist:`FIPS 203`")
    sync()
    site.pages(index=":nist:`FIPS 203`\n\n.. automodule:: keyed")
    docstring(f"Words.{LIST}\n\n   NIST.FIPS.203")
    advice = f"run 'nistpubid sync {site.source}'"
    assert check() == [("unsynced", f"the key NIST.FIPS.203 has no entry yet; {advice}")]
    sync()
    built = site.build()
    assert built.warnings == []
    assert "Lattices" in entries(built)[0]


def test_a_key_that_a_notebook_lists_gets_its_entry(project, sync):
    pytest.importorskip("myst_nb")
    site = project(extensions=["myst_nb"], **NOTEBOOK_SETTINGS)
    source = ["# Notes\n", "\n", "```{bibliography}\n", "NIST.FIPS.203\n", "```"]
    cells = [{"cell_type": "markdown", "metadata": {}, "source": source}]
    notebook = {"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    site.file("index.ipynb", json.dumps(notebook, indent=1))
    sync()
    built = site.build()
    assert built.warnings == []
    assert "Lattices" in entries(built)[0]


def test_a_docstring_keeps_its_entry_when_a_page_drops_the_key(project, sync, docstring):
    site = project(extensions=["sphinx.ext.autodoc"])
    site.pages(index=":cite:`NIST.FIPS.203`\n\n.. automodule:: keyed" + LIST)
    docstring(":cite:`NIST.FIPS.203`")
    sync()
    built = site.pages(index=".. automodule:: keyed" + LIST).build()
    assert built.warnings == []
    assert labels(built) == ["[1]"]


def test_an_excluded_file_counts_only_if_a_page_includes_it(project):
    site = project(exclude_patterns=["drafts", "**/part.rst"])
    site.pages(index=f".. include:: shared/part.rst{LIST}\n   :all:")
    site.file("drafts/secret.rst", ":cite:`NIST.FIPS.197`")
    site.file("shared/part.rst", ":cite:`NIST.FIPS.203`")
    built = site.build()
    text = " ".join(entries(built))
    assert built.warnings == []
    assert "FIPS.203" in text
    assert "FIPS.197" not in text


def test_an_excluded_file_keeps_its_entries_across_an_upgrade(project, sync):
    site = project(exclude_patterns=["shared"], rst_epilog=".. include:: shared/part.rst")
    site.pages(index=LIST)
    sync()
    site.as_synced_by_an_earlier_release()
    site.file("shared/part.rst", ":cite:`NIST.FIPS.203`")
    assert site.build().warnings == []
    sync()
    assert site.build().warnings == []


def test_the_text_of_a_footnote_cites_nothing_more_in_myst(project, sync):
    site = project(extensions=["myst_parser"], nist_cite_links=True, nist_cite_mentions=True)
    lists = "```{footbibliography}\n```\n\n```{nist-bibliography}\n```"
    text = f"# A\n\n{{footcite}}`NIST.SP.800-53r4` [^1]\n\n[^1]: FIPS 203\n\n{lists}"
    site.file("index.md", text)
    sync()
    built = site.build()
    assert len(built.warnings) == 1
    assert built.labels() == ["NIST FIPS 203", "NIST SP 800-53r4"]


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        ("SP 800-38D", "write 'NIST.SP.800-38D'"),
        ("rfc, {see}FIPS\n203", "write 'NIST.FIPS.203'"),
        ("SP 800-53, Revision 5", "write 'NIST.SP.800-53r5'"),
        ("rfc modules", "put a comma between keys, and other words in braces"),
    ],
)
def test_a_key_with_a_space_gets_its_place_and_the_fix(project, run, text, fix):
    site = project(extensions=["myst_parser"])
    site.file("index.md", f"# A\n\nWords.\nSee {{cite}}`{text}`.")
    with pytest.raises(SphinxError, match=rf"(?s)index\.md:4: .*; {fix}$"):
        site.build()
    assert "index.md:4: " in run("check", site.source).err


def test_a_key_with_a_space_gets_its_place_in_a_parallel_build(project, run_apart, tmp_path):
    site = project().pages(**dict.fromkeys("abcdefg", ""), h=":cite:`SP 800-38D`")
    error = run_apart("sphinx", "-j2", site.source, tmp_path / "out").err
    assert re.search(r"h\.rst:4: .*; write 'NIST.SP.800-38D'", error)


def test_a_footcite_with_a_space_is_told_the_key(project, check):
    project().pages(index=":footcite:`SP 800-38D`")
    assert check()[0][1].endswith("write 'NIST.SP.800-38D'")


def test_an_entry_names_its_series_once_and_its_stage_in_words(project, sync):
    site = project().pages(index=":cite:`NIST.SP.800-53r5,NIST.FIPS.203.ipd`" + LIST)
    assert "NIST SP" not in entries(site.build())[0]
    sync()
    final, draft = entries(site.build())
    assert "Controls. Special Publication 800-53, Revision 5, National Institute" in final
    assert "Standards Publication 203 (Initial Public Draft), National Institute" in draft


def test_a_warning_about_a_key_offers_a_key(project, sync, check):
    keys = "NIST.SP.800-53,first,NIST.FIPS.140-4"
    project("@misc{first, doi = {10.6028/NIST.SP.800-53}}").pages(index=f":cite:`{keys}`{LIST}")
    sync()
    text = " ".join(message for _, message in check())
    assert "cite NIST.SP.800-53r5 instead, or add" in text
    assert "did you mean NIST.FIPS.140" in text
    assert not re.search(":nist:|nist-cite", text)
