"""What a page shows for each of its uses, as plain values.

Nodes are made from these alone, so a page needs writing again exactly when they have changed.
"""

from __future__ import annotations

from typing import NamedTuple

MESSAGE_CATALOG = "sphinx_nistpubid"  # of the messages that can be translated


class LinkTarget(NamedTuple):
    docname: str
    id: str
    title: str = ""  # the text of a link to it


class StatusLine(NamedTuple):
    """The sentence that says a publication is outdated."""

    text: str
    links: tuple[tuple[str, str], ...]  # The name and the URL of each successor in that sentence.


class Entry(NamedTuple):
    lead: str = ""  # authors and year
    title: str = ""
    identifier: str = ""
    number: str = ""  # the piece of `identifier` to keep on one line
    url: str = ""
    status: StatusLine | None = None
    # These three only in a bibliography.
    id: str = ""
    label: str = ""
    backlinks: tuple[LinkTarget, ...] = ()


class Link(NamedTuple):
    url: str = ""
    entry: LinkTarget | None = None  # linked instead of `url`
    tooltip: str = ""
    number: str = ""  # the piece of the text to keep on one line
    text: str = ""  # in place of the role's, for a `:title:` that another page gives


class EntryList(NamedTuple):
    layout: str
    entries: tuple[Entry, ...]


class Paragraph(NamedTuple):
    """One part of a control's statement."""

    depth: int
    mark: str  # "a." or "(1)". Empty for text that has no label.
    text: str


class ShownControl(NamedTuple):
    id: str
    label: str
    url: str
    title: str
    status: str
    needs_attention: bool
    backlinks: tuple[LinkTarget, ...]
    statement: tuple[Paragraph, ...]


class ShownCatalog(NamedTuple):
    caption: str
    status: StatusLine | None  # Set if the catalogue's publication is outdated.
    controls: tuple[ShownControl, ...]


class ControlList(NamedTuple):
    has_statements: bool  # If so, each control is an entry and not a row of a table.
    has_backlinks: bool
    catalogs: tuple[ShownCatalog, ...]


class PlaceholderContent(NamedTuple):
    """What one use shows."""

    shown: Link | Entry | EntryList | ControlList | None
    anchor: str = ""  # the id that it gets, if any
    indexed: tuple[str, ...] = ()  # the entries of the general index that lead to it


def full_stop_after(text: str) -> str:
    return "." if text and not text.endswith((".", "?", "!")) else ""
