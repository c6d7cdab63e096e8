"""A records file of any released format must open, whole. Never edit the files in formats/."""

import json
from pathlib import Path

import pytest

from sphinx_nistpubid import parse
from sphinx_nistpubid.records import Request
from sphinx_nistpubid.records.lockfile import load_records_file, save_records_file

FORMATS = Path(__file__).parent / "formats"
EACH = pytest.mark.parametrize("path", sorted(FORMATS.iterdir()), ids=lambda path: path.stem)


@EACH
def test_it_gives_the_same_answers(path):
    records = load_records_file(path)

    def answer(typed, latest=False):
        return records.answer(Request(parse(typed), latest))

    assert answer("SP 800-53r4").found[0].status.summary() == "withdrawn, replaced by SP 800-53r5"
    assert answer("SP 800-53", latest=True).found[0].record.id == "NIST SP 800-53r5-upd1"
    assert answer("TN 1297").found[0].record.editors[0].with_initials() == "Bassham LE III"
    assert answer("10.6028/NIST.TN.1").found[0].record.id == "NIST TN 1297"
    assert answer("SP 800-53r9")[:2] == ((), ("SP 800-53r5",))
    assert answer("FIPS 197") is None


def test_the_controls_of_version_2():
    controls = load_records_file(FORMATS / "version-2.json").controls
    assert controls["SP 800-53r5 AC-2"].title == "Accounts"
    assert controls["SP 800-53r5 AC-2(10)"].summary() == "withdrawn, incorporated into AC-2b"


def test_the_statements_of_version_3():
    controls = load_records_file(FORMATS / "version-3.json").controls
    assert controls["SP 800-53r5 AC-2"].statement[-1] == "  1. Lock idle logins."
    assert controls["SP 800-53r5 AC-2(10)"].statement == ()


def test_the_baselines_of_version_4():
    baseline = load_records_file(FORMATS / "version-4.json").baselines["SP 800-53r5 moderate"]
    assert [each.key for each in baseline.controls()] == [
        "SP 800-53r5 AC-2",
        "SP 800-53r5 AC-2(10)",
    ]


def test_the_day_of_an_update_in_version_5():
    records = load_records_file(FORMATS / "version-5.json").records
    assert records.get("NIST SP 800-53r5-upd1").update_day == "2020-12-08"


@EACH
def test_it_loses_nothing_when_it_is_saved_again(path, tmp_path):
    save_records_file(tmp_path / "new", load_records_file(path), None)
    assert json.loads((tmp_path / "new").read_bytes()) == json.loads(path.read_bytes())
