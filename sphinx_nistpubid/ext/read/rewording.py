"""Keeps a role's words right when the settings or the records change after the role has run."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from docutils import nodes

from ...citing import CitationKind, Lookup, Wording
from ..domain import NistDomain
from ..markup import MARKUP, CiteMarkup, CitingMarkup, RoleMarkup, placeholders
from .collect import in_its_surroundings

FetchRecords = Callable[[Iterable[CitingMarkup]], None]
_ROLE = re.compile(r"[:{]nist(?::([a-z-]+))?[:}]`([^`]+)`")


def current_wording(lookup: Lookup, role: RoleMarkup) -> Wording:
    """Return the words that the role would print with the present settings and records."""
    return lookup.wording(role.kind, role.typed, role.target, role.own_text)


def pages_to_reread(domain: NistDomain, fetch_records: FetchRecords) -> list[str]:
    """Return the pages whose doctree has a citation in words that are no longer right."""
    # Equal citations mostly share one object, so each object is looked at only once.
    roles = {
        id(each): each
        for page in domain.pages.values()
        for each in page.markup
        if isinstance(each, RoleMarkup)
    }
    fetch_records(role for role in roles.values() if role.is_quoted)
    reworded = {
        key for key, role in roles.items() if role.wording != current_wording(domain.lookup, role)
    }
    # These settings decide which editions a page cites, and so what its mentions mean.
    settings = domain.lookup.settings
    inputs = repr((settings.default_edition, settings.controls, settings.series))
    if domain.data.get("mention_inputs") != inputs:
        domain.data["mention_inputs"] = inputs
        reworded |= {key for key, role in roles.items() if role.kind is CitationKind.MENTION}
    return [
        docname
        for docname, page in domain.pages.items()
        if not reworded.isdisjoint(map(id, page.markup))
    ]


def citations_in_headings(source: str, lookup: Lookup) -> Iterator[CiteMarkup]:
    """Yield the citations on each line of a page's source that looks like a heading.

    The parser makes a section's id from the words of its heading, so under `nist_sync` we need the
    records before the page is parsed. A citation too many does no harm.
    """
    if "nist" not in source:
        return
    for line, below in pairwise([*source.splitlines(), ""]):
        is_underlined = len(set(below.strip())) == 1 and not below.strip().isalnum()
        if is_underlined or line.lstrip().startswith("#"):
            yield from citations_in_text(line, lookup)


def citations_in_text(source: str, lookup: Lookup) -> Iterator[CiteMarkup]:
    """Yield the citations of whatever looks like one of our roles in a source text."""
    for name, text in _ROLE.findall(source):
        kind = CitationKind.of_role(name)
        yield from (CiteMarkup(part.target, {}, kind=kind) for part in lookup.split(text, kind))


def reword_quoted_citations(
    doctree: nodes.document, lookup: Lookup, fetch_records: FetchRecords
) -> None:
    """Under `nist_sync`, give the citations in headings and captions their final words now.

    Sphinx copies those words while it reads the page, which is before the sync. All other
    citations get their final words when the page is written.
    """
    quoted = [
        node
        for node in placeholders(doctree)
        if isinstance(node.get(MARKUP), RoleMarkup)
        and in_its_surroundings(node[MARKUP], node).is_quoted
    ]
    fetch_records(node[MARKUP] for node in quoted)
    for node in quoted:
        wording = current_wording(lookup, node[MARKUP])
        if wording != node[MARKUP].wording:
            node[MARKUP] = node[MARKUP]._replace(wording=wording)
            node[:] = [nodes.Text(wording.link_text)]
