"""What happens at each step of a build. None of it costs anything while nothing is cited."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphinx.transforms.post_transforms import SphinxPostTransform

from .domain import NistDomain

if TYPE_CHECKING:
    from docutils import nodes
    from sphinx.application import Sphinx
    from sphinx.environment import BuildEnvironment


def begin_build(app: Sphinx) -> None:
    NistDomain.of(app.env).begin_build(app)


def find_stale_pages(app: Sphinx, *_: object) -> list[str]:
    begin_build(app)
    domain = NistDomain.of(app.env)
    return domain.build.pages_to_reread() if domain.pages else []


def finish_reading(app: Sphinx, env: BuildEnvironment) -> list[str]:
    domain = NistDomain.of(env)
    return domain.build.finish_reading() if domain.is_used else []


class ResolveCitations(SphinxPostTransform):
    # Before `latex_show_urls` (400) and linkcheck (800) look for links.
    default_priority = 300

    def run(self, **_: object) -> None:
        domain = NistDomain.of(self.env)
        if domain.pages:
            domain.build.resolve(self.document)


def note_written(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    domain = NistDomain.of(app.env)
    if domain.is_used:
        domain.build.written.add(docname)


def finish_build(app: Sphinx, error: Exception | None) -> None:
    domain = NistDomain.of(app.env)
    if error is None and domain.is_used:
        domain.build.finish()
