"""Notices a revision, part, date or draft that a sentence has and that no mention has taken.

Such words may belong to any mention in the sentence. We do not try to tell how: they speak against
the current edition, whatever their spelling.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..syntax import lower
from ..vocabulary import FOREIGN_PARTS, FOREIGN_REVISIONS, MONTH_PATTERN
from ..well_known import known_of
from .beside import OF_OURS, ORDINAL
from .candidate import SPACE, WORD_END, WORD_START, Candidate, compiled, names_edition, text_before
from .history import is_history, may_have_history
from .reading import Doubt, Reading, leaves_edition_open

_COUNT = rf"[.:#]?{SPACE}?-?(?:\d\d?(?!\d)|i{{1,3}}|iv|vi?|one|two|three|four|five|six)"
_NOT_TODAYS = (
    "previous|prior|earlier|older|old|original|initial|former|withdrawn|superseded|obsolete|next"
    "|legacy|upcoming|forthcoming|proposed|future"
)
# The patterns for qualifiers are for lower-case text.
_KINDS = {
    "revision": (
        rf"(?:revisions?|revs?|editions?){_COUNT}|r\d"
        rf"|(?:{ORDINAL}|{_NOT_TODAYS}){SPACE}(?:revision|rev|edition|ed|version)s?"
        rf"|(?=[re])(?<!latest )(?<!current )(?<!newest )(?<!recent )(?:revision|edition)"
        rf"(?={SPACE}of{SPACE}(?:the )?(?:nist|fips|sp(?![a-z])))"
        rf"|(?:{_NOT_TODAYS})(?={SPACE}(?:nist|fips|sp(?![a-z])))"
    ),
    "release": rf"(?:(?:versions?|ver|release)\.?{SPACE}?|v)\d\.\d\d?(?:\.\d)?",
    "version": rf"(?:(?:versions?|ver|release)\.?{SPACE}?|v)\d(?!\.\d)",
    "part": rf"(?:parts?|pt|volumes?|vols?){_COUNT}",
    "draft": r"(?:draft(?<!internet.draft)(?<!ietf draft)s?(?!-)|[if2-9]pd|not yet final)",
    "supplement": r"addendum|supplement \d|supplement(?= to)",
    # These numbers are a document's, a ticket's or a product's, and are no date.
    "year": (
        r"(?=\d)(?<!rfc )(?<!iso )(?<!server )(?<!act of )(?<![#:.])"
        r"(?:19[7-9]|20[0-3])\d(?!-bit)"
    ),
    "csf_1_label": r"(?:id|pr|de|rs|rc)\.[a-z]{2}-\d",  # CSF 2.0 writes "PR.AA-01".
}
_FOREIGN_EDITIONS = (
    r"\b(?:révision|revisión|revisão|édition|edición|edizione|ausgabe|fassung|редакци)"
)
_IN_OTHER_LANGUAGES = {
    "foreign_revision": "|".join((*FOREIGN_REVISIONS, r"第? ?\d ?版|旧版|初版", _FOREIGN_EDITIONS)),
    "foreign_part": "|".join(FOREIGN_PARTS),
    "foreign_draft": (
        r"草案|草稿|ドラフト"
        r"|\b(?:entwurf|borrador|brouillon|projet de|bozza|rascunho|concept van|[Пп]роект)"
    ),
}
_QUALIFIER = (
    f"{WORD_START}(?:{'|'.join(f'(?P<{kind}>{words})' for kind, words in _KINDS.items())})"
    rf"{WORD_END}(?!(?:\.\d)?{OF_OURS})"
)
_FOREIGN_QUALIFIER = "(?<![a-z])(?:{})".format(
    "|".join(f"(?P<{k}>{words})" for k, words in _IN_OTHER_LANGUAGES.items())
)
_MONTH_BEFORE = rf"(?i)\b(?:{MONTH_PATTERN})\.?(?: \d\d?)?,?\s+\Z"
_NEIGHBOURS = 3  # A fragment belongs to a mention that is at most this many sentences away.
_LONGEST_FRAGMENT = 40
_END_OF_SENTENCE = r"[.!?][)\"”’]?\s+(?=[A-Z\"“(])|。|\n[^\S\n]*\n"
_ABBREVIATION = rf"(?i)(?<![a-z])(?:[a-z]|rev|vol|pt|pub|no|ver|ed|sec|cf|vs|al|{MONTH_PATTERN})\Z"


class Sentences:
    """The loose qualifiers of each sentence in a text."""

    def __init__(self, text: str, found: Sequence[Candidate]) -> None:
        self._ends = [
            end.end()
            for end in compiled(_END_OF_SENTENCE).finditer(text)
            if not _is_abbreviation(text, end)
        ]
        self._kinds: dict[int, set[str]] = defaultdict(set)
        self._first_year: dict[int, str] = {}
        self._last_date: dict[int, str] = defaultdict(str)  # A year counts here if it has a month.
        self._text, self._found = lower(text), found
        self._may_have_history = may_have_history(self._text)
        self._starts = [each.read_from for each in found]
        with_mentions = {self._number(each.start) for each in found}
        for number in with_mentions:
            for word in self._loose_words(number):
                self._note(number, word)
            for other in range(max(0, number - _NEIGHBOURS), number + _NEIGHBOURS + 1):
                if other not in with_mentions and other <= len(self._ends):
                    for word in self._words_of_fragment(other):
                        self._note(number, word)

    def _number(self, position: int) -> int:
        return bisect_right(self._ends, position)

    def _span(self, number: int) -> tuple[int, int]:
        start = self._ends[number - 1] if number else 0
        return start, self._ends[number] if number < len(self._ends) else len(self._text)

    def _loose_words(self, number: int) -> Iterator[re.Match[str]]:
        for pattern in (_QUALIFIER, _FOREIGN_QUALIFIER):
            for word in compiled(pattern).finditer(self._text, *self._span(number)):
                index = bisect_right(self._starts, word.start()) - 1
                owner = self._found[index] if index >= 0 else None
                # A foreign word right after a mention is its own, although we cannot read it.
                reach = len(", (") if pattern is _FOREIGN_QUALIFIER else 0
                if owner is None or owner.read_to + reach * owner.is_unsettled <= word.start():
                    yield word

    def _words_of_fragment(self, number: int) -> list[re.Match[str]]:
        """A reference or a row of a table has "Revision 2." or "May 2016." as a sentence."""
        start, end = self._span(number)
        is_short = end - start < _LONGEST_FRAGMENT
        words = list(self._loose_words(number)) if is_short else []
        is_last = any(not re.search(r"[^\W\d]", self._text[w.end() : end]) for w in words)
        return words if is_last else []

    def _note(self, number: int, word: re.Match[str]) -> None:
        self._kinds[number].add((word.lastgroup or "").removeprefix("foreign_"))
        if word.lastgroup == "year":
            self._first_year[number] = min(self._first_year.get(number, word[0]), word[0])
            if compiled(_MONTH_BEFORE).search(text_before(self._text, word.start(), 20)):
                self._last_date[number] = max(self._last_date[number], word[0])

    def reading_of(self, found: Candidate) -> Reading:
        number, pubid = self._number(found.start), found.pubid
        is_past = self._may_have_history and is_history(self._text, found)
        # A mention that is history may mean any earlier version, as if the sentence named one.
        kinds = self._kinds[number] | {"version"} if is_past else self._kinds[number]
        doubt = Doubt.UNSETTLED if found.is_unsettled else _doubt(found, kinds)
        year = self._first_year.get(number, "") if leaves_edition_open(pubid) else ""
        return Reading(
            found.identifier,
            doubt,
            year,
            dated=self._last_date[number] if names_edition(pubid) else "",
            is_tentative=found.is_tentative,
            is_history=is_past,
        )


def _is_abbreviation(text: str, end: re.Match[str]) -> bool:
    """The full stop of "Rev. IV" ends no sentence. That of "SP 800-38D." does."""
    before = text[max(0, end.start() - 12) : end.start()]
    word = compiled(_ABBREVIATION).search(before) if end[0].startswith(".") else None
    return bool(word and not before[: word.start()][-1:].isdigit())


def _doubt(found: Candidate, kinds: set[str]) -> Doubt:
    if not kinds:
        return Doubt.NONE
    pubid = found.pubid
    known = known_of(pubid)
    if "draft" in kinds and not pubid.stage:
        return Doubt.UNSETTLED
    if "supplement" in kinds and not any(part.startswith(("add", "sup")) for part in pubid.parts):
        return Doubt.UNSETTLED
    lacks_part = "part" in kinds and not any(part.startswith(("pt", "v")) for part in pubid.parts)
    if lacks_part and known.newest.startswith(("pt", "v")):
        return Doubt.UNSETTLED
    if names_edition(pubid):
        return Doubt.NONE
    if "revision" in kinds or (known.versions and kinds & {"release", "version"}):
        return Doubt.UNSETTLED
    if "csf_1_label" in kinds and known.number == "CSWP 29":
        return Doubt.UNSETTLED
    return (
        Doubt.IF_ONLY_EDITION
        if "version" in kinds or (lacks_part and not known.newest)
        else Doubt.NONE
    )
