"""Notices a revision, a draft or a year that a sentence has and that no mention has taken.

Such words may belong to any mention in the sentence. We do not try to tell which.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from ...pubid.syntax import lower
from .beside import OF_OURS, ORDINAL
from .candidate import SPACE, WORD_END, WORD_START, Candidate, compiled
from .reading import Doubt, Reading, has_edition_draft_or_year

# The patterns for clues are for lower-case text.
_COUNT = rf"[.:#]?{SPACE}?-?(?:\d\d?(?!\d)|i{{1,3}}|iv|vi?|one|two|three|four|five|six)"
_NOT_TODAYS = (
    "previous|prior|earlier|older|old|original|initial|former|withdrawn|superseded|obsolete|next"
    "|legacy|upcoming|forthcoming|proposed|future"
)
_IDENTIFIER = r"(?:nist|fips|sp(?![a-z]))"
_REVISION = (
    rf"(?:revisions?|revs?|editions?){_COUNT}|r\d"
    rf"|(?:{ORDINAL}|{_NOT_TODAYS}){SPACE}(?:revision|rev|edition|ed|version)s?"
    rf"|(?=[re])(?<!latest )(?<!current )(?<!newest )(?<!recent )(?:revision|edition)"
    rf"(?={SPACE}of{SPACE}(?:the )?{_IDENTIFIER})"
    rf"|(?:{_NOT_TODAYS})(?={SPACE}{_IDENTIFIER})"
)
# Before most words, "draft" is a verb or describes something else, as in "our draft policy".
_DRAFT = (
    r"draft(?<!internet.draft)(?<!ietf draft)s?(?!-)"
    rf"(?!{SPACE}(?!{_IDENTIFIER}|(?:of|and|version|standard|volume)s?\b)[a-z])"
    r"|[if2-9]pd|not yet final"
)
# These numbers are a document's, a ticket's or a product's, and are no date.
_YEAR = r"(?=\d)(?<!rfc )(?<!iso )(?<!server )(?<!act of )(?<![#:.])(?:19[7-9]|20[0-3])\d(?!-bit)"
_CLUE = (
    rf"{WORD_START}(?:(?P<revision>{_REVISION})|(?P<draft>{_DRAFT})|(?P<year>{_YEAR}))"
    rf"{WORD_END}(?!(?:\.\d)?{OF_OURS})"
)
# A full stop counts only after a word in lower case. A reference has many that end no sentence:
# "SP 800-61. Incident Handling. Rev. 2. Natl. Inst. Stand. Technol. Spec. Publ."
_END_OF_SENTENCE = (
    r"(?:\b(?!(?:rev|ed|cf|vs|al)\.)[a-zß-ÿ]{2,30}\.|[!?])[)\"”’]?\s+(?=[A-Z\"“(])|。|\n[^\S\n]*\n"
)


class Clues(NamedTuple):
    """What the words around a mention say about an edition, a draft or a year."""

    has_revision: bool = False
    has_draft: bool = False
    year: str = ""  # This is the earliest year.

    @staticmethod
    def of(words: Iterable[re.Match[str]]) -> Clues:
        """Sum up the matches of `_CLUE`."""
        found = [(word.lastgroup, word[0]) for word in words]
        kinds = {kind for kind, _ in found}
        year = min((word for kind, word in found if kind == "year"), default="")
        return Clues("revision" in kinds, "draft" in kinds, year)

    def with_those_of(self, other: Clues) -> Clues:
        year = min(filter(None, (self.year, other.year)), default="")
        return Clues(
            self.has_revision or other.has_revision, self.has_draft or other.has_draft, year
        )


def clues_in(text: str) -> Clues:
    """Return the clues of a text that has no mention."""
    return Clues.of(compiled(_CLUE).finditer(lower(text)))


def readings_of(text: str, found: Sequence[Candidate], in_row: Clues) -> list[Reading]:
    """Return the reading of each candidate. `in_row` has the clues of the neighbouring cells."""
    ends = [end.end() for end in compiled(_END_OF_SENTENCE).finditer(text)]
    edges, lowered = [0, *ends, len(text)], lower(text)
    # The words after an item of a list may be meant for every item: "SP 800-53/53A Rev. 4".
    owners = [each for each in found if not each.is_tentative]
    starts = [each.read_from for each in owners]

    def is_taken(word: re.Match[str]) -> bool:
        """Tell whether the word belongs to one mention alone, and so is no clue for the others."""
        index = bisect_right(starts, word.start()) - 1
        if index < 0 or owners[index].read_to <= word.start():
            return False
        # In "the draft FIPS 203 and FIPS 204", the second may be a draft too.
        return not (word["draft"] and word.start() < owners[index].start)

    @cache
    def clues_of(sentence: int) -> Clues:
        words = compiled(_CLUE).finditer(lowered, edges[sentence], edges[sentence + 1])
        return Clues.of(word for word in words if not is_taken(word)).with_those_of(in_row)

    return [_reading(each, clues_of(bisect_right(ends, each.start))) for each in found]


def _reading(found: Candidate, clues: Clues) -> Reading:
    """Return the reading of a candidate, with the doubt that the clues cast on it."""
    doubt = Doubt.NONE
    if found.is_unsettled or (clues.has_draft and not found.pubid.stage):
        doubt = Doubt.UNSETTLED
    elif clues.has_revision and not has_edition_draft_or_year(found.pubid):
        doubt = Doubt.NEEDS_SOLE_EDITION
    return Reading(
        found.identifier,
        doubt,
        clues.year,
        is_tentative=found.is_tentative,
        is_beside_revision=clues.has_revision,
    )
