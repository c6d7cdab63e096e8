"""What the conf.py above a file says, as far as that can be told without running it."""

from __future__ import annotations

import ast
import warnings
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from ..pubid import STYLES, ExtraSeries, PubID, extra_series, try_parse
from ..pubid.controls import catalog_named
from ..pubid.syntax import is_english
from .walk import Globs

_NOT_READ = ("exclude_patterns", "templates_path", "html_static_path", "html_extra_path")


class SphinxProject(NamedTuple):
    conf: Path
    suffixes: frozenset[str]  # of the files that it reads
    excluded: Globs
    included: Globs
    has_extension: bool
    # How a plain `:nist:` prints. Both are None if only running conf.py would tell.
    inline_style: str | None
    inline_publisher: bool | None
    latest_by_default: bool
    is_english: bool
    controls: str  # the catalogue of a bare label
    series: ExtraSeries
    allow_outdated: tuple[PubID, ...]

    def reads(self, path: Path) -> bool:
        is_chosen = self.included.match(path) and not self.excluded.match(path)
        return is_chosen and path.suffix in self.suffixes


def project_of(start: Path) -> SphinxProject | None:
    """The project that the folder `start` is in."""
    start = start.resolve()
    for folder in (start, *start.parents):
        with suppress(OSError):
            source = (folder / "conf.py").read_bytes()
            # Many a Python package has a module of that name.
            if b"extensions" in source or not (folder / "__init__.py").exists():
                return _read(folder / "conf.py", source)
        if (folder / ".git").exists():
            break
    return None


@lru_cache(maxsize=16)  # each folder of a project asks
def _read(conf: Path, source: bytes) -> SphinxProject:
    statements = _statements(source)
    settings = _literal_settings(statements)
    suffixes = {text for text in _texts_of(statements, "source_suffix") if text.startswith(".")}
    suffixes = (suffixes or {".rst"}) - {".md"} | ({".md"} if b"myst" in source else set())
    wording = {"nist_inline_style": "short", "nist_inline_publisher": True}
    is_worded_plainly = all(source.count(name.encode()) == (name in settings) for name in wording)
    style, publisher = (settings.get(name, default) for name, default in wording.items())
    series: ExtraSeries = ()
    with suppress(ValueError, AttributeError):  # the build says what is wrong with it
        series = extra_series(settings.get("nist_series", {}))
    catalog = ""
    with suppress(ValueError):
        catalog = catalog_named(str(settings.get("nist_controls"))).name
    allowed = settings.get("nist_allow_outdated")
    names = allowed if isinstance(allowed, (list, tuple, set)) else ()
    return SphinxProject(
        conf,
        suffixes=frozenset(suffixes),
        excluded=Globs(_texts_of(statements, *_NOT_READ), conf.parent, is_anchored=True),
        included=Globs(
            _texts_of(statements, "include_patterns") or ["**"], conf.parent, is_anchored=True
        ),
        has_extension=b"sphinx_nistpubid" in source,
        inline_style=STYLES.get(str(style).lower()) if is_worded_plainly else None,
        inline_publisher=publisher if is_worded_plainly and isinstance(publisher, bool) else None,
        latest_by_default=str(settings.get("nist_default_edition")).lower() == "latest",
        is_english=is_english(str(settings.get("language") or "en")),
        controls=catalog,
        series=series,
        allow_outdated=tuple(filter(None, (try_parse(str(name), series) for name in names))),
    )


def _statements(source: bytes) -> list[ast.stmt]:
    with suppress(SyntaxError, ValueError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.parse(source).body
    return []


def _literal_settings(statements: list[ast.stmt]) -> dict[str, Any]:
    settings = {}
    for statement in statements:
        if isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
            with suppress(ValueError, TypeError):
                settings[statement.targets[0].id] = ast.literal_eval(statement.value)
    return settings


def _texts_of(statements: list[ast.stmt], *settings: str) -> list[str]:
    """Every string in a statement that names one of these, so that `+=` and `append` count."""
    texts = []
    for statement in (inner for outer in statements for inner in ast.walk(outer)):
        if isinstance(statement, (ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Expr)):
            parts = list(ast.walk(statement))
            if any(isinstance(part, ast.Name) and part.id in settings for part in parts):
                values = (part.value for part in parts if isinstance(part, ast.Constant))
                texts += [value for value in values if isinstance(value, str) and value]
    return texts
