"""Looks up what the rest of a project says about a page's links, even if it is not scanned."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, lru_cache
from pathlib import Path

from ...pubid import PubID
from ...records.families import family_of
from ...records.translations import read_translations, translation_files
from ..config import Config
from ..document import SYNTAXES, Document, Syntax, Undecodable, read_document
from ..occurrences import Role, may_be_nist
from ..read import occurrences_in
from ..walk import Walk
from .sphinx_project import SphinxProject

# A match too many only makes us leave a link, so no parser is needed here.
_INCLUDE = re.compile(
    r"(?:\.\. |\{)(literal)?include(?:::|\})[ \t]+([^\s\0]+).{0,80}"
    r"((?:\n[ \t]*[\w:-].{0,200}){0,9})"
)
_EXCERPTING_OPTION = re.compile(r"\b(?:literal|code|(?:start|end)-(?:line|after|before)):")


class OtherPages:
    """Answers questions about a project's pages. No page is read before it is needed."""

    def __init__(self, project: SphinxProject, source_folder: Path) -> None:
        self._project = project
        self._folder = source_folder

    def __contains__(self, pubid: object) -> bool:
        """Tell whether a `nist-cite` gives the link of this publication."""
        return pubid in self._with_own_link

    def may_redirect(self, pubid: PubID) -> bool:
        """Tell whether a `nist-cite` gives the link of any edition of this publication."""
        return family_of(pubid) in map(family_of, self._with_own_link)

    def is_excerpted(self, path: Path) -> bool:
        """Tell whether a page includes the file in a way that depends on its exact text."""
        return path.resolve() in self._excerpted

    def is_translated(self, markup: str, page: str) -> bool:
        """Tell whether the project translates a paragraph of this page that has this markup."""
        markup = " ".join(markup.replace("\n>", " ").split())
        messages = (message for message in self._translated if markup in message)
        return any(_words(message) <= _words(page) for message in messages)

    @cached_property
    def _pages(self) -> list[Document]:
        """Return the files that may have a `nist-cite` or may include another file."""
        pages = []
        for path in Walk(lambda _: Config(), lambda *_: None).files(self._folder):
            if SYNTAXES[path.suffix.lower()] is Syntax.PYTHON:
                continue
            with suppress(Undecodable):
                document = read_document(path)
                if document and ("nist-cite" in document.text or _INCLUDE.search(document.text)):
                    pages.append(document)
        return pages

    @cached_property
    def _with_own_link(self) -> set[PubID]:
        """Return the publications whose link a `nist-cite` gives."""
        return self._project.lookup.publications_named(self._targets_with_own_link())

    def _targets_with_own_link(self) -> Iterator[str]:
        for document in self._pages:
            if "nist-cite" in document.text and self._project.may_read(document.path):
                syntax = Syntax.MARKDOWN if document.syntax is Syntax.MARKDOWN else Syntax.RST
                for each in occurrences_in(document.text, syntax, self._project.dialects[0]):
                    if isinstance(each, Role) and each.has_own_link:
                        yield each.text

    @cached_property
    def _excerpted(self) -> set[Path]:
        """Return the files that a page includes as code, or only in part."""
        files = set()
        for page in self._pages:
            for literal, name, options in _INCLUDE.findall(page.text):
                if literal or _EXCERPTING_OPTION.search(options):
                    start = self._folder if name.startswith("/") else page.path.parent
                    files.add((start / name.lstrip("/")).resolve())
        return files

    @cached_property
    def _translated(self) -> list[str]:
        """Return the original of each translated message that has a NIST URL, on one line."""
        originals = []
        for folder in self._project.locale_folders(self._folder):
            for path in translation_files(folder).values():
                with suppress(OSError, ValueError, LookupError):  # Sphinx cannot use it either.
                    originals += [str(each.id) for each in read_translations(path) if each.string]
        return list({" ".join(text.split()) for text in originals if may_be_nist(text)})


@lru_cache(maxsize=16)
def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text))
