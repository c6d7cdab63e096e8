"""Reads the library's note of what a title page says, and completes a record's authors from it.

The note can also name a body, split a name in two or invert a name. A garbled name is worse than a
missing one, so we use the note only if each of its items is plainly a person.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..record import PARTICLES, SUFFIXES, WORD_FOR_A_BODY, Author
from .cleaning import clean_text, without_full_stop
from .people import clean_name, distinct, given_names_fit, is_same_person, words_of

_LONGEST_NOTE = 2000
_SEMICOLON_BEFORE_SUFFIX = re.compile(rf" ?; ?(?=(?:{SUFFIXES})\.?(?: ?;|$))")
_CLOSING_SUFFIX = re.compile(rf",? (?:{SUFFIXES})\.?$")
_WORD = r"(?:Ma?c|O['’]|D[aei]|L[ae]|Van)?[A-ZÀ-Þ][a-zß-ÿ]{1,20}"
_NAME = rf"{_WORD}(?:-{_WORD})?"
_INITIALS = r"(?:[A-Z](?:\. ?| )){1,3}"
# Only initials may stand between the given name and the family name. In "Ana Ruiz Lopez" or
# "M. Ruiz Lopez", we cannot tell where the family name begins.
_PLAIN_NAME = re.compile(
    rf"(?P<given>{_NAME} (?:{_INITIALS})?|{_INITIALS})"
    rf"(?P<family>(?:(?:{PARTICLES}) ){{0,2}}{_NAME})(?:,? (?P<suffix>{SUFFIXES})\.?)?"
)
_GIVEN_NAMES = re.compile(rf"(?:[A-Z]\.? )?{_NAME}(?: [A-Z]\.?)?")


def completed_authors(authors: Sequence[Author], note: str) -> tuple[Author, ...]:
    """Return the record's authors and those whom only the note names, in the order of the note.

    No author is added unless the note is plainly a list of people that includes all of `authors`.
    """
    items = items_of(note)
    named = tuple(_uninverted(author, items) for author in authors)
    if not 0 < len(named) < len(items):
        return named
    unmatched, listed = list(named), []
    for item in items:
        known = next((author for author in unmatched if _is_name_of(item, author)), None)
        if known:
            unmatched.remove(known)
        person = known or _further_person(item, named)
        if person is None:
            return named
        listed.append(person)
    return named if unmatched else distinct(listed)


def items_of(note: str) -> list[str]:
    """Split the note at its semicolons. A "Jr." that stands alone joins the name before it."""
    if len(note) > _LONGEST_NOTE:
        return []
    text = without_full_stop(_SEMICOLON_BEFORE_SUFFIX.sub(", ", clean_text(note)))
    return [item.strip() for item in text.split(";") if item.strip(" .")]


def person_in(item: str, witnesses: Sequence[Author]) -> Author | None:
    """Return the witness's name for the person whom an item names, or None if none confirms it.

    One witness can have "Ben Amor, Heni" and another "Amor, Heni Ben", so the longest family name
    goes first. Next goes a name whose given names all fit, because relatives can share an initial.
    """
    words = words_of(item)

    def preference(author: Author) -> tuple[int, bool]:
        family = words_of(author.family)
        return len(family), given_names_fit(words[: -len(family)], words_of(author.given))

    confirmed = (_as_named_in(item, witness) for witness in witnesses)
    return max(filter(None, confirmed), key=preference, default=None)


def _as_named_in(item: str, author: Author) -> Author | None:
    """Return the author if the item names that person, with the item's given name if that differs.

    The library files Michael Fagan under "Fagan, James Michael".
    """
    if _is_name_of(item, author):
        return author
    given = item.removesuffix(f" {author.family}")
    shared = set(words_of(given)) & set(words_of(author.given))
    if given == item or not _GIVEN_NAMES.fullmatch(given) or all(len(w) == 1 for w in shared):
        return None
    return author._replace(given=given)


def _uninverted(author: Author, items: Sequence[str]) -> Author:
    """Mend an author whose family name is an initial.

    The library has made "D, Peacock Richard" from "Peacock, Richard D." in the note.
    """
    if len(author.family) > 1:
        return author
    words = sorted(words_of(" ".join(author)))
    for item in items:
        if "," in item and sorted(words_of(item)) == words:
            return clean_name(item)
    return author


def _is_name_of(item: str, author: Author) -> bool:
    """Tell whether an item of the note has the author's family name and first initial."""
    name = _CLOSING_SUFFIX.sub("", item)
    if "," in name:
        return is_same_person(clean_name(item), author)
    words, family, given = words_of(name), words_of(author.family), words_of(author.given)
    if not given or len(words) <= len(family):
        return False
    return words[-len(family) :] == family and words[0][0] == given[0][0]


def _further_person(item: str, named: Sequence[Author]) -> Author | None:
    """Return the person whom an item names, or None if it is not plainly a further person."""
    name = _PLAIN_NAME.fullmatch(item)
    if name is None or re.search(WORD_FOR_A_BODY, item):
        return None
    if any(_is_name_of(item, author) for author in named):
        return None  # The note repeats one of the record's authors.
    return Author(name["family"], name["given"].strip(), name["suffix"] or "")
