"""Works out the order in which a reader meets the pages and their citations."""

from __future__ import annotations

from sphinx.environment import BuildEnvironment

from ..domain import NistDomain
from ..markup import Markup
from ..sphinx_internals import toctree_children

# This maps each docname to the way from the root page to that page. Each step has the position of a
# toctree among the markup of its page, and the number of the page among that page's children.
PagePaths = dict[str, tuple[tuple[int, int], ...]]
_AFTER_ALL = 10**9


def page_paths(env: BuildEnvironment) -> PagePaths:
    """Return the path of each page that is in a toctree. The first toctree counts."""
    pages = NistDomain.of(env).pages
    paths: PagePaths = {}
    pending: list[tuple[str, tuple[tuple[int, int], ...]]] = [(env.config.root_doc, ())]
    while pending:
        docname, path = pending.pop()
        if docname in paths:
            continue
        paths[docname] = path
        children = toctree_children(env, docname)
        positions = dict(pages[docname].toctrees) if children and docname in pages else {}
        for number, child in reversed(list(enumerate(children))):
            pending.append((child, (*path, (positions.get(child, 0), number))))
    return paths


def markup_in_reading_order(
    env: BuildEnvironment, paths: PagePaths
) -> dict[str, tuple[Markup, ...]]:
    """Return the markup of each page, in the order of the toctrees.

    The pages that are in no toctree follow, by name.
    """
    pages = NistDomain.of(env).pages
    docnames = [*(name for name in paths if name in pages), *sorted(pages.keys() - paths.keys())]
    return {docname: pages[docname].markup for docname in docnames}


def position_of(paths: PagePaths, docname: str, index: int) -> tuple[tuple[int, int], ...]:
    """Return a sort key for the markup at `index` on a page. A toctree's pages stand in its place.

    All pages that are in no toctree get the same key, which is the last.
    """
    if docname not in paths:
        return ((_AFTER_ALL, 0),)
    return (*paths[docname], (index, _AFTER_ALL))
