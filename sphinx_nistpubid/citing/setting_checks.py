"""Checks the values of settings and options.

Each check returns the value in the form that we work with, or raises ValueError with the fix.
"""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping
from functools import partial

from ..pubid import STYLES, ExtraSeries, PubID, PubIDError, extra_series, parse_with, try_parse
from ..pubid.citations import Citation, settle_edition
from ..pubid.controls.control import Control, catalog_named
from ..pubid.controls.labels import read_control
from .works import work_of


def choose(value: object, choices: tuple[str, ...]) -> str:
    """Return the choice that `value` names, in any letter case.

    Raises ValueError if it names none.
    """
    name = value.strip().lower() if isinstance(value, str) else ""
    name = STYLES.get(name, name)
    if name not in choices:
        raise ValueError(f"{value!r} is not one of {', '.join(choices)}")
    return name


def one_of(*choices: str) -> Callable[[object], str]:
    """Return a check that accepts only these choices."""
    return partial(choose, choices=choices)


def switch(value: object) -> bool:
    """Check a setting that is on or off."""
    # `-D nist_sync=1` arrives as text.
    meaning = {"true": True, "1": True, "false": False, "0": False}.get(str(value).lower())
    if meaning is None:
        raise ValueError(f"it must be True or False, not {value!r}")
    return meaning


def switch_within_bibtex(value: object, has_bibtex: bool) -> bool:
    """Check a setting that is on or off, and that only `nist_bibtex` gives a meaning."""
    if switch(value) and not has_bibtex:
        raise ValueError("it has no effect without nist_bibtex; set nist_bibtex = True too")
    return switch(value)


def file_path(value: object) -> str:
    if not isinstance(value, (str, os.PathLike)) or not str(value).strip() or "\0" in str(value):
        raise ValueError(f"{value!r} is not a path")
    return str(os.fspath(value))


def _items(value: object, example: str) -> list[object]:
    """Return the items of a list, tuple or set. The error for any other value shows `example`."""
    if not isinstance(value, (list, tuple, set, frozenset)):
        raise ValueError(f"it must be a list, such as {example}, not {value!r}")
    return list(value)


def page_patterns(value: object) -> tuple[str, ...]:
    return tuple(map(file_path, _items(value, "['changelog.rst']")))


def source_list(value: object) -> tuple[str, ...]:
    return tuple(map(file_path, _items(value, "['csrc', 'crossref']")))


def edition_list(value: object) -> tuple[PubID, ...]:
    """Check `nist_mentions_editions`, which may have only one edition of each publication."""
    editions: dict[tuple[str, ...], PubID] = {}
    for item in map(str, _items(value, "['SP 800-171r2']")):
        citation = Citation(parse_with(item, ()))
        pubid = settle_edition(citation, latest=False, latest_by_default=False).pubid
        first = editions.setdefault(work_of(pubid), pubid.by_rule())
        if first != pubid:
            raise ValueError(f"{first} and {pubid} are editions of one publication; keep one")
    return tuple(editions.values())


def series_table(value: object) -> ExtraSeries:
    """Check `nist_series`, which adds series of the project's own."""
    if not isinstance(value, Mapping):
        raise ValueError(f"it must be like {{'XYZ': ('Its Name', 'Its Abbrev.')}}, not {value!r}")
    return extra_series(value)


def catalog_list(value: object) -> tuple[str, ...]:
    """Check `nist_controls`, and return the names of its catalogues."""
    names = [value] if isinstance(value, str) else _items(value, "['SP 800-53r5', 'CSF 1.1']")
    # Sphinx splits `-D nist_controls="SP 800-53, Rev. 4"` at its comma.
    return catalogs_named(",".join(map(str, names))) if names else ()


def catalogs_named(text: str) -> tuple[str, ...]:
    """Read the names of catalogues, with commas between them. Raises ValueError."""
    return tuple(map(_catalog, re.split("[,;](?! ?[Rr]ev| ?[Vv]er)", text)))


def _catalog(value: object) -> str:
    return catalog_named(str(value)).name


def url_templates(value: object) -> dict[str, str | None]:
    """Check `nist_control_urls`, which maps a catalogue to a URL with "{id}" in it, or to None."""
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


def allowed_list(
    value: object, extra: ExtraSeries, catalogs: tuple[str, ...]
) -> tuple[PubID | Control, ...]:
    """Check `nist_allow_outdated`, whose items are publications and controls."""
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
