"""Defines what the reader of each syntax finds, and has the helpers that the readers share."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..pubid.mentions import Mention as Mention

Span = tuple[int, int]  # A start and an end, as `re.Match.span` gives them.

# The pattern starts at the colon, which a search finds much faster than a letter in either case.
_URL = re.compile(r"://(?i:(?<=http://)|(?<=https://))[^\s<>\"`|{}\[\]\\\u3000-\uffff]+")
ROLE_NAME = r"nist(?::(?P<variant>[a-z-]+))?"


class Link(NamedTuple):
    start: int  # The span covers all of the link's markup.
    end: int
    url: str
    url_span: Span
    # An "inline" link could become a role. A "target" has its text elsewhere, or has none. A "bare"
    # URL is its own text.
    form: str
    texts: tuple[str, ...] = ()  # The reader sees these texts.
    text_span: Span = (0, 0)  # Only an inline link has this span.
    name: str = ""  # reStructuredText can refer to the link by this name.
    frozen: str = ""  # If this is set, it says why the link must stay as it is.


class Role(NamedTuple):
    """A `:nist:` role, or the argument of `nist-cite`."""

    start: int
    end: int
    text: str
    variant: str | None = ""  # The word after `:nist:`. It is None for the directive.


Occurrence = Link | Role | Mention


class Region(NamedTuple):
    start: int
    end: int
    reason: str  # A message can give this as the reason for leaving a link.


class Regions:
    """Spans of a text, each with a reason. Where two spans overlap, the earlier one counts."""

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
        """Blank out these regions, so that no markup in them can pair up with markup outside."""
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
    """Yield the span of each URL, without the punctuation of the sentence around it."""
    for match in _URL.finditer(text):
        if text.startswith("{", match.end()):  # This is only the start of a template.
            continue
        start = match.start() - (5 if text[match.start() - 1] in "sS" else 4)
        url = text[start : match.end()].rstrip(".,;:!?'*_”’")
        surplus = url.count(")") - url.count("(")
        while surplus > 0 and url.endswith(")"):
            url, surplus = url[:-1].rstrip(".,;:!?'*_”’"), surplus - 1
        yield start, start + len(url)
