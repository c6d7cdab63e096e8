"""Puts the markup of all pages together: which publications and controls are cited, and where."""

from __future__ import annotations

import re
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from ...citing import CitedPublication, Lookup, Target
from ...citing.upgrades import EarlierSync
from ...pubid import PubID
from ...pubid.citations import Citation
from ...pubid.controls.control import Control
from ...pubid.controls.lists import base_controls_between, ranges_in
from ...records.controls.record import ControlStatus
from ..markup import (
    BibliographyMarkup,
    CiteMarkup,
    CitingMarkup,
    Condition,
    ControlsMarkup,
    LinkMarkup,
    Markup,
    MarkupId,
    RoleMarkup,
    Section,
)
from ..read.options import DirectiveOptions, Scope, SortOrder, read_options

# A node id is one of these prefixes, the page's slug and the publication's slug.
CITATION_PREFIX, ENTRY_PREFIX = "nist-cited-", "nist-entry-"
# In a message, this character stands for a file and line that are filled in later.
OTHER_LOCATION = "\0"


@lru_cache(maxsize=4096)
def slug(text: str, harmless: str = "[A-Za-z0-9 -]+") -> str:
    """Make text fit for an id. A checksum keeps it unique, unless the text matches `harmless`."""
    words = re.findall("[a-z0-9]+", text.lower())
    if not re.fullmatch(harmless, text):
        words.append(f"{zlib.crc32(text.encode(errors='replace')):08x}")
    return "-".join(words)


def page_slug(docname: str) -> str:
    return slug(docname, "[a-z0-9]+(-[a-z0-9]+)*")


class Anchor(NamedTuple):
    id: str
    publications: tuple[CitedPublication, ...]  # The page cites these for the first time here.
    controls: tuple[Control, ...] = ()  # The page cites these controls for the first time here.


class CitedControl(NamedTuple):
    publication: CitedPublication
    # This maps each citing docname and section to the id of its first citation of the control.
    sections: dict[tuple[str, Section | None], str]


class Bibliography(NamedTuple):
    docname: str
    options: DirectiveOptions
    entries: dict[CitedPublication, str]  # This maps each publication, in order, to its entry's id.
    unreadable: list[str]


class Project:
    def __init__(
        self,
        lookup: Lookup,
        pages: Mapping[str, tuple[Markup, ...]],
        holds: Callable[[Condition], bool],
    ) -> None:
        """`pages` is in reading order. A markup counts if each of its conditions `holds`."""
        self.lookup = lookup
        self.pages = pages
        self.publications: dict[str, CitedPublication] = {}
        # These three are keyed by docname, and then by the position of the markup on its page.
        self.shown: dict[str, dict[int, Markup]] = {}
        self.anchors: dict[str, dict[int, Anchor]] = {}
        self.bibliographies: dict[str, dict[int, Bibliography]] = {}
        # This has each cited control in reading order. A part counts as its whole control.
        self.controls: dict[Control, CitedControl] = {}
        # This has each control that lies between the two ends of a cited range.
        self.within_ranges: dict[Control, CitedControl] = {}
        # For each publication, maps a docname to the id of that page's first citation of it.
        self.first_citations: dict[CitedPublication, dict[str, str]] = {}
        # Each conflict has the later `nist-cite`, the message and the earlier `nist-cite`.
        self.conflicts: list[tuple[MarkupId, str, MarkupId]] = []
        self._detail_given_by: dict[tuple[CitedPublication, str], MarkupId] = {}
        self._cited: dict[tuple[Target, str | None], dict[CitedPublication, PubID]] = {}
        self._cited_on: dict[str, dict[CitedPublication, None]] = {}
        self._controls_on: dict[str, set[Control]] = {}
        self._within_ranges_on: dict[str, set[Control]] = defaultdict(set)

        for docname, page in pages.items():
            self.shown[docname] = {
                index: markup
                for index, markup in enumerate(page)
                if not markup.conditions or all(map(holds, markup.conditions))
            }
            self._note_page(docname)
        for docname in pages:
            self._fill_bibliographies(docname)

    def cited_by(self, target: Target, role: str | None = None) -> dict[CitedPublication, PubID]:
        """Map each publication that `target` cites to the identifier that this citation prints.

        The first publication gets the link. There are several only if the current edition is in
        parts. There are none if `target` cannot be read, or is a mention that stays plain text.
        """
        if (target, role) not in self._cited:
            citation = self.lookup.linked_citation(target, role)
            self._cited[target, role] = self._publications(citation) if citation else {}
        return self._cited[target, role]

    def _publications(self, citation: Citation) -> dict[CitedPublication, PubID]:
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
        cited = self._cited_on[docname] = {}
        anchors = self.anchors[docname] = {}
        prefix = f"{CITATION_PREFIX}{page_slug(docname)}-"
        indexed = self._controls_on[docname] = set()
        for index, markup in self.shown[docname].items():
            if isinstance(markup, (BibliographyMarkup, ControlsMarkup)):
                # Every spelling of a publication must be known before its entry is made.
                for listed in markup.listed:
                    self.cited_by(listed.target, listed.role)
                continue
            publications = self.cited_by(markup.target, markup.role)
            if not publications:
                continue
            cited.update(dict.fromkeys(publications))
            if isinstance(markup, CiteMarkup):
                options = read_options(markup.options, self.lookup.settings)
                self._note_details(
                    next(iter(publications)), options.details, MarkupId(docname, index)
                )
                if options.hidden:
                    continue
            first = tuple([p for p in publications if docname not in self.first_citations[p]])
            if first:
                anchors[index] = Anchor(prefix + slug(first[0].key), first)
                for publication in first:
                    self.first_citations[publication][docname] = anchors[index].id
            if not isinstance(markup, CiteMarkup) and markup.may_name_control:
                self._note_controls(
                    MarkupId(docname, index), markup, next(iter(publications)), indexed
                )

    def _note_controls(
        self,
        markup_id: MarkupId,
        markup: RoleMarkup | LinkMarkup,
        publication: CitedPublication,
        indexed: set[Control],
    ) -> None:
        """Note the controls of one citation. `indexed` has those that the page has cited before."""
        docname, anchors = markup_id.docname, self.anchors[markup_id.docname]
        for control in (
            each.whole for each in self.lookup.listed_controls(markup.target, markup.role)
        ):
            sections = self.controls.setdefault(control, CitedControl(publication, {})).sections
            if (docname, markup.section) in sections:
                continue
            where = f"-in-{markup.section.number + 1}" if markup.section else ""
            own_id = f"{CITATION_PREFIX}{page_slug(docname)}-{slug(control.key, '.*')}{where}"
            anchor = anchors.get(markup_id.position) or Anchor(own_id, ())
            if control not in indexed:
                indexed.add(control)
                anchor = anchor._replace(controls=(*anchor.controls, control))
            anchors[markup_id.position] = anchor
            sections[docname, markup.section] = anchor.id
        for control, last in controls_within_ranges(markup, self.lookup).items():
            if last in self.lookup.listed_controls(markup.target, markup.role):
                cited = self.within_ranges.setdefault(control, CitedControl(publication, {}))
                place = docname, markup.section
                cited.sections.setdefault(place, self.controls[last.whole].sections[place])
                self._within_ranges_on[docname].add(control)

    def _note_details(
        self, publication: CitedPublication, given: dict[str, str], markup_id: MarkupId
    ) -> None:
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
                suffix = f"-in-{len(filled) + 1}" if filled else ""
                filled[index] = self.bibliography(docname, markup, suffix)
        if filled:
            self.bibliographies[docname] = filled

    def bibliography(
        self, docname: str, markup: BibliographyMarkup, suffix: str | None
    ) -> Bibliography:
        """Choose and sort the entries. Their ids end with `suffix`, and None gives them no ids."""
        options = read_options(markup.options, self.lookup.settings)
        listed = {each.target: self.cited_by(each.target) for each in markup.listed}
        chosen = self._in_scope(docname, options)
        chosen |= {publication: None for cited in listed.values() for publication in cited}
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
        chosen = {
            control: publication
            for control, publication in self._cited_controls(docname, options, markup).items()
            if not options.catalog or control.catalog in options.catalog
        }
        for listed in markup.listed:
            between = filter(self._is_listed_in_range, controls_within_ranges(listed, self.lookup))
            for control in (*self.lookup.listed_controls(listed.target, listed.role), *between):
                chosen[control.whole] = next(iter(self.cited_by(listed.target, listed.role)))
        return {control: chosen[control] for control in sorted(chosen, key=Control.sort_key)}

    def _cited_controls(
        self, docname: str, options: DirectiveOptions, markup: ControlsMarkup
    ) -> dict[Control, CitedPublication]:
        if markup.has_baseline:
            return {}
        named: Iterable[Control] = self.controls
        between: Iterable[Control] = self.within_ranges
        if options.scope is Scope.PAGE:
            named, between = self._controls_on.get(docname, ()), self._within_ranges_on[docname]
        between = filter(self._is_listed_in_range, between)
        cited = {control: self.within_ranges[control].publication for control in between}
        return cited | {control: self.controls[control].publication for control in named}

    def _is_listed_in_range(self, control: Control) -> bool:
        """Tell whether a list shows this control, which lies between the two ends of a range.

        Only the records can tell which numbers of the range are current controls.
        """
        records_file = self.lookup.records_file
        if records_file is None or EarlierSync(records_file).is_pending:
            return False
        record = self.lookup.record_of(control)
        return record is None or record.status not in (
            ControlStatus.WITHDRAWN,
            ControlStatus.UNKNOWN,
        )

    def _in_scope(self, docname: str, options: DirectiveOptions) -> dict[CitedPublication, None]:
        """Return the cited publications that the options select, in reading order."""
        pages = [docname] if options.scope is Scope.PAGE else self.pages
        cited = {
            publication: None for page in pages for publication in self._cited_on.get(page, ())
        }
        if not options.series:
            return cited
        return {p: None for p in cited if any(kept.admits(p.pubid) for kept in options.series)}


def controls_within_ranges(markup: CitingMarkup, lookup: Lookup) -> dict[Control, Control]:
    """Map each control between the two ends of a range to the control that ends the range.

    The control role has a markup for each end. A locator has both ends in its words.
    """
    if isinstance(markup, LinkMarkup) or not isinstance(markup.target, str):
        return {}
    controls = lookup.named_controls(markup.target, markup.role)
    ranges: Iterable[tuple[Control, Control]] = ranges_in(markup.target, controls)
    if markup.range_start:
        starts = lookup.named_controls(markup.range_start, markup.role)
        ranges = zip(starts, controls, strict=False)
    return {each: last for first, last in ranges for each in base_controls_between(first, last)}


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
