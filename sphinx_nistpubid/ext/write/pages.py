"""Replaces the placeholders of each page that Sphinx writes."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cached_property

from docutils import nodes
from sphinx.application import Sphinx

from ..bibtex.entries import generated_file
from ..bibtex.internals import BibtexData
from ..domain import NistDomain
from ..markup import MARKUP, MARKUP_ID, MarkupId, RoleMarkup, placeholders
from ..read.collect import in_its_surroundings
from ..resolve.content import ControlList, PlaceholderContent, ShownBibliography
from ..resolve.content_maker import ContentMaker
from ..resolve.resolver import Resolution, Resolver
from ..sphinx_internals import added_to_index, joins_pages, process_only_nodes
from .assets import write_latex_package
from .freshness import WrittenPages
from .links import Linker, index_entries, release_held_urls
from .replacing import PlaceholderReplacer
from .shared_lists import anchor_entries, keep_in_place, pages_with_entries

# A reference is not the author's text, so these builders must not translate it or check it.
_BUILDERS_OF_AUTHORS_WORDS = ("gettext", "spelling")
_RST2PDF_BUILDER = "pdf"


class PageWriter:
    """Does our part of writing the pages in one build."""

    def __init__(self, app: Sphinx, resolver: Resolver, resolution: Resolution) -> None:
        self._app = app
        self._resolver = resolver
        self._contents = resolution.contents
        self._linker = Linker(app.builder)
        self._written = WrittenPages(app, resolution)
        self.claim_stale_pages = self._written.claim_stale_pages
        self._latex_characters: set[str] = set()
        if self._linker.is_latex and NistDomain.of(app.env).lookup.settings.bibtex:
            self._latex_characters.update(generated_file(app).read_text(app.config.bibtex_encoding))
        # The next two attributes are about the page that is being written.
        self._replaced: set[MarkupId] = set()
        self._has_copies = False

    def index_entries(self) -> AbstractContextManager[None]:
        """Return a context manager within which the general index has our entries."""
        entries = {
            docname: [e for c in page.values() for e in index_entries(c.anchor, c.indexed)]
            for docname, page in self._contents.items()
        }
        return added_to_index(self._app.env, entries)

    def replace_placeholders(self, document: nodes.Element, page: str) -> None:
        """Replace each placeholder in `document` with the nodes for its content.

        `document` is the doctree of `page`, or a piece that an extension will paste there.
        """
        builder = self._app.builder
        if builder.name in _BUILDERS_OF_AUTHORS_WORDS or not self._contents:
            return
        is_joined = joins_pages(builder)
        if is_joined:  # A toctree inside `only` brings in whole pages.
            process_only_nodes(document, self._app.tags)
        found = placeholders(document)
        content_of: Callable[[str], dict[int, PlaceholderContent] | None] = self._contents.get
        if is_joined:  # A PDF need not hold every page, and must not link to one that it lacks.
            present = {node[MARKUP_ID].docname for node in found if MARKUP_ID in node}
            present |= pages_with_entries(document)
            content_of = self._resolver.content_maker(present).page
        replacer = PlaceholderReplacer(self._linker, page)
        for node in found:
            if markup_id := node.attributes.pop(MARKUP_ID, None):
                content = (content_of(markup_id.docname) or {}).get(markup_id.position)
                docname = markup_id.docname
                is_from_other_page = not is_joined and docname != page
                is_copy = is_from_other_page or markup_id in self._replaced
                self._replaced.add(markup_id)
            else:
                content = self._content_of_copy(node, page)
                docname, is_copy = page, True
            if content is None:
                continue
            if is_copy:
                content = _without_ids(content)
                self._has_copies = True
            shown = replacer.replace(node, content, docname)
            if self._linker.is_latex:
                self._latex_characters.update(shown.astext())
        if builder.name == _RST2PDF_BUILDER:
            _drop_our_classes(document)

    def finish_shared_lists(self, document: nodes.Element) -> None:
        """Anchor the entries of sphinxcontrib-bibtex that we link, and keep its lists in place."""
        env, linker = self._app.env, self._linker
        in_place = linker.is_latex and NistDomain.of(env).lookup.settings.bibtex_in_place
        if self._resolver.shared_entries:
            anchor_entries(document, self._resolver.shared_entries, linker, in_place=in_place)
        if in_place:
            keep_in_place(document, {each[:2] for each in BibtexData(env).printed_entries()})

    def _content_of_copy(self, node: nodes.Element, page: str) -> PlaceholderContent | None:
        """Return the content for a placeholder that was copied before `collect` ran."""
        markup = node.attributes.pop(MARKUP)
        if isinstance(markup, RoleMarkup):
            markup = in_its_surroundings(markup, node)
            if not markup.linked:  # The words of a toctree's entry are already final.
                return None
        return PlaceholderContent(self._content_maker.show(page, markup))

    @cached_property
    def _content_maker(self) -> ContentMaker:
        return self._resolver.content_maker(self._app.env.found_docs)

    def finish_page(self, doctree: nodes.document, docname: str) -> None:
        """Give LaTeX's links their URLs back, and note that the page has been written."""
        if self._linker.is_latex:
            release_held_urls(doctree)
        self._written.note_written(docname, has_copies=self._has_copies)
        self._replaced, self._has_copies = set(), False

    def finish(self) -> None:
        """Save which pages were written, and define for LaTeX the characters that we have used."""
        self._written.finish()
        if self._latex_characters:
            write_latex_package(self._app, self._latex_characters)


def _without_ids(content: PlaceholderContent) -> PlaceholderContent:
    """Return the content for a copy. An id must be unique, so only the original keeps its ids."""
    shown = content.shown
    if isinstance(shown, ShownBibliography):
        shown = shown._replace(entries=tuple(entry._replace(id="") for entry in shown.entries))
    if isinstance(shown, ControlList):
        shown = shown.without_ids()
    return PlaceholderContent(shown)


def _drop_our_classes(document: nodes.Element) -> None:
    """Remove our classes from the nodes, for rst2pdf.

    rst2pdf takes a node's first class for a style, and warns if its style sheets lack that style.
    """
    for node in document.findall(nodes.Element):
        if isinstance(node, (nodes.inline, nodes.Sequential, nodes.table)):
            classes = node["classes"]
            if any(name.startswith("nist-") for name in classes):
                node["classes"] = [c for c in classes if not c.startswith(("nist-", "no-search"))]
