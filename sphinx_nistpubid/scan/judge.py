"""What is wrong with each link, citation and mention."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple
from urllib.parse import unquote

from ..pubid import BesidePublicationError, ExtraSeries, PubID, PubIDError, parse_with
from ..pubid.citations import read_citation, settle_edition, split_role
from ..pubid.urls import doi_url
from ..records import Match, Request, is_among, loosely, name_of
from ..records.sources import Sources
from .mentions import named_in
from .sightings import Link, Mention, Role, Sighting, may_be_nist
from .sphinx_project import SphinxProject

OUTDATED = ("withdrawn", "superseded", "draft")


class Problem(NamedTuple):
    kind: str  # one of OUTDATED, or unknown, legacy, mismatch or syntax
    message: str


class SourceFacts(NamedTuple):
    """What the sources say of one identifier."""

    found: Match | None
    urls: frozenset[str]  # the DOI links of the edition and its updates, in lower case
    family_parts: frozenset[tuple[str, ...]]  # of each publication with its report number
    problems: tuple[Problem, ...]


class Verdict(NamedTuple):
    sighting: Sighting
    pubid: PubID | None = None
    problems: tuple[Problem, ...] = ()
    knowledge: SourceFacts | None = None  # of a link
    better_url: str = ""  # verified, and without the fragment
    note: str = ""  # on a link that is no finding, and no citation either


class Judge:
    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._knowledge: dict[str, SourceFacts] = {}
        # The same links and citations recur, so each is judged once.
        self._link = cache(self._judge_link)
        self._role = cache(self._judge_role)
        self._mention = cache(self._judge_mention)

    def verdicts(
        self, sightings: Iterable[Sighting], project: SphinxProject | None
    ) -> list[Verdict]:
        extra = project.series if project else ()
        allowed = project.allow_outdated if project else ()
        by_default = bool(project and project.latest_by_default)
        verdicts = []
        for sighting in sightings:
            judged: Iterable[Verdict]
            if isinstance(sighting, Link):
                judged = (
                    self._link(sighting.url, sighting.texts) if may_be_nist(sighting.url) else ()
                )
            elif isinstance(sighting, Role):
                judged = self._role(sighting.text, sighting.variant == "latest", by_default, extra)
            else:
                judged = self._mention(sighting.text)
            verdicts += [verdict._replace(sighting=sighting) for verdict in judged]
        return [_excused(verdict, allowed) for verdict in verdicts] if allowed else verdicts

    def _judge_link(self, url: str, texts: tuple[str, ...]) -> list[Verdict]:
        try:
            pubid = parse_with(url, ())
        except BesidePublicationError as error:
            return [Verdict(_ANYWHERE, note=error.problem)]
        except PubIDError:  # a project's page, say
            return []
        knowledge = self._know(Request(pubid))
        if _has_made_up_doi(pubid, knowledge):
            pubid = pubid.by_rule()
        problems = list(knowledge.problems)
        address = url.partition("#")[0]
        better_url = (knowledge.found and knowledge.found.url) or ""
        if pubid.typed_doi:  # it stays, even if the sources have another for the edition
            better_url = doi_url(pubid.typed_doi)
        if unquote(better_url).lower() == unquote(address).lower():
            better_url = ""
        if better_url:
            kind = "DOI" if better_url.startswith("https://doi.org/") else "page"
            problems.append(Problem("legacy", f"legacy URL; its {kind} is {better_url}"))
        elif not (knowledge.found or problems or pubid.typed_doi or pubid.url in (None, address)):
            problems.append(Problem("legacy", f"legacy URL; by rule, unverified, use {pubid.url}"))
        problems += _disagreements(texts, pubid, knowledge)
        return [Verdict(_ANYWHERE, pubid, tuple(problems), knowledge, better_url)]

    def _judge_role(
        self, text: str, latest: bool, by_default: bool, extra: ExtraSeries
    ) -> list[Verdict]:
        verdicts = []
        for item in split_role(text, extra):
            try:
                citation = read_citation(item.target, extra)
            except PubIDError as error:
                verdicts.append(Verdict(_ANYWHERE, None, (Problem("syntax", str(error)),)))
                continue
            citation = settle_edition(citation, latest=latest, latest_by_default=by_default)
            pubid, knowledge = citation.pubid, self._know(Request.of(citation))
            problems = () if pubid.custom_series else knowledge.problems
            verdicts.append(Verdict(_ANYWHERE, pubid, problems))
        return verdicts

    def _judge_mention(self, text: str) -> list[Verdict]:
        pubid = parse_with(text, ())
        knowledge = self._know(Request(pubid))
        # "FIPS 140 mode" means no edition in particular, and is right if there is any.
        exists = any(parts[: len(pubid.parts)] == pubid.parts for parts in knowledge.family_parts)
        is_generic = pubid.generic() == pubid and (knowledge.found or exists)
        return [Verdict(_ANYWHERE, pubid, () if is_generic else knowledge.problems)]

    def _know(self, request: Request) -> SourceFacts:
        if request.key not in self._knowledge:
            answer, related = self._sources.look_up(request)
            found = answer.found[0] if answer.found else None
            problems = [
                Problem(each.status.kind, each.status.summary())
                for each in answer.found
                if each.status
            ]
            if not found and self._sources.would_list(request.pubid):
                problems.append(Problem("unknown", f"unknown: no source has it{answer.suggestion}"))
            members = related.edition(found.pubid) if found else []
            urls = frozenset(doi_url(each.doi).lower() for each in members if each.doi)
            parts = frozenset(other.parts for other, _ in related.family(request.pubid))
            self._knowledge[request.key] = SourceFacts(found, urls, parts, tuple(problems))
        return self._knowledge[request.key]


_ANYWHERE = Mention(0, 0, "")  # stands in for the sighting in a verdict that is cached


def _has_made_up_doi(pubid: PubID, knowledge: SourceFacts) -> bool:
    """As when someone put dots into an identifier: neither a source nor the rules have it."""
    real = {*knowledge.urls, (pubid.by_rule().url or "").lower()}
    return bool(pubid.typed_doi and knowledge.urls and doi_url(pubid.typed_doi).lower() not in real)


def _excused(verdict: Verdict, allowed: tuple[PubID, ...]) -> Verdict:
    if verdict.pubid and is_among(verdict.pubid, allowed):
        kept = tuple(problem for problem in verdict.problems if problem.kind not in OUTDATED)
        return verdict._replace(problems=kept)
    return verdict


def _disagreements(texts: Iterable[str], pubid: PubID, knowledge: SourceFacts) -> Iterator[Problem]:
    linked = (pubid, knowledge.found.pubid) if knowledge.found else (pubid,)
    # "SP 800-38" can only be short for one of its letters, but SP 800-53 is not SP 800-53A.
    needs_letter = "".join(pubid.parts)[:1].isupper() and () in knowledge.family_parts
    for text in texts:
        named = named_in(text)
        fitting = (name for name in named if name.parts or not needs_letter)
        if named and not any(_could_mean(name, target) for name in fitting for target in linked):
            yield Problem("mismatch", f"mismatch: the link's text names {name_of(named[0])}")


def _could_mean(named: PubID, linked: PubID) -> bool:
    """Text may say less than the link, but nothing else."""
    family, _, *rest = loosely(named.without("update"))
    linked_family, _, *linked_rest = loosely(linked)
    return (
        family == linked_family
        and named.parts == linked.parts[: len(named.parts)]
        and named.update in (None, linked.update or named.update)
        and all(not said or said == actual for said, actual in zip(rest, linked_rest, strict=True))
    )
