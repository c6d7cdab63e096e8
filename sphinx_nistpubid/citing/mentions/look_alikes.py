"""Tells a NIST publication from what only looks like one."""

from __future__ import annotations

import re

from ...pubid.well_known import known_of
from .candidate import Candidate, text_before

_PROOF = re.compile(r"(?i)nist|nbs|national|federal|pub")
_NIST_NEARBY = re.compile(r"(?i)(?<![a-z])nist")
# A county has a code in "Harris County has FIPS 201", but not in "the county follows FIPS 201".
_PLACE = r"(?:count(?:y|ies)|parish|borough)"
_PLACE_BEFORE = re.compile(rf"(?i)\b{_PLACE}(?:['’]s| has| is| with)?[\s,:(=-]{{1,9}}\Z")
_PLACE_AFTER = re.compile(rf"(?: is | for | ?[(:=-] ?)(?:[A-Z][a-z.]{{1,20}} ){{1,3}}(?i:{_PLACE})")
_CODES = re.compile(rf"(?i)\b(?:{_PLACE}|census|state|fips) codes?\b")
_NEARBY = 120  # This many characters on either side are near a mention.
_AFTER_A_NAME = re.compile(r"(?<![A-Za-z])(?!Standard)[A-Z][a-z]{2,20} \(\Z")
_AFTER_AN_OWNER = re.compile(r"(?<![A-Za-z])(?!See|The|Per|Use|Read)[A-Z][A-Za-z]{2,20} \Z")
_SHORT_BUT_FAMOUS = ("46", "74", "81")  # These are the standards for DES.
# Some families of controls have the code of a series, as in "NIST IR-4", "NIST MP-6" and the SSDF's
# "NIST PS.1". No internal report has so short a number, but "NIST PS 1" is a product standard.
_CONTROL = re.compile(
    r"(?i)NIST[\s._-]{0,90}(?:IR[\s._-]{0,90}|(?:IP|MP|PS)[-.])\d\d?[a-z]?(?:\.\d\d?)?"
)
HTML_BREAK = re.compile(r"(?i)<br(?![\w-])")
EDGE_OF_RAISED_HTML = re.compile(r"(?i)<(?P<closes>/?)su[bp](?![\w-])")
_NOTE_MARK = re.compile(r"[\[(]?(?:[a-z]|[\d*†‡§][\d*†‡§\s,\[\]–-]{0,30})[\])]?")

_REST_OF_FILE_NAME = re.compile(r"[\w.+-]{0,60}\.(?:[a-z][a-z0-9]{1,3}|PDF|[ch])\b(?!\.\w)|_")
_FOLDER_BEFORE = re.compile(r"(?:(?<![\w.-])[a-z.~_][\w.-]*|(?<!\S))[/\\]\Z")
_FOLDER_AFTER = re.compile(r"[/\\](?:[a-z_]|\s|\Z)")
# A hyphen joins the identifier to another word, unless that word is a mere prefix.
_CODE_BEFORE = re.compile(r"(?i)(?:[#=$@]|[a-z0-9](?<!non)(?<!pre)(?<!post)-)\Z")
_QUOTES = tuple("'\"‘’“”")
_CODE_AFTER = re.compile(r"[=(]|-[A-Z]")


def is_something_else(text: str, found: Candidate) -> bool:
    """Tell whether a candidate may be someone else's number, such as the code of a county.

    A number that has other uses needs "NIST", or some other proof.
    """
    typed, pubid = text[found.start : found.end], found.pubid
    if _CONTROL.fullmatch(typed):
        return True
    if _PROOF.search(typed) or pubid.as_typed.name:
        return False
    before = text_before(text, found.start)
    nearby = text[max(0, found.start - _NEARBY) : found.end + _NEARBY]
    if pubid.series in ("IR", "TN"):  # Apple has technical notes, and IR4427 is a chip.
        is_proven = known_of(pubid).newest or _NIST_NEARBY.search(nearby)
        return typed[2].isdigit() or not is_proven or bool(_AFTER_AN_OWNER.search(before))
    if pubid.series != "FIPS" or re.search(r"\d-\d", typed):
        return False
    # States and counties have FIPS codes, and products have a "FIPS 3.0" of their own.
    if len(pubid.number) < 3:
        is_famous = pubid.number in _SHORT_BUT_FAMOUS and not pubid.edition
        if not is_famous or _AFTER_A_NAME.search(before):
            return True
    is_of_place = _PLACE_BEFORE.search(before) or _PLACE_AFTER.match(text, found.end)
    return bool(is_of_place or _CODES.search(nearby))


def is_note_mark(raised: str) -> bool:
    """Tell whether a superscript or a subscript marks a note, and so is no part of an identifier.

    The "th" of "4th revision" is no such mark.
    """
    return _NOTE_MARK.fullmatch(raised.strip()) is not None


def is_name_in_code(text: str, found: Candidate) -> bool:
    """Tell whether the words name a file, a module, an anchor or a value in a program."""
    start, end = found.start, found.end
    typed, before = text[start:end], text_before(text, start)
    if _REST_OF_FILE_NAME.match(text, end):
        return True
    if len(typed.split()) > 1:
        return False
    if _FOLDER_BEFORE.search(before) or _FOLDER_AFTER.match(text, end):
        return True
    if _CODE_BEFORE.search(before) or _CODE_AFTER.match(text, end):
        return True
    is_quoted = before.endswith(_QUOTES)
    if is_quoted and text.startswith(_QUOTES, end):
        return True
    is_one_word = not re.search(r"\d-\d", typed)  # This is "fips140", but not "sp800-38d".
    return typed.islower() and (is_quoted or is_one_word or text.startswith("-", end))
