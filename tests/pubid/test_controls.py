import pytest

from sphinx_nistpubid import PubIDError
from sphinx_nistpubid.pubid.catalogs import CATALOGS
from sphinx_nistpubid.pubid.controls import controls_in_locator, read_control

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
        (f"{CPRT}/CSF_1_1_0/home?element=PR.AC-1", "CSWP 6 PR.AC-1"),
        ("pr.aa–01", "CSF 2.0 PR.AA-01"),
        ("CSF 2.0 ID.AM-1", "CSF 2.0 ID.AM-01"),
        ("SP 800-171r3 3.5.3", "SP 800-171r3 03.05.03"),
        ("SP 800-171r2 3.5.3", "SP 800-171r2 3.5.3"),
        ("03.01.01.d.02", "SP 800-171r3 03.01.01.d.2"),
        ("ps.1.1", "SSDF 1.1 PS.1.1"),
        ("PS-1", "SP 800-53r5 PS-1"),
    ],
)
def test_spellings(typed, meant):
    control = read_control(typed).control
    assert f"{control.catalog.removeprefix('NIST ')} {control}" == meant


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("3.13.11", "'SP 800-171r2 3.13.11' for that, or '03.13.11'"),
        ("ID.AM-1", "'CSF 1.1 ID.AM-1' for that, or 'ID.AM-01'"),
        ("UA-2", "did you mean 'AU-2'"),
        ("CSF 2.0 AC-2", "no label of that form"),
        *((typed, "not the label of a control") for typed in ("", "AC", "AC-2(1")),
        *((typed, "part them with ';'") for typed in ("AC-2 and AC-3", "IR-4, IR-5, IR-6")),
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
        ("SP 800-171r3", "Section 3.5.3", []),
        ("SP 800-171r3", "03.05.03", ["03.05.03"]),
    ],
)
def test_among_locators(catalog, locator, labels):
    assert [str(each) for each in controls_in_locator(CATALOGS[catalog], locator)] == labels
