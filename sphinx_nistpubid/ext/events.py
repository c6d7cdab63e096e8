"""What happens at each step of a build. None of it costs anything while nothing is cited."""

from __future__ import annotations

from typing import TYPE_CHECKING

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform

from .domain import NistDomain
from .settings import is_on

if TYPE_CHECKING:
    from .write.pages import PageWriter


def begin_build(app: Sphinx) -> None:
    NistDomain.of(app.env).begin_build(app)


def find_stale_pages(app: Sphinx, *_: object) -> list[str]:
    begin_build(app)
    if not NistDomain.of(app.env).pages:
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
    from .resolve import report_findings
    from .write.anchors import update_index

    if domain.pages:
        if is_on(app.config, "sync"):
            from .resolve.autosync import sync_during_build

            sync_during_build(app)
        report_findings(app)
    update_index(app)
    return _writer(env).stale_pages()


class ResolveCitations(SphinxPostTransform):
    # Before `latex_show_urls` (400) and linkcheck (800) look for links.
    default_priority = 300

    def run(self, **_: object) -> None:
        if NistDomain.of(self.env).pages:
            _writer(self.env).fill(self.document)


def note_written(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if NistDomain.of(app.env).is_used:
        _writer(app.env).written.add(docname)


def finish_build(app: Sphinx, error: Exception | None) -> None:
    if error is None and NistDomain.of(app.env).is_used:
        _writer(app.env).finish()


def _writer(env: BuildEnvironment) -> PageWriter:
    from .write.pages import PageWriter

    return NistDomain.of(env).once_per_build(PageWriter)
