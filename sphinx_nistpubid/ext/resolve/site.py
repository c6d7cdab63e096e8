"""What Sphinx knows of the pages: their order, their titles, and what a builder leaves out."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import TYPE_CHECKING

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import clean_astext

from ..domain import NistDomain
from ..memory import Inputs
from ..uses import Condition, digest

if TYPE_CHECKING:
    from .project import Project


def project_digest(app: Sphinx) -> str:
    """Of all that `shown_project` is made from, but for the lines that citations are on."""
    env, pages = app.env, NistDomain.of(app.env).pages
    conditions = sorted({each for page in pages.values() for each in page.conditions})
    in_order = [
        (
            docname,
            pages[docname].digest,
            env.titles[docname].astext() if docname in env.titles else "",
        )
        for docname in _in_reading_order(env, pages)
    ]
    return digest([Inputs.of(env).digest, in_order, [_holds(app, each) for each in conditions]])


def shown_project(app: Sphinx) -> Project:
    """What this builder shows. To be asked for once all documents are read."""
    return _project(app, cache(partial(_holds, app)))


def whole_project(app: Sphinx) -> Project:
    """With every use, whichever builders show it."""
    return _project(app, lambda _: True)


def _project(app: Sphinx, holds: Callable[[Condition], bool]) -> Project:
    from ..read.lookup import Lookup
    from .project import Project

    pages = NistDomain.of(app.env).pages
    in_order = {docname: pages[docname].uses for docname in _in_reading_order(app.env, pages)}
    return Project(Lookup.of(app.env), in_order, holds)


def _in_reading_order(env: BuildEnvironment, docnames: Iterable[str]) -> list[str]:
    """As the toctrees have them; then the pages that are in none, by name."""
    position: dict[str, int] = {}
    pending = [env.config.root_doc]
    while pending:
        docname = pending.pop()
        if docname not in position:
            position[docname] = len(position)
            pending += reversed(env.toctree_includes.get(docname, ()))
    return sorted(docnames, key=lambda docname: (position.get(docname, len(position)), docname))


def title_of(env: BuildEnvironment, docname: str) -> str:
    title = clean_astext(env.titles[docname]) if docname in env.titles else ""
    return docname if title in ("", "<no title>") else title


def _holds(app: Sphinx, condition: Condition) -> bool:
    """Whether Sphinx will keep the content of an `only` or an `ifconfig`."""
    directive, expression = condition
    try:
        if directive == "only":
            return app.builder.tags.eval_condition(expression)
        # sphinx.ext.ifconfig evaluates the same text with these names, but too late for us.
        names = {setting.name: setting.value for setting in app.config}
        return bool(eval(expression, {**names, **vars(app.config), "builder": app.builder.name}))
    except Exception:  # Sphinx reports the mistake, and then keeps the one and drops the other
        return directive == "only"
