import pytest

from sphinx_nistpubid import PubIDError, parse
from sphinx_nistpubid.pubid.citations import read_citation, split_role


@pytest.mark.parametrize(
    "marked",
    [
        "[SP 800-63B-4], Section 3.1.1",
        "Appendix A of [SP 800-38A]",
        "[SP 800-38A] Appendix A",
        "[FIPS 204] Algorithm 18",
        "[SP 800-53r5] AC-2(1)",
        "[SP 800-53r5] PT-2",
        "AC-2 in [SP 800-53r5]",
        "[CSWP 29] PR.AA-01",
        "[FIPS 186-5] C.3.3",
        "[FIPS 186-5] E.1",
        "[FIPS 197] 5.1",
        "[FIPS 197] §5.1",
        "§ 5 [FIPS 197]",
        "[FIPS 197] p. 5",
        "[FIPS 197], pp. 5–7",
        "[SP 800-57pt1r5] Sec. 5",
        "[SP 800-53r5] (Table 2)",
        "[SP 800-63B-4] Sections 3 and 4",
        "Figure 3 of [FIPS 197], Table 2",
        "[FIPS 81] Section 2",
        "[NBS NSRDS 3], Section 9",
        "[TN 1297], Eq. (3)",
        "[TN 1297], Eqs. (A-3) and (A-4)",
        "[TN 1297], Eqs. (3)–(5)",
        "[TN 1297] (Eq. (3a))",
        "[TN 1297], Section 3 (b)",
        "[TN 1297], paragraph (b)(1)",
        "Equation (3.1) of [TN 1297]",
        "[SP 800-73-4], Part 2, Section 3.2",
        "[SP 800-73-4] (Part 1)",
        "Section 3 of Part 2 of [SP 800-73-4]",
    ],
)
def test_a_locator_stays_as_typed(marked):
    before, rest = marked.split("[")
    identifier, after = rest.split("]")
    citation = read_citation(before + identifier + after)
    assert citation.before == before
    assert citation.after == after
    assert str(citation.pubid).endswith(identifier)


@pytest.mark.parametrize(
    "text",
    ["NBS NSRDS 3 Section 9", "Natl. Inst. Stand. Technol. Spec. Publ. 1000 Sec. 9, Table 2"],
)
def test_section_as_a_part(text):
    assert read_citation(text).pubid.parts == ("sec9",)


@pytest.mark.parametrize(
    ("text", "identifier", "before"),
    [
        ("Part 2 of SP 800-57", "SP 800-57pt2", ""),
        ("Section 3 of Part 1 of NIST SP 800-57 Rev. 5", "SP 800-57pt1r5", "Section 3 of "),
        ("Volume II of SP 800-60 Rev. 1", "SP 800-60v2r1", ""),
        ("Revision 4 of SP 800-53", "SP 800-53r4", ""),
        ("Part 2 of SP 800-73-5", "SP 800-73pt2-5", ""),
    ],
)
def test_a_part_or_a_revision_may_come_first(text, identifier, before):
    citation = read_citation(text)
    assert (str(citation.pubid), citation.before) == (f"NIST {identifier}", before)


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("Part 2 of SP 800-57 Part 1", "both the parts"),
        ("Part 2 of https://doi.org/10.6028/NIST.SP.800-57pt1r5", "not a NIST series"),
        ("TN 1297, Formula (3)", r"'Formula \(3\)' is not understood"),
    ],
)
def test_what_is_neither_a_part_nor_a_locator(text, problem):
    with pytest.raises(PubIDError, match=problem):
        read_citation(text)


@pytest.mark.parametrize(
    ("text", "suffix"),
    [
        ("NIST IR 8170/Upd1-202003", "IR.8170-upd"),
        ("SP 800-53r4/Upd3-20150122", "SP.800-53r4"),
        ("AI 800-1 2pd", "AI.800-1.2pd"),
        ("NIST.AI.800-1.ipd2.pdf", "AI.800-1.2pd"),
        ("HB 150-3, 2025 Edition", "HB.150-3-2025"),
        ("SP 365 2024 Edition", "SP.365-2024"),
        ("SP 1181 (2025)", "SP.1181e2025"),
        ("SP 1181 (2014)", "SP.1181"),
    ],
)
def test_the_dois_of_dated_updates_and_new_editions(text, suffix):
    assert parse(text).doi == f"10.6028/NIST.{suffix}"


def test_fragment():
    citation = read_citation("FIPS 202#page=28, Section 3")
    assert str(citation.pubid) == "NIST FIPS 202"
    assert citation.fragment == "page=28"
    assert citation.after == ", Section 3"


@pytest.mark.parametrize(
    "text",
    [
        "SP 800-53r4.1",
        "SP 800-171 Rev 2.1",
        "FIPS 197 Section",
        "FIPS 197 and more",
        "see FIPS 197",
    ],
)
def test_text_that_is_no_locator_is_refused(text):
    with pytest.raises(PubIDError):
        read_citation(text)


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("FIPS 203; FIPS 204", [("", "FIPS 203", True), ("", "FIPS 204", True)]),
        ("FIPS 203; !FIPS 204;", [("", "FIPS 203", True), ("", "FIPS 204", False)]),
        ("KEM <FIPS 203>; DSA <FIPS 204>", [("KEM", "FIPS 203", True), ("DSA", "FIPS 204", True)]),
        ("AES; the standard <FIPS 197>", [("AES; the standard", "FIPS 197", True)]),
        ("NBS report ; 2751", [("", "NBS report ; 2751", True)]),
    ],
)
def test_splitting_a_role(text, items):
    assert [(item.title, item.target, item.linked) for item in split_role(text, ())] == items
