"""Connects our code to Sphinx's events. The methods are in the order in which they run."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform
from sphinx.transforms.post_transforms import SphinxPostTransform

from .bibtex.internals import is_loaded, require_extension
from .bibtex.steps import BibtexSteps
from .domain import NistDomain
from .markup import placeholders
from .read.collect import collect
from .read.failures import FailureListener
from .read.mentions import mark_mentions
from .read.rewording import citations_in_headings, pages_to_reread, reword_quoted_citations
from .resolve.checks import with_bibtex_findings
from .resolve.reporting import report_findings
from .resolve.resolver import Resolver
from .settings import ProjectLookup, settings_of
from .sync.syncing import BuildSync
from .write.pages import PageWriter


class BuildEvents:
    """Handles Sphinx's events for one application, and keeps the state between them."""

    def __init__(self, app: Sphinx) -> None:
        self._app = app
        self._listener = FailureListener(app)
        self._sync = BuildSync(app)
        self._writer: PageWriter | None = None
        self._until_finished = ExitStack()
        self._has_built = False
        self._early_lookup: ProjectLookup | None = None

    def connect(self) -> None:
        app = self._app
        # Sphinx has completed `source_suffix` by now (800).
        app.connect("config-inited", self.prepare_bibtex, priority=801)
        # Other extensions parse text and import modules in this event, so we come first.
        app.connect("builder-inited", self.begin, priority=0)
        app.connect("env-get-outdated", self.begin_reading)
        # A process of a parallel build starts without our listener.
        app.connect("source-read", lambda *_: self._listener.start(), priority=0)
        # We come late, to see the text as other extensions have changed it.
        app.connect("source-read", lambda _, __, text: self.begin_parsing(text[0]), priority=900)
        app.connect("include-read", lambda *event: self.begin_parsing(event[-1][0]), priority=900)
        # This transform runs before docutils copies the headings into a table of contents (720).
        app.add_transform(_transform(SphinxTransform, 700, self.finish_parsing))
        # Sphinx has made its typographic quotes by now, so splitting a text cannot change them.
        app.connect("doctree-read", mark_mentions, priority=899)
        # We come last, so the headings that Sphinx has copied for toctrees keep their markup.
        app.connect("doctree-read", collect, priority=900)
        app.connect("doctree-read", self._listener.note_dropped_text, priority=901)
        # sphinxcontrib-bibtex works out its labels in this event (500), and we note them (501).
        app.connect("env-updated", self.finish_reading, priority=502)
        app.connect("write-started", self.begin_writing)
        # This transform runs before `latex_show_urls` (400) and linkcheck (800) look for links.
        app.add_post_transform(_transform(SphinxPostTransform, 300, self.resolve_page))
        app.connect("doctree-resolved", self.finish_page, priority=900)
        app.connect("build-finished", self.finish)

    def prepare_bibtex(self, app: Sphinx, config: Config) -> None:
        """Offer our style to sphinxcontrib-bibtex. Under `nist_bibtex`, connect its steps too."""
        if is_loaded(app):
            from .bibtex.style import register_style  # This imports pybtex, which is optional.

            register_style(settings_of(config))
        if settings_of(config).bibtex_in_place:
            require_extension(app, "nist_bibtex_in_place")
        if settings_of(config).bibtex:
            lookup = self._early_lookup = ProjectLookup(app)
            BibtexSteps(app, lookup, partial(self._sync.fetch_into, lookup)).connect(app)

    def begin(self, app: Sphinx) -> None:
        """Give the domain its lookup, and start to listen for text that Sphinx cannot read."""
        domain = NistDomain.of(app.env)
        domain.lookup = self._early_lookup or ProjectLookup(app)
        domain.failures.pop("", None)
        self._listener.start()
        if app.builder.name == "linkcheck":  # In a CPRT link, the fragment is not an anchor.
            app.config.linkcheck_anchors_ignore = [*app.config.linkcheck_anchors_ignore, "/cprt/"]

    def begin_reading(self, app: Sphinx, *_: object) -> list[str]:
        """Start a build. Return the pages to read although their files have not changed."""
        self._until_finished.close()
        self._sync, self._writer = BuildSync(app), None
        self._listener.start()
        domain = NistDomain.of(app.env)
        # One application can build many times, and an extension can change a setting.
        if self._has_built or domain.lookup.settings != settings_of(app.config):
            domain.lookup = ProjectLookup(app)
        self._has_built = True
        return pages_to_reread(domain, self._sync.fetch_early)

    def begin_parsing(self, text: str) -> None:
        """Under `nist_sync`, fetch the records that the headings in this source text need."""
        lookup = NistDomain.of(self._app.env).lookup
        if lookup.settings.sync:
            self._sync.fetch_early(citations_in_headings(text, lookup))

    def finish_parsing(self, doctree: nodes.document) -> None:
        """Under `nist_sync`, give the citations in headings and captions their final words."""
        lookup = NistDomain.of(self._app.env).lookup
        if lookup.settings.sync:
            reword_quoted_citations(doctree, lookup, self._sync.fetch_early)

    def finish_reading(self, app: Sphinx, env: BuildEnvironment) -> list[str]:
        """Sync if `nist_sync` is on, resolve the project, and report the findings.

        Return the pages to write although Sphinx sees no change in them.
        """
        self._listener.stop()
        domain = NistDomain.of(env)
        if domain.lookup.settings.sync:
            self._sync.run()
        resolver = Resolver(app)
        if app.builder.name == "dummy":
            report_findings(domain, with_bibtex_findings(resolver.check_for_every_builder(), app))
            return []
        resolution = resolver.resolve()
        report_findings(domain, with_bibtex_findings(resolution.checked, app))
        self._writer = PageWriter(app, resolver, resolution)
        return self._writer.claim_stale_pages()

    def begin_writing(self, *_: object) -> None:
        """Add our entries to the general index until the build has finished."""
        if self._writer:
            self._until_finished.enter_context(self._writer.index_entries())

    def resolve_page(self, doctree: nodes.document) -> None:
        if self._writer:
            self._writer.replace_placeholders(doctree, self._app.env.docname)
            self._writer.finish_shared_lists(doctree)

    def finish_page(self, _: Sphinx, doctree: nodes.document, docname: str) -> None:
        """Replace any placeholders that are left, and note that the page is being written."""
        if self._writer:
            if placeholders(doctree):  # Another extension has pasted copies of our nodes.
                self._writer.replace_placeholders(doctree, docname)
            self._writer.finish_page(doctree, docname)

    def finish(self, _: Sphinx, error: Exception | None) -> None:
        """Undo our changes to the logger and the index. After a success, save what was written."""
        self._listener.stop()
        self._until_finished.close()
        if self._writer and error is None:
            self._writer.finish()


def _transform(base: Any, priority: int, handler: Callable[[nodes.document], None]) -> Any:
    """Wrap a handler in a transform class, for the two steps that have no event."""

    class NistTransform(base):  # type: ignore[misc]
        default_priority = priority

        def apply(self, **_: object) -> None:
            handler(self.document)

    return NistTransform
