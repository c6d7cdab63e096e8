"""One records file serves the original and every translation."""

import subprocess
import sys

import pytest

from sphinx_nistpubid import PubIDError
from sphinx_nistpubid.pubid.citations import read_citation

ORIGINAL = "See :nist:`FIPS 197, Section 3`."
ALL = ["NIST FIPS 140-3", "NIST FIPS 197", "NIST FIPS 197-upd1", "NIST FIPS 203"]


@pytest.fixture
def translated(site):
    site.pages(index=ORIGINAL).configure(language="de")
    site.translate("index", {ORIGINAL: "Siehe :nist:`FIPS 203, Abschnitt 3`."})
    site.translate("index", {ORIGINAL: "Voir :nist:`FIPS 140-3`."}, "fr")
    return site


def recorded(site):
    return list(site.kept()["records"])


def test_sync_serves_every_language_whatever_is_compiled(translated, sync, run):
    sync()
    assert recorded(translated) == ALL
    assert list(translated.source.rglob("*.mo")) == []
    built = translated.build()
    assert built.warnings == []
    assert built.citations()[0][0] == "NIST FIPS 203"
    assert "unchanged" in sync().out
    translated.translate("index", {ORIGINAL: ":nist:`TN 1297`"})  # The .mo file is now stale.
    assert "TN 1297 is not in" in run("check", translated.source).out
    assert run("check", translated.source, "-D", "language=fr").code == 0


def test_nist_sync_keeps_the_records_of_other_languages(translated, sync, feed):
    sync()
    translated.configure(language="de", nist_sync=True, nist_sources=[str(feed)])
    assert translated.build().warnings == []
    assert recorded(translated) == ALL


@pytest.mark.parametrize(
    "place",
    [
        ", Abschnitt 3.1",
        ", Anhang B, Tabelle 2",
        ", 3. fejezet",
        "、第3節",
        ", раздел 5",
        ", S. 5–7",
    ],
)
def test_a_locator_in_any_language(place):
    citation = read_citation(f"SP 800-53r5{place}", any_language=True)
    assert str(citation.pubid) == "NIST SP 800-53r5"
    assert citation.after == place
    with pytest.raises(PubIDError):
        read_citation(f"SP 800-53r5{place}")


@pytest.mark.parametrize(
    "slip",
    ["Revison 5", "Rex 5", "Ausgabe 5", "Band 1", "Prat 1", "第5版", "FIPS 204", "Abschnitt"],
)
def test_a_slip_or_a_part_of_the_identifier_is_no_locator(slip):
    with pytest.raises(PubIDError):
        read_citation(f"SP 800-53, {slip}", any_language=True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_sync_reads_a_catalog_with_a_byte_order_mark(site, sync, encoding):
    site.pages(index="Text.")
    header = 'msgid ""\r\nmsgstr "Content-Type: text/plain; charset=UTF-8\\n"\r\n\r\n'
    catalog = header + 'msgid "Text."\r\nmsgstr "Gemäß :nist:`FIPS 203`."\r\n'
    site.file("locales/de/LC_MESSAGES/index.po", "").write_bytes(catalog.encode(encoding))
    assert "FIPS 203: added" in sync().out


def test_an_edit_to_the_translation_of_our_words_reaches_a_rebuild(site):
    site.pages(index=":nist:`FIPS 203`\n\n.. nist-bibliography::").configure(language="de")
    for words in ("Zitiert in:", "Genannt in:"):
        site.translate("sphinx_nistpubid", {"Cited in:": words})
        for compiled in site.source.rglob("*.mo"):
            compiled.unlink()
        subprocess.run(
            [sys.executable, "-m", "sphinx", "-q", site.source, site.source.parent / "out"],
            check=True,
        )
        assert words in (site.source.parent / "out" / "index.html").read_text("utf-8")
