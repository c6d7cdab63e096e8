"""What the conf.py above a file says, as far as that can be told without running it."""

from __future__ import annotations

import ast
import warnings
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from ..pubid import ExtraSeries, PubID, extra_series, try_parse


class SphinxProject(NamedTuple):
    conf: Path
    reads_markdown: bool
    has_extension: bool
    has_default_wording: bool
    latest_by_default: bool
    series: ExtraSeries
    allow_outdated: tuple[PubID, ...]


def project_of(start: Path) -> SphinxProject | None:
    """The project that the folder `start` is in."""
    start = start.resolve()
    for folder in (start, *start.parents):
        with suppress(OSError):
            return _read(folder / "conf.py", (folder / "conf.py").read_bytes())
        if (folder / ".git").exists():
            break
    return None


def _read(conf: Path, source: bytes) -> SphinxProject:
    settings = _literal_settings(source)
    series: ExtraSeries = ()
    with suppress(ValueError, AttributeError):  # the build says what is wrong with it
        series = extra_series(settings.get("nist_series", {}))
    allowed = settings.get("nist_allow_outdated")
    names = allowed if isinstance(allowed, (list, tuple, set)) else ()
    return SphinxProject(
        conf,
        reads_markdown=b"myst" in source,
        has_extension=b"sphinx_nistpubid" in source,
        has_default_wording=b"nist_inline_" not in source,
        latest_by_default=str(settings.get("nist_default_edition")).lower() == "latest",
        series=series,
        allow_outdated=tuple(filter(None, (try_parse(str(name), series) for name in names))),
    )


def _literal_settings(source: bytes) -> dict[str, Any]:
    settings = {}
    with suppress(SyntaxError, ValueError), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        for statement in ast.parse(source).body:
            if isinstance(statement, ast.Assign) and isinstance(statement.targets[0], ast.Name):
                with suppress(ValueError, TypeError):
                    settings[statement.targets[0].id] = ast.literal_eval(statement.value)
    return settings
