"""Reads plain text, which has no parser. Nothing in it is rewritten."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .excerpt import Excerpt
from .parts import Part, Surroundings, Text, role_part, with_bare_links

# Docstrings, and .txt files that are really reStructuredText, have roles too.
_ROLE = re.compile(r":(?<!``:)(?P<name>nist(?::[a-z-]+)?):`(?P<text>[^`]{1,2000})`")
# An identifier can run across the marks of an emphasis, and across those of a block quote.
_NOT_SHOWN = re.compile(r"\*+|(?<=\n)[ \t]*>[ \t>]*")


def parts(source: Excerpt, reason: str) -> Iterator[Part]:
    """Yield the roles, the URLs and the text between them. `reason` says why each URL stays."""
    position = 0
    for role in _ROLE.finditer(source.text):
        yield from _prose(source.slice(position, role.start()), reason)
        yield role_part(role["name"], role["text"], source.slice(*role.span()))
        position = role.end()
    yield from _prose(source.slice(position), reason)


def _prose(source: Excerpt, reason: str) -> Iterator[Part]:
    for part in with_bare_links(source, Surroundings(frozen=reason)):
        yield part._replace(source=_as_shown(part.source)) if isinstance(part, Text) else part


def _as_shown(source: Excerpt) -> Excerpt:
    """Return the text without the marks of emphasis and of block quotes."""
    pieces, position = [], 0
    for mark in _NOT_SHOWN.finditer(source.text):
        pieces.append(source.slice(position, mark.start()))
        position = mark.end()
    return Excerpt.joined([*pieces, source.slice(position)])
