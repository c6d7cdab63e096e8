"""Writes the setting `nist_mentions_editions` that `nistpubid sync` offers for conf.py."""

import json
from collections.abc import Iterable, Iterator, Sequence

from ..ext.markup import Location
from ..ext.sync.mention_report import Choice
from ..records import name_of
from .console import count

_MOST_EARLIER = 2
_TIMES = ("once", "twice", *(f"{n} times" for n in "three four five six seven eight nine".split()))  # noqa: SIM905


def editions_block(present: Iterable[object], choices: Sequence[Choice]) -> Iterator[str]:
    """Yield the lines of the setting, with the `present` entries first.

    People paste what a tool prints, so an entry that the pages do not support is commented out.
    """
    yield "nist_mentions_editions = ["
    for entry in dict.fromkeys(map(str, present)):
        yield f"    {_quoted(entry)},  # conf.py has this entry already."
    for choice in choices:
        mark = "" if choice.is_supported else "# "
        comment = f"{count(len(choice.work.locations), 'mention')}. {_evidence(choice)}"
        if choice.entry.is_withdrawn:
            comment += " This edition is withdrawn."
        # A line break in a file's name would end the comment.
        yield f"    {mark}{_quoted(choice.entry.name)},  # {' '.join(comment.split())}"
    yield "]"


def _quoted(entry: str) -> str:
    return json.dumps(entry, ensure_ascii=False)


def _evidence(choice: Choice) -> str:
    """Say which editions the pages name."""
    if not choice.named:
        return f"Your pages name no edition.{_earlier(choice)}"
    if choice.is_only_named:
        said = f"this edition, first at {_place(choice.named[choice.entry.pubid][0])}"
        if choice.place_against:
            return f"Your pages name {said}, but {_place(choice.place_against)} may mean another."
        if choice.also_takes:
            return (
                f"Your pages name {said}, but it would fit the mentions of {choice.also_takes} too."
            )
        return f"Your pages name only {said}."
    names = {edition.pubid: edition.name for edition in choice.work.editions}
    *others, last = (
        f"{names.get(edition) or name_of(edition)} {_times(len(places))}"
        for edition, places in choice.named.items()
    )
    return f"Your pages name {', '.join(others)}{' and ' if others else ''}{last}."


def _place(location: Location) -> str:
    return location.from_here().rstrip(":")  # A link that is no citation has no line.


def _earlier(choice: Choice) -> str:
    """List the editions before the offered one. "SP 800-53r4" is shortened to "r4"."""
    names = []
    for edition in choice.work.editions[1:]:
        short = str(edition).removeprefix(choice.work.name)
        names.append(short if short[:1].isalpha() else str(edition))
    if len(names) > _MOST_EARLIER:
        return f" Earlier: {', '.join(names[:_MOST_EARLIER])}, ..."
    return f" Earlier: {', '.join(names)}." if names else ""


def _times(number: int) -> str:
    return _TIMES[number - 1] if number <= len(_TIMES) else f"{number} times"
