"""Every use of a part of Sphinx that is not documented, each with the reason for it."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from sphinx.builders import Builder
from sphinx.environment import BuildEnvironment
from sphinx.locale import translators
from sphinx.util.docutils import docutils_namespace, patch_docutils
from sphinx.util.logging import NAMESPACE, is_suppressed_warning
from sphinx.util.matching import compile_matchers
from sphinx.util.nodes import clean_astext, process_only_nodes
from sphinx.util.tags import Tags

# We reuse these helpers so that we agree with Sphinx on a heading's plain text, on the meaning of
# `suppress_warnings` and `exclude_patterns`, and on what an `only` directive leaves out.
__all__ = [
    "Tags",
    "clean_astext",
    "compile_matchers",
    "is_suppressed_warning",
    "process_only_nodes",
]

# An entry of the general index has a type, a text, a target id, a main mark and a category.
IndexEntry = tuple[str, str, str, str, None]

# Sphinx has no event for a warning, so we listen at the logger that receives all warnings.
SPHINX_LOGGER = logging.getLogger(NAMESPACE)


def current_docname(env: BuildEnvironment) -> str:
    """Return the docname that is being read, or "" between pages.

    Between pages, `env.docname` raises an error in some Sphinx versions.
    """
    try:
        return env.docname
    except KeyError:
        return ""


def toctree_children(env: BuildEnvironment, docname: str) -> list[str]:
    """Return the docnames in the toctrees of a page, in order.

    No documented attribute gives the order of the pages without loading every doctree.
    """
    return env.toctree_includes.get(docname, [])


def set_label_text(env: BuildEnvironment, name: str, node_id: str, text: str) -> None:
    """Give `:ref:` a text to print. Sphinx finds such a text only in a heading or a caption."""
    env.domaindata["std"]["labels"].setdefault(name, (env.docname, node_id, text))


def joins_pages(builder: Builder) -> bool:
    """Tell whether the builder joins all pages into one doctree. Builders do not declare that."""
    return hasattr(builder, "assemble_doctree") or builder.format in ("latex", "man", "texinfo")


def is_in_myst(state: object) -> bool:
    """Tell whether MyST runs the directive that has this state.

    MyST counts a directive's lines in its own way, and only the state's class reveals MyST.
    """
    return type(state).__module__.startswith("myst_parser")


@contextmanager
def added_to_index(
    env: BuildEnvironment, entries: Mapping[str, Iterable[IndexEntry]]
) -> Iterator[None]:
    """Add entries to the general index while the block runs. `entries` is keyed by docname.

    Sphinx collects index entries only while it reads a page. Our entries depend on the other
    pages and on the records, so we know them only after all pages are read.
    """
    by_docname = env.domaindata["index"].setdefault("entries", {})
    theirs = dict(by_docname)
    for docname, ours in entries.items():
        by_docname[docname] = [*theirs.get(docname, ()), *ours]
    try:
        yield
    finally:
        by_docname.clear()
        by_docname.update(theirs)


@contextmanager
def isolated_application(confdir: Path) -> Iterator[None]:
    """Prepare docutils as `sphinx-build` does, for an application that is made in the block.

    Sphinx also keeps its translations for the life of the process. We drop them, because `sync`
    reads one language after another.
    """
    with patch_docutils(str(confdir)), docutils_namespace():
        translators.clear()
        try:
            yield
        finally:
            translators.clear()
