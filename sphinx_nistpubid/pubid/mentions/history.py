"""Notices that a sentence names a publication as a thing of the past."""

from __future__ import annotations

from .candidate import Candidate, compiled, text_before

# These patterns are for lower-case text.
# In "the disk is replaced as SP 800-53 requires", the publication is not what gets replaced.
_BEFORE = (
    r"\b(?:super[sc]ed(?:es?|ed|ing)|replac(?:es?|ed|ing|ement for)|successor (?:to|of)"
    r"|previously|formerly|no longer|previous (?:edition|revision|version))"
    r":? (?:(?!(?:by|with|as|per|under) )[a-z]{1,15} ){0,3}[(\[\"“]?\Z"
)
_AFTER = r"\)? (?:was|is|has been) (?:now )?(?:super[sc]eded|replaced|withdrawn)\b"
_CUES = ("super", "replac", "success", "previous", "former", "longer", "withdrawn")


def may_have_history(lowered: str) -> bool:
    return any(cue in lowered for cue in _CUES)


def is_history(lowered: str, found: Candidate) -> bool:
    before = compiled(r"\s+").sub(" ", text_before(lowered, found.read_from, 100))
    after = compiled(r"\s+").sub(" ", lowered[found.read_to : found.read_to + 60])
    return bool(compiled(_BEFORE).search(before) or compiled(_AFTER).match(after))
