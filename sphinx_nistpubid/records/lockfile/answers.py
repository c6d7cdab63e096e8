"""Holds the records of one project, which answer each citation without asking a source."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ... import __version__
from ...pubid import ExtraSeries, PubID, try_parse
from ..controls.baseline import Baseline, BaselineChoice
from ..controls.record import ControlRecord
from ..families import family_of
from ..matching import Answer, FoundEdition, Request, is_plain, match_exactly
from ..record_set import RecordSet

# No request has these names, so the aliases can hold these lists.
_BIBTEX_KEYS, _BIBTEX_WORKS = "bibtex keys", "bibtex works"
_OPTIONS, _KEY = f"{_BIBTEX_WORKS}, options of ", f"{_BIBTEX_WORKS}, key of "


class ListedWork(NamedTuple):
    """What the entry of one work in a list of sphinxcontrib-bibtex needs besides its record."""

    identifier: str
    link: str
    corrections: tuple[tuple[str, str], ...]  # These are the options of its `nist-cite`s.
    keyed_as: str = ""  # The key is made from this identifier, if that is another.


class RecordsFile:
    """The content of a project's nist-records.json."""

    def __init__(self, extra: ExtraSeries = ()) -> None:
        self.records = RecordSet(extra)
        # This maps a request's key to the ids of its records, if they are not the request's own.
        self.aliases: dict[str, tuple[str, ...]] = {}
        # This maps the key of a request that no source knew to the identifiers that we suggest. It
        # also maps the date key of a request with a wrong year to the editions of that year.
        self.unknown: dict[str, tuple[str, ...]] = {}
        self.controls: dict[str, ControlRecord] = {}  # The keys are `Control.key`.
        self.releases: dict[str, str] = {}  # This maps each catalogue to the version that we read.
        self.synced_by = ""  # This release of the extension last synced the file.
        self.baselines: dict[str, Baseline] = {}  # The keys are `NistBaseline.key`.

    @property
    def is_from_another_release(self) -> bool:
        """Tell whether another release of this extension has synced the file last."""
        return self.synced_by != __version__

    def has_relative_of(self, pubid: PubID) -> bool:
        """Tell whether the file has any identifier with this report number, known or unknown."""
        unknown = filter(None, map(try_parse, self.unknown))
        return bool(self.records.family(pubid)) or family_of(pubid) in map(family_of, unknown)

    def baseline(self, choice: BaselineChoice) -> Baseline | None:
        """Return the chosen baseline, or None if it is NIST's and has not been synced."""
        return choice if isinstance(choice, Baseline) else self.baselines.get(choice.key)

    @property
    def bibtex_keys(self) -> tuple[str, ...]:
        """Return the BibTeX keys that the last sync found outside the pages, as in docstrings.

        sphinxcontrib-bibtex needs these keys before any page is read.
        """
        return self.aliases.get(_BIBTEX_KEYS, ())

    @bibtex_keys.setter
    def bibtex_keys(self, keys: Iterable[str]) -> None:
        if in_order := tuple(sorted(set(keys))):
            self.aliases[_BIBTEX_KEYS] = in_order

    @property
    def bibtex_works(self) -> list[ListedWork]:
        """Return the works that `nist_bibtex_all_citations` lists."""
        works = []
        for item in self.aliases.get(_BIBTEX_WORKS, ()):
            identifier, _, link = item.partition(" <")
            options = (each.partition(": ") for each in self.aliases.get(_OPTIONS + identifier, ()))
            corrections = tuple((name, value) for name, _, value in options)
            keyed_as = "".join(self.aliases.get(_KEY + identifier, ()))
            works.append(ListedWork(identifier, link.removesuffix(">"), corrections, keyed_as))
        return works

    @bibtex_works.setter
    def bibtex_works(self, works: list[ListedWork]) -> None:
        for key in [key for key in self.aliases if key.startswith(_BIBTEX_WORKS)]:
            del self.aliases[key]
        if works:
            self.aliases[_BIBTEX_WORKS] = tuple(f"{w.identifier} <{w.link}>" for w in sorted(works))
        for identifier, _, corrections, keyed_as in works:
            if keyed_as:
                self.aliases[_KEY + identifier] = (keyed_as,)
            if corrections:
                self.aliases[_OPTIONS + identifier] = tuple(map(": ".join, corrections))

    def answer(self, request: Request) -> Answer | None:
        """Return what the records say, or None if no source has been asked about this request."""
        if names := self.aliases.get(request.date_key) or self.aliases.get(request.key):
            records = [self.records.get(name) for name in names]
        elif request.latest:
            records = []
        else:
            records = [match_exactly(self.records, request.pubid)]
        editions = (FoundEdition.of(self.records, record) for record in records if record)
        if found := tuple(filter(None, editions)):
            of_that_year = self.unknown.get(request.date_key, ()) if request.year else ()
            return Answer(found, of_that_year)
        if request.key not in self.unknown:
            return None
        last_listed = "".join(self.unknown.get(request.last_listed_key, ()))
        return Answer((), self.unknown[request.key], last_listed)

    def has_asked(self, request: Request) -> bool:
        """Tell whether a sync has already asked the sources about this very request.

        Until then, `answer` may give a rough answer from the records of other requests.
        """
        answer = self.answer(request)
        if answer is None:
            return False
        is_noted = request.key in self.aliases or request.key in self.unknown
        if request.particulars and not is_noted:
            return False
        # A year may pick an edition, even if the number alone is unknown.
        is_open = answer.contradicts(request.year) or (request.year and not answer.found)
        return not is_open or request.date_key in self.unknown

    def remember(self, request: Request, answer: Answer, source: RecordSet) -> None:
        """Store the answer, and copy from `source` the records that the answer depends on.

        An edition that is already in the file stays as it is.
        """
        if not answer.found:
            self.unknown[request.key] = answer.suggestions
            if answer.last_listed:
                self.unknown[request.last_listed_key] = (answer.last_listed,)
            if request.year:
                self.unknown[request.date_key] = answer.suggestions
            return
        for found in answer.found:
            self._add_editions(found.evidence, source)
            self.records.add([found.record])
        if answer.contradicts(request.year):
            self.unknown[request.date_key] = answer.suggestions
        ids = tuple(found.record.id for found in answer.found)
        exact = None if request.latest else match_exactly(self.records, request.pubid)
        # If the edition was already here, its newest update may differ from the source's.
        printings = self.records.edition(answer.found[0].pubid)
        is_own_edition = not request.pubid.update and exact in printings
        is_picked_by_year = request.year and is_plain(request.pubid) and not request.particulars
        if is_picked_by_year and not is_own_edition:
            self.aliases[request.date_key] = ids  # Another year may mean another edition.
        elif exact is None or request.particulars or ((exact.id,) != ids and not is_own_edition):
            self.aliases[request.key] = ids

    def _add_editions(self, editions: Iterable[PubID], source: RecordSet) -> None:
        for edition in editions:
            if not self.records.edition(edition):
                self.records.add(source.edition(edition))
