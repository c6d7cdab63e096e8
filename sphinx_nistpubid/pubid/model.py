"""The identifier as a value."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import total_ordering

from . import styles
from .publishers import issuer
from .series import SERIES, Series
from .vocabulary import STAGE_IDS, STAGE_TYPES, type_and_id

_NaturalKey = tuple[tuple[int, str], ...]


@total_ordering
@dataclass(frozen=True, init=False, repr=False)
class PubID:
    """A NIST publication identifier. Get one from `parse`.

    Each element is spelled as in NIST's machine-readable form.

    >>> from sphinx_nistpubid import parse
    >>> p = parse("SP 800-57 Part 1 Rev. 4")
    >>> p.number, p.parts, p.edition
    ('800-57', ('pt1',), 'r4')
    >>> p.doi
    '10.6028/NIST.SP.800-57pt1r4'
    """

    publisher: str
    series: str
    number: str
    parts: tuple[str, ...] = ()
    edition: str | None = None
    update: str | None = None  # "upd3", or the date where only that is known: "20140115"
    stage: str | None = None
    translation: str | None = None

    source: str = field(default="", compare=False)
    typed_doi: str | None = field(default=None, compare=False)
    # (element, its typed spelling) for each spelling that only old DOIs have: ("sup2", "supp2").
    legacy_spellings: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    custom_series: Series | None = field(default=None, compare=False)

    def __init__(
        self,
        publisher: str,
        series: str,
        number: str,
        parts: tuple[str, ...] = (),
        edition: str | None = None,
        update: str | None = None,
        stage: str | None = None,
        translation: str | None = None,
        source: str = "",
        typed_doi: str | None = None,
        legacy_spellings: tuple[tuple[str, str], ...] = (),
        custom_series: Series | None = None,
    ) -> None:
        # A frozen dataclass would set the fields one by one, which costs a fifth of a parse.
        self.__dict__.update(
            publisher=publisher,
            series=series,
            number=number,
            parts=parts,
            edition=edition,
            update=update,
            stage=stage,
            translation=translation,
            source=source,
            typed_doi=typed_doi,
            legacy_spellings=legacy_spellings,
            custom_series=custom_series,
        )

    def render(self, style: str = "short", *, publisher: bool = True) -> str:
        """Print in the style short, full (or long), abbrev (or abbreviated) or mr."""
        return styles.render(self, style, publisher)

    def __str__(self) -> str:
        return styles.render(self, "short", True)

    def __repr__(self) -> str:
        return f"<PubID {self}>"

    def __lt__(self, other: PubID) -> bool:
        if not isinstance(other, PubID):
            return NotImplemented
        return self.sort_key() < other.sort_key()

    @property
    def series_entry(self) -> Series:
        return self.custom_series or SERIES[self.series]

    @property
    def doi(self) -> str | None:
        """The DOI that was typed, or else the one that the rules give, if there is one."""
        from .urls import derive_doi  # not at the top, as that package imports this module

        return self.typed_doi or derive_doi(self)

    @property
    def url(self) -> str | None:
        from .urls import doi_url, page_without_doi

        doi = self.doi
        return doi_url(doi) if doi else page_without_doi(self)

    def as_issued(self) -> PubID:
        """With the publisher that really issued it: "NIST FIPS 81" gives "NBS FIPS 81"."""
        publisher = issuer(self.series_entry, self.number, self.parts, self.edition, self.publisher)
        return self if publisher == self.publisher else replace(self, publisher=publisher)

    def by_rule(self) -> PubID:
        """A copy whose DOI comes from the rules alone, not from a typed DOI or spelling."""
        return replace(self, typed_doi=None, legacy_spellings=())

    def without(self, *elements: str) -> PubID:
        """A copy without the named elements. A typed DOI no longer fits it, and goes too."""
        dropped = {
            name: () if name == "parts" else None for name in elements if getattr(self, name)
        }
        if not dropped:
            return self
        return replace(self, typed_doi=None, legacy_spellings=(), **dropped)  # type: ignore[arg-type]

    def sort_key(self) -> tuple[object, ...]:
        """Series and number first; each edition's drafts come before it, its updates after."""
        stage = (len(STAGE_TYPES), 0)
        if self.stage:
            stage = (list(STAGE_TYPES).index(self.stage[1:]), list(STAGE_IDS).index(self.stage[0]))
        return (
            self.series,
            _natural(self.number),
            tuple(map(_natural, self.parts)),
            _natural(type_and_id(self.edition or "")[1]),
            _natural(self.update or ""),
            stage,
            self.translation or "",
            self.render("mr"),
        )


def _natural(text: str) -> _NaturalKey:
    return tuple(
        (int(digits), "") if digits else (-1, letters)
        for digits, letters in re.findall(r"(\d+)|([A-Za-z]+)", text)
    )
