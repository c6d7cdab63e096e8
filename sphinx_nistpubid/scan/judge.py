"""Decides what is wrong with each link, citation and mention."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote

from ..citing import CitationKind, Finding, FindingKind, Lookup, classify
from ..citing.mentions import Reading, named_in
from ..citing.mentions.editions import settle_mention
from ..pubid import BesidePublicationError, PubID, PubIDError, parse_with
from ..pubid.citations import Citation
from ..pubid.controls.labels import control_in_link
from ..pubid.model import LinkKind
from ..pubid.urls import split_fragment
from ..records import Record, Request, loosely, name_of
from ..records.link_destination import is_file, is_todays, record_at
from ..records.sources import AnswerWithRecords, Sources
from .occurrences import Link, Mention, Occurrence, Role, may_be_nist

# A URL with a placeholder is a template, such as that of an extlink.
_TEMPLATE = re.compile(r"%(?![0-9A-Fa-f]{2})|\$")
_NO_OCCURRENCE = Role(0, 0, "")  # A cached verdict has this in place of its occurrence.


class Verdict(NamedTuple):
    """What the scan has found out about one citation in a link, a role or a mention."""

    occurrence: Occurrence
    pubid: PubID | None = None
    findings: tuple[Finding, ...] = ()
    search: AnswerWithRecords | None = None  # This is what the sources say about `pubid`.
    # The remaining fields are for links only.
    lands_on: Record | None = None  # This is set if it is certain where the link leads.
    better_url: str = ""  # This verified URL leads to the same record. It has no fragment.
    obstacle: str = ""  # This says why the link cannot be rewritten.
    note: str = ""  # This remark is for a link that is neither a finding nor a citation.
    is_kept: bool = False  # The author wants the link to stay as it is.


class Judge:
    """Judges the files of one Sphinx project, or the files that belong to no project."""

    def __init__(
        self,
        sources: Sources,
        lookup: Lookup,
        allowed: tuple[PubID, ...],
        with_own_link: Container[PubID],
    ) -> None:
        """Set up a judge. `allowed` and `with_own_link` are passed on to `classify`."""
        self.lookup = lookup
        self._sources = sources
        self._allowed = allowed
        self._with_own_link = with_own_link
        self._searches: dict[str, AnswerWithRecords] = {}
        # The same links and citations recur, so each is judged once.
        self._link = cache(self._judge_link)
        self._role = cache(self._judge_role)
        self._mention = cache(self._judge_mention)

    def verdicts(self, occurrences: Sequence[Occurrence]) -> list[Verdict]:
        """Return a verdict for each citation in the occurrences.

        Pass all the occurrences of one file together, because a mention can take its edition from
        the rest of the file.
        """
        verdicts = []
        settled = iter(self._readings(occurrences))
        for occurrence in occurrences:
            judged: Iterable[Verdict]
            if isinstance(occurrence, Link):
                judged = self._link(occurrence.url, occurrence.texts)
            elif isinstance(occurrence, Role):
                judged = self._role(occurrence.text, occurrence.kind)
            else:
                judged = self._mention(next(settled))
            verdicts += [Verdict(occurrence, *verdict[1:]) for verdict in judged]
        return verdicts

    def _readings(self, occurrences: Sequence[Occurrence]) -> list[Reading]:
        """Return the reading of each mention, with the editions that the file cites added."""
        readings = [each.reading for each in occurrences if isinstance(each, Mention)]
        roles = (each for each in occurrences if isinstance(each, Role))
        markup = (pair for each in roles for pair in self._targets(each.text, each.kind))
        links = (each for each in occurrences if isinstance(each, Link) and may_be_nist(each.url))
        urls = (link.url for link in links if link.texts or link.shown_url)
        return self.lookup.in_page_context(readings, markup, urls)

    def _targets(self, text: str, kind: CitationKind) -> list[tuple[str, CitationKind]]:
        """Return the target and the kind of each citation in a role or a directive."""
        if kind is CitationKind.IDENTIFIER:
            return [(text, kind)]
        return [(part.target, kind) for part in self.lookup.split(text, kind)]

    def _judge_link(self, url: str, texts: tuple[str, ...]) -> list[Verdict]:
        """Return the verdict on a link, or an empty list if there is nothing to say about it."""
        if not may_be_nist(url) or _TEMPLATE.search(url):
            return []
        if control_in_link(url):
            verdicts = self._role(url, CitationKind.CONTROL)
            obstacle = "it leads to one control, and the DOI would lead to the whole publication"
            return [verdict._replace(obstacle=obstacle) for verdict in verdicts if verdict.pubid]
        try:
            pubid = parse_with(split_fragment(url)[0], ())
        except BesidePublicationError as error:
            return [Verdict(_NO_OCCURRENCE, note=error.problem)]
        except PubIDError:  # The link may lead to a project's page, for example.
            return []
        search = self.search(Request(pubid))
        verdict = _with_destination(self._verdict(Citation(pubid)), url, pubid, search)
        mismatches = _mismatches(texts, pubid, search)
        return [verdict._replace(findings=(*verdict.findings, *mismatches))]

    def _judge_role(self, text: str, kind: CitationKind) -> list[Verdict]:
        """Return a verdict for each citation in a role or a directive.

        For a control, the scan judges only the publication. `check` judges the control too.
        """
        verdicts = []
        for target, _ in self._targets(text, kind):
            citation = self.lookup.read(target, kind)
            if isinstance(citation, PubIDError):
                verdicts.append(
                    Verdict(_NO_OCCURRENCE, None, (_finding(FindingKind.SYNTAX, str(citation)),))
                )
                continue
            verdict, search = self._verdict(citation), self.search(Request.of(citation))
            if kind is not CitationKind.LATEST and _has_made_up_doi(citation.pubid, search):
                message = f"unknown: no source has this DOI; use {search.answer.found[0].url}"
                verdict = verdict._replace(
                    findings=(*verdict.findings, _finding(FindingKind.UNKNOWN, message))
                )
            verdicts.append(verdict)
        return verdicts

    def _judge_mention(self, reading: Reading) -> list[Verdict]:
        settings = self.lookup.settings
        citation = settle_mention(reading, settings, lambda c: self.search(Request.of(c)).answer)
        if citation is None:
            return []
        return [self._verdict(citation, is_mention=True)._replace(pubid=Request.of(citation).pubid)]

    def search(self, request: Request) -> AnswerWithRecords:
        """Look up a request in the sources, and remember the answer."""
        if request.date_key not in self._searches:
            self._searches[request.date_key] = self._sources.look_up(request)
        return self._searches[request.date_key]

    def _verdict(self, citation: Citation, *, is_mention: bool = False) -> Verdict:
        """Look up a citation, and return a verdict with the findings that `classify` gives."""
        pubid, search = citation.pubid, self.search(Request.of(citation))
        findings = classify(
            citation,
            search.answer,
            would_be_listed=not pubid.custom_series and self._sources.would_list(pubid),
            # NIST has withdrawn nothing if we only infer a later edition.
            reports_later_editions=False,
            allowed=self._allowed,
            with_own_link=self._with_own_link,
            is_mention=is_mention,
        )
        return Verdict(_NO_OCCURRENCE, pubid, tuple(findings), search)


def _finding(kind: FindingKind, message: str) -> Finding:
    return Finding(kind, message, summary=message)


def _with_destination(
    verdict: Verdict, url: str, pubid: PubID, search: AnswerWithRecords
) -> Verdict:
    """Add the URL that should replace `url`, or the reason why no URL can."""
    if pubid.as_typed.link is LinkKind.WEB_EDITION:
        return verdict._replace(obstacle="it is a web edition, whose anchors the PDF lacks")
    found = search.answer.found[0] if search.answer.found else None
    record = record_at(url, pubid, found, search.related) if found else None
    obstacle = ""
    if found and _has_made_up_doi(pubid, search):
        verdict, record = verdict._replace(pubid=pubid.by_rule()), found.record
    elif pubid.typed_doi:
        # A typed DOI stays, even if the sources have another one for the edition.
        record = (record or Record(""))._replace(doi=pubid.typed_doi)
    elif found and record is None:
        obstacle = "it is not certain which edition, draft or printing it leads to"
    elif record and is_file(url) and not record.doi:
        obstacle = "it is a file, and with no DOI a new link could only lead to a landing page"
    better_url = record.url if record and record.url else ""
    address = split_fragment(url)[0]
    works = is_todays(url) or bool(pubid.typed_doi and verdict.pubid is pubid)
    is_same_url = unquote(better_url).lower() == unquote(address).lower().rstrip("/")
    if is_same_url or (obstacle and works):
        better_url = ""
    lead = "not the DOI" if works else "legacy URL"
    message = ""
    if better_url:
        if record and record.doi:
            message = f"{lead}; its DOI is {better_url}"
        elif not works:
            message = f"{lead}; its page is {better_url}"
    elif found and obstacle and not works and not pubid.as_typed.posted:
        message = f"{lead}; see {found.url}"
    elif not (found or verdict.findings or pubid.typed_doi or pubid.url in (None, address)):
        message = f"{lead}; by rule, unverified, use {pubid.url}"
    findings = verdict.findings
    if message:
        update = found.update_after(record) if found and record else None
        if update and update.url != better_url:
            message += f"; {update.summary()}"
        findings += (_finding(FindingKind.LEGACY, message),)
    return verdict._replace(
        findings=findings, lands_on=record, better_url=better_url, obstacle=obstacle
    )


def _has_made_up_doi(pubid: PubID, search: AnswerWithRecords) -> bool:
    """Tell whether the typed DOI does not exist, as when somebody put dots into an identifier."""
    if not (pubid.typed_doi and search.answer.found) or search.related.with_doi(pubid.typed_doi):
        return False
    found = search.answer.found[0]
    is_by_rule = (pubid.by_rule().doi or "").lower() == pubid.typed_doi.lower()
    if any(printing.doi for printing in found.printings):
        return not is_by_rule  # The DOI by rule may work although the feed lists another.
    # The feed lacks the DOI of many old finals. A draft with no DOI in the feed really has none.
    return bool(found.pubid.stage and found.record.status)


def _mismatches(texts: Iterable[str], pubid: PubID, search: AnswerWithRecords) -> Iterator[Finding]:
    """Yield a finding for each text of a link that names only other publications or editions."""
    linked = [pubid, *(found.pubid for found in search.answer.found)]
    # "SP 800-38" can only be short for one of its letters, but SP 800-53 is not SP 800-53A.
    needs_letter = "".join(pubid.parts)[:1].isupper() and any(
        not other.parts for other, _ in search.related.family(pubid)
    )
    # People also call a volume of SP 800-63 by the name of the whole publication.
    if pubid.number == "800-63" and pubid.parts:
        linked.append(replace(pubid, parts=(), edition=pubid.edition or "-3"))
        needs_letter = False
    for text in texts:
        named = named_in(text)
        fitting = (name for name in named if name.parts or not needs_letter)
        if named and not any(_could_mean(name, target) for name in fitting for target in linked):
            yield _finding(
                FindingKind.MISMATCH, f"mismatch: the link's text names {name_of(named[0])}"
            )


def _could_mean(named: PubID, linked: PubID) -> bool:
    """Tell whether a link's text fits the link. The text may say less, but nothing different."""
    family, _, *rest = loosely(named.without("update"))
    linked_family, _, *linked_rest = loosely(linked)
    return (
        family == linked_family
        and named.parts == linked.parts[: len(named.parts)]
        and named.update in (None, linked.update or named.update)
        and (named.edition == linked.edition or not named.as_typed.has_version)
        and all(not said or said == actual for said, actual in zip(rest, linked_rest, strict=True))
    )
