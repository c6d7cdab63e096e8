"""The `nist` domain: each document's uses, and the state of the build under way."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar, cast

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment

from .garbage import collector_paused
from .uses import Page, Use

_T = TypeVar("_T")


class NistDomain(Domain):
    name = "nist"
    label = "NIST publications"
    # Raise this when what is stored in the environment or on doctree nodes changes shape.
    data_version = 4
    initial_data = {  # noqa: RUF012 - Sphinx copies it
        "pages": {},
        "links": {},
        "worded_by": "",  # the `Inputs.digest` that the roles' text was made from
        "reworded_headings": 0,
    }

    # Sphinx pickles a domain's `data`, but not the domain, so these last for one build.
    _app: Sphinx
    _state: dict[Callable[[Sphinx], Any], Any]

    def __init__(self, env: BuildEnvironment) -> None:
        super().__init__(env)
        self._being_reread: dict[str, Page | None] = {}

    @staticmethod
    def of(env: BuildEnvironment) -> NistDomain:
        return cast("NistDomain", env.get_domain("nist"))

    @property
    def pages(self) -> dict[str, Page]:
        """By docname. A page with no uses is left out."""
        return cast("dict[str, Page]", self.data["pages"])

    @property
    def uncited_links(self) -> dict[str, tuple[str, ...]]:
        """By docname, the URLs that `nist_cite_links` would look at, while it is off."""
        return cast("dict[str, tuple[str, ...]]", self.data["links"])

    def begin_build(self, app: Sphinx) -> None:
        self._app, self._state = app, {}

    def once_per_build(self, make: Callable[[Sphinx], _T]) -> _T:
        """What `make` returns. It is called when first needed, and again in the next build."""
        if make not in self._state:
            with collector_paused():
                self._state[make] = make(self._app)
        return cast("_T", self._state[make])

    def forget(self, make: Callable[[Sphinx], object]) -> None:
        """Free what `make` returned, and the unpickled uses. Both are made again if asked for."""
        self._state.pop(make, None)
        for page in self.pages.values():
            page.free_uses()

    @property
    def is_used(self) -> bool:
        """Also true in the build in which the last citation goes."""
        return bool(self.pages) or bool(self._state)

    def clear_doc(self, docname: str) -> None:
        self._being_reread[docname] = self.pages.pop(docname, None)
        self.uncited_links.pop(docname, None)

    def note_uses(self, docname: str, uses: tuple[Use, ...]) -> None:
        self.pages[docname] = Page(uses, self._being_reread.pop(docname, None))

    def merge_domaindata(self, docnames: Iterable[str], otherdata: dict[str, Any]) -> None:
        for kind in ("pages", "links"):
            theirs = otherdata[kind]
            self.data[kind].update({name: theirs[name] for name in docnames if name in theirs})

    def resolve_any_xref(self, *_: object, **__: object) -> list[tuple[str, nodes.reference]]:
        """Publications are not targets of `:any:`. MyST warns about a domain without this."""
        return []
