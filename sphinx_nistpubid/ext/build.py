"""One build's work, from finding stale pages to filling in their doctrees."""

from __future__ import annotations

from collections.abc import Container
from functools import cache, cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from sphinx.util import logging
from sphinx.util.nodes import process_only_nodes

from . import assets, site
from .entries import CATALOG
from .filling import Filler, placeholders
from .findings import findings, requests_of
from .freshness import WrittenPages, digest
from .ids import CITATION_PREFIX
from .linking import Linker, index_entries, is_one_page
from .lookup import Lookup
from .project import Project
from .settings import read_settings
from .uses import STAMP, RoleUse
from .views import Viewer

if TYPE_CHECKING:
    from docutils import nodes
    from sphinx.application import Sphinx

    from .domain import NistDomain

logger = logging.getLogger(__name__)


class Build:
    def __init__(self, app: Sphinx, domain: NistDomain) -> None:
        self._app = app
        self._domain = domain
        self._pages = domain.pages  # fills up while documents are read
        self.lookup = Lookup(read_settings(app.config), Path(app.confdir))
        self.written: set[str] = set()
        self._latex_characters: set[str] = set()

    def pages_to_reread(self) -> list[str]:
        """Those whose doctree has a citation in words that are no longer right."""
        reworded = [
            (docname, use)
            for docname, uses in self._pages.items()
            for use in uses
            if isinstance(use, RoleUse)
            and use.wording != self.lookup.wording(use.role, use.typed, use.target, use.own_text)
        ]
        existing = self._app.env.found_docs
        # A heading's words are in the toctrees, navigation and references of any page.
        if any(use.in_heading for _, use in reworded):
            self._domain.data["reworded_headings"] += 1
            return sorted(existing)
        return sorted({docname for docname, _ in reworded} & existing)

    def finish_reading(self) -> list[str]:
        """Sync, warn and index. Returns the pages to write though Sphinx sees no change."""
        app = self._app
        if self.lookup.settings.sync and self._pages:
            self._sync()
        for folder in app.config.locale_dirs:
            app.add_message_catalog(CATALOG, str(Path(app.srcdir, folder)))
        self._report()
        self._update_index()
        changed = self._written_pages.changed(
            {name: self._digest(name) for name in app.env.found_docs}
        )
        # The general index is written only together with some page.
        if not changed and self._written_pages.lost_a_page():
            changed = [app.config.root_doc]
        return sorted(changed)

    def _digest(self, docname: str) -> str:
        """Of all that we put on a page. Empty for most of those that have nothing of ours."""
        uses = self._pages.get(docname, ())
        shown = (
            uses and self._viewer.view(docname),
            [use.wording for use in uses if isinstance(use, RoleUse)],
            self._domain.data["reworded_headings"],
            docname == self._app.config.root_doc and not self.lookup.settings.index,
        )
        return digest(shown) if any(shown) else ""

    def resolve(self, document: nodes.document) -> None:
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
            viewer = self._viewer_of({node[STAMP][0] for node in found})
        filler = Filler(self._linker, self._app.env.docname)
        for node in found:
            docname, index = node.attributes.pop(STAMP)
            view = viewer.view(docname)
            if index in view:
                anchor, shown = view[index]
                wants_index = anchor and self.lookup.settings.index
                entries = index_entries(self.project.anchors[docname][index]) if wants_index else []
                filled = filler.fill(node, shown, anchor, entries)
                if self._linker.is_latex:
                    self._latex_characters.update(filled.astext())

    def finish(self) -> None:
        self._written_pages.save(self.written)
        if self._latex_characters:
            from .latex import declarations

            assets.write_latex_package(self._app, declarations(self._latex_characters))

    @cached_property
    def project(self) -> Project:
        """What this builder shows. To be asked for once all documents are read."""
        order = site.in_reading_order(self._app.env, self._pages)
        pages = {docname: self._pages[docname] for docname in order}
        return Project(self.lookup, pages, cache(partial(site.holds, self._app)))

    @cached_property
    def _viewer(self) -> Viewer:
        return self._viewer_of(self._pages)

    def _viewer_of(self, present: Container[str]) -> Viewer:
        titles = {docname: site.title_of(self._app.env, docname) for docname in self._pages}
        return Viewer(self.project, titles, present)

    @cached_property
    def _linker(self) -> Linker:
        return Linker(self._app.builder)

    @cached_property
    def _written_pages(self) -> WrittenPages:
        app = self._app
        return WrittenPages(Path(app.doctreedir), Path(app.outdir), app.builder.name)

    def _sync(self) -> None:
        from .syncing import sync_during_build

        app = self._app
        sync_during_build(self.lookup, requests_of(self.lookup, self._pages), Path(app.confdir))
        for docname in self.pages_to_reread():  # they print what was just learnt
            app.emit("env-purge-doc", app.env, docname)
            app.env.clear_doc(docname)
            app.builder.read_doc(docname)

    def _report(self) -> None:
        """Every build warns of everything: a withdrawal needs no edit to become true."""
        if not self._pages:
            return
        for place, kind, message in findings(self.project):
            location = str(place) if place else None
            logger.warning("%s", message, type="nist", subtype=kind, location=location)
        lookup = self.lookup
        if lookup.records is None and not lookup.records_error and not lookup.settings.sync:
            logger.info(
                "there is no %s: run 'nistpubid sync' for titles, verified links,"
                " current editions and withdrawal warnings",
                lookup.records_path.name,
            )

    def _update_index(self) -> None:
        """Straight into the index domain, as an entry's name depends on all pages and records."""
        by_page = self._app.env.domaindata["index"].setdefault("entries", {})
        for docname, anchors in self.project.anchors.items():
            entries = [e for e in by_page.get(docname, ()) if not e[2].startswith(CITATION_PREFIX)]
            if self.lookup.settings.index:
                entries += [entry for anchor in anchors.values() for entry in index_entries(anchor)]
            by_page[docname] = entries
