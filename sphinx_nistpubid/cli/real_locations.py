"""Turns the location of a Sphinx warning into a real file and line, for tools to open.

Sphinx makes up a location for text that it did not read from a page: a docstring, `rst_epilog`, a
notebook's cell or a generated page. We find the file of that text, and look for the citation.

`ext/read/source_lines.py` also looks for a citation's line, but the two modules stay apart. That
module works on docutils nodes during a build. This module runs after the build, and finds the file
behind a made-up location.
"""

from __future__ import annotations

import ast
import re
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path

from ..citing import FindingKind
from ..ext.domain import NistDomain
from ..ext.markup import LocatedFinding
from ..records.files import decode

_LINES_FOR_EACH_CELL = 10_000  # MyST-NB calls line 4 of a notebook's third cell "line 30004".

# A file in which to look for the citation, and the line at which to start.
_Candidate = tuple[Path, int]


class LocationFinder:
    """Finds the real locations of one project's findings, which must be given in order."""

    def __init__(self, domain: NistDomain, conf: Path) -> None:
        self._domain = domain
        self._conf = conf
        self._times_seen: Counter[tuple[object, ...]] = Counter()

    def find(self, finding: LocatedFinding) -> tuple[Path, int | None]:
        """Return the finding's file and its line, which is None if no line is known."""
        if finding.location is None:
            if finding.kind is FindingKind.RECORDS:
                return self._domain.lookup.records_path, None
            return self._conf, None
        source, line = finding.location
        # A translated paragraph has the location of the original, followed by a marker.
        while marked := re.fullmatch(r"(.+):(\d+|None):<\w+>", source):
            source = marked[1]
            line = int(marked[2]) if marked[2].isdigit() else None
        if Path(source).is_file() and not source.endswith(".ipynb"):
            return Path(source), line
        likeliest = None
        for path, start in self._candidates(source, line or 0):
            likeliest = likeliest or (path, start)
            if lines := _lines_with(finding.typed, path, start):
                # The second finding about the same words is about their second occurrence.
                key = path, start, finding.typed, finding.message
                self._times_seen[key] += 1
                return path, lines[min(self._times_seen[key], len(lines)) - 1]
        return likeliest or (self._conf, None)

    def _candidates(self, source: str, line: int) -> Iterator[_Candidate]:
        """Yield the places that the text may have come from, the likeliest first."""
        file, is_docstring, name = source.rpartition("docstring of ")
        if setting := re.search(r"<(rst_(?:epi|pro)log)\w*>$", source):
            yield self._conf, next(iter(_lines_with(setting[1], self._conf, 1)), 1)
        elif is_docstring:
            yield from _definition(name.split("."))
            if Path(file.rstrip(":")).is_file():
                yield Path(file.rstrip(":")), 1
        elif Path(source).is_file():
            cells = _lines_with('"source":', Path(source), 1)
            cell = line // _LINES_FOR_EACH_CELL
            if 0 < cell <= len(cells):
                yield Path(source), cells[cell - 1]
            yield Path(source), 1
        else:
            yield from self._autoapi_modules(Path(source))

    def _autoapi_modules(self, page: Path) -> Iterator[_Candidate]:
        """Yield the modules from which sphinx-autoapi may have made a page, the likeliest first.

        sphinx-autoapi has deleted the page, whose folder had the name of its module.
        """
        env = self._domain.env
        folders = getattr(env.config, "autoapi_dirs", None) or ()
        folders = [folders] if isinstance(folders, str) else folders
        modules = sorted(m.resolve() for f in folders for m in Path(env.srcdir, f).rglob("*.py"))

        def names_in_common(module: Path) -> int:
            path = module.parent if module.stem == "__init__" else module.with_suffix("")
            names = path.parts
            pairs = zip(reversed(names), reversed(page.parent.parts), strict=False)
            return next((n for n, (a, b) in enumerate(pairs) if a != b), len(names))

        yield from ((module, 1) for module in sorted(modules, key=names_in_common, reverse=True))


def _lines_with(text: str, path: Path, start: int) -> list[int]:
    """Return the numbers of the lines, from `start` on, in which `text` begins."""
    with suppress(OSError):
        content = decode(path.read_bytes(), "replace")
        words = r"\s+".join(map(re.escape, text.split()))
        found = re.finditer(rf"(?<!\w){words}(?!\w)", content) if text else ()
        lines = dict.fromkeys(content.count("\n", 0, match.start()) + 1 for match in found)
        return [line for line in lines if line >= start]
    return []


def _definition(names: list[str]) -> Iterator[_Candidate]:
    """Find where the object with this dotted name may be defined, without importing anything."""
    with suppress(ImportError, ValueError):
        spec = getattr(sys.modules.get(names[0]), "__spec__", None) or find_spec(names[0])
        depth = 1
        while spec and spec.submodule_search_locations and depth < len(names):
            inner = PathFinder.find_spec(names[depth], list(spec.submodule_search_locations))
            if inner is None:
                break
            spec, depth = inner, depth + 1
        if spec and spec.origin and spec.origin.endswith(".py"):
            module = Path(spec.origin)
            if inner_names := names[depth:]:
                paths = [module]
                # A package can export an object that one of its modules defines.
                if spec.submodule_search_locations:
                    paths += sorted(module.parent.rglob("*.py"))
                for path in paths:
                    if line := _line_of_definition(path, inner_names):
                        yield path, line
            yield module, 1


def _line_of_definition(path: Path, names: list[str]) -> int | None:
    """Return the line of a class or function in a module, given the parts of its dotted name."""
    with suppress(OSError, SyntaxError, ValueError, StopIteration):
        node: ast.AST = ast.parse(path.read_bytes())
        for name in names:
            named = (each for each in ast.walk(node) if getattr(each, "name", "") == name)
            node = next(each for each in named if hasattr(each, "body"))
        return getattr(node, "lineno", None)
    return None
