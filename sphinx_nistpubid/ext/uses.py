"""What a page does with the extension, as its author typed it. The environment stores these.

Nothing here depends on settings, records or other pages, except a role's `wording`, which is kept
to tell when the page must be read again.
"""

from __future__ import annotations

import hashlib
import json
import pickle
from functools import cached_property
from typing import NamedTuple, cast

from docutils import nodes

# Attributes of doctree nodes. A role or directive sets the first to its use, and `collect` replaces
# that with the second, a `Stamp`. A copy that another extension took in between keeps the first.
USE, STAMP = "nist_use", "nist_stamp"
CONTROL_ROLES = ("control", "control-title")


def placeholders(parent: nodes.Element) -> list[nodes.Element]:
    """The nodes that are still to be filled in, in the order of the page."""
    found, pending = [], [parent]
    while pending:
        node = pending.pop()
        if STAMP in node.attributes or USE in node.attributes:
            found.append(node)
        pending += [child for child in reversed(node.children) if isinstance(child, nodes.Element)]
    return found


class Stamp(NamedTuple):
    """Which use a node stands for. LaTeX and singlehtml resolve all pages as one tree."""

    docname: str
    position: int  # among the uses of that page


class Condition(NamedTuple):
    directive: str  # "only" or "ifconfig"
    expression: str


class Section(NamedTuple):
    number: int  # among those of its page that we note
    title: str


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

    role: str  # "" for `:nist:`, else a style, "title", "latest" or one of CONTROL_ROLES
    typed: str
    target: str
    own_text: str
    linked: bool
    wording: Wording
    place: Place
    in_heading: bool = False
    section: Section | None = None  # noted only where it may name a control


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


class ControlsUse(NamedTuple):
    """A `nist-controls`."""

    options: dict[str, str]
    place: Place


Use = RoleUse | CiteUse | BibliographyUse | LinkUse | ControlsUse


class Page:
    """A page's uses. They stay pickled until asked for, as most builds need those of few pages."""

    def __init__(self, uses: tuple[Use, ...], before: Page | None) -> None:
        """`before` is the page as it was last read."""
        self._pickled = pickle.dumps(uses)
        self.conditions = frozenset(each for use in uses for each in use.place.conditions)
        # An edit that only moves citations to other lines leaves this as it was.
        if before and list(map(_without_line, before.uses)) == list(map(_without_line, uses)):
            self.digest: str = before.digest
        else:
            self.digest = hashlib.sha256(self._pickled).hexdigest()[:20]

    @cached_property
    def uses(self) -> tuple[Use, ...]:
        return cast("tuple[Use, ...]", pickle.loads(self._pickled))

    def free_uses(self) -> None:
        self.__dict__.pop("uses", None)

    def __getstate__(self) -> dict[str, object]:
        return {name: value for name, value in self.__dict__.items() if name != "uses"}


def may_name_control(use: RoleUse) -> bool:
    """False for most citations, and quick to tell: they have no locator."""
    return bool(
        use.role in CONTROL_ROLES or use.wording.before or use.wording.after or use.own_text
    )


def _without_line(use: Use) -> object:
    if isinstance(use, BibliographyUse):
        return [listed.target for listed in use.listed], use.options, use.place.conditions
    if isinstance(use, CiteUse) and use.options:  # a conflict's warning names its line
        return use
    place = use.place
    return type(use).__name__, [place.conditions if each is place else each for each in use]


def digest(value: object) -> str:
    """Of texts, numbers and collections of them; anything else goes by its `repr`."""
    return hashlib.sha256(json.dumps(value, default=repr).encode()).hexdigest()[:20]
