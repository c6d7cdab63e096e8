"""Finds a framework by its name, such as "NIST CSF" or "AI RMF 1.0"."""

from __future__ import annotations

import re

from ...pubid.well_known import KNOWN
from .candidate import SPACE, WORD_END, Candidate, compiled, parsed, text_before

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


def framework_at(text: str, start: int) -> Candidate | None:
    """A name needs "NIST" before it, or one of the framework's versions after it."""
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
    is_theirs = _OTHER_OWNER.search(before) and not _SENTENCE_OPENERS.search(before)
    return versioned if name in NAMES and not is_theirs and parsed(name) else None
