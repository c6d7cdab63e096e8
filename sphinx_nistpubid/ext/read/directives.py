"""The directives. Each leaves a container that is filled when resolving.

Option values are taken as they come and checked later, so that a wrong one costs a warning and
not the whole directive.
"""

from __future__ import annotations

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx.util.docutils import SphinxDirective

from ..uses import USE, BibliographyUse, CiteUse, ControlsUse, Place, Use

_COMMON_OPTIONS = {"name": directives.unchanged, "class": directives.class_option}


def _one_line(value: str | None) -> str:
    return " ".join((value or "").split())


class _Placeholder(SphinxDirective):
    has_content = True

    def own_options(self) -> dict[str, str]:
        return {
            key: value or "" for key, value in self.options.items() if key not in _COMMON_OPTIONS
        }

    def place(self) -> Place:
        source, line = self.get_source_info()
        return Place(str(source or ""), line)

    def placeholder(self, css_class: str, use: Use) -> list[nodes.Element]:
        container = nodes.container(classes=[css_class, *self.options.get("class", ())])
        container[USE] = use
        self.set_source_info(container)
        if not self.options.get("name"):
            return [container]
        # LaTeX makes a label of a target, but not of a container's own id.
        target = nodes.target()
        self.set_source_info(target)
        self.add_name(target)
        return [target, container]


class CiteDirective(_Placeholder):
    required_arguments = 1
    final_argument_whitespace = True
    option_spec = {  # noqa: RUF012 - docutils declares this per instance
        **dict.fromkeys(("style", "title", "authors", "year", "doi", "url"), _one_line),
        "hidden": directives.flag,
        **_COMMON_OPTIONS,
    }

    def run(self) -> list[nodes.Element]:
        use = CiteUse(_one_line(self.arguments[0]), self.own_options(), self.place())
        *target, container = self.placeholder("nist-cite", use)
        if "hidden" in self.options:
            container["classes"] = []
        elif self.content:
            container += self.parse_content_to_nodes()
        return [*target, container]


class BibliographyDirective(_Placeholder):
    option_spec = {  # noqa: RUF012
        **dict.fromkeys(("style", "scope", "series", "sort", "list"), _one_line),
        "no-backlinks": directives.flag,
        **_COMMON_OPTIONS,
    }

    def run(self) -> list[nodes.Element]:
        place = self.place()
        listed = tuple(
            CiteUse(text.strip(), {}, Place(place.source, self._line_of(index)))
            for index, text in enumerate(self.content)
            if text.strip()
        )
        return self.placeholder(
            "nist-bibliography", BibliographyUse(listed, self.own_options(), place)
        )

    def _line_of(self, index: int) -> int | None:
        if type(self.state).__module__.startswith("myst_parser"):
            # MyST numbers the content from zero, and counts its offset from the directive.
            return self.lineno + 1 + self.content_offset + index
        offset = self.content.items[index][1]
        return None if offset is None else offset + 1


class ControlsDirective(_Placeholder):
    has_content = False
    option_spec = {  # noqa: RUF012
        **dict.fromkeys(("scope", "catalog"), _one_line),
        "no-backlinks": directives.flag,
        **_COMMON_OPTIONS,
    }

    def run(self) -> list[nodes.Element]:
        return self.placeholder("nist-controls", ControlsUse(self.own_options(), self.place()))
