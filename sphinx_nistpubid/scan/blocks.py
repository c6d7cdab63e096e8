"""Finds the blocks of reStructuredText in which nothing may be rewritten."""

from __future__ import annotations

import re
from collections.abc import Iterator

from .occurrences import Region, line_start

CODE = "it is in a code block"
# The content of these directives is not running text.
VERBATIM_DIRECTIVES = (
    "code|code-block|code-cell|sourcecode|literalinclude|parsed-literal|raw|math|productionlist"
    "|doctest|testcode|testoutput|testsetup|testcleanup|ipython|jupyter-execute|plot|prompt|console"
    "|graphviz|digraph|graph|mermaid|uml|toctree"
)
_MARKERS = r"(?:(?:[-*+•]|\(?(?:\d+|[a-zA-Z#])[.)])[ \t]+)*"
_LEAD = re.compile(rf"[ \t]*{_MARKERS}")
_EXPLICIT = re.compile(r"\.\.(?:[ \t]|$)", re.MULTILINE)
_DIRECTIVE = re.compile(r"\.\.[ \t]+(?:\|[^|\n]+\|[ \t]+)?(?P<name>\w[\w.:+-]*?) ?::(?:\s|$)")
# Targets, footnotes and substitutions look like comments. An empty comment hides no block.
_NOT_A_COMMENT = re.compile(r"\.\.(?:[ \t]+[_\[|]|[ \t]*\n[ \t]*\n)")
_IGNORE_CLASS = re.compile(
    r"(?:\.\.[ \t]+(?:container|(?P<next>(?:rst-|css)?class))::|(?P<option>:class:))"
    r"[^\n]*\bnist-ignore\b[^\n]*"
)
_QUOTED = re.compile(r"\s*[^\w\s]")  # A quoted literal block need not be indented.
_LITERAL_INTRO = re.compile(r"::[ \t]*\n[ \t]*\n")
_INDENTATION = re.compile(r"\n([ \t]*)(?=\S)")
_BLANK_LINE = re.compile(r"\n[ \t]*(?:\n|\Z)")
_RULE = re.compile(r"\n[ \t]*([!-/:-@\[-`{-~])\1{2,}[ \t]*(?=\n|\Z)")
_GRID_TABLE = re.compile(r"\+-[-+]*\+[ \t]*(?:\n[ \t]*[+|][^\n]*)+")
_SIMPLE_BORDER = re.compile(r"^[ \t]*(?:[-*+] +)?=+(?: +=+)+[ \t]*$", re.MULTILINE)


def verbatim_blocks(text: str) -> Iterator[Region]:
    """Find code blocks and comments."""
    yield from _directives_and_comments(text)
    yield from _literal_blocks(text)
    for match in re.finditer(">>> ", text):
        if _indent_if_first(text, match.start()) is not None:
            yield Region(match.start(), _end_of_paragraph(text, match.start()), CODE)


def _directives_and_comments(text: str) -> Iterator[Region]:
    for match in _EXPLICIT.finditer(text):
        start = match.start()
        indent = _indent_if_first(text, start)
        if indent is None:
            continue
        if directive := _DIRECTIVE.match(text, start):
            if re.fullmatch(VERBATIM_DIRECTIVES, directive["name"].lower()):
                yield Region(start, _end_of_indented(text, start, indent), CODE)
        elif not _NOT_A_COMMENT.match(text, start):
            yield Region(start, _end_of_indented(text, start, indent), "it is in a comment")


def _literal_blocks(text: str) -> Iterator[Region]:
    for match in _LITERAL_INTRO.finditer(text):
        line = text[line_start(text, match.start()) : match.start() + 2]
        lead = _lead(line)
        if _DIRECTIVE.fullmatch(line, len(lead)) or line.strip().startswith(":::"):
            continue
        indent = len(lead.expandtabs())
        first = _INDENTATION.search(text, match.start())
        if first and line.startswith((".. ", ":"), len(lead)):
            # In a directive or a field, the text after the block is indented too, but by less.
            indent = max(indent, len(first[1].expandtabs()) - 1)
        end = _end_of_indented(text, match.start(), indent)
        if not text[match.end() : end].strip() and _QUOTED.match(text, match.end()):
            end = _end_of_paragraph(text, match.end())
        yield Region(match.end(), end, CODE)


def unlinked_blocks(text: str) -> Iterator[Region]:
    """Find rubrics and subtitles, in which a role would not be a link."""
    for match in re.finditer(r"(?i)\.\.[ \t]+rubric ?::|:subtitle:", text):
        if (indent := _indent_if_first(text, match.start())) is not None:
            yield Region(match.start(), _end_of_indented(text, match.start(), indent), "heading")


def substitutions(text: str) -> Iterator[Region]:
    """Find the definitions of substitutions. The reason of each region is its name."""
    for match in re.finditer(r"\.\.[ \t]+(\|[^|\n]+\|)", text):
        if (indent := _indent_if_first(text, match.start())) is not None:
            yield Region(match.start(), _end_of_indented(text, match.start(), indent), match[1])


def ignored_blocks(text: str) -> Iterator[Region]:
    """Find the blocks that have the class `nist-ignore`."""
    for match in _IGNORE_CLASS.finditer(text) if "nist-ignore" in text else ():
        # The directive of an option is the nearest directive above it.
        start = max(0, text.rfind(".. ", 0, match.start())) if match["option"] else match.start()
        indent = _indent_if_first(text, start) or 0
        end = _end_of_indented(text, start, indent)
        if match["next"] and not text[match.end() : end].strip():  # It applies to the next block.
            first = _INDENTATION.search(text, end)
            end = _end_of_paragraph(text, first.end()) if first else end
            is_section = _RULE.search(text, match.end(), end)
            if is_section:  # The section ends at the next heading with the same underline.
                rules = (r for r in _RULE.finditer(text, end) if r[1] == is_section[1])
                end = next((line_start(text, rule.start()) for rule in rules), len(text))
            else:
                end = _end_of_indented(text, end - 1, indent)
        yield Region(start, end, "ignored")


def aligned_blocks(text: str) -> Iterator[Region]:
    """Find headings and tables, whose lines must keep their lengths."""
    for match in _RULE.finditer(text):
        start = line_start(text, match.start())
        yield Region(start, match.start(), "it is in a heading, whose underline it could break")
    in_table = "it is in a table, whose columns it would break"
    for match in _GRID_TABLE.finditer(text):
        yield Region(match.start(), match.end(), in_table)
    top = None
    for border in _SIMPLE_BORDER.finditer(text) if "= " in text else ():
        if top is None:
            top = border.start()
        elif border.end() == len(text) or _BLANK_LINE.match(text, border.end()):
            yield Region(top, border.end(), in_table)
            top = None


def _lead(line: str) -> str:
    """Return the line's indentation and any list markers."""
    lead = _LEAD.match(line)
    return lead[0] if lead else ""


def _indent_if_first(text: str, position: int) -> int | None:
    """Return the column of `position`, or None if text comes before it on its line."""
    before = text[max(0, position - 200) : position].rpartition("\n")[2]
    return len(before.expandtabs()) if _lead(before) == before else None


def _end_of_paragraph(text: str, position: int) -> int:
    blank = _BLANK_LINE.search(text, position)
    return blank.start() if blank else len(text)


def _end_of_indented(text: str, position: int, indent: int) -> int:
    """Return the start of the first line after `position` that is indented by `indent` or less."""
    for line in _INDENTATION.finditer(text, position):
        if len(line[1].expandtabs()) <= indent:
            return line.start()
    return len(text)
