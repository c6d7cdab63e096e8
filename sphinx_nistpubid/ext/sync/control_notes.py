"""Words what a sync tells an author about labels that may not mean what they used to."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ...pubid import PubIDError
from ...pubid.controls.control import Control, in_other_editions
from ...pubid.controls.objectives import enhancement_like
from ...records.lockfile import RecordsFile
from ..domain import NistDomain
from ..markup import CiteMarkup, Location, citations_in


def control_notes(
    domains: Iterable[NistDomain], old: RecordsFile | None, new: RecordsFile
) -> list[str]:
    """`old` and `new` are the records before and after the sync."""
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
    retitled = [
        (note, cited[control])
        for control in sorted(cited, key=Control.sort_key)
        for note in (_retitled(control, old, new) if old else ())
    ]
    return [
        f"{note}; cited at {', '.join(each.from_here() for each in locations)}"
        for note, locations in (*retitled, *sorted(doubtful.items()))
    ]


def _cited_controls(domain: NistDomain) -> Iterator[tuple[tuple[Control, ...], str, Location]]:
    for _, page in sorted(domain.pages.items()):
        for markup, (source, line) in zip(page.markup, page.locations, strict=True):
            for each in citations_in(markup):
                citation = domain.lookup.read(each.target, each.role)
                if not isinstance(citation, PubIDError) and citation.controls:
                    offset = each.line_offset if isinstance(each, CiteMarkup) else 0
                    location = Location(source, line and line + offset)
                    yield citation.controls, citation.label, location


def _retitled(control: Control, old: RecordsFile, new: RecordsFile) -> Iterator[str]:
    """Yield a note if this sync has moved the label from an edition that titles it otherwise."""
    after = new.controls.get(control.key)
    if after is None or not after.title:
        return
    for other in in_other_editions(control):
        before = old.controls.get(other.key)
        has_moved = control.key not in old.controls or other.key not in new.controls
        if (
            before
            and before.title
            and has_moved
            and before.title.casefold() != after.title.casefold()
        ):
            yield f"{control.key}: titled {after.title!r}, but {before.title!r} in {other.catalog}"
