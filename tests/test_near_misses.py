"""Long text that almost is markup or an identifier must not keep us from reading what follows.

Each text is long enough that a pattern which backtracks would not finish. No test here is timed.
"""

import json
import random

import pytest

from sphinx_nistpubid import PubIDError
from sphinx_nistpubid.citing import CitationKind, Lookup, read_settings
from sphinx_nistpubid.citing.mentions import mentions

from .sites import DOI

OF_IDENTIFIERS = [
    *("NIST", "NIST ", "SP ", "FIPS ", "800-", "53", "1", "Rev", "Rev. ", " of ", "draft ", "AC-2"),
    *("-", " ", ".", ",", ";", "(", ")", "/", "<", ">", "#", "\n", "\t", "a", " and ", "May "),
    *("county ", "2016", "10.6028/", "https://csrc.nist.gov/", "Part 2 of ", "Eq. (3)", "[2]"),
]
# A pattern that ignores case takes each of these letters for a plain one, but `lower` does not.
LOOK_ALIKES = {"I": "İ", "i": "ı", "s": "ſ", "S": "ſ", "K": "\u212a", "k": "\u212a"}
WHOLE_MENTIONS = [
    *("NIST PRIVACY FRAMEWORK 1.0", "NIST Risk Management Framework (RMF)", "NIST CSF version 1.1"),
    *("FIPS Publication 140-2", "NIST Special Publication 800-53 Revision 4", "NISTIRs 8259A"),
    *("Federal Information Processing Standards 199", "the initial public draft of FIPS 203"),
    *("NIST Handbook 44 (April 2020)", "SP 800-57 Part III, first revision", "SP 800-38A/B"),
]
OF_MARKUP = [
    *(
        "-   ",
        "> ",
        "1. ",
        "[",
        "](",
        "![",
        "`",
        "``",
        "*",
        "_",
        "|",
        "<a ",
        "<!--",
        "\\",
        "&",
        "$",
    ),
    *(":", "::", ".. ", ":nist:", "{nist}", "{", "=", "+-", "https://", "nist.gov/", "# ", '"'),
    "nistpubid: ",
]


def near_misses(seed, pieces, count, length):
    chooser = random.Random(seed)
    for _ in range(count):
        start, unit = ("".join(chooser.choices(pieces, k=chooser.randint(1, 3))) for _ in range(2))
        yield start + unit * (length // len(unit))


@pytest.mark.parametrize("seed", range(2))
def test_the_recogniser_of_mentions(seed):
    for text in near_misses(seed, OF_IDENTIFIERS, 40, 20_000):
        *_, last = mentions(f"{text}.\n\nIt is so. See FIPS 46-3.")
        assert last.identifier == "FIPS 46-3", text[:40]


@pytest.mark.parametrize("mention", WHOLE_MENTIONS)
def test_letters_whose_case_is_not_plain(mention):
    chooser = random.Random(mention)
    for _ in range(50):
        text = "".join(LOOK_ALIKES.get(c, c) if chooser.random() < 0.2 else c for c in mention)
        *_, last = mentions(f"{text}.\n\nIt is so. See FIPS 46-3.")
        assert last.identifier == "FIPS 46-3", text


@pytest.mark.parametrize("role", [CitationKind.PLAIN_ROLE, CitationKind.CONTROL])
@pytest.mark.parametrize("length", [450, 20_000])
def test_the_roles(role, length):
    lookup = Lookup(read_settings({}), "de", None)
    for text in near_misses(length, OF_IDENTIFIERS, 60, length):
        last = lookup.split(f"{text} nonsense", role)[-1]
        assert isinstance(lookup.read(last.target, role), PubIDError), text[:40]


@pytest.mark.parametrize("suffix", ["md", "rst", "py", "txt"])
def test_the_scan(tmp_path, run, feed, suffix):
    link = f"{DOI}NIST.FIPS.140-2"
    texts = [*near_misses(suffix, OF_IDENTIFIERS + OF_MARKUP, 25, 12_000), "-   " * 16]
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.{suffix}").write_text(f"{text} FIPS\n\n{link}\n")
    findings = json.loads(run("scan", tmp_path, "--diff", "-f", "json", "--source", feed).out)
    reported = {each["file"] for each in findings["findings"] if each["url"] == link}
    assert len(reported) == len(texts)
