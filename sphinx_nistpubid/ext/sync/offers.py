"""Finds the entries of `nist_mentions_editions` among which an author can choose."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ...citing.setting_checks import edition_list
from ...citing.works import is_edition_of
from ...pubid import PubID, parse_printed
from ...pubid.well_known import known_of, versions_of
from ...records import FoundEdition, RecordSet, Request, name_of
from ...records.matching import as_updated, match_in_source
from ...records.status import OutdatedKind
from ...records.succession import edition_order, parts_of

if TYPE_CHECKING:
    from ...records.sources import Sources


class OfferedEdition(NamedTuple):
    name: str  # This works as an entry of `nist_mentions_editions`.
    pubid: PubID
    year: str
    is_revision: bool
    is_withdrawn: bool = False  # This is set only for the last edition.

    def __str__(self) -> str:
        about = ", ".join(filter(None, (self.year, "withdrawn" if self.is_withdrawn else "")))
        return f"{self.name} ({about})" if about else self.name


def name_of_work(mentioned: PubID) -> str:
    """Return the name of a publication with no edition, such as "SP 800-53" or "CSF"."""
    if _versions(mentioned):
        return known_of(mentioned).names.partition("|")[0]
    return Request(mentioned, latest=True).name


def offered_editions(mentioned: PubID, sources: Sources) -> list[OfferedEdition]:
    """Return the final editions that a mention may mean, from the current one back to the first.

    The list is empty if the mention has no single current edition, as "SP 800-38" has not.
    """
    answer, related = sources.look_up(Request(mentioned, latest=True))
    if not answer.found:
        return []
    current = answer.found[0]
    if versions := _versions(mentioned):
        return list(_of_framework(name_of_work(mentioned), versions, sources))
    earlier = sorted(_earlier_editions(mentioned, current, related), key=_age, reverse=True)
    first, *others = (_offer(each, mentioned, related) for each in (current, *earlier))
    if first is None:
        return []
    is_withdrawn = current.status is not None and current.status.kind is OutdatedKind.WITHDRAWN
    return [first._replace(is_withdrawn=is_withdrawn), *filter(None, others)]


def _versions(mentioned: PubID) -> dict[str, PubID]:
    """Map the final versions of a framework to their numbers, if each has a number of its own."""
    versions = versions_of(known_of(mentioned)) if mentioned.series == "CSWP" else {}
    pubids = {version: parse_printed(number) for version, number in versions.items()}
    finals = {version: pubid for version, pubid in pubids.items() if pubid and not pubid.stage}
    return finals if len(finals) > 1 else {}


def _of_framework(
    name: str, versions: dict[str, PubID], sources: Sources
) -> Iterator[OfferedEdition]:
    for version in sorted(versions, reverse=True):
        for found in sources.look_up(Request(versions[version])).answer.found:
            yield OfferedEdition(
                f"{name} {version}", versions[version], _year(found), version != min(versions)
            )


def _earlier_editions(
    mentioned: PubID, current: FoundEdition, related: RecordSet
) -> Iterator[FoundEdition]:
    """Yield the other final editions. An early one may be whole where today's is in parts."""
    editions = {pubid.without("update") for pubid, _ in related.family(mentioned)}
    for edition in editions - {current.pubid.without("update")}:
        has_same_parts = edition.parts in (mentioned.parts, current.pubid.parts)
        if edition.stage or not has_same_parts or edition.translation != mentioned.translation:
            continue
        record = as_updated(related.edition(edition))
        if record and (found := FoundEdition.of(related, record)):
            yield found


def _offer(found: FoundEdition, mentioned: PubID, related: RecordSet) -> OfferedEdition | None:
    """Name an edition. Return None unless that entry would lead the mention to this edition."""
    edition = found.pubid.without("update")
    if parts_of(edition) != edition.parts:  # The volumes of IR 8183A are no editions of it.
        return None
    name = name_of(edition)
    try:
        (entry,) = edition_list([name])
    except ValueError:
        return None
    leads_here = match_in_source(related, entry) in found.printings
    if edition.stage or not (leads_here and found.url and is_edition_of(entry, mentioned)):
        return None
    return OfferedEdition(
        name, edition.as_issued(), _year(found), bool(edition.with_year_as_edition().edition)
    )


def _year(found: FoundEdition) -> str:
    return found.years(found.record)[0]


def _age(found: FoundEdition) -> tuple[str, PubID]:
    return edition_order(found.pubid).year or _year(found), found.pubid
