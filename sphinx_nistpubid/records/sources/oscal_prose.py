"""Turns the prose of an OSCAL catalogue into plain text, as NIST's publications print it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from ..controls.oscal_items import Item
from ..errors import FormatError
from .cleaning import clean_text

PARAMETER = re.compile(r"\{\{ *insert: *param, *([^\s}]+) *\}\}")
# The parameters of NIST's largest catalogue come to less than a tenth of this.
_MOST_INSERTED_CHARACTERS = 3_000_000


def without_links(prose: str) -> str:
    """Replace each Markdown link to another control with the text of the link."""
    return re.sub(r"\[([^][]*)\]\(#[^()]*\)", r"\1", prose)


def parameters_of(control: Item) -> Iterator[Item]:
    """Yield a control's parameters, but leave out a "usage" that describes another parameter.

    In SP 800-172r3, some parameters repeat the usage of the parameter before, and only their label
    is their own.
    """
    earlier = set()
    for parameter in control.get("params", ()):
        usage, label = parameter.get("usage", ""), parameter.get("label", "")
        is_misplaced = label and usage in earlier and set(label.split()).isdisjoint(usage.split())
        earlier.add(usage)
        yield parameter | {"usage": ""} if is_misplaced else parameter


class ProseReader:
    """Puts the parameters of one catalogue into its prose. `parameters` are keyed by id."""

    def __init__(self, parameters: Mapping[str, Item]) -> None:
        self._parameters = parameters
        self._in_words: dict[str, str] = {}
        self._inserted = 0

    def in_words(self, prose: str) -> str:
        """Return the prose as plain text, with each parameter in words, as "[Assignment: ...]"."""
        text = PARAMETER.sub(self._parameter, without_links(prose))
        text = re.sub(r" (?=[,.;](?: |$))", "", clean_text(text.replace("**", "")))
        if text.count("]") > text.count("["):  # NIST's SC-30(3) ends with a stray bracket.
            return re.sub(r"\](?=\.?$)", "", text)
        return text

    def _parameter(self, insertion: re.Match[str]) -> str:
        name = insertion[1]
        if name not in self._in_words:
            self._in_words[name] = self._describe(self._parameters.get(name, {}))
        self._inserted += len(self._in_words[name])
        if self._inserted > _MOST_INSERTED_CHARACTERS:
            raise FormatError("its parameters insert one another too often, which is refused")
        return self._in_words[name]

    def _describe(self, parameter: Item) -> str:
        if select := parameter.get("select"):
            choices = "; ".join(map(self.in_words, select.get("choice", ())))
            several = " (one or more)" if select.get("how-many") == "one-or-more" else ""
            return f"[Selection{several}: {choices}]"
        what = self.in_words(parameter.get("usage") or parameter.get("label") or "value")
        defined = "" if re.match(r"(?i)organi[sz]ation\w*-", what) else "organization-defined "
        return f"[Assignment: {defined}{what}]"
