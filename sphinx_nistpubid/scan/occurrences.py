"""What the readers of each syntax find, and the pieces of reading that they share."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..pubid.mentions import Mention as Mention

Span = tuple[int, int]  # as `re.Match.span` gives it

# From the colon, which a search finds much faster than a letter in either case.
_URL = re.compile(r"://(?i:(?<=http://)|(?<=https://))[^\s<>\"`|{}\[\]\\\u3000-\uffff]+")
ROLE_NAME = r"nist(?::(?P<variant>[a-z-]+))?"


class Link(NamedTuple):
    start: int  # of all its markup
    end: int
    url: str
    url_span: Span
    # "inline" could become a role; a "target" has text elsewhere or none; "bare" is its own text.
    form: str
    texts: tuple[str, ...] = ()  # what the reader sees of it
    text_span: Span = (0, 0)  # in an inline link
    name: str = ""  # under which reStructuredText can refer to it
    frozen: str = ""  # why it must stay as it is


class Role(NamedTuple):
    """Also the argument of `nist-cite`."""

    start: int
    end: int
    text: str
    variant: str | None = ""  # The word after `:nist:`. It is None for the directive.


Occurrence = Link | Role | Mention


class Region(NamedTuple):
    start: int
    end: int
    reason: str  # why it matters


class Regions:
    """Stretches of a text, each with a reason. Of two that overlap, the earlier one counts."""

    def __init__(self, regions: Iterable[Region]) -> None:
        self._regions: list[Region] = []
        for start, end, reason in sorted(regions, key=lambda region: (region.start, -region.end)):
            covered = self._regions[-1].end if self._regions else 0
            if end > covered:
                self._regions.append(Region(max(start, covered), end, reason))
        self._starts = [start for start, _, _ in self._regions]

    def at(self, position: int) -> str:
        index = bisect_right(self._starts, position) - 1
        return (
            self._regions[index].reason
            if index >= 0 and position < self._regions[index].end
            else ""
        )

    def blanked(self, text: str) -> str:
        """`text` with nothing in these regions that could pair up with markup outside them."""
        pieces, position = [], 0
        for start, end, _ in self._regions:
            pieces += [text[position:start], "\n" * (end - start)]
            position = end
        return "".join(pieces) + text[position:]


def line_start(text: str, position: int) -> int:
    return text.rfind("\n", 0, position) + 1


def may_be_nist(url: str) -> bool:
    return "10.6028" in url or "nist.gov" in url.lower()


def urls(text: str) -> Iterator[Span]:
    """Every URL, without the punctuation of the sentence around it."""
    for match in _URL.finditer(text):
        if text.startswith("{", match.end()):  # a template, of which this is only the start
            continue
        start = match.start() - (5 if text[match.start() - 1] in "sS" else 4)
        url = text[start : match.end()].rstrip(".,;:!?'*_”’")
        surplus = url.count(")") - url.count("(")
        while surplus > 0 and url.endswith(")"):
            url, surplus = url[:-1].rstrip(".,;:!?'*_”’"), surplus - 1
        yield start, start + len(url)
