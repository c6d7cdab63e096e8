import pickle

import pytest

from sphinx_nistpubid import PubIDError, parse
from sphinx_nistpubid.pubid.series import SERIES
from tests.tables import cases

STYLES = ("short", "mr", "full", "abbrev")


@pytest.mark.parametrize("row", cases("styles"), ids=lambda row: row[0])
def test_each_style_converts_to_each_other(row):
    for text in row:
        assert tuple(parse(text).render(style) for style in STYLES) == row


# These are the identifiers of Table 1 in NIST's syntax, split into their elements.
@pytest.mark.parametrize(
    "row",
    [
        "NIST TN 2500 . . . . .",
        "NIST AMS 600-9 . . . . .",
        "NIST SP 800-90 B . . . .",
        "NIST IR 8011 v3 . . . .",
        "NIST IR 8183 A+v1 . . . .",
        "NIST NCSTAR 1-1 C+v1 . . . .",
        "NBS NSRDS 3 sec9 . . . .",
        "NIST TN 2135 sup . . . .",
        "NIST SP 964 indx . . . .",
        "NIST SP 800-57 pt1 r5 . . .",
        "NIST SP 800-40 . r3 . . .",
        "NIST SP 922 . e2020 . . .",
        "NIST HB 150-6 . e2020 . . .",
        "NIST SP 800-188 . . . 2pd .",
        "NIST SP 800-53 . r5 . fpd .",
        "NIST IR 8204 . . upd1 . .",
        "NIST FIPS 140 . -2 upd2 . .",
        "NIST SP 800-53 . r4 upd3 . .",
        "NIST SP 800-53 A r4 upd1 . .",
        "NIST SP 800-60 v1 r1 . . .",
        "NIST SP 800-57 pt1 r4 . . .",
        "NIST SP 800-73 . -4 upd1 . .",
        "NIST SP 800-85 B -4 . ipd .",
        "NIST SP 1800-13 B . . 2pd .",
        "NIST SP 1800-19 B . . iprd .",
        "NIST IR 8228 . . . . spa",
    ],
)
def test_nist_examples_have_their_elements_and_print_both_ways(row):
    cells = [None if cell == "." else cell for cell in row.split()]
    publisher, series, number, parts, edition, update, stage, translation = cells
    parts = tuple(parts.split("+")) if parts else ()
    code = number + "".join(parts) + (edition or "") + (f"-{update}" if update else "")
    words = [word for word in (publisher, series, code, stage, translation) if word]
    for text in (" ".join(words), ".".join(words)):
        p = parse(text)
        assert p.publisher == publisher
        assert p.series == series
        assert p.number == number
        assert p.parts == parts
        assert p.edition == edition
        assert p.update == update
        assert p.stage == stage
        assert p.translation == translation
        assert str(p) == " ".join(words)
        assert p.render("mr") == ".".join(words)


@pytest.mark.parametrize("series", SERIES.values(), ids=lambda series: series.code)
def test_every_name_of_every_series_is_read(series):
    number = "2020-08" if series.code == "ITLB" else "312"
    for name in series.spellings():
        assert parse(f"{series.publisher or 'NIST'} {name} {number}").series == series.code


def test_style_names():
    p = parse("SP 800-53r5")
    assert p.render("long") == p.render("full")
    assert p.render("abbreviated") == p.render("abbrev")
    assert p.render("short", publisher=False) == "SP 800-53r5"
    with pytest.raises(ValueError, match="use one of short"):
        p.render("apa")


def test_an_identifier_is_an_immutable_value():
    p = parse("sp 800-53 rev 5")
    assert p.source == "sp 800-53 rev 5"
    assert len({p, parse("10.6028/NIST.SP.800-53r5"), pickle.loads(pickle.dumps(p))}) == 1
    with pytest.raises(AttributeError):
        p.number = "800-54"


def test_sorting_is_natural():
    ordered = [
        "FIPS 81", "FIPS 140-2", "FIPS 140-3", "FIPS 197", "SP 800-53", "SP 800-53r5 ipd",
        "SP 800-53r5 2pd", "SP 800-53r5 fpd", "SP 800-53r5", "SP 800-53r5-upd1", "SP 800-53r10",
        "SP 800-53A", "SP 800-81r1", "SP 800-81-2", "SP 800-81r3", "SP 800-171", "SP 1800-1",
    ]  # fmt: skip
    assert [p.source for p in sorted(map(parse, reversed(ordered)))] == ordered


def test_an_added_series_prints_and_is_read_back():
    series = {"QIS": ("Quantum Information Series", "Quantum Inf. Ser.")}
    p = parse("qis 4 rev 2", series)
    assert p.render("abbrev") == "Natl. Inst. Stand. Technol. Quantum Inf. Ser. 4, Rev. 2"
    assert p.doi == "10.6028/NIST.QIS.4r2"
    assert all(parse(p.render(style), series) == p for style in STYLES)
    with pytest.raises(PubIDError):
        parse("QIS 4")
