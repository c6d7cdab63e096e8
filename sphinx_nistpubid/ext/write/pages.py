"""Which pages this build must write though their sources are unchanged, and filling each in."""

from __future__ import annotations

from collections.abc import Container
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.nodes import process_only_nodes

from ..domain import NistDomain
from ..resolve import shown_project, title_of
from ..uses import STAMP, RoleUse
from .anchors import Linker, index_entries, is_one_page
from .assets import write_latex_package
from .entries import CATALOG
from .filling import Filler, placeholders
from .freshness import WrittenPages, digest
from .views import Viewer


class PageWriter:
    """To be asked for once all documents are read."""

    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self._domain = NistDomain.of(app.env)
        self._project = self._domain.once_per_build(shown_project)
        self._has_index = self._project.lookup.settings.index
        self._viewer = self._viewer_of(self._domain.pages)
        self._linker = Linker(app.builder)
        self._written_pages = WrittenPages(Path(app.doctreedir), Path(app.outdir), app.builder.name)
        self._latex_characters: set[str] = set()
        self.written: set[str] = set()

    def stale_pages(self) -> list[str]:
        app = self._app
        for folder in app.config.locale_dirs:
            app.add_message_catalog(CATALOG, str(Path(app.srcdir, folder)))
        changed = self._written_pages.changed(
            {name: self._digest(name) for name in app.env.found_docs}
        )
        # The general index is written only together with some page.
        if not changed and self._written_pages.lost_a_page():
            changed = [app.config.root_doc]
        return sorted(changed)

    def _digest(self, docname: str) -> str:
        """Of all that we put on a page. Empty for most of those that have nothing of ours."""
        uses = self._domain.pages.get(docname, ())
        shown = (
            uses and self._viewer.view(docname),
            [use.wording for use in uses if isinstance(use, RoleUse)],
            self._domain.data["reworded_headings"],
            docname == self._app.config.root_doc and not self._has_index,
        )
        return digest(shown) if any(shown) else ""

    def fill(self, document: nodes.document) -> None:
        builder = self._app.builder
        if builder.name == "gettext":  # a reference is not text to translate
            return
        if is_one_page(builder):
            process_only_nodes(document, builder.tags)  # a toctree in `only` brings whole pages
        found = list(placeholders(document))
        if not found:
            return
        viewer = self._viewer
        if is_one_page(builder):
            viewer = self._viewer_of({node[STAMP].docname for node in found})
        filler = Filler(self._linker, self._app.env.docname)
        for node in found:
            docname, index = node.attributes.pop(STAMP)
            if view := viewer.view(docname).get(index):
                wants_index = view.anchor and self._has_index
                entries = (
                    index_entries(self._project.anchors[docname][index]) if wants_index else []
                )
                filled = filler.fill(node, view, entries)
                if self._linker.is_latex:
                    self._latex_characters.update(filled.astext())

    def finish(self) -> None:
        self._written_pages.save(self.written)
        if self._latex_characters:
            write_latex_package(self._app, self._latex_characters)

    def _viewer_of(self, present: Container[str]) -> Viewer:
        titles = {docname: title_of(self._app.env, docname) for docname in self._domain.pages}
        return Viewer(self._project, titles, present)
