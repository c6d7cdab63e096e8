"""Tests `nist-controls`, and the links of controls in each builder."""

import subprocess
from urllib.parse import unquote

import pytest

from ... import samples
from ...server import reply
from ...sites import need, page, toctree, words

TABLE = "\n\n.. nist-controls::"
SECTIONS = """
:nist:control:`PR.AA-01; IA-5`

Logins
------

:nist:control:`AC-10; AC-2a; AC-2b` and :nist:control:`AC-2(10)`

Keys
----

:nist:control:`AC-2`
"""


@pytest.fixture
def manual(site, sync_controls):
    site.pages(rules=SECTIONS, more=":nist:control:`IA-5`", audit=TABLE)
    sync_controls()
    return site


@pytest.mark.parametrize("builder", ["html", "singlehtml"])
def test_rows_are_in_the_catalogues_order_and_lead_to_the_sections(manual, builder):
    built = manual.build(builder)
    assert built.rows("audit.html" if builder == "html" else "index.html") == [
        ["AC-2", "Accounts", "Logins, Keys"],
        ["AC-2(10)", "Shared Secrets (Withdrawn; see AC-2b)", "Logins"],
        ["AC-10", samples.AWKWARD_TITLE_AS_SHOWN, "Logins"],
        ["IA-5", "Passwords", "Rules, More"],
        ["PR.AA-01", "Keys and/or doors 1", "Rules"],
    ]
    assert built.dead_links() == []


def test_a_backlink_lands_in_its_section(manual):
    built = manual.build()
    link = built.body("audit.html").find("a", string="Keys")
    target = built.body("rules.html").find(id=link["href"].partition("#")[2])
    assert target.find_parent("section")["id"] == "keys"


def test_the_options(manual):
    options = ":catalog: csf 2.0\n   :no-backlinks:\n   :name: own\n   :class: wide"
    manual.file("audit.rst", page("Audit", f"{TABLE}\n   {options}"))
    manual.file("more.rst", page("More", f":nist:control:`IA-5`{TABLE}\n   :scope: page"))
    built = manual.build()
    assert built.rows("audit.html") == [["PR.AA-01", "Keys and/or doors 1"]]
    assert built.body("audit.html").select("#own.wide table")
    assert [row[0] for row in built.rows("more.html")] == ["IA-5"]


def test_a_wrong_option_is_a_warning(site):
    built = site.pages(index=f":nist:control:`AC-2`{TABLE}\n   :catalog: ISO 27001").build()
    assert "not one of the catalogues" in built.warnings[0]
    assert len(built.rows()) == 1


def test_renaming_a_section_rewrites_the_table(manual):
    manual.build()
    manual.file("rules.rst", page("Rules", SECTIONS.replace("Keys", "Code")))
    built = manual.build()
    assert built.read == {"rules"}
    assert built.rows("audit.html")[0][-1] == "Logins, Code"


def test_the_pdf_breaks_the_table_and_keeps_the_links(manual):
    many = "; ".join(f"SI-4({number})" for number in range(1, 90))
    manual.file("more.rst", page("More", f":nist:control:`{many}`"))
    pdf = manual.build("latex").pdf()
    assert pdf.text.count("Control Title Cited in") > 2
    assert "SI-4(89) (Unchecked) More" in pdf.text
    assert "Table 1" not in pdf.text
    assert "Overfull \\vbox" not in pdf.log
    assert pdf.dead_links == []
    route = "catalog#/cprt/framework/version/SP_800_53_5_2_0/home?element=AC-02(10)"
    assert f"https://csrc.nist.gov/projects/cprt/{route}" in map(unquote, pdf.urls)


def test_linkcheck_takes_the_route_for_no_anchor(site, server):
    server.routes["/catalog"] = reply("<html></html>", Content_Type="text/html")
    template = f"{server.url}/catalog#/cprt/framework/version/5/home?element={{id}}"
    site.configure(nist_control_urls={"SP 800-53r5": template})
    site.pages(index=f":nist:control:`AC-2(1)` and {server.url}/catalog#missing")
    broken = site.build("linkcheck").text("output.txt").splitlines()
    assert len(broken) == 1
    assert "#missing" in broken[0]


STATEMENTS = f"{TABLE}\n   :statements:\n\n   AC-2(1), IR-4"


def test_statements_are_stored_only_while_a_page_shows_them(manual, sync_controls):
    def version():
        return manual.kept()["version"]

    assert version() == 2
    manual.file("audit.rst", page("Audit", STATEMENTS))
    assert "the statement of SP 800-53r5 AC-2 is not in" in "".join(manual.build().warnings)
    sync_controls()
    built = manual.build()
    first, *others = built.body("audit.html").select(".nist-control")
    assert words(first.select_one("ol.loweralpha ol.arabic")) == (
        "[Selection (one or more): lock; erase] idle logins."
    )
    assert words(first).startswith("AC-2 Accounts Name [Assignment: organization-defined keepers];")
    assert words(first).endswith("Cited in: Logins, Keys")
    assert "IR-4" in [words(each.a) for each in others]
    assert version() == 3
    assert "unchanged" in sync_controls().out
    manual.file("audit.rst", page("Audit", TABLE))
    sync_controls()
    assert version() == 2


@pytest.mark.parametrize("directive", [TABLE, STATEMENTS])
def test_a_local_link_leads_to_the_entry_which_leads_to_nist(manual, sync_controls, directive):
    manual.configure(nist_control_link="local")
    manual.file("audit.rst", page("Audit", directive + TABLE + "\n   :catalog: CSF 2.0"))
    sync_controls()
    built = manual.build()
    ((_, href),) = built.citations("more.html")
    name, _, node_id = href.partition("#")
    assert built.body(name).find(id=node_id).a["href"].endswith("element=IA-05")
    assert built.dead_links() == manual.build("singlehtml").dead_links() == []
    pdf = manual.build("latex").pdf()
    assert pdf.dead_links == []
    assert pdf.jumps


def test_backlinks_to_sections_with_one_heading_differ(site):
    rules = "Rules\n-----\n\n:nist:control:`AC-2`\n\n"
    nested = "".join(
        f"{name}\n---\n\nNotes\n~~~~~\n\n:nist:control:`IA-5`\n\n" for name in ("In", "Out")
    )
    built = site.pages(index=TABLE, one=rules, two=rules + nested).build()
    assert [row[-1] for row in built.rows()] == ["One: Rules, Two: Rules", "In: Notes, Out: Notes"]


def test_a_withdrawn_publication_is_named_above_its_controls(site, sync):
    site.pages(index=f":nist:control:`SP 800-53r4 AC-2`{TABLE}")
    sync()
    note = site.build().body().select_one(".nist-controls strong")
    assert words(note) == "Withdrawn 2016-01-02. Replaced by NIST SP 800-53r5."
    assert note.a["href"].endswith("NIST.SP.800-53r5")


def test_a_long_list_of_backlinks_shows_its_start(site):
    site.pages(index=".. nist-bibliography::", **{f"p{n}": ":nist:`FIPS 197`" for n in range(14)})
    backlinks = site.build().body().select_one(".nist-backlinks")
    assert words(backlinks.label) == "and 4 more"
    assert len(backlinks.select(".nist-rest a")) == 4
    assert "P9 and 4 more" in " ".join(site.build("text").text("index.txt").split())


def test_an_old_edition_is_said_to_be_old_only_once(site, run, feed, tmp_path):
    (tmp_path / "old").write_text(samples.security_controls("4").replace("Revision 5", "Rev. 4"))
    site.configure(nist_controls="SP 800-53r4")
    site.pages(index=f":nist:control:`AC-2; IA-5`{TABLE}{STATEMENTS}")
    run("sync", site.source, "--source", feed, "--source", tmp_path / "old")
    built = site.build()
    assert built.rows() == [["AC-2", "Accounts", "Index"], ["IA-5", "Passwords", "Index"]]
    assert words(built.body().select_one(".nist-control-heading")) == "AC-2 Accounts"
    assert words(built.body()).count("Withdrawn 2016-01-02.") == 2


def test_a_list_with_no_records_says_so_once_and_has_no_empty_column(site):
    built = site.pages(index=f":nist:control:`AC-2; IA-5`{TABLE}").build()
    assert built.rows() == [["AC-2", "Index"], ["IA-5", "Index"]]
    assert words(built.body()).count("not been checked") == 1


PARTS = "AC-2b.1; AC-2(1)(a); AC-2b.7; AC-2"


@pytest.mark.parametrize("builder", ["html", "singlehtml"])
def test_a_local_link_lands_on_the_cited_part(site, sync_controls, builder):
    site.configure(nist_control_link="local")
    site.pages(index=f":nist:control:`{PARTS}`{TABLE}", audit=STATEMENTS)
    sync_controls()
    built = site.build(builder)
    audit = built.body("audit.html" if builder == "html" else "index.html")
    assert [words(audit.find(id=url.partition("#")[2])) for _, url in built.citations()] == [
        "[Selection (one or more): lock; erase] idle logins.",
        "Use robots.",
        "Then:",
        "AC-2 Accounts",
    ]
    assert built.dead_links() == []


def test_a_local_link_lands_on_the_cited_part_in_a_pdf(site, sync_controls):
    site.configure(nist_control_link="local")
    site.pages(index=f":nist:control:`{PARTS}`", audit=STATEMENTS)
    sync_controls()
    built = site.build("latex")
    assert "hyperref[\\detokenize{audit:nist-control-audit-sp-800-53r5-ac-2-part-b-1}]" in (
        built.text("manual.tex")
    )
    assert built.pdf().dead_links == []


@pytest.mark.parametrize("builder", ["text", "man", "texinfo"])
def test_the_parts_keep_their_letters_in_every_builder(site, sync_controls, builder):
    site.pages(index=f":nist:control:`AC-2`{STATEMENTS}")
    sync_controls()
    name = {"text": "index.txt", "man": "manual.1", "texinfo": "manual.texi"}[builder]
    text = site.build(builder).text(name)
    assert all(part in text for part in ("b. Then:", "1. [Selection", "(a) Use robots."))


def test_the_parts_keep_their_letters_in_a_greek_pdf(site, sync_controls):
    need("xelatex", "kpsewhich")
    if not subprocess.run(["kpsewhich", "FreeSerif.otf"], capture_output=True).stdout:
        pytest.skip("Sphinx's fonts for XeLaTeX are not installed")
    site.configure(language="el", latex_engine="xelatex", latex_use_xindy=False)
    site.pages(index=f":nist:control:`AC-2`{STATEMENTS}\n\nOwn list:\n\n(a) One\n(b) Two")
    sync_controls()
    text = site.build("latex").pdf().text
    assert "b. Then:" in text
    assert "(a) Use robots." in text
    assert "(b) Two" not in text


@pytest.mark.parametrize("builder", ["html", "singlehtml"])
def test_a_long_list_has_a_heading_for_each_family(site, builder):
    labels = [f"{family}-{number}" for family in ("SI", "AC") for number in range(1, 14)]
    short = f":nist:control:`{'; '.join(labels[1:])}`"
    assert not site.pages(index=short + TABLE).build(builder).body().select(".nist-family")
    built = site.pages(index=f"{short} :nist:control:`SI-1`{TABLE}{TABLE}").build(builder)
    for listing in built.body().select(".nist-controls"):
        targets = [listing.find(id=a["href"][1:]) for a in listing.select(".nist-families a")]
        assert [(each.name, words(each)) for each in targets] == [
            ("h3", "AC Access Control"),
            ("h3", "SI System and Information Integrity"),
        ]
    assert len(built.rows()) == 52
    assert built.dead_links() == []


def test_pages_with_one_title_and_long_docnames_are_numbered(site):
    names = [f"mapping/components/{name}/identification/control" for name in ("a", "b")]
    for name in names:
        site.file(f"{name}.rst", page("Logins", ":nist:control:`IA-2`"))
    assert site.pages(index=toctree(*names) + TABLE).build().rows() == [
        ["IA-2", "Logins, Logins (2)"]
    ]
