"""Tells the people from the bodies in the option `:authors:`, for the exports and for BibTeX."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..records.record import PARTICLES, SUFFIXES, WORD_FOR_A_BODY, Author

# Few projects need these patterns, so `re` compiles them only when they are used.
_SUFFIX = rf"(?:,? (?P<suffix>{SUFFIXES})\.?)?"
_WORD = r"(?![A-Z]{2})[^\W\d_][\w'’-]{1,30}"
_FAMILY = rf"(?P<family>{_WORD}(?: {_WORD}){{0,2}})"
_ONE_FAMILY = rf"(?P<family>(?:(?:{PARTICLES}) ){{0,2}}{_WORD})"
_INITIAL = r"[^\W\d_a-z]"
_DOTTED = rf"{_INITIAL}\.(?:[ -]?{_INITIAL}\.){{0,3}}"
_GIVEN = rf"(?:{_DOTTED}|{_WORD}(?: {_DOTTED}| {_INITIAL}| {_WORD})?)"
# These are "Fagan MJ", "Fagan, Michael J." and "Michael J. Fagan". Only people are written so.
_AS_NIST_PRINTS = rf"{_FAMILY} (?P<initials>{_INITIAL}(?:-?{_INITIAL}){{0,2}}){_SUFFIX}"
_INVERTED = rf"{_FAMILY},? (?P<given>(?<=, ){_GIVEN}|{_DOTTED}){_SUFFIX}"
_WITH_INITIALS = rf"(?P<given>(?:{_WORD} )?{_DOTTED}) {_ONE_FAMILY}{_SUFFIX}"
_IN_FULL = rf"(?P<given>{_WORD}) {_ONE_FAMILY}{_SUFFIX}"


def typed_authors(option: str) -> list[str]:
    """Split the option into its names, each as it was typed."""
    return [name.strip() for name in option.split(";") if name.strip()]


def read_authors(option: str, recorded: Sequence[Author]) -> tuple[Author, ...]:
    """Return the authors that the option names. A name is a body unless it is plainly a person.

    "Rockwell Collins" has the shape of "Michael Fagan". So such a name is a person only if one of
    the names has a family name that the `recorded` authors have too.
    """
    names = [each for name in typed_authors(option) for each in _apart(name)]
    families = {author.family for author in recorded if author.given}
    is_in_full = any(name.rpartition(" ")[2] in families for name in names)
    return tuple(_person(name, is_in_full) or Author(name) for name in names)


def _apart(name: str) -> list[str]:
    """Split "Fagan MJ, Megas KN", which an author may copy from an entry."""
    pieces = name.split(", ")
    return pieces if all(re.fullmatch(_AS_NIST_PRINTS, each) for each in pieces) else [name]


def _person(name: str, is_in_full: bool) -> Author | None:
    if re.search(WORD_FOR_A_BODY, name):
        return None
    if found := re.fullmatch(_AS_NIST_PRINTS, name):
        given = " ".join(f"{initial}." for initial in found["initials"]).replace(" -. ", "-")
        return Author(found["family"], given, found["suffix"] or "")
    found = re.fullmatch(_INVERTED, name) or re.fullmatch(_WITH_INITIALS, name)
    if found is None and is_in_full:
        found = re.fullmatch(_IN_FULL, name)
    return Author(found["family"], found["given"], found["suffix"] or "") if found else None
