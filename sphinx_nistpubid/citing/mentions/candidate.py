"""Defines a mention while the rules work on it, and the pieces that their patterns share."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import NamedTuple

from ...pubid.model import PubID
from ...pubid.parser import try_parse

# A space may have at most one line break.
SPACE = r"(?:[^\S\n]{0,3}\n[^\S\n]{0,80}|[^\S\n]{1,3})"
GAP = rf"(?:{SPACE}|[-._])?"
# Only ASCII counts as part of a word, because Chinese and Japanese have no spaces between words.
WORD_START, WORD_END = r"(?<![A-Za-z0-9_])", r"(?![A-Za-z0-9])"

# The patterns are compiled when first used, because most builds never look for mentions.
compiled = cache(re.compile)
parsed = lru_cache(maxsize=8192)(try_parse)


class Candidate(NamedTuple):
    """Words that look like a mention, and the identifier that we have read from them so far."""

    start: int  # The link goes on the words from `start` to `end`.
    end: int
    identifier: str  # The parser can read this.
    # We have read the text from `read_from` to `read_to`, which can be more than the link's words.
    read_from: int
    read_to: int
    is_tentative: bool = False  # If the records lack the identifier, we may have misread it.
    is_unsettled: bool = False  # The words have an edition, part or draft that we cannot read.

    @staticmethod
    def at(start: int, end: int, identifier: str) -> Candidate:
        return Candidate(start, end, " ".join(identifier.split()), start, end)

    @property
    def pubid(self) -> PubID:
        pubid = parsed(self.identifier)
        assert pubid is not None
        return pubid

    def adding(self, words: str) -> Candidate | None:
        """Return a copy whose identifier ends with these words, or None if the parser objects."""
        identifier = " ".join(f"{self.identifier} {words}".split())
        return self._replace(identifier=identifier) if parsed(identifier) else None


def has_edition_or_version(pubid: PubID) -> bool:
    """Tell whether an identifier names an edition or a version. A draft's stage is neither."""
    typed = pubid.as_typed
    return typed.has_version or (not typed.name and pubid.generic() != pubid.without("stage"))


def text_before(text: str, position: int, length: int = 60) -> str:
    return text[max(0, position - length) : position]
