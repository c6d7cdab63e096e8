"""Reads a control's label as writers type it, and decides which catalogue the label belongs to."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import unquote

from ..errors import PubIDError
from ..model import PubID, is_pasted
from ..parser import parse, parse_with
from ..series import ExtraSeries
from ..syntax import refuse_long, tidy
from ..syntax.characters import MAX_LENGTH
from .catalogs import (
    CATALOGS,
    CMMC_FAMILIES,
    CONTROL_LINKS,
    ENHANCED_REQUIREMENT,
    PRACTICE,
    Catalog,
)
from .control import Control, catalog_of, control_of, match_label, publication_of, typed_steps
from .objectives import without_objective

NOT_A_LABEL = "it is not the label of a control"
_EXAMPLES = "write one such as 'AC-2(1)', 'PR.AA-01', '03.01.01' or 'PW.4.1'"
_CMMC = re.compile(r"(?i)([A-Z]{2})\.(L[123])-(?:(3\.(\d\d?)\.\d\d?)(e?)|b\.\d\.[ivx]+)")
# SP 800-172r3 ends a label with a capital E, and the edition of 2021 with a small one.
_ENHANCED = re.compile(r"(?:SP_800_172_|ES-)?(?:0?3\.\d\d?\.\d\d?E|3\.\d\d?\.\d\d?e)")
_KIND_OF_LABEL = "control|control enhancement|enhancement|requirement|family|function|task|practice"
# These words before a label name no publication.
_NO_PUBLICATION = re.compile(rf"(?i)(?:NIST|CMMC(?: v?2\.\d+)?(?: Level \d)?|{_KIND_OF_LABEL})")


class NamedControls(NamedTuple):
    """What the text of one citation of a control names."""

    controls: tuple[Control, ...]  # There are several only for several parts of one control.
    publication: PubID
    shown: str  # A role prints this text.
    has_fixed_edition: bool = False  # CMMC requires this edition, although NIST has withdrawn it.


def control_in_link(url: str) -> str:
    """Return the publication and the label that a link to a control means, or else ""."""
    address = unquote(url) if len(url) <= MAX_LENGTH else ""
    for pattern, meaning in CONTROL_LINKS.items():
        if link := re.search(pattern, address, re.IGNORECASE):
            return link.expand(meaning)
    return ""


def is_label(text: str) -> bool:
    """Tell whether the text has the form of a label in any catalogue, or in CMMC."""
    label = without_objective(text)
    return bool(_CMMC.fullmatch(label) or _catalogs_by_form(label))


def is_enhanced_requirement(label: str) -> bool:
    """Tell whether the label is of SP 800-172. Its last letter then names no part."""
    return bool(_ENHANCED.fullmatch(label))


def read_control(text: str, listed: Sequence[str] = (), extra: ExtraSeries = ()) -> NamedControls:
    """Read a label, alone or with its publication, or a link to a control.

    `listed` has the catalogues of `nist_controls`, which settle a label that fits more than one.
    """
    refuse_long(text)
    try:
        return _read(control_in_link(tidy(text)) or tidy(text), listed, extra)
    except PubIDError as error:
        raise error.about(text) from None


def _read(text: str, listed: Sequence[str], extra: ExtraSeries) -> NamedControls:
    if is_label(text):
        return _read_label(text, None, listed)
    before = re.finditer(rf"(?i)[,:]? (?:(?:security )?(?:{_KIND_OF_LABEL})s? )?", text)
    splits = [(text[: gap.start()], text[gap.end() :]) for gap in before]
    after = re.finditer(" (?:of|in|from) ", text)
    splits += [(text[gap.end() :], text[: gap.start()]) for gap in after]
    error = PubIDError(NOT_A_LABEL, _EXAMPLES)
    for named, label in splits:
        if not is_label(label):
            continue
        if _NO_PUBLICATION.fullmatch(named):
            return _read_label(label, None, listed)
        if is_label(re.sub(r"(?i),? (?:and|or|to|through)$", "", named).rpartition(", ")[2]):
            raise PubIDError("that is more than one control", "give each its own link text")
        try:
            publication = parse_with(named, extra)
        except PubIDError as refusal:
            error = refusal
        else:
            return _read_label(label, publication, listed)
    raise error


def _read_label(text: str, named: PubID | None, listed: Sequence[str]) -> NamedControls:
    """Read a label. `named` is the publication that the author wrote with it, if any."""
    label = without_objective(text)
    if cmmc := _CMMC.fullmatch(label):
        control = _of_cmmc(cmmc)
        return NamedControls((control,), publication_of(CATALOGS[control.catalog]), text, True)
    editions = _editions_of(named) if named else list(CATALOGS.values())
    fitting = [each for each in _possible_catalogs(label, listed) if each in editions]
    if named and not fitting:
        control, publication = _of_publication(named, label), named
    else:
        catalog = _choose_catalog(label, fitting, listed)
        control, publication = _of_catalog(catalog, label), publication_of(catalog)
    if label != text:  # An assessment objective cites its whole control.
        return NamedControls((control.whole,), publication, text)
    parts = _sibling_parts(control)
    return NamedControls(parts, publication, text if len(parts) > 1 else str(control))


def _catalogs_by_form(label: str) -> list[Catalog]:
    """Return the catalogues whose labels have the form of this label."""
    matching = [each for each in CATALOGS.values() if match_label(each.form, label)]
    # "PO-1" is a practice of the SSDF, although it has the form of a control of SP 800-53.
    practices = [each for each in matching if each.form is PRACTICE and len(label) > len("PS")]
    return practices or matching


def _possible_catalogs(label: str, listed: Sequence[str]) -> list[Catalog]:
    """Return the catalogues in which a label with no publication can mean something.

    An edition that is not a default counts only if it is `listed`, so a new one moves no project.
    """
    is_enhanced = bool(_ENHANCED.match(label))
    fitting = [
        each
        for each in _catalogs_by_form(label)
        if (each.is_default or each.name in listed)
        and (each.form.pattern == ENHANCED_REQUIREMENT.pattern) == is_enhanced
    ]
    numbers = _numbers_in(label)
    if not any(each.form.is_padded for each in fitting) or not numbers:
        return fitting
    if any(number.startswith("0") for number in numbers):
        return [each for each in fitting if each.form.is_padded]
    if is_enhanced:  # A family that the edition of 2021 lacks does not prove that r3 is meant.
        return fitting
    group = ".".join(_steps(fitting[0], label)[:2])
    current = [each for each in fitting if group in each.counts]
    if _is_padded(label):  # "PR.DS-10" is written alike in both editions, but only one has it.
        having = [c for c in current if c.form.is_padded or int(numbers[-1]) <= c.counts[group]]
        return list(dict.fromkeys([*having, *(each for each in fitting if each.form.is_padded)]))
    return current or fitting


def _steps(catalog: Catalog, label: str) -> tuple[str, ...]:
    match = match_label(catalog.form, label)
    return typed_steps(match) if match else ()


def _numbers_in(label: str) -> list[str]:
    return [step for step in _steps(_catalogs_by_form(label)[0], label) if step.isdigit()]


def _is_padded(label: str) -> bool:
    return all(len(number) > 1 for number in _numbers_in(label))


def _choose_catalog(label: str, fitting: list[Catalog], listed: Sequence[str]) -> Catalog:
    """Pick the label's catalogue from `fitting`. Raises PubIDError if that would be a guess."""
    if not fitting:
        raise PubIDError(NOT_A_LABEL, _EXAMPLES)
    preferred = [each for each in fitting if each.name in listed]
    choices = preferred or fitting
    if len(choices) == 1:
        return choices[0]
    if not preferred:
        if _ENHANCED.match(label):  # Only the edition of 2021 is unpadded.
            return choices[-1]
        if not choices[0].form.is_padded or _is_padded(label):
            return choices[0]
    first, second = choices[:2]
    raise PubIDError(
        f"{first.name} and {second.name} both have such labels, which can mean different things",
        f"write '{second.name} {label}' or '{first.name} {label}',"
        " or list just one of the two in nist_controls",
    )


def _editions_of(named: PubID) -> list[Catalog]:
    """Return the catalogues of all editions of a publication, if its name picks no edition.

    The label then decides among them. Return nothing if the name does pick an edition.
    """
    typed = named.as_typed
    says_edition = typed.has_version or typed.date or is_pasted(named)
    is_bare_number = named.generic() == named and named.series != "CSWP"
    if says_edition or not (typed.name or is_bare_number):
        return []
    return [
        catalog
        for catalog in CATALOGS.values()
        if parse(re.sub(r"r\d$| \d\.\d$", "", catalog.name)).generic() == named.generic()
    ]


def _of_publication(publication: PubID, label: str) -> Control:
    """Return the control that has this label in exactly this publication.

    A publication that has no catalogue of ours can have any label, which stays unchecked.
    """
    catalog = catalog_of(publication)
    if catalog and match_label(catalog.form, label):
        if "E" in label and _ENHANCED.match(label) and "172" not in catalog.name:
            raise PubIDError("a label that ends in E is of SP 800-172r3", "write '.e' for a part")
        return _of_catalog(catalog, label, is_named=True)
    if catalog and catalog.oscal_path and not catalog.takes_any_label:
        raise PubIDError(f"{catalog.name} has no label of that form", "leave out the publication")
    return _unchecked(publication, _catalogs_by_form(label)[0], label)


def _unchecked(publication: PubID, like: Catalog, label: str) -> Control:
    """Return a control that no catalogue checks. Its label has the form of the catalogue `like`."""
    match = match_label(like.form, label)
    assert match is not None
    # The word "NIST" keeps this name apart from the names of our catalogues.
    name = publication.without("update").render(publisher=catalog_of(publication) is not None)
    return control_of(name, like.form.unpadded(), match)


def _of_catalog(catalog: Catalog, label: str, *, is_named: bool = False) -> Control:
    """Return the control with this label. Raises PubIDError if the catalogue lacks its family."""
    form, match = catalog.form, match_label(catalog.form, label)
    assert match is not None
    control, family = control_of(catalog.name, form, match), match[1]
    if family in catalog.families_elsewhere:
        return _unchecked(publication_of(catalog), catalog, label)
    if not form.families or family in form.families or (is_named and catalog.is_frozen):
        return control
    if older := next((c for c in CATALOGS.values() if family in c.families_elsewhere), None):
        raise PubIDError(
            f"the family {family} is in Appendix J of {older.name}, which NIST merged into the"
            " other families of revision 5",
            f"cite the control that took its place, or write '{older.name} {control}'",
        )
    swapped = [each for each in form.families if each == family[::-1]]
    near = [each for index in (0, 1) for each in form.families if each[index] == family[index]]
    suggestions = [each + str(control)[2:] for each in swapped or near[:3]]
    fix = f"did you mean {' or '.join(map(repr, suggestions))}?" if suggestions else _EXAMPLES
    raise PubIDError(f"{catalog.name} has no family {family}", fix)


def _of_cmmc(label: re.Match[str]) -> Control:
    """Return the requirement of SP 800-171r2 or SP 800-172 that a label of CMMC stands for."""
    letters, level, number, family, enhanced = label.groups()
    if number is None:
        raise PubIDError(
            "it names a clause of the Federal Acquisition Regulation, and no NIST requirement",
            "write it as plain text",
        )
    if not 1 <= int(family) <= len(CMMC_FAMILIES):
        raise PubIDError(f"CMMC has no family 3.{family}", "check the number")
    is_level_3, right = level.upper() == "L3", CMMC_FAMILIES[int(family) - 1]
    if letters.upper() != right or is_level_3 != bool(enhanced):
        if enhanced:
            level = "L3"
        elif is_level_3:
            level = "L2"
        raise PubIDError(
            f"{number}{enhanced} is of the family {right}, and only level 3 ends in 'e'",
            f"did you mean '{right}.{level.upper()}-{number}{enhanced}'?",
        )
    return _of_catalog(CATALOGS["SP 800-172" if enhanced else "SP 800-171r2"], number + enhanced)


def _sibling_parts(control: Control) -> tuple[Control, ...]:
    """Return a control for each part that the label names.

    Letters and numbers take turns down a statement, so "(a)(d)" is two parts side by side.
    """
    paths = [control.part[:1]]
    for step in control.part[1:]:
        path = paths[-1]
        if step.isdigit() == path[-1].isdigit():
            paths.append((*path[:-1], step))
        else:
            paths[-1] = (*path, step)
    return tuple(control._replace(part=path) for path in paths)
