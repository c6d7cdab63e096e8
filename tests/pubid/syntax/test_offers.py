"""An error never advises an identifier that would be another error."""

import ast
import random
import re

import pytest

from sphinx_nistpubid import PubIDError, parse
from sphinx_nistpubid.pubid import try_parse
from sphinx_nistpubid.pubid.citations import read_citation

from ...tables import cases

ENDINGS = [
    *(" (2024)", " [2019]", " (May 2020)", " (Draft)", " (Rev. 5)", " a"),
    *(" rev", " part", " Vol.", " update", " edition", " version"),
    *(", Section 2.20 Scales", " (Section 3 Scope)", " §3 notes", ", Appendix B Notes"),
]


def offered_by(error):
    """Return the quoted texts that have a digit, except for the example of a locator."""
    quoted = map(ast.literal_eval, re.findall(r"""'[^']*'|"[^"]*\"""", error.fix))
    return [text for text in quoted if re.search(r"\d", text) and not text.startswith(",")]


def mistyped(chance, text):
    if chance.random() < 0.4:
        at = chance.randrange(len(text))
        text = text[:at] + chance.choice(["", "x", "1", " ", text[at] * 2]) + text[at + 1 :]
    return text + "".join(chance.sample(ENDINGS, chance.randrange(3)))


@pytest.mark.parametrize("read", [parse, read_citation])
def test_every_identifier_that_an_error_offers_can_be_parsed(read):
    chance, offers = random.Random(34), {}
    typed = [row[0] for name in ("typed", "spellings", "meant") for row in cases(name) if row[0]]
    for _ in range(4000):
        text = mistyped(chance, chance.choice(typed))
        try:
            read(text)
        except PubIDError as error:
            offers |= dict.fromkeys(offered_by(error), text)
    assert len(offers) > 300
    assert {text: offer for offer, text in offers.items() if not try_parse(offer)} == {}


@pytest.mark.parametrize("identifier", ["Handbook 44 (2024)", "Handbook 44 [2024]"])
def test_an_offer_keeps_its_closing_bracket(identifier):
    with pytest.raises(PubIDError) as raised:
        read_citation(f"{identifier}, Section 2.20 Scales")
    assert offered_by(raised.value) == [identifier]
