"""Keeps track of where in a file a piece of text stands.

A parser strips indentation, the marks of a block quote and the borders of a table. It tells us
only the line on which a block begins, so we look for the block's text from that line on.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate

from ..occurrences import Span

# A parser may have expanded a tab, or unescaped a "|" or a quotation mark in a cell.
_WORD_OR_CHARACTER = re.compile(r'[^\s|"]+|.')


class Excerpt:
    """Text that is put together from runs of a file, and knows each character's position there."""

    def __init__(self, text: str, position: int = 0) -> None:
        self.text = text
        # Each run begins at one of `_offsets` in `text`, and at one of `_positions` in the file.
        self._offsets = [0]
        self._positions = [position]

    @staticmethod
    def joined(pieces: Iterable[Excerpt]) -> Excerpt:
        pieces = list(pieces)
        whole = Excerpt("".join([piece.text for piece in pieces]))
        length = 0
        for piece in pieces:
            whole._offsets += [length + offset for offset in piece._offsets]
            whole._positions += piece._positions
            length += len(piece.text)
        return whole

    def position(self, offset: int) -> int:
        """Return the position in the file of the character at `offset`."""
        run = bisect_right(self._offsets, offset) - 1
        return self._positions[run] + offset - self._offsets[run]

    def span(self, start: int = 0, end: int | None = None) -> Span:
        """Return the span in the file of `text[start:end]`."""
        end = len(self.text) if end is None else end
        first = self.position(start)
        if end <= start:
            return first, first
        return first, self.position(end - 1) + 1

    def slice(self, start: int, end: int | None = None) -> Excerpt:
        piece = Excerpt(self.text[start:end], self.position(start))
        runs = slice(
            bisect_right(self._offsets, start), bisect_left(self._offsets, start + len(piece.text))
        )
        piece._offsets += [offset - start for offset in self._offsets[runs]]
        piece._positions += self._positions[runs]
        return piece

    def reworded(self, text: str) -> Excerpt:
        """Return an excerpt that has other characters at the same positions."""
        other = self.slice(0)
        other.text = text
        return other

    def line_range(self, first: int, end: int) -> Excerpt:
        """Return the lines from `first` up to but not including `end`, counted from 0."""
        start = self._line_ends[first - 1] + 1 if first else 0
        return self.slice(start, self._line_ends[end - 1])

    def stripped(self) -> Excerpt:
        return self.slice(len(self.text) - len(self.text.lstrip()), len(self.text.rstrip()))

    def lines(self) -> list[Excerpt]:
        """Return the lines, each with its line break."""
        return [self.slice(*line.span()) for line in re.finditer(r".*\n|.+", self.text)]

    def find(self, content: str, first_line: int) -> Excerpt:
        """Locate text that a parser has taken from this excerpt. Lines are counted from 0.

        No place is found twice, so two equal cells in one row get their own positions. Text that
        is not there gets the position at which we expected it.
        """
        pieces: list[Excerpt] = []
        last_line = len(self._line_ends) - 1
        for number, line in enumerate(content.split("\n"), first_line):
            number = min(number, last_line)
            pieces += self._find_in_line(line, number)
            pieces.append(Excerpt("\n", self.position(self._line_ends[number])))
        return Excerpt.joined(pieces[:-1])

    def _find_in_line(self, line: str, number: int) -> Iterator[Excerpt]:
        """Yield the pieces of `line`, each with its position in our line `number`."""
        unclaimed, end = self._unclaimed, self._line_ends[number]
        words = line.lstrip()
        is_whole = self.text.find(words, unclaimed[number], end) >= 0
        indentation = line[: len(line) - len(words)]
        pieces = [indentation, words] if is_whole else _WORD_OR_CHARACTER.findall(line)
        for piece in pieces:
            at = self.text.find(piece, unclaimed[number], end) if piece.strip() else -1
            if at < 0:
                yield Excerpt(piece, self.position(unclaimed[number]))
            else:
                unclaimed[number] = at + len(piece)
                yield self.slice(at, unclaimed[number])

    @cached_property
    def _line_ends(self) -> list[int]:
        return [end - 1 for end in accumulate(len(line) + 1 for line in self.text.split("\n"))]

    @cached_property
    def _unclaimed(self) -> list[int]:
        """Return for each line the offset up to which `find` has used the line."""
        return [0, *(end + 1 for end in self._line_ends)]
