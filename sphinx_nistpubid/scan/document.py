"""Reads a user's file as text. After an edit, every other byte is written back unchanged."""

from __future__ import annotations

import codecs
import difflib
import io
import re
import tokenize
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..records.files import BOM, marked_encoding, write_atomically
from ..records.record import TextEnum


class Syntax(TextEnum):
    """The language that a file is written in, which decides how the scan parses the file."""

    RST = "rst"
    MARKDOWN = "markdown"
    PYTHON = "python"
    TEXT = "text"


SYNTAXES = {
    **dict.fromkeys((".rst", ".rest"), Syntax.RST),
    **dict.fromkeys((".md", ".markdown", ".myst"), Syntax.MARKDOWN),
    **dict.fromkeys((".py", ".pyi"), Syntax.PYTHON),
    **dict.fromkeys((".txt", ".text", ".inc", ""), Syntax.TEXT),
}
_MOST_STRAY_NULS = 3
_KEEP_BYTES = "surrogateescape"


class Undecodable(Exception):
    """A file cannot be read as text. The message says why."""


class Edit(NamedTuple):
    """Replaces the characters from `start` to `end` with `text`."""

    start: int
    end: int
    text: str


@dataclass
class Document:
    """A file's text, with all that is needed to write the file back in its own encoding."""

    path: Path
    syntax: Syntax
    encoding: str
    bom: str
    original: str
    # In this text each line ends with "\n", and each character has the same position as in
    # `original`.
    text: str

    def edited(self, edits: Iterable[Edit]) -> str:
        """Return the original text with the edits applied, and its line ends unchanged."""
        pieces, position = [], 0
        for edit in sorted(edits):
            pieces += [self.original[position : edit.start], edit.text]
            position = edit.end
        return "".join(pieces) + self.original[position:]

    def text_after(self, edits: Iterable[Edit]) -> str:
        """Return what `text` would be if the file were saved with the edits and read again."""
        return _with_plain_line_ends(self.edited(edits))

    def encode(self, text: str) -> bytes:
        return text.encode(self.encoding, _KEEP_BYTES)

    def save(self, edits: Iterable[Edit]) -> None:
        write_atomically(self.path, self.encode(self.bom + self.edited(edits)))

    def diff(self, edits: Iterable[Edit]) -> str:
        """Return the edits as a unified diff."""
        # `splitlines` would also break at form feeds and similar characters.
        before, after = (
            re.findall(r"[^\n]*\n|[^\n]+", self.bom + t)
            for t in (self.original, self.edited(edits))
        )
        name = self.path.as_posix()
        lines = difflib.unified_diff(before, after, name, name)
        unended = "\n\\ No newline at end of file\n"
        return "".join(line if line.endswith("\n") else line + unended for line in lines)


def read_document(path: Path, *, is_named: bool = False) -> Document | None:
    """Read and decode a file, or raise Undecodable.

    Return None for a binary file that would be read as plain text, unless the user has named the
    file on the command line, as `is_named` says.
    """
    syntax = SYNTAXES.get(path.suffix.lower(), Syntax.TEXT)
    try:
        with path.open("rb") as file:
            data = file.read(8192)
            encoding = marked_encoding(data)
            if encoding is None and b"\0" in data:
                if syntax is Syntax.TEXT and not is_named:
                    return None
                if data.count(b"\0") > _MOST_STRAY_NULS:
                    raise Undecodable("it has many NUL bytes; if it is text, save it as UTF-8")
            data += file.read()
    except OSError as error:
        raise Undecodable(str(error.strerror)) from None
    encoding = encoding or _declared_encoding(path, data)
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding.startswith(("utf-16", "utf-32")):
            raise Undecodable(f"it is damaged {encoding.upper()}; save the file as UTF-8") from None
        encoding = "utf-8" if data.startswith(codecs.BOM_UTF8) else _likely_encoding(data)
        content = data.decode(encoding, _KEEP_BYTES)
    bom = BOM if content.startswith(BOM) else ""
    original = content.removeprefix(bom)
    return Document(path, syntax, encoding, bom, original, _with_plain_line_ends(original))


def _with_plain_line_ends(text: str) -> str:
    """End each line with LF. The CR of a CRLF becomes a space, so that no position moves."""
    return text.replace("\r\n", " \n").replace("\r", "\n")


def _likely_encoding(data: bytes) -> str:
    """Guess the encoding of a file that is not all UTF-8.

    Any guess restores every byte. The guess matters only for where each character ends. In Shift
    JIS or GBK, the second byte of a character can look like a backslash or a backquote.
    """
    for encoding in ("utf-8", "cp932", "gb18030"):
        text = data.decode(encoding, _KEEP_BYTES)
        if encoding == "utf-8":
            stray = len(re.findall("[\udc80-\udcff]", text))
            fits = sum(not character.isascii() for character in text) >= 2 * stray
        else:
            # Chinese and Japanese characters come in runs. A misread accented letter stands alone.
            runs = [len(run) for run in re.findall("[\u3000-\ud7a3\uff01-\uff5e]+", text)]
            others = sum(not character.isascii() for character in text) - sum(runs)
            fits = sum(run for run in runs if run > 1) > runs.count(1) + 4 * others
        with suppress(UnicodeEncodeError):
            if fits and text.encode(encoding, _KEEP_BYTES) == data:
                return encoding
    return "cp1252"


def _declared_encoding(path: Path, data: bytes) -> str:
    """Return the encoding that a Python file declares, or UTF-8 for any other file."""
    if SYNTAXES.get(path.suffix.lower()) is not Syntax.PYTHON:
        return "utf-8"
    try:
        return tokenize.detect_encoding(io.BytesIO(data).readline)[0]
    except SyntaxError:
        return "utf-8"
