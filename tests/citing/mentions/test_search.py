import pytest

from sphinx_nistpubid.citing.mentions import mentions, read_mention
from sphinx_nistpubid.records import Request


@pytest.mark.parametrize(
    ("prose", "shown", "meant"),
    [
        ("in FIPS 140 mode", "FIPS 140", "FIPS 140 (latest)"),
        ("see NIST 800-53.", "NIST 800-53", "SP 800-53 (latest)"),
        ("NIST SP\n800-38D is", "NIST SP\n800-38D", "SP 800-38D (latest)"),
        ("NIST SP 800-38 D, which", "NIST SP 800-38 D", "SP 800-38D (latest)"),
        ("SP 800-56 A rev 3 has", "SP 800-56 A rev 3", "SP 800-56Ar3"),
        ("SP 800-53 A control is", "SP 800-53", "SP 800-53 (latest)"),
        ("Revision 4 of NIST SP 800-53", "NIST SP 800-53", "SP 800-53r4"),
        ("Part 2 of SP 800-57", "SP 800-57", "SP 800-57pt2 (latest)"),
        ("the draft of FIPS 203", "FIPS 203", "FIPS 203 ipd"),
        ("NIST Handbook 44 (2020)", "NIST Handbook 44", "HB 44-2020"),
        ("AES/FIPS-197 or FIPS 1", "FIPS-197", "FIPS 197 (latest)"),
    ],
)
def test_what_a_mention_means(prose, shown, meant):
    mention = next(mentions(prose))
    assert prose[mention.start : mention.end] == shown
    assert mention.is_file_name is False
    assert str(Request.of(read_mention(mention.reading)[0])) == meant


@pytest.mark.parametrize(
    "name",
    [
        "NIST.FIPS.197.pdf",
        "fips-197.txt",
        "'fips-186-3'",
        "crypto/fips140",
        "FIPS_186-3/x",
        "FIPS 197.pdf",
    ],
)
def test_a_file_name(name):
    assert [mention.is_file_name for mention in mentions(f"See {name}, then.")] == [True]


def test_an_algorithm_is_no_mention_but_a_framework_with_its_version_is():
    prose = "The NIST SHA3 OID, NIST AES-256 and NIST CSF 2.0."
    assert [mention.identifier for mention in mentions(prose)] == ["NIST CSF 2.0"]
