"""A records file of any released format must open, whole. Never edit the files in formats/."""

import json
from pathlib import Path

from sphinx_nistpubid import parse
from sphinx_nistpubid.records import Request
from sphinx_nistpubid.records.lockfile import load_lockfile, save_lockfile

FORMATS = Path(__file__).parent / "formats"


def test_version_1_gives_the_same_answers():
    records = load_lockfile(FORMATS / "version-1.json")

    def answer(typed, latest=False):
        return records.answer(Request(parse(typed), latest))

    assert answer("SP 800-53r4").found[0].status.summary() == "withdrawn, replaced by SP 800-53r5"
    assert answer("SP 800-53", latest=True).found[0].record.id == "NIST SP 800-53r5-upd1"
    assert answer("TN 1297").found[0].record.editors[0].with_initials() == "Bassham LE III"
    assert answer("10.6028/NIST.TN.1").found[0].record.id == "NIST TN 1297"
    assert answer("SP 800-53r9") == ((), ("SP 800-53r5",))
    assert answer("FIPS 197") is None


def test_version_1_loses_nothing_when_it_is_saved_again(tmp_path):
    save_lockfile(tmp_path / "new", load_lockfile(FORMATS / "version-1.json"), None)
    old, new = (json.loads(p.read_bytes()) for p in (FORMATS / "version-1.json", tmp_path / "new"))
    assert new == old
