"""Reads a baseline from an OSCAL profile that lists its controls by id.

Any other profile would have to be resolved against the documents that it imports. We refuse it,
because a guess would give a wrong total.
"""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

from ..pubid.catalogs import CATALOGS, Catalog
from ..pubid.controls import Control, control_in
from .baseline import LEVELS, Baseline, NistBaseline
from .errors import FormatError
from .files import decode

_Item = dict[str, Any]
_MAX_BYTES = 32 * 10**6
_BY_ID = "list each control under 'with-ids'"
_NIST = re.compile(r"(?i)@(?:\w+\.)?nist\.gov")
_LEVEL = re.compile(r"(?i)\b(low|moderate|high|privacy)(?: impact)? baseline$")


def load_profile(path: Path) -> Baseline:
    """Raises a FormatError with the cause if the file cannot be used."""
    try:
        if path.exists() and not path.is_file():
            raise FormatError("it is not a file")
        if path.stat().st_size > _MAX_BYTES:
            raise FormatError("it has more than 32 MB, which is the limit for JSON")
        text = decode(path.read_bytes()).lstrip()
        if not text.startswith("{"):
            raise FormatError("it is not OSCAL in JSON; give the profile's JSON file")
        baseline = read_profile(json.loads(text))
        return baseline._replace(title=baseline.title or path.name)
    except OSError as error:
        raise FormatError(f"it cannot be read ({error.strerror}); check the path") from None
    except (ValueError, RecursionError) as error:
        raise FormatError(f"its JSON is damaged or cut short ({error})") from None


def read_profile(data: _Item) -> Baseline:
    if "catalog" in data:
        raise FormatError("it is a catalogue or a resolved profile; give the profile itself")
    try:
        profile = data["profile"]
        controls = {control for each in profile["imports"] for control in _imported(each, profile)}
        words = profile["metadata"]["title"].split()
    except (KeyError, TypeError, AttributeError) as error:
        lack = f", as it has no {error}" if isinstance(error, KeyError) else ""
        raise FormatError(f"it is not in the format of an OSCAL profile{lack}") from None
    catalogs = sorted({control.catalog for control in controls})
    if not catalogs:
        raise FormatError(f"it selects no control; {_BY_ID}")
    if catalogs[1:]:
        raise FormatError(f"it mixes {' and '.join(catalogs)}; make a profile for each")
    title = "".join(filter(str.isprintable, " ".join(words)))
    labels = (control.label for control in sorted(controls, key=Control.sort_key))
    return Baseline(catalogs[0], title, tuple(labels))


def read_nist_baseline(data: _Item) -> tuple[NistBaseline, Baseline]:
    """Read a source. Another organisation's profile must not stand in for a baseline of NIST's."""
    baseline = read_profile(data)
    parties = data["profile"]["metadata"].get("parties")
    is_nists = isinstance(parties, list) and parties and all(_NIST.search(str(p)) for p in parties)
    named = _LEVEL.search(baseline.title)
    level = named[1].lower() if named else ""
    if not is_nists or level not in LEVELS.get(baseline.catalog, ()):
        raise FormatError(
            f"the profile {baseline.title!r} is not one of NIST's baselines, so it is no source;"
            " give its path to the option :baseline: of nist-controls"
        )
    return NistBaseline(baseline.catalog, level), baseline


def _imported(an_import: _Item, profile: _Item) -> set[Control]:
    if "include-all" in an_import or "include-controls" not in an_import:
        raise FormatError(f"it includes all the controls of another document; {_BY_ID}")
    catalog = _catalog_at(an_import["href"], profile)
    excluded = _selected(an_import.get("exclude-controls", ()), catalog)
    return _selected(an_import["include-controls"], catalog) - excluded


def _catalog_at(href: str, profile: _Item) -> Catalog:
    """Tell the catalogue by the name of its file. `href` may point at a resource that links it."""
    resources = profile.get("back-matter", {}).get("resources", ())
    meant = (each for each in resources if f"#{each.get('uuid')}" == href)
    links = [link["href"] for each in meant for link in each.get("rlinks", ())] or [href]
    stems = {_stem(link) for link in links}
    fitting = [c for c in CATALOGS.values() if c.oscal_path and _stem(c.oscal_path) in stems]
    if len(fitting) != 1:
        raise FormatError(
            f"it imports {links[0]!r}, which we cannot tell to be one of NIST's catalogues; import"
            " the catalogue itself, under NIST's file name"
        )
    return fitting[0]


def _stem(link: str) -> str:
    name = link.lower().partition("?")[0].replace("\\", "/").rpartition("/")[2]
    return name.partition(".")[0].removesuffix("-min")


def _selected(selections: list[_Item], catalog: Catalog) -> set[Control]:
    controls = set()
    for selection in selections:
        if selection.get("matching"):
            raise FormatError(f"it selects controls by a pattern, with 'matching'; {_BY_ID}")
        if selection.get("with-child-controls", "no") != "no":
            raise FormatError(f"it selects enhancements with 'with-child-controls'; {_BY_ID}")
        for typed in selection["with-ids"]:
            control = control_in(catalog, str(typed).strip())
            if control is None or control.part or not control.steps[1:]:
                raise FormatError(f"it lists {typed!r}, which is no id of a {catalog.name} control")
            controls.add(control)
    return controls
