"""Defines `Control`, and reads and prints labels in the form of a given catalogue."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import cache
from typing import NamedTuple

from ..model import PubID
from ..parser import parse, try_parse
from ..syntax import tidy
from .catalogs import CATALOGS, CPRT, Catalog, LabelForm
from .objectives import without_objective

# This matches a part of a statement: "d.1", "(a)(1)", or OSCAL's "_smt.d.1".
_PART = (
    r"(?P<part>(?:_SMT)?[ .]?(?:\([A-Z]\)|[A-Z](?![A-Z]))"
    r"(?:[ .]*\((?:\d\d?|[A-Z])\)|\. ?[A-Z]|[ .]*\d\d?){0,9}\.?)?"
)
# NIST's file of SP 800-172r3 joins the steps with hyphens, as in "03.02.01E-a-1". After a small "e"
# a hyphen makes a range of parts in SP 800-171r3.
_HYPHENED_PART = re.compile(r"(?<=\.\d\dE)-[A-Za-z](?:-\d\d?)?$")
_MOST_PIECES_OF_AN_ID = 12


class Control(NamedTuple):
    """One control of a catalogue, or a part of that control's statement."""

    # This is a name in CATALOGS, or the identifier of a publication that has no catalogue.
    catalog: str
    label: str  # For example, "AC-2(1)".
    steps: tuple[str, ...]  # For example, ("AC", "2", "1").
    part: tuple[str, ...] = ()  # For example, ("d", "1").

    def __str__(self) -> str:
        """Return the label and the part, as NIST writes them."""
        if not self.part:
            return self.label
        if self.label.endswith(")"):
            return self.label + "".join(f"({step})" for step in self.part)
        dotted = ".".join(self.part[:2]) + "".join(f"({step})" for step in self.part[2:])
        separator = "." if self.label[0].isdigit() else ""
        return f"{self.label}{separator}{dotted}"

    @property
    def key(self) -> str:
        """Return the name under which the records file stores the control."""
        return f"{self.catalog} {self.label}"

    @property
    def whole(self) -> Control:
        return self._replace(part=())

    @property
    def base(self) -> Control:
        """Return AC-2 for the enhancement AC-2(1). Any other control is its own base."""
        if not self.label.endswith(")"):
            return self.whole
        return Control(self.catalog, self.label.partition("(")[0], self.steps[:2])

    def url(self, templates: Mapping[str, str | None]) -> str | None:
        """Return the control's link, or None if it should link to its publication.

        `templates` maps the name of a catalogue to a URL that replaces ours.
        """
        catalog = CATALOGS.get(self.catalog)
        if catalog is None:
            return None
        ours = catalog.cprt_version and CPRT.replace("{version}", catalog.cprt_version)
        template = templates.get(self.catalog, ours)
        formats = catalog.form.in_browser or catalog.form.printed
        return template.replace("{id}", label_in(formats, self.steps)) if template else None

    def sort_key(self) -> tuple[object, ...]:
        """Sort controls in the order of their catalogues."""
        catalog = CATALOGS.get(self.catalog)
        if catalog:
            form, last = catalog.form, catalog.last_families
            rank = list(CATALOGS).index(self.catalog)
        else:
            forms = (each.form for each in CATALOGS.values() if match_label(each.form, self.label))
            form, last = next(forms), ()
            rank = len(CATALOGS)
        families = [*(family for family in form.families if family not in last), *last]
        position = families.index(self.steps[0]) if self.steps[0] in families else len(families)
        return rank, self.catalog, position, [step.rjust(3) for step in self.steps]


def label_in(formats: tuple[str, ...], steps: tuple[str, ...]) -> str:
    """Print a label with the format that fits its number of steps."""
    return formats[len(steps) - 1].format(*steps)


def match_label(form: LabelForm, text: str) -> re.Match[str] | None:
    """Match the text as a label of this form, with any part, or as the label of a family."""
    pattern = form.pattern + (_PART if form.has_parts else "")
    upper = _HYPHENED_PART.sub(lambda part: part[0].replace("-", "."), text).upper()
    return re.fullmatch(pattern, upper, re.ASCII) or re.fullmatch(form.family_pattern, upper)


def typed_steps(match: re.Match[str]) -> tuple[str, ...]:
    """Return the steps in a match of `match_label`, with any zeros that pad them."""
    groups = match.groups()[:-1] if "part" in match.groupdict() else match.groups()
    return tuple(filter(None, groups))


def control_of(catalog: str, form: LabelForm, match: re.Match[str]) -> Control:
    """Make the control from a match of `match_label`."""
    steps = tuple(step.lstrip("0") or "0" for step in typed_steps(match))
    typed_part = (match.groupdict().get("part") or "").lower().removeprefix("_smt")
    part = tuple(re.findall(r"[a-z]|[1-9]\d?", typed_part))
    return Control(catalog, label_in(form.printed, steps), steps, part)


def control_in(catalog: Catalog, text: str) -> Control | None:
    """Return the control if `text` has the form of this catalogue's labels. It need not exist."""
    match = match_label(catalog.form, text)
    return control_of(catalog.name, catalog.form, match) if match else None


def control_with_id(catalog: Catalog, oscal_id: str) -> Control | None:
    """Return the control that has this id in an OSCAL file. It need not exist.

    An id is a label after any prefix, as in "SP_800_172_3_0_0_03.01.01E". The prefix changes from
    release to release, so we ignore it.
    """
    pieces = oscal_id.strip().split("_")
    starts = range(min(len(pieces), _MOST_PIECES_OF_AN_ID))
    controls = (control_in(catalog, "_".join(pieces[start:])) for start in starts)
    return next(filter(None, controls), None)


@cache
def publication_of(catalog: Catalog) -> PubID:
    return parse(catalog.name).by_rule()


def in_other_editions(control: Control) -> Iterator[Control]:
    """Yield the control with the same label in each catalogue that has labels of this form."""
    pattern = CATALOGS[control.catalog].form.pattern if control.catalog in CATALOGS else ""
    for name, catalog in CATALOGS.items():
        if name != control.catalog and catalog.form.pattern == pattern:
            yield Control(name, label_in(catalog.form.printed, control.steps), control.steps)


def catalog_of(publication: PubID) -> Catalog | None:
    edition = publication.without("update")
    return next((each for each in CATALOGS.values() if publication_of(each) == edition), None)


def catalog_named(text: str) -> Catalog:
    """Return the catalogue of the publication that `text` names, or raise ValueError.

    A name with no version, such as "SSDF", means the default, even if a newer version exists.
    """
    publication = try_parse(text)
    if publication and publication.as_typed.name and not publication.as_typed.has_version:
        for each in CATALOGS.values():
            if each.is_default and parse(each.name).as_typed.current == publication:
                return each
    if catalog := publication and catalog_of(publication):
        return catalog
    raise ValueError(f"{text!r} is not one of the catalogues {', '.join(CATALOGS)}")


def controls_in_locator(catalog: Catalog, locator: str) -> tuple[Control, ...]:
    """Return the controls that a locator names, as in "Table 2, AC-2(1) and AC-3"."""
    labels = re.sub(r"[^\s,;]+", lambda word: without_objective(word[0]), tidy(locator))
    text = re.sub(r"(?:TABLE|FIGURE|PAGE|APPENDIX)S? \S+", "", labels.upper())
    part = _PART if catalog.form.has_parts else ""
    controls = (
        control_of(catalog.name, catalog.form, match)
        for match in re.finditer(rf"(?<![\w.-]){catalog.form.pattern}{part}(?!\w)", text)
        if not match[0].startswith("3")  # An unpadded "3.1.1" may be the number of a section.
    )
    families = catalog.form.families
    return tuple(each for each in controls if not families or each.steps[0] in families)
