"""The library's lists of authors are completed from the title page, but only where that is safe."""

import pytest

from ... import samples
from .. import made_up

NAMED = ["Abel, Karl D.", "Quint, James G."]


def record(note, names=NAMED, doi="NIST.TN.1500", title="Flows"):
    note = f'<note type="statement of responsibility">{note}</note>'
    return samples.mods("", "", f"<title>{title}</title>", samples.located(doi) + note, names)


@pytest.mark.parametrize(
    ("note", "authors"),
    [
        ("K. D. Abel; H. R. Birch; J. G. Quint.", "Abel KD, Birch HR, Quint JG"),
        ("Hilda Birch ; J.G. Quint ;\n K. Abel", "Birch H, Quint JG, Abel KD"),
        ("K. Abel; J. Quint; E.C. van Roth; Jr.", "Abel KD, Quint JG, van Roth EC Jr"),
        ("Abel, Karl; J. Quint; Ann M. McBirch, III.", "Abel KD, Quint JG, McBirch AM III"),
    ],
)
def test_a_plain_list_of_people_adds_the_missing_authors(run, tmp_path, note, authors):
    assert made_up.shown(run, tmp_path, "TN 1500", [record(note)])["Authors"] == authors


@pytest.mark.parametrize(
    "note",
    [
        "K. D. Abel; H. R. Birch; A. Cedar.",  # The note lacks one of the record's authors.
        "K. D. Abel; H. R. Birch; P. Quint.",
        "K. D. Abel; J. G. Quint; Optics Division.",
        "K. D. Abel; J. G. Quint; National Bureau of Standards.",
        "K. D. Abel; J. G. Quint; Wendel A; Jr. Birch.",
        "K. D. Abel; J. G. Quint; Birch, Hilda R.",
        "K. D. Abel; J. G. Quint; Birch; H. R.",
        "K. D. Abel; J. G. Quint; Ana Ruiz Lopez.",
        "K. D. Abel; J. G. Quint; editor.",
        "K. D. Abel; J. G. Quint; James Quint.",
        "K. D. Abel; J. G. Quint; " + "A. " * 600,
    ],
    ids=lambda note: note[:50],
)
def test_any_other_note_changes_nothing(run, tmp_path, note):
    assert made_up.shown(run, tmp_path, "TN 1500", [record(note)])["Authors"] == "Abel KD, Quint JG"


def test_an_initial_is_not_taken_for_a_family_name(run, tmp_path):
    garbled = record("Karl Abel; Birch, Hilda R.", ["Abel, Karl", "R, Birch Hilda."])
    assert made_up.shown(run, tmp_path, "TN 1500", [garbled])["Authors"] == "Abel K, Birch HR"


@pytest.mark.parametrize("names", [["Taylor, B. N."], ["Taylor, B. N.", "Kuyatt, C. E."]])
def test_tn_1297_has_both_authors_once(run, tmp_path, names):
    shown = made_up.shown(run, tmp_path, "TN 1297", [record("", names, "NIST.TN.1297")])
    assert shown["Authors"] == "Taylor BN, Kuyatt CE"


def test_a_placeholder_is_no_subtitle(run, tmp_path):
    shown = made_up.shown(run, tmp_path, "TN 1500", [record("", title="Scales: subtitle")])
    assert shown["Title"] == "Scales"
