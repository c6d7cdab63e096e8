"""What a page does with the extension, as its author typed it. The environment stores these.

Nothing here depends on settings, records or other pages, except a role's `wording`, which is kept
to tell when the page must be read again.
"""

from __future__ import annotations

from typing import NamedTuple

# Attributes of doctree nodes. The first is set by roles and directives, the second by `collect`.
USE, STAMP = "nist_use", "nist_stamp"

# The directive ("only" or "ifconfig") and its expression.
Condition = tuple[str, str]


class Place(NamedTuple):
    source: str
    line: int | None
    conditions: tuple[Condition, ...] = ()

    def __str__(self) -> str:
        return f"{self.source}:{self.line or ''}"


class RoleUse(NamedTuple):
    """One citation in running text."""

    role: str  # "" for `:nist:`, else a style, "title" or "latest"
    typed: str
    target: str
    own_text: str
    linked: bool
    wording: tuple[str, str, str]  # before the link, in it, and after it
    in_heading: bool
    place: Place


class CiteUse(NamedTuple):
    target: str
    options: dict[str, str]
    place: Place


class BibliographyUse(NamedTuple):
    listed: tuple[tuple[str, Place], ...]
    options: dict[str, str]
    place: Place


Use = RoleUse | CiteUse | BibliographyUse
