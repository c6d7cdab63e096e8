"""Finds the entries that our citations can link in the lists of sphinxcontrib-bibtex."""

from __future__ import annotations

from typing import NamedTuple

from sphinx.environment import BuildEnvironment

from ...citing import CitationKind
from ...pubid import PubID
from ..domain import NistDomain
from .internals import BibtexData
from .keys import is_nist_key
from .own_entries import identity_of


class SharedEntry(NamedTuple):
    """An entry of a `bibliography` directive that is a NIST publication."""

    docname: str
    node_id: str
    edition: PubID


def shared_entries(env: BuildEnvironment) -> list[SharedEntry]:
    """Return the entries to link under `nist_link`. Those with NIST keys go first."""
    lookup = NistDomain.of(env).lookup
    if not (lookup.settings.bibtex_all_citations and lookup.settings.link == "bibliography"):
        return []
    printed = list(BibtexData(env).printed_entries())
    printed.sort(key=lambda each: (not is_nist_key(each.entry.key), each.docname))
    entries = []
    for docname, node_id, entry in printed:
        if target := identity_of(entry, lookup.settings.series):
            publications = lookup.linked_publications(target, CitationKind.IDENTIFIER)
            entries += [SharedEntry(docname, node_id, each.edition) for each in publications]
    return entries
