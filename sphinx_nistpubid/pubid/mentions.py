"""Finds identifiers in prose, for the scan and for `nist_cite_mentions`.

It is better to miss a mention than to take a ZIP code or a service pack for a publication.
"""

from __future__ import annotations

import re
import string
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

from .citations import Citation, settle_edition
from .model import PubID
from .parser import parse_with, try_parse
from .series import SP_SUBSERIES
from .syntax.dates import DATE
from .syntax.foreign import starts_with_foreign_element
from .vocabulary import FOREIGN_PARTS, FOREIGN_REVISIONS
from .well_known import known_of

_DASH = "[-\u2010-\u2015\u2212]"
# A space may have at most one line break.
_SPACE = r"(?:[^\S\n]{1,3}\n?[^\S\n]{0,12}|\n[^\S\n]{0,12})"
_GAP = rf"(?:{_SPACE}|{_DASH}|[._])?"
_SUBSERIES = "|".join(sorted(SP_SUBSERIES))
_NUMBER = (
    rf"(?:1?800{_SPACE}(?=\d\d?\d?[A-Z]))?\d[A-Za-z0-9]{{0,24}}(?:(?:{_DASH}|\.|_)\d[A-Za-z0-9]{{0,24}}){{0,4}}"
    r"(?:-(?:upd|draft)\d?|\.[if2-9]pd)?(?!_?[A-Za-z0-9])"
)
_FOREIGN_ELEMENT = "|".join((*FOREIGN_REVISIONS, *FOREIGN_PARTS))
_ELEMENT = (
    rf"(?:,?{_SPACE}|{_DASH})?\(?(?i:"
    rf"(?:revision|rev|part|pt|volume|vol|version|ver|update|upd|edition)\.?(?: \(\w+\.?\))?{_GAP}"
    r"(?:\d+(?:\.\d+)?|(?-i:[IVX]{1,4}))|[rv]\d\d?(?!\.\d)|[if2-9]pd|(?<=\()draft"
    rf"|(?:initial|second|third|final){_SPACE}public{_SPACE}draft)(?![A-Za-z0-9])\)?"
    rf"|(?:,?{_SPACE})?\(?(?i:{_FOREIGN_ELEMENT})\)?"
)
_PUBLISHER = (
    rf"NIST|NBS|nist|National{_SPACE}(?:Institute{_SPACE}of{_SPACE}Standards{_SPACE}and{_SPACE}"
    rf"Technology|Bureau{_SPACE}of{_SPACE}Standards)"
)
# Without a publisher, we accept only the series and numbers that can mean nothing else.
_UNMISTAKABLE = (
    rf"(?i:FIPS(?:{_GAP}PUB(?:lication)?)?"
    rf"|Federal{_SPACE}Information{_SPACE}Processing{_SPACE}Standards?(?:{_SPACE}Publication)?"
    rf"(?:{_SPACE}\(FIPS\))?){_GAP}(?=[1-9]\d{{0,2}}(?!\d))"
    rf"|(?i:SP|Special{_SPACE}Publication(?:{_SPACE}\(SP\))?){_GAP}(?=(?:{_SUBSERIES}){_DASH}\d)"
    rf"|(?:CSWP|NCSTAR){_GAP}|IR{_GAP}(?=[4-8]\d{{3}}(?!\d))|TN{_GAP}(?=[12]\d{{3}}(?!\d))"
    rf"|AI{_GAP}(?=[1-9]00{_DASH}\d)"
)
# After a publisher, we accept up to four words, and let the parser decide if they name a series.
_MENTION = (
    rf"(?:(?:{_PUBLISHER}){_GAP}(?:\(?[A-Za-z]{{1,14}}(?![A-Za-z])\)?\.?{_GAP}){{0,4}}?"
    rf"|{_UNMISTAKABLE}){_NUMBER}(?P<elements>(?:{_ELEMENT}){{0,4}})"
)
# In the text of a link, a bare "800-53" is enough to tell that the link leads elsewhere.
_BARE_NUMBER = rf"(?<![\w-])(?=1?800{_DASH}){_NUMBER}(?P<elements>(?:{_ELEMENT}){{0,4}})"
_PHONE_NUMBER = re.compile(rf"800{_DASH}\d{{3}}{_DASH}\d{{4}}")
# This version is not the publication's: "SP 800-38A, version 2 of our API".
_OF_SOMETHING_ELSE = re.compile(
    r",\s+[a-z]+\.? ?[\d.]+\s+of\b|\s+[A-Za-z]+\.? ?[\d.]+\s+of\s+(?:our|my|your|this)\b"
)
# We first search for the words that can start a mention. That is many times faster than trying the
# whole pattern at every letter, because the search can skip to each word's first letter.
_STARTS = [
    re.compile(pattern)
    for pattern in (
        *("N(?:IST|BS|ational|CSTAR)", "nist", "F(?:IPS|ips|ederal)", "fips"),
        *("S(?:P|pecial)", "sp(?:[ -]?8|ecial pub)", "CSWP", "IR", "TN", "AI"),
    )
]
_ANY_START = re.compile(
    r"(?<![a-z])(?:nist|nbs|fips|federal|national|special|cswp|ncstar|(?:sp|ir|tn|ai)(?![a-z]))"
)
# Only ASCII counts, because Chinese and Japanese have no spaces between words.
_WORD_CHARACTERS = frozenset(string.ascii_letters + string.digits + "_")


# Words before an identifier that pick its edition or its part, as in "Revision 4 of SP 800-53".
_ELEMENT_BEFORE = re.compile(
    r"(?i)\b(?:(?P<element>(?:revision|rev|part|volume|vol)\.?\s*(?:\d\d?|[IVX]{1,4}))\s+of\s+"
    r"|(?P<draft>(?:(?:initial|second|third|final)\s+)?(?:public\s+)?draft)\s+(?:of\s+)?)"
    r"(?:the\s+)?(?:NIST['’]s\s+)?\Z"
)
_LONE_LETTER = rf"[ \xa0]([A-H](?:{_DASH}\d)?)(?![\w'’-]|\.\w)((?:{_ELEMENT}){{0,3}})"
_DATE_AFTER = rf"(?i)\s+\(({DATE})(?: edition)?\)|,\s+({DATE})\s+edition\b"
_REST_OF_FILE_NAME = re.compile(r"[\w.+-]{0,60}\.(?:[a-z][a-z0-9]{1,3}|PDF|[ch])\b(?!\.\w)|_")
_FOLDER_BEFORE = re.compile(r"(?:(?<![\w-])[a-z.~_][\w.-]*|(?<!\S))[/\\]\Z")
_FOLDER_AFTER = re.compile(r"[/\\](?:[a-z_]|\s|\Z)")

# The long patterns are compiled when first used, because most builds never look for mentions.
_compiled = cache(re.compile)


class Mention(NamedTuple):
    start: int
    end: int
    identifier: str  # The mention's text, with any edition or date that stands beside it.
    is_file_name: bool = False


def mentions(text: str) -> Iterator[Mention]:
    end = 0
    for start in _possible_starts(text):
        if start >= end and (match := _compiled(_MENTION).match(text, start)):
            typed, elements = match[0], len(match["elements"])
            if elements and (
                other := _OF_SOMETHING_ELSE.search(text, match.start("elements"), match.end() + 12)
            ):
                cut = max(0, match.end() - other.start())
                typed, elements = typed[: len(typed) - cut], elements - cut
            if found := _longest_identifier(typed, elements):
                found = _with_lone_letter(found, text, start + len(found))
                end = start + len(found)
                if starts_with_foreign_element(text[end : end + 30]):
                    continue  # The words name an edition or a part that we cannot read.
                identifier = _with_words_around(" ".join(found.split()), text, start, end)
                yield Mention(start, end, identifier, _is_file_name(text, start, end))


def may_have_mention(source: str) -> bool:
    """Tell quickly whether markup could show a mention, or a link whose text names a number."""
    return "800" in source or "&#" in source or bool(_ANY_START.search(source.lower()))


def mentions_in_runs(runs: Sequence[tuple[str, bool]]) -> Iterator[Mention]:
    """Search the runs of text that make up one block. Each run says whether it is prose.

    We search the whole text, because "**SP 800-53** Rev. 4" is one identifier.
    """
    starts = [0, *accumulate(len(text) for text, _ in runs)]
    for mention in mentions("".join([text for text, _ in runs])):
        first, last = (bisect_right(starts, at) - 1 for at in (mention.start, mention.end - 1))
        if all(is_prose for _, is_prose in runs[first : last + 1]):
            yield mention


def read_mention(identifier: str) -> list[Citation]:
    """Return what a mention may mean. Use the first reading that a source knows.

    A mention with no edition means the current edition. Prose also has many a "version 2" that is
    not the publication's, so a mention with a version has the current edition as a second reading.
    """
    pubid = parse_with(identifier, ())
    citation = settle_edition(Citation(pubid), latest=False, latest_by_default=False)
    current = Citation(pubid.generic().noting(date=pubid.as_typed.date), latest=True)
    if pubid.as_typed.has_version:
        return [citation, current]
    is_generic = citation.pubid.generic() == citation.pubid
    return [current if is_generic else citation]


def _with_lone_letter(found: str, text: str, end: int) -> str:
    """Take in the letter of "SP 800-38 D". An "A" may begin a sentence, so it needs more proof."""
    letter = _compiled(_LONE_LETTER).match(text, end)
    pubid = try_parse(found) if letter else None
    if not letter or not pubid or pubid.parts or pubid.series != "SP":
        return found
    may_be_a_word = letter[0].strip() == "A" and re.match(r"\s+\w", text[end + 2 : end + 6])
    if may_be_a_word and not known_of(pubid).newest.startswith("A"):
        return found
    return _longest_identifier(found + letter[0], len(letter[2])) or found


def _with_words_around(identifier: str, text: str, start: int, end: int) -> str:
    before = _ELEMENT_BEFORE.search(text[max(0, start - 50) : start])
    date = _compiled(_DATE_AFTER).match(text, end)
    additions = (
        before and f" {before['element'] or before['draft']}",
        date and f" ({date[1] or date[2]})",
    )
    for addition in filter(None, additions):
        if try_parse(identifier + addition):
            identifier += " " + " ".join(addition.split())
    return identifier


def _is_file_name(text: str, start: int, end: int) -> bool:
    if _REST_OF_FILE_NAME.match(text, end):
        return True
    if text[start:end].split()[1:]:
        return False
    # A word such as 'fips-186-3' in quotes is a value in a program, and is treated alike.
    is_value = text[start:end].islower() and text[start - 1 : start] in tuple("'\"‘“")
    is_in_path = _FOLDER_BEFORE.search(text[max(0, start - 60) : start])
    return bool(is_value or is_in_path or _FOLDER_AFTER.match(text, end))


def named_in(link_text: str) -> list[PubID]:
    texts = [mention.identifier for mention in mentions(link_text)] or [
        _longest_identifier(match[0], len(match["elements"]))
        for match in (re.finditer(_BARE_NUMBER, link_text) if "800" in link_text else ())
    ]
    # In prose a lone letter may be a word, but in a link's text "800-63 B" is SP 800-63B.
    lettered = (
        re.search(rf"{re.escape(t)}\s[A-H](?:{_DASH}\d)?\b(?!\.\d)", link_text) for t in texts if t
    )
    return list(filter(None, map(try_parse, [*(found[0] for found in lettered if found), *texts])))


def _possible_starts(text: str) -> list[int]:
    starts = (match.start() for pattern in _STARTS for match in pattern.finditer(text))
    return sorted(at for at in starts if at == 0 or text[at - 1] not in _WORD_CHARACTERS)


@lru_cache(maxsize=8192)
def _longest_identifier(text: str, elements_length: int) -> str:
    """Return the longest start of `text` that is an identifier.

    The rest belongs to the sentence.
    """
    if _PHONE_NUMBER.search(text):
        return ""
    if not elements_length:
        text = re.sub(r"(?<=[\dA-H])s$", "", text)  # This "s" is a plural, and not a part S.
    first = len(text) - elements_length
    ends = [first, *(element.end() for element in _compiled(_ELEMENT).finditer(text, first))]
    for end in reversed(ends):
        for candidate in (text[:end], text[:end].removesuffix(")")):
            if pubid := try_parse(candidate):
                # "NIST SHA-3" and "NIST AES-256" name an algorithm, and not its standard.
                is_algorithm = pubid.as_typed.name and not pubid.as_typed.has_version
                return "" if is_algorithm else candidate
    return ""
