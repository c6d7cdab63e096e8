"""Defines the pybtex style `nist`, whose labels are as in "[NIST FIPS 204]" and "[RFC 5116]"."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from pybtex.exceptions import PybtexError
from pybtex.plugin import PluginNotFound, find_plugin, register_plugin
from pybtex.richtext import Text
from pybtex.style.formatting.unsrt import Style
from pybtex.style.labels import BaseLabelStyle
from pybtex.style.sorting import BaseSortingStyle

from ...citing import Settings
from ...pubid import PubID, try_parse
from .internals import as_bib_entry
from .keys import is_nist_key
from .own_entries import identity_of

_GROUP, _NAME = "pybtex.style.formatting", "nist"


class _NistStyle(Style):  # type: ignore[misc]
    """Formats an entry as pybtex's style `unsrt` does. A subclass has the project's labels."""


def register_style(settings: Settings) -> None:
    """Offer the style to pybtex, unless the project has a style of its own with that name."""
    with suppress(PluginNotFound):
        if not issubclass(find_plugin(_GROUP, _NAME), _NistStyle):
            return

    class Labels(BaseLabelStyle):  # type: ignore[misc]
        def format_labels(self, sorted_entries: Iterable[Any]) -> list[str]:
            return _labels(list(sorted_entries), settings)

    class ByLabel(BaseSortingStyle):  # type: ignore[misc]
        def sort(self, entries: Iterable[Any]) -> list[Any]:
            return _sorted(list(entries), settings)

    class ProjectStyle(_NistStyle):
        default_label_style = Labels
        default_sorting_style = ByLabel

    register_plugin(_GROUP, _NAME, ProjectStyle, force=True)


def _sorted(entries: list[Any], settings: Settings) -> list[Any]:
    """Sort the entries by label, and then put NIST's publications into the order of our lists."""
    labelled = zip(_labels(entries, settings), entries, strict=True)
    by_label = sorted(labelled, key=lambda pair: _in_order(pair[0]))
    result = [entry for _, entry in by_label]
    nists = {}
    for place, (label, entry) in enumerate(by_label):
        pubid = _publication(entry, settings)
        if pubid and label == _identifier(pubid, settings):
            nists[place] = pubid, entry
    in_our_order = sorted(nists.values(), key=lambda pair: pair[0])
    for place, (_, entry) in zip(nists, in_our_order, strict=True):
        result[place] = entry
    return result


def _labels(entries: list[Any], settings: Settings) -> list[str]:
    """Return the label of each entry. An identifier that several entries share is no label."""
    identifiers = [_identifier(_publication(entry, settings), settings) for entry in entries]
    times = Counter(identifiers)
    keyed = Counter(i for i, e in zip(identifiers, entries, strict=True) if is_nist_key(e.key))
    labels = []
    for identifier, entry in zip(identifiers, entries, strict=True):
        rivals = keyed if is_nist_key(entry.key) else times
        is_distinct = identifier and rivals[identifier] == 1
        labels.append(identifier if is_distinct else _shorthand(entry) or entry.key)
    return labels


def _publication(entry: Any, settings: Settings) -> PubID | None:
    target = identity_of(as_bib_entry(entry), settings.series)
    return try_parse(target, settings.series) if target else None


def _identifier(pubid: PubID | None, settings: Settings) -> str:
    """Return the short identifier of an entry's NIST publication, or "" if it is none."""
    if pubid is None:
        return ""
    pubid = pubid.with_year_as_published().as_credited()
    return pubid.in_text("short", publisher=settings.inline_publisher)


def _shorthand(entry: Any) -> str:
    """Return the field `shorthand` as plain text."""
    text = entry.fields.get("shorthand", "")
    with suppress(PybtexError, ValueError):
        text = Text.from_latex(text).render_as("text")
    return " ".join(text.split())


def _in_order(label: str) -> list[tuple[int, str]]:
    """Return a sort key that compares the numbers in a label as numbers."""
    pieces = re.split(r"([0-9]+)", label.casefold())  # The odd pieces are numbers.
    return [
        (len(piece.lstrip("0")), piece.lstrip("0")) if index % 2 else (0, piece)
        for index, piece in enumerate(pieces)
    ]
