"""Reads a baseline from an OSCAL profile that lists its controls by id, or from a resolved profile.

Any other profile would have to be resolved against the documents that it imports. We refuse it,
because a guess would give a wrong total.
"""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import NamedTuple

from ...pubid.controls.catalogs import CATALOGS
from ...pubid.controls.control import Control, control_with_id
from ..errors import FormatError
from ..files import JSON_TOO_LARGE, MAX_JSON_SIZE, decode_as_saved
from .baseline import LEVELS, PUBLISHED_BASELINES, Baseline, NistBaseline
from .oscal_items import Item, is_resolved_profile, members_of

_RESOLVE_IT = "give the resolved profile, or list each control under 'with-ids'"
_NIST = re.compile(r"(?i)@(?:\w+\.)?nist\.gov")


class Profile(NamedTuple):
    """What a profile's file says."""

    title: str
    ids: tuple[str, ...]
    catalog: str  # This is empty if the file does not show which catalogue the ids belong to.

    def baseline(self, catalog: str) -> Baseline:
        """Read the ids as controls of this catalogue. Raises FormatError if one does not fit."""
        controls = set()
        for oscal_id in self.ids:
            control = control_with_id(CATALOGS[catalog], oscal_id)
            if control is None or control.part or len(control.steps) < 2:
                raise FormatError(f"it lists {oscal_id!r}, which is no id of a {catalog} control")
            controls.add(control)
        labels = (control.label for control in sorted(controls, key=Control.sort_key))
        return Baseline(catalog, self.title, tuple(labels))


def load_profile(path: Path) -> Profile:
    """Read a profile from a file of the project. Raises FormatError if it cannot be used."""
    try:
        if path.exists() and not path.is_file():
            raise FormatError("it is not a file")
        if path.stat().st_size > MAX_JSON_SIZE:
            raise FormatError(JSON_TOO_LARGE)
        # The ids are ASCII, so a wrong guess at the code page can spoil only the title.
        text = decode_as_saved(path.read_bytes()).lstrip()
        if not text.startswith("{"):
            raise FormatError("it is not OSCAL in JSON; give the profile's JSON file")
        profile = _read_profile(json.loads(text))
        return profile._replace(title=profile.title or path.name)
    except OSError as error:
        raise FormatError(f"it cannot be read ({error.strerror}); check the path") from None
    except (ValueError, RecursionError) as error:
        raise FormatError(f"its JSON is damaged or cut short ({error})") from None


def read_nist_baseline(
    data: Item, expected: NistBaseline | None = None
) -> tuple[NistBaseline, Baseline]:
    """Read a profile that is given as a source, and return which baseline it is and its controls.

    A file at NIST's own path is taken to be the `expected` baseline.
    """
    profile = _read_profile(data)
    name = expected or _identify_baseline(profile, data["profile"]["metadata"].get("parties"))
    return name, profile.baseline(name.catalog)


def _identify_baseline(profile: Profile, parties: object) -> NistBaseline:
    """Return which of NIST's baselines a profile is, by its size or else by the level in its title.

    Another organisation's profile must not stand in for NIST's, so every party must be NIST.
    """
    is_nists = isinstance(parties, list) and parties and all(_NIST.search(str(p)) for p in parties)
    words = re.findall("[a-z]+", profile.title.lower())
    candidates = [each for each in PUBLISHED_BASELINES if profile.catalog in ("", each.catalog)]
    by_size = [each for each in candidates if LEVELS[each.catalog][each.level] == len(profile.ids)]
    fitting = by_size or [each for each in candidates if each.level in words]
    if not is_nists or len(fitting) != 1:
        raise FormatError(
            f"the profile {profile.title!r} is not one of NIST's baselines, so it is no source;"
            " give its path to the option :baseline: of nist-controls"
        )
    return fitting[0]


def _read_profile(data: Item) -> Profile:
    try:
        if "catalog" in data:
            content = data["catalog"]
            ids, catalog = _ids_of_resolved(content)
        else:
            content = data["profile"]
            ids, catalog = _ids_of_imports(content)
        words = content["metadata"]["title"].split()
    except (KeyError, TypeError, AttributeError) as error:
        lack = f", as it has no {error}" if isinstance(error, KeyError) else ""
        raise FormatError(f"it is not in the format of an OSCAL profile{lack}") from None
    if not ids:
        raise FormatError("it selects no control; list each control under 'with-ids'")
    title = "".join(filter(str.isprintable, " ".join(words)))
    return Profile(title, tuple(dict.fromkeys(ids)), catalog)


def _ids_of_resolved(resolved: Item) -> tuple[list[str], str]:
    """Return the ids of a resolved profile, and its catalogue if the ids prove which that is."""
    if not is_resolved_profile(resolved["metadata"]):
        raise FormatError(
            "it is a catalogue, and not a resolved profile; to list one of NIST's catalogues,"
            " write ':baseline: all'"
        )
    ids = [control["id"].strip() for control in members_of(resolved, "controls")]
    catalog = "SP 800-53r5" if CATALOGS["SP 800-53r4"].lacks_a_family_of(ids) else ""
    return ids, catalog


def _ids_of_imports(profile: Item) -> tuple[list[str], str]:
    """Return the ids that a profile selects, and its catalogue if it imports a file of NIST's."""
    imports = profile["imports"]
    ids = [oscal_id for each in imports for oscal_id in _ids_of_import(each)]
    catalogs = {_catalog_at(each["href"], profile) for each in imports}
    if len(imports) > 1 and ("" in catalogs or len(catalogs) > 1):
        raise FormatError("it imports several documents; give the resolved profile")
    return ids, min(catalogs, default="")


def _ids_of_import(an_import: Item) -> list[str]:
    if "include-all" in an_import or "include-controls" not in an_import:
        raise FormatError(f"it includes all the controls of another document; {_RESOLVE_IT}")
    excluded = set(map(str.lower, _selected(an_import.get("exclude-controls", ()))))
    return [
        each for each in _selected(an_import["include-controls"]) if each.lower() not in excluded
    ]


def _selected(selections: list[Item]) -> list[str]:
    ids = []
    for selection in selections:
        if selection.get("matching"):
            raise FormatError(f"it selects controls by a pattern, with 'matching'; {_RESOLVE_IT}")
        if selection.get("with-child-controls", "no") != "no":
            raise FormatError(f"it selects enhancements with 'with-child-controls'; {_RESOLVE_IT}")
        ids += [str(oscal_id).strip() for oscal_id in selection["with-ids"]]
    return ids


def _catalog_at(href: str, profile: Item) -> str:
    """Return the catalogue whose file has the name in `href`, or "" if none of NIST's has.

    `href` may point at a resource in the profile's back matter, which links the file.
    """
    resources = profile.get("back-matter", {}).get("resources", ())
    meant = (each for each in resources if f"#{each.get('uuid')}" == href)
    links = [link["href"] for each in meant for link in each.get("rlinks", ())] or [href]
    stems = {_stem(link) for link in links}
    fitting = [c.name for c in CATALOGS.values() if c.oscal_path and _stem(c.oscal_path) in stems]
    return fitting[0] if len(fitting) == 1 else ""


def _stem(link: str) -> str:
    """Return the name of the linked file in lower case, without "-min" and the extension."""
    name = link.lower().partition("?")[0].replace("\\", "/").rpartition("/")[2]
    return name.partition(".")[0].removesuffix("-min")
