"""Splits a list or a range of labels, and works out which controls lie within a range."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..syntax import tidy
from ..syntax.characters import MAX_LENGTH
from .catalogs import CATALOGS, SECURITY_CONTROL
from .control import Control, label_in
from .labels import is_enhanced_requirement, is_label

_JOINT = re.compile(
    r"(?i)\s*(?:,\s*(?:(?:and|or)\s+)?|\b(?:and|or|through|thru|to)\b|[&/…\u2010-\u2015-]|\.\.\.?)\s*"
    r"|\s+|(?<=\))(?=\(\d)"
)
_RANGE = re.compile(r"(?i)through|thru|to|[…\u2010-\u2015-]|\.\.\.?")
_PUBLICATION_AFTER = re.compile(r"\s(?:of|in|from)\s.+", re.DOTALL)
_LONGEST_LABEL = 30
# A short item, such as "(2)" after "AC-2(1)", replaces the end of the label before it. Each row has
# a pattern for the item, a pattern for that label, and the format of the result.
_SHORT_ITEMS = (
    (r"\((\d\d?)\)", r"([A-Z]{2}[ -]?\d+)(?: ?\(.*)?", "{}({})"),
    (r"\(?([a-z])\)?\.?", r"(.*\.\d\d?E)[ .-]?\(?[a-z]\)?\.?", "{}({})"),
    (r"\(?([a-z])\)?\.?", r"(.*[\d)]) ?\.?\(?[a-z]\)?\.?", "{}({})"),
    (r"\[(\w\w?)\]", r"(.*)\[\w+\]", "{}[{}]"),
    (r"(\d\d?)", r"([A-Z.]+-P?)\d+", "{}{}"),
    (r"(\d\d?\.\d\d?)", r"([A-Z]{3,}[ _-])\d+\.\d+", "{}{}"),
)


class ListedLabel(NamedTuple):
    """One item of a list of labels."""

    joint: str  # These words were typed between this label and the label before it.
    target: str  # This is the whole label, with any publication that the list names.
    own_text: str  # This is what was typed, if that is only the end of a label.


def split_labels(text: str) -> list[ListedLabel]:
    """Split a list such as "AC-2(1), (2) and AC-3" into whole labels.

    Return nothing unless `text` has at least two labels.
    """
    if len(text) > MAX_LENGTH or "://" in text:
        return []
    # "AC-2(1, 2)" is short for "AC-2(1), (2)".
    text = re.sub(r"\(\d\d?(?:, ?\d\d?)+\)", lambda m: re.sub(", ?", "), (", m[0]), text)
    after = _PUBLICATION_AFTER.search(text)
    body, suffix = (text[: after.start()], after[0]) if after else (text, "")
    joints = {joint.start(): joint for joint in _JOINT.finditer(body)}
    for start in (0, *(joint.end() for joint in joints.values())):
        if labels := _labels_from(body, start, joints):
            named = (each._replace(target=body[:start] + each.target + suffix) for each in labels)
            return list(named) if len(labels) > 1 else []
    return []


def _labels_from(text: str, start: int, joints: dict[int, re.Match[str]]) -> list[ListedLabel]:
    """Read labels from `start` to the end of the text. Return nothing if an item is no label.

    `joints` maps each position at which a label could end to the joint that follows there.
    """
    labels: list[ListedLabel] = []
    joint = ""
    while True:
        ends = [end for end in (*joints, len(text)) if start < end <= start + _LONGEST_LABEL]
        previous = labels[-1].target if labels else ""
        readings = ((end, _whole_label(tidy(text[start:end]), previous, joint)) for end in ends)
        end, label = max((each for each in readings if each[1]), default=(0, ""))
        if not label:
            return []
        typed = text[start:end]
        labels.append(ListedLabel(joint, label, "" if label == tidy(typed) else typed))
        if end == len(text):
            return labels
        joint, start = joints[end][0], joints[end].end()


def _whole_label(item: str, previous: str, joint: str) -> str:
    """Return the label that an item stands for after the label `previous`, or "" if none."""
    # "AC-2-3" could mean many things, so a bare number needs a comma or a word before it.
    is_doubtful = item.isdigit() and not re.search("[a-z,]", joint)
    if is_enhanced_requirement(previous):  # Such a label has no ending for a short item.
        previous = ""
    for short, whole, result in _SHORT_ITEMS:
        ending, start = re.fullmatch(short, item), re.fullmatch(whole, previous, re.IGNORECASE)
        if ending and start and not is_doubtful:
            return result.format(start[1], ending[1])
    return item if is_label(item) else ""


def makes_a_range(joint: str) -> bool:
    """Tell whether the words between two labels make them the ends of a range."""
    return bool(_RANGE.fullmatch(joint.strip()))


def ranges_in(locator: str, controls: Sequence[Control]) -> Iterator[tuple[Control, Control]]:
    """Yield the ends of each range among the `controls` of a locator."""
    for first, last in pairwise(controls):
        ends = (re.escape(each.label) for each in (first, last))
        joint = re.search(r"(?i){}(\D{{1,12}}?){}".format(*ends), tidy(locator))
        if joint and makes_a_range(joint[1]):
            yield first, last


def base_controls_between(first: Control, last: Control) -> list[Control]:
    """Return the controls that lie between the ends of a range, without their enhancements.

    Return nothing unless both ends are in one family, where the numbers leave no doubt.
    """
    catalog = CATALOGS.get(first.catalog)
    if catalog is None or last.catalog != first.catalog:
        return []
    depth = 2 if catalog.form is SECURITY_CONTROL else None
    (*group, start), (*other_group, end) = first.steps[:depth], last.steps[:depth]
    if group != other_group or not (start.isdigit() and end.isdigit()):
        return []
    # A base control comes before its enhancements, so AC-5 lies within "AC-2 to AC-5(1)".
    ends_with_enhancement = last.steps != last.steps[:depth]
    stop = int(end) + 1 if ends_with_enhancement else int(end)
    between = ((*group, str(number)) for number in range(int(start) + 1, stop))
    return [Control(catalog.name, label_in(catalog.form.printed, each), each) for each in between]
