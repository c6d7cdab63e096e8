"""The Sphinx glue.

What is imported here is paid for by every build, so the parser, the records and all that resolves
citations are imported where they are first needed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import assets, events, settings
from .collect import collect
from .directives import BibliographyDirective, CiteDirective
from .domain import NistDomain
from .roles import CitationRole

if TYPE_CHECKING:
    from sphinx.application import Sphinx


def register(app: Sphinx) -> None:
    settings.register(app)
    app.add_domain(NistDomain)
    app.add_role("nist", CitationRole(""))
    app.add_directive("nist-cite", CiteDirective)
    app.add_directive("nist-bibliography", BibliographyDirective)
    app.add_post_transform(events.ResolveCitations)
    assets.register(app)
    # Twice: tools parse text with no build under way, and one application can build many times.
    app.connect("builder-inited", events.begin_build)
    app.connect("env-get-outdated", events.find_stale_pages)
    # Late, so that the copies of headings that Sphinx keeps for toctrees are not taken for uses.
    app.connect("doctree-read", collect, priority=900)
    app.connect("env-updated", events.finish_reading)
    app.connect("doctree-resolved", events.note_written)
    app.connect("build-finished", events.finish_build)
