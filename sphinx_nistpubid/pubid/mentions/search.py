"""Applies the rules to a text, in order."""

from __future__ import annotations

import re
import string
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, islice, takewhile
from typing import NamedTuple

from ..model import PubID
from .beside import is_left_open, with_words_after, with_words_before
from .candidate import Candidate, compiled, names_edition, parsed
from .context import is_known_as_old, names_cmmc, with_cmmc_edition, year_of_heading
from .doubts import Sentences
from .frameworks import NAMES, framework_at
from .lists import is_joint, next_item
from .look_alikes import is_name_in_code, is_something_else
from .numbers import NUMBER, number_at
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
_LONGEST_CELL = 100
_OLD_HEADING = "old"
# In the text of a link, a bare "800-53" is enough to tell that the link leads elsewhere.
_BARE_NUMBER = rf"(?<![\w-])(?=1?800-){NUMBER}"

IGNORE_CLASS = "nist-ignore"  # Markup with this class has no mentions.


class Mention(NamedTuple):
    start: int
    end: int
    reading: Reading
    is_file_name: bool = False  # This is also set for any other name in code.
    is_prose: bool = True  # If not, it is in a link or a role, and only tells us what is history.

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
    return (each for each in _every_mention(paragraph) if each.reading.doubt is not Doubt.UNSETTLED)


def _every_mention(paragraph: str) -> Iterator[Mention]:
    text, place_of = _as_shown(paragraph)
    text = _REST_OF_URL.sub(_blanked, text)
    found = list(_candidates(text))
    if not found:
        return
    sentences, has_cmmc = Sentences(text, found), names_cmmc(text)
    for each in found:
        reading = sentences.reading_of(each)
        yield Mention(
            place_of[each.start],
            place_of[each.end - 1] + 1,
            with_cmmc_edition(reading) if has_cmmc else reading,
            is_name_in_code(text, each),
        )


def mentions_in_runs(
    runs: Sequence[tuple[str, bool]], written_in: str, following: Iterable[str]
) -> Iterator[Mention]:
    """Search the runs of text that make up one block. Each run says whether it is prose.

    We search the whole text, because "**SP 800-53** Rev. 4" is one identifier. We yield unsettled
    mentions too, so that they can be listed. `written_in` comes from the nearest heading above the
    block that shows its age. `following` has the texts of the next blocks, as a cell or an item
    can have its edition in the next one.
    """
    text = "".join([text for text, _ in runs])
    if len(text) < _LONGEST_CELL and not text.rstrip().endswith(".") and may_have_mention(text):
        cells = takewhile(lambda cell: not any(_every_mention(cell[:_LONGEST_CELL])), following)
        runs = [*runs, *((f"\n\n{cell[:_LONGEST_CELL]}", False) for cell in islice(cells, 2))]
        text = "".join([text for text, _ in runs])
    starts = [0, *accumulate(len(text) for text, _ in runs)]
    for mention in _every_mention(text):
        first, last = (bisect_right(starts, at) - 1 for at in (mention.start, mention.end - 1))
        if all(is_prose for _, is_prose in runs[first : last + 1]):
            is_old = written_in == _OLD_HEADING
            reading = mention.reading._replace(
                written_in="" if is_old else written_in, is_below_old_edition=is_old
            )
            yield mention._replace(reading=reading)
        elif mention.reading.is_history:
            yield mention._replace(is_prose=False)


def age_of_heading(heading: str) -> str:
    """Return the `written_in` of the mentions below a heading. Most headings give ""."""
    named = (parsed(each.identifier) for each in mentions(heading))
    is_old = any(pubid and names_edition(pubid) and is_known_as_old(pubid) for pubid in named)
    return year_of_heading(heading) or (_OLD_HEADING if is_old else "")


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
    """A URL's words are not prose. NIST's host still shows that a number nearby is NIST's."""
    return ("_nist" if "nist.gov" in url[0] else "").ljust(len(url[0]), "_")


def _candidates(text: str) -> Iterator[Candidate]:
    read_to, shares_draft = 0, False
    for start in _possible_starts(text):
        first = start >= read_to and (framework_at(text, start) or number_at(text, start))
        if first and not is_something_else(text, first):
            items = _list_from(
                text, with_words_before(text, with_words_after(text, first), read_to)
            )
            # In "the draft FIPS 203 and FIPS 204", the second may be a draft too.
            if shares_draft and is_joint(text, read_to, start):
                items = [each._replace(is_unsettled=not each.pubid.stage) for each in items]
            else:
                shares_draft = bool(items[0].pubid.stage) and items[0].read_from < start
            read_to = items[-1].read_to
            yield from items


def _list_from(text: str, first: Candidate) -> list[Candidate]:
    items = [first]
    while item := next_item(text, items[-1]):
        items.append(with_words_after(text, item))
    # In "the draft FIPS 203 and 204", the words around the list may be meant for every item.
    last = items[-1]
    sharer = (
        first if first.read_from < first.start else last if _has_loose_element(text, last) else None
    )
    return [
        each._replace(is_unsettled=True)
        if is_left_open(text, each) or (sharer and _may_share(each, sharer))
        else each
        for each in items
    ]


def _has_loose_element(text: str, item: Candidate) -> bool:
    """The last item of "SP 800-53 and 800-53A Rev. 4" has one, but "800-53Ar4" has none."""
    return bool(text[item.start : item.read_to].split()[1:])


def _may_share(item: Candidate, sharer: Candidate) -> bool:
    if item is sharer or item.pubid.stage:
        return False
    return bool(sharer.pubid.stage) or not names_edition(item.pubid)


@lru_cache(maxsize=256)
def _all_compiled(patterns: tuple[str, ...]) -> list[re.Pattern[str]]:
    return list(map(re.compile, patterns))


def _possible_starts(text: str) -> list[int]:
    patterns = _all_compiled(_STARTS + tuple(word for word in _NAME_STARTS if word in text))
    starts = {match.start() for pattern in patterns for match in pattern.finditer(text)}
    return sorted(at for at in starts if at == 0 or text[at - 1] not in _WORD_CHARACTERS)
