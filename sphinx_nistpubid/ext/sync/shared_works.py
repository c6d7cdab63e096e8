"""Does the part of a sync that `nist_bibtex_all_citations` adds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...citing import CitedPublication, Lookup
from ...pubid import PubID
from ...records.lockfile import ListedWork, RecordsFile
from ..bibtex.entries import FILE_NAME, entry_text
from ..bibtex.internals import BibtexData
from ..bibtex.works import KEYWORD, as_listed, is_bibtex_role, listed_works, works_with_entry
from ..domain import NistDomain
from ..resolve.project import every_citation

_NO_FILTER_MATCHES = (
    "no bibliography directive lists the works of nist_bibtex_all_citations; give one the option"
    f' :filter: cited or keywords % "{KEYWORD}"'
)


def works_to_list(domains: Sequence[NistDomain], records_file: RecordsFile) -> list[ListedWork]:
    """Return `RecordsFile.bibtex_works` for a sync that has brought these records.

    The file has works already if the sync keeps what no page seems to need.
    """
    lookup = domains[0].lookup.with_records(records_file)
    kept = {edition: work for edition, (work, _) in listed_works(lookup).items()}
    cited: dict[PubID, CitedPublication] = {}
    for domain in domains:
        for edition, work in _works(domain, domain.lookup.with_records(records_file)).items():
            cited[edition] = max(cited.get(edition, work), work, key=CitedPublication.recency)
    return list((kept | {edition: as_listed(work) for edition, work in cited.items()}).values())


def filter_notes(domain: NistDomain, records_file: RecordsFile) -> Iterator[str]:
    """Say what filter to write, if some works need our keyword and no list has any of them."""
    lookup, data = domain.lookup.with_records(records_file), BibtexData(domain.env)
    keys = (each for each in domain.citations() if is_bibtex_role(each))
    by_key = {
        p.edition for each in keys for p in lookup.linked_publications(each.target, each.kind)
    }
    references = [
        work.reference
        for edition, work in _works(domain, lookup).items()
        if edition not in by_key and not data.has_own_entry(work.reference.key, FILE_NAME)
    ]
    entries = (entry_text(reference, KEYWORD) for reference in references)
    if references and not any(data.would_list(entry, FILE_NAME) for entry in entries):
        yield _NO_FILTER_MATCHES


def _works(domain: NistDomain, lookup: Lookup) -> dict[PubID, CitedPublication]:
    return works_with_entry(domain, every_citation(domain, lookup).works)
