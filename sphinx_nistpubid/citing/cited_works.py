"""Gathers a project's citations by edition, and decides what the entry of each edition says.

Our bibliographies, the entries for sphinxcontrib-bibtex and the exports all read `CitedEdition`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from ..pubid import PubID
from ..records.reference import ReferenceData
from .kinds import CitationKind
from .lookup import Lookup, Target
from .publication import LINK_DETAILS, CitedPublication


class CitedEdition:
    """One edition, with its cited printings, the author's corrections and its link."""

    def __init__(self, printings: Iterable[CitedPublication]) -> None:
        """Gather the printings, and give each the corrections that the others have.

        A link belongs to one printing, so the other printings keep their own links.
        """
        self.printings = list(printings)  # The newest comes last.
        if len(self.printings) > 1:
            self.printings.sort(key=CitedPublication.recency)
        corrections = {
            name: value
            for printing in self.printings
            for name, value in printing.details.items()
            if name not in LINK_DETAILS
        }
        for printing in self.printings if corrections else ():
            printing.correct(corrections)

    @property
    def key(self) -> str:
        """Return the name from which the id of the edition's entry is made."""
        return self.printings[-1].key

    @cached_property
    def described(self) -> CitedPublication:
        """Return the printing that the entry describes.

        That is the newest cited printing, unless the author has given a link to an earlier one.
        """
        with_own_link = [each for each in self.printings if each.details.keys() & LINK_DETAILS]
        return (with_own_link or self.printings)[-1]

    @property
    def reference(self) -> ReferenceData:
        return self.described.reference


class CitedWorks:
    """The publications that some citations cite. Note all citations before you ask for editions."""

    def __init__(self, lookup: Lookup) -> None:
        self.lookup = lookup
        self.publications: dict[str, CitedPublication] = {}
        self._cited: dict[tuple[Target, CitationKind], dict[CitedPublication, PubID]] = {}

    def cited_by(
        self, target: Target, kind: CitationKind = CitationKind.IDENTIFIER
    ) -> dict[CitedPublication, PubID]:
        """Note a citation. Map each publication that it cites to the identifier that it uses.

        The first publication gets the link. There are several only if the current edition is in
        parts. There are none if `target` cannot be read, or is a mention that stays plain text.
        """
        if (target, kind) not in self._cited:
            citation = self.lookup.linked_citation(target, kind)
            cited = self._cited[target, kind] = {}
            for pubid, found in self.lookup.editions(citation) if citation else ():
                key = CitedPublication.key_of(pubid, found)
                if key not in self.publications:
                    self.publications[key] = CitedPublication(key, found)
                self.publications[key].spellings.append(pubid)
                cited[self.publications[key]] = pubid
        return self._cited[target, kind]

    @cached_property
    def editions(self) -> dict[PubID, CitedEdition]:
        """Map the identifier of each cited edition to what is known of the edition."""
        printings: dict[PubID, list[CitedPublication]] = defaultdict(list)
        for publication in self.publications.values():
            printings[publication.edition].append(publication)
        return {edition: CitedEdition(printings[edition]) for edition in printings}

    def edition_of(self, publication: CitedPublication) -> CitedEdition:
        """Return the edition of a publication, even if only a late citation has brought it."""
        if publication.edition not in self.editions:
            self.editions[publication.edition] = CitedEdition([publication])
        return self.editions[publication.edition]


def in_order(editions: Iterable[CitedEdition]) -> list[CitedEdition]:
    """Sort editions as every list and export does by default, which is the order of `PubID`."""
    return sorted(editions, key=lambda edition: edition.reference.pubid.sort_key())
