"""Makes the words of a list of controls, in messages that can be translated.

We say "cited" and never "implemented", because "We do not implement AC-18" is a citation too.
"""

from __future__ import annotations

from sphinx.locale import get_translation

from ...pubid.controls.catalogs import CATALOGS, Catalog
from ...records.controls.baseline import ALL, Baseline, BaselineChoice
from ...records.controls.record import ControlRecord, ControlStatus
from ..read.options import DirectiveOptions, Scope
from .content import TEXT_DOMAIN

_ = get_translation(TEXT_DOMAIN)


def column_headings(*, has_text_as_title: bool) -> tuple[str, ...]:
    title = _("Requirement") if has_text_as_title else _("Title")
    return tuple(map(str, (_("Control"), title, _("Cited in"))))


def source_note(catalog: Catalog, release: str) -> str:
    """Return the sentence that says which file of NIST's the statements are from."""
    values = {"file": (catalog.oscal_path or catalog.csv_path).rpartition("/")[2]}
    if catalog.csv_path or not release:  # A CSV file has no release.
        return _("The statements are from NIST's file %(file)s.") % values
    values["release"] = release
    return _("The statements are from NIST's file %(file)s, release %(release)s.") % values


def control_status(record: ControlRecord | None) -> str:
    """Return the words for a control's status, such as "Withdrawn".

    A current control gets "", because a word there would read as the state of the work on it.
    """
    if record is None or record.status is ControlStatus.UNCHECKED:
        return str(_("Unchecked"))
    if record.status is ControlStatus.UNKNOWN:
        return str(_("Unknown"))
    if record.status is not ControlStatus.WITHDRAWN:
        return ""
    names = ", ".join(successor.name for successor in record.successors)
    return _("Withdrawn; see %(names)s") % {"names": names} if names else str(_("Withdrawn"))


def unchecked_note() -> str:
    return str(_("These labels have not been checked against NIST's catalogue."))


def no_statement_note() -> str:
    return str(_("The text is not reproduced here. Follow the link to read it."))


def not_cited() -> str:
    return str(_("Not cited"))


def baseline_name(choice: BaselineChoice) -> str:
    if isinstance(choice, Baseline):
        return choice.title
    if choice.level == ALL:
        return choice.catalog
    names = {
        "low": _("the Low baseline"),
        "moderate": _("the Moderate baseline"),
        "high": _("the High baseline"),
        "privacy": _("the Privacy baseline"),
    }
    return str(names[choice.level])


def coverage(cited: int, total: int, baseline: str, catalog: str, options: DirectiveOptions) -> str:
    """Return the sentence that says how much of a baseline is cited."""
    if CATALOGS[catalog].form.has_requirements:
        of_page = _("This page cites %(cited)s of the %(total)s requirements of %(baseline)s.")
        of_manual = _("This manual cites %(cited)s of the %(total)s requirements of %(baseline)s.")
    else:
        of_page = _("This page cites %(cited)s of the %(total)s controls of %(baseline)s.")
        of_manual = _("This manual cites %(cited)s of the %(total)s controls of %(baseline)s.")
    values = {"cited": cited, "total": total, "baseline": baseline.removesuffix(".")}
    template = of_page if options.scope is Scope.PAGE else of_manual
    sentence = template % values
    if options.uncited and cited < total:
        sentence += " " + _("Only the controls that it does not cite are listed below.")
    return sentence


def family_coverage(cited: int, total: int) -> str:
    return _("%(cited)s of %(total)s cited") % {"cited": cited, "total": total}
