"""Reads NIST's catalogues of controls, which are in the format OSCAL."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...pubid import try_parse
from ...pubid.controls.catalogs import CATALOGS, SECURITY_CONTROL, Catalog
from ...pubid.controls.control import catalog_of, control_with_id
from ..controls.oscal_items import Item, is_resolved_profile, members_of
from ..controls.record import CatalogRelease, ControlRecord, ControlStatus, Successor, checksum_of
from ..errors import FormatError
from ..families import name_of
from .cleaning import clean_text, without_full_stop
from .oscal_prose import PARAMETER, ProseReader, parameters_of, without_links

_RELATIONS = ("incorporated into", "moved to", "addressed by")
_NIST = re.compile(r"(?i)@(?:\w+\.)?nist\.gov|\bNIST\b|National Institute of Standards|Joint Task")
_EDITION_IN_IDENTIFIER = re.compile(r"_(\d\d?_\d\d?_\d\d?)$")  # This is as in "CSF_2_0_0".
_EDITION_IN_TITLE = re.compile(
    r"(?i)(?:\b(?:rev(?:ision)?|v(?:ersion)?|framework|csf|rmf|ssdf)\)?\.? ?|(?<=\d)r)"
    r"(\d\d?(?:\.\d\d?){0,2})(?![\d-])"
)
_REVISION_IN_VERSION = re.compile(r"([4-9](?:\.\d\d?){1,2})")
_FORMERLY = re.compile(r"[ .]{0,9}Formerly (\S{1,40}?)\.?$")
_USE_A_KNOWN_EDITION = "upgrade sphinx-nistpubid, or use the file of a known edition"
# A part of one of these classes is advice, although its name is "statement".
_NOT_THE_STATEMENT = ("adversary_effect", "suggested_action")


def read_oscal(data: Item, expected: Catalog | None = None) -> CatalogRelease:
    """Read a whole catalogue. At NIST's own path, only a stated edition can refute `expected`."""
    try:
        metadata = data["catalog"]["metadata"]
        items = list(members_of(data["catalog"], "controls"))
        ids = [item["id"] for item in items]
        catalog = expected or _catalog_of(ids, metadata)
        if expected:
            _refuse_another_edition(metadata, expected)
        _refuse_a_subset(ids, catalog)
        controls = _records(list(members_of(data["catalog"], "groups")), items, catalog)
        return CatalogRelease(catalog, clean_text(metadata.get("version") or ""), controls)
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise FormatError(f"it is not in the format of an OSCAL catalogue ({error!r})") from None


def _records(groups: list[Item], items: list[Item], catalog: Catalog) -> dict[str, ControlRecord]:
    """Map the label of each group and each control to its record.

    A label that a control formerly had gets a record too, as a withdrawn control.
    """
    prose = ProseReader({each["id"]: each for item in items for each in parameters_of(item)})
    unmarked = _withdrawn_without_a_mark(items)
    records: dict[str, ControlRecord] = {}
    for item in (*groups, *items):
        if control := control_with_id(catalog, item.get("id", "")):
            records[control.label] = _record(item, catalog, prose, item["id"] in unmarked)
            for old_label in _former_labels(item):
                moved = (Successor("moved to", control.label),)
                withdrawn = ControlRecord(ControlStatus.WITHDRAWN, successors=moved, statement=())
                records.setdefault(old_label, withdrawn)
    return records


def _catalog_of(ids: list[str], metadata: Item) -> Catalog:
    """Return the catalogue whose labels have the form of these ids. Refuse a tailored copy."""
    title = clean_text(metadata.get("title") or "")
    published = [catalog for catalog in CATALOGS.values() if catalog.oscal_path]
    fitting = [each for each in published if all(_is_own_id(each, name) for name in ids[:20])]
    if not (ids and fitting):
        names = ", ".join(catalog.name for catalog in published)
        raise FormatError(f"it is the OSCAL of {title!r}, and not that of {names}")
    catalog = _edition_among(fitting, ids, metadata, title)
    parties = metadata.get("parties")
    if is_resolved_profile(metadata) or (parties and not _NIST.search(str(parties))):
        raise FormatError(
            f"{title!r} is a baseline or another organisation's copy of {catalog.name};"
            f" use NIST's whole catalogue, {catalog.oscal_path}"
        )
    return catalog


def _edition_among(fitting: list[Catalog], ids: list[str], metadata: Item, title: str) -> Catalog:
    """Return which of the catalogues with one form of label a file is. Refuse any other edition."""
    stated = _stated_editions(metadata, title, fitting[0])
    if not stated:
        for catalog in fitting:
            if catalog.lacks_families and not catalog.lacks_a_family_of(ids):
                return catalog
        return max(fitting, key=lambda catalog: catalog.is_default)
    for catalog in fitting:
        if all(_is_stated_edition(catalog, each) for each in stated):
            return catalog
    unknown = (each for each in stated if not any(_is_stated_edition(c, each) for c in fitting))
    names = " and ".join(catalog.name for catalog in fitting)
    raise FormatError(
        f"{title!r} is of edition {next(unknown, stated[0])}, and this release knows only {names};"
        f" {_USE_A_KNOWN_EDITION}"
    )


def _refuse_another_edition(metadata: Item, expected: Catalog) -> None:
    """Raise FormatError if the file at the path of one edition states only other editions."""
    title = clean_text(metadata.get("title") or "")
    stated = _stated_editions(metadata, title, expected)
    if stated and not any(_is_stated_edition(expected, each) for each in stated):
        raise FormatError(
            f"{title!r} is of edition {stated[0]}, and not {expected.name}; {_USE_A_KNOWN_EDITION}"
        )


def _stated_editions(metadata: Item, title: str, like: Catalog) -> list[str]:
    """Return the edition that a file's identifier states, and the one that its title states.

    Most files have a version of their own. Only that of SP 800-53 begins with the revision.
    """
    identifier = _property(metadata, "framework-version-identifier")
    found = [_EDITION_IN_IDENTIFIER.search(identifier), _EDITION_IN_TITLE.search(title)]
    if like.form is SECURITY_CONTROL and not any(found):
        found = [_REVISION_IN_VERSION.match(clean_text(metadata.get("version") or ""))]
    return [each[1].replace("_", ".") for each in found if each]


def _is_stated_edition(catalog: Catalog, stated: str) -> bool:
    return f"{stated}.0.".startswith(f"{catalog.stated_edition}.")


def _is_own_id(catalog: Catalog, oscal_id: str) -> bool:
    """Tell whether an id is written as in this catalogue.

    The ids of CSF 1.1 would also parse as those of CSF 2.0, but they are not padded.
    """
    control = control_with_id(catalog, oscal_id)
    if control is None:
        return False
    return not catalog.form.is_padded or oscal_id.upper().endswith(control.label)


def _refuse_a_subset(ids: list[str], catalog: Catalog) -> None:
    """Raise FormatError if controls are missing, because we would call those unknown."""
    count = sum(_is_own_id(catalog, oscal_id) for oscal_id in ids)
    if count < catalog.least_controls:
        raise FormatError(
            f"it has only {count} controls of {catalog.name}; use NIST's whole catalogue,"
            f" {catalog.oscal_path}"
        )


def _withdrawn_without_a_mark(items: list[Item]) -> set[str]:
    """Return the ids of the withdrawn outcomes in a release of the CSF that does not mark them.

    Release 1.0.0 marks no withdrawal, but only its current outcomes have examples.
    """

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
    """Return the labels that the statement names after the word "Formerly"."""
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
    repeated = control_with_id(catalog, title)
    if repeated and repeated == control_with_id(catalog, item["id"]):
        # The title only repeats the label, and the statement has the words.
        title = without_full_stop(lines[0]) if lines else ""
    is_withdrawn = is_withdrawn or _property(item, "status").lower() == "withdrawn"
    # A release can rename its parameters although no word of the statement changes.
    bare = " ".join(PARAMETER.sub("", without_links(text)) for *_, text in paragraphs)
    return ControlRecord(
        status=ControlStatus.WITHDRAWN if is_withdrawn else ControlStatus.ACTIVE,
        title=title,
        parts=" ".join(".".join(steps) for steps, mark, _ in paragraphs if mark),
        checksum=checksum_of(bare),
        successors=tuple(dict.fromkeys(_successors(item, catalog))) if is_withdrawn else (),
        statement=lines,
    )


def _property(item: Item, name: str) -> str:
    values = (each["value"] for each in item.get("props", ()) if each["name"] == name)
    return clean_text(next(values, ""))


def _paragraphs(part: Item, steps: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str, str]]:
    """Yield three things for each paragraph: the steps to it, its mark ("d.") and its text."""
    # SP 800-171 and SP 800-172 have the whole path in the label, as in "SR-03.01.01.d.02" and
    # "ES-03.02.01E-a-1".
    mark = re.sub(r"^[A-Z]{2}-.*[.-]0?(\w{1,2})$", r"\1.", _property(part, "label"))
    mark = re.sub(r"^0(?=\d\.$)", "", mark) if re.fullmatch(r"\(?\w{1,2}[.)]", mark) else ""
    if mark:
        steps += (mark.strip("().").lower(),)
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
        if control := control_with_id(catalog, name):
            name = str(control) if len(control.steps) > 1 else f"the {control} family"
        elif publication := try_parse(name):
            is_own = catalog_of(publication) is catalog
            name = f"another part of {catalog.name}" if is_own else name_of(publication)
        yield Successor(relation, name)
