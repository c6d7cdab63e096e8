"""Reads and writes nist-records.json."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ...pubid import ExtraSeries
from ..controls.baseline import Baseline
from ..controls.record import ControlRecord
from ..errors import RecordsError, UnwritableError
from ..files import decode, write_atomically
from ..record import Record, list_of
from .answers import RecordsFile

# A file of any released version must keep opening. Version 2 adds "catalogs" and "controls",
# version 3 adds the fields "statement" and "other_years", version 4 adds "baselines", and version 5
# adds the field "updated". A file gets the lowest version that holds it, so that earlier releases
# can read it if possible.
VERSION = 5
_T = TypeVar("_T")
_ABOUT = "Written by 'nistpubid sync'{}. Source of the data: NIST, in part by way of Crossref."
# "about" also names the release that last synced the file. Earlier releases ignore that text, but
# they would refuse a new section.
_SYNCED_BY = re.compile(r" of release (\S+)\. ")
_SECTIONS = (
    "version", "about", "records", "aliases", "unknown", "catalogs", "controls", "baselines",
)  # fmt: skip


def load_records_file(path: Path, extra: ExtraSeries = ()) -> RecordsFile | None:
    """Read the records file, or return None if it does not exist.

    Raises RecordsError if the file exists but cannot be used.
    """
    try:
        text = decode(path.read_bytes())
    except FileNotFoundError:
        return None
    except OSError as error:
        raise RecordsError(f"cannot read {path}: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise RecordsError(f"{path}:{line}: this is not UTF-8; save the file as UTF-8") from None
    if marker := re.search(r"^(?:<{7}|={7}|>{7})", text, re.MULTILINE):
        line = text.count("\n", 0, marker.start()) + 1
        raise RecordsError(
            f"{path}:{line}: the file has merge-conflict markers;"
            " keep either side, then run 'nistpubid sync'"
        )
    repair = "restore it from version control, or delete it and run 'nistpubid sync'"
    try:
        return _from_json(json.loads(text), path, extra)
    except json.JSONDecodeError as error:
        raise RecordsError(
            f"{path}:{error.lineno}: not valid JSON ({error.msg}); {repair}"
        ) from None
    except (ValueError, RecursionError) as error:
        raise RecordsError(f"{path}: not a usable records file ({error}); {repair}") from None


def save_records_file(path: Path, records_file: RecordsFile, previous: RecordsFile | None) -> bool:
    """Write the file unless its data equals `previous`. Return whether the file was written."""
    data = as_json(records_file)
    if previous is not None and data == as_json(previous):
        return False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, (json.dumps(data, indent=2, ensure_ascii=False) + "\n").encode())
    except OSError as error:
        raise UnwritableError(f"cannot write {path}: {error.strerror}") from None
    return True


def as_json(records_file: RecordsFile) -> dict[str, Any]:
    """Return the data that the file stores, with the keys of each section in order."""
    by_id = {record.id: record._replace(id="").to_json() for record in records_file.records}
    sections: dict[str, dict[str, Any]] = {
        "records": by_id,
        "aliases": records_file.aliases,
        "unknown": records_file.unknown,
    }
    if records_file.controls:
        sections["catalogs"] = records_file.releases
        sections["controls"] = {key: each.to_json() for key, each in records_file.controls.items()}
    if records_file.baselines:
        sections["baselines"] = {
            key: each.to_json() for key, each in records_file.baselines.items()
        }
    in_order = {name: dict(sorted(section.items())) for name, section in sections.items()}
    about = _ABOUT.format(f" of release {records_file.synced_by}" if records_file.synced_by else "")
    return {"version": _lowest_version(records_file), "about": about, **in_order}


def _lowest_version(records_file: RecordsFile) -> int:
    """Return the lowest version of the format that can hold the file."""
    if any(record.updated for record in records_file.records):
        return 5
    if records_file.baselines:
        return 4
    has_statements = any(each.statement is not None for each in records_file.controls.values())
    has_years = any(record.other_years for record in records_file.records)
    if has_statements or has_years:
        return 3
    return 2 if records_file.controls else 1


def _from_json(data: object, path: Path, extra: ExtraSeries) -> RecordsFile:
    version = data.get("version") if isinstance(data, dict) else None
    if not isinstance(data, dict) or type(version) is not int or version < 1:
        raise ValueError("it has no format 'version'")
    if version > VERSION:
        raise RecordsError(
            f"{path}: the file has the newer format version {version}, and this release reads up to"
            f" version {VERSION}; upgrade sphinx-nistpubid"
        )
    if unknown := sorted(set(data) - set(_SECTIONS)):
        raise ValueError(f"it has an unknown section {unknown[0]!r}")
    records_file = RecordsFile(extra)
    if synced_by := _SYNCED_BY.search(str(data.get("about"))):
        records_file.synced_by = synced_by[1]
    for name, fields in _section(data, "records").items():
        try:
            records_file.records.add([Record.from_json(fields)._replace(id=name)])
        except ValueError as error:
            raise ValueError(f"in {name!r}: {error}") from None
    for section, target in (("aliases", records_file.aliases), ("unknown", records_file.unknown)):
        for key, names in _section(data, section).items():
            target[key] = tuple(list_of(str, names, key))
    records_file.controls = _read_each(_section(data, "controls"), ControlRecord.from_json)
    records_file.baselines = _read_each(_section(data, "baselines"), Baseline.from_json)
    for catalog, release in _section(data, "catalogs").items():
        if not isinstance(release, str):
            raise ValueError(f"the release of {catalog!r} must be text")
        records_file.releases[catalog] = release
    return records_file


def _read_each(section: dict[str, object], read: Callable[[object], _T]) -> dict[str, _T]:
    """Read each value of a section. A ValueError gets the key of the value in its message."""
    values = {}
    for key, fields in section.items():
        try:
            values[key] = read(fields)
        except ValueError as error:
            raise ValueError(f"in {key!r}: {error}") from None
    return values


def _section(data: dict[str, object], name: str) -> dict[str, object]:
    section = data.get(name, {})
    if not isinstance(section, dict):
        raise ValueError(f"{name!r} must be an object")
    return section
