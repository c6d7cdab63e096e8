"""Makes the notes in which a sync tells an author that a control's label may mislead."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...pubid import PubIDError
from ...pubid.controls.control import Control, in_other_editions
from ...pubid.controls.objectives import enhancement_like
from ...records.lockfile import RecordsFile
from ..domain import NistDomain
from ..markup import Location
from ..resolve.cited_controls import controls_within_ranges


def control_notes(
    domains: Iterable[NistDomain], old: RecordsFile | None, new: RecordsFile
) -> list[str]:
    """Return the notes on cited labels, each with the locations of its citations.

    A label gets a note if the sync has moved it to a control with another title, or if it names an
    objective and looks like an enhancement. `old` and `new` are the records before and after the
    sync.
    """
    cited: dict[Control, dict[Location, None]] = defaultdict(dict)
    doubtful: dict[str, dict[Location, None]] = defaultdict(dict)
    for domain in domains:
        for controls, label, location in _cited_controls(domain):
            for control in controls:
                cited[control.whole][location] = None
            if enhancement := enhancement_like(label):
                note = (
                    f"{label}: read as an assessment objective of {controls[0]}; for the"
                    f" enhancement, write {enhancement}"
                )
                doubtful[note][location] = None
    retitled = []
    if old:
        for control in sorted(cited, key=Control.sort_key):
            retitled += [(note, cited[control]) for note in _retitled(control, old, new)]
    return [
        f"{note}; cited at {', '.join(each.from_here() for each in locations)}"
        for note, locations in (*retitled, *sorted(doubtful.items()))
    ]


def _cited_controls(domain: NistDomain) -> Iterator[tuple[tuple[Control, ...], str, Location]]:
    """Yield the controls, the label and the location of each citation that names a control.

    The controls within a range come after those that the citation names.
    """
    for each, location in domain.located_citations():
        citation = domain.lookup.read(each.target, each.role)
        if not isinstance(citation, PubIDError) and citation.controls:
            between = controls_within_ranges(each, domain.lookup)
            yield (*citation.controls, *between), citation.label, location


def _retitled(control: Control, old: RecordsFile, new: RecordsFile) -> Iterator[str]:
    """Yield a note if this sync has moved the label from an edition that titles it otherwise."""
    after = new.controls.get(control.key)
    if after is None or not after.title:
        return
    for other in in_other_editions(control):
        before = old.controls.get(other.key)
        if not (before and before.title):
            continue
        has_moved = control.key not in old.controls or other.key not in new.controls
        if has_moved and before.title.casefold() != after.title.casefold():
            yield f"{control.key}: titled {after.title!r}, but {before.title!r} in {other.catalog}"
