"""Marks the NIST publications that a page cites with the roles of sphinxcontrib-bibtex."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ...citing import BIBTEX_KEY
from ...pubid import try_parse
from ..domain import NistDomain
from ..markup import GENERATED, MARKUP, LinkMarkup, MarkupId
from ..read.source_lines import LineFinder
from .entries import generated_file
from .internals import BibtexData, BibtexWarning, Directive
from .keys import ROLE, keys_in
from .own_entries import publication_of

# A key, the block whose source has it, and the node before which to mark it, if there is one.
_Cited = tuple[str, nodes.Element, nodes.Element | None]


def mark_citations(
    app: Sphinx,
    doctree: nodes.document,
    known_prefixes: set[str],
    warnings: Sequence[BibtexWarning],
) -> None:
    """Put an empty placeholder beside each citation. The citation itself is not ours to change."""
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
            markup = LinkMarkup(target, in_bib_file=True) if target else None
        if markup:
            node = nodes.inline()
            node[MARKUP] = markup
            node.source, node.line = lines.of_key(key, block)
            parent = block if beside is None else beside.parent
            parent.insert(len(parent) if beside is None else parent.index(beside), node)
    # The links and names in the footnotes of a `footbibliography` are no further citations.
    if names := data.footnote_names():
        for footnote in doctree.findall(nodes.footnote):
            if names.intersection(footnote["names"]):
                footnote[GENERATED] = True
    for path in data.files if cited else ():  # They decide what each key means.
        app.env.note_dependency(str(path))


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


def _in_directives(
    doctree: nodes.document, directives: Iterable[Directive], warnings: Sequence[BibtexWarning]
) -> Iterator[_Cited]:
    """Yield the keys that `bibliography` directives list. Only a warning names an unknown one."""
    for directive in directives:
        node = doctree.ids.get(directive.node_id)
        if node is None or node.parent is None:
            continue
        block = nodes.Element()
        block.source, block.line = doctree["source"], directive.line
        missing = (each.missing_key for each in warnings if each.line == directive.line)
        yield from ((key, block, node) for key in (*directive.keys, *missing) if key)


def _of_key(key: str) -> LinkMarkup | None:
    """Mark a NIST key. Any other spelling counts too, so that it gets the key to write."""
    is_nist = key.upper().startswith(("NIST.", "NBS.")) or try_parse(key)
    return LinkMarkup(key, BIBTEX_KEY) if is_nist else None


def marked_keys(domain: NistDomain) -> Iterator[tuple[MarkupId, str]]:
    """Yield each citation of a NIST key for which the author has no entry."""
    for docname, page in domain.pages.items():
        for position, markup in enumerate(page.markup):
            if isinstance(markup, LinkMarkup) and markup.role == BIBTEX_KEY:
                yield MarkupId(docname, position), markup.target


def shown_labels(env: BuildEnvironment) -> object:
    """Return what sphinxcontrib-bibtex will print and link, so that we can tell when it changes.

    That extension does not write a page again when a citation on another page renumbers its own.
    """
    if not NistDomain.of(env).lookup.settings.bibtex:
        return None
    return BibtexData(env).labels_and_links()
