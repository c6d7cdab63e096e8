"""`nist_bibtex_all_citations`: puts the works that we cite into sphinxcontrib-bibtex's list.

That extension needs its entries before any page is read, so a sync notes the cited works in the
records file. The entry of each work has a keyword, by which the author's filter lists it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeGuard

from docutils import nodes
from sphinx.environment import BuildEnvironment

from ...citing import CitationKind, CitedPublication, CitedWorks, Finding, FindingKind, Lookup
from ...pubid import PubID, parse_printed
from ...pubid.citations import Citation
from ...records import ReferenceData, is_web_url, name_of
from ...records.lockfile import ListedWork
from ..domain import NistDomain
from ..markup import (
    MARKUP_ID,
    CitingMarkup,
    LinkMarkup,
    Markup,
    MarkupId,
    citations_in,
    placeholders,
)
from .internals import cited_keys_text, mark_as_cited
from .keys import keys_in

KEYWORD = "nist-cited"


def works_with_entry(domain: NistDomain, works: CitedWorks) -> dict[PubID, CitedPublication]:
    """Map each edition that needs an entry with our keyword to the printing that it describes.

    An edition needs none if only keys cite it, or if the list already has the author's entry.
    """
    wanted: set[PubID] = set()
    in_own_entries: set[PubID] = set()
    for each in domain.citations():
        if not is_bibtex_role(each):
            wanted.update(cited.edition for cited in works.cited_by(each.target, each.kind))
        elif each.listed_as:
            own = works.lookup.linked_publications(each.listed_as, CitationKind.IDENTIFIER)
            in_own_entries.update(publication.edition for publication in own)
    return {edition: works.editions[edition].described for edition in wanted - in_own_entries}


def as_listed(publication: CitedPublication) -> ListedWork:
    """Return what the records file notes about a work. `listed_works` reads that back."""
    reference = publication.reference
    corrections = tuple(sorted(publication.details.items()))
    keyed_as = str(reference.keyed_as or "")
    return ListedWork(str(reference.pubid), reference.url, corrections, keyed_as)


def listed_works(lookup: Lookup) -> dict[PubID, tuple[ListedWork, ReferenceData]]:
    """Return the works that the last sync has noted, by edition."""
    if not (lookup.settings.bibtex_all_citations and lookup.records_file):
        return {}
    works = {}
    for work in lookup.records_file.bibtex_works:
        if pubid := parse_printed(work.identifier, lookup.settings.series):
            publication = lookup.publication_of(Citation(pubid))
            publication.correct(dict(work.corrections))
            if is_web_url(work.link):  # The project may cite an earlier printing.
                publication.correct({"url": work.link})
            keyed_as = parse_printed(work.keyed_as, lookup.settings.series)
            works[publication.edition] = work, publication.reference._replace(keyed_as=keyed_as)
    return works


def works_without_entry(
    domain: NistDomain, works: CitedWorks, *, is_translated: bool
) -> Iterator[tuple[Finding, MarkupId, str]]:
    """Yield a finding at the first citation of each work whose entry is missing or out of date.

    In a translated project, another language may cite a newer printing, which the entry then links.
    """
    lookup, findings = domain.lookup, {}
    fix = "build again" if lookup.settings.sync else "run 'nistpubid sync'"
    for edition, publication in works_with_entry(domain, works).items():
        listed, now = domain.bibtex_works.get(edition), as_listed(publication)
        # A publication with no record has a finding already, unless a `nist-cite` describes it.
        if listed is None and (publication.found or publication.details):
            message = f"{name_of(edition)} has no BibTeX entry yet; {fix}"
            findings[edition] = Finding(FindingKind.UNSYNCED, message, may_be_new=True)
        elif listed and _has_changed(listed, now, is_translated):
            message = (
                f"the BibTeX entry of {name_of(edition)} has an old link or old details; {fix}"
            )
            findings[edition] = Finding(FindingKind.UNSYNCED, message, may_be_new=True)
    for markup_id, each in domain.numbered_citations() if findings else ():
        for publication in works.cited_by(each.target, each.kind):
            if publication.edition in findings:
                yield findings.pop(publication.edition), markup_id, str(each.target)


def _has_changed(listed: ListedWork, now: ListedWork, is_translated: bool) -> bool:
    return listed.corrections != now.corrections or not (is_translated or listed.link == now.link)


def is_bibtex_role(markup: CitingMarkup) -> TypeGuard[LinkMarkup]:
    """Tell whether the markup stands for a role or a directive of sphinxcontrib-bibtex."""
    if not isinstance(markup, LinkMarkup):
        return False
    return markup.in_bib_file or markup.kind is CitationKind.BIBTEX_KEY


def cite_entries(
    env: BuildEnvironment, doctree: nodes.document, keys: Mapping[PubID, str], prefixes: set[str]
) -> None:
    """Have each work on the page count as cited, if its entry lacks our keyword.

    That is what puts such an entry into the list. `keys` maps each such edition to the key of its
    entry, and `prefixes` has the values of `:keyprefix:`.
    """
    domain = NistDomain.of(env)
    page = domain.pages[env.docname]
    cited = {key for node in doctree.findall() for key in keys_in(cited_keys_text(node))}
    for node in placeholders(doctree):
        if MARKUP_ID not in node:
            continue
        markup = page.markup[node[MARKUP_ID].position]
        for key in _keys_of(markup, keys, domain.lookup):
            spellings = {key, *(prefix + key for prefix in prefixes)} - cited
            if not spellings:
                continue
            cited |= spellings
            mark = mark_as_cited(env, doctree, ",".join(sorted(spellings)))
            if isinstance(node.parent, nodes.paragraph) and not markup.conditions:
                node.parent.insert(node.parent.index(node), mark)
            else:
                doctree.append(nodes.paragraph("", "", mark))


def _keys_of(markup: Markup, keys: Mapping[PubID, str], lookup: Lookup) -> Iterable[str]:
    """Yield the key for each work that the markup cites, unless it is a BibTeX role."""
    for each in citations_in(markup):
        if not is_bibtex_role(each):
            cited = lookup.linked_publications(each.target, each.kind)
            yield from (keys[work.edition] for work in cited if work.edition in keys)
