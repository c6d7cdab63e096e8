"""The `nist` domain, which stores our markup for each page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, cast

from docutils import nodes
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment

from ..pubid import PubID
from ..records.files import code_digest
from ..records.lockfile import ListedWork
from .markup import (
    CitingMarkup,
    Condition,
    LocatedFinding,
    Location,
    MarkupId,
    Page,
    ReadFailure,
    citations_in,
    line_offset_of,
)
from .settings import ProjectLookup

_DATA_BY_DOCNAME = ("pages", "links", "failures", "shared_lists")


class NistDomain(Domain):
    """Holds what we have read from each page, and the lookup and the findings of this build."""

    name = "nist"
    label = "NIST publications"
    # Sphinx reads every page again if this number changes, which it does with any of our code.
    data_version = int(code_digest(), 16)
    # Sphinx copies this dictionary, so it is not shared.
    initial_data = {name: {} for name in _DATA_BY_DOCNAME}  # noqa: RUF012

    # Sphinx pickles a domain's `data` but not the domain, so these attributes last for one build.
    lookup: ProjectLookup
    findings: list[LocatedFinding]
    # We find these keys by searching the source files, so the records file need not list them.
    bibtex_keys_in_files: frozenset[str] = frozenset()
    # Under `nist_bibtex_all_citations`, this build has an entry for each of these editions.
    bibtex_works: Mapping[PubID, ListedWork] = {}

    @staticmethod
    def of(env: BuildEnvironment) -> NistDomain:
        return cast("NistDomain", env.get_domain("nist"))

    @property
    def pages(self) -> dict[str, Page]:
        """Map the docname of each page that has markup of ours to that markup."""
        return cast("dict[str, Page]", self.data["pages"])

    @property
    def uncited_links(self) -> dict[str, tuple[str, ...]]:
        """Map each docname to its NIST links that are not cited as `nist_cite_links` is off."""
        return cast("dict[str, tuple[str, ...]]", self.data["links"])

    @property
    def conditions_of_shared_lists(self) -> dict[str, dict[str, tuple[Condition, ...]]]:
        """Map the docname and the id of each `bibliography` to any conditions around it."""
        return cast("dict[str, dict[str, tuple[Condition, ...]]]", self.data["shared_lists"])

    @property
    def failures(self) -> dict[str, list[ReadFailure]]:
        """Map each docname to what Sphinx could not read. The key "" is for no single page."""
        return cast("dict[str, list[ReadFailure]]", self.data["failures"])

    @property
    def bib_files(self) -> tuple[object, list[ReadFailure]]:
        """Return a stamp of the .bib files, and the failures from when they were last parsed."""
        return cast("tuple[object, list[ReadFailure]]", self.data.get("bib_files", (None, [])))

    @bib_files.setter
    def bib_files(self, value: tuple[object, list[ReadFailure]]) -> None:
        self.data["bib_files"] = value

    def all_failures(self) -> list[ReadFailure]:
        """Return each failure once.

        A parallel build repeats a page's warnings outside of any page. Those repeats are left out.
        """
        of_pages = [each for name in sorted(self.failures) if name for each in self.failures[name]]
        messages = {each.message for each in of_pages}
        others = (each for each in self.failures.get("", ()) if each.message not in messages)
        of_bib_files = self.bib_files[1] if self.lookup.settings.bibtex else []
        return list(dict.fromkeys([*others, *of_bib_files, *of_pages]))

    def citations(self) -> Iterator[CitingMarkup]:
        """Yield every citation, whether or not the builder shows it."""
        for page in self.pages.values():
            for markup in page.markup:
                yield from citations_in(markup)

    def numbered_citations(self) -> Iterator[tuple[MarkupId, CitingMarkup]]:
        """Yield every citation after the id of its markup, in the order of the docnames."""
        for docname, page in sorted(self.pages.items()):
            for position, markup in enumerate(page.markup):
                for each in citations_in(markup):
                    yield MarkupId(docname, position), each

    def located_citations(self) -> Iterator[tuple[CitingMarkup, Location]]:
        """Yield every citation with its location, in the order of the docnames."""
        for markup_id, each in self.numbered_citations():
            yield each, self.location_of(markup_id).below(line_offset_of(each))

    def location_of(self, markup_id: MarkupId) -> Location:
        return Location(*self.pages[markup_id.docname].locations[markup_id.position])

    def clear_doc(self, docname: str) -> None:
        for name in _DATA_BY_DOCNAME:
            self.data[name].pop(docname, None)

    def merge_domaindata(self, docnames: Iterable[str], otherdata: dict[str, Any]) -> None:
        for name in _DATA_BY_DOCNAME:
            theirs = otherdata[name]
            self.data[name].update({doc: theirs[doc] for doc in docnames if doc in theirs})

    def resolve_any_xref(self, *_: object, **__: object) -> list[tuple[str, nodes.reference]]:
        """Return no targets for `:any:`. MyST warns if a domain lacks this method."""
        return []
