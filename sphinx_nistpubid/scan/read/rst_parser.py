"""Parses reStructuredText with docutils, without running any directive or role.

docutils looks directives and roles up in registries that the whole process shares, and some of
them read files. Our states leave each as a plain node, with the line that it is on.
"""

from __future__ import annotations

import re
from functools import cache
from types import SimpleNamespace
from typing import Any, ClassVar

from docutils import frontend, nodes, statemachine, utils
from docutils.parsers.rst import Parser, states

# docutils takes quadratic time for the inline markup of a block. It refuses a line of this length.
LONGEST_BLOCK = 10_000
# docutils would begin a new line at these characters too, and the scan does not.
_OTHER_LINE_BREAKS = re.compile("[\x0b\x0c\x1c-\x1e\x85\u2028\u2029]")


class directive(nodes.Inline, nodes.Element):
    """A directive that was not run.

    The attributes are "name", "line" and "text", which is everything after the "::".
    """


class inline_text(nodes.Inline, nodes.Element):
    """The running text of one block. The attributes are "line" and "text"."""


class role(nodes.Inline, nodes.Element):
    """A role that was not run. The attributes are "name" and "text"."""


def parse_blocks(text: str) -> nodes.document:
    """Parse the blocks of a text, and leave their running text in `inline_text` nodes."""
    document = utils.new_document("", _settings())
    lines = statemachine.string2lines(_OTHER_LINE_BREAKS.sub(" ", text))
    machine = states.RSTStateMachine(_STATES, "Body")
    machine.run(lines, document)
    machine.unlink()
    return document


def parse_inline(text: str) -> list[nodes.Node]:
    """Parse the running text of one block."""
    document = utils.new_document("", _settings())
    memo = SimpleNamespace(document=document, reporter=document.reporter, language=None)
    found, _ = _inliner().parse(text, 1, memo, document)
    return list(found)


@cache
def _settings() -> Any:
    settings = frontend.get_default_settings(Parser)
    settings.report_level = settings.halt_level = 5  # A mistake is neither printed nor fatal.
    return settings


@cache
def _inliner() -> Any:
    """Return docutils' parser of running text, set up to leave each role as a `role` node."""

    def interpreted(rawsource: str, text: str, name: str, _: int) -> tuple[list[role], list[role]]:
        return [role(rawsource, name=name, text=text)], []

    inliner: Any = states.Inliner()
    inliner.init_customizations(_settings())
    inliner.interpreted = interpreted  # docutils cannot set up a subclass of Inliner.
    return inliner


class _UnparsedContentMixin:
    """Makes one of docutils' parser states leave directives and running text unparsed."""

    nested_sm_cache: ClassVar[list[object]] = []
    state_machine: Any
    explicit: Any

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.nested_sm_kwargs = {"state_classes": _STATES, "initial_state": "Body"}

    def _line(self, number: int | None = None) -> int:
        """Return the line in the whole text, counted from 0. The default is the current line."""
        return max(0, (self.state_machine.get_source_and_line(number)[1] or 1) - 1)

    def inline_text(self, text: str, lineno: int) -> tuple[list[nodes.Node], list[nodes.Node]]:
        return [inline_text("", nodes.Text(text), text=text, line=self._line(lineno))], []

    def explicit_construct(self, match: re.Match[str]) -> Any:
        for method, pattern in self.explicit.constructs:
            if method is states.Body.directive and (found := pattern.match(match.string)):
                return self.directive(found)
        return super().explicit_construct(match)  # type: ignore[misc]

    def directive(self, match: re.Match[str], **_: object) -> tuple[list[nodes.Node], bool]:
        line = self._line()
        block, _indent, _offset, ends_with_blank_line = self.state_machine.get_first_known_indented(
            match.end(), strip_top=False
        )
        text = "".join(f"{each}\n" for each in block)
        return [directive(name=match[1].lower(), text=text, line=line)], ends_with_blank_line


_STATES: Any = [
    type(each.__name__, (_UnparsedContentMixin, each), {}) for each in states.state_classes
]
