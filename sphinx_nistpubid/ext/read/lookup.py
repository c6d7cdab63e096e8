"""What a typed citation means under this build's settings and records."""

from __future__ import annotations

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ...pubid import PubID, PubIDError, parse_with
from ...pubid.citations import Citation, RolePart, read_citation, split_role
from ...records import Answer, Match, RecordsError, Request
from ...records.lockfile import Lockfile, load_lockfile
from ..domain import NistDomain
from ..settings import read_settings
from ..uses import RoleUse, Wording


class Lookup:
    """A manual repeats its citations, so each question is worked out once."""

    @staticmethod
    def of(env: BuildEnvironment) -> Lookup:
        return NistDomain.of(env).once_per_build(Lookup)

    def __init__(self, app: Sphinx) -> None:
        self.settings = settings = read_settings(app.config)
        self.records_path = Path(os.fspath(app.confdir), Path(settings.records).expanduser())
        self.records_error = ""
        self.split = cache(self._split)
        self.read = cache(self._read)
        self.wording = cache(self._wording)
        self._answers: dict[tuple[str, bool], Answer | None] = {}
        try:
            self.lockfile = load_lockfile(self.records_path, settings.series)
        except RecordsError as error:
            self.lockfile, self.records_error = None, str(error)

    def replace_records(self, lockfile: Lockfile) -> None:
        self.lockfile = lockfile
        self._answers.clear()
        self.wording.cache_clear()

    def answer(self, citation: Citation) -> Answer | None:
        """None if there are no records, or they lack this."""
        key = citation.pubid.source, citation.latest
        if key not in self._answers:
            request = Request.of(citation)
            self._answers[key] = self.lockfile.answer(request) if self.lockfile else None
        return self._answers[key]

    def found(self, citation: Citation) -> tuple[Match, ...]:
        answer = self.answer(citation)
        return answer.found if answer else ()

    def name(self, pubid: PubID, style: str) -> str:
        """The identifier as running text has it."""
        # NBS NSRDS 49 and NIST NSRDS 49 are two publications, so that series keeps its publisher.
        publisher = self.settings.inline_publisher or style == "mr" or pubid.series == "NSRDS"
        return pubid.render(style, publisher=publisher)

    def _split(self, text: str) -> list[RolePart]:
        return split_role(text, self.settings.series)

    def _read(self, target: str, role: str | None) -> Citation | PubIDError:
        """`role` is None for the identifier of a directive, which takes no locator."""
        extra = self.settings.series
        try:
            if role is None:
                citation = Citation(parse_with(target, extra))
            else:
                citation = read_citation(target, extra)
        except PubIDError as error:
            return error
        return citation._replace(latest=role == "latest")

    def _wording(self, role: str, typed: str, target: str, own_text: str) -> Wording:
        citation = self.read(target, role)
        if isinstance(citation, PubIDError):
            return Wording("", typed, "")
        if own_text:
            return Wording("", own_text, "")
        pubid = Request.of(citation).pubid
        if role == "title":
            titles = (found.record.title for found in self.found(citation))
            label = next(titles, "") or self.name(pubid, "short")
        elif role == "latest":
            # "HB 44" alone is NBS's edition of 1949, but today's is NIST's.
            publishers = (found.pubid.publisher for found in self.found(citation))
            pubid = replace(pubid, publisher=next(publishers, pubid.publisher))
            label = self.name(pubid, self.settings.inline_style)
        else:
            label = self.name(pubid, role or self.settings.inline_style)
        return Wording(citation.before, label, citation.after)


def pages_to_reread(env: BuildEnvironment) -> list[str]:
    """Those whose doctree has a citation in words that are no longer right."""
    domain, lookup = NistDomain.of(env), Lookup.of(env)
    reworded = [
        (docname, use)
        for docname, uses in domain.pages.items()
        for use in uses
        if isinstance(use, RoleUse)
        and use.wording != lookup.wording(use.role, use.typed, use.target, use.own_text)
    ]
    # A heading's words are in the toctrees, navigation and references of any page.
    if any(use.in_heading for _, use in reworded):
        domain.data["reworded_headings"] += 1
        return sorted(env.found_docs)
    return sorted({docname for docname, _ in reworded} & env.found_docs)
