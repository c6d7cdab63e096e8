"""The settings of conf.py, checked."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

if TYPE_CHECKING:
    from ..pubid import ExtraSeries, PubID
    from ..pubid.controls import Control

# The parser has these names too, but importing it would slow a build that cites nothing.
INLINE_STYLES = ("short", "full", "abbrev", "mr")
REFERENCE_STYLES = ("full", "abbrev", "short", "mr", "nist")
_DEFAULT_CATALOG = "SP 800-53r5"
STYLE_ALIASES = {"long": "full", "abbreviated": "abbrev"}


@dataclass(frozen=True)
class Settings:
    """Each is set as `nist_<name>`."""

    inline_style: str
    inline_publisher: bool
    bibliography_style: str
    default_edition: str
    cite_links: bool
    link: str
    index: bool
    series: ExtraSeries
    records: str
    sources: tuple[str, ...]
    sync: bool
    allow_outdated: tuple[PubID | Control, ...]
    controls: str
    control_urls: Mapping[str, str | None]


def register(app: Sphinx) -> None:
    defaults = {
        "inline_style": "short",
        "inline_publisher": True,
        "bibliography_style": "full",
        "default_edition": "first",
        "cite_links": False,
        "link": "doi",
        "index": True,
        "series": {},
        "records": "nist-records.json",
        "sources": ["csrc", "crossref", "library", "oscal"],
        "sync": False,
        "allow_outdated": [],
        "controls": _DEFAULT_CATALOG,
        "control_urls": {},
    }
    for name, default in defaults.items():
        # Sphinx would redo every page after a change, where `freshness` finds those that it
        # affects. No types are given, as `read_settings` has the clearer message.
        app.add_config_value(f"nist_{name}", default, "env" if name == "cite_links" else "", Any)
    app.connect("config-inited", _check, priority=799)


def _check(_: Sphinx, config: Config) -> None:
    read_settings(config)


def read_settings(config: Config) -> Settings:
    """Raises a ConfigError that names every wrong setting."""
    values: dict[str, Any] = {}
    checks: dict[str, Callable[[object], object]] = {
        "inline_style": lambda value: choose(value, INLINE_STYLES),
        "inline_publisher": _switch,
        "bibliography_style": lambda value: choose(value, REFERENCE_STYLES),
        "default_edition": lambda value: choose(value, ("first", "latest")),
        "cite_links": _switch,
        "link": lambda value: choose(value, ("doi", "bibliography")),
        "index": _switch,
        "series": _series,
        "records": _path,
        "sources": _sources,
        "sync": _switch,
        "controls": lambda value: value if value == _DEFAULT_CATALOG else _catalog(value),
        "control_urls": _control_urls,
        "allow_outdated": lambda value: _allowed(
            value, values.get("series", ()), values.get("controls", "")
        ),
    }
    problems = []
    for name, check in checks.items():
        try:
            values[name] = check(config[f"nist_{name}"])
        except ValueError as error:
            problems.append(f"nist_{name}: {error}")
    if problems:
        raise ConfigError("\n".join(problems))
    return Settings(**values)


def is_on(config: Config, name: str) -> bool:
    return _switch(config[f"nist_{name}"])


def choose(value: object, choices: tuple[str, ...]) -> str:
    """The choice that `value` names, in any letter case. Raises ValueError."""
    name = value.strip().lower() if isinstance(value, str) else ""
    name = STYLE_ALIASES.get(name, name)
    if name not in choices:
        raise ValueError(f"{value!r} is not one of {', '.join(choices)}")
    return name


def _switch(value: object) -> bool:
    # `-D nist_sync=1` arrives as text.
    meaning = {"true": True, "1": True, "false": False, "0": False}.get(str(value).lower())
    if meaning is None:
        raise ValueError(f"it must be True or False, not {value!r}")
    return meaning


def _path(value: object) -> str:
    if not isinstance(value, (str, os.PathLike)) or not str(value).strip() or "\0" in str(value):
        raise ValueError(f"{value!r} is not a path")
    return str(os.fspath(value))


def _items(value: object, example: str) -> list[object]:
    if not isinstance(value, (list, tuple, set, frozenset)):
        raise ValueError(f"it must be a list, such as {example}, not {value!r}")
    return list(value)


def _sources(value: object) -> tuple[str, ...]:
    return tuple(map(_path, _items(value, "['csrc', 'crossref']")))


def _series(value: object) -> ExtraSeries:
    if not isinstance(value, Mapping):
        raise ValueError(f"it must be like {{'XYZ': ('Its Name', 'Its Abbrev.')}}, not {value!r}")
    if not value:
        return ()
    from ..pubid import extra_series

    return extra_series(value)


def _catalog(value: object) -> str:
    from ..pubid.controls import catalog_named

    return catalog_named(str(value)).name


def _control_urls(value: object) -> dict[str, str | None]:
    if not isinstance(value, Mapping):
        raise ValueError(
            f"it must be like {{'CSF 2.0': 'https://example.org/{{id}}'}}, not {value!r}"
        )
    for template in value.values():
        if template is not None and not re.fullmatch(r"(?:https?:/)?/\S*\{id\}\S*", str(template)):
            raise ValueError(
                f"{template!r} must be None, or an http or https URL with {{id}} in it"
            )
    return {_catalog(name): template for name, template in value.items()}


def _allowed(value: object, extra: ExtraSeries, catalog: str) -> tuple[PubID | Control, ...]:
    items = [str(item) for item in _items(value, "['FIPS 46-3']")]
    if not items:
        return ()
    from ..pubid import PubIDError, parse_with, try_parse
    from ..pubid.controls import read_control

    allowed: list[PubID | Control] = []
    for item in items:
        if pubid := try_parse(item, extra):
            allowed.append(pubid)
        try:  # as well, since "IR-4" reads as both
            allowed.append(read_control(item, catalog).control.whole)
        except PubIDError:
            allowed.append(parse_with(item, extra))  # for its error, if it is neither
    return tuple(allowed)
