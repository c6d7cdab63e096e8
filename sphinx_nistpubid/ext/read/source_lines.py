"""Finds the file and the line of a citation, where docutils gives only a rough one."""

from __future__ import annotations

from contextlib import suppress
from functools import cache
from pathlib import Path

from docutils import nodes
from docutils.utils import get_source_line

from ...records.files import decode

SourceLine = tuple[str | None, int | None]
_MOST_LINES_OFF = 50  # We search this many lines for a mention, from the line that docutils gives.


def lines_of(source: str | None) -> list[str]:
    """Return the lines of a file, or no lines if the source is no file, as for a docstring."""
    with suppress(OSError, ValueError):
        return decode(Path(source or "").read_bytes(), "replace").splitlines()
    return []


class LineFinder:
    """Finds the lines of one page's citations.

    The citations must be asked for in the order of the page, because words can repeat.
    """

    def __init__(self) -> None:
        self._lines_of = cache(lines_of)
        # The keys are ids of nodes. Each value says how far we have searched that block or table.
        self._in_block: dict[int, tuple[int, str]] = {}
        self._in_table: dict[int, tuple[int, int]] = {}
        self._last_mention = 0  # This is the index of the line on which we last found a mention.
        self._cell_starts: dict[int, SourceLine] = {}  # The keys are ids of blocks in table cells.

    def of_role(self, node: nodes.Element, block: nodes.Element) -> SourceLine:
        """Find a role in the source of its paragraph. docutils gives only the first line."""
        source, line = self._start_of_cell(block) or (node.source, node.line)
        if not line or "\n" not in block.rawsource:
            return source, line
        quoted = node.rawsource[node.rawsource.find("`") :]
        position, previous = self._in_block.get(id(block), (-1, ""))
        if node.rawsource is not previous:  # The citations in "A; B" share one role.
            position = block.rawsource.find(quoted, position + 1)
        if position < 0:  # The role came from a substitution.
            return node.source, node.line
        self._in_block[id(block)] = position, node.rawsource
        return source, line + block.rawsource.count("\n", 0, position)

    def of_mention(self, node: nodes.Element, block: nodes.Element) -> SourceLine:
        """Find a mention by searching the source file for its longest word."""
        source, line = self._start_of_cell(block) or (None, None)
        if line is not None:
            return source, line + (node.line or 0) - (get_source_line(block)[1] or 0)
        # A title or a field can have no line, or that of its directive. We look a little further.
        source = node.source or (block.document and block.document["source"])
        word = max(node.astext().split(), key=len)
        first = node.line - 1 if node.line else self._last_mention
        if isinstance(block, nodes.title):  # A title's line may be the line of its underline.
            first -= 1
        first = max(0, first)
        end = first + _MOST_LINES_OFF if node.line else None
        found = self._search(source, word, first, 0, end)
        if found is None or (node.line and "\n" in node.astext()):
            return node.source, node.line
        self._last_mention = found[0]
        return source, found[0] + 1

    def of_link(self, node: nodes.Element, block: nodes.Element) -> SourceLine:
        """Find a link in the source of its paragraph. A link node has no line of its own."""
        source, line = self._start_of_cell(block) or get_source_line(block)
        if line and "\n" in block.rawsource:
            start = self._in_block.get(id(block), (-1, ""))[0] + 1
            for clue in filter(None, (node.rawsource, node["refuri"], node.astext())):
                if (position := block.rawsource.find(clue, start)) >= 0:
                    self._in_block[id(block)] = position, ""
                    return source, line + block.rawsource.count("\n", 0, position)
        return source, line

    def of_key(self, key: str, block: nodes.Element) -> SourceLine:
        """Find a key of sphinxcontrib-bibtex in the source of its paragraph."""
        if not block.rawsource:
            return self.of_words(key, block)
        source, line = self._start_of_cell(block) or get_source_line(block)
        start = self._in_block.get(id(block), (-1, ""))[0] + 1
        position = max(block.rawsource.find(key, start), block.rawsource.find(key), 0)
        self._in_block[id(block)] = position, ""
        if line:
            line += block.rawsource.count("\n", 0, position)
        return source, line

    def of_words(self, words: str, directive: nodes.Element) -> SourceLine:
        """Return the first line that has `words`, from the directive on."""
        source, line = get_source_line(directive)
        found = self._search(source, words, (line or 1) - 1, 0)
        if found is None:
            return source, line
        return source, found[0] + 1

    def _start_of_cell(self, block: nodes.Element) -> SourceLine | None:
        """Find a paragraph of a `csv-table`, whose lines docutils counts from 1 in every cell."""
        if not isinstance(block.parent, nodes.entry):
            return None
        if id(block) not in self._cell_starts:
            self._cell_starts[id(block)] = self._find_cell(block)
        return self._cell_starts[id(block)] if self._cell_starts[id(block)][1] else None

    def _find_cell(self, block: nodes.Element) -> SourceLine:
        """Search the source of a table for the first words of a block in one of its cells."""
        table = block.parent.parent.parent.parent.parent
        source, line = get_source_line(block)
        table_source, table_line = get_source_line(table)
        words = max(block.rawsource.partition("\n")[0].split('"'), key=len)
        first = (table_line or 1) - 1 if source == table_source else 0
        if not words:
            return source, None
        # In other kinds of table, docutils counts from the top of the file, and the line is right.
        may_be_right = line and line > first + 1 and id(table) not in self._in_table
        if line and may_be_right and words in "".join(self._lines_of(source)[line - 1 : line]):
            return source, line
        found = self._search(source, words, *self._in_table.get(id(table), (first, 0)))
        if found is None:
            return source, None
        self._in_table[id(table)] = found
        return source, found[0] + 1

    def _search(
        self, source: str | None, words: str, first: int, column: int, end: int | None = None
    ) -> tuple[int, int] | None:
        """Return the index of the next line with `words`, and the column after them."""
        lines = self._lines_of(source)
        for index in range(first, min(len(lines), end or len(lines))):
            if (at := lines[index].find(words, column if index == first else 0)) >= 0:
                return index, at + len(words)
        return None
