import pytest

from sphinx_nistpubid import PubIDError
from sphinx_nistpubid.pubid.controls.catalogs import CATALOGS
from sphinx_nistpubid.pubid.controls.control import controls_in_locator
from sphinx_nistpubid.pubid.controls.labels import read_control
from sphinx_nistpubid.pubid.controls.lists import split_labels

SEARCH = "https://csrc.nist.gov/Projects/risk-management/sp800-53-controls/release-search"
CPRT = "https://csrc.nist.gov/projects/cprt/catalog#/cprt/framework/version"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((typed, "SP 800-53r5 AC-2") for typed in ("ac-02", "AC\u20112", "AC 2", "AC2", " AC—2 ")),
        *((typed, "SP 800-53r5 AC-2(1)") for typed in ("AC-02 (01)", "ac-2.1", "AC-2( 1 )")),
        *((t, "SP 800-53r5 AC-2d.1") for t in ("AC-2(d)(1)", "AC-2 d.1.", "ac-2_smt.d.1")),
        *((t, "SP 800-53r5 IA-5(1)(a)") for t in ("IA-5 (1) (a)", "ia-05(01)a", "ia-5.1_smt.a")),
        ("NIST SP 800-53 Rev. 4, control AC-2(10)", "SP 800-53r4 AC-2(10)"),
        ("AC-2 of SP 800-53r4", "SP 800-53r4 AC-2"),
        ("SP 800-53r4 AP-1", "SP 800-53r4 AP-1"),
        (f"{CPRT}/SP_800_53_5_1_1/home?element=AC-02%2801%29", "SP 800-53r5 AC-2(1)"),
        (f"{CPRT}/CSF_1_1_0/home?element=PR.AC-1", "CSF 1.1 PR.AC-1"),
        ("pr.aa–01", "CSF 2.0 PR.AA-01"),
        ("CSF 2.0 ID.AM-1", "CSF 2.0 ID.AM-01"),
        ("SP 800-171r3 3.5.3", "SP 800-171r3 03.05.03"),
        ("SP 800-171r2 3.5.3", "SP 800-171r2 3.5.3"),
        ("03.01.01.d.02", "SP 800-171r3 03.01.01.d.2"),
        ("ps.1.1", "SSDF 1.1 PS.1.1"),
        ("PS-1", "SP 800-53r5 PS-1"),
        *((t, "SP 800-53r5 AC-2") for t in ("NIST AC-2", "800-53 control AC-2", "AC-02a.[01]")),
        *((t, "SP 800-171r3 03.01.01.e") for t in ("03.01.01e", "03.01.01.E")),
        *((t, "SP 800-172r3 03.01.01E") for t in ("03.01.01E", "SP 800-172 03.01.01E")),
        *((t, "SP 800-172 3.1.2e") for t in ("3.1.2e", "SP 800-172 3.1.2e", "AC.L3-3.1.2e")),
        *((t, "SP 800-171r2 3.5.3") for t in ("CMMC IA.L2-3.5.3", "IA.L2-3.5.3[a]")),
        *((t, "CSF 1.1 PR.IP-12") for t in ("PR.IP-12", "NIST CSF PR.IP-12")),
        *(
            (t, "SP 800-172r3 03.01.09E.a")
            for t in ("03.01.09E-a", "ES-03.01.09E-a", "03.01.09E.a")
        ),
        ("03.02.01E-a-1", "SP 800-172r3 03.02.01E.a.1"),
        *((t, "SP 800-172r3 03.01.09E") for t in ("A.03.01.09E.a[01]", "DS-A.03.01.09E.a.01")),
        ("3.3.1e", "SP 800-172 3.3.1e"),
        ("AI RMF 1.0 GV-1", "AI 100-1 GV-1"),
        ("PR.DS-10", "CSF 2.0 PR.DS-10"),
        ("GV.OC-1", "CSF 2.0 GV.OC-01"),
        ("3.17.1", "SP 800-171r3 03.17.01"),
        ("GV", "CSF 2.0 GV"),
        ("ct.dm-p10", "Privacy Framework 1.0 CT.DM-P10"),
        ("AI RMF Measure-2.11", "AI RMF 1.0 MEASURE 2.11"),
        ("SP 800-82r3 AC-2", "SP 800-82r3 AC-2"),
        (f"{SEARCH}#!/control?version=5.1&number=AC-2", "SP 800-53r5 AC-2"),
        ("https://nvd.nist.gov/800-53/Rev4/control/AC-2#enhancement-3", "SP 800-53r4 AC-2(3)"),
    ],
)
def test_spellings(typed, meant):
    (control,) = read_control(typed).controls
    assert f"{control.catalog.removeprefix('NIST ')} {control}" == meant


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("3.13.11", "'SP 800-171r2 3.13.11' or 'SP 800-171r3 3.13.11'"),
        ("ID.AM-1", "'CSF 1.1 ID.AM-1' or 'CSF 2.0 ID.AM-1'"),
        ("AC.L1-b.1.i", "Federal Acquisition Regulation"),
        ("AC.L2-3.1.2e", "did you mean 'AC.L3-3.1.2e'"),
        ("AR-2", "Appendix J of SP 800-53r4, which NIST merged into"),
        ("TR-1", "or write 'SP 800-53r4 TR-1'"),
        ("SP 800-171r3 03.01.01E", "SP 800-172r3"),
        ("UA-2", "did you mean 'AU-2'"),
        ("CSF 2.0 AC-2", "no label of that form"),
        *((typed, "not the label of a control") for typed in ("", "XY", "AC-2(1", "AC-2-3")),
        *((typed, "more than one control") for typed in ("AC-2 and AC-3", "IR-4, IR-5, IR-6")),
    ],
)
def test_refusals(typed, said):
    with pytest.raises(PubIDError) as error:
        read_control(typed)
    assert said in str(error.value)


@pytest.mark.parametrize(
    ("catalog", "locator", "labels"),
    [
        ("SP 800-53r5", "Table 2, AC-2(1) and IA-5", ["AC-2(1)", "IA-5"]),
        ("SP 800-53r5", "Table C-1, pp. 12", []),
        ("SP 800-53r5", "AU-3.1, au-3.1", ["AU-3", "AU-3(1)"]),
        ("SP 800-171r3", "Section 3.5.3", []),
        ("SP 800-171r3", "03.05.03", ["03.05.03"]),
    ],
)
def test_among_locators(catalog, locator, labels):
    assert [str(each) for each in controls_in_locator(CATALOGS[catalog], locator)] == labels


@pytest.mark.parametrize(
    ("typed", "labels"),
    [
        ("AC-2 (1) (2)", "AC-2 (1)|AC-2(2)"),
        ("AC-2(1)(2), and IA–5", "AC-2(1)|AC-2(2)|IA-5"),
        ("AC-2(1, 3)", "AC-2(1)|AC-2(3)"),
        ("AC-2–AC-6", "AC-2|AC-6"),
        ("AC-2 through 6", "AC-2|AC-6"),
        ("AU-2a, d", "AU-2a|AU-2(d)"),
        ("AU-3.1,AC-11.1 (ii), CM-5(6).1", "AU-3.1|AC-11.1 (ii)|CM-5(6).1"),
        ("03.01.09E-a, b", "03.01.09E-a|03.01.09E(b)"),
        ("03.01.09E.a-b", "03.01.09E.a|03.01.09E(b)"),
        ("03.01.01E-03.01.09E", "03.01.01E|03.01.09E"),
        ("03.01.01e-g", "03.01.01e|03.01.01(g)"),
        *((single, "") for single in ("03.01.09E-a", "ES-03.02.01E-a-1", "03.01.09E, b")),
        ("GOVERN 2.1-3.2", "GOVERN 2.1|GOVERN 3.2"),
        ("3.1.1-3.1.5", "3.1.1|3.1.5"),
        ("3.1.1[a], [b]", "3.1.1[a]|3.1.1[b]"),
        ("SP 800-53, Rev. 4, AC-2/AC-3", "SP 800-53, Rev. 4, AC-2|SP 800-53, Rev. 4, AC-3"),
        ("AC and AU of SP 800-53r4", "AC of SP 800-53r4|AU of SP 800-53r4"),
        *((single, "") for single in ("AC-2", "SP 800-53 AC-2 (1) (a)", "PR.AC-1", "AC-2-3")),
    ],
)
def test_lists_and_ranges(typed, labels):
    assert "|".join(label.target for label in split_labels(typed)) == labels


def test_the_setting_settles_a_label_only_if_it_lists_one_of_the_editions():
    assert read_control("DE.CM-1", ["CSF 2.0", "SP 800-53r5"]).shown == "DE.CM-01"
    assert read_control("3.14.6e", ["SP 800-172r3"]).shown == "03.14.06E"
    for label, both in (("DE.CM-1", ["CSF 2.0", "CSF 1.1"]), ("AC-2", list(CATALOGS))):
        with pytest.raises(PubIDError, match="just one of the two"):
            read_control(label, both)


def test_two_parts_side_by_side():
    named = read_control("AU-2(a)(d)")
    assert named.shown == "AU-2(a)(d)"
    assert list(map(str, named.controls)) == ["AU-2a", "AU-2d"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((typed, "AU-3") for typed in ("AU-3.1", "Au-3.1", "AU-03.2", "AU-3.1(a)", "AU-3.1a.")),
        *((typed, "AU-12") for typed in ("AU-12.1(ii)", "AU-12.1 (iv)(a)", "au-12.1(ii)")),
        *((typed, "CM-5(6)") for typed in ("CM-5(6).1", "CM-5 (6).1(v)", "cm-5(6).1")),
    ],
)
def test_an_objective_of_a_stig_prints_as_typed_and_cites_its_control(typed, meant):
    for text in (typed, f"SP 800-53r4 {typed}"):
        named = read_control(text)
        assert named.shown == typed
        assert list(map(str, named.controls)) == [meant]
