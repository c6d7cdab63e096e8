"""Our roles and directives as plain values, which Sphinx's environment stores for each page.

These values hold what the author typed. A role's `wording` and a mention's `Reading` also depend on
the settings or the records, so `read.rewording` finds the pages that have to be read again.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from docutils import nodes

from ..citing import CONTROL_KINDS, CitationKind, FindingKind, Target, Wording
from ..records.controls.profile import Profile
from ..records.files import from_here

# A role or a directive leaves a placeholder node that has its markup in the attribute MARKUP.
# `collect` moves the markup to the environment, and sets the attribute MARKUP_ID instead. A copy
# that another extension made before then still has the attribute MARKUP.
MARKUP, MARKUP_ID = "nist_markup", "nist_markup_id"
# Until `collect` has run, this attribute of a doctree has the NIST URLs and DOIs in its plain text.
ADDRESSES = "nist_addresses"
GENERATED = "nist_generated"  # The text of a node with this attribute is not the author's.


def placeholders(parent: nodes.Element) -> list[nodes.Element]:
    """Return the placeholder nodes under `parent`, in the order of the page."""
    found, pending = [], [parent]
    while pending:
        node = pending.pop()
        if MARKUP_ID in node.attributes or MARKUP in node.attributes:
            found.append(node)
        pending += [child for child in reversed(node.children) if isinstance(child, nodes.Element)]
    return found


class MarkupId(NamedTuple):
    """Names one piece of markup. It has the docname because some builders join all pages."""

    docname: str
    position: int


class Condition(NamedTuple):
    """An `only` or an `ifconfig` directive around a piece of markup."""

    directive: str  # This is "only" or "ifconfig".
    expression: str


class Section(NamedTuple):
    """A section of a page, to which a control's backlink can lead."""

    number: int  # Only the sections that may cite a control are counted.
    titles: tuple[str, ...]  # The section's title comes first, then those of the sections above.


class Location(NamedTuple):
    """A file and a line in that file. The source can also name a docstring."""

    source: str
    line: int | None

    def __str__(self) -> str:
        return f"{self.source}:{self.line or ''}"

    def below(self, lines: int) -> Location:
        """Return the location that is this many lines further down, if the line is known."""
        return Location(self.source, self.line + lines) if self.line else self

    def from_here(self) -> str:
        """Return the file and the line, with a path that starts from the working folder."""
        return str(self._replace(source=from_here(self.source)))


class RoleMarkup(NamedTuple):
    """One citation in running text. A role with semicolons has several."""

    kind: CitationKind
    typed: str
    target: Target
    own_text: str  # This is the explicit title, as in `text <target>`.
    linked: bool
    wording: Wording
    range_start: str = ""  # If this control ends a range, the range begins at this target.
    in_heading: bool = False
    is_quoted: bool = False  # Toctrees or cross-references can show the words on other pages.
    section: Section | None = None  # This is set only if the citation may name a control.
    conditions: tuple[Condition, ...] = ()

    @property
    def may_name_control(self) -> bool:
        """Tell whether this is a control role, or has a locator or a text that may name one."""
        before, _, after = self.wording
        return bool(self.kind in CONTROL_KINDS or before or after or self.own_text)


class CiteMarkup(NamedTuple):
    """A `nist-cite` directive, or one citation in a directive's content."""

    target: str
    options: dict[str, str]
    line_offset: int = 0  # This counts the lines from the directive to this line of its content.
    kind: CitationKind = CitationKind.IDENTIFIER  # This is CONTROL in `nist-controls`.
    range_start: str = ""  # If this control ends a range, the range begins at this target.
    conditions: tuple[Condition, ...] = ()


class BibliographyMarkup(NamedTuple):
    """A `nist-bibliography` directive."""

    listed: tuple[CiteMarkup, ...]  # The content names these further publications.
    options: dict[str, str]
    conditions: tuple[Condition, ...] = ()


class LinkMarkup(NamedTuple):
    """An ordinary link, or a citation of sphinxcontrib-bibtex. We do not change what it shows."""

    target: str  # This is the URL or the key. Only a link to a control keeps its fragment.
    kind: CitationKind = CitationKind.IDENTIFIER  # This can also be CONTROL or BIBTEX_KEY.
    section: Section | None = None
    conditions: tuple[Condition, ...] = ()
    in_bib_file: bool = False  # The author's own BibTeX entry has this link or identifier.
    # That entry is this publication, and a list has the entry. A note may name another work.
    listed_as: str = ""

    @property
    def may_name_control(self) -> bool:
        return self.kind in CONTROL_KINDS


class ControlsMarkup(NamedTuple):
    """A `nist-controls` directive."""

    listed: tuple[CiteMarkup, ...]  # The content names these further controls.
    options: dict[str, str]
    # This is the profile that `:baseline:` names, or a text that says why it cannot be used.
    profile: Profile | str = ""
    conditions: tuple[Condition, ...] = ()

    @property
    def has_baseline(self) -> bool:
        """Tell whether the directive is meant to list a baseline in place of the cited controls."""
        return "baseline" in self.options or "uncited" in self.options


CitingMarkup = RoleMarkup | CiteMarkup | LinkMarkup
Markup = CitingMarkup | BibliographyMarkup | ControlsMarkup


def citations_in(markup: Markup) -> tuple[CitingMarkup, ...]:
    """Return the citations in the content of a list, or else the markup itself."""
    return markup.listed if isinstance(markup, (BibliographyMarkup, ControlsMarkup)) else (markup,)


def line_offset_of(citation: CitingMarkup) -> int:
    """Count the lines from a directive to a citation in its content. Any other citation has 0."""
    return citation.line_offset if isinstance(citation, CiteMarkup) else 0


def targets_and_kinds(page: Iterable[Markup]) -> Iterator[tuple[Target, CitationKind]]:
    return ((each.target, each.kind) for markup in page for each in citations_in(markup))


class Page(NamedTuple):
    """The markup of one page.

    The locations are stored apart from the markup, so moving a citation keeps the digest.
    """

    markup: tuple[Markup, ...]
    # Each markup has a file and a line here. Sphinx loads plain pairs much faster than `Location`s.
    locations: tuple[tuple[str, int | None], ...]
    digest: str
    # Each page in a toctree has its docname here, and the number of markup before that toctree.
    toctrees: tuple[tuple[str, int], ...] = ()


class ReadFailure(NamedTuple):
    """A warning of Sphinx's that says some text was not read, so citations may be missing."""

    location: Location | None
    message: str
    type: str
    subtype: str


class LocatedFinding(NamedTuple):
    """A warning or a note of the build, which `nistpubid check` reports too."""

    location: Location | None
    kind: FindingKind
    message: str
    typed: str = ""  # This is the citation as the author typed it.
    to_allow: str = ""  # This entry of `nist_allow_outdated` would accept the citation.
    is_note: bool = False  # An upgrade may have added this finding, so it fails nothing yet.
