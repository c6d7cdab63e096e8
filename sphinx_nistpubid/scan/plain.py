"""Reads plain text. It also finds the URLs and mentions outside the markup of other files."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator

from ..pubid.mentions import Mention, mentions
from .occurrences import ROLE_NAME, Link, Occurrence, Region, Regions, Role, may_be_nist, urls

# Docstrings, and .txt files that are really reStructuredText, have roles too.
_ROLE = re.compile(rf":{ROLE_NAME}:`(?P<text>[^`]{{1,2000}})`")


# An identifier can run across the marks of an emphasis, and across those of a block quote.
_NOT_SHOWN = re.compile(r"\*+|\n[ \t]*>[ \t>]*")


def occurrences(text: str) -> list[Occurrence]:
    roles = [
        Role(match.start(), match.end(), match["text"], match["variant"] or "")
        for match in _ROLE.finditer(text)
        if not text.endswith("``", 0, match.start())
    ]
    everywhere = Regions([Region(0, len(text), "plain text is only reported")])
    return with_the_rest(text, roles, Regions(()), everywhere)


def with_the_rest(
    text: str,
    marked_up: Iterable[Occurrence],
    code: Regions,
    frozen: Regions,
    not_prose: Regions | None = None,
) -> list[Occurrence]:
    """Return `marked_up`, and the URLs and mentions outside it. In `code`, only links count.

    A reader of a page's syntax gives `not_prose`. We then find only the mentions that a build
    would cite, and pass by file names too.
    """
    found = list(marked_up)
    taken = Regions(Region(occurrence.start, occurrence.end, "taken") for occurrence in found)
    spans = [span for span in urls(text) if not taken.at(span[0])]
    for start, end in spans:
        if may_be_nist(text[start:end]):
            found.append(Link(start, end, text[start:end], (start, end), "bare"))
    in_url = Regions(Region(*span, "taken") for span in spans)
    closed = [taken, in_url, code, *([not_prose] if not_prose else [])]
    found += [
        mention
        for mention in _mentions_as_shown(text)
        if not any(each.at(mention.start) or each.at(mention.end - 1) for each in closed)
        and not (not_prose and mention.is_file_name)
    ]
    return [
        occurrence._replace(
            frozen=code.at(occurrence.url_span[0]) or frozen.at(occurrence.url_span[0])
        )
        if isinstance(occurrence, Link)
        else occurrence
        for occurrence in found
    ]


def _mentions_as_shown(text: str) -> Iterator[Mention]:
    pieces, position = [], 0
    cuts, removed = [0], [0]  # Where marks were cut out, and how many characters up to there.
    for mark in _NOT_SHOWN.finditer(text):
        start = mark.start() + mark[0].startswith("\n")
        pieces.append(text[position:start])
        cuts.append(start - removed[-1])
        removed.append(removed[-1] + mark.end() - start)
        position = mark.end()
    for mention in mentions("".join(pieces) + text[position:]):
        start, last = (
            at + removed[bisect_right(cuts, at) - 1] for at in (mention.start, mention.end - 1)
        )
        yield mention._replace(start=start, end=last + 1)
