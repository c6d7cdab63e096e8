"""Marks the NIST publications that a page cites with the roles of sphinxcontrib-bibtex."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ...citing import CitationKind
from ...pubid import try_parse
from ..domain import NistDomain
from ..markup import GENERATED, MARKUP, LinkMarkup, MarkupId
from ..read.source_lines import LineFinder
from .entries import generated_file
from .internals import BibtexData, BibtexWarning, Directive, cited_keys_text
from .keys import ROLE, is_nist_key, keys_in
from .own_entries import identity_of, publication_of


class _Cited(NamedTuple):
    """One key that a role or a directive cites."""

    key: str
    block: nodes.Element  # The source text of this block has the key.
    beside: nodes.Element | None  # We mark the key before this node, or else at the block's end.


def mark_citations(
    app: Sphinx,
    doctree: nodes.document,
    known_prefixes: set[str],
    warnings: Sequence[BibtexWarning],
) -> None:
    """Put an empty placeholder beside each citation of a NIST publication.

    The citation itself belongs to sphinxcontrib-bibtex, so we leave it as it is.
    """
    data, lines, generated = BibtexData(app.env), LineFinder(), generated_file(app)
    series = NistDomain.of(app.env).lookup.settings.series
    directives = list(data.directives(app.env.docname))
    prefixes = sorted({"", *known_prefixes, *(each.key_prefix for each in directives)})
    cited = [*_in_roles(doctree), *_in_directives(doctree, directives, warnings)]
    for key, block, beside in cited:
        # A role has the `:keyprefix:` of a bibliography before its key.
        keys = list(dict.fromkeys(key.removeprefix(prefix) for prefix in prefixes))
        entry = next(filter(None, map(data.entry, keys)), None)
        if entry is None or data.is_in_file(entry.key, generated):
            markup = next(filter(None, map(_of_key, keys)), None)
        else:
            target = publication_of(entry, series)
            is_footnote = beside is None  # No list need have the entry of a `footcite`.
            listed_as = "" if is_footnote else identity_of(entry, series) or ""
            markup = LinkMarkup(target, in_bib_file=True, listed_as=listed_as) if target else None
        if markup:
            node = nodes.inline()
            node[MARKUP] = markup
            node.source, node.line = lines.of_key(key, block)
            if beside is None:
                block.append(node)
            else:
                beside.parent.insert(beside.parent.index(beside), node)
    _mark_generated_footnotes(doctree, data.footnote_names())
    if cited:
        for path in data.files:  # The .bib files decide what each key means.
            app.env.note_dependency(str(path))


def _mark_generated_footnotes(doctree: nodes.document, names: set[str]) -> None:
    """Mark the footnotes of a `footbibliography`, so that their links and words cite nothing."""
    if not names:
        return
    for footnote in doctree.findall(nodes.footnote):
        if names.intersection(footnote["names"]):
            footnote[GENERATED] = True


def _in_roles(doctree: nodes.document) -> Iterator[_Cited]:
    """Yield the keys that the `cite` and `footcite` roles of a page cite."""
    for block in doctree.findall(nodes.TextElement):
        if isinstance(block, (nodes.Inline, nodes.FixedTextElement, nodes.Invisible)):
            continue
        inside = list(_inline_nodes(block))
        for node in inside:
            if text := cited_keys_text(node):
                yield from (_Cited(key, block, node) for key in keys_in(text))
        # `footcite` leaves no node that has its keys, and none at all for an unknown key.
        if "footcite" not in block.rawsource:
            continue
        for role in ROLE.finditer(block.rawsource):
            literals = (node.astext() for node in inside if isinstance(node, nodes.literal))
            if role["foot"] and not any(role[0] in text for text in literals):
                yield from (_Cited(key, block, None) for key in keys_in(role["text"]))


def _inline_nodes(parent: nodes.Element) -> Iterator[nodes.Element]:
    for node in parent.children:
        if isinstance(node, nodes.Element) and isinstance(node, nodes.Inline):
            yield node
            yield from _inline_nodes(node)


def _in_directives(
    doctree: nodes.document, directives: Iterable[Directive], warnings: Sequence[BibtexWarning]
) -> Iterator[_Cited]:
    """Yield the keys that `bibliography` directives list.

    sphinxcontrib-bibtex drops a key that has no entry, so we take such a key from its warning.
    """
    for directive in directives:
        node = doctree.ids.get(directive.node_id)
        if node is None or node.parent is None:
            continue
        block = nodes.Element()
        block.source, block.line = doctree["source"], directive.line
        missing = (each.missing_key for each in warnings if each.line == directive.line)
        yield from (_Cited(key, block, node) for key in (*directive.keys, *missing) if key)


def _of_key(key: str) -> LinkMarkup | None:
    """Return the markup for a NIST key, or None for any other key.

    Another spelling of a NIST identifier counts too, so that a warning can give the key to write.
    """
    return LinkMarkup(key, CitationKind.BIBTEX_KEY) if is_nist_key(key) or try_parse(key) else None


def marked_keys(domain: NistDomain) -> Iterator[tuple[MarkupId, str]]:
    """Yield each citation of a NIST key for which the author has no entry."""
    for markup_id, markup in domain.numbered_citations():
        if isinstance(markup, LinkMarkup) and markup.kind is CitationKind.BIBTEX_KEY:
            yield markup_id, markup.target


def shown_labels(env: BuildEnvironment) -> object:
    """Return what sphinxcontrib-bibtex will print and link, so that we can tell when it changes.

    That extension does not write a page again when a citation on another page renumbers its own.
    """
    if not NistDomain.of(env).lookup.settings.bibtex:
        return None
    return BibtexData(env).labels_and_links()
