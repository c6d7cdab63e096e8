"""Proves an edit harmless, by parsing the file before and after it.

Both parses must give the same blocks, the same markup and the same visible words. The only
difference that we accept is that each edited link leads to its new URL, or has become a role.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...citing import Lookup
from ..document import Document, Edit
from ..occurrences import Link, Role, Span
from ..read import Dialect, parts_of
from ..read.parts import Mark, Text

# docutils keeps a NUL for each escaping backslash. Neither it nor an escaped space is shown.
_ESCAPE = re.compile("\0[ \n]?")
_MOST_TRIES = 100  # Each try parses the whole file. A link that is unproven by then stays.


class Rewrite(NamedTuple):
    """What `--fix` does to one link. With no edits, the link stays."""

    edits: tuple[Edit, ...] = ()
    url: str = ""  # The link gets this URL. If it is empty, the edits make the link a role.
    left_because: str = ""

    @property
    def is_role(self) -> bool:
        return bool(self.edits) and not self.url


class _Outline(NamedTuple):
    """A parsed file, without the positions that an edit moves."""

    rest: list[Mark | str]  # This has the markup, the visible words, and "" for each destination.
    destinations: list[Link | Role]


class Prover:
    """Tests planned edits against the parse of one file."""

    def __init__(self, document: Document, dialects: Sequence[Dialect], lookup: Lookup) -> None:
        """Parse the unedited file in each of `dialects`. An edit must be harmless in them all."""
        self._document = document
        self._lookup = lookup
        self._before = {dialect: self._outline(document.text, dialect) for dialect in dialects}
        self._links_by_dialect = [
            {each.url_span: each for each in outline.destinations if isinstance(each, Link)}
            for outline in self._before.values()
        ]

    def proven(
        self, candidates: Mapping[Link, Rewrite], accepted: Mapping[Link, Rewrite]
    ) -> dict[Link, Rewrite]:
        """Return `accepted`, and those candidates that are harmless together with them."""
        kept = dict(accepted)
        pending = [[item for item in candidates.items() if self._is_allowed(*item)]]
        # The first batch is nearly always harmless. If a batch is not, we try its halves.
        for _ in range(_MOST_TRIES):
            if not pending:
                break
            batch = pending.pop()
            if not batch or self._is_harmless(kept | dict(batch)):
                kept.update(batch)
            elif half := len(batch) // 2:
                pending += [batch[half:], batch[:half]]
        return kept

    def _is_allowed(self, link: Link, rewrite: Rewrite) -> bool:
        """Tell whether every dialect sees the link, and permits this kind of edit to it."""
        seen = [links.get(link.url_span) for links in self._links_by_dialect]
        return all(
            each and not each.frozen and (each.may_be_role or not rewrite.is_role) for each in seen
        )

    def _is_harmless(self, rewrites: Mapping[Link, Rewrite]) -> bool:
        """Tell whether the rewrites, applied together, change only their own links."""
        text = self._document.text_after(edit for each in rewrites.values() for edit in each.edits)
        by_span = {link.url_span: rewrite for link, rewrite in rewrites.items()}
        for dialect, before in self._before.items():
            after = self._outline(text, dialect)
            if after.rest != before.rest:
                return False
            pairs = zip(before.destinations, after.destinations, strict=True)
            if not all(_is_as_planned(old, new, by_span) for old, new in pairs):
                return False
        return True

    def _outline(self, text: str, dialect: Dialect) -> _Outline:
        outline, words = _Outline([], []), []
        for part in (*parts_of(text, self._document.syntax, dialect), Mark("end")):
            if isinstance(part, Text):
                words.append(part.source.text)
                continue
            if isinstance(part, Role):
                words += self._words_of(part)
            outline.rest.append(" ".join(_ESCAPE.sub("", "".join(words)).split()))
            outline.rest.append(part if isinstance(part, Mark) else "")
            words.clear()
            if not isinstance(part, Mark):
                outline.destinations.append(part)
        return outline

    def _words_of(self, role: Role) -> list[str]:
        """Return the words that a build would print for each citation in the role."""
        return [
            "".join(self._lookup.wording(role.kind, part.typed, part.target, part.title))
            for part in self._lookup.split(role.text, role.kind)
        ]


def _is_as_planned(old: Link | Role, new: Link | Role, rewrites: Mapping[Span, Rewrite]) -> bool:
    """Tell whether a link or a role has changed as its rewrite says, or else not at all."""
    if isinstance(old, Role):
        return isinstance(new, Role) and (new.text, new.variant) == (old.text, old.variant)
    rewrite = rewrites.get(old.url_span, Rewrite(url=old.url))
    if rewrite.is_role:
        return isinstance(new, Role)
    return isinstance(new, Link) and new.url == rewrite.url
