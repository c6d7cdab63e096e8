"""Finds a publication by its number, as in "FIPS 140", or by its name, as in "NIST CSF"."""

from __future__ import annotations

import re

from ...pubid.series import SP_SUBSERIES
from ...pubid.well_known import KNOWN
from .candidate import GAP, SPACE, WORD_END, Candidate, compiled, parsed, text_before

NUMBER = (
    rf"(?:1?800{SPACE}(?=\d\d?\d?[A-Z]|\d{{2,3}}(?![ .-]?\d)))?\d[A-Za-z0-9]{{0,24}}"
    r"(?:[-._]\d[A-Za-z0-9]{0,24}){0,4}(?:\.r\d\d?)?"
    r"(?:-(?:upd|draft)\d?|\.[if2-9]pd)?(?!_?[A-Za-z0-9])"
)
PUBLISHER = (
    rf"NIST|NBS|nist|National{SPACE}(?:Institute{SPACE}of{SPACE}Standards{SPACE}and{SPACE}"
    rf"Technology|Bureau{SPACE}of{SPACE}Standards)"
)
# After a publisher, we accept up to four words, and let the parser decide if they name a series.
_AFTER_A_PUBLISHER = rf"(?:{PUBLISHER}){GAP}(?:\(?[A-Za-z]{{1,14}}(?![A-Za-z])\)?\.?{GAP}){{0,4}}?"
# Without a publisher, we accept only these series, each with a number of its usual shape.
_WITHOUT_A_PUBLISHER = (
    rf"(?P<FIPS>(?i:FIPS|Federal{SPACE}Information{SPACE}Processing{SPACE}Standards?)"
    rf"(?i:{GAP}\(?(?:FIPS|PUB(?:lication)?s?)\)?){{0,3}}){GAP}(?=[1-9]\d{{0,2}}(?!\d))",
    rf"(?i:SP|Special{SPACE}Publication(?:{SPACE}\(SP\))?){GAP}"
    rf"(?=(?:{'|'.join(sorted(SP_SUBSERIES))})-\d)",
    rf"(?:CSWP|NCSTAR){GAP}",
    rf"IR{GAP}(?=[4-8]\d{{3}}(?!\d))",
    rf"TN{GAP}(?=[12]\d{{3}}(?!\d))",
    rf"AI{GAP}(?=[1-9]00-\d)",
)
# Prose has these words, although no identifier has them. Each group is named for its series.
_IN_LOOSE_WORDS = (
    rf"(?P<SP>NIST(?:['’]s)?(?:{SPACE}(?:[Ss]tandards?|SPs?|Special{SPACE}Publications))?){SPACE}"
    r"(?=800-\d)",
    rf"(?P<IR>NIST ?IRs){SPACE}",
)
_HEADS = (*_IN_LOOSE_WORDS, _AFTER_A_PUBLISHER, *_WITHOUT_A_PUBLISHER)
_IDENTIFIER = rf"(?:{'|'.join(_HEADS)})(?P<number>{NUMBER})"
_PHONE_NUMBER = re.compile(r"800-\d{3}-\d{4}")

# The title "Framework for Improving ..." is left out, because only the old versions have it.
NAMES = sorted(
    (
        name
        for known in KNOWN.values()
        if "Framework" in known.names
        for name in known.names.split("|")
        if not name.startswith("Framework for")
    ),
    key=len,
    reverse=True,
)
_NAME = "|".join(name.replace(" ", SPACE) for name in NAMES)
_FRAMEWORK = (
    rf"(?P<nist>NIST(?:['’]s)?(?:{SPACE}|-))?(?P<name>(?i:{_NAME}))(?![A-Za-z_])"
    rf"(?P<short>{SPACE}\((?:NIST )?(?:{_NAME})\))?"
    rf"(?:(?:,?{SPACE}|-)?(?P<bracket>\()?(?:(?i:version|ver|v)\.?{SPACE}?)?"
    rf"(?P<version>\d\.\d|(?<=[vV])\d|(?<=ersion )\d)(?!\.?\d){WORD_END}(?(bracket)\)))?"
)
# These are other documents, which NIST has written about a framework.
_COMPANION = re.compile(
    r"(?i)[\s:]{1,9}(?:\w{1,20} ){0,2}(?:playbook|profile|quick[- ]start|roadmap|concept paper)"
)
_OTHER_OWNER = re.compile(r"(?<![A-Za-z])(?!NIST|The|A )[A-Z][A-Za-z]{1,20}(?:['’]s)? \Z")
_SENTENCE_OPENERS = re.compile(r"(?:In|See|Under|With|For|Per|From|And|To|Use|Using|Our) \Z")


def number_at(text: str, start: int) -> Candidate | None:
    """Return the candidate whose series and number begin at `start`, or None."""
    match = compiled(_IDENTIFIER).match(text, start)
    if match is None or _PHONE_NUMBER.search(match[0]):
        return None
    typed = re.sub(r"(?<=[\dA-H])s$", "", match[0])  # This "s" is a plural, and not a part S.
    found = Candidate.at(start, start + len(typed), typed)
    series = next((name for name in ("FIPS", "SP", "IR") if match[name]), "")
    if series and not parsed(found.identifier):
        found = found._replace(identifier=f"{series} {text[match.start('number') : found.end]}")
    pubid = parsed(found.identifier)
    # "NIST SHA-3" and "NIST AES-256" name an algorithm, and not its standard.
    is_algorithm = pubid and pubid.as_typed.name and not pubid.as_typed.has_version
    return found if pubid and not is_algorithm else None


def framework_at(text: str, start: int) -> Candidate | None:
    """Return the candidate for a framework whose name begins at `start`, or None.

    A name needs "NIST" before it, or one of the framework's versions after it.
    """
    match = compiled(_FRAMEWORK).match(text, start)
    if match is None or _COMPANION.match(text, match.end()):
        return None
    name = " ".join(match["name"].split())
    found = Candidate.at(start, match.end(), f"NIST {name}")
    if not parsed(found.identifier):  # A pattern that ignores case also takes "İ" for "I".
        return None
    versioned = found.adding(match["version"]) if match["version"] else None
    if match["nist"]:
        is_unknown_version = bool(match["version"]) and not versioned
        return versioned or found._replace(is_unsettled=is_unknown_version)
    before = text_before(text, start)
    has_other_owner = _OTHER_OWNER.search(before) and not _SENTENCE_OPENERS.search(before)
    if has_other_owner or name not in NAMES or not parsed(name):
        return None
    return versioned
