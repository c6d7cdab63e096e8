"""What `--fix` does to each link, or why it leaves it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..pubid import PubID, PubIDError
from ..pubid.citations import read_citation, split_role
from ..pubid.urls import doi_url
from ..records import name_of
from . import rst
from .document import Document, Edit
from .judge import Verdict
from .sightings import Link
from .sphinx_project import SphinxProject


class Rewrite(NamedTuple):
    edits: tuple[Edit, ...] = ()
    is_role: bool = False
    left_because: str = ""


def plan_rewrites(
    document: Document,
    verdicts: Iterable[Verdict],
    project: SphinxProject | None,
    shared_names: set[str],
) -> dict[Link, Rewrite]:
    links = {v.sighting: v for v in verdicts if isinstance(v.sighting, Link) and v.pubid}
    if document.syntax == "markdown":
        has_roles = bool(project and project.reads_markdown)
    else:
        # A README is shown by code hosts and package indexes, which do not know the role.
        has_roles = bool(project) or document.path.stem.lower() != "readme"
    referred_to = shared_names | rst.names_used(document.text) if any(k.name for k in links) else ()
    rewrites = {}
    for link, verdict in links.items():
        can_be_role = has_roles and link.form == "inline" and link.name not in referred_to
        if reason := _obstacle(link, verdict):
            rewrites[link] = Rewrite(left_because=reason)
        elif can_be_role and (edits := _as_role(document, link, verdict, project)):
            rewrites[link] = Rewrite(edits, is_role=True)
        else:
            rewrites[link] = _with_better_url(link, verdict, keeps_visible_text=has_roles)
    # Two links of one name must keep one URL, or docutils warns of a duplicate.
    unchanged = {link.name for link, rewrite in rewrites.items() if not rewrite.edits} - {""}
    for link, rewrite in rewrites.items():
        if link.name in unchanged and rewrite.edits and not rewrite.is_role:
            rewrites[link] = Rewrite(left_because="another link of the same name has to stay")
    return rewrites


def _obstacle(link: Link, verdict: Verdict) -> str:
    kinds = {problem.kind for problem in verdict.problems}
    if "mismatch" in kinds:
        return "its text names another publication; correct one of the two"
    return link.frozen or ("no source knows the publication" if "unknown" in kinds else "")


def _with_better_url(link: Link, verdict: Verdict, *, keeps_visible_text: bool) -> Rewrite:
    if not verdict.better_url:
        is_legacy = any(problem.kind == "legacy" for problem in verdict.problems)
        return Rewrite(left_because="no source verifies a DOI for it" if is_legacy else "")
    if link.form == "bare" and keeps_visible_text:
        return Rewrite(left_because="the URL is its own text; write a :nist: role in its place")
    url = verdict.better_url + _fragment(link)
    if url.endswith("_") and link.name:  # reStructuredText would take it for a name
        url = url[:-1] + "%5F"
    return Rewrite((Edit(*link.url_span, url),))


def _fragment(link: Link) -> str:
    fragment = link.url.partition("#")[2]
    return f"#{fragment}" if fragment else ""


def _as_role(
    document: Document, link: Link, verdict: Verdict, project: SphinxProject | None
) -> tuple[Edit, ...]:
    """The edits around the link's text, which stays as it is. Empty if a role would not do."""
    assert verdict.pubid is not None
    target = _role_target(verdict.pubid, verdict)
    if not target:
        return ()
    text_start, text_end = link.text_span
    text = document.text[text_start:text_end]
    is_rst = document.syntax == "rst"
    is_plain = (
        " ".join(text.split()) == str(verdict.pubid)
        and target == name_of(verdict.pubid)
        and (project is None or project.has_default_wording)
    )
    target += _fragment(link)
    if not _reads_back(text, target, is_rst):
        return ()
    opening = Edit(link.start, text_start, ":nist:`" if is_rst else "{nist}`")
    if is_plain:
        return opening, Edit(text_end, link.end, f"{_fragment(link)}`")
    if is_rst:  # which keeps a line break before the "<"
        bracket = document.text.rindex("<", text_end, link.url_span[0])
        return opening, Edit(bracket, link.end, f"<{target}>`")
    return opening, Edit(text_end, link.end, f" <{target}>`")


def _role_target(pubid: PubID, verdict: Verdict) -> str:
    """The short form if that links the same edition even with no records file; else the DOI."""
    assert verdict.knowledge is not None
    found = verdict.knowledge.found
    by_rule = (pubid.by_rule().url or "").lower()
    if pubid.typed_doi:
        return name_of(pubid) if by_rule == doi_url(pubid.typed_doi).lower() else pubid.typed_doi
    if found is None:
        # Few drafts have the DOI that the rule gives, and an old spelling may be the DOI's own.
        if pubid.stage or not pubid.doi:
            return ""
        return name_of(pubid) if by_rule == doi_url(pubid.doi).lower() else pubid.doi
    is_same = found.pubid.without("update") == pubid.as_issued().without("update")
    # The feed has no DOI for many an old final that does have one, but a draft's would be dead.
    if is_same and (by_rule in verdict.knowledge.urls or not (found.record.doi or pubid.stage)):
        return name_of(pubid)
    return found.record.doi


def _reads_back(text: str, target: str, is_rst: bool) -> bool:
    """Whether the role would mean what the link did: a `;` or a `!` in the text may not let it."""
    if is_rst:
        text = rst.as_role_text(text)
    items = split_role(f"{text} <{target}>", ())
    try:
        read_citation(target)
    except PubIDError:
        return False
    return "`" not in target and [item[1:] for item in items] == [(target, text, True)]
