"""Reads the text of a role or a directive, and finds the publication and the words for it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..pubid import STYLES, ExtraSeries, PubID, PubIDError, parse_with
from ..pubid.citations import (
    Citation,
    RolePart,
    read_citation,
    read_control_citation,
    read_lone_identifier,
    settle_edition,
    split_role,
    with_controls,
)
from ..pubid.controls.control import Control
from ..pubid.controls.labels import control_in_link
from ..pubid.publishers import FIRST_NIST_YEAR
from ..pubid.syntax import is_english
from ..pubid.urls import split_fragment
from ..pubid.well_known import newest_known
from ..records.controls.baseline import Baseline, BaselineChoice
from ..records.controls.record import ControlRecord
from ..records.families import loosely
from ..records.lockfile import RecordsFile
from ..records.matching import Answer, FoundEdition, Request, as_updated
from ..records.reference import ReferenceData
from ..records.succession import edition_order
from .kinds import CONTROL_KINDS, CitationKind
from .mentions import Reading, with_page_editions
from .mentions.editions import needs_records, settle_mention
from .publication import CitedPublication, with_update_number
from .settings import Settings

Target = str | Reading  # A mention has a reading, and all other markup has text.


class Wording(NamedTuple):
    """The words that a role prints: the text of its link, and any locator around the link."""

    before: str
    link_text: str
    after: str


class Edition(NamedTuple):
    """One edition that a citation cites."""

    pubid: PubID  # The citation uses this identifier for the edition.
    found: FoundEdition | None  # This is None if the records lack the edition.


class Lookup:
    """Answers questions about citations. A manual repeats its citations, so answers are reused."""

    def __init__(self, settings: Settings, language: str, records_file: RecordsFile | None) -> None:
        self.settings = settings
        self.records_file = records_file
        self._language = language
        self._is_translated = not is_english(language)
        self.split = cache(self._split)
        self.read = cache(self._read)
        self.wording = cache(self._wording)
        self._answers: dict[tuple[str, PubID, bool, str], Answer | None] = {}

    def replace_records(self, records_file: RecordsFile) -> None:
        """Use these records from now on, and forget the answers that came from the old file."""
        self.records_file = records_file
        self._answers.clear()
        self.read.cache_clear()
        self.wording.cache_clear()

    @property
    def is_after_upgrade(self) -> bool:
        """Tell whether this release has yet to sync a file that another release has synced."""
        return self.records_file is not None and self.records_file.is_from_another_release

    def with_records(self, records_file: RecordsFile) -> Lookup:
        """Return another lookup that has the same settings and these records."""
        return Lookup(self.settings, self._language, records_file)

    def answer(self, citation: Citation) -> Answer | None:
        """Return what the records say, or None if they are missing or lack this citation."""
        key = citation.pubid.source, citation.pubid, citation.latest, citation.pubid.as_typed.date
        if key not in self._answers:
            request = Request.of(citation)
            self._answers[key] = self.records_file.answer(request) if self.records_file else None
        return self._answers[key]

    def in_page_context(
        self,
        readings: Sequence[Reading],
        markup: Iterable[tuple[Target, CitationKind]],
        urls: Iterable[str],
    ) -> list[Reading]:
        """Add to the readings of a page the editions that the page cites.

        `markup` has the target and the kind of each citation. `urls` has the links and addresses
        that are no citations, because they show just as well which edition the page is about.
        """
        if not readings:
            return []
        others = (*markup, *map(target_of_link, urls))
        cited = (
            self.read(target, kind) for target, kind in others if kind is not CitationKind.MENTION
        )
        return with_page_editions(readings, (c for c in cited if isinstance(c, Citation)))

    def _is_confirmed(self, reading: Reading, citation: Citation) -> bool:
        """Tell whether a mention is safe to link and to list, although no author asked for it."""
        year = citation.pubid.as_typed.year
        if self.records_file is None:
            return not needs_records(reading, self.settings, citation)
        answer = self.answer(citation)
        return bool(
            answer and answer.found and answer.found[0].url and not answer.contradicts(year)
        )

    def linked_citation(self, target: Target, kind: CitationKind) -> Citation | None:
        """Return the citation to link and to list for a target.

        The result is None if the target cannot be read, or is a mention that stays plain text.
        """
        citation = self.read(target, kind)
        if isinstance(citation, PubIDError):
            return None
        if isinstance(target, Reading) and not self._is_confirmed(target, citation):
            return None
        return citation

    def publication_of(self, citation: Citation) -> CitedPublication:
        """Return the first cited edition as it would be if this were its only citation."""
        return CitedPublication.alone(*self.editions(citation)[0])

    def linked_publications(self, target: Target, kind: CitationKind) -> list[CitedPublication]:
        """Return each edition that a target links, as if this were its only citation."""
        citation = self.linked_citation(target, kind)
        editions = self.editions(citation) if citation else []
        return [CitedPublication.alone(*edition) for edition in editions]

    def publications_named(self, targets: Iterable[str]) -> set[PubID]:
        """Return the publications that these arguments of `nist-cite` name."""
        citations = (self.read(target, CitationKind.IDENTIFIER) for target in targets)
        return {Request.of(c).pubid.as_issued() for c in citations if isinstance(c, Citation)}

    def record_of(self, control: Control) -> ControlRecord | None:
        return self.records_file.controls.get(control.key) if self.records_file else None

    def baseline(self, choice: BaselineChoice) -> Baseline | None:
        return (self.records_file or RecordsFile()).baseline(choice)

    def named_controls(self, target: Target, kind: CitationKind) -> tuple[Control, ...]:
        """Return the controls that a citation names, whether or not the records have them."""
        citation = self.read(target, kind)
        return citation.controls if isinstance(citation, Citation) else ()

    def listed_controls(self, target: Target, kind: CitationKind) -> tuple[Control, ...]:
        """Return the controls of a citation that belong in tables and in the index.

        A control that is only a locator is listed once a sync has recorded it.
        """
        controls = self.named_controls(target, kind)
        return controls if kind in CONTROL_KINDS else tuple(filter(self.record_of, controls))

    def editions(self, citation: Citation) -> list[Edition]:
        """Return the cited editions. There are several only if the current edition is in parts."""
        typed, answer = citation.pubid, self.answer(citation)
        if answer and answer.found and typed.as_typed.posted and self.records_file:
            # A link to an earlier printing shares the entry of its edition.
            newest = as_updated(list(answer.found[0].printings))
            if newest and (found := FoundEdition.of(self.records_file.records, newest)):
                answer = Answer((found,))
        if answer and answer.found:
            return [
                Edition(_name_for(citation, found).with_year_as_published(), found)
                for found in answer.found
            ]
        by_table = newest_known(typed) if citation.latest else []
        pubids = by_table or [typed.with_year_as_published()]
        return [Edition(pubid, None) for pubid in pubids]

    def _name_in_text(self, citation: Citation, style: str) -> str:
        """Return the identifier to print. It has no edition if the citation names none."""
        typed = citation.pubid
        pubid = with_update_number(*self.editions(citation)[0]).as_credited()
        is_generic = citation.latest or (
            is_bare_number(typed)
            and pubid.parts[: len(typed.parts)] == typed.parts
            and edition_order(pubid).year != (typed.as_typed.year or None)
        )
        if is_generic and not typed.as_typed.name:
            # "HB 44" alone is NBS's edition of 1949, but today's is NIST's.
            pubid = replace(typed.generic(), publisher=pubid.publisher)
        return pubid.in_text(style, publisher=self.settings.inline_publisher)

    def _label_in_text(self, citation: Citation) -> str:
        """Return the label that the cited edition has in a list, if there is one such edition."""
        if len(self.editions(citation)) > 1:
            return self._name_in_text(citation, "short")
        return self.label_of(self.publication_of(citation).reference)

    def label_of(self, reference: ReferenceData) -> str:
        """Return the words that a role puts in brackets for this reference."""
        return reference.identifier.in_text("short", publisher=self.settings.inline_publisher)

    def _split(self, text: str, kind: CitationKind) -> list[RolePart]:
        return split_role(text, self.settings.series, of_controls=kind in CONTROL_KINDS)

    def _read(self, target: Target, kind: CitationKind) -> Citation | PubIDError:
        """Return the citation that a target means, or the error that says why it means none."""
        extra, by_default = self.settings.series, self.settings.default_edition == "latest"
        try:
            if isinstance(target, Reading):
                settled = settle_mention(target, self.settings, self.answer)
                return settled or PubIDError("we cannot tell which edition this mention means")
            if kind is CitationKind.BIBTEX_KEY:
                return _read_key(target, extra)
            if kind in CONTROL_KINDS:
                return read_control_citation(target, extra, self.settings.controls)
            if kind is CitationKind.IDENTIFIER:
                citation = read_lone_identifier(target, extra)
            else:
                citation = read_citation(target, extra, any_language=self._is_translated)
        except PubIDError as error:
            return error
        # The date belongs to the edition that the author read, so we do not check it.
        is_latest = kind is CitationKind.LATEST
        if is_latest:
            citation = citation._replace(pubid=citation.pubid.noting(date=""))
        return with_controls(
            settle_edition(citation, latest=is_latest, latest_by_default=by_default)
        )

    def _wording(self, kind: CitationKind, typed: str, target: Target, own_text: str) -> Wording:
        """Return the words that a role prints. `own_text` is the author's title for the link."""
        citation = self.read(target, kind)
        if isinstance(citation, PubIDError) or kind is CitationKind.MENTION:
            return Wording("", typed, "")
        if own_text:
            return Wording("", own_text, "")
        if kind in CONTROL_KINDS:
            record = (
                self.record_of(citation.controls[0]) if kind is CitationKind.CONTROL_TITLE else None
            )
            title = record.title if record else ""
            return Wording("", f"{citation.label} {title}".rstrip(), "")
        found = self.editions(citation)[0].found
        name = citation.pubid.as_typed.name
        has_no_style = kind.value not in STYLES
        if kind is CitationKind.TITLE:
            title = found.record.title if found else ""
            label = title or name or self._name_in_text(citation, "short")
        elif name and has_no_style:
            label = name
        elif self.settings.inline_brackets:
            label = self._label_in_text(citation)
            after = _without_repeated_year(citation, label)
            return Wording(f"{citation.before}[", label, f"]{after}")
        else:
            style = self.settings.inline_style if has_no_style else kind.value
            label = self._name_in_text(citation, style)
            return Wording(citation.before, label, _without_repeated_year(citation, label))
        return Wording(citation.before, label, citation.after)


def target_of_link(url: str) -> tuple[str, CitationKind]:
    """Return the target and the kind of a link. Only a link to a control keeps its fragment."""
    if control_in_link(url):
        return url, CitationKind.CONTROL
    return split_fragment(url)[0], CitationKind.IDENTIFIER


def _read_key(key: str, extra: ExtraSeries) -> Citation:
    """Return the citation that a BibTeX key means, or raise PubIDError.

    A key names one edition in one spelling, so that one publication gets one entry.
    """
    pubid = parse_with(key, extra)
    right = ReferenceData(pubid.by_rule().with_year_as_published()).key
    if key != right:
        raise PubIDError("a key must be the machine-readable identifier", f"write '{right}'", key)
    return Citation(pubid)


def _without_repeated_year(citation: Citation, label: str) -> str:
    """Return the words after the link. "HB 44-2024" needs no "(2024)" there."""
    typed = citation.pubid.as_typed
    is_repeated = typed.date.isdigit() and re.search(rf"\D{typed.date}\b", label[-5:])
    is_in_number = typed.date in citation.pubid.generic().number  # This is "TN 1994 (1994)".
    if is_repeated and not is_in_number:
        return citation.after.removeprefix(typed.suffix).removesuffix(f" ({typed.date})")
    return citation.after


def _name_for(citation: Citation, found: FoundEdition) -> PubID:
    """Return the identifier as typed, unless the records show that another one is meant."""
    typed, own = citation.pubid, found.pubid.without("update")
    if citation.latest:
        return own
    is_of_nists_years = found.record.date[:4] >= str(FIRST_NIST_YEAR)
    if (typed.publisher, own.publisher) == ("NBS", "NIST") and is_of_nists_years:
        typed = replace(typed, publisher="NIST")
    if loosely(own) == loosely(typed.without("update")) or typed.typed_doi:
        return typed
    is_its_doi = found.record.doi.lower() == (typed.doi or "").lower()
    if is_its_doi and not typed.as_typed.url:
        return typed
    return replace(own, as_typed=typed.as_typed)


def is_bare_number(pubid: PubID) -> bool:
    """Tell whether an identifier is only a report number and its parts, with no edition or draft.

    A link always names an edition, and so does the number of a white paper. A date does not count.
    """
    typed = pubid.as_typed
    if typed.has_version or typed.link or pubid.series == "CSWP":
        return False
    return pubid.generic() == pubid
