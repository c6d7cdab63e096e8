"""An identifier breaks in a narrow cell of a PDF, and nowhere else."""

import re

import pytest

IDENTIFIERS = ["SP 800-108r1-upd1", "SP 800-57pt1r5", "IR 8228", "FIPS 197", "SP 800-53Ar5"] * 2


def table(columns, options=""):
    rows = (
        "   * - " + "\n     - ".join(f":nist:{style}:`{each}`" for each in IDENTIFIERS[:columns])
        for style in ("short", "mr", "abbrev", "full")
    )
    return f".. list-table:: As in :nist:mr:`IR 8228`\n   {options}\n\n" + "\n".join(rows) + "\n\n"


@pytest.mark.parametrize("columns", [8, 10])
def test_nothing_runs_out_of_its_cell(site, columns):
    site.pages(index=table(columns, ":widths:" + " 1" * columns))
    pdf = site.build("latex").pdf()
    assert "Overfull" not in pdf.log
    assert "upd1" in pdf.lines or "108r1-upd1" in pdf.lines


def test_running_text_keeps_an_identifier_whole(site):
    site.pages(index=" ".join(f"{'m' * (n % 7)} :nist:`SP 800-108r1-upd1`" for n in range(60)))
    assert site.build("latex").pdf().text.count("800-108r1-upd1") >= 60


def test_an_abbreviation_gets_the_space_of_a_word(site):
    preamble = r"\newcommand\measure[1]{\sbox0{#1}\typeout{WIDTH \the\wd0}}"
    words = "Natl. Inst. Stand. Technol. Tech. Note 1297"
    raw = rf".. raw:: latex{chr(10) * 2}   \measure{{\frenchspacing {words}}}"
    redefine = r"\AtBeginDocument{\renewcommand\sphinxhref[2]{\measure{#2}#2}}"
    site.configure(latex_elements={"preamble": preamble + redefine})
    log = site.pages(index=f":nist:abbrev:`TN 1297`\n\n{raw}").build("latex").pdf().log
    ours, plain = (line for line in log.splitlines() if line.startswith("WIDTH"))
    assert ours == plain


@pytest.mark.parametrize("typed", ["SP 800-57pt1r5", "IR 8286Ar1"])
def test_a_piece_breaks_as_a_last_resort(site, typed):
    site.configure(nist_index=False)
    cells = ["K1", f":nist:`{typed}`", *["Some words that go on and on. " * 9] * 3]
    site.pages(index=".. list-table::\n\n   * - " + "\n     - ".join(cells))
    pdf = site.build("latex").pdf()
    piece = typed[-7:]
    assert piece not in pdf.text
    assert piece in pdf.text.replace(" ", "")
    assert not re.search(rf"Overfull.*\n.*{piece[-3:]}", pdf.log)
