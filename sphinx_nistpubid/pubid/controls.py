"""One control of a catalogue, however it is typed: "AC-2(1)", "PR.AA-01", "03.05.03", "PW.4.1"."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote

from .catalogs import CATALOGS, CPRT, CPRT_PUBLICATIONS, FORMS, Catalog, Form
from .errors import PubIDError
from .model import PubID
from .parser import parse, try_parse
from .syntax import refuse_long, tidy

# A part of the statement: "d.1", "(a)(1)", or OSCAL's "_smt.d.1".
_PART = (
    r"(?P<part>(?:_SMT)?[ .]?(?:\([A-Z]\)|[A-Z](?![A-Z]))"
    r"(?:[ .]*\((?:\d\d?|[A-Z])\)|\. ?[A-Z]|[ .]*\d\d?){0,2}\.?)?"
)
NOT_A_LABEL = "it is not the label of a control"
_EXAMPLES = "write one such as 'AC-2(1)', 'PR.AA-01', '03.01.01' or 'PW.4.1'"


class Control(NamedTuple):
    catalog: str  # a name in CATALOGS; or the identifier of a publication that has no catalogue
    label: str  # "AC-2(1)"
    steps: tuple[str, ...]  # ("AC", "2", "1")
    part: tuple[str, ...] = ()  # ("d", "1")

    def __str__(self) -> str:
        """With its part, as NIST writes that."""
        if not self.part:
            return self.label
        if self.label.endswith(")"):
            return self.label + "".join(f"({step})" for step in self.part)
        dotted = ".".join(self.part[:2]) + "".join(f"({step})" for step in self.part[2:])
        return f"{self.label}{'.' if self.label[0].isdigit() else ''}{dotted}"

    @property
    def key(self) -> str:
        """Its name in the records file."""
        return f"{self.catalog} {self.label}"

    @property
    def whole(self) -> Control:
        return self._replace(part=())

    def url(self, templates: Mapping[str, str | None]) -> str | None:
        """None where the publication is to be linked. `templates` replace ours, by catalogue."""
        catalog = CATALOGS.get(self.catalog)
        if catalog is None:
            return None
        ours = catalog.cprt_version and CPRT.replace("{version}", catalog.cprt_version)
        template = templates.get(self.catalog, ours)
        return template.replace("{id}", _in(catalog.form.padded, self.steps)) if template else None

    def sort_key(self) -> tuple[object, ...]:
        """As the catalogues have them."""
        catalog = CATALOGS.get(self.catalog)
        form = catalog.form if catalog else next(f for f in FORMS if _match(f, self.label))
        last = catalog.last_families if catalog else ()
        families = [*(family for family in form.families if family not in last), *last]
        position = families.index(self.steps[0]) if self.steps[0] in families else len(families)
        among = list(CATALOGS).index(self.catalog) if catalog else len(CATALOGS)
        return among, self.catalog, position, [step.rjust(3) for step in self.steps]


def _in(formats: Sequence[str], steps: tuple[str, ...]) -> str:
    return formats[len(steps) - 1].format(*steps)


def _match(form: Form, text: str) -> re.Match[str] | None:
    return re.fullmatch(form.pattern + (_PART if form.has_parts else ""), text.upper(), re.ASCII)


def _typed_steps(match: re.Match[str]) -> tuple[str, ...]:
    groups = match.groups()[:-1] if "part" in match.groupdict() else match.groups()
    return tuple(filter(None, groups))


def _control(catalog: str, form: Form, match: re.Match[str]) -> Control:
    steps = tuple(step.lstrip("0") or "0" for step in _typed_steps(match))
    part = re.findall(
        r"[a-z]|[1-9]\d?", (match.groupdict().get("part") or "").lower().removeprefix("_smt")
    )
    # A publication with no catalogue may be one that does not pad its labels.
    formats = form.printed if catalog in CATALOGS else [f.replace(":0>2", "") for f in form.printed]
    return Control(catalog, _in(formats, steps), steps, tuple(part))


def control_in(catalog: Catalog, text: str) -> Control | None:
    """If `text` is a label of the form that this catalogue uses."""
    match = _match(catalog.form, text)
    return _control(catalog.name, catalog.form, match) if match else None


@cache
def publication_of(catalog: Catalog) -> PubID:
    return parse(catalog.name).by_rule()


def catalog_of(publication: PubID) -> Catalog | None:
    edition = publication.without("update")
    return next((each for each in CATALOGS.values() if publication_of(each) == edition), None)


def catalog_named(text: str) -> Catalog:
    """Raises ValueError."""
    publication = try_parse(text)
    if catalog := publication and catalog_of(publication):
        return catalog
    raise ValueError(f"{text!r} is not one of the catalogues {', '.join(CATALOGS)}")


def controls_in_locator(catalog: Catalog, locator: str) -> tuple[Control, ...]:
    """Those among the places that a citation names, as in "Table 2, AC-2(1) and AC-3"."""
    text = re.sub(r"(?:TABLE|FIGURE|PAGE|APPENDIX)S? \S+", "", tidy(locator).upper())
    pattern = rf"(?<![\w.-]){catalog.form.pattern}{_PART if catalog.form.has_parts else ''}(?!\w)"
    controls = (
        _control(catalog.name, catalog.form, m)
        for m in re.finditer(pattern, text)
        if m[0][0] != "3"
    )
    families = catalog.form.families
    return tuple(each for each in controls if not families or each.steps[0] in families)


class NamedControl(NamedTuple):
    control: Control
    publication: PubID


def read_control(
    text: str, default: str = "", publication_meant: Callable[[str], PubID] = parse
) -> NamedControl:
    """A label, alone or with its publication, or a link to NIST's browser.

    `default` is the catalogue of a label that fits more than one.
    """
    refuse_long(text)
    try:
        return _read(_from_link(tidy(text)), default, publication_meant)
    except PubIDError as error:
        raise error.about(text) from None


def _from_link(text: str) -> str:
    link = re.search(r"(?i)csrc\.nist\.gov/.*/version/(\w+)/.*[?&]element=([^&]+)", unquote(text))
    if link is None:
        return text
    for version, publication in CPRT_PUBLICATIONS.items():
        if named := re.match(version, link[1].upper()):
            return f"{named.expand(publication)} {link[2]}"
    return text


def _read(text: str, default: str, publication_meant: Callable[[str], PubID]) -> NamedControl:
    for form in FORMS:
        if match := _match(form, text):
            catalogs = [each for each in CATALOGS.values() if each.form is form]
            catalog = next((each for each in catalogs if each.name == default), catalogs[0])
            control = _control(catalog.name, form, match)
            if form.unpadded_in and not all(s[1:] for s in _typed_steps(match)):
                raise PubIDError(
                    f"unpadded, that is how {form.unpadded_in} numbers its own, which differ",
                    f"write '{form.unpadded_in} {text}' for that,"
                    f" or '{control}' for {catalog.name}",
                )
            return NamedControl(_of_known_family(control, form), publication_of(catalog))
    splits = [
        (text[: gap.start()], text[gap.end() :])
        for gap in re.finditer(r"(?i)[,:]? (?:control )?", text)
    ]
    splits += [
        (text[gap.end() :], text[: gap.start()]) for gap in re.finditer(" (?:of|in|from) ", text)
    ]
    error = PubIDError(NOT_A_LABEL, _EXAMPLES)
    for named, label in splits:
        for form in FORMS:
            if match := _match(form, label):
                if _match(form, re.sub(r"(?i),? (?:and|or)$", "", named).rpartition(", ")[2]):
                    raise PubIDError("that is more than one control", "part them with ';'")
                try:
                    publication = publication_meant(named)
                except PubIDError as refusal:
                    error = refusal
                    break
                return NamedControl(_of_publication(publication, form, match), publication)
    raise error


def _of_publication(publication: PubID, form: Form, match: re.Match[str]) -> Control:
    catalog = catalog_of(publication)
    if catalog is None or match[1] in catalog.families_elsewhere:
        name = publication.without("update").render(publisher=catalog is not None)
        return _control(name, form, match)
    if catalog.form is not form:
        raise PubIDError(f"{catalog.name} has no label of that form", "leave out the publication")
    return _of_known_family(_control(catalog.name, form, match), form)


def _of_known_family(control: Control, form: Form) -> Control:
    family = control.steps[0]
    if not form.families or family in form.families:
        return control
    swapped = [each for each in form.families if each == family[::-1]]
    near = [each for index in (0, 1) for each in form.families if each[index] == family[index]]
    offers = [repr(each + str(control)[2:]) for each in swapped or near[:3]]
    fix = f"did you mean {' or '.join(offers)}?" if offers else _EXAMPLES
    raise PubIDError(f"{control.catalog} has no family {family}", fix)
