"""What happens at each step of a build. None of it costs anything while nothing is cited."""

from __future__ import annotations

from contextlib import ExitStack
from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform

from .domain import NistDomain
from .garbage import collector_paused
from .memory import Inputs
from .settings import is_on
from .uses import placeholders

if TYPE_CHECKING:
    from .write.pages import PageWriter


def begin_build(app: Sphinx) -> None:
    NistDomain.of(app.env).begin_build(app)


def spare_cprt_fragments(app: Sphinx) -> None:
    """The fragment of a link to NIST's browser is a route for its script, and no anchor."""
    if app.builder.name == "linkcheck":
        app.config.linkcheck_anchors_ignore = [*app.config.linkcheck_anchors_ignore, "/cprt/"]


def find_stale_pages(app: Sphinx, *_: object) -> list[str]:
    begin_build(app)
    domain = NistDomain.of(app.env)
    if not domain.pages or domain.data["worded_by"] == Inputs.of(app.env).digest:
        return []
    from .read.lookup import pages_to_reread

    return pages_to_reread(app.env)


def finish_reading(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Returns the pages to write though Sphinx sees no change in them."""
    domain = NistDomain.of(env)
    if domain.uncited_links:
        from .resolve import report_uncited_links

        report_uncited_links(app)
    if not domain.is_used:
        return []
    from .resolve import is_checked_already, report_findings

    if domain.pages and is_on(app.config, "sync") and not is_checked_already(app):
        from .resolve.autosync import sync_during_build

        sync_during_build(app)
    with collector_paused():
        if domain.pages:
            report_findings(app)
        domain.data["worded_by"] = Inputs.of(env).digest
        return [] if app.builder.name == "dummy" else _writer(env).stale_pages()


def begin_writing(app: Sphinx, _: object) -> None:
    if NistDomain.of(app.env).is_used:
        _writer(app.env).begin_writing(NistDomain.of(app.env).once_per_build(_until_finished))


class ResolveCitations(SphinxPostTransform):
    # Before `latex_show_urls` (400) and linkcheck (800) look for links.
    default_priority = 300

    @collector_paused()
    def run(self, **_: object) -> None:
        if NistDomain.of(self.env).pages:
            _writer(self.env).fill(self.document, self.env.docname)


def finish_page(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if placeholders(doctree):  # another extension has put copies of ours there since
        _writer(app.env).fill(doctree, docname)
    if NistDomain.of(app.env).is_used:
        _writer(app.env).note_written(docname)


def finish_build(app: Sphinx, error: Exception | None) -> None:
    domain = NistDomain.of(app.env)
    if domain.is_used:
        domain.once_per_build(_until_finished).close()
        if error is None:
            _writer(app.env).finish()


def _until_finished(_: Sphinx) -> ExitStack:
    """What is to be undone when the build ends, even if it fails."""
    return ExitStack()


def _writer(env: BuildEnvironment) -> PageWriter:
    from .write.pages import PageWriter

    return NistDomain.of(env).once_per_build(PageWriter)
