"""The Sphinx extension, with one package for each phase of a build.

`read` runs while Sphinx reads a page, `resolve` runs once all pages are read, and `write` runs
while Sphinx writes. Start at `events`, which says what runs when.

`sync` brings the records file in line with what the pages cite. `bibtex` lets the roles of
sphinxcontrib-bibtex cite NIST publications. `dummy_build` reads a project for the commands.
"""

from __future__ import annotations

from sphinx.application import Sphinx

from ..citing import CitationKind
from . import settings
from .domain import NistDomain
from .events import BuildEvents
from .read.directives import BibliographyDirective, CiteDirective, ControlsDirective
from .read.roles import ROLES, CitationRole
from .write import assets, backlinks


def register(app: Sphinx) -> None:
    """Add our settings, domain, roles, directives and event handlers to Sphinx."""
    settings.register(app)
    app.add_domain(NistDomain)
    app.add_role("nist", CitationRole(CitationKind.PLAIN_ROLE))
    for name, role in ROLES.items():
        app.add_role_to_domain("nist", name, role)
    app.add_directive("nist-cite", CiteDirective)
    app.add_directive("nist-bibliography", BibliographyDirective)
    app.add_directive("nist-controls", ControlsDirective)
    assets.register(app)
    backlinks.register(app)
    BuildEvents(app).connect()
