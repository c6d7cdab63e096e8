"""Cleans the names of authors and editors, so that they are fit to print."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from ..record import PARTICLES, SUFFIXES, Author
from .cleaning import clean_text, folded, without_full_stop

_SUFFIX = re.compile(rf",? ({SUFFIXES})\b\.?")
# This matches what is not part of a name: fuller forms, nicknames, dates of birth, ORCID numbers.
_ASIDES = re.compile(
    r""" ?\([^()]*\)| ["“][^"“”]+["”]|,? (?:[bd]\. )?\d{4}-?(?:\d{4})?(?![\d-])"""
    r"|[ $-]{0,5}\d[\d-]{7,}X?|,? et al\.?|,? (?:ed|Dr)\.?$"
)
_CLOSING_PARTICLES = re.compile(rf"(?: (?:{PARTICLES})){{1,5}}$")


def person(family: str, given: str = "", suffix: str = "") -> Author:
    """Make an author from separate fields. An organisation has no given name."""
    family, given = clean_text(family), _ASIDES.sub("", clean_text(given)).strip()
    if particles := _CLOSING_PARTICLES.search(given):  # The library has "Molen, H. J. van der".
        family, given = f"{particles[0].strip()} {family}", given[: particles.start()]
    return Author(family, given, clean_text(suffix))


def with_suffix_apart(author: Author) -> Author:
    """Take the suffix out of a family name such as "Hedberg Jr."."""
    suffix = _SUFFIX.search(author.family)
    if suffix is None or not author.given or suffix.end() < len(author.family):
        return author
    return Author(author.family[: suffix.start()], author.given, suffix[1])


@lru_cache(maxsize=32_768)
def clean_name(name: str) -> Author:
    """Read "Surname, Given (Fuller form), Jr., 1930-". A name with no comma is an organisation."""
    name = clean_text(name).strip('" ,')
    personal = _ASIDES.sub("", name)
    suffix = _SUFFIX.search(personal)
    family, comma, given = _SUFFIX.sub("", personal).replace(";", ",").partition(",")
    if not comma or len(family.split()) > 3 or re.search(r"\bNIST\b", personal):
        return Author(without_full_stop(re.sub(r" \(U\.S\.\)", "", name)))
    given = without_full_stop(" ".join(given.replace(",", " ").split()))
    return person(family.strip(), given, suffix[1] if suffix else "")


def as_organisation(author: Author, bodies: Iterable[Sequence[str]]) -> Author:
    """Turn "Council, Applied Technology" back into an organisation, if `bodies` lists it.

    Each item of `bodies` has the name of an organisation and the names of its units.
    """
    if not author.given or " " not in author.given or "." in author.given:
        return author
    words = set(words_of(f"{author.family} {author.given}"))
    for names in bodies:
        if words <= set(words_of(" ".join(names))):
            name = next(name for name in names if words_of(author.family)[-1] in words_of(name))
            # If both begin with the same word, `bodies` lists a person.
            if words_of(name)[0] != words_of(author.family)[0]:
                return Author(without_full_stop(clean_text(name)))
    return author


def distinct(authors: Iterable[Author]) -> tuple[Author, ...]:
    """Drop repeated authors. The library often lists the lead author again in another form."""
    kept: dict[tuple[str, ...], Author] = {}
    for author in authors:
        key = words_of(" ".join(author))
        repeats_lead = kept and is_same_person(author, next(iter(kept.values())))
        if author.family and not repeats_lead:
            kept.setdefault(key or author, author)
    return tuple(kept.values())


def is_same_person(one: Author, other: Author) -> bool:
    """Match "Barker, Elaine B." with "Barker, E.", but not Yi Zhang with Yu Zhang."""
    has_other_suffix = one.suffix and one.suffix != other.suffix
    if has_other_suffix or words_of(one.family) != words_of(other.family):
        return False
    return given_names_fit(words_of(one.given), words_of(other.given))


def given_names_fit(words: Sequence[str], others: Sequence[str]) -> bool:
    """Tell whether, in each pair of given names, one name begins the other."""
    pairs = zip(words, others, strict=False)
    return all(a.startswith(b) or b.startswith(a) for a, b in pairs)


@lru_cache(maxsize=32_768)
def words_of(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", folded(name)))
