"""Plans what `--fix` does to each link, or gives the reason for leaving the link."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ...citing import CitationKind, CitedPublication, FindingKind, Lookup
from ...pubid import STYLES, PubIDError
from ...pubid.citations import Citation
from ...pubid.model import is_pasted
from ...pubid.urls import split_fragment
from ...records import ReferenceData, Request, name_of
from ...records.lockfile import RecordsFile
from ..document import Document, Edit, Syntax
from ..judge import Judge, Verdict
from ..occurrences import Link
from ..project.other_pages import OtherPages
from ..project.sphinx_project import SphinxProject
from ..read import Dialect
from .link_names import names_used
from .proof import Prover, Rewrite

_PLAIN_ROLE = CitationKind.PLAIN_ROLE
_ROLES = (_PLAIN_ROLE, *map(CitationKind, dict.fromkeys(STYLES.values())))  # Each style comes once.
_OWN_TEXT = "the URL is its own text"
_TRANSLATED = Rewrite(left_because="its paragraph is translated, and would lose the translation")
_UNPROVEN = Rewrite(left_because="we cannot prove that a new URL would change nothing else")
_HAS_NAMESAKE = Rewrite(left_because="another link of the same name has to stay")


class _Preview(NamedTuple):
    """What a build would make of a citation."""

    url: str
    entry: tuple[str, str, ReferenceData]  # The key, the label and the reference in a bibliography.


class Rewriter:
    """Plans the edits for the files of one Sphinx project, or for files that belong to none."""

    def __init__(
        self,
        judge: Judge,
        project: SphinxProject | None,
        other_pages: OtherPages | None,
        shared_names: Container[str],
        *,
        urls_only: bool,
    ) -> None:
        """Set up a rewriter. `shared_names` has the link names that another file refers to."""
        self._judge = judge
        self._project = project
        self._other_pages = other_pages
        self._shared_names = shared_names
        self._urls_only = urls_only
        self._preview = cache(self._preview_of)

    def plan(
        self, document: Document, verdicts: Iterable[Verdict], dialects: tuple[Dialect, ...]
    ) -> dict[Link, Rewrite]:
        """Return what `--fix` does to each link that cites a publication.

        An edit is returned only if the file's parser has shown it to be harmless in each dialect.
        """
        links = {v.occurrence: v for v in verdicts if isinstance(v.occurrence, Link) and v.pubid}
        project = self._project
        may_use_roles = (
            links and document.syntax in (Syntax.RST, Syntax.MARKDOWN) and not self._urls_only
        )
        is_page = bool(may_use_roles and project and project.may_read(document.path))
        takes_roles = is_page and project and project.takes_roles(document.path)
        referred_to = names_used(document.text) if any(link.name for link in links) else set()
        roles = {}
        fallbacks = {}  # This says what happens to each link if it does not become a role.
        for link, verdict in links.items():
            if verdict.is_kept:
                fallbacks[link] = Rewrite()
                continue
            reason = _obstacle(link, verdict) or self._excerpt_obstacle(document)
            if reason:
                fallbacks[link] = Rewrite(left_because=reason)
                continue
            fallbacks[link] = self._with_better_url(link, verdict, keeps_visible_text=is_page)
            if self._is_translated(link, document):
                if fallbacks[link].edits:
                    fallbacks[link] = _TRANSLATED
            elif takes_roles and link.may_be_role and not self._is_referred_to(link, referred_to):
                roles[link] = Rewrite(self._as_role(document, link, verdict))
        roles = {link: rewrite for link, rewrite in roles.items() if rewrite.edits}
        if not roles and not any(rewrite.edits for rewrite in fallbacks.values()):
            return fallbacks
        return _proven(Prover(document, dialects, self._judge.lookup), roles, fallbacks)

    def _excerpt_obstacle(self, document: Document) -> str:
        """Return why the file must stay as it is for a page that includes it, or else ""."""
        is_excerpted = self._other_pages and self._other_pages.is_excerpted(document.path)
        return "another page shows this file as code, or only a part of it" if is_excerpted else ""

    def _is_translated(self, link: Link, document: Document) -> bool:
        markup = document.text[link.start : link.end]
        return bool(self._other_pages and self._other_pages.is_translated(markup, document.text))

    def _is_referred_to(self, link: Link, referred_to: set[str]) -> bool:
        """Tell whether this file or another refers to the link by its name."""
        return bool(link.name) and (link.name in referred_to or link.name in self._shared_names)

    def _with_better_url(self, link: Link, verdict: Verdict, keeps_visible_text: bool) -> Rewrite:
        """Return the rewrite that swaps the link's URL, or the reason for keeping the URL."""
        if not verdict.better_url:
            is_legacy = any(finding.kind is FindingKind.LEGACY for finding in verdict.findings)
            return Rewrite(left_because="no source verifies a DOI for it" if is_legacy else "")
        if not self._keeps_entry(link, verdict.better_url):
            return Rewrite(left_because=self._why_entry_changes(link, verdict))
        url, spans = verdict.better_url + _fragment(link), {link.url_span}
        if link.shown_url.lower() not in url.lower():
            if keeps_visible_text:
                return Rewrite(left_because=f"{_OWN_TEXT}; write a :nist: role in its place")
            if link.shown_url != link.url or link.text_span is None:
                return Rewrite(left_because=f"{_OWN_TEXT}; change both")
            spans.add(link.text_span)
        # reStructuredText would take such a URL for the name of a link.
        if url.endswith("_") and link.name:
            url = url[:-1] + "%5F"
        return Rewrite(tuple(Edit(*span, url) for span in spans), url)

    def _preview_of(self, target: str, synced: bool) -> _Preview | None:
        """Work out what a build would make of the target, before a sync or after one.

        Return None if the target cannot be read, or if a setting could change its meaning.
        """
        settings = replace(self._judge.lookup.settings, default_edition="latest")
        trial = Lookup(settings, "en", RecordsFile(settings.series) if synced else None)
        citation = trial.read(target, None)
        if isinstance(citation, PubIDError) or citation.latest:
            return None
        if trial.records_file:
            request = Request.of(citation)
            trial.records_file.remember(request, *self._judge.search(request))
        pubid, found = trial.editions(citation)[0]
        publication = CitedPublication.alone(pubid, found)
        reference = publication.reference
        reference = reference._replace(url=reference.url.lower(), doi=reference.doi.lower())
        entry = publication.key, publication.name, reference
        return _Preview((publication.link(pubid) or "").lower(), entry)

    def _keeps_entry(self, link: Link, target: str) -> bool:
        """Tell whether a bibliography would list `target` exactly as it lists the link."""
        project = self._project
        if project is None or not project.lookup.settings.cite_links:
            return True
        if not self._has_same_entry(link, target, synced=True):
            return False
        return project.has_records or self._has_same_entry(link, target, synced=False)

    def _has_same_entry(self, link: Link, target: str, synced: bool) -> bool:
        old = self._preview(split_fragment(link.url)[0], synced)
        new = self._preview(target, synced)
        return bool(old and new and old.entry == new.entry)

    def _why_entry_changes(self, link: Link, verdict: Verdict) -> str:
        """Say which printing the link leads to, and what the author can do."""
        record, search, pubid = verdict.lands_on, verdict.search, verdict.pubid
        assert record is not None and search is not None and pubid is not None
        printing = name_of(search.related.read(record.id) or pubid)
        if date := record.posted or record.date:
            printing += f", the printing of {date}"
        if self._has_same_entry(link, verdict.better_url, synced=True):
            return (
                f"it leads to {printing}, which a build cannot tell without records;"
                " run 'nistpubid sync' first"
            )
        return (
            f"it leads to {printing}, but a bibliography lists this URL as another document;"
            f" if you mean that printing, link {verdict.better_url}"
        )

    def _role_target(self, link: Link, verdict: Verdict) -> str:
        """Return the shortest target that leads to the link's record, before and after a sync."""
        pubid, record, search = verdict.pubid, verdict.lands_on, verdict.search
        assert pubid is not None and search is not None
        if record is None or not record.url:
            return ""
        if self._other_pages and self._other_pages.may_redirect(pubid):
            return ""
        own = search.related.read(record.id) or pubid
        for target in (name_of(own.without("update")), name_of(own), record.doi or record.url):
            before, after = (self._preview(target, synced) for synced in (False, True))
            if before and after and after.url == record.url.lower():
                # The feed lacks the DOI of many old finals. The DOI of a draft would be dead.
                is_right_by_rule = before.url == after.url or not (record.doi or own.stage)
                if is_right_by_rule and self._keeps_entry(link, target):
                    return target
        return ""

    def _as_role(self, document: Document, link: Link, verdict: Verdict) -> tuple[Edit, ...]:
        """Return the edits around the link's text, or nothing if a role would not do."""
        lookup, is_rst = self._judge.lookup, link.is_rst
        assert link.text_span is not None
        target, fragment = self._role_target(link, verdict), _fragment(link)
        text_start, text_end = link.text_span
        (text,) = link.texts
        if not _reads_back(text, target + fragment, lookup):
            return ()

        def opening(role: str, start: int = link.start) -> Edit:
            return Edit(start, text_start, f":{role}:`" if is_rst else f"{{{role}}}`")

        closing = Edit(text_end, link.end, f"{fragment}`")
        if role := _role_that_prints(text, target, lookup, has_fragment=bool(fragment)):
            return opening(role), closing
        # The role can print the "NIST" that stands before the link.
        before = re.search(
            r"(?<![^\s(])NIST \Z", document.text[max(0, link.start - 6) : link.start]
        )
        if (
            before
            and _role_that_prints(f"NIST {text}", target, lookup, has_fragment=True) == "nist"
        ):
            return opening("nist", link.start - len(before[0])), closing
        if is_rst:  # This keeps a line break before the "<".
            bracket = document.text.rindex("<", text_end, link.url_span[0])
            return opening("nist"), Edit(bracket, link.end, f"<{target}{fragment}>`")
        return opening("nist"), Edit(text_end, link.end, f" <{target}{fragment}>`")


def _obstacle(link: Link, verdict: Verdict) -> str:
    """Return the reason why the link must not be rewritten, or "" if there is none."""
    kinds = {finding.kind for finding in verdict.findings}
    if FindingKind.MISMATCH in kinds:
        return "its text names another publication; correct one of the two"
    unknown = "no source knows the publication" if FindingKind.UNKNOWN in kinds else ""
    return link.frozen or unknown or verdict.obstacle


def _proven(
    prover: Prover, roles: dict[Link, Rewrite], fallbacks: dict[Link, Rewrite]
) -> dict[Link, Rewrite]:
    """Give each link its role if that is harmless, or else its new URL if that is harmless."""
    as_roles = prover.proven(roles, {})
    while True:
        urls = {
            link: each for link, each in fallbacks.items() if each.edits and link not in as_roles
        }
        proven = prover.proven(urls, as_roles)
        fallbacks = fallbacks | dict.fromkeys(urls.keys() - proven.keys(), _UNPROVEN)
        # Two links with the same name must keep the same URL, or docutils warns of a duplicate.
        staying = {link.name for link in fallbacks if link.name and link not in proven}
        namesakes = [link for link in urls if link in proven and link.name in staying]
        if not namesakes:
            return fallbacks | proven
        fallbacks |= dict.fromkeys(namesakes, _HAS_NAMESAKE)


def _fragment(link: Link) -> str:
    fragment = split_fragment(link.url)[1]
    return f"#{fragment}" if fragment else ""


def _role_that_prints(text: str, target: str, lookup: Lookup, *, has_fragment: bool) -> str:
    """Return the role that prints `text` and cites `target` when it is given only `text`."""
    text = " ".join(text.split())
    citation, meant = lookup.read(text, _PLAIN_ROLE), lookup.read(target, _PLAIN_ROLE)
    if not (isinstance(citation, Citation) and isinstance(meant, Citation)) or ";" in text:
        return ""
    pubid = citation.pubid
    if citation.latest or citation.fragment or citation.controls or pubid.as_typed.date:
        return ""
    if pubid != meant.pubid or is_pasted(meant.pubid) or pubid.url != meant.pubid.url:
        return ""
    if has_fragment and (citation.after or pubid.as_typed.name):
        return ""
    printing = (role for role in _ROLES if "".join(lookup.wording(role, text, text, "")) == text)
    return next((f"nist:{role}".rstrip(":") for role in printing), "")


def _reads_back(text: str, target: str, lookup: Lookup) -> bool:
    """Tell whether a role would mean what the link did. A `;` or a `!` can prevent that."""
    parts = [
        (part.target, part.title, part.linked)
        for part in lookup.split(f"{text} <{target}>", _PLAIN_ROLE)
    ]
    is_readable = isinstance(lookup.read(target, _PLAIN_ROLE), Citation)
    return is_readable and "`" not in target and parts == [(target, text, True)]
