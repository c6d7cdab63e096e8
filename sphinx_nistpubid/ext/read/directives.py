"""Defines the directives, each of which leaves a placeholder to fill when the page is written.

Options are accepted as text and checked later. A wrong value then costs only a warning, where
docutils would drop the whole directive.
"""

from __future__ import annotations

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.util.docutils import SphinxDirective

from ...citing import CitationKind
from ...pubid.controls.lists import makes_a_range
from ..domain import NistDomain
from ..markup import MARKUP, BibliographyMarkup, CiteMarkup, ControlsMarkup, Markup
from ..sphinx_internals import is_in_myst
from .baselines import profile_named

_COMMON_OPTIONS = {"name": directives.unchanged, "class": directives.class_option}


def _one_line(value: str | None) -> str:
    return " ".join((value or "").split())


class _PlaceholderDirective(SphinxDirective):
    has_content = True

    def own_options(self) -> dict[str, str]:
        """Return the options as text, without `:name:` and `:class:`. A flag has the value ""."""
        return {
            key: value or "" for key, value in self.options.items() if key not in _COMMON_OPTIONS
        }

    def _line_offset(self, index: int) -> int:
        """Count the lines from the directive's first line to this line of its content."""
        first_line = 0 if is_in_myst(self.state) else self.lineno
        return self.content_offset + 1 + index - first_line

    def placeholder(self, css_class: str, markup: Markup) -> list[nodes.Element]:
        """Return an empty container that has the markup, after a target if there is a `:name:`."""
        container = nodes.container(classes=[css_class, *self.options.get("class", ())])
        container[MARKUP] = markup
        self.set_source_info(container)
        if not self.options.get("name"):
            return [container]
        # The LaTeX writer makes a label for a target node, but not for the id of a container.
        target = nodes.target()
        self.set_source_info(target)
        self.add_name(target)
        return [target, container]


class CiteDirective(_PlaceholderDirective):
    """`nist-cite` shows the full reference of one publication."""

    required_arguments = 1
    final_argument_whitespace = True
    # docutils declares `option_spec` as an attribute of the instance.
    option_spec = {  # noqa: RUF012
        **dict.fromkeys(("style", "title", "authors", "year", "doi", "url"), _one_line),
        "hidden": directives.flag,
        **_COMMON_OPTIONS,
    }

    def run(self) -> list[nodes.Element]:
        markup = CiteMarkup(_one_line(self.arguments[0]), self.own_options())
        *target, container = self.placeholder("nist-cite", markup)
        if "hidden" in self.options:
            container["classes"] = []
        elif self.content:
            container += self.parse_content_to_nodes()
        return [*target, container]


class BibliographyDirective(_PlaceholderDirective):
    """`nist-bibliography` lists the cited publications."""

    option_spec = {  # noqa: RUF012
        **dict.fromkeys(("style", "scope", "works", "series", "sort", "list"), _one_line),
        "no-backlinks": directives.flag,
        "no-status": directives.flag,
        **_COMMON_OPTIONS,
    }

    def run(self) -> list[nodes.Element]:
        listed = tuple(
            CiteMarkup(text.strip(), {}, self._line_offset(index))
            for index, text in enumerate(self.content)
            if text.strip()
        )
        return self.placeholder("nist-bibliography", BibliographyMarkup(listed, self.own_options()))


class ControlsDirective(_PlaceholderDirective):
    """`nist-controls` lists the cited controls, or the controls of a baseline."""

    option_spec = {  # noqa: RUF012
        **dict.fromkeys(("scope", "catalog", "baseline"), _one_line),
        "statements": directives.flag,
        "uncited": directives.flag,
        "no-backlinks": directives.flag,
        **_COMMON_OPTIONS,
    }

    def run(self) -> list[nodes.Element]:
        listed: list[CiteMarkup] = []
        for index, text in enumerate(self.content):
            if text.strip():
                listed += self._controls_in(text.strip(), self._line_offset(index))
        options = self.own_options()
        profile = profile_named(options["baseline"], self.env) if "baseline" in options else ""
        return self.placeholder("nist-controls", ControlsMarkup(tuple(listed), options, profile))

    def _controls_in(self, line: str, line_offset: int) -> list[CiteMarkup]:
        listed: list[CiteMarkup] = []
        for part in NistDomain.of(self.env).lookup.split(line, CitationKind.CONTROL):
            start = listed[-1].target if listed and makes_a_range(part.joint) else ""
            listed.append(CiteMarkup(part.target, {}, line_offset, CitationKind.CONTROL, start))
        return listed
