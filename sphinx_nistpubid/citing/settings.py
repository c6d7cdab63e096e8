"""The `nist_*` settings of conf.py: their defaults, and the checks of their values."""

from __future__ import annotations

import fnmatch
import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import PurePath
from typing import Any

from ..pubid import STYLES, ExtraSeries, PubID, PubIDError, extra_series, parse_with, try_parse
from ..pubid.citations import Citation, settle_edition
from ..pubid.controls.catalogs import CATALOGS
from ..pubid.controls.control import Control, catalog_named, publication_of
from ..pubid.controls.labels import read_control
from .mentions.reading import work_of

INLINE_STYLES = ("short", "full", "abbrev", "mr")
REFERENCE_STYLES = ("full", "abbrev", "short", "mr", "nist")


class _Default(list[str]):
    """A default that we can tell from the same value in conf.py."""


DEFAULTS: dict[str, object] = {
    "nist_inline_style": "short",
    "nist_inline_publisher": True,
    "nist_bibliography_style": "full",
    "nist_default_edition": "first",
    "nist_cite_links": False,
    "nist_cite_mentions": False,
    "nist_mentions_exclude": [],
    "nist_mentions_editions": [],
    "nist_mentions_guess": True,
    "nist_bibtex": False,
    "nist_link": "doi",
    "nist_index": True,
    "nist_series": {},
    "nist_records": "nist-records.json",
    "nist_sources": ["csrc", "crossref", "library", "oscal"],
    "nist_sync": False,
    "nist_allow_outdated": [],
    "nist_controls": _Default(["SP 800-53r5"]),
    "nist_control_link": "nist",
    "nist_control_urls": {},
}


@dataclass(frozen=True)
class Settings:
    """The checked settings. In conf.py, each name has the prefix `nist_`."""

    inline_style: str
    inline_publisher: bool
    bibliography_style: str
    default_edition: str
    cite_links: bool
    cite_mentions: bool
    mentions_exclude: tuple[str, ...]
    mentions_editions: tuple[PubID, ...]
    mentions_guess: bool
    bibtex: bool
    link: str
    index: bool
    series: ExtraSeries
    records: str
    sources: tuple[str, ...]
    sync: bool
    allow_outdated: tuple[PubID | Control, ...]
    controls: tuple[str, ...]
    control_link: str
    control_urls: Mapping[str, str | None]
    # These are the editions in `nist_controls`, if the project has set it. It is no setting itself.
    control_editions: tuple[PubID, ...]

    @property
    def preferred_editions(self) -> tuple[PubID, ...]:
        """A mention that names no edition means the first of these that fits it."""
        return (*self.mentions_editions, *self.control_editions)

    @property
    def allowed_editions(self) -> tuple[PubID, ...]:
        return tuple(each for each in self.allow_outdated if isinstance(each, PubID))

    def excludes_mentions(self, page: PurePath) -> bool:
        """`page` is relative to the source folder. A pattern may name the file or the docname."""
        names = (page, page.with_suffix(""))
        patterns = [pattern.rstrip("/") for pattern in self.mentions_exclude]
        return any(matches_sphinx_pattern(name, patterns) for name in names)


def matches_sphinx_pattern(path: PurePath, patterns: Iterable[str]) -> bool:
    """Tell whether a pattern, read as in `exclude_patterns`, matches the path or a folder of it.

    As in Sphinx, a pattern that ends with a slash matches nothing.
    """
    names = [each.as_posix() for each in (path, *path.parents[:-1])]
    return any(re.fullmatch(_as_regex(pattern), name) for pattern in patterns for name in names)


@cache
def _as_regex(pattern: str) -> str:
    wildcards = {"**": ".*", "*": "[^/]*", "?": "[^/]"}
    return "".join(
        wildcards.get(piece) or fnmatch.translate(piece).removesuffix(r"\Z").removesuffix(r"\z")
        for piece in re.findall(r"\*\*|\[!?.[^]]{0,200}\]|.", pattern)
    )


def read_settings(given: Mapping[str, object]) -> Settings:
    """Check the values of conf.py. Raises a ValueError with a line for each wrong setting."""
    values: dict[str, Any] = {}
    checks: dict[str, Callable[[object], object]] = {
        "inline_style": lambda value: choose(value, INLINE_STYLES),
        "inline_publisher": _switch,
        "bibliography_style": lambda value: choose(value, REFERENCE_STYLES),
        "default_edition": lambda value: choose(value, ("first", "latest")),
        "cite_links": _switch,
        "cite_mentions": _switch,
        "mentions_exclude": lambda value: tuple(map(_path, _items(value, "['changelog.rst']"))),
        "mentions_editions": _editions,
        "mentions_guess": _switch,
        "bibtex": _switch,
        "link": lambda value: choose(value, ("doi", "bibliography")),
        "index": _switch,
        "series": _series,
        "records": _path,
        "sources": _sources,
        "sync": _switch,
        "controls": _catalogs,
        "control_link": lambda value: choose(value, ("nist", "local")),
        "control_urls": _control_urls,
        "allow_outdated": lambda value: _allowed(
            value, values.get("series", ()), values.get("controls", ())
        ),
    }
    problems = []
    for name, check in checks.items():
        try:
            values[name] = check(given.get(f"nist_{name}", DEFAULTS[f"nist_{name}"]))
        except ValueError as error:
            problems.append(f"nist_{name}: {error}")
    if problems:
        raise ValueError("\n".join(problems))
    is_set = not isinstance(given.get("nist_controls", DEFAULTS["nist_controls"]), _Default)
    editions = (publication_of(CATALOGS[name]) for name in values["controls"] if is_set)
    return Settings(**values, control_editions=tuple(editions))


def choose(value: object, choices: tuple[str, ...]) -> str:
    """Return the choice that `value` names, in any letter case.

    Raises ValueError if it names none.
    """
    name = value.strip().lower() if isinstance(value, str) else ""
    name = STYLES.get(name, name)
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


def _editions(value: object) -> tuple[PubID, ...]:
    editions: dict[tuple[str, ...], PubID] = {}
    for item in map(str, _items(value, "['SP 800-171r2']")):
        pubid = settle_edition(
            Citation(parse_with(item, ())), latest=False, latest_by_default=False
        ).pubid
        first = editions.setdefault(work_of(pubid), pubid.by_rule())
        if first != pubid:
            raise ValueError(f"{first} and {pubid} are editions of one publication; keep one")
    return tuple(editions.values())


def _series(value: object) -> ExtraSeries:
    if not isinstance(value, Mapping):
        raise ValueError(f"it must be like {{'XYZ': ('Its Name', 'Its Abbrev.')}}, not {value!r}")
    return extra_series(value)


def _catalogs(value: object) -> tuple[str, ...]:
    names = [value] if isinstance(value, str) else _items(value, "['SP 800-53r5', 'CSF 1.1']")
    # Sphinx splits `-D nist_controls="SP 800-53, Rev. 4"` at its comma.
    return catalogs_named(",".join(map(str, names))) if names else ()


def catalogs_named(text: str) -> tuple[str, ...]:
    """Read the names of catalogues, with commas between them. Raises ValueError."""
    return tuple(map(_catalog, re.split("[,;](?! ?[Rr]ev| ?[Vv]er)", text)))


def _catalog(value: object) -> str:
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


def _allowed(
    value: object, extra: ExtraSeries, catalogs: tuple[str, ...]
) -> tuple[PubID | Control, ...]:
    allowed: list[PubID | Control] = []
    for item in map(str, _items(value, "['FIPS 46-3']")):
        if pubid := try_parse(item, extra):
            allowed.append(pubid)
        try:  # "IR-4" is both a publication and a control, so we try both.
            allowed.append(read_control(item, catalogs).controls[0].whole)
        except PubIDError:
            # This raises the parser's error if the item is neither.
            allowed.append(parse_with(item, extra))
    return tuple(allowed)
