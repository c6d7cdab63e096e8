"""Reads a directive of reStructuredText or of MyST.

The scan loads no Sphinx extension, so tables say what the common directives hold. We look for
citations in any other directive's content, but rewrite nothing there.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple, Protocol

from ...citing.mentions import IGNORE_CLASS
from ...records import clean_doi, is_web_url
from ..occurrences import Role
from .excerpt import Excerpt
from .parts import IN_CODE, Mark, Part, Surroundings, verbatim


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_HOLD_CODE = _names(
    "code code-block code-cell sourcecode literalinclude raw math productionlist doctest testcode"
    " testoutput testsetup testcleanup ipython jupyter-execute plot prompt console graphviz digraph"
    " graph mermaid uml toctree autosummary meta index bibliography"
)
# These take no argument, so their content can begin on their first line.
_BEGIN_WITH_CONTENT = _names(
    "attention caution danger error hint important note tip warning seealso todo epigraph"
    " highlights pull-quote compound replace parsed-literal nist-bibliography nist-controls"
)
_HAVE_A_TITLE = _names(
    "admonition topic sidebar table list-table csv-table rubric centered dropdown versionadded"
    " versionchanged versionremoved deprecated tab group-tab tab-item"
)
_HOLD_PARAGRAPHS = (
    _BEGIN_WITH_CONTENT
    | _HAVE_A_TITLE
    | _names(
        "container class rst-class cssclass only ifconfig hlist glossary figure nist-cite div card"
        " grid grid-item grid-item-card tab-set tabs describe object option"
        " envvar confval module function method attribute data exception"
    )
)
_DOMAINS = ("py:", "c:", "cpp:", "js:", "rst:", "std:")
_OPTIONS_WITH_TEXT = ("caption", "subtitle", "header")
_OPTION = re.compile(r"[ \t]*:?(?P<name>[\w-]+):(?:\s+|$)")


class Reader(Protocol):
    """What a directive needs from the reader of its syntax."""

    def blocks(self, source: Excerpt, surroundings: Surroundings) -> Iterator[Part]: ...

    def inline(self, source: Excerpt, surroundings: Surroundings) -> Iterator[Part]: ...


class Directive(NamedTuple):
    """A directive's name, argument, options and content, before any of them is parsed."""

    name: str
    argument: Excerpt
    option_lines: list[Excerpt]
    content: Excerpt

    def parts(self, reader: Reader, surroundings: Surroundings) -> Iterator[Part]:
        """Yield the directive's parts. `reader` parses the pieces that hold markup."""
        name, argument, content = self.name, self.argument, self.content
        options = self._options()
        if any(IGNORE_CLASS in each.text.split() for each in self._classes(options)):
            surroundings = surroundings.without_mentions()
        yield Mark(f"directive {name}")
        if name in _BEGIN_WITH_CONTENT:
            content = Excerpt.joined([argument, content])
        elif name in _HAVE_A_TITLE:
            yield from reader.inline(argument.stripped(), surroundings.without_roles())
        elif name == "nist-cite":
            words = " ".join(argument.text.split())
            yield Role(*argument.stripped().span(), words, None, _has_own_link(options))
        else:
            yield verbatim(argument, "it is in the argument of a directive")
        for option, value in options.items():
            yield Mark(f"option {option}")
            if option in _OPTIONS_WITH_TEXT and name != "toctree":
                yield from reader.inline(value, surroundings.without_roles())
            else:
                yield verbatim(value, "it is in an option of a directive")
        yield Mark("content")
        yield from _content_parts(name, content, options, reader, surroundings)
        yield Mark("end of directive")

    def _options(self) -> dict[str, Excerpt]:
        """Map the name of each option to its value, which runs up to the next option.

        MyST can also give the options as YAML.
        """
        lines: dict[str, list[Excerpt]] = {}
        name = ""
        for line in self.option_lines:
            if option := _OPTION.match(line.text):
                name, line = option["name"].lower(), line.slice(option.end())
            lines.setdefault(name, []).append(line)
        return {name: Excerpt.joined(value).stripped() for name, value in lines.items()}

    def _classes(self, options: dict[str, Excerpt]) -> Iterator[Excerpt]:
        """Yield the argument and the options that name CSS classes."""
        if self.name in ("container", "div") or self.sets_class:
            yield self.argument
        for name in options.keys() & {"class", "figclass"}:
            yield Excerpt(re.sub(r"[\[\],\"']", " ", options[name].text))

    @property
    def sets_class(self) -> bool:
        return self.name in ("rst-class", "cssclass")  # In Sphinx, `class` is a Python class.


def _has_own_link(options: dict[str, Excerpt]) -> bool:
    """Tell whether the options of a `nist-cite` give a valid URL or DOI."""

    def value(name: str) -> str:
        return options[name].text.strip("\"'") if name in options else ""

    return is_web_url(value("url")) or bool(clean_doi(value("doi")))


def _content_parts(
    name: str,
    content: Excerpt,
    options: dict[str, Excerpt],
    reader: Reader,
    surroundings: Surroundings,
) -> Iterator[Part]:
    if name in _HOLD_CODE:
        yield verbatim(content, IN_CODE)
    elif name == "parsed-literal":
        yield from reader.inline(content, surroundings.without_mentions().freezing(IN_CODE))
    elif name in ("nist-bibliography", "nist-controls"):
        variant = "control" if name == "nist-controls" else None
        lines = (line.stripped() for line in content.lines())
        yield from (Role(*line.span(), line.text, variant) for line in lines if line.text)
    elif name == "csv-table":
        for row in _csv_rows(content, options):
            yield Mark("row")
            for cell in row:
                yield Mark("cell")
                yield from reader.blocks(cell, surroundings)
            yield Mark("end of row")
    elif name == "list-table":
        yield from _with_rows(reader.blocks(content, surroundings))
    elif name in _HOLD_PARAGRAPHS or name.startswith((*_DOMAINS, "auto")):
        # The first paragraph of a figure is its caption.
        yield from reader.blocks(
            content, surroundings.without_roles() if name == "figure" else surroundings
        )
    else:
        unknown = f"it is in the directive {name}, which may not show it as a link"
        yield from reader.blocks(content, surroundings.freezing(unknown))


def _with_rows(list_table: Iterable[Part]) -> Iterator[Part]:
    """Mark each list inside the outer list as a row."""
    depth = 0
    for part in list_table:
        what = part.what if isinstance(part, Mark) else ""
        if what.startswith(("end of bullet_list", "bullet_list_close")):
            depth -= 1
            if depth == 1:
                yield Mark("end of row")
        elif what.startswith("bullet_list"):
            depth += 1
            if depth == 2:
                yield Mark("row")
        yield part


def _csv_rows(content: Excerpt, options: dict[str, Excerpt]) -> Iterator[list[Excerpt]]:
    """Yield the cells of each row of a `csv-table`."""

    def character(option: str, default: str) -> str:
        typed = options[option].text if option in options else default
        if len(typed) == 1:
            return typed
        return {"tab": "\t", "space": " "}.get(typed, default)

    with suppress(csv.Error, ValueError):  # The build reports the mistake, and drops the table.
        rows = csv.reader(
            (line.text for line in content.lines()),
            delimiter=character("delim", ","),
            quotechar=character("quote", '"'),
            escapechar=character("escape", "") or None,
            skipinitialspace=True,
        )
        line = 0
        for row in rows:
            cells = []
            for cell in row:
                cells.append(content.find(cell, line))
                line += cell.count("\n")
            yield cells
            line = rows.line_num
