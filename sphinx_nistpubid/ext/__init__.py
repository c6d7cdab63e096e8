"""The Sphinx glue, with one package for each phase of a build: `read`, `resolve` and `write`.

`events` says what runs when. Every build pays for what is imported here, so the parser, the records
and the later phases are imported where they are first needed.
"""

from __future__ import annotations

from sphinx.application import Sphinx

from . import events, settings
from .domain import NistDomain
from .read.collect import collect
from .read.directives import BibliographyDirective, CiteDirective, ControlsDirective
from .read.roles import ROLES, CitationRole
from .write import assets


def register(app: Sphinx) -> None:
    settings.register(app)
    app.add_domain(NistDomain)
    app.add_role("nist", CitationRole(""))
    for name, role in ROLES.items():
        app.add_role_to_domain("nist", name, role)
    app.add_directive("nist-cite", CiteDirective)
    app.add_directive("nist-bibliography", BibliographyDirective)
    app.add_directive("nist-controls", ControlsDirective)
    app.add_post_transform(events.ResolveCitations)
    assets.register(app)
    # Twice: tools parse text with no build under way, and one application can build many times.
    app.connect("builder-inited", events.begin_build)
    app.connect("builder-inited", events.spare_cprt_fragments)
    app.connect("env-get-outdated", events.find_stale_pages)
    # Late, so that the copies of headings that Sphinx keeps for toctrees are not taken for uses.
    app.connect("doctree-read", collect, priority=900)
    app.connect("env-updated", events.finish_reading)
    app.connect("write-started", events.begin_writing)
    app.connect("doctree-resolved", events.finish_page, priority=900)
    app.connect("build-finished", events.finish_build)
