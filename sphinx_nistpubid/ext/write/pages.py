"""Which pages this build must write though their sources are unchanged, and filling each in."""

from __future__ import annotations

from collections.abc import Callable, Container
from contextlib import AbstractContextManager, ExitStack
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.nodes import process_only_nodes

from ..domain import NistDomain
from ..garbage import collector_paused
from ..read.collect import in_its_surroundings
from ..resolve import project_digest, shown_project, title_of
from ..settings import is_on
from ..uses import STAMP, USE, RoleUse, Stamp, digest, placeholders
from .anchors import Linker, is_one_page
from .assets import write_latex_package
from .content import CATALOG, EntryList, View
from .filling import Filler
from .freshness import PageHistory
from .index import lent_to_index

if TYPE_CHECKING:
    from .views import Viewer

# A reference is no text to translate, and its names and titles are not the author's to spell.
_READ_ONLY_THE_AUTHORS_WORDS = ("gettext", "spelling")


class PageWriter:
    """To be asked for once all documents are read."""

    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self._domain = NistDomain.of(app.env)
        self._linker = Linker(app.builder)
        self._history = PageHistory(app)
        self._filled: set[Stamp] = set()  # on the page that is being written
        self._latex_characters: set[str] = set()
        folders = [Path(app.srcdir, folder) for folder in app.config.locale_dirs]
        for folder in folders:
            app.add_message_catalog(CATALOG, str(folder))
        own_words = [
            path.read_bytes() for f in folders for path in sorted(f.glob(f"*/*/{CATALOG}.mo"))
        ]
        reworded = self._domain.data["reworded_headings"]
        made_from = digest([self._domain.once_per_build(project_digest), reworded, own_words])
        if not self._history.is_made_from(made_from):
            viewer = self._viewer_of(self._domain.pages)
            views = {docname: viewer.view(docname) for docname in self._domain.pages}
            besides = {name: self._besides_views(name) for name in app.env.found_docs}
            self._history.note_views(made_from, views, {n: b for n, b in besides.items() if any(b)})
            # Writing needs only the views, and the garbage collector would keep searching the rest.
            self._domain.forget(shown_project)

    def stale_pages(self) -> list[str]:
        return self._history.stale_pages()

    def _besides_views(self, docname: str) -> tuple[object, ...]:
        """What else we put on a page. All false for most of those that have nothing of ours."""
        page = self._domain.pages.get(docname)
        return (
            page and page.digest,  # which covers the wording of the roles
            self._domain.data["reworded_headings"],
            docname == self._app.config.root_doc and not is_on(self._app.config, "index"),
        )

    def begin_writing(self, until_finished: ExitStack) -> None:
        builder: Any = self._app.builder
        if builder.name not in ("html", "dirhtml"):
            until_finished.enter_context(self._index_entries())
            return

        @collector_paused()
        def write_index() -> None:
            with self._index_entries():
                type(builder).write_genindex(builder)

        # With our entries, the index can take as long to write as all else after an edit.
        file = Path(builder.get_outfilename("genindex"))
        builder.write_genindex = partial(self._history.write_index_if_stale, file, write_index)
        until_finished.callback(delattr, builder, "write_genindex")

    def _index_entries(self) -> AbstractContextManager[None]:
        views = {docname: self._history.views_of(docname) for docname in self._domain.pages}
        return lent_to_index(self._app.env, views)

    def fill(self, document: nodes.Element, page: str) -> None:
        """`document` is of `page`, or is a piece that another extension is about to put there."""
        builder = self._app.builder
        if builder.name in _READ_ONLY_THE_AUTHORS_WORDS:
            return
        views_of: Callable[[str], dict[int, View]] = self._history.views_of
        is_joined = is_one_page(builder)
        if is_joined:
            process_only_nodes(document, builder.tags)  # a toctree in `only` brings whole pages
        found = placeholders(document)
        if is_joined and (present := {node[STAMP].docname for node in found if STAMP in node}):
            views_of = self._viewer_of(present).view
        filler = Filler(self._linker, page)
        for node in found:
            if stamp := node.attributes.pop(STAMP, None):
                view = views_of(stamp.docname).get(stamp.position)
                is_copy = stamp in self._filled or not (is_joined or stamp.docname == page)
                self._filled.add(stamp)
            else:
                view, is_copy = self._view_of_copy(node, page), True
            if view and is_copy:
                view = _without_ids(view)
                self._history.note_written(page, has_copies=True)
            if view:
                filled = filler.fill(node, view, stamp.docname if stamp else page)
                if self._linker.is_latex:
                    self._latex_characters.update(filled.astext())

    def _view_of_copy(self, node: nodes.Element, page: str) -> View | None:
        use = node.attributes.pop(USE)
        if isinstance(use, RoleUse):
            use = in_its_surroundings(use, node)
            if not use.linked:  # as in a toctree. Its words are final, so there is nothing to do
                return None
        return View(self._viewer.show(page, use))

    def note_written(self, docname: str) -> None:
        self._history.note_written(docname, has_copies=False)
        self._filled.clear()

    def finish(self) -> None:
        self._history.save()
        if self._latex_characters:
            write_latex_package(self._app, self._latex_characters)

    @cached_property
    def _viewer(self) -> Viewer:
        return self._viewer_of(self._domain.pages)

    def _viewer_of(self, present: Container[str]) -> Viewer:
        from .views import Viewer

        project = self._domain.once_per_build(shown_project)
        return Viewer(project, partial(title_of, self._app.env), present)


def _without_ids(view: View) -> View:
    """An id belongs to the original."""
    content = view.content
    if isinstance(content, EntryList):
        content = content._replace(entries=tuple(e._replace(id="") for e in content.entries))
    return View(content)
