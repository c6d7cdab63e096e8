"""Finds the mentions in a text, by applying the rules of the other modules in order."""

from __future__ import annotations

import re
import string
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, groupby
from typing import NamedTuple

from ...pubid.model import PubID
from .beside import is_left_open, with_words_after, with_words_before
from .candidate import Candidate, compiled, parsed
from .context import Links, paragraph_context, without_addresses
from .doubts import Clues, clues_in, readings_of
from .identifiers import NAMES, NUMBER, framework_at, number_at
from .lists import next_item
from .look_alikes import is_name_in_code, is_something_else
from .reading import Doubt, Reading

# We first search for the words that can start a mention. That is many times faster than trying the
# rules at every letter, because the search can skip to each word's first letter.
_STARTS = (
    *("N(?:IST|BS|ational|CSTAR)", "nist", "F(?:IPS|ips|ederal)", "fips"),
    *("S(?:P|pecial)", "sp(?:[ -]?8|ecial pub)", "CSWP", "IR", "TN", "AI"),
)
_NAME_STARTS = tuple(sorted({name.split()[0] for name in NAMES}))
# In a source file, markup can stand between two words. Each pattern is for lower-case text.
_STARTS_IN_MARKUP = (
    *("fips", "nbs", "cswp", "ncstar", "framework", "csf", "rmf", "ssdf", "nice"),
    "nist(?<![a-z]nist)",
    *(f"{word}(?<![a-z]{word})(?![a-z])" for word in ("sp", "ir", "tn", "ai")),
    *("(?s)federal.{1,99}information", "(?s)national.{1,99}(?:institute|bureau)"),
    "(?s)special.{1,99}pub",
)
_WORD_CHARACTERS = frozenset(string.ascii_letters + string.digits + "_")
# Each full-width character, dash and no-break space becomes one plain character.
_PLAIN = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN |= dict.fromkeys([*range(0x2010, 0x2016), 0x2212], ord("-"))
_PLAIN |= dict.fromkeys([0xA0, 0x2009, 0x202F, 0x3000], ord(" "))
# docutils leaves a NUL for each escaping backslash. A soft hyphen is not shown either.
_NOT_SHOWN = re.compile("\0[ \n]?|[\u00ad\u200b\u2060]")
_REST_OF_URL = re.compile(r"://[!-~]*[A-Za-z0-9/]")
_LONGEST_CELL = 40  # A longer cell is prose, whose dates need not be about its neighbours.
# In the text of a link, a bare "800-53" is enough to tell that the link leads elsewhere.
_BARE_NUMBER = rf"(?<![\w-])(?=1?800-){NUMBER}"

IGNORE_CLASS = "nist-ignore"  # Markup with this class has no mentions.


class Block(NamedTuple):
    """A paragraph, a heading or another block of text, as the build and the scan both see it."""

    runs: Sequence[tuple[str, bool]]  # Each run of its text says whether it is prose.
    urls: Sequence[str] = ()  # These are the targets of its links.
    year: str = ""  # The nearest dated heading above it has this year.
    row: int = 0  # The blocks in one row of a table share a number other than zero.

    @property
    def text(self) -> str:
        return "".join([text for text, _ in self.runs])


class Mention(NamedTuple):
    """The position of a mention's words in their block, and what we have read there."""

    start: int
    end: int
    reading: Reading
    is_file_name: bool = False  # This is also set for any other name in code.

    @property
    def identifier(self) -> str:
        return self.reading.identifier


def may_have_mention(source: str) -> bool:
    """Tell quickly whether markup could show a mention, or a link whose text names a number."""
    lowered = source.lower()
    has_start = any(pattern.search(lowered) for pattern in _all_compiled(_STARTS_IN_MARKUP))
    return has_start or "800" in source or "&#" in source


def mentions(paragraph: str) -> Iterator[Mention]:
    """Yield the mentions that may become citations."""
    (found,) = mentions_on_page([Block([(paragraph, True)])])
    return (each for each in found if each.reading.doubt is not Doubt.UNSETTLED)


def mentions_on_page(blocks: Iterable[Block]) -> Iterator[list[Mention]]:
    """Yield the mentions of each block.

    Unsettled mentions are included, so that `sync` can list them.
    """
    for row, members in groupby(blocks, lambda block: block.row):
        searched = [_Searched.of(block) for block in members]
        in_row, row_links = Clues(), Links()
        if row and any(each.found for each in searched):
            cells = (each.text for each in searched if not each.found)
            in_row = clues_in(" | ".join(cell for cell in cells if len(cell) <= _LONGEST_CELL))
            text = " | ".join(each.block.text for each in searched)
            row_links = Links(text, (url for each in searched for url in each.block.urls))
        for each in searched:
            yield list(each.mentions(in_row, row_links)) if each.found else []


class _Searched(NamedTuple):
    """A block, and the candidates that we have found in it."""

    block: Block
    text: str  # This is in plain characters, and its URLs are blanked.
    place_of: Sequence[int]  # For each character of `text`, this has its position in the block.
    found: list[Candidate]

    @staticmethod
    def of(block: Block) -> _Searched:
        """Search a block.

        We search its whole text, because "**SP 800-53** Rev. 4" is one identifier.
        """
        text, place_of = _as_shown(block.text)
        text = _REST_OF_URL.sub(_blanked, text)
        return _Searched(block, text, place_of, list(_candidates(text)))

    def mentions(self, in_row: Clues, row_links: Links) -> Iterator[Mention]:
        """Yield the candidates that lie wholly in prose, each with its reading."""
        block, text, place_of, found = self
        starts = [0, *accumulate(len(run) for run, _ in block.runs)]
        in_context = paragraph_context(block.text, block.urls, row_links)
        # The "r2" in an address without a scheme is not a word of the sentence.
        readings = readings_of(without_addresses(text), found, in_row)
        for each, reading in zip(found, readings, strict=True):
            start, end = place_of[each.start], place_of[each.end - 1] + 1
            first, last = (bisect_right(starts, at) - 1 for at in (start, end - 1))
            if all(is_prose for _, is_prose in block.runs[first : last + 1]):
                reading = reading._replace(year=reading.year or block.year)
                yield Mention(start, end, in_context(reading), is_name_in_code(text, each))


def named_in(link_text: str) -> list[PubID]:
    """Return the publications that the text of a link names by their numbers."""
    text = _as_shown(link_text)[0]
    found = [each for each in _candidates(text) if _has_number(each)]
    if not found and "800" in text:
        bare = (Candidate.at(*m.span(), m[0]) for m in compiled(_BARE_NUMBER).finditer(text))
        found = [with_words_after(text, each) for each in bare if parsed(each.identifier)]
    # In prose a lone "A" may be a word, but in a link's text "800-63 A" is SP 800-63A.
    lettered = (
        each.adding("A") for each in found if re.match(r"\sA\b", text[each.end : each.end + 3])
    )
    return [each.pubid for each in (*lettered, *found) if each]


def _has_number(found: Candidate) -> bool:
    """Tell whether a candidate has a number or a version, and not only a framework's name."""
    typed = found.pubid.as_typed
    return typed.has_version or not typed.name


def _as_shown(text: str) -> tuple[str, Sequence[int]]:
    """Return the text in plain characters, and for each of them its position in `text`."""
    plain = text if text.isascii() else text.translate(_PLAIN)
    if plain.isascii() and "\0" not in plain:
        return plain, range(len(plain))
    hidden = {at for mark in _NOT_SHOWN.finditer(plain) for at in range(*mark.span())}
    return _NOT_SHOWN.sub("", plain), [at for at in range(len(plain)) if at not in hidden]


def _blanked(url: re.Match[str]) -> str:
    """Return underscores in place of a URL, whose words are not prose.

    The word "nist" stays, because NIST's host shows that a number nearby is NIST's.
    """
    kept = "_nist" if "nist.gov" in url[0] else ""
    return kept.ljust(len(url[0]), "_")


def _candidates(text: str) -> Iterator[Candidate]:
    """Yield each identifier of a text, with the words beside it and the later items of its list."""
    read_to = 0
    for start in _possible_starts(text):
        if start < read_to:
            continue
        first = framework_at(text, start) or number_at(text, start)
        if first is None or is_something_else(text, first):
            continue
        item: Candidate | None = with_words_before(text, with_words_after(text, first), read_to)
        while item:
            yield item._replace(is_unsettled=True) if is_left_open(text, item) else item
            read_to = item.read_to
            following = next_item(text, item)
            item = with_words_after(text, following) if following else None


@lru_cache(maxsize=256)
def _all_compiled(patterns: tuple[str, ...]) -> list[re.Pattern[str]]:
    return list(map(re.compile, patterns))


def _possible_starts(text: str) -> list[int]:
    """Return the position of each word that can start a mention, in order."""
    patterns = _all_compiled(_STARTS + tuple(word for word in _NAME_STARTS if word in text))
    starts = {match.start() for pattern in patterns for match in pattern.finditer(text)}
    return sorted(at for at in starts if at == 0 or text[at - 1] not in _WORD_CHARACTERS)
