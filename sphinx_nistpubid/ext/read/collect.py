"""Collects a page's markup from its finished doctree, so that only what is shown counts."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import cast

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from ...citing import CitationKind, Lookup
from ...citing.lookup import target_of_link
from ...citing.mentions import Reading
from ...pubid import PubIDError
from ..cache import digest
from ..domain import NistDomain
from ..markup import (
    ADDRESSES,
    GENERATED,
    MARKUP,
    MARKUP_ID,
    CiteMarkup,
    Condition,
    LinkMarkup,
    Markup,
    MarkupId,
    Page,
    RoleMarkup,
    Section,
    targets_and_kinds,
)
from ..sphinx_internals import clean_astext, set_label_text
from .source_lines import LineFinder

_NIST_URL = re.compile(r"nist\.gov/|10\.6028[/%]", re.IGNORECASE)
_NEVER_SHOWN = (nodes.substitution_definition, nodes.system_message)
_QUOTED_ELSEWHERE = (nodes.title, nodes.subtitle, nodes.rubric, nodes.caption, nodes.term)
_TODOS_ARE_SHOWN = Condition("ifconfig", "todo_include_todos")


def collect(app: Sphinx, doctree: nodes.document) -> None:
    """Move the markup of a page's placeholders and links to the domain, with their locations."""
    docname, domain = app.env.docname, NistDomain.of(app.env)
    collected: list[Markup] = []
    locations: list[tuple[str, int | None]] = []
    lines = LineFinder()
    sections: dict[int, Section] = {}
    absolute = cache(_absolute)
    uncited: dict[str, None] = {}
    toctrees: dict[str, int] = {}
    if domain.lookup.settings.cite_links:
        _mark_toctree_links(doctree, lines)
    for node, conditions in _marked_nodes(doctree, ()):
        if isinstance(node, addnodes.toctree):
            toctrees = dict.fromkeys(node["includefiles"], len(collected)) | toctrees
            continue
        markup: Markup | None = node.attributes.pop(MARKUP, None)
        source, line = node.source, node.line
        if markup is None:
            url = node["refuri"]
            markup = _link_markup(url)
            if not domain.lookup.settings.cite_links:
                uncited[markup.target] = None
                continue
            source, line = lines.of_link(node, _surroundings(node)[0])
        elif isinstance(markup, RoleMarkup):
            find = lines.of_mention if markup.kind is CitationKind.MENTION else lines.of_role
            source, line = find(node, _surroundings(node)[0])
            markup = in_its_surroundings(markup, node)
        elif isinstance(markup, CiteMarkup):
            _name_labels(app, doctree, node, markup.target)
        if isinstance(markup, (RoleMarkup, LinkMarkup)) and markup.may_name_control:
            markup = markup._replace(section=_section_of(node, sections))
        if source and source.endswith("<autosummary>"):
            source, line = f"docstring of {_summarised_object(node)}", 1
        node[MARKUP_ID] = MarkupId(docname, len(collected))
        collected.append(markup._replace(conditions=conditions) if conditions else markup)
        locations.append((absolute(source or app.env.doc2path(docname)), line))
    addresses = doctree.attributes.pop(ADDRESSES, ())
    _give_mentions_page_editions(collected, (*uncited, *addresses), domain.lookup)
    if collected:
        domain.pages[docname] = Page(
            tuple(collected), tuple(locations), digest(collected), tuple(toctrees.items())
        )
    if uncited:
        domain.uncited_links[docname] = tuple(uncited)


def _give_mentions_page_editions(page: list[Markup], urls: Iterable[str], lookup: Lookup) -> None:
    """Add to the reading of each mention in `page` the editions that the page cites or links."""
    mentions = {
        position: markup
        for position, markup in enumerate(page)
        if isinstance(markup, RoleMarkup) and markup.kind is CitationKind.MENTION
    }
    readings = [cast("Reading", each.target) for each in mentions.values()]
    readings = lookup.in_page_context(readings, targets_and_kinds(page), urls)
    for (position, mention), reading in zip(mentions.items(), readings, strict=True):
        page[position] = mention._replace(target=reading)


def _link_markup(url: str) -> LinkMarkup:
    return LinkMarkup(*target_of_link(url))


def _mark_toctree_links(doctree: nodes.document, lines: LineFinder) -> None:
    """Put an empty placeholder before a toctree for each of its links to NIST.

    A toctree makes its own link nodes only when a page is written.
    """
    for toctree in list(doctree.findall(addnodes.toctree)):
        for url in (target for _, target in toctree["entries"] if _NIST_URL.search(target)):
            node = nodes.inline()
            node[MARKUP] = _link_markup(url)
            node.source, node.line = lines.of_words(url, toctree)
            toctree.parent.insert(toctree.parent.index(toctree), node)


def _absolute(source: object) -> str:
    """Make a file name absolute, because the next build may run from another working folder."""
    name = str(source)
    return name if name.startswith(("<", "docstring of ")) else os.path.abspath(name)  # noqa: PTH100


def _marked_nodes(
    parent: nodes.Element, conditions: tuple[Condition, ...]
) -> Iterator[tuple[nodes.Element, tuple[Condition, ...]]]:
    """Yield each placeholder, link to NIST and toctree, with the conditions that are around it."""
    for node in parent.children:
        if (
            not isinstance(node, nodes.Element)
            or isinstance(node, _NEVER_SHOWN)
            or GENERATED in node
        ):
            continue
        if MARKUP in node.attributes:
            yield node, conditions
            if isinstance(node, nodes.inline):
                continue
        elif node.tagname == "toctree" or _is_link_to_nist(node):
            yield node, conditions
        if condition := condition_of(node):
            yield from _marked_nodes(node, (*conditions, condition))
        elif not (isinstance(node, nodes.topic) and "contents" in node["classes"]):
            yield from _marked_nodes(node, conditions)


def condition_of(node: nodes.Element) -> Condition | None:
    """Return the condition under which a builder shows the node's content, if there is one."""
    # We compare names, because the extensions ifconfig and todo may not be loaded.
    if node.tagname in ("only", "ifconfig"):
        return Condition(node.tagname, node["expr"])
    return _TODOS_ARE_SHOWN if node.tagname == "todo_node" else None


def _is_link_to_nist(node: nodes.Element) -> bool:
    return isinstance(node, nodes.reference) and bool(_NIST_URL.search(node.get("refuri", "")))


def in_its_surroundings(role: RoleMarkup, node: nodes.Element) -> RoleMarkup:
    """Return the markup with what the node's position in the doctree implies.

    A citation in a heading or in another link cannot be a link. A citation in a heading, a caption
    or a term can be quoted on other pages.
    """
    block, in_link = _surroundings(node)
    # An extension can show its own kind of block as a button, as sphinx-tabs does with a label.
    is_unknown_block = role.kind is CitationKind.MENTION and not _is_standard(block)
    in_link = in_link or is_unknown_block or block.tagname == "button"
    is_quoted, in_heading = isinstance(block, _QUOTED_ELSEWHERE), _is_heading(block)
    if not (in_link or is_quoted):
        return role
    linked = role.linked and not (in_link or in_heading)
    # The words of a mention never change.
    is_quoted = is_quoted and role.kind is not CitationKind.MENTION
    return role._replace(linked=linked, in_heading=in_heading, is_quoted=is_quoted)


def _surroundings(node: nodes.Element) -> tuple[nodes.Element, bool]:
    """Return the block of text that holds the node, and whether the node is in a link."""
    block, in_link = node.parent, False
    while _is_inline(block):
        in_link = in_link or isinstance(block, (nodes.reference, addnodes.pending_xref))
        block = block.parent
    return block, in_link


def _section_of(node: nodes.Element, seen: dict[int, Section]) -> Section | None:
    """Return the section around the node. `seen` has the page's sections so far, by node id."""
    while not isinstance(node, nodes.section):
        if node.parent is None:
            return None
        node = node.parent
    if id(node) not in seen:
        seen[id(node)] = Section(len(seen), _titles_around(node))
    return seen[id(node)]


def _titles_around(node: nodes.Element | None) -> tuple[str, ...]:
    """Return the title of each section from `node` up to the top of the page."""
    titles = []
    while node is not None:
        if isinstance(node, nodes.section):
            titles.append(clean_astext(cast("nodes.Element", node[0])))
        node = node.parent
    return tuple(titles)


def _is_standard(node: nodes.Element) -> bool:
    """Tell whether docutils or Sphinx defines the node's class."""
    return type(node).__module__ in (nodes.__name__, addnodes.__name__)


def _is_inline(node: nodes.Element) -> bool:
    return isinstance(node, nodes.Inline) and node.parent is not None


def _is_heading(block: nodes.Element) -> bool:
    is_title = isinstance(block, nodes.title) and isinstance(block.parent, nodes.section)
    return is_title or isinstance(block, (nodes.subtitle, nodes.rubric))


def _summarised_object(node: nodes.Element) -> str:
    """Return the name of the object whose row in a table of autosummary has the node.

    The first cell of each row refers to the row's object.
    """
    while node.parent is not None and not isinstance(node, nodes.row):
        node = node.parent
    return next((str(xref["reftarget"]) for xref in node.findall(addnodes.pending_xref)), "")


def _name_labels(app: Sphinx, doctree: nodes.document, node: nodes.Element, target: str) -> None:
    """Make `:ref:` print the identifier when it refers to a `nist-cite` with a `:name:`."""
    for name in node["names"]:
        if node_id := doctree.nameids.get(name):
            citation = NistDomain.of(app.env).lookup.read(target, CitationKind.IDENTIFIER)
            if isinstance(citation, PubIDError):
                text = target
            else:
                text = citation.pubid.as_typed.name or str(citation.pubid.as_credited())
            set_label_text(app.env, name, node_id, text)
