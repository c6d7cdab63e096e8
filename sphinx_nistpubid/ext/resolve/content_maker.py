"""Works out the content of each placeholder from the resolved project."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from functools import cache
from urllib.parse import quote

from ...citing import CONTROL_KINDS, CitationKind, CitedEdition, CitedPublication
from ...citing.publication import with_update_number
from ...pubid import PubID, PubIDError
from ...pubid.controls.control import Control
from ..bibtex.shared_list import SharedEntry
from ..markup import BibliographyMarkup, CiteMarkup, ControlsMarkup, Markup, RoleMarkup
from ..read.options import Layout, Scope, Works, read_options
from ..read.rewording import current_wording
from .anchors import shared_entry_id
from .backlinks import distinct_names
from .content import (
    CitationLink,
    LinkTarget,
    PlaceholderContent,
    Shown,
    ShownBibliography,
    ShownReference,
)
from .control_lists import ControlListMaker
from .entries import entry_of
from .project import Bibliography, Project


class ContentMaker:
    """Works out what the placeholders show. `page` gives the content for a whole page."""

    def __init__(
        self,
        project: Project,
        titles_of: Callable[[str], tuple[str, ...]],
        present: Container[str],
        shared: Iterable[SharedEntry],
    ) -> None:
        """Prepare the content for one set of pages.

        `present` has the docnames that a link may lead to, because a PDF need not hold every page.
        `titles_of` gives a page's title, and then the names that tell it from a page of that title.
        `shared` has the entries of sphinxcontrib-bibtex to which a citation may link.
        """
        self._project = project
        self._settings = project.lookup.settings
        self._page_names = distinct_names({name: titles_of(name) for name in project.pages})
        self._controls = ControlListMaker(project, titles_of, present)
        self._present = present
        self._shared: dict[PubID, list[LinkTarget]] = defaultdict(list)
        for entry in shared:
            node_id = shared_entry_id(entry.docname, entry.node_id)
            self._shared[entry.edition].append(LinkTarget(entry.docname, node_id))
        self.page = cache(self._page)
        self._indexed = cache(self._index_names)
        self._link = cache(self._link_of)
        self._named_works = _named_works(project, present)
        self._bibliographies_on = {
            docname: {index: self._without_named_works(each) for index, each in on_page.items()}
            for docname, on_page in project.bibliographies.items()
        }
        # A citation prefers a bibliography of the whole project to one of some other page.
        everywhere = [
            bibliography
            for docname, on_page in self._bibliographies_on.items()
            for bibliography in on_page.values()
            if docname in present
        ]
        self._bibliographies = sorted(everywhere, key=lambda each: each.options.scope is Scope.PAGE)

    def _without_named_works(self, bibliography: Bibliography) -> Bibliography:
        """Under `:works: remaining`, take away each work that a `named` list in the scope has."""
        options = bibliography.options
        if options.works is not Works.REMAINING:
            return bibliography
        named = self._named_works[options.only_page(bibliography.docname)]
        entries = {each: id_ for each, id_ in bibliography.entries.items() if each not in named}
        return bibliography._replace(entries=entries)

    def _page(self, docname: str) -> dict[int, PlaceholderContent]:
        """Map the position of each markup on the page to its content."""
        anchors = self._project.anchors.get(docname, {})
        bibliographies = self._bibliographies_on.get(docname, {})
        contents = {}
        for index, markup in self._project.shown.get(docname, {}).items():
            content: Shown
            if index in bibliographies:
                content = self._shown_bibliography(bibliographies[index])
            else:
                content = self.show(docname, markup, index)
            if anchor := anchors.get(index):
                indexed = self._indexed(anchor.publications, anchor.controls)
                contents[index] = PlaceholderContent(content, anchor.id, indexed)
            else:
                contents[index] = PlaceholderContent(content)
        return contents

    def _index_names(
        self, publications: tuple[CitedPublication, ...], controls: tuple[Control, ...]
    ) -> tuple[str, ...]:
        """Return the texts of the index entries for an anchor, if `nist_index` is on."""
        if not self._settings.index:
            return ()
        return (
            *(f"NIST; {each.name}" for each in publications),
            *(f"{each.catalog} controls; {each.label}" for each in controls),
        )

    def show(self, docname: str, markup: Markup, position: int | None = None) -> Shown:
        """Return the content for one markup, which may be a copy that the project does not know."""
        if isinstance(markup, RoleMarkup):
            # Only a link within the project depends on the page that it is on.
            is_local = (
                self._settings.link == "bibliography" or self._settings.control_link == "local"
            )
            return self._link(markup, docname if is_local else "")
        if isinstance(markup, CiteMarkup):
            return self._reference(markup)
        if isinstance(markup, BibliographyMarkup):
            bibliography = self._project.bibliography(docname, markup, None)
            return self._shown_bibliography(self._without_named_works(bibliography))
        if isinstance(markup, ControlsMarkup):
            return self._controls.control_list(docname, markup, position)
        return None

    def _link_of(self, markup: RoleMarkup, docname: str) -> CitationLink:
        """Return the link of a role or a mention, with new text if its words have changed."""
        citation = self._project.lookup.read(markup.target, markup.kind)
        cited = self._project.cited_by(markup.target, markup.kind)
        if isinstance(citation, PubIDError) or not cited:
            return CitationLink()
        publication, pubid = next(iter(cited.items()))
        link = _direct_link(publication, pubid, citation.fragment)
        if markup.kind in CONTROL_KINDS:
            link = self._controls.link(citation.controls[0], link.url)
        # `nist_sync` may have brought a record since the role ran.
        if (wording := current_wording(self._project.lookup, markup)) != markup.wording:
            link = link._replace(text=wording.link_text.replace("\0", ""))
        is_label = wording.before.endswith("[")
        # The entry's label can be the name of another printing, if the project cites that too.
        if is_label and len(cited) == 1 and not markup.is_quoted:
            reference = self._project.works.edition_of(publication).reference
            link = link._replace(text=self._project.lookup.label_of(reference))
        # Sphinx has already copied a heading into toctrees, so a title there must not change.
        if markup.kind is CitationKind.TITLE and not (markup.own_text or markup.in_heading):
            link = link._replace(text=publication.reference.title or link.text)
        if not markup.linked:
            return link._replace(url="", tooltip="")
        if markup.kind in CONTROL_KINDS:
            is_local = self._settings.control_link == "local"
            entry = self._controls.local_target(citation.controls[0], docname) if is_local else None
            return link._replace(entry=entry)
        # A citation with a fragment keeps its link, because an entry cannot lead to that place.
        if self._settings.link == "bibliography" and not citation.fragment:
            entry = self._entry_target(publication, docname)
            return link._replace(entry=entry, is_label=is_label)
        return link

    def _entry_target(self, publication: CitedPublication, docname: str) -> LinkTarget | None:
        """Return the publication's entry in our lists, or else in those of sphinxcontrib-bibtex.

        The citing page is preferred.
        """
        edition = self._project.works.edition_of(publication)
        on_page = self._bibliographies_on.get(docname, {}).values()
        for bibliography in (*on_page, *self._bibliographies):
            if edition in bibliography.entries:
                return LinkTarget(bibliography.docname, bibliography.entries[edition])
        shared = self._shared.get(publication.edition, ())
        return min(shared, key=lambda target: target.docname != docname, default=None)

    def _reference(self, markup: CiteMarkup) -> ShownReference | None:
        options = read_options(markup.options, self._settings)
        if options.hidden:
            return None
        publication = next(iter(self._project.cited_by(markup.target)), None)
        if publication is None:
            return ShownReference(identifier=markup.target)
        return entry_of(publication, options.style, self._project.lookup)

    def _shown_bibliography(self, bibliography: Bibliography) -> ShownBibliography:
        options = bibliography.options
        page = options.only_page(bibliography.docname)
        entries = []
        for edition, entry_id in bibliography.entries.items():
            entry = entry_of(edition.described, options.style, self._project.lookup)
            entries.append(
                entry._replace(
                    id=entry_id,
                    label=edition.described.name if options.layout is Layout.LABELLED else "",
                    status=entry.status if options.status else None,
                    backlinks=self._backlinks(edition, page) if options.backlinks else (),
                )
            )
        entries += [ShownReference(identifier=typed) for typed in bibliography.unreadable]
        return ShownBibliography(options.layout, tuple(entries))

    def _backlinks(self, edition: CitedEdition, page: str | None) -> tuple[LinkTarget, ...]:
        """Link to the first citation on `page`, or to that on each page if `page` is None."""
        anchors = self._project.citing_pages(edition)
        pages = [page] if page else [docname for docname in anchors if docname in self._present]
        return tuple(
            LinkTarget(docname, anchors[docname], self._page_names[docname])
            for docname in pages
            if docname in anchors
        )


def _named_works(project: Project, present: Container[str]) -> dict[str | None, set[CitedEdition]]:
    """Map each docname to the works of its `named` lists, and None to those of all such lists.

    A list on a page that is not `present` does not count, or a PDF would lose its works.
    """
    works: dict[str | None, set[CitedEdition]] = defaultdict(set)
    for docname, on_page in project.bibliographies.items():
        for bibliography in on_page.values():
            if bibliography.options.works is Works.NAMED and docname in present:
                works[docname].update(bibliography.entries)
                works[None].update(bibliography.entries)
    return works


def _direct_link(publication: CitedPublication, pubid: PubID, fragment: str) -> CitationLink:
    """Return the link to the publication itself, with the citation's fragment."""
    url = publication.link(pubid) or ""
    if url and fragment:
        fragment = quote(fragment, safe="%/:?@!$&'()*+,;=")
        url = f"{url.partition('#')[0]}#{fragment}"
    full_name = with_update_number(pubid, publication.found).as_credited().render("full")
    tooltip = ": ".join(filter(None, (full_name, publication.reference.title)))
    return CitationLink(url, None, tooltip, pubid.number)
