"""The records of one project: the answer to each citation, with no source at hand."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..pubid import PubID
from ..pubid.dois import doi_url
from ..pubid.series import ExtraSeries
from .families import name_of
from .matching import match_exactly
from .record import Record, is_web_url
from .shelf import Shelf
from .status import Status, status_of


class Request(NamedTuple):
    """A citation's question: this edition, or with `latest` whichever is current."""

    pubid: PubID
    latest: bool = False

    @property
    def key(self) -> str:
        """Its name in the records file."""
        if self.latest:
            return f"latest {self.pubid}"
        names_a_doi = self.pubid.typed_doi or self.pubid.legacy_spellings
        return (names_a_doi and self.pubid.doi and f"doi:{self.pubid.doi.lower()}") or str(
            self.pubid
        )

    def __str__(self) -> str:
        return name_of(self.pubid) + (" (latest)" if self.latest else "")


class Found(NamedTuple):
    pubid: PubID  # the record's own identifier
    record: Record
    status: Status | None

    @property
    def url(self) -> str | None:
        if self.record.doi:
            return doi_url(self.record.doi)
        return self.record.page if is_web_url(self.record.page) else None


class Answer(NamedTuple):
    found: tuple[Found, ...]  # empty if no source knows it; several only for `latest`
    nearest: tuple[str, ...] = ()

    @property
    def suggestion(self) -> str:
        """To end a message with. Empty if nothing is near."""
        return f"; did you mean {' or '.join(self.nearest)}?" if self.nearest else ""


class Records:
    def __init__(self, extra: ExtraSeries = ()) -> None:
        self.shelf = Shelf(extra)
        # By request key: the ids that it means, where they are not simply its own identifier.
        self.aliases: dict[str, tuple[str, ...]] = {}
        # By request key: the real identifiers nearest to one that no source knew.
        self.unknown: dict[str, tuple[str, ...]] = {}

    def answer(self, request: Request) -> Answer | None:
        """None if the sources have not been asked about this."""
        if request.key in self.aliases:
            records = [self.shelf.get(name) for name in self.aliases[request.key]]
        else:
            records = [] if request.latest else [match_exactly(self.shelf, request.pubid)]
        found = tuple(
            Found(pubid, record, status_of(self.shelf, pubid))
            for record in records
            if record and (pubid := self.shelf.read(record.id))
        )
        if found:
            return Answer(found)
        return Answer((), self.unknown[request.key]) if request.key in self.unknown else None

    def remember(self, request: Request, answer: Answer, source: Shelf) -> None:
        """Copy from `source` what it takes to give `answer` again. Editions here are kept."""
        if not answer.found:
            self.unknown[request.key] = answer.nearest
            return
        for found in answer.found:
            self._add_editions(found.status.evidence if found.status else (found.pubid,), source)
            self.shelf.add([found.record])
        ids = tuple(found.record.id for found in answer.found)
        exact = None if request.latest else match_exactly(self.shelf, request.pubid)
        # An edition that was here already may have another newest update than the source's.
        is_own_edition = not request.pubid.update and exact in self.shelf.edition(
            answer.found[0].pubid
        )
        if exact is None or ((exact.id,) != ids and not is_own_edition):
            self.aliases[request.key] = ids

    def _add_editions(self, editions: Iterable[PubID], source: Shelf) -> None:
        for edition in editions:
            if not self.shelf.edition(edition):
                self.shelf.add(source.edition(edition))
