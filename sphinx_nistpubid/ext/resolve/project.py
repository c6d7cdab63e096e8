"""Puts the markup of all pages together: which publications and controls are cited, and where."""

from __future__ import annotations

from collections import ChainMap, defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ...citing import CitationKind, CitedPublication, Lookup, Target
from ...pubid import PubID
from ...pubid.citations import Citation
from ...pubid.controls.control import Control
from ..markup import BibliographyMarkup, CiteMarkup, Condition, ControlsMarkup, Markup, MarkupId
from ..read.options import DirectiveOptions, Scope, SortOrder, Works, read_options
from .anchors import CITATION_PREFIX, ENTRY_PREFIX, Anchor, list_suffix, page_slug, slug
from .cited_controls import CitedControls, controls_within_ranges

# In a message, this character stands for a file and line that are filled in later.
OTHER_LOCATION = "\0"


class Bibliography(NamedTuple):
    """The publications that one `nist-bibliography` lists.

    Under `:works: remaining`, `ContentMaker` has yet to take the works of the named lists away.
    """

    docname: str
    options: DirectiveOptions
    entries: dict[CitedPublication, str]  # This maps each publication, in order, to its entry's id.
    unreadable: list[str]  # These lines of the directive's content name no publication.


class Project:
    """What all pages cite, for one choice of the `only` and `ifconfig` blocks that are shown."""

    def __init__(
        self,
        lookup: Lookup,
        pages: Mapping[str, tuple[Markup, ...]],
        holds: Callable[[Condition], bool],
    ) -> None:
        """Note every citation, and then fill the bibliographies.

        `pages` is in reading order. A markup counts if each of its conditions `holds`.
        """
        self.lookup = lookup
        self.pages = pages
        self.publications: dict[str, CitedPublication] = {}
        # The next three dictionaries are keyed by docname, and then by the markup's position.
        self.shown: dict[str, dict[int, Markup]] = {}
        self.anchors: dict[str, dict[int, Anchor]] = {}
        self.bibliographies: dict[str, dict[int, Bibliography]] = {}
        self.controls = CitedControls(lookup)
        # For each publication, this maps a docname to the id of the first citation on that page.
        self.first_citations: dict[CitedPublication, dict[str, str]] = {}
        # Each conflict has the later `nist-cite`, the message and the earlier `nist-cite`.
        self.conflicts: list[tuple[MarkupId, str, MarkupId]] = []
        self._detail_given_by: dict[tuple[CitedPublication, str], MarkupId] = {}
        self._cited: dict[tuple[Target, CitationKind], dict[CitedPublication, PubID]] = {}
        self._cited_on: dict[str, dict[CitedPublication, None]] = {}

        for docname, page in pages.items():
            self.shown[docname] = {
                index: markup
                for index, markup in enumerate(page)
                if not markup.conditions or all(map(holds, markup.conditions))
            }
            self._note_page(docname)
        # This has the cited printings of each edition. The newest comes last.
        self._printings: dict[PubID, list[CitedPublication]] = defaultdict(list)
        for publication in self.publications.values():
            self._printings[publication.edition].append(publication)
        for printings in self._printings.values():
            if len(printings) > 1:
                printings.sort(key=CitedPublication.recency)
        for docname in pages:
            self._fill_bibliographies(docname)

    def cited_by(
        self, target: Target, kind: CitationKind = CitationKind.IDENTIFIER
    ) -> dict[CitedPublication, PubID]:
        """Map each publication that `target` cites to the identifier that this citation prints.

        The first publication gets the link. There are several only if the current edition is in
        parts. There are none if `target` cannot be read, or is a mention that stays plain text.
        """
        if (target, kind) not in self._cited:
            citation = self.lookup.linked_citation(target, kind)
            self._cited[target, kind] = self._publications(citation) if citation else {}
        return self._cited[target, kind]

    def entry_for(self, publication: CitedPublication) -> CitedPublication:
        """Return the newest cited printing of the edition, which its one entry describes."""
        return self._printings.get(publication.edition, [publication])[-1]

    def citing_pages(self, entry: CitedPublication) -> dict[str, str]:
        """Map each page that cites a printing of the edition to the id of a citation there."""
        printings = self._printings.get(entry.edition, [entry])
        if len(printings) == 1:
            return self.first_citations[entry]
        anchors = ChainMap(*(self.first_citations[printing] for printing in printings))
        return {docname: anchors[docname] for docname in self.pages if docname in anchors}

    def _publications(self, citation: Citation) -> dict[CitedPublication, PubID]:
        """Return what `cited_by` returns, and add any new publication to the project."""
        cited = {}
        for pubid, found in self.lookup.editions(citation):
            key = CitedPublication.key_of(pubid, found)
            if key not in self.publications:
                self.publications[key] = CitedPublication(key, found)
                self.first_citations[self.publications[key]] = {}
            self.publications[key].spellings.append(pubid)
            cited[self.publications[key]] = pubid
        return cited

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
            cited.update(dict.fromkeys(publications))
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
        for name, value in given.items():
            first = publication.details.setdefault(name, value)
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
        chosen = dict.fromkeys(map(self.entry_for, (*cited, *named)))
        if options.works is Works.NAMED and options.sort is SortOrder.CITED:
            in_order = map(self.entry_for, self._in_scope(docname, options._replace(series=())))
            chosen = dict.fromkeys(each for each in in_order if each in chosen) | chosen
        prefix = f"{ENTRY_PREFIX}{page_slug(docname)}-"
        entries = {
            publication: "" if suffix is None else prefix + slug(publication.key) + suffix
            for publication in _sorted(list(chosen), options.sort)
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

    def _in_scope(self, docname: str, options: DirectiveOptions) -> dict[CitedPublication, None]:
        """Return the cited publications that the options select, in reading order."""
        pages = [docname] if options.scope is Scope.PAGE else self.pages
        cited = {
            publication: None for page in pages for publication in self._cited_on.get(page, ())
        }
        if not options.series:
            return cited
        return {p: None for p in cited if any(kept.admits(p.pubid) for kept in options.series)}


def _sorted(publications: list[CitedPublication], sort: SortOrder) -> list[CitedPublication]:
    if sort is SortOrder.CITED:
        return publications
    by_pubid = sorted(publications, key=lambda publication: publication.pubid.sort_key())
    if sort is SortOrder.PUBID:
        return by_pubid

    def key(publication: CitedPublication) -> tuple[bool, str]:
        reference = publication.reference
        value = reference.year if sort is SortOrder.YEAR else reference.title
        return not value, value.casefold()  # An entry with no year or title comes last.

    return sorted(by_pubid, key=key)
