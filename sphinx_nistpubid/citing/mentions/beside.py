"""Reads the part, edition, draft or date that stands next to an identifier."""

from __future__ import annotations

import re

from ...pubid.syntax.dates import DATE, YEAR
from ...pubid.syntax.foreign import starts_with_foreign_element
from ...pubid.vocabulary import FOREIGN_PARTS, FOREIGN_REVISIONS
from ...pubid.well_known import known_of
from .candidate import (
    GAP,
    SPACE,
    WORD_END,
    Candidate,
    compiled,
    has_edition_or_version,
    text_before,
)

ORDINAL = r"(?:first|second|third|fourth|fifth|sixth|\d(?:st|nd|rd|th))"
_DRAFT = rf"(?:(?:initial|second|third|final){SPACE})?(?:public{SPACE})?draft"
_ELEMENTS = (
    rf"(?:revision|rev|part|pt|volume|vol|version|ver|update|upd|edition)\.?(?: \(\w{{1,4}}\.?\))?"
    rf"{GAP}(?:\d{{1,4}}(?:\.\d\d?){{0,2}}|(?-i:[IVX]{{1,4}})){WORD_END}",
    rf"[rv]\d\d?(?!\.\d){WORD_END}",
    rf"{ORDINAL}{SPACE}revision{WORD_END}",
    rf"(?:addendum|(?<=-)add|supplement{SPACE}\d){WORD_END}",
    rf"(?:[if2-9]pd|{_DRAFT}){WORD_END}",
    *FOREIGN_REVISIONS,
    *FOREIGN_PARTS,
)
# An element is a part, an edition or a draft. After a "loose" joint, which is a colon, a dash or a
# slash, its words are read but do not become part of the link.
_ELEMENT = (
    rf"(?P<joint>,?{SPACE}|[-,]|(?P<loose>{SPACE}?(?::|-{{1,3}}|/){SPACE}?))??(?P<bracket>\()?"
    rf"(?P<words>(?i:{'|'.join(_ELEMENTS)}))(?P<closed>(?(bracket)\)?))"
)
_MOST_ELEMENTS = 4
_END_OF_CLAUSE = r"\s{0,3}(?:[.;:!?)\]\"”。]|\Z)"
# These words give a version to the writer's own product, as in "version 2 of our API".
OF_OURS = rf"{SPACE}of{SPACE}(?:our|my|your|this(?! (?:publication|standard)))\b"
_LONE_LETTER = (
    r"(?P<joint>[ -]| - )(?P<words>[A-H](?:-\d|r\d)?)"
    r"(?![A-Za-zÀ-ɏ0-9_'’+#]|-[a-z]{4}|\.[A-Za-z0-9])"
)
_ELEMENT_BEFORE = (
    rf"(?i)(?<![a-z])(?:(?P<words>(?:revision|rev|part|volume|vol|version)\.?{SPACE}?"
    rf"(?:\d\d?(?:\.\d)?|[IVX]{{1,4}})|{ORDINAL}{SPACE}revision){SPACE}of|(?P<draft>{_DRAFT})"
    rf"(?:{SPACE}of)?|(?P<date>{DATE}){SPACE}(?:edition|revision|version){SPACE}of){SPACE}"
    rf"(?:the{SPACE})?(?:NIST['’]s{SPACE})?\Z"
)
_DATE_AFTER = (
    rf"(?i){SPACE}?\((?P<date>{DATE})(?: edition)?\)|,{SPACE}(?P<edition>{DATE}){SPACE}edition\b"
    rf"|:(?P<colon>{YEAR})(?!\d)"
    rf"|(?:,|{SPACE}of|,?{SPACE}dated)?{SPACE}(?P<loose>{DATE})(?={SPACE}?(?:[,.;)]|\Z))"
)
# The number may go on in a form that we cannot read: "FIPS 140 - 2", "FIPS 140-x", "SP 800-38*".
_GOES_ON = rf"(?:{SPACE}?[-/(]{{0,2}}{SPACE}?\d(?![.,]?\d)|[-.][xXnN]){WORD_END}|-?\*"
# These may name a part: "SP 800-53(A)", "SP 800-63 volume B", "SP 800-57 P3".
_UNREAD_PART = rf" ?\([A-H]\)|,?{SPACE}(?:(?i:volume|vol\.?|part){SPACE}[A-H]|P\d){WORD_END}"
# These words show that a noun has ended. Any other word may go on with it.
_AFTER_A_NOUN = "is|was|has|and|or|for|in|to|as|of|on|with"
_AFTER_AN_ARTICLE = rf"\s+(?!(?:{_AFTER_A_NOUN}|Rev\w*)\b)\w"
_REST_OF_NOUN = rf"{SPACE}(?!(?:{_AFTER_A_NOUN})\b)[a-z]"
_WHOLE_SERIES = rf"{SPACE}(?i:(?:publication )?(?:series|family))\b"


def with_words_after(text: str, found: Candidate) -> Candidate:
    """Extend a candidate by the letter, the elements and the date that follow it."""
    found = _with_lone_letter(text, found)
    for _ in range(_MOST_ELEMENTS):
        if (longer := _with_element(text, found)) is None:
            break
        found = longer
    return _with_date(text, found)


def _with_lone_letter(text: str, found: Candidate) -> Candidate:
    """Extend a candidate by a letter that stands apart, as in "SP 800-38 D".

    An "A" may begin a sentence, so that letter needs more proof.
    """
    letter, pubid = compiled(_LONE_LETTER).match(text, found.end), found.pubid
    if not letter or pubid.parts or pubid.series != "SP":
        return found
    may_be_a_word = letter["words"] == "A" and letter["joint"] != "-"
    is_followed = re.match(_AFTER_AN_ARTICLE, text[letter.end() : letter.end() + 12])
    if may_be_a_word and is_followed and not known_of(pubid).newest.startswith("A"):
        return found
    longer = found.adding(letter["words"])
    if longer is None or letter["joint"] == " - ":
        return found._replace(is_unsettled=True)
    return longer._replace(end=letter.end(), read_to=letter.end())


def _with_element(text: str, found: Candidate) -> Candidate | None:
    """Extend a candidate by the next part, edition or draft. Return None if none follows."""
    match = compiled(_ELEMENT).match(text, found.read_to)
    if match is None or _is_of_something_else(text, match):
        return None
    longer = found.adding(match["words"])
    if longer is None:
        return None
    if _may_be_ordinary_draft(text, match):
        longer = longer._replace(is_unsettled=True)
    is_open = match["bracket"] and not match["closed"]
    is_plain_draft = match["words"].lower() == "draft" and not match["bracket"]
    has_link_ended = found.end != found.read_to
    if match["loose"] or is_open or is_plain_draft or has_link_ended:
        return longer._replace(read_to=match.end(), is_tentative=True)
    return longer._replace(end=match.end(), read_to=match.end())


def _is_apart(element: re.Match[str]) -> bool:
    """Tell whether a comma, a colon, a dash or a slash parts an element from the identifier."""
    return bool(element["loose"]) or "," in (element["joint"] or "")


def _may_be_ordinary_draft(text: str, element: re.Match[str]) -> bool:
    """Tell whether an element is a bare "draft" that need not be the publication's stage.

    The word is sure only where it closes its brackets or its phrase. It is not sure in
    "FIPS 140-3 draft policies", or in a list such as "FIPS 203: draft, final".
    """
    if element["words"].lower() != "draft":
        return False
    end = element.end("words")
    if text.startswith(",", end):
        return _is_apart(element)
    return not compiled(_END_OF_CLAUSE).match(text, end)


def _is_of_something_else(text: str, element: re.Match[str]) -> bool:
    """Tell whether an element is not the publication's, as in "FIPS 197, version 2 of our API"."""
    is_apart = _is_apart(element)
    if is_apart and element["words"].lower() == "draft" and not element["bracket"]:
        # The word is a verb in "Per FIPS 204, draft the key policy".
        return bool(compiled(rf"{SPACE}[A-Za-z]").match(text, element.end()))
    owner = rf"{SPACE}of{SPACE}[A-Za-z]" if is_apart else OF_OURS
    return bool(compiled(owner).match(text, element.end("words")))


def _with_date(text: str, found: Candidate) -> Candidate:
    """Extend a candidate by the date that follows it.

    A date in brackets is the mention's own. Any other date may belong to the sentence, so it makes
    the candidate tentative.
    """
    match = compiled(_DATE_AFTER).match(text, found.read_to)
    if match is None or (match["loose"] and has_edition_or_version(found.pubid)):
        return found
    date = match["date"] or match["edition"] or match["colon"] or match["loose"]
    longer = found.adding(f"({date})")
    if longer is None:
        return found
    is_tentative = found.is_tentative or bool(match["loose"] or found.pubid.as_typed.name)
    return longer._replace(read_to=match.end(), is_tentative=is_tentative)


def with_words_before(text: str, found: Candidate, earliest: int) -> Candidate:
    """Extend a candidate by words before it, such as "Revision 4 of" or "the draft".

    The text before `earliest` belongs to another mention.
    """
    before = text_before(text, found.start, min(130, found.start - earliest))
    match = compiled(_ELEMENT_BEFORE).search(before) if _may_have_element(before) else None
    if match is None:
        return found
    longer = found.adding(match["words"] or match["draft"] or f"({match['date']})")
    if longer is None:
        return found
    if _may_be_ordinary_draft_before(text, match, found):
        longer = longer._replace(is_unsettled=True)
    return longer._replace(
        read_from=found.start - len(match[0]),
        is_tentative=found.is_tentative or bool(match["date"]),
    )


def _may_be_ordinary_draft_before(text: str, words: re.Match[str], found: Candidate) -> bool:
    """Tell whether a bare "draft" before an identifier may belong to a later word.

    In "Please draft FIPS 203 guidance", the guidance is drafted, and not the standard.
    """
    is_bare = words[0].lower().split() == ["draft"]
    return is_bare and bool(compiled(_REST_OF_NOUN).match(text, found.read_to))


def _may_have_element(before: str) -> bool:
    """Tell quickly whether `_ELEMENT_BEFORE` could match at the end of this text."""
    lowered = before.lower()
    last_words = lowered.split()[-3:]
    return "of" in last_words or "draft" in last_words or "(draft" in lowered


def is_left_open(text: str, found: Candidate) -> bool:
    """Tell whether what we have read is not the whole identifier."""
    pubid = found.pubid
    if starts_with_foreign_element(text[found.read_to : found.read_to + 30]):
        return True
    if not pubid.parts and compiled(_UNREAD_PART).match(text, found.read_to):
        return True
    if has_edition_or_version(pubid):
        return False
    if pubid.stage:  # "The SP 800-53 draft" could be a draft of any revision.
        known = known_of(pubid)
        return bool(known.versions or re.search(r"\d", known.newest))
    is_series = not pubid.parts and compiled(_WHOLE_SERIES).match(text, found.read_to)
    return bool(is_series or compiled(_GOES_ON).match(text, found.read_to))
