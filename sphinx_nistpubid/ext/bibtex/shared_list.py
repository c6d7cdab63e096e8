"""Finds the entries that our citations can link in the lists of sphinxcontrib-bibtex."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from docutils import nodes
from sphinx.environment import BuildEnvironment

from ...citing import CitationKind
from ...pubid import PubID
from ..domain import NistDomain
from ..markup import Condition
from ..read.collect import condition_of
from .internals import BibtexData
from .keys import is_nist_key
from .own_entries import identity_of


class SharedEntry(NamedTuple):
    """An entry of a `bibliography` directive that is a NIST publication."""

    docname: str
    node_id: str
    edition: PubID


def note_conditions_of_lists(env: BuildEnvironment, doctree: nodes.document) -> None:
    """Note the conditions around each list of the page that is being read."""
    for directive in BibtexData(env).directives(env.docname):
        node, conditions = doctree.ids.get(directive.node_id), []
        while node is not None:
            if condition := condition_of(node):
                conditions.append(condition)
            node = node.parent
        if conditions:
            on_page = NistDomain.of(env).conditions_of_shared_lists.setdefault(env.docname, {})
            on_page[directive.node_id] = tuple(conditions)


def shared_entries(env: BuildEnvironment, holds: Callable[[Condition], bool]) -> list[SharedEntry]:
    """Return the entries to link under `nist_link`. Those with NIST keys go first.

    A list counts only if each of the conditions around it `holds`.
    """
    domain = NistDomain.of(env)
    lookup = domain.lookup
    if not (lookup.settings.bibtex_all_citations and lookup.settings.link == "bibliography"):
        return []
    printed = list(BibtexData(env).printed_entries())
    printed.sort(key=lambda each: (not is_nist_key(each.entry.key), each.docname))
    entries = []
    for docname, node_id, entry, list_id in printed:
        conditions = domain.conditions_of_shared_lists.get(docname, {}).get(list_id, ())
        target = identity_of(entry, lookup.settings.series)
        if target and all(map(holds, conditions)):
            publications = lookup.linked_publications(target, CitationKind.IDENTIFIER)
            entries += [SharedEntry(docname, node_id, each.edition) for each in publications]
    return entries
