"""Defines the reference that is printed or exported. It joins a record and the author's details."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..pubid import PUBLISHERS, PubID
from .record import Author
from .status import LaterUpdate, Status

# NIST's references give this series another name than the full style does.
_NIST_SERIES_NAMES = {"IR": "Internal Report"}


class ReferenceData(NamedTuple):
    """What a bibliography or an exported file says about one publication."""

    pubid: PubID
    title: str = ""
    authors: tuple[Author, ...] = ()
    editors: tuple[Author, ...] = ()
    year: str = ""
    doi: str = ""
    url: str = ""
    status: Status | None = None
    updated: str = ""  # This is the year of the update, if that is later than the edition's.
    later_update: LaterUpdate | None = None  # This has replaced the printing that is described.
    update_day: str = ""  # The printing includes the updates as of this day.
    keyed_as: PubID | None = None  # The key is made from this identifier, if not from `pubid`.

    @property
    def identifier(self) -> PubID:
        """Return the identifier to print, which has the publisher of the time."""
        return self.pubid.as_credited()

    @property
    def institute(self) -> str:
        return PUBLISHERS[self.identifier.publisher].name

    @property
    def series_name(self) -> str:
        series = self.pubid.series_entry
        return _NIST_SERIES_NAMES.get(series.code, series.name)

    @property
    def key(self) -> str:
        """Return the key that the reference has in a bibliography file."""
        return re.sub(r"[^\w.-]", "-", (self.keyed_as or self.pubid).render("mr"))

    @property
    def title_or_name(self) -> str:
        return self.title or self.identifier.render("full")

    @property
    def note(self) -> str:
        """Return the year of the update and the status, as in "Updated 2020. Withdrawn, ..."."""
        summary = self.status.summary() if self.status else ""
        later = self.later_update.summary() if self.later_update else ""
        notes = (f"updated {self.updated}" if self.updated else "", later, summary)
        return ". ".join(note[0].upper() + note[1:] for note in notes if note)

    @property
    def credited(self) -> tuple[Author, ...]:
        """Return the authors, or the institute if the record names nobody."""
        return self.authors if self.authors or self.editors else (Author(self.institute),)

    def nist_imprint(self) -> str:
        """Return the text between the title and the link in NIST's own reference format."""
        pubid = self.identifier
        series = f"{self.series_name} ({pubid.series})"
        if pubid.series == "FIPS":
            return f"(Department of Commerce, Washington, D.C.), {series} {pubid}"
        # The bureau moved to Gaithersburg in the 1960s.
        moved = pubid.publisher == "NIST" or self.year[:4] > "1966"
        place = "Gaithersburg, MD" if moved else "Washington, D.C."
        return f"({self.institute}, {place}), {pubid.publisher} {series} {pubid}"


def list_names(people: tuple[Author, ...]) -> str:
    """Join the names as NIST's references do. A comma within a name makes ";" the separator."""
    names = [person.with_initials() for person in people]
    separator = "; " if any("," in name for name in names) else ", "
    return separator.join(names)
