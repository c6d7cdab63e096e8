"""Marks the NIST publications that a page cites with the roles of sphinxcontrib-bibtex."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ...pubid import try_parse
from ...pubid.urls import split_fragment
from ...records import clean_doi
from ...records.citing import BIBTEX_KEY
from ..domain import NistDomain
from ..markup import GENERATED, MARKUP, LinkMarkup
from ..read.source_lines import LineFinder
from .entries import generated_file
from .keys import ROLE, keys_in


def mark_bibtex_citations(app: Sphinx, doctree: nodes.document) -> None:
    """Put an empty placeholder beside each citation. The citation itself is not ours to change."""
    if not NistDomain.of(app.env).lookup.settings.bibtex:
        return
    domain: Any = app.env.get_domain("cite")
    generated, lines = domain.bibdata.bibfiles[generated_file(app)].keys, LineFinder()
    cited = [*_in_roles(doctree), *_in_directives(doctree, domain, app.env.docname)]
    for key, block, beside in cited:
        entry = domain.bibdata.data.entries.get(key)
        is_ours = entry is None or entry.key in generated
        if markup := _of_key(key) if is_ours else _of_own_entry(entry.fields):
            node = nodes.inline()
            node[MARKUP] = markup
            node.source, node.line = lines.of_key(key, block)
            parent = block if beside is None else beside.parent
            parent.insert(len(parent) if beside is None else parent.index(beside), node)
    # The links and names in the footnotes of a `footbibliography` are no further citations.
    for footnote in doctree.findall(nodes.footnote):
        is_typed = footnote.rawsource or footnote.line
        if isinstance(footnote.parent, nodes.container) and not is_typed:
            footnote[GENERATED] = True
    for path in domain.bibdata.bibfiles if cited else ():  # They decide what each key means.
        app.env.note_dependency(str(path))


# A key, the block whose source has it, and the node before which to mark it, if there is one.
_Cited = tuple[str, nodes.Element, nodes.Element | None]


def _in_roles(doctree: nodes.document) -> Iterator[_Cited]:
    for block in doctree.findall(nodes.TextElement):
        if isinstance(block, (nodes.Inline, nodes.FixedTextElement, nodes.Invisible)):
            continue
        inside = list(_inline_nodes(block))
        for node in inside:
            if isinstance(node, addnodes.pending_xref) and node.get("refdomain") == "cite":
                yield from ((key, block, node) for key in keys_in(node["reftarget"]))
        # `footcite` leaves no node that has its keys, and none at all for an unknown key.
        for role in ROLE.finditer(block.rawsource) if "footcite" in block.rawsource else ():
            literals = (node.astext() for node in inside if isinstance(node, nodes.literal))
            if role["foot"] and not any(role[0] in text for text in literals):
                yield from ((key, block, None) for key in keys_in(role["text"]))


def _inline_nodes(parent: nodes.Element) -> Iterator[nodes.Element]:
    for node in parent.children:
        if isinstance(node, nodes.Element) and isinstance(node, nodes.Inline):
            yield node
            yield from _inline_nodes(node)


def _in_directives(doctree: nodes.document, domain: Any, docname: str) -> Iterator[_Cited]:
    """A `bibliography` directive can list further keys."""
    for (page, node_id), bibliography in domain.bibliographies.items():
        if page == docname and (node := doctree.ids.get(node_id)) is not None and node.parent:
            directive = nodes.Element()
            directive.source, directive.line = doctree["source"], bibliography.line
            yield from ((key, directive, node) for key in bibliography.keys)


def _of_key(key: str) -> LinkMarkup | None:
    """Any other spelling of an identifier counts too, so that it gets the key to write."""
    is_nist = key.upper().startswith(("NIST.", "NBS.")) or try_parse(key)
    return LinkMarkup(key, BIBTEX_KEY) if is_nist else None


def _of_own_entry(fields: Any) -> LinkMarkup | None:
    doi, url = (fields.get(name, "").replace("\\", "").strip("{} ") for name in ("doi", "url"))
    urls = (url, *re.findall(r"\\url\{([^{}]*)\}", fields.get("howpublished", "")))
    targets = (clean_doi(doi), *(split_fragment(each)[0] for each in urls))
    return next((LinkMarkup(target) for target in targets if try_parse(target)), None)


def shown_labels(env: BuildEnvironment) -> object:
    """Return what sphinxcontrib-bibtex will print and link, so that we can tell when it changes.

    That extension does not write a page again when a citation on another page renumbers its own.
    """
    if not NistDomain.of(env).lookup.settings.bibtex:
        return None
    domain: Any = env.get_domain("cite")
    entries = [
        (each.key, each.citation_id, each.bibliography_key.docname, each.formatted_entry.label)
        for each in domain.citations
    ]
    backlinks = [
        (each.docname, each.citation_ref_id, each.targets) for each in domain.citation_refs
    ]
    return sorted(entries), sorted(backlinks)
