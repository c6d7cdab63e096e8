"""Makes one record from what Crossref and the library say about a DOI.

There are three witnesses to the authors, and none is always right. Crossref often has only the
first author. The library's names are catalogue headings, which can be another name of the person.
The library's note of the title page has slips, and does not show where a family name begins.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..record import Author, Record
from .cache import Listing
from .cleaning import folded
from .corrections import corrected
from .people import words_of
from .title_page import items_of, person_in

_LEAST_SHARE_OF_TITLE = 0.7  # The other title must have this share of the shorter title's words.


def merged(registered: Record, listings: Sequence[Listing]) -> Record | None:
    """Merge Crossref's record with the library's listing of the same work.

    `listings` are all that have the record's DOI. Return None if none of them is of this work.
    """
    fitting = [each for each in listings if _is_same_work(registered, each)]
    if not fitting:
        return None
    # The library has some works twice, with other people.
    listing = min(fitting, key=lambda each: _has_other_people(registered, each.record))
    listed = listing.record
    listed = listed._replace(authors=_respelled(listed.authors, registered.authors))
    record = registered._replace(title=registered.title or listed.title)
    if authors := _authors_of_title_page(registered, listing):
        record = record._replace(authors=_respelled(authors, registered.authors))
    elif _includes(listed, registered) and not _includes(registered, listed):
        record = record._replace(authors=listed.authors, editors=listed.editors)
    return corrected(_with_date_of(listed, record))


def with_kept_details(fresh: Record, kept: Record) -> Record:
    """Give a record from one source the people and the year that only the other source knew.

    `kept` is the record that an earlier sync has stored.
    """
    if not _includes(fresh, kept):
        fresh = fresh._replace(authors=kept.authors, editors=kept.editors)
    if fresh.date[:4] in (kept.date[:4], *kept.other_years):
        fresh = _with_date_of(kept, fresh)
    return fresh


def _with_date_of(trusted: Record, record: Record) -> Record:
    """Give the record the trusted year. Its own year stays as one that a citation may give."""
    year = trusted.date[:4] or record.date[:4]
    date = record.date if record.date[:4] == year else trusted.date
    others = {record.date[:4], *record.other_years, *trusted.other_years} - {year, ""}
    return record._replace(date=date, other_years=tuple(sorted(others)))


def _is_same_work(registered: Record, listing: Listing) -> bool:
    """Tell whether a listing is of the work that Crossref has under the listing's DOI."""
    listed = listing.record
    shorter, longer = sorted((_title_words(registered), _title_words(listed)), key=len)
    # Crossref has lost some slashes, as in "ISOIEC", so we search the title without its spaces.
    letters = "".join(longer)
    if listing.is_misnumbered:  # The volumes of a set differ in only a few words.
        has_same_title = letters == "".join(shorter)
    else:
        missing = [word for word in shorter if word not in letters]
        has_same_title = len(missing) <= (1 - _LEAST_SHARE_OF_TITLE) * len(shorter)
    if not has_same_title:
        return False
    # Two editions can have one title. They differ in their year and in their people.
    has_same_year = registered.date[:4] in (listed.date[:4], *listed.other_years)
    return has_same_year or not _has_other_people(registered, listed)


def _has_other_people(one: Record, other: Record) -> bool:
    """Tell whether both records name people, and have none of them in common."""
    ours, theirs = _people(one), _people(other)
    return bool(ours and theirs) and not any(_is_among(each, theirs) for each in ours)


def _title_words(record: Record) -> list[str]:
    return re.findall(r"[^\W_]+", " ".join(words_of(record.title)))


def _authors_of_title_page(registered: Record, listing: Listing) -> tuple[Author, ...]:
    """Return the people of the note, or nothing unless Crossref or the library confirms each.

    The note is also passed over if it lacks a person whom both of them have.
    """
    if registered.editors or listing.record.editors:  # The note does not say who is an editor.
        return ()
    witnesses = (*registered.authors, *listing.names)
    people: list[Author] = []
    for item in dict.fromkeys(items_of(listing.title_page)):
        person = person_in(item, witnesses)
        if person is None or person in people:
            return ()
        people.append(person)
    if len(people) == 1 and _is_among(people[0], registered.authors):
        return ()  # Many notes name only the first author, so one name is no list.
    agreed = (author for author in registered.authors if _is_among(author, listing.names))
    return tuple(people) if all(_is_among(author, people) for author in agreed) else ()


def _respelled(people: Sequence[Author], registered: Sequence[Author]) -> tuple[Author, ...]:
    """Take Crossref's name for each person whose family name has lost letters in the library."""
    unmatched = [author for author in registered if not _is_among(author, people)]
    return tuple(
        next((whole for whole in unmatched if _has_lost_letters(person, whole)), person)
        for person in people
    )


def _has_lost_letters(person: Author, whole: Author) -> bool:
    """Tell whether `person` is `whole` without a letter or two, as "Lpez" is "López"."""
    if not person.given or folded(person.given)[:1] != folded(whole.given)[:1]:
        return False
    letters = re.findall("[a-z]", folded(person.family))
    all_letters = re.findall(r"\w", folded(whole.family))
    remaining = iter(all_letters)
    is_within = all(letter in remaining for letter in letters)
    return is_within and 0 < len(all_letters) - len(letters) <= min(2, len(letters) // 2)


def _people(record: Record) -> tuple[Author, ...]:
    return record.authors + record.editors


def _includes(record: Record, other: Record) -> bool:
    """Tell whether `record` names everybody whom `other` names."""
    people, others = _people(record), _people(other)
    return len(people) >= len(others) and all(_is_among(each, people) for each in others)


def _is_among(person: Author, people: Sequence[Author]) -> bool:
    """Tell whether one of `people` has the person's family name, or the last word of that name."""
    return any(words_of(each.family)[-1:] == words_of(person.family)[-1:] for each in people)
