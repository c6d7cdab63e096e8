"""Defines what the scan finds in a file: links, roles and mentions."""

from __future__ import annotations

from typing import NamedTuple

from ..citing import CitationKind
from ..citing.mentions import Mention as Mention

Span = tuple[int, int]  # A start and an end, as `re.Match.span` gives them.


class Link(NamedTuple):
    """A link, the definition of a link's target, or a URL that stands in text or in code."""

    start: int  # The span covers all of the link's markup.
    end: int
    url: str
    url_span: Span
    texts: tuple[str, ...] = ()  # The reader sees these texts. A named target can have several.
    text_span: Span | None = None  # This is set if the link's own markup has a plain text.
    shown_url: str = ""  # This is the link's text, if that text is an address.
    may_be_role: bool = False  # The link's text is plain words, in an ordinary paragraph.
    is_rst: bool = False  # A Markdown file can have a block of reStructuredText.
    name: str = ""  # reStructuredText can refer to the link by this name.
    frozen: str = ""  # If this is set, it says why the link must stay as it is.


class Role(NamedTuple):
    """A `:nist:` role, or a citation in one of our directives."""

    start: int
    end: int
    text: str
    variant: str | None = ""  # This is the word after `:nist:`, or None for a directive.
    has_own_link: bool = False  # This is a `nist-cite` that gives a `:url:` or a `:doi:`.

    @property
    def kind(self) -> CitationKind:
        if self.variant is None:
            return CitationKind.IDENTIFIER
        return CitationKind.of_role(self.variant)


Occurrence = Link | Role | Mention


def may_be_nist(url: str) -> bool:
    """Tell quickly whether the text has NIST's DOI prefix or NIST's domain."""
    return "10.6028" in url or "nist.gov" in url.lower()
