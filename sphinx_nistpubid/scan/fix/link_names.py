"""Finds the names by which reStructuredText refers to links. Such a link cannot become a role."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path

from ..document import SYNTAXES, Syntax, Undecodable, read_document
from ..occurrences import Link
from ..read import Dialect, occurrences_in
from ..read.parts import normal_name

_REFERENCE = re.compile(
    r"<(?P<embedded>[^<>`]+)_>`_|`(?P<phrase>[^`<]+)`_(?!_)|\|(?P<substitution>[^|\n]+)\|_(?!_)"
    r"|(?<![\w.+:-])(?P<word>[^\W_][\w.+:-]*)(?<!_)_(?!\w)"
)


def names_used(text: str) -> set[str]:
    """Return the names that the text's references may refer to. A few too many do no harm."""
    found = (match[match.lastgroup or 0] for match in _REFERENCE.finditer(text))
    return set(map(normal_name, found))


class SharedNames:
    """The link names that a file refers to without defining them, as with an included file."""

    def __init__(self, paths: Iterable[Path]) -> None:
        self._paths = paths
        self._defined_in = cache(_names_defined)

    def __contains__(self, name: object) -> bool:
        return any(name not in self._defined_in(path) for path in self._users.get(str(name), ()))

    @cached_property
    def _users(self) -> dict[str, list[Path]]:
        """Map each name to the files that may refer to it."""
        users = defaultdict(list)
        for path in self._paths:
            suffix = path.suffix.lower()
            if SYNTAXES.get(suffix) is Syntax.RST or suffix in (".inc", ".txt"):
                for name in names_used(_text_of(path)):
                    users[name].append(path)
        return users


def _names_defined(path: Path) -> set[str]:
    found = occurrences_in(_text_of(path), Syntax.RST, Dialect())
    return {each.name for each in found if isinstance(each, Link)}


def _text_of(path: Path) -> str:
    """Return the file's text, or "" if the file cannot be read as text."""
    with suppress(Undecodable):
        if document := read_document(path):
            return document.text
    return ""
