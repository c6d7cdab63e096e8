"""Reads NIST's catalogues of controls, which are in the format OSCAL."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator

from ...pubid import try_parse
from ...pubid.catalogs import CATALOGS, Catalog
from ...pubid.controls import catalog_of, control_in
from ..control import ControlRecord, Release, Successor
from ..errors import FormatError
from ..families import name_of
from ..record import ACTIVE, WITHDRAWN
from .cleaning import clean_text, without_full_stop
from .oscal_prose import PARAMETER, Item, ProseReader, parameters_of, without_links

_RELATIONS = ("incorporated into", "moved to", "addressed by")
_NIST = re.compile(r"(?i)@(?:\w+\.)?nist\.gov|\bNIST\b|National Institute of Standards|Joint Task")
_FORMERLY = re.compile(r"[ .]{0,9}Formerly (\S{1,40}?)\.?$")
# A part of one of these classes is advice, although its name is "statement".
_NOT_THE_STATEMENT = ("adversary_effect", "suggested_action")


def read_oscal(data: Item) -> Release:
    try:
        metadata = data["catalog"]["metadata"]
        items = list(_members(data["catalog"], "controls"))
        version = clean_text(metadata.get("version") or "")
        catalog = _catalog_of(items, metadata, version)
        prose = ProseReader({each["id"]: each for item in items for each in parameters_of(item)})
        unmarked = _withdrawn_without_a_mark(items)
        controls: dict[str, ControlRecord] = {}
        for item in (*_members(data["catalog"], "groups"), *items):
            if control := control_in(catalog, item.get("id", "")):
                controls[control.label] = _record(item, catalog, prose, item["id"] in unmarked)
                for old_label in _former_labels(item):
                    moved = (Successor("moved to", control.label),)
                    controls.setdefault(old_label, ControlRecord(WITHDRAWN, "", "", "", moved, ()))
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise FormatError(f"it is not in the format of an OSCAL catalogue ({error!r})") from None
    return Release(catalog, version, controls)


def _members(parent: Item, wanted: str) -> Iterator[Item]:
    """Yield all "controls" or all "groups" under `parent`, at any depth."""
    for kind in ("controls", "groups"):
        for member in parent.get(kind, ()):
            if kind == wanted:
                yield member
            yield from _members(member, wanted)


def _catalog_of(items: list[Item], metadata: Item, version: str) -> Catalog:
    """Refuse a subset or a tailoring, which would turn real controls into unknown ones."""
    title = clean_text(metadata.get("title") or "")
    fitting = (
        catalog
        for catalog in CATALOGS.values()
        if catalog.oscal_path
        and any(re.search(catalog.oscal_title, text) for text in (title, version))
        and all(_is_own_label(catalog, item["id"]) for item in items[:20])
    )
    catalog = next(fitting, None) if items else None
    if catalog is None:
        names = ", ".join(each.name for each in CATALOGS.values() if each.oscal_path)
        raise FormatError(f"it is the OSCAL of {title!r}, and not that of {names}")
    is_derived = (
        re.search("(?i)baseline", title)
        or _property(metadata, "resolution-tool")
        or any(link.get("rel") == "source-profile" for link in metadata.get("links", ()))
    )
    parties = metadata.get("parties")
    if is_derived or (parties and not _NIST.search(str(parties))):
        problem = f"a baseline or another organisation's copy of {catalog.name}"
    elif len(items) < catalog.least_controls:
        problem = f"only {len(items)} controls of {catalog.name}"
    else:
        return catalog
    raise FormatError(f"{title!r} is {problem}; use NIST's whole catalogue, {catalog.oscal_path}")


def _is_own_label(catalog: Catalog, typed: str) -> bool:
    """The labels of CSF 1.1 and SP 800-172r3 only look like those of other catalogues."""
    control = control_in(catalog, typed)
    return bool(control and (not catalog.form.is_padded or typed.upper().endswith(control.label)))


def _withdrawn_without_a_mark(items: list[Item]) -> set[str]:
    """Release 1.0.0 of the CSF marks no withdrawal, but gives only current outcomes examples."""

    def has_examples(item: Item) -> bool:
        own = any(part["name"] == "example" for part in item.get("parts", ()))
        return own or any(map(has_examples, item.get("controls", ())))

    outcomes = [item for item in items if item.get("class") in ("category", "subcategory")]
    if any(_property(item, "status") for item in outcomes) or not any(map(has_examples, outcomes)):
        return set()
    return {item["id"] for item in outcomes if not has_examples(item)}


def _statement_parts(item: Item) -> list[Item]:
    parts = [part for part in item.get("parts", ()) if part.get("class") not in _NOT_THE_STATEMENT]
    statements = [part for part in parts if part["name"] == "statement"]
    return statements or [part for part in parts if part["name"] == "overview"]


def _former_labels(item: Item) -> list[str]:
    return [
        label for p in _statement_parts(item) for label in _FORMERLY.findall(p.get("prose", ""))
    ]


def _record(item: Item, catalog: Catalog, prose: ProseReader, is_withdrawn: bool) -> ControlRecord:
    paragraphs = [each for part in _statement_parts(item) for each in _paragraphs(part, ())]
    lines = tuple(
        "  " * max(0, len(steps) - 1) + f"{mark} {prose.in_words(_FORMERLY.sub('.', text))}".strip()
        for steps, mark, text in paragraphs
        if mark or text
    )
    title = clean_text(item.get("title") or "")
    repeated = control_in(catalog, title)
    if repeated and repeated == control_in(catalog, item["id"]):  # The statement has the words.
        title = without_full_stop(lines[0]) if lines else ""
    is_withdrawn = is_withdrawn or _property(item, "status").lower() == WITHDRAWN
    # A release can rename its parameters although no word of the statement changes.
    bare = " ".join(PARAMETER.sub("", without_links(text)) for *_, text in paragraphs)
    return ControlRecord(
        status=WITHDRAWN if is_withdrawn else ACTIVE,
        title=title,
        parts=" ".join(".".join(steps) for steps, mark, _ in paragraphs if mark),
        checksum=f"{zlib.crc32(' '.join(re.findall('[a-z]+', bare.lower())).encode()):08x}",
        successors=tuple(dict.fromkeys(_successors(item, catalog))) if is_withdrawn else (),
        statement=lines,
    )


def _property(item: Item, name: str) -> str:
    values = (each["value"] for each in item.get("props", ()) if each["name"] == name)
    return clean_text(next(values, ""))


def _paragraphs(part: Item, steps: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str, str]]:
    """Yield the steps that lead to each paragraph, its mark ("d." or "(a)") and its text."""
    # SP 800-171 and SP 800-172 have the whole path in the label, as in "SR-03.01.01.d.02" and
    # "ES-03.02.01E-a-1".
    mark = re.sub(r"^[A-Z]{2}-.*[.-]0?(\w{1,2})$", r"\1.", _property(part, "label"))
    mark = re.sub(r"^0(?=\d\.$)", "", mark) if re.fullmatch(r"\(?\w{1,2}[.)]", mark) else ""
    steps += (mark.strip("().").lower(),) if mark else ()
    yield steps, mark, part.get("prose", "")
    for inner in part.get("parts", ()):
        yield from _paragraphs(inner, steps)


def _successors(item: Item, catalog: Catalog) -> Iterator[Successor]:
    for link in item.get("links", ()):
        relation = re.sub("[-_]", " ", link.get("rel", ""))
        name = clean_text(link.get("href", "")).lstrip("#")
        # SP 800-172r3 names a successor in SP 800-171r3 only as an external reference.
        if catalog.name == "SP 800-172r3" and re.fullmatch(r"03\.\d\d\.\d\d", name):
            yield Successor("addressed by", f"SP 800-171r3 {name}")
            continue
        if not name or relation not in _RELATIONS:
            continue
        if control := control_in(catalog, name):
            name = str(control) if control.steps[1:] else f"the {control} family"
        elif publication := try_parse(name):
            is_own = catalog_of(publication) is catalog
            name = f"another part of {catalog.name}" if is_own else name_of(publication)
        yield Successor(relation, name)
