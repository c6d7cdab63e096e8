"""Recognises the labels of assessment objectives. An objective cites its whole control."""

from __future__ import annotations

import re

# SP 800-53A and SP 800-171A now put brackets after the label, as in "AC-02a.[01]".
_IN_BRACKETS = re.compile(r"(?i)(?:[_.]ODP)?(?:[ .]?\[\w{1,2}\])+\.?$")
# STIGs follow an old SP 800-53A, which writes "AU-3.1", "AU-12.1(ii)" and "CM-5(6).1".
_NUMBERED = re.compile(
    r"(?i)(?P<control>[A-Z]{2}[ -]{0,3}\d{1,3}(?P<enhancement> ?\( ?\d{1,3} ?\))?)"
    r"\.(?P<number>\d{1,3})(?: ?\((?:[A-Z]|(?P<roman>[IVX]{2,5}))\)|[ .]?[A-Z]\b){0,4}\.?"
)
# SP 800-172A writes "A.03.01.09E.a[01]", and NIST's file has that as "DS-A.03.01.09E.a.01".
_OF_ENHANCED_REQUIREMENT = re.compile(r"(?:DS-)?A\.(03\.\d\d\.\d\dE)(?:\.\w{1,3}){0,4}")


def without_objective(text: str) -> str:
    """Return the label of the control that an objective assesses. Other text stays as it is."""
    label = _IN_BRACKETS.sub("", text)
    if enhanced := _OF_ENHANCED_REQUIREMENT.fullmatch(label):
        return enhanced[1]
    numbered = _NUMBERED.fullmatch(label)
    if numbered is None:
        return label
    # OSCAL's id of the enhancement AU-3(1) is "au-3.1", which is always in lower case.
    is_oscal_id = label[:2].islower() and not (numbered["enhancement"] or numbered["roman"])
    return label if is_oscal_id else numbered["control"]


def enhancement_like(text: str) -> str:
    """Return the enhancement that the writer of an objective such as "AC-2.4" may have meant.

    STIGs cite the first objective of a control, so we do not doubt the number 1.
    """
    numbered = _NUMBERED.fullmatch(text)
    if not numbered or numbered["enhancement"] or numbered["roman"] or text[:2].islower():
        return ""
    number = int(numbered["number"])
    return f"{numbered['control']}({number})" if number > 1 else ""
