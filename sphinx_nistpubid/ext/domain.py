"""The `nist` domain: each document's uses, and the state of the build under way."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from sphinx.domains import Domain

from .roles import CitationRole
from .settings import INLINE_STYLES, STYLE_ALIASES
from .uses import Use

if TYPE_CHECKING:
    from docutils import nodes
    from sphinx.application import Sphinx
    from sphinx.environment import BuildEnvironment

    from .build import Build


class NistDomain(Domain):
    name = "nist"
    label = "NIST publications"
    roles = {  # noqa: RUF012 - Sphinx declares this per instance
        name: CitationRole(STYLE_ALIASES.get(name, name))
        for name in (*INLINE_STYLES, *STYLE_ALIASES, "title", "latest")
    }
    initial_data = {"pages": {}, "reworded_headings": 0}  # noqa: RUF012

    # Sphinx pickles a domain's `data`, but not the domain, so these last for one build.
    _app: Sphinx
    _build: Build | None = None

    @staticmethod
    def of(env: BuildEnvironment) -> NistDomain:
        return cast("NistDomain", env.get_domain("nist"))

    @property
    def pages(self) -> dict[str, tuple[Use, ...]]:
        """By docname, in the order of the page. A page with no uses is left out."""
        return cast("dict[str, tuple[Use, ...]]", self.data["pages"])

    def begin_build(self, app: Sphinx) -> None:
        self._app, self._build = app, None

    @property
    def build(self) -> Build:
        if self._build is None:
            from .build import Build

            self._build = Build(self._app, self)
        return self._build

    @property
    def is_used(self) -> bool:
        """Also true in the build in which the last citation goes."""
        return bool(self.pages) or self._build is not None

    def clear_doc(self, docname: str) -> None:
        self.pages.pop(docname, None)

    def merge_domaindata(self, docnames: Iterable[str], otherdata: dict[str, Any]) -> None:
        theirs = otherdata["pages"]
        self.pages.update({docname: theirs[docname] for docname in docnames if docname in theirs})

    def resolve_any_xref(self, *_: object, **__: object) -> list[tuple[str, nodes.reference]]:
        """Publications are not targets of `:any:`. MyST warns about a domain without this."""
        return []
