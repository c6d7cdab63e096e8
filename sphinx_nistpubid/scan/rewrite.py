"""What `--fix` does to each link, or why it leaves it."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..pubid import STYLES, PubID, PubIDError, parse, try_parse
from ..pubid.citations import Citation, read_citation, settle_edition, split_role
from ..pubid.model import FILE
from ..records import name_of
from ..records.landing import is_file, is_todays
from ..records.matching import match_in_source
from . import rst
from .document import Document, Edit
from .judge import Verdict
from .sightings import Link
from .sphinx_project import SphinxProject

_STYLES = tuple(dict.fromkeys(STYLES.values()))  # without the aliases


class Rewrite(NamedTuple):
    edits: tuple[Edit, ...] = ()
    is_role: bool = False
    left_because: str = ""


def plan_rewrites(
    document: Document,
    verdicts: Iterable[Verdict],
    project: SphinxProject | None,
    shared_names: set[str],
    *,
    urls_only: bool,
) -> dict[Link, Rewrite]:
    links = {v.sighting: v for v in verdicts if isinstance(v.sighting, Link) and v.pubid}
    # Code hosts and package indexes do not know the role.
    is_page = document.syntax in ("rst", "markdown") and project and project.reads(document.path)
    referred_to = shared_names | rst.names_used(document.text) if any(k.name for k in links) else ()
    rewrites = {}
    for link, verdict in links.items():
        can_be_role = is_page and link.form == "inline" and link.name not in referred_to
        if verdict.is_kept:
            rewrites[link] = Rewrite()
        elif reason := _obstacle(link, verdict):
            rewrites[link] = Rewrite(left_because=reason)
        elif (
            project
            and can_be_role
            and not urls_only
            and (edits := _as_role(document, link, verdict, project))
        ):
            rewrites[link] = Rewrite(edits, is_role=True)
        else:
            rewrites[link] = _with_better_url(link, verdict, bool(is_page and not urls_only))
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
    unknown = "no source knows the publication" if "unknown" in kinds else ""
    return link.frozen or unknown or verdict.obstacle


def _with_better_url(link: Link, verdict: Verdict, keeps_visible_text: bool) -> Rewrite:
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
    document: Document, link: Link, verdict: Verdict, project: SphinxProject
) -> tuple[Edit, ...]:
    """The edits around the link's text, which stays as it is. Empty if a role would not do."""
    target = _role_target(link, verdict, project)
    text_start, text_end = link.text_span
    text = document.text[text_start:text_end]
    is_rst = document.syntax == "rst"
    if not target or not _reads_back(text, target + _fragment(link), is_rst):
        return ()

    def opening(role: str, start: int = link.start) -> Edit:
        return Edit(start, text_start, f":{role}:`" if is_rst else f"{{{role}}}`")

    closing = Edit(text_end, link.end, f"{_fragment(link)}`")
    if role := _role_that_prints(text, target, project, has_fragment=bool(_fragment(link))):
        return opening(role), closing
    # The role prints the "NIST" that stood before the link.
    before = re.search(r"(?<![^\s(])NIST \Z", document.text[max(0, link.start - 6) : link.start])
    if before and _role_that_prints(f"NIST {text}", target, project, has_fragment=True) == "nist":
        return opening("nist", link.start - len(before[0])), closing
    target += _fragment(link)
    if is_rst:  # which keeps a line break before the "<"
        bracket = document.text.rindex("<", text_end, link.url_span[0])
        return opening("nist"), Edit(bracket, link.end, f"<{target}>`")
    return opening("nist"), Edit(text_end, link.end, f" <{target}>`")


def _role_that_prints(text: str, target: str, project: SphinxProject, *, has_fragment: bool) -> str:
    """The role that, given just `text`, prints it and cites `target`. Empty if there is none."""
    text, meant = " ".join(text.split()), parse(target)
    try:
        citation = read_citation(text)
    except PubIDError:
        return ""
    citation = settle_edition(citation, latest=False, latest_by_default=project.latest_by_default)
    pubid, name = citation.pubid, citation.pubid.as_typed.name
    if pubid != meant or meant.typed_doi or citation.latest or citation.fragment or ";" in text:
        return ""
    if (has_fragment and (citation.after or name)) or pubid.url != meant.url:
        return ""
    if name:
        return "nist"
    for role, style in (("nist", project.inline_style), *((f"nist:{s}", s) for s in _STYLES)):
        if style and project.inline_publisher is not None:
            printed = pubid.in_text(style, publisher=project.inline_publisher)
            if citation.before + printed + citation.after == text:
                return role
    return ""


def _role_target(link: Link, verdict: Verdict, project: SphinxProject) -> str:
    """The short form if that leads to the same record, before and after a sync; else the DOI."""
    pubid, record, search = verdict.pubid, verdict.lands_on, verdict.search
    assert pubid is not None and search is not None
    if not search.answer.found and not pubid.typed_doi:
        return _unverified_target(link, pubid, project)
    if record is None:
        return ""
    url = (record.url or "").lower()
    own = search.related.read(record.id) or pubid
    for short in (own.without("update").by_rule(), own.by_rule()):
        synced = match_in_source(search.related, short)
        # The feed has no DOI for many an old final that does have one, but a draft's would be dead.
        is_right_by_rule = (short.url or "").lower() == url or not (record.doi or short.stage)
        is_right_when_synced = synced is None or (synced.url or "").lower() == url
        if is_right_by_rule and is_right_when_synced and _names_one_edition(short, project):
            return name_of(short)
    return record.doi


def _unverified_target(link: Link, pubid: PubID, project: SphinxProject) -> str:
    """With no record, nothing says whether the short form would lead on to an update."""
    is_csrc_file = is_file(link.url) and pubid.as_typed.link != FILE
    if pubid.as_typed.url or is_csrc_file or not pubid.doi:
        return ""
    is_any_printing = not is_todays(link.url) and pubid.by_rule().doi == pubid.doi
    return name_of(pubid) if is_any_printing and _names_one_edition(pubid, project) else pubid.doi


def _names_one_edition(pubid: PubID, project: SphinxProject) -> bool:
    """Whether its short form, in a role, means just it."""
    typed = Citation(try_parse(name_of(pubid)) or pubid)
    meant = settle_edition(typed, latest=False, latest_by_default=project.latest_by_default)
    return meant.pubid == pubid and not meant.latest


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
