"""Defines the `:nist:` roles.

A role only makes its text and notes what was typed. Ids and links are added later, because docutils
and Sphinx can copy or discard the result of a role.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from docutils import nodes
from docutils.parsers.rst.states import Inliner

from ...citing import CONTROL_KINDS, CitationKind
from ...pubid import STYLES
from ...pubid.controls.lists import makes_a_range
from ..domain import NistDomain
from ..markup import MARKUP, RoleMarkup

# Equal citations share one object, which keeps the pickled environment small.
_shared_markup = lru_cache(maxsize=4096)(RoleMarkup)


class CitationRole:
    """A role that makes a placeholder for each citation in its text."""

    def __init__(self, kind: CitationKind) -> None:
        self._kind = kind

    def __call__(
        self,
        name: str,
        rawtext: str,
        text: str,
        lineno: int,
        inliner: Inliner,
        options: dict[str, Any] | None = None,
        content: Sequence[str] = (),
    ) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        lookup = NistDomain.of(inliner.document.settings.env).lookup
        source, line = inliner.reporter.get_source_and_line(lineno)
        # A role that is derived with `.. role:: std(nist)` passes its classes here.
        classes = (options or {}).get("class") or (options or {}).get("classes") or ()
        result: list[nodes.Node] = []
        previous = ""
        for typed, target, own_text, linked, joint in lookup.split(text, self._kind):
            wording = lookup.wording(self._kind, typed, target, own_text)
            before, label, after = wording
            if result:
                before = joint + before
            # A standard node with plain values can be copied and pickled by any extension.
            node = nodes.inline(rawtext, label, classes=["nist-citation", *classes])
            start = previous if previous and makes_a_range(joint) else ""
            node[MARKUP] = _shared_markup(
                self._kind, typed, target, own_text, linked, wording, start
            )
            previous = target
            if label != own_text:
                node["support_smartquotes"] = False
            node.source, node.line = str(source or "") or None, line
            if before:
                result.append(nodes.Text(before))
            result.append(node)
            if after:
                result.append(nodes.Text(after))
        return result, []


# These are the roles of the domain, such as `:nist:full:`.
ROLES = {
    name: CitationRole(CitationKind.of_role(name))
    for name in (*STYLES, "title", "latest", *(kind.value for kind in CONTROL_KINDS))
}
