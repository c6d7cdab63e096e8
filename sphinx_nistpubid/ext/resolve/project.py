"""Puts the markup of all pages together: which publications and controls are cited, and where."""

from __future__ import annotations

import re
from collections import ChainMap, defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ...citing import CitedEdition, CitedPublication, CitedWorks, Lookup
from ...citing.cited_works import in_order
from ...pubid.controls.control import Control
from ..domain import NistDomain
from ..markup import BibliographyMarkup, CiteMarkup, Condition, ControlsMarkup, Markup, MarkupId
from ..read.options import DirectiveOptions, Scope, SortOrder, Works, read_options
from .anchors import CITATION_PREFIX, ENTRY_PREFIX, Anchor, list_suffix, page_slug, slug
from .cited_controls import CitedControls, controls_within_ranges
from .reading_order import PagePaths, markup_in_reading_order, page_paths, position_of

# In a message, this character stands for a file and line that are filled in later.
OTHER_LOCATION = "\0"
_ARTICLE = re.compile("(?:an?|the) ")


class Bibliography(NamedTuple):
    """The publications that one `nist-bibliography` lists.

    Under `:works: remaining`, `ContentMaker` has yet to take the works of the named lists away.
    """

    docname: str
    options: DirectiveOptions
    entries: dict[CitedEdition, str]  # This maps each edition, in order, to the id of its entry.
    unreadable: list[str]  # These lines of the directive's content name no publication.


class Project:
    """What all pages cite, for one choice of the `only` and `ifconfig` blocks that are shown."""

    def __init__(
        self,
        lookup: Lookup,
        pages: Mapping[str, tuple[Markup, ...]],
        holds: Callable[[Condition], bool],
        paths: PagePaths | None = None,
    ) -> None:
        """Note every citation, and then fill the bibliographies.

        `pages` is in reading order. A markup counts if each of its conditions `holds`. `paths`
        tells where the toctrees have each page, which only `:sort: cited` needs.
        """
        self.lookup = lookup
        self.pages = pages
        self.works = CitedWorks(lookup)
        self.cited_by = self.works.cited_by
        self._paths = paths or {}
        # The next three dictionaries are keyed by docname, and then by the markup's position.
        self.shown: dict[str, dict[int, Markup]] = {}
        self.anchors: dict[str, dict[int, Anchor]] = {}
        self.bibliographies: dict[str, dict[int, Bibliography]] = {}
        self.controls = CitedControls(lookup)
        # For each publication, this maps a docname to the id of the first citation on that page.
        self.first_citations: dict[CitedPublication, dict[str, str]] = defaultdict(dict)
        # Each conflict has the later `nist-cite`, the message and the earlier `nist-cite`.
        self.conflicts: list[tuple[MarkupId, str, MarkupId]] = []
        self._detail_given_by: dict[tuple[CitedPublication, str], MarkupId] = {}
        # For each docname, this maps each cited publication to the position of its first citation.
        self._cited_on: dict[str, dict[CitedPublication, int]] = {}

        for docname, page in pages.items():
            self.shown[docname] = {
                index: markup
                for index, markup in enumerate(page)
                if not markup.conditions or all(map(holds, markup.conditions))
            }
            self._note_page(docname)
        # Making the editions also gives each printing the corrections of the others.
        self.editions = self.works.editions
        for docname in pages:
            self._fill_bibliographies(docname)

    def citing_pages(self, edition: CitedEdition) -> dict[str, str]:
        """Map each page that cites a printing of the edition to the id of a citation there."""
        if len(edition.printings) == 1:
            return self.first_citations[edition.printings[0]]
        anchors = ChainMap(*(self.first_citations[printing] for printing in edition.printings))
        return {docname: anchors[docname] for docname in self.pages if docname in anchors}

    def _note_page(self, docname: str) -> None:
        """Note what a page cites, and give anchors to the citations that backlinks lead to."""
        cited = self._cited_on[docname] = {}
        anchors = self.anchors[docname] = {}
        prefix = f"{CITATION_PREFIX}{page_slug(docname)}-"
        for index, markup in self.shown[docname].items():
            if isinstance(markup, (BibliographyMarkup, ControlsMarkup)):
                # Every spelling of a publication must be known before its entry is made.
                for listed in markup.listed:
                    self.cited_by(listed.target, listed.kind)
                continue
            publications = self.cited_by(markup.target, markup.kind)
            if not publications:
                continue
            for publication in publications:
                cited.setdefault(publication, index)
            linked = next(iter(publications))
            if isinstance(markup, CiteMarkup):
                options = read_options(markup.options, self.lookup.settings)
                self._note_details(linked, options.details, MarkupId(docname, index))
                if options.hidden:
                    continue
            anchor = None
            first = tuple([p for p in publications if docname not in self.first_citations[p]])
            if first:
                anchor = Anchor(prefix + slug(first[0].key), first)
                for publication in first:
                    self.first_citations[publication][docname] = anchor.id
            if not isinstance(markup, CiteMarkup) and markup.may_name_control:
                anchor = self.controls.note(docname, markup, linked, anchor)
            if anchor:
                anchors[index] = anchor

    def _note_details(
        self, publication: CitedPublication, given: dict[str, str], markup_id: MarkupId
    ) -> None:
        """Keep the details that a `nist-cite` gives. A second, different value is a conflict."""
        publication.correct(given)
        for name, value in given.items():
            first = publication.details[name]
            earlier = self._detail_given_by.setdefault((publication, name), markup_id)
            if first != value:
                message = (
                    f"this :{name}: of {publication.spellings[0]} is {value!r}, but"
                    f" {OTHER_LOCATION} gives {first!r}, which is used; give it once, or make them"
                    " agree"
                )
                self.conflicts.append((markup_id, message, earlier))

    def _fill_bibliographies(self, docname: str) -> None:
        filled: dict[int, Bibliography] = {}
        for index, markup in self.shown[docname].items():
            if isinstance(markup, BibliographyMarkup):
                filled[index] = self.bibliography(docname, markup, list_suffix(len(filled) + 1))
        if filled:
            self.bibliographies[docname] = filled

    def bibliography(
        self, docname: str, markup: BibliographyMarkup, suffix: str | None
    ) -> Bibliography:
        """Choose and sort the entries. Their ids end with `suffix`, and None gives them no ids."""
        options = read_options(markup.options, self.lookup.settings)
        listed = {each.target: self.cited_by(each.target) for each in markup.listed}
        named = [publication for cited in listed.values() for publication in cited]
        cited = () if options.works is Works.NAMED else self._in_scope(docname, options)
        chosen = dict.fromkeys(map(self.works.edition_of, (*cited, *named)))
        if options.works is Works.NAMED and options.sort is SortOrder.CITED:
            all_cited = self._in_scope(docname, options._replace(series=()))
            as_cited = map(self.works.edition_of, all_cited)
            chosen = dict.fromkeys(each for each in as_cited if each in chosen) | chosen
        prefix = f"{ENTRY_PREFIX}{page_slug(docname)}-"
        entries = {
            edition: "" if suffix is None else prefix + slug(edition.key) + suffix
            for edition in _sorted(list(chosen), options.sort)
        }
        unreadable = [target for target, cited in listed.items() if not cited]
        return Bibliography(docname, options, entries, unreadable)

    def controls_shown_by(
        self, docname: str, markup: ControlsMarkup
    ) -> dict[Control, CitedPublication]:
        """Return the controls of a `nist-controls` on the page `docname`, in catalogue order.

        The controls of a baseline are left out.
        """
        options = read_options(markup.options, self.lookup.settings)
        cited = {} if markup.has_baseline else self.controls.to_list(options.only_page(docname))
        chosen = {
            control: publication
            for control, publication in cited.items()
            if not options.catalog or control.catalog in options.catalog
        }
        for listed in markup.listed:
            in_range = controls_within_ranges(listed, self.lookup)
            between = filter(self.controls.is_listed_in_range, in_range)
            for control in (*self.lookup.listed_controls(listed.target, listed.kind), *between):
                chosen[control.whole] = next(iter(self.cited_by(listed.target, listed.kind)))
        return {control: chosen[control] for control in sorted(chosen, key=Control.sort_key)}

    def _in_scope(self, docname: str, options: DirectiveOptions) -> list[CitedPublication]:
        """Return the cited publications that the options select.

        Under `:sort: cited`, they are in the order in which a reader meets them.
        """
        pages = [docname] if options.scope is Scope.PAGE else self.pages
        citations = [
            (page, *each) for page in pages for each in self._cited_on.get(page, {}).items()
        ]
        if options.sort is SortOrder.CITED:
            citations.sort(key=lambda each: position_of(self._paths, each[0], each[2]))
        cited = dict.fromkeys(publication for _, publication, _ in citations)
        if not options.series:
            return list(cited)
        return [p for p in cited if any(kept.admits(p.pubid) for kept in options.series)]


def every_citation(domain: NistDomain, lookup: Lookup) -> Project:
    """Return the project with all its citations, also those that only some builders show."""
    pages = markup_in_reading_order(domain.env, page_paths(domain.env))
    return Project(lookup, pages, lambda _: True)


def _sorted(editions: list[CitedEdition], sort: SortOrder) -> list[CitedEdition]:
    if sort is SortOrder.CITED:
        return editions
    if sort is SortOrder.PUBID:
        return in_order(editions)

    def key(edition: CitedEdition) -> tuple[bool, str]:
        reference = edition.reference
        value = reference.year if sort is SortOrder.YEAR else reference.title.casefold()
        if article := _ARTICLE.match(value):
            value = value[article.end() :]
        return not value, value  # An entry with no year or title comes last.

    return sorted(in_order(editions), key=key)
