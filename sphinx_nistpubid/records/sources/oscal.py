"""NIST's catalogues of controls, in OSCAL."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ...pubid import try_parse
from ...pubid.catalogs import CATALOGS, Catalog
from ...pubid.controls import control_in
from ..control import ControlRecord, Release, Successor
from ..errors import FormatError
from ..families import name_of
from ..record import ACTIVE, WITHDRAWN
from .cleaning import clean_text, without_full_stop

_Item = dict[str, Any]
_PARAMETER = re.compile(r"\{\{ *insert: *param, *([^\s}]+) *\}\}")
_RELATIONS = ("incorporated into", "moved to", "addressed by")


class ControlRow(NamedTuple):
    label: str
    record: ControlRecord
    statement: str  # a line for each part


class OscalFile(NamedTuple):
    catalog: Catalog
    version: str
    rows: list[ControlRow]

    @property
    def release(self) -> Release:
        return Release(self.catalog, self.version, {row.label: row.record for row in self.rows})


def read_oscal(data: _Item) -> OscalFile:
    try:
        metadata = data["catalog"]["metadata"]
        items = list(_controls(data["catalog"]))
        version = clean_text(metadata.get("version") or "")
        catalog = _catalog_of(items, clean_text(metadata.get("title") or ""), version)
        parameters = {each["id"]: each for item in items for each in item.get("params", ())}
        rows = [
            _row(control.label, item, catalog, parameters)
            for item in items
            if (control := control_in(catalog, item["id"]))
        ]
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise FormatError(f"it is not in the format of an OSCAL catalogue ({error!r})") from None
    return OscalFile(catalog, version, rows)


def _controls(parent: _Item) -> Iterator[_Item]:
    for control in parent.get("controls", ()):
        yield control
        yield from _controls(control)
    for group in parent.get("groups", ()):
        yield from _controls(group)


def _catalog_of(items: list[_Item], title: str, version: str) -> Catalog:
    # A baseline has only some controls. Believing it would turn the others into unknown ones.
    if items and not re.search("(?i)baseline", title):
        for catalog in CATALOGS.values():
            is_titled = any(re.search(catalog.oscal_title, text) for text in (title, version))
            if is_titled and all(_is_own_label(catalog, item["id"]) for item in items[:20]):
                return catalog
    raise FormatError(f"it is the OSCAL of {title!r}, and not that of {', '.join(CATALOGS)}")


def _is_own_label(catalog: Catalog, typed: str) -> bool:
    """Not so for CSF 1.1, say, whose labels only look like those of CSF 2.0."""
    control = control_in(catalog, typed)
    return bool(control and (not catalog.form.unpadded_in or typed.upper().endswith(control.label)))


def _row(label: str, item: _Item, catalog: Catalog, parameters: Mapping[str, _Item]) -> ControlRow:
    statements = [part for part in item.get("parts", ()) if part["name"] == "statement"]
    paragraphs = [each for statement in statements for each in _paragraphs(statement, ())]
    lines = [
        "  " * max(0, len(steps) - 1) + f"{mark} {_in_words(prose, parameters)}".strip()
        for steps, mark, prose in paragraphs
        if mark or prose
    ]
    title = clean_text(item.get("title") or "")
    if control_in(catalog, title):  # the words are then in the statement
        title = without_full_stop(lines[0]) if lines else ""
    is_withdrawn = _property(item, "status").lower() == WITHDRAWN
    # Releases rename their parameters where no word of the statement changes.
    bare = " ".join(_PARAMETER.sub("", prose) for *_, prose in paragraphs)
    record = ControlRecord(
        status=WITHDRAWN if is_withdrawn else ACTIVE,
        title=title,
        parts=" ".join(".".join(steps) for steps, mark, _ in paragraphs if mark),
        wording=f"{zlib.crc32(' '.join(re.findall('[a-z]+', bare.lower())).encode()):08x}",
        successors=tuple(dict.fromkeys(_successors(item, catalog))) if is_withdrawn else (),
    )
    return ControlRow(label, record, "\n".join(lines))


def _property(item: _Item, name: str) -> str:
    values = (each["value"] for each in item.get("props", ()) if each["name"] == name)
    return clean_text(next(values, ""))


def _paragraphs(part: _Item, steps: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str, str]]:
    """Each with the steps that lead to it, its own mark ("d." or "(a)"), and its words."""
    # SP 800-171 has the whole path in the label: "SR-03.01.01.d.02".
    mark = re.sub(r"^SR-.*\.0?(\w+)$", r"\1.", _property(part, "label"))
    steps += (mark.strip("().").lower(),) if mark else ()
    # Links to other controls are in Markdown.
    yield steps, mark, re.sub(r"\[([^]]*)\]\(#[^)]*\)", r"\1", part.get("prose", ""))
    for inner in part.get("parts", ()):
        yield from _paragraphs(inner, steps)


def _in_words(prose: str, parameters: Mapping[str, _Item]) -> str:
    """With each parameter as the publication prints it."""

    def parameter(insertion: re.Match[str]) -> str:
        item = parameters.get(insertion[1], {})
        if select := item.get("select"):
            choices = "; ".join(_in_words(each, parameters) for each in select.get("choice", ()))
            several = " (one or more)" if select.get("how-many") == "one-or-more" else ""
            return f"[Selection{several}: {choices}]"
        what = (item.get("usage") or item.get("label") or "value").strip()
        defined = "" if re.match(r"(?i)organi[sz]ation\w*-", what) else "organization-defined "
        return f"[Assignment: {defined}{what}]"

    return re.sub(r"(?<=\]) (?=[,.;])", "", clean_text(_PARAMETER.sub(parameter, prose)))


def _successors(item: _Item, catalog: Catalog) -> Iterator[Successor]:
    for link in item.get("links", ()):
        relation = re.sub("[-_]", " ", link.get("rel", ""))
        if relation in _RELATIONS:
            target = clean_text(link["href"]).lstrip("#")
            if control := control_in(catalog, target):
                yield Successor(relation, str(control))
            elif target.upper() in catalog.form.families:
                yield Successor(relation, f"the {target.upper()} family")
            else:
                publication = try_parse(target)
                yield Successor(relation, name_of(publication) if publication else target)
