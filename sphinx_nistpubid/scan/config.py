"""Reads a scan's options from the command line, and from pyproject.toml or nistpubid.toml."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ..citing.findings import KINDS_OF_SCAN
from ..pubid import PubID, parse
from ..records.files import decode
from ..records.record import TextEnum
from ..records.sources import located
from .patterns import Patterns

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_LISTS = ("include", "exclude", "ignore", "allow", "source")
_SWITCHES = ("keep-current-links", "urls-only")


class OutputFormat(TextEnum):
    TEXT = "text"
    JSON = "json"
    SUMMARY = "summary"
    GITHUB = "github"


class ConfigError(Exception):
    """An option is wrong. The message is one line that can be shown to the user."""


class Config(NamedTuple):
    """The options for the files of one folder. Each field is named after its flag."""

    include: tuple[Patterns, ...] = ()
    exclude: tuple[Patterns, ...] = ()
    ignore: frozenset[str] = frozenset()
    allow: tuple[PubID, ...] = ()
    source: tuple[str, ...] = ()
    keep_current_links: bool = False
    urls_only: bool = False
    format: OutputFormat | None = None

    def updated(self, values: Mapping[str, Any], folders: Sequence[Path], prefix: str) -> Config:
        """Return a copy with `values` added.

        A path in `values` may start from any of `folders`. An error's message begins with `prefix`.
        """
        config = self
        for name, value in values.items():
            try:
                config = config._with_option(name.replace("_", "-"), value, folders)
            except ValueError as error:
                raise ConfigError(f"{prefix}{name}: {error}") from None
        return config

    def _with_option(self, name: str, value: object, folders: Sequence[Path]) -> Config:
        """Return a copy with one option set or extended. Raise ValueError if it is wrong."""
        if name in _SWITCHES:
            if not isinstance(value, bool):
                raise ValueError(f"it must be true or false, not {value!r}")
            return self._replace(**{name.replace("-", "_"): value})  # type: ignore[arg-type]
        if name == "format":
            return self._replace(format=OutputFormat(_one_of(value, tuple(OutputFormat))))
        if name not in _LISTS:
            keys = ", ".join((*_LISTS, *_SWITCHES, "format"))
            raise ValueError(f"there is no such key; the keys are {keys}")
        texts = [value] if isinstance(value, str) else value
        if not isinstance(texts, list) or not all(isinstance(t, str) and t for t in texts):
            raise ValueError(f"it must be a list of texts, not {value!r}")
        if name == "ignore":
            kinds = {_one_of(text.removeprefix("nist."), KINDS_OF_SCAN) for text in texts}
            return self._replace(ignore=self.ignore | kinds)
        if name == "allow":
            return self._replace(allow=(*self.allow, *map(parse, texts)))
        if name == "source":
            return self._replace(source=tuple(located(text, folders[0]) for text in texts))
        patterns = tuple(Patterns(texts, folder) for folder in folders)
        if name == "include":
            return self._replace(include=self.include + patterns)
        return self._replace(exclude=self.exclude + patterns)


def _one_of(value: object, choices: tuple[str, ...]) -> str:
    """Return the value in lower case. Raise ValueError if it is not among the choices."""
    if str(value).lower() not in choices:
        raise ValueError(f"{value!r} is not one of {', '.join(choices)}")
    return str(value).lower()


def config_finder(flags: Mapping[str, Any], starts: Sequence[Path]) -> Callable[[Path], Config]:
    """Return a function that gives a folder's options: its nearest config file's, then the flags.

    The paths in the flags start from any of `starts`.
    """

    @cache
    def config_in(folder: Path) -> Config:
        for name, keys in (("nistpubid.toml", ()), ("pyproject.toml", ("tool", "nistpubid"))):
            if (table := _scan_table(folder / name, keys)) is not None:
                of_file = Config().updated(table, [folder], f"{folder / name}: ")
                return of_file.updated(flags, starts, "--")
        if folder.parent == folder:
            return Config().updated(flags, starts, "--")
        return config_in(folder.parent)

    return cache(lambda folder: config_in(folder.resolve()))


def _scan_table(path: Path, keys: tuple[str, ...]) -> dict[str, Any] | None:
    """Return the table `scan` under `keys`, or None if the file is missing or has no such table."""
    if not path.is_file():
        return None
    text = decode(path.read_bytes(), "replace")
    if keys and "nistpubid" not in text:  # A mistake in another tool's table must not stop a scan.
        return None
    try:
        table = tomllib.loads(re.sub(r"\r\n?", "\n", text))
    except tomllib.TOMLDecodeError as error:
        raise ConfigError(f"{path}: not valid TOML: {error}") from None
    for key in keys:
        if not isinstance(table.get(key), dict):
            return None
        table = table[key]
    scan = table.get("scan", {})
    misplaced = table.keys() - {"scan"} if isinstance(scan, dict) else set(table)
    if misplaced:
        right_table = ".".join((*keys, "scan"))
        raise ConfigError(f"{path}: {min(misplaced)}: options belong in [{right_table}]")
    return dict(scan)
