"""Makes the notes in which a sync tells an author that a control's label or text may mislead."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...pubid import PubIDError
from ...pubid.controls.control import Control, in_other_editions
from ...pubid.controls.objectives import enhancement_like
from ...records.lockfile import RecordsFile
from ...records.lockfile.control_sync import releases_in
from ..domain import NistDomain
from ..markup import Location
from ..resolve.cited_controls import controls_within_ranges

_MISPLACED_PARAMETERS = {
    ("SP 800-172r3", "1.0.1"): (
        *("03.01.10E", "03.11.03E", "03.11.09E", "03.13.05E", "03.13.12E"),
        *("03.13.13E", "03.13.16E", "03.14.10E", "03.14.15E", "03.17.02E"),
    )
}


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


def misplaced_parameter_notes(records_file: RecordsFile) -> Iterator[str]:
    """Yield a note if the project shows a statement that is known to be wrong in NIST's file."""
    for (catalog, release), labels in _MISPLACED_PARAMETERS.items():
        if release not in releases_in(records_file.releases.get(catalog, "")):
            continue
        records = {label: records_file.controls.get(f"{catalog} {label}") for label in labels}
        if shown := [label for label, record in records.items() if record and record.statement]:
            yield (
                f"{catalog} {', '.join(shown)}: in release {release} of NIST's file, the parameters"
                " seem to stand in each other's places; compare the text with the publication"
            )


def _cited_controls(domain: NistDomain) -> Iterator[tuple[tuple[Control, ...], str, Location]]:
    """Yield the controls, the label and the location of each citation that names a control.

    The controls within a range come after those that the citation names.
    """
    for each, location in domain.located_citations():
        citation = domain.lookup.read(each.target, each.kind)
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
