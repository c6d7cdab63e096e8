"""Describes what each placeholder shows, in plain values.

Nodes are made from these values alone, so a page has to be written again exactly when they have
changed.
"""

from __future__ import annotations

from typing import NamedTuple

from ..read.options import Layout

TEXT_DOMAIN = "sphinx_nistpubid"  # The gettext files of this name translate our own words.


class LinkTarget(NamedTuple):
    """A node of the project to which we can link."""

    docname: str
    id: str
    title: str = ""  # A link to this target has this text.


class StatusLine(NamedTuple):
    """The sentence that says a publication is outdated."""

    text: str
    links: tuple[tuple[str, str], ...]  # This has the name and the URL of each named successor.


class ShownReference(NamedTuple):
    """The reference of one publication, in a `nist-cite` or in a bibliography."""

    lead: str = ""  # The authors and the year come before the title.
    title: str = ""
    identifier: str = ""
    number: str = ""  # This piece of `identifier` stays on one line.
    url: str = ""
    status: StatusLine | None = None
    # Only an entry of a bibliography has the next three fields.
    id: str = ""
    label: str = ""
    backlinks: tuple[LinkTarget, ...] = ()


class CitationLink(NamedTuple):
    """The link of a role or a mention. With no `url` and no `entry`, the text is not linked."""

    url: str = ""
    entry: LinkTarget | None = None  # If this is set, the link leads here and not to `url`.
    tooltip: str = ""
    number: str = ""  # This piece of the text stays on one line.
    # This replaces the role's text if the title or the record has changed since the role ran.
    text: str = ""
    is_label: bool = False  # The text stands in brackets, as `nist_inline_brackets` has it.


class ShownBibliography(NamedTuple):
    layout: Layout
    entries: tuple[ShownReference, ...]


class Paragraph(NamedTuple):
    """One part of a control's statement."""

    depth: int
    mark: str  # This is a label such as "a." or "(1)", and is empty if the text has no label.
    text: str
    id: str = ""


class ShownControl(NamedTuple):
    """One row or entry in a list of controls."""

    id: str
    label: str
    url: str
    title: str
    status: str  # This is empty if there is nothing to say.
    is_uncited: bool  # The control is in a baseline, and is to be marked as not cited.
    backlinks: tuple[LinkTarget, ...]
    statement: tuple[Paragraph, ...]

    def without_ids(self) -> ShownControl:
        return self._replace(id="", statement=tuple(p._replace(id="") for p in self.statement))


class ShownFamily(NamedTuple):
    id: str
    heading: str  # A short list is one family with no heading.
    coverage: str  # For a baseline, this says how many of the family's controls are cited.
    controls: tuple[ShownControl, ...]

    def without_ids(self) -> ShownFamily:
        return self._replace(id="", controls=tuple(each.without_ids() for each in self.controls))


class ShownCatalog(NamedTuple):
    """The part of a list of controls that comes from one catalogue or one baseline."""

    caption: str
    status: StatusLine | None  # This is set if the catalogue's publication is outdated.
    is_allowed: bool  # `nist_allow_outdated` accepts that edition, so the status is not bold.
    notes: tuple[str, ...]
    has_backlinks: bool
    has_text_as_title: bool  # The requirements have no titles, so a table shows their whole text.
    families: tuple[ShownFamily, ...]

    def without_ids(self) -> ShownCatalog:
        return self._replace(families=tuple(each.without_ids() for each in self.families))


class ControlList(NamedTuple):
    """What one `nist-controls` shows."""

    has_statements: bool  # If so, each control is an entry and not a row of a table.
    catalogs: tuple[ShownCatalog, ...]

    def without_ids(self) -> ControlList:
        return self._replace(catalogs=tuple(each.without_ids() for each in self.catalogs))


Shown = CitationLink | ShownReference | ShownBibliography | ControlList | None


class PlaceholderContent(NamedTuple):
    """What one placeholder shows."""

    shown: Shown
    anchor: str = ""  # The node gets this id, unless the id is empty.
    indexed: tuple[str, ...] = ()  # These entries of the general index lead to the node.


def full_stop_after(text: str) -> str:
    """Return the full stop that `text` needs to end a sentence, or "" if it needs none."""
    return "." if text and not text.endswith((".", "?", "!")) else ""
