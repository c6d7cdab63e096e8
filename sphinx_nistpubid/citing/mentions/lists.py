"""Finds the items of a list that shares its start: "FIPS 203, 204 and 205", "SP 800-90A/B"."""

from __future__ import annotations

import re

from ...pubid.well_known import known_of
from .candidate import SPACE, WORD_END, Candidate, compiled, parsed, text_before

_JOINT = rf"(?P<slash> ?/ ?)|(?P<last>,?{SPACE}(?:and/or|and|or|&){SPACE})|(?:,{SPACE}|、)"
_ITEM = (
    rf"(?:{_JOINT})(?P<item>(?P<whole>1?800-)?\d{{1,4}}[A-H]?(?:r\d|-\d)?|[A-H](?:r\d|-\d)?)"
    rf"{WORD_END}(?![-.,]\d|[+#%_])"
)
_END_OF_PHRASE = re.compile(r"\s{0,3}(?:[.,;:)/|。、]|\Z)|\s{1,90}(?:and|or)\s")
_COUNTED = re.compile(r"[\s-]{1,90}(?:times|bits?|bytes?|days|other|more|further|of)\b")
_MOST_APART = 5  # People list FIPS that came out together, such as 199 and 200.


def next_item(text: str, previous: Candidate) -> Candidate | None:
    """Return the item of a list that follows `previous`, or None if no shape proves an item."""
    match = compiled(_ITEM).match(text, previous.read_to)
    if match is None:
        return None
    pubid = previous.pubid
    if pubid.series not in ("SP", "FIPS", "IR") or pubid.as_typed.name:
        return None
    ends_phrase = bool(match["slash"] or _END_OF_PHRASE.match(text, match.end()))
    if pubid.series == "SP":
        identifier = _special_publication(match, previous, ends_phrase)
    elif pubid.series == "IR":  # We take only another letter of the same report.
        item = match["item"]
        identifier = f"NISTIR {item}" if _is_letter_of(item, pubid.number) else ""
    else:
        identifier = _fips(match, previous, ends_phrase)
    if not identifier or not parsed(identifier):
        return None
    return Candidate.at(*match.span("item"), identifier)._replace(is_tentative=True)


def _is_letter_of(item: str, number: str) -> bool:
    """Tell whether the item is this number with a letter after it, as "53A" is for "53"."""
    return item[:-1] == number and item[-1].isalpha()


def _special_publication(match: re.Match[str], previous: Candidate, ends_phrase: bool) -> str:
    """Return the identifier of an item that follows an SP, or "" if the item may be other words."""
    item, pubid = match["item"], previous.pubid
    if match["whole"]:
        return f"SP {item}"
    if item[0].isalpha():  # In "SP 800-38A and C code", the letter is a word.
        is_next = bool(pubid.parts) and "A" <= pubid.parts[0] < item[0]
        is_in_list = text_before(match.string, previous.start, 2) == ", " and previous.is_tentative
        return f"SP {pubid.number}{item}" if is_next and (ends_phrase or is_in_list) else ""
    # "SP 800-53/53A" and "SP 800-171/172" are safe. In "Rev. 4/5", the 5 is a revision.
    subseries, _, own = pubid.number.partition("-")
    is_sibling = own and _is_letter_of(item, own)
    is_following = match["slash"] and own.isdigit() and len(own) > 1 and item == str(int(own) + 1)
    return f"SP {subseries}-{item}" if is_sibling or is_following else ""


def _fips(match: re.Match[str], previous: Candidate, ends_phrase: bool) -> str:
    """Return the identifier of an item that follows a FIPS, or "" if the item may be a count."""
    item, pubid = match["item"], previous.pubid
    if _COUNTED.match(match.string, match.end()) or not pubid.number.isdigit():
        return ""
    if len(item) == 1:  # This is "FIPS 140-2/3".
        is_edition = match["slash"] and pubid.edition and item.isdigit()
        return f"FIPS {pubid.number}-{item}" if is_edition else ""
    other = parsed(f"FIPS {item}")
    if other is None or other.parts or not other.number.isdigit():
        return ""
    is_known = bool(known_of(other).newest)
    if other.edition:
        return f"FIPS {item}" if is_known else ""
    is_near = 0 < abs(int(other.number) - int(pubid.number)) <= _MOST_APART and int(item) >= 197
    is_listed = (is_near and (ends_phrase or match["last"])) or (is_known and ends_phrase)
    return f"FIPS {item}" if is_listed else ""
