"""Reads Python. A URL may be replaced in a docstring or a comment, but code may depend on it."""

from __future__ import annotations

import io
import re
import tokenize
from itertools import accumulate, pairwise

from . import plain, rst
from .occurrences import Link, Occurrence, Region, Regions, Span

_CODE = "it is in Python code, and not in a docstring or a comment"
# This matches the rest of a URL that was wrapped onto the next line.
_GOES_ON = re.compile(r"(?<=[/_-])[ \t]*\n[ \t#]*[\w-]+[/.]\w|\\\n")


def occurrences(text: str) -> list[Occurrence]:
    found = plain.occurrences(text)
    ends = [occurrence.end for occurrence in found if isinstance(occurrence, Link)]
    if not ends:
        return found
    spans = _docstrings_and_comments(text, last_line=text.count("\n", 0, max(ends)) + 1)
    edges = [0, *(edge for span in spans for edge in span)]
    code = Regions(Region(*span, _CODE) for span in list(pairwise(edges))[::2])
    prose = code.blanked(text[: edges[-1]])
    in_prose = [each for each in rst.occurrences(prose) if isinstance(each, Link)]
    marked_up = Regions(Region(link.start, link.end, "taken") for link in in_prose)
    return [
        *(
            each._replace(frozen=_CODE) if isinstance(each, Link) else each
            for each in found
            if not marked_up.at(each.start)
        ),
        *(
            link._replace(frozen="it may go on in the next line")
            if _GOES_ON.match(text, link.url_span[1]) or "\\" in text[slice(*link.url_span)]
            else link
            for link in in_prose
        ),
    ]


def _docstrings_and_comments(text: str, last_line: int) -> list[Span]:
    """Find docstrings and comments.

    Any string that is a statement by itself counts as a docstring. Tokenizing is slow, so we stop
    at the first end of a statement from `last_line` on.
    """
    line_starts = [0, 0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    tokens = []
    try:
        # `text` has a space in place of the CR of a CRLF. A space must not follow a line's
        # backslash.
        lines = io.StringIO(text.replace("\\ \n", " \\\n"))
        for token in tokenize.generate_tokens(lines.readline):
            tokens.append(token)
            if token.type == tokenize.NEWLINE and token.start[0] >= last_line:
                break
    except (SyntaxError, tokenize.TokenError, UnicodeError):
        return []
    chosen = [token for token in tokens if token.type == tokenize.COMMENT]
    layout = (tokenize.COMMENT, tokenize.NL, tokenize.INDENT, tokenize.DEDENT)
    statements = [token for token in tokens if token.type not in layout]
    for index, token in enumerate(statements[:-1]):
        is_first = index == 0 or statements[index - 1].type == tokenize.NEWLINE
        is_last = statements[index + 1].type == tokenize.NEWLINE
        if token.type == tokenize.STRING and is_first and is_last:
            # We leave out the closing quotes, which would count as part of a URL before them.
            quotes = 3 if token.string.endswith(('"""', "'''")) else 1
            chosen.append(token._replace(end=(token.end[0], token.end[1] - quotes)))
    spans = ((token.start, token.end) for token in chosen)
    return sorted((line_starts[a[0]] + a[1], line_starts[b[0]] + b[1]) for a, b in spans)
