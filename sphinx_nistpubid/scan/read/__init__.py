"""Finds the links, roles and mentions in a file.

Each syntax has a reader: `markdown` uses markdown-it-py, `rst` uses docutils, `python` hands
docstrings and comments to `rst`, and `plain` reads any other text. `directives` serves both kinds
of markup, and `templates` finds the tags of site generators in Markdown.

The parser decides what each piece of text is, and an `excerpt` remembers where in the file the
piece stands. Every reader turns a file into one flat list of `parts`. The scan takes its
occurrences from that list, and `--fix` compares the lists from before and after an edit.
"""

from __future__ import annotations

from ..document import Syntax
from ..occurrences import Link, Occurrence
from . import plain
from .excerpt import Excerpt
from .parts import Dialect, Part, Surroundings, may_cite, occurrences_among, with_other_urls
from .templates import with_templates_frozen

__all__ = ["Dialect", "Part", "occurrences_in", "parts_of"]


def parts_of(text: str, syntax: Syntax, dialect: Dialect) -> list[Part]:
    """Parse a file's text into a flat list of parts. `dialect` matters only for Markdown.

    A parser is imported on first use, because most files of a commit cite nothing.
    """
    source = Excerpt(text)
    try:
        if syntax is Syntax.MARKDOWN:
            from . import markdown

            return markdown.parts(source, dialect)
        if syntax is Syntax.RST:
            from . import rst

            return rst.parts(source, Surroundings())
        if syntax is Syntax.PYTHON:
            from . import python

            return python.parts(source)
    except RecursionError:
        return list(plain.parts(source, "the file is nested too deeply to parse"))
    return list(plain.parts(source, "plain text is only reported"))


def occurrences_in(text: str, syntax: Syntax, dialect: Dialect) -> list[Occurrence]:
    """Return the occurrences in the order of the text."""
    if not may_cite(text):
        return []
    parts = parts_of(text, syntax, dialect)
    if syntax is Syntax.MARKDOWN and not dialect.is_page:
        parts = with_templates_frozen(parts, text)
    if syntax is Syntax.PYTHON:
        # Code and comments can name a publication, just as docstrings can.
        in_prose = occurrences_among(parts_of(text, Syntax.TEXT, dialect), with_file_names=True)
        found: list[Occurrence] = [each for each in in_prose if not isinstance(each, Link)]
        found += (each for each in parts if isinstance(each, Link))
    else:
        found = list(occurrences_among(parts, with_file_names=syntax is Syntax.TEXT))
    return sorted(with_other_urls(found, parts, text), key=lambda each: each.start)
