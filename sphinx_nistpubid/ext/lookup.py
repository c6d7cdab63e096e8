"""What a typed citation means under this build's settings and records."""

from __future__ import annotations

from dataclasses import replace
from functools import cache
from pathlib import Path

from ..pubid import PubID, PubIDError
from ..pubid.citations import Citation, Item, read_citation, split_role
from ..pubid.parser import parse_with
from ..records import recordsfile
from ..records.errors import RecordsError
from ..records.families import generic
from ..records.records import Answer, Found, Records, Request
from .settings import Settings

_Reading = tuple[Citation, Request]


class Lookup:
    """A manual repeats its citations, so each question is worked out once."""

    def __init__(self, settings: Settings, confdir: Path) -> None:
        self.settings = settings
        self.records_path = confdir / Path(settings.records).expanduser()
        self.records_error = ""
        self.split = cache(self._split)
        self.read = cache(self._read)
        self.wording = cache(self._wording)
        self._answers: dict[tuple[str, bool], Answer | None] = {}
        try:
            self.records = recordsfile.load(self.records_path, settings.series)
        except RecordsError as error:
            self.records, self.records_error = None, str(error)

    def replace_records(self, records: Records) -> None:
        self.records = records
        self._answers.clear()
        self.wording.cache_clear()

    def answer(self, request: Request) -> Answer | None:
        """None if there are no records, or they lack this."""
        key = request.pubid.source, request.latest
        if key not in self._answers:
            self._answers[key] = self.records.answer(request) if self.records else None
        return self._answers[key]

    def found(self, request: Request) -> tuple[Found, ...]:
        answer = self.answer(request)
        return answer.found if answer else ()

    def name(self, pubid: PubID, style: str) -> str:
        """The identifier as running text has it."""
        # The series of the same number is another one under each publisher.
        publisher = self.settings.inline_publisher or style == "mr" or pubid.series == "NSRDS"
        return pubid.render(style, publisher=publisher)

    def _split(self, text: str) -> list[Item]:
        return split_role(text, self.settings.series)

    def _read(self, target: str, role: str | None) -> _Reading | PubIDError:
        """`role` is None for the identifier of a directive, which takes no locator."""
        extra = self.settings.series
        try:
            if role is None:
                citation = Citation(parse_with(target, extra))
            else:
                citation = read_citation(target, extra)
        except PubIDError as error:
            return error
        if role == "latest":
            return citation, Request(generic(citation.pubid), latest=True)
        return citation, Request(citation.pubid)

    def _wording(self, role: str, typed: str, target: str, own_text: str) -> tuple[str, str, str]:
        """The text before the link, in it, and after it."""
        reading = self.read(target, role)
        if isinstance(reading, PubIDError):
            return "", typed, ""
        if own_text:
            return "", own_text, ""
        citation, request = reading
        pubid = request.pubid
        if role == "title":
            titles = (found.record.title for found in self.found(request))
            label = next(titles, "") or self.name(pubid, "short")
        elif role == "latest":
            # "HB 44" alone is NBS's edition of 1949, but today's is NIST's.
            publishers = (found.pubid.publisher for found in self.found(request))
            pubid = replace(pubid, publisher=next(publishers, pubid.publisher))
            label = self.name(pubid, self.settings.inline_style)
        else:
            label = self.name(pubid, role or self.settings.inline_style)
        return citation.before, label, citation.after
