"""Works out which controls lie between the two ends of a range, such as "AC-2 through AC-6"."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..syntax import tidy
from .catalogs import CATALOGS, SECURITY_CONTROL
from .control import Control, label_in

_RANGE = re.compile(r"(?i)through|thru|to|[…\u2010-\u2015-]|\.\.\.?")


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
    """Return nothing unless both ends are in one family, where the numbers leave no doubt."""
    catalog = CATALOGS.get(first.catalog)
    if catalog is None or last.catalog != first.catalog:
        return []
    depth = 2 if catalog.form is SECURITY_CONTROL else None
    (*group, start), (*other_group, end) = first.steps[:depth], last.steps[:depth]
    if group != other_group or not (start.isdigit() and end.isdigit()):
        return []
    # A base control comes before its enhancements, so AC-5 lies within "AC-2 to AC-5(1)".
    stop = int(end) + (last.steps != last.steps[:depth])
    between = ((*group, str(number)) for number in range(int(start) + 1, stop))
    return [Control(catalog.name, label_in(catalog.form.printed, each), each) for each in between]
