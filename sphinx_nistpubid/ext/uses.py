"""What a page does with the extension, as its author typed it. The environment stores these.

Nothing here depends on settings, records or other pages, except a role's `wording`, which is kept
to tell when the page must be read again.
"""

from __future__ import annotations

from typing import NamedTuple

# Attributes of doctree nodes. A role or directive sets the first to its use, and `collect` replaces
# that with the second, a `Stamp`.
USE, STAMP = "nist_use", "nist_stamp"


class Stamp(NamedTuple):
    """Which use a node stands for. LaTeX and singlehtml resolve all pages as one tree."""

    docname: str
    position: int  # among the uses of that page


class Condition(NamedTuple):
    directive: str  # "only" or "ifconfig"
    expression: str


class Wording(NamedTuple):
    before: str
    link_text: str
    after: str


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
    wording: Wording
    place: Place
    in_heading: bool = False


class CiteUse(NamedTuple):
    """A `nist-cite`, or one line of a bibliography's content."""

    target: str
    options: dict[str, str]
    place: Place
    role: None = None


class BibliographyUse(NamedTuple):
    listed: tuple[CiteUse, ...]  # the further publications that its content names
    options: dict[str, str]
    place: Place


class LinkUse(NamedTuple):
    """An ordinary link that may lead to a NIST publication. It stays as the author wrote it."""

    target: str  # the URL, without its fragment
    place: Place
    role: None = None


Use = RoleUse | CiteUse | BibliographyUse | LinkUse
