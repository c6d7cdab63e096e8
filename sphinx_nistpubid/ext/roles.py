"""The `:nist:` roles. They make final text and nothing else: no ids, links or bookkeeping."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from docutils import nodes

from .uses import USE

if TYPE_CHECKING:
    from docutils.parsers.rst.states import Inliner


class CitationRole:
    def __init__(self, role: str) -> None:
        self._role = role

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
        lookup = inliner.document.settings.env.get_domain("nist").build.lookup
        source, line = inliner.reporter.get_source_and_line(lineno)
        # A role derived with `.. role:: std(nist)` brings its classes.
        classes = (options or {}).get("class") or (options or {}).get("classes") or ()
        result: list[nodes.Node] = []
        for item in lookup.split(text):
            wording = lookup.wording(self._role, item.typed, item.target, item.title)
            before, label, after = wording
            if result:
                before = "; " + before
            # With no more than a standard node and plain values, a copy of it is safe anywhere.
            node = nodes.inline(rawtext, label, classes=["nist-citation", *classes])
            node[USE] = (self._role, item.typed, item.target, item.title, item.linked, wording)
            if label != item.title:
                node["support_smartquotes"] = False
            node.source, node.line = str(source) if source else None, line
            if before:
                result.append(nodes.Text(before))
            result.append(node)
            if after:
                result.append(nodes.Text(after))
        return result, []
