"""A user's file as text, and back to the very same bytes around an edit."""

from __future__ import annotations

import difflib
import io
import re
import tokenize
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..records.files import BOM, marked_encoding, write_atomically

SYNTAXES = {
    **dict.fromkeys((".rst", ".rest"), "rst"),
    **dict.fromkeys((".md", ".markdown", ".myst"), "markdown"),
    **dict.fromkeys((".py", ".pyi", ".txt", ".text", ".inc", ""), "text"),
}


class Undecodable(Exception):
    pass


class Edit(NamedTuple):
    start: int
    end: int
    text: str


@dataclass
class Document:
    path: Path
    syntax: str
    encoding: str
    bom: str
    original: str
    # With every line ending in "\n", yet each character where it is in `original`.
    text: str

    def edited(self, edits: Iterable[Edit]) -> str:
        pieces, position = [], 0
        for edit in sorted(edits):
            pieces += [self.original[position : edit.start], edit.text]
            position = edit.end
        return "".join(pieces) + self.original[position:]

    def save(self, edits: Iterable[Edit]) -> None:
        write_atomically(self.path, (self.bom + self.edited(edits)).encode(self.encoding))

    def diff(self, edits: Iterable[Edit]) -> str:
        # Not splitlines, which also breaks at form feeds and the like.
        before, after = (
            re.findall(r"[^\n]*\n|[^\n]+", self.bom + t)
            for t in (self.original, self.edited(edits))
        )
        name = self.path.as_posix()
        lines = difflib.unified_diff(before, after, name, name)
        unended = "\n\\ No newline at end of file\n"
        return "".join(line if line.endswith("\n") else line + unended for line in lines)


def read_document(path: Path) -> Document | None:
    """None for a binary file."""
    try:
        with path.open("rb") as file:
            data = file.read(8192)
            encoding = marked_encoding(data)
            if encoding is None and b"\0" in data:
                return None
            data += file.read()
    except OSError as error:
        raise Undecodable(str(error.strerror)) from None
    encoding = encoding or _declared_encoding(path, data)
    try:
        content = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise Undecodable(
            f"line {line} is not {encoding.upper()}; save the file as UTF-8"
        ) from None
    bom = BOM if content.startswith(BOM) else ""
    original = content.removeprefix(bom)
    text = original.replace("\r\n", " \n").replace("\r", "\n")
    return Document(path, SYNTAXES.get(path.suffix.lower(), "text"), encoding, bom, original, text)


def _declared_encoding(path: Path, data: bytes) -> str:
    try:
        is_python = path.suffix.lower() in (".py", ".pyi")
        return tokenize.detect_encoding(io.BytesIO(data).readline)[0] if is_python else "utf-8"
    except SyntaxError:
        return "utf-8"
