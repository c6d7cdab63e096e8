"""Plans what `--fix` does to each link, or gives the reason for leaving the link."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ..pubid import STYLES, PubIDError
from ..pubid.citations import Citation
from ..pubid.model import is_pasted
from ..records import Reference, Request, name_of
from ..records.citing import Lookup, Publication
from ..records.lockfile import Lockfile
from . import rst
from .document import Document, Edit
from .judge import Judge, Verdict
from .occurrences import Link
from .sphinx_project import SphinxProject

_ROLES = ("", *dict.fromkeys(STYLES.values()))  # `:nist:` and then each style, without aliases.


class Rewrite(NamedTuple):
    edits: tuple[Edit, ...] = ()
    is_role: bool = False
    left_because: str = ""


class _Preview(NamedTuple):
    """What a build would make of a citation."""

    url: str
    entry: tuple[str, str, Reference]  # The key, the label and the reference in a bibliography.


class Rewriter:
    def __init__(self, judge: Judge, shared_names: set[str], *, urls_only: bool) -> None:
        """`shared_names` has the names of links that another file refers to."""
        self._judge = judge
        self._shared_names = shared_names
        self._urls_only = urls_only
        self._preview = cache(self._preview_of)

    def plan(
        self, document: Document, verdicts: Iterable[Verdict], project: SphinxProject | None
    ) -> dict[Link, Rewrite]:
        links = {v.occurrence: v for v in verdicts if isinstance(v.occurrence, Link) and v.pubid}
        may_use_roles = links and document.syntax in ("rst", "markdown") and not self._urls_only
        is_page = bool(may_use_roles and project and project.may_read(document.path))
        takes_roles = is_page and project and project.takes_roles(document.path)
        has_names = any(link.name for link in links)
        referred_to = self._shared_names | rst.names_used(document.text) if has_names else ()
        rewrites = {}
        for link, verdict in links.items():
            can_be_role = takes_roles and link.form == "inline" and link.name not in referred_to
            if verdict.is_kept:
                rewrites[link] = Rewrite()
            elif reason := _obstacle(link, verdict):
                rewrites[link] = Rewrite(left_because=reason)
            elif project and can_be_role and (edits := self._as_role(document, verdict, project)):
                rewrites[link] = Rewrite(edits, is_role=True)
            elif verdict.better_url and not self._keeps_entry(link, verdict.better_url, project):
                rewrites[link] = Rewrite(left_because="its entry in a bibliography would change")
            else:
                rewrites[link] = _with_better_url(link, verdict, is_page)
        # Two links with the same name must keep the same URL, or docutils warns of a duplicate.
        unchanged = {link.name for link, rewrite in rewrites.items() if not rewrite.edits} - {""}
        for link, rewrite in rewrites.items():
            if link.name in unchanged and rewrite.edits and not rewrite.is_role:
                rewrites[link] = Rewrite(left_because="another link of the same name has to stay")
        return rewrites

    def _preview_of(self, target: str, lookup: Lookup, synced: bool) -> _Preview | None:
        """Return None if the target cannot be read, or if a setting could change its meaning."""
        settings = replace(lookup.settings, default_edition="latest")
        trial = Lookup(settings, "en", Lockfile(settings.series) if synced else None)
        citation = trial.read(target, None)
        if isinstance(citation, PubIDError) or citation.latest:
            return None
        if trial.lockfile:
            request = Request.of(citation)
            trial.lockfile.remember(request, *self._judge.search(request))
        pubid, found = trial.editions(citation)[0]
        publication = Publication(Publication.key_of(pubid, found), found)
        publication.spellings.append(pubid)
        reference = publication.reference
        reference = reference._replace(url=reference.url.lower(), doi=reference.doi.lower())
        entry = publication.key, publication.name, reference
        return _Preview((publication.link(pubid) or "").lower(), entry)

    def _keeps_entry(self, link: Link, target: str, project: SphinxProject | None) -> bool:
        """Tell whether a bibliography would list `target` exactly as it lists the link."""
        if project is None or not project.lookup.settings.cite_links:
            return True
        for synced in (True,) if project.has_records else (True, False):
            old = self._preview(link.url.partition("#")[0], project.lookup, synced)
            new = self._preview(target, project.lookup, synced)
            if not old or not new or old.entry != new.entry:
                return False
        return True

    def _role_target(self, link: Link, verdict: Verdict, project: SphinxProject) -> str:
        """Return the shortest target that leads to the link's record, before and after a sync."""
        pubid, record, search = verdict.pubid, verdict.lands_on, verdict.search
        assert pubid is not None and search is not None
        if record is None or not record.url:
            return ""
        own = search.related.read(record.id) or pubid
        for target in (name_of(own.without("update")), name_of(own), record.doi or record.url):
            before, after = (self._preview(target, project.lookup, s) for s in (False, True))
            if before and after and after.url == record.url.lower():
                # The feed lacks the DOI of many old finals. The DOI of a draft would be dead.
                is_right_by_rule = before.url == after.url or not (record.doi or own.stage)
                if is_right_by_rule and self._keeps_entry(link, target, project):
                    return target
        return ""

    def _as_role(
        self, document: Document, verdict: Verdict, project: SphinxProject
    ) -> tuple[Edit, ...]:
        """Return the edits around the link's text, or nothing if a role would not do."""
        link, lookup = verdict.occurrence, project.lookup
        assert isinstance(link, Link)
        target, fragment = self._role_target(link, verdict, project), _fragment(link)
        text_start, text_end = link.text_span
        text = document.text[text_start:text_end]
        is_rst = document.syntax == "rst"
        if not target or not _reads_back(text, target + fragment, is_rst, lookup):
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
    kinds = {problem.kind for problem in verdict.problems}
    if "mismatch" in kinds:
        return "its text names another publication; correct one of the two"
    unknown = "no source knows the publication" if "unknown" in kinds else ""
    return link.frozen or unknown or verdict.obstacle


def _with_better_url(link: Link, verdict: Verdict, keeps_visible_text: bool) -> Rewrite:
    if not verdict.better_url:
        is_legacy = any(problem.kind == "legacy" for problem in verdict.problems)
        return Rewrite(left_because="no source verifies a DOI for it" if is_legacy else "")
    if link.form == "bare" and keeps_visible_text:
        return Rewrite(left_because="the URL is its own text; write a :nist: role in its place")
    url = verdict.better_url + _fragment(link)
    # reStructuredText would take such a URL for the name of a link.
    if url.endswith("_") and link.name:
        url = url[:-1] + "%5F"
    return Rewrite((Edit(*link.url_span, url),))


def _fragment(link: Link) -> str:
    fragment = link.url.partition("#")[2]
    return f"#{fragment}" if fragment else ""


def _role_that_prints(text: str, target: str, lookup: Lookup, *, has_fragment: bool) -> str:
    """Return the role that prints `text` and cites `target` when it is given only `text`."""
    text = " ".join(text.split())
    citation, meant = lookup.read(text, ""), lookup.read(target, "")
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


def _reads_back(text: str, target: str, is_rst: bool, lookup: Lookup) -> bool:
    """Tell whether the role would mean what the link did. A `;` or a `!` can prevent that."""
    if is_rst:
        text = rst.as_role_text(text)
    parts = [part[1:4] for part in lookup.split(f"{text} <{target}>", "")]
    is_readable = isinstance(lookup.read(target, ""), Citation)
    return is_readable and "`" not in target and parts == [(target, text, True)]
