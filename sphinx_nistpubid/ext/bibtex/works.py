"""`nist_bibtex_all_citations`: puts the works that we cite into sphinxcontrib-bibtex's list.

That extension needs its entries before any page is read, so a sync notes the cited works in the
records file. The entry of each work has a keyword, by which the author's filter lists it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any, TypeGuard, cast

from docutils import nodes
from docutils.parsers.rst.states import Inliner
from sphinx import addnodes
from sphinx.environment import BuildEnvironment

from ...citing import CitationKind, CitedPublication, Finding, FindingKind, Lookup
from ...pubid import PubID, parse_printed
from ...pubid.citations import Citation
from ...records import is_web_url, name_of
from ...records.lockfile import RecordsFile
from ..domain import NistDomain
from ..markup import (
    MARKUP_ID,
    CiteMarkup,
    CitingMarkup,
    LinkMarkup,
    Markup,
    MarkupId,
    citations_in,
    placeholders,
)
from ..read.options import read_options
from .keys import keys_in

KEYWORD = "nist-cited"


def works_to_list(domains: Iterable[NistDomain], records_file: RecordsFile) -> dict[str, str]:
    """Return `RecordsFile.bibtex_works` for a sync that has brought these records."""
    works = {}
    for domain in domains:
        lookup = domain.lookup.with_records(records_file)
        for publication in _works(domain.citations(), lookup).values():
            works[str(publication.pubid.by_rule())] = publication.reference.url
    return works


def listed_works(lookup: Lookup) -> dict[PubID, CitedPublication]:
    """Return the works that the last sync has noted, by edition."""
    if not (lookup.settings.bibtex_all_citations and lookup.records_file):
        return {}
    works = {}
    for identifier, link in lookup.records_file.bibtex_works.items():
        if pubid := parse_printed(identifier, lookup.settings.series):
            publication = lookup.publication_of(Citation(pubid))
            if is_web_url(link):  # The project may cite an earlier printing, or give its own link.
                publication.details["url"] = link
            works[publication.edition] = publication
    return works


def works_without_entry(domain: NistDomain) -> Iterator[tuple[Finding, MarkupId, str]]:
    """Yield a finding at the first citation of each work that this build's .bib file lacks."""
    lookup = domain.lookup
    if not (lookup.settings.bibtex_all_citations and lookup.records_file):
        return
    missing = _works(domain.citations(), lookup).keys() - domain.bibtex_works
    fix = "build again" if lookup.settings.sync else "run 'nistpubid sync'"
    for markup_id, each in domain.numbered_citations() if missing else ():
        for publication in lookup.linked_publications(each.target, each.kind):
            # A publication with no record has a finding already, unless a `nist-cite` links it.
            if publication.edition in missing and (publication.found or _has_options(each)):
                missing.remove(publication.edition)
                message = f"{name_of(publication.edition)} has no BibTeX entry yet; {fix}"
                yield Finding(FindingKind.UNSYNCED, message), markup_id, str(each.target)


def _has_options(markup: CitingMarkup) -> TypeGuard[CiteMarkup]:
    return isinstance(markup, CiteMarkup) and bool(markup.options)


def _works(citations: Iterable[CitingMarkup], lookup: Lookup) -> dict[PubID, CitedPublication]:
    """Return the newest cited printing of each edition that needs an entry with our keyword.

    An edition needs none if only keys cite it, or if the list already has the author's entry.
    """
    publications_of = cache(lookup.linked_publications)
    printings: dict[PubID, dict[CitedPublication, None]] = defaultdict(dict)
    wanted, in_own_entries = set(), set()
    for each in citations:
        for publication in publications_of(each.target, each.kind):
            printings[publication.edition][_with_own_link(publication, each, lookup)] = None
            if not _is_bibtex_role(each):
                wanted.add(publication.edition)
            elif each.in_bib_file and not each.is_footnote:
                in_own_entries.add(publication.edition)
    return {edition: _described(printings[edition]) for edition in wanted - in_own_entries}


def _is_bibtex_role(markup: CitingMarkup) -> TypeGuard[LinkMarkup]:
    """Tell whether the markup stands for a role or a directive of sphinxcontrib-bibtex."""
    if not isinstance(markup, LinkMarkup):
        return False
    return markup.in_bib_file or markup.kind is CitationKind.BIBTEX_KEY


def _with_own_link(
    publication: CitedPublication, markup: CitingMarkup, lookup: Lookup
) -> CitedPublication:
    """Return the publication with the details that the markup gives, if it is a `nist-cite`."""
    if not _has_options(markup):
        return publication
    detailed = CitedPublication.alone(publication.spellings[0], publication.found)
    details = read_options(markup.options, lookup.settings).details
    detailed.details = {name: details[name] for name in ("doi", "url") if name in details}
    return detailed


def _described(printings: Iterable[CitedPublication]) -> CitedPublication:
    """Return the printing that the entry describes. The author's own link goes before the rest."""
    by_name = sorted(printings, key=lambda each: (each.pubid, each.reference.url))
    return max(by_name, key=lambda each: (bool(each.details), each.recency()))


def cite_own_entries(
    env: BuildEnvironment, doctree: nodes.document, keys: Mapping[PubID, str], prefixes: set[str]
) -> None:
    """Have each work on the page count as cited, if the author has an own entry for it.

    We cannot give that entry our keyword, so this is what puts it into the list. `keys` maps each
    such edition to the author's key, and `prefixes` has the values of `:keyprefix:`.
    """
    domain = NistDomain.of(env)
    page = domain.pages[env.docname]
    roles = (n for n in doctree.findall(addnodes.pending_xref) if n.get("refdomain") == "cite")
    cited = {key for node in roles for key in keys_in(node["reftarget"])}
    for node in placeholders(doctree):
        if MARKUP_ID not in node:
            continue
        markup = page.markup[node[MARKUP_ID].position]
        for key in _own_keys_of(markup, keys, domain.lookup):
            spellings = {key, *(prefix + key for prefix in prefixes)} - cited
            if not spellings:
                continue
            cited |= spellings
            mark = _mark_as_cited(env, doctree, ",".join(sorted(spellings)))
            if isinstance(node.parent, nodes.paragraph) and not markup.conditions:
                node.parent.insert(node.parent.index(node), mark)
            else:
                doctree.append(nodes.paragraph("", "", mark))


def _own_keys_of(markup: Markup, keys: Mapping[PubID, str], lookup: Lookup) -> Iterator[str]:
    """Yield the author's key for each work that the markup cites, unless it is a BibTeX role."""
    for each in citations_in(markup):
        if not _is_bibtex_role(each):
            cited = lookup.linked_publications(each.target, each.kind)
            yield from (keys[work.edition] for work in cited if work.edition in keys)


def _mark_as_cited(env: BuildEnvironment, doctree: nodes.document, keys: str) -> nodes.inline:
    """Run the role `cite:empty`, and return an empty node to which the entry can link back.

    The role's own node would give a warning if no bibliography lists the key.
    """
    inliner = cast("Any", Inliner())
    inliner.document, inliner.reporter = doctree, doctree.reporter
    role = cast("Any", env.get_domain("cite").role("empty"))
    (node,), _ = role("cite:empty", keys, keys, 1, inliner)
    return nodes.inline(ids=node["ids"])
