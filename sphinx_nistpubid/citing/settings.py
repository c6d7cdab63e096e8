"""Declares the `nist_*` settings of conf.py, and reads their values."""

from __future__ import annotations

import fnmatch
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from pathlib import PurePath
from typing import Any, Literal

from ..pubid import ExtraSeries, PubID
from ..pubid.controls.catalogs import CATALOGS
from ..pubid.controls.control import Control, publication_of
from .setting_checks import (
    allowed_list,
    catalog_list,
    edition_list,
    file_path,
    one_of,
    page_patterns,
    series_table,
    source_list,
    switch,
    switch_within_bibtex,
    url_templates,
)

INLINE_STYLES = ("short", "full", "abbrev", "mr")
REFERENCE_STYLES = ("full", "abbrev", "short", "mr", "nist")


class _Default(list[str]):
    """A default that we can tell from the same value in conf.py."""


def _setting(default: object, check: Callable[..., object], *, needs: tuple[str, ...] = ()) -> Any:
    """Declare a setting.

    `check` turns the value in conf.py into the form that we work with, or raises ValueError. It
    also gets the values of the earlier settings that `needs` names.
    """
    return field(metadata={"default": default, "check": check, "needs": needs})


@dataclass(frozen=True)
class Settings:
    """The checked settings. In conf.py, each name has the prefix `nist_`."""

    inline_style: str = _setting("short", one_of(*INLINE_STYLES))
    inline_publisher: bool = _setting(True, switch)
    inline_brackets: bool = _setting(False, switch)
    bibliography_style: str = _setting("full", one_of(*REFERENCE_STYLES))
    default_edition: Literal["first", "latest"] = _setting("first", one_of("first", "latest"))
    cite_links: bool = _setting(False, switch)
    cite_mentions: bool = _setting(False, switch)
    mentions_exclude: tuple[str, ...] = _setting([], page_patterns)
    mentions_editions: tuple[PubID, ...] = _setting([], edition_list)
    mentions_guess: bool = _setting(True, switch)
    bibtex: bool = _setting(False, switch)
    bibtex_all_citations: bool = _setting(False, switch_within_bibtex, needs=("bibtex",))
    bibtex_in_place: bool = _setting(False, switch)
    link: Literal["doi", "bibliography"] = _setting("doi", one_of("doi", "bibliography"))
    index: bool = _setting(True, switch)
    series: ExtraSeries = _setting({}, series_table)
    records: str = _setting("nist-records.json", file_path)
    sources: tuple[str, ...] = _setting(["csrc", "crossref", "library", "oscal"], source_list)
    sync: bool = _setting(False, switch)
    controls: tuple[str, ...] = _setting(_Default(["SP 800-53r5"]), catalog_list)
    control_link: Literal["nist", "local"] = _setting("nist", one_of("nist", "local"))
    control_urls: Mapping[str, str | None] = _setting({}, url_templates)
    allow_outdated: tuple[PubID | Control, ...] = _setting(
        [], allowed_list, needs=("series", "controls")
    )
    # This is no setting. It has the editions in `nist_controls`, if the project has set that.
    control_editions: tuple[PubID, ...] = ()

    @property
    def preferred_editions(self) -> tuple[PubID, ...]:
        """Return the editions that the settings choose for mentions. The first that fits counts."""
        return (*self.mentions_editions, *self.control_editions)

    @property
    def allowed_editions(self) -> tuple[PubID, ...]:
        """Return the publications in `nist_allow_outdated`, without its controls."""
        return tuple(each for each in self.allow_outdated if isinstance(each, PubID))

    def excludes_mentions(self, page: PurePath) -> bool:
        """Tell whether `nist_mentions_exclude` matches a page.

        `page` is relative to the source folder. A pattern may name the file or the docname.
        """
        names = (page, page.with_suffix(""))
        patterns = [pattern.rstrip("/") for pattern in self.mentions_exclude]
        return any(matches_sphinx_pattern(name, patterns) for name in names)


_DECLARED = {each.name: each.metadata for each in fields(Settings) if each.metadata}
DEFAULTS = {f"nist_{name}": declared["default"] for name, declared in _DECLARED.items()}


def matches_sphinx_pattern(path: PurePath, patterns: Iterable[str]) -> bool:
    """Tell whether a pattern, read as in `exclude_patterns`, matches the path or a folder of it.

    As in Sphinx, a pattern that ends with a slash matches nothing.
    """
    names = [each.as_posix() for each in (path, *path.parents[:-1])]
    return any(re.fullmatch(_as_regex(pattern), name) for pattern in patterns for name in names)


@cache
def _as_regex(pattern: str) -> str:
    """Translate a pattern of Sphinx's, in which only "**" matches across a slash."""
    wildcards = {"**": ".*", "*": "[^/]*", "?": "[^/]"}
    return "".join(
        wildcards.get(piece) or fnmatch.translate(piece).removesuffix(r"\Z").removesuffix(r"\z")
        for piece in re.findall(r"\*\*|\[!?.[^]]{0,200}\]|.", pattern)
    )


def read_settings(given: Mapping[str, object]) -> Settings:
    """Check the values of conf.py. Raises a ValueError with a line for each wrong setting."""
    values: dict[str, Any] = {}
    problems = []
    for name, declared in _DECLARED.items():
        value = given.get(f"nist_{name}", declared["default"])
        earlier = (values.get(other, ()) for other in declared["needs"])
        try:
            values[name] = declared["check"](value, *earlier)
        except ValueError as error:
            problems.append(f"nist_{name}: {error}")
    if problems:
        raise ValueError("\n".join(problems))
    if isinstance(given.get("nist_controls", DEFAULTS["nist_controls"]), _Default):
        return Settings(**values)
    editions = (publication_of(CATALOGS[name]) for name in values["controls"])
    return Settings(**values, control_editions=tuple(editions))
