"""Reads Python. A URL may be replaced in a docstring or a comment, but code may depend on it."""

from __future__ import annotations

import io
import re
import tokenize
from itertools import accumulate

from ..occurrences import Link, Span, may_be_nist
from . import rst
from .excerpt import Excerpt
from .parts import Part, Surroundings, verbatim

_IN_PYTHON_CODE = "it is in Python code, and not in a docstring or a comment"
# This matches the rest of a URL that was wrapped onto the next line.
_REST_OF_WRAPPED_URL = re.compile(r"(?<=[/_-])[ \t]*\n[ \t#]*[\w-]+[/.]\w|\\ ?\n")


def parts(source: Excerpt) -> list[Part]:
    """Read the docstrings and comments that have a NIST URL as reStructuredText."""
    text, position = source.text, 0
    found: list[Part] = []
    spans = _docstrings_and_comments(text) if may_be_nist(text) else []
    for start, end in spans:
        if may_be_nist(text[start:end]):
            found.append(verbatim(source.slice(position, start), _IN_PYTHON_CODE))
            found += rst.parts(_dedented(source.slice(start, end)), Surroundings(takes_roles=False))
            position = end
    found.append(verbatim(source.slice(position), _IN_PYTHON_CODE))
    return [_frozen_if_wrapped(part, text) if isinstance(part, Link) else part for part in found]


def _frozen_if_wrapped(link: Link, text: str) -> Link:
    """Keep `--fix` away from a link whose URL may continue on the next line."""
    start, end = link.url_span
    if _REST_OF_WRAPPED_URL.match(text, end) or "\\" in text[start:end]:
        return link._replace(frozen="it may go on in the next line")
    return link


def _dedented(docstring: Excerpt) -> Excerpt:
    """Remove the indentation of the first line, and the margin that the other lines share."""
    lines = docstring.lines()
    widths = [len(line.text) - len(line.text.lstrip(" \t")) for line in lines]
    # The line of the closing quotation marks counts too.
    rest = [line for line in f"{docstring.text}.".split("\n")[1:] if line.strip()]
    margin = min((len(line) - len(line.lstrip(" \t")) for line in rest), default=0)
    cuts = [widths[0], *(min(width, margin) for width in widths[1:])]
    return Excerpt.joined(map(Excerpt.slice, lines, cuts))


def _docstrings_and_comments(text: str) -> list[Span]:
    """Return the span of each docstring and comment, without its quotation marks or "#".

    Any string that is a statement by itself counts as a docstring.
    """
    # `tokenize` counts lines from 1, so the first item is not used.
    line_starts = [0, 0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    try:
        # `text` has a space in place of the CR of a CRLF. A space must not follow a line's
        # backslash.
        tokens = list(
            tokenize.generate_tokens(io.StringIO(text.replace("\\ \n", " \\\n")).readline)
        )
    except (SyntaxError, tokenize.TokenError, UnicodeError):
        return []

    def span(token: tokenize.TokenInfo, opening: int, closing: int) -> Span:
        start, end = (line_starts[line] + column for line, column in (token.start, token.end))
        return start + opening, end - closing

    spans = [span(token, 1, 0) for token in tokens if token.type == tokenize.COMMENT]
    layout = (tokenize.COMMENT, tokenize.NL, tokenize.INDENT, tokenize.DEDENT)
    statements = [token for token in tokens if token.type not in layout]
    for index, token in enumerate(statements[:-1]):
        is_first = index == 0 or statements[index - 1].type == tokenize.NEWLINE
        is_last = statements[index + 1].type == tokenize.NEWLINE
        if token.type == tokenize.STRING and is_first and is_last:
            quotes = 3 if token.string.endswith(('"""', "'''")) else 1
            spans.append(span(token, token.string.index(token.string[-1]) + quotes, quotes))
    return sorted(spans)
