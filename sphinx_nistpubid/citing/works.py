"""Tells which editions belong to one work, for the settings and for the mentions."""

from __future__ import annotations

from ..pubid.model import PubID
from ..pubid.vocabulary import type_and_id
from ..pubid.well_known import KNOWN, versions_of

# This maps each white paper that is a version of a framework to the number of that framework.
_FRAMEWORK_OF = {
    white_paper: known.number
    for known in KNOWN.values()
    for white_paper in versions_of(known).values()
    if white_paper.startswith("CSWP")
}


def work_of(pubid: PubID) -> tuple[str, ...]:
    """Return what all editions of a publication share: its series and number, and then its parts.

    CSF 1.1 and CSF 2.0 are one work, although their numbers differ.
    """
    generic = pubid.generic()
    number = f"{generic.series} {generic.number}"
    return _FRAMEWORK_OF.get(number, number), *generic.parts


def is_edition_of(edition: PubID, mentioned: PubID) -> bool:
    """Tell whether `edition` is an edition of the mentioned work, or of a part or volume of it.

    SP 800-57 Part 1 is an edition of "SP 800-57", but SP 800-53A is not an edition of "SP 800-53".
    """
    wanted, given = work_of(mentioned), work_of(edition)
    further_kinds = (type_and_id(part)[0] for part in given[len(wanted) :])
    return given[: len(wanted)] == wanted and all(kind in ("pt", "v") for kind in further_kinds)
