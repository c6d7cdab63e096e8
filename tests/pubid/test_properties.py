from contextlib import suppress

from hypothesis import given, seed, settings
from hypothesis import strategies as st

from sphinx_nistpubid import PubID, PubIDError, parse
from sphinx_nistpubid.pubid.citations import read_citation
from sphinx_nistpubid.pubid.series import SERIES
from sphinx_nistpubid.pubid.vocabulary import LANGUAGES, PART_TYPES, STAGE_IDS, STAGE_TYPES

STYLES = ("short", "mr", "full", "abbrev")
quick = settings(max_examples=500, deadline=None, database=None)


def optional(strategy):
    return st.none() | strategy


def joined(*strategies):
    return st.tuples(*strategies).map(lambda pieces: "".join(map(str, pieces)))


@st.composite
def identifiers(draw):
    """Draw identifiers that NIST could issue. Some series cannot have a year or a version."""
    series = draw(st.sampled_from(sorted(set(SERIES) - {"ITLB", "AMS"})))
    number = str(draw(st.integers(236, 499)))
    edition = joined(st.sampled_from(["r", "e", "ver"]), st.integers(1, 9))
    if series == "FIPS":
        edition = joined(st.just("-"), st.integers(1, 9))
    elif series == "SP" and draw(st.booleans()):
        number = f"800-{draw(st.integers(300, 450))}"
        edition |= joined(st.just("-"), st.integers(1, 9))
    elif draw(st.booleans()):
        number += f"-{draw(st.integers(1, 1800))}"
    if series in ("HB", "LC", "MP"):
        edition |= joined(st.sampled_from(["r", "e"]), st.integers(1950, 2030))
    parts = draw(st.lists(st.sampled_from("ABCDEFGH"), max_size=1))
    kinds = draw(st.lists(st.sampled_from(list(PART_TYPES)), max_size=2 - len(parts), unique=True))
    for kind in sorted(kinds, key=lambda kind: kind == "add"):
        needs_id = kind in ("pt", "v", "sec")
        parts.append(kind + str(draw(st.integers(2, 30) if needs_id else st.sampled_from(["", 2]))))
    return PubID(
        draw(st.sampled_from(["NIST", "NBS"])),
        series,
        number,
        tuple(parts),
        draw(optional(edition)),
        draw(optional(joined(st.just("upd"), st.integers(1, 9)) | st.just("20140115"))),
        draw(
            optional(joined(st.sampled_from(list(STAGE_IDS)), st.sampled_from(list(STAGE_TYPES))))
        ),
        draw(optional(st.sampled_from(list(LANGUAGES)))),
    )


@seed(1901)
@quick
@given(identifiers())
def test_every_style_is_read_back(pubid):
    for style in STYLES:
        assert parse(pubid.render(style)) == pubid


HEADS = ["SP 800-53", "SP 800-63", "FIPS 140", "NISTIR 8228", "NBS CIRC 25", "HB 150", "SP 500-1"]
HEADS += [
    "10.6028/NIST.TN.1",
    "https://csrc.nist.gov/pubs/sp/800/",
    "csrc.nist.gov/publications/fips/",
]
PIECES = [
    "r",
    "rev",
    "e",
    "ed",
    "ver",
    "v",
    "vol",
    "p",
    "pt",
    "sec",
    "sup",
    "supp",
    "add",
    "ins",
    "err",
    "app",
    "index",
    "upd",
    "u",
    "draft",
    "ipd",
    "2pd",
    "final",
    "es",
    "spa",
    "A",
    "B",
    "E",
    "II",
    "1",
    "2",
    "05",
    "2019",
    "20140115",
    "Jan",
    "May",
    "-",
    "-",
    ".",
    ",",
    "/",
    "(",
    ")",
    "_",
    ":",
    ";",
    "#",
    "§",
    "Section",
    ".pdf",
    "²",
    "İ",
] + [" "] * 6
near_misses = joined(
    st.sampled_from(HEADS), st.lists(st.sampled_from(PIECES), max_size=7).map("".join)
)


@seed(1988)
@quick
@given(near_misses | st.text(max_size=600))
def test_any_text_gives_an_identifier_or_the_one_error(text):
    with suppress(PubIDError):
        assert isinstance(read_citation(text).pubid, PubID)
    with suppress(PubIDError):
        assert isinstance(parse(text), PubID)


@seed(2022)
@quick
@given(near_misses)
def test_whatever_is_accepted_is_read_back(text):
    try:
        pubid = parse(text)
    except PubIDError:
        return
    assert pubid.url.startswith("https://")
    for style in STYLES:
        assert parse(pubid.render(style)) == pubid
