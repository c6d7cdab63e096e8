"""Our entries in the general index.

They depend on all pages and records, and a large manual has one for each page and publication. So
they are lent to the index domain while a build writes, and are never pickled with the environment.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from sphinx.environment import BuildEnvironment

from ..uses import digest
from .content import View

# As Sphinx's index domain keeps them: type, text, target id, main mark, category.
IndexEntry = tuple[str, str, str, str, None]


def index_entries(node_id: str, names: Iterable[str]) -> list[IndexEntry]:
    return [("single", name, node_id, "", None) for name in names]


@contextmanager
def lent_to_index(env: BuildEnvironment, views: Mapping[str, Mapping[int, View]]) -> Iterator[None]:
    by_page = env.domaindata["index"].setdefault("entries", {})
    theirs = dict(by_page)
    for docname, on_page in views.items():
        ours = [e for view in on_page.values() for e in index_entries(view.anchor, view.indexed)]
        by_page[docname] = [*theirs.get(docname, ()), *ours]
    try:
        yield
    finally:
        by_page.clear()
        by_page.update(theirs)


def outline_digest(env: BuildEnvironment, docname: str) -> str:
    """Of what the index page shows of a page, besides our entries: Sphinx's own, and navigation."""
    toc = env.tocs[docname].pformat() if docname in env.tocs else ""
    return digest([toc, env.domaindata["index"].get("entries", {}).get(docname)])
