"""Looks up what the rest of a project says about a page's links, even if it is not scanned."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from ..pubid import PubID
from ..records.families import family_of
from ..records.translations import read_translations, translation_files
from .config import Config
from .document import SYNTAXES, Undecodable, read_document
from .occurrences import Role, may_be_nist
from .read import occurrences_in
from .sphinx_project import SphinxProject
from .walk import Walk


class OtherPages:
    """Nothing is read before it is needed."""

    def __init__(self, project: SphinxProject, source_folder: Path) -> None:
        self._project = project
        self._folder = source_folder

    def __contains__(self, pubid: object) -> bool:
        """Tell whether a `nist-cite` gives the link of this publication."""
        return pubid in self._with_own_link

    def may_redirect(self, pubid: PubID) -> bool:
        """Tell whether a `nist-cite` gives the link of any edition of this publication."""
        return family_of(pubid) in map(family_of, self._with_own_link)

    def is_translated(self, markup: str) -> bool:
        """Tell whether the project translates a paragraph that has this markup."""
        return " ".join(markup.replace("\n>", " ").split()) in self._translated

    @cached_property
    def _with_own_link(self) -> set[PubID]:
        return self._project.lookup.publications_named(self._targets_with_own_link())

    def _targets_with_own_link(self) -> Iterator[str]:
        for path in Walk(lambda _: Config(), lambda *_: None).files(self._folder):
            with suppress(Undecodable):
                document = (
                    read_document(path) if SYNTAXES[path.suffix.lower()] != "python" else None
                )
                if document and "nist-cite" in document.text and self._project.may_read(path):
                    syntax = "markdown" if document.syntax == "markdown" else "rst"
                    for each in occurrences_in(document.text, syntax, self._project.dialects[0]):
                        if isinstance(each, Role) and each.has_own_link:
                            yield each.text

    @cached_property
    def _translated(self) -> str:
        """This has a line for each translated message with a NIST URL."""
        originals = []
        for folder in self._project.locale_folders(self._folder):
            for path in translation_files(folder).values():
                with suppress(OSError, ValueError, LookupError):  # Sphinx cannot use it either.
                    originals += [str(each.id) for each in read_translations(path) if each.string]
        return "\n".join(" ".join(text.split()) for text in originals if may_be_nist(text))
