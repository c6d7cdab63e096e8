"""Defines `PubID`, the identifier as an immutable value."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property, lru_cache, total_ordering
from typing import Any, NamedTuple

from . import styles
from .publishers import is_nists_work, issuer
from .series import SERIES, Series, split_year
from .vocabulary import STAGE_IDS, STAGE_TYPES, type_and_id

_NaturalKey = tuple[tuple[int, str], ...]


class LinkKind(Enum):
    """What a pasted link leads to."""

    PAGE = auto()  # The link leads to a page or a file on CSRC.
    FILE = auto()  # The link leads to a file that is named after its DOI.
    WEB_EDITION = auto()  # The link leads to the publication as web pages.
    SOME_DRAFT = auto()  # The link says "draft", but not which draft.
    # The link leads to an entry in an old list on CSRC, which showed the edition of the day.
    LIST_ENTRY = auto()


class AsTyped(NamedTuple):
    """What the author's text says besides the identifier. It plays no part in comparisons."""

    date: str = ""  # For example, "November 2007".
    suffix: str = ""  # This date or release is printed after the identifier, with its punctuation.
    name: str = ""  # The author wrote this name, such as "CSF 2.0", in place of an identifier.
    current: PubID | None = None  # Without its version, that name means this publication today.
    # A rule can read "800-53v5" as Revision 5. This is then the word-for-word reading, Volume 5.
    literal: PubID | None = None
    has_version: bool = False  # The text picks an edition, even if the identifier shows none.
    link: LinkKind | None = None  # This is set if the text is a pasted link.
    url: str = ""  # This pasted link must not be replaced by a DOI that the rules give.
    posted: str = ""  # A link to CSRC's archive has this day in its path.
    slug: str = ""  # This is the title in the address of a white paper that is named by its date.

    @property
    def year(self) -> str:
        found = re.search(r"(?:19|20)\d\d", self.date) if self.date else None
        return found[0] if found else ""


PLAIN = AsTyped()


@total_ordering
@dataclass(frozen=True, init=False, repr=False, eq=False)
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
    update: str | None = None  # This is "upd3", or "20140115" if only the date is known.
    stage: str | None = None
    translation: str | None = None

    source: str = field(default="", compare=False)
    typed_doi: str | None = field(default=None, compare=False)
    # Each pair has an element and an old DOI's spelling that the author typed: ("sup2", "supp2").
    legacy_spellings: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    custom_series: Series | None = field(default=None, compare=False)
    as_typed: AsTyped = field(default=PLAIN, compare=False)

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
        as_typed: AsTyped = PLAIN,
    ) -> None:
        # We fill `__dict__` ourselves. The generated `__init__` would take a fifth of a parse.
        fields = self.__dict__
        fields["publisher"], fields["series"], fields["number"] = publisher, series, number
        fields["parts"], fields["edition"], fields["update"] = parts, edition, update
        fields["stage"], fields["translation"], fields["source"] = stage, translation, source
        fields["typed_doi"], fields["legacy_spellings"] = typed_doi, legacy_spellings
        fields["custom_series"], fields["as_typed"] = custom_series, as_typed

    def render(self, style: str = "short", *, publisher: bool = True) -> str:
        """Return the text in the style short, full (or long), abbrev (or abbreviated) or mr."""
        return styles.render(self, style, publisher)

    def in_text(self, style: str, *, publisher: bool) -> str:
        """Return the text that a role prints. The publisher is dropped only if nothing is lost."""
        # NBS NSRDS 49 and NIST NSRDS 49 are different publications.
        return self.render(style, publisher=publisher or style == "mr" or self.series == "NSRDS")

    def __str__(self) -> str:
        return styles.render(self, "short", True)

    def __repr__(self) -> str:
        return f"<PubID {self}>"

    def __eq__(self, other: object) -> bool:
        return self._identity == other._identity if isinstance(other, PubID) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity)

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        p = self.with_year_as_edition()
        return p.publisher, p.series, p.number, p.parts, p.edition, p.update, p.stage, p.translation

    def __lt__(self, other: PubID) -> bool:
        if not isinstance(other, PubID):
            return NotImplemented
        return self.sort_key() < other.sort_key()

    @property
    def series_entry(self) -> Series:
        return self.custom_series or SERIES[self.series]

    @property
    def doi(self) -> str | None:
        """Return the DOI that was typed, or else the DOI that the rules give, or else None."""
        from .urls import derive_doi  # That package imports this module, so the import is late.

        return self.typed_doi or derive_doi(self)

    @property
    def url(self) -> str | None:
        """Return the pasted link that must be kept, or else the link to the DOI or to CSRC."""
        from .urls import doi_url, page_without_doi

        if self.as_typed.url:
            return self.as_typed.url
        doi = self.doi
        return doi_url(doi) if doi else page_without_doi(self)

    def as_issued(self) -> PubID:
        """Return a copy with the publisher that its DOI has: "NIST FIPS 81" gives "NBS FIPS 81"."""
        publisher = issuer(self.series_entry, self.number, self.parts, self.edition, self.publisher)
        return self if publisher == self.publisher else replace(self, publisher=publisher)

    def as_credited(self) -> PubID:
        """Return a copy to print. It names NIST for NIST's work, even if the DOI names NBS."""
        if self.publisher == "NBS":
            rest = "".join(self.parts) + (self.edition or "")
            if is_nists_work(self.series, self.number, rest):
                return replace(self, publisher="NIST")
        return self

    def with_year_as_edition(self) -> PubID:
        """Return a copy that has its year as the edition: "HB 44-2024" gives "HB 44e2024"."""
        if self.edition:
            is_year = len(self.edition) == len("-2024") and self.edition[:3] in ("-19", "-20")
            return replace(self, edition=f"e{self.edition[1:]}") if is_year else self
        number, year = split_year(self.series, self.number)
        return replace(self, number=number, edition=f"e{year}") if year else self

    def with_year_as_published(self) -> PubID:
        """Return a copy that spells its year as its DOI does: HB 44-2024, but HB 135e2022."""
        dated = self.with_year_as_edition()
        if not re.fullmatch(r"e\d{4}", dated.edition or "") or self.parts or self.typed_doi:
            return self
        year = str(dated.edition)[1:]
        hyphenated = replace(dated, number=f"{dated.number}-{year}", edition=None)
        doi = (self.doi or "").lower()
        for spelling in (self, dated, hyphenated):
            if spelling == self and doi.endswith(spelling.render("mr").lower()):
                return spelling
        return self

    def generic(self) -> PubID:
        """Return a copy that has no edition, update or stage."""
        is_generic = not (self.edition or self.update or self.stage)
        return PubID(
            self.publisher,
            self.series,
            split_year(self.series, self.number)[0],
            self.parts,
            translation=self.translation,
            source=self.source,
            legacy_spellings=self.legacy_spellings if is_generic else (),
            custom_series=self.custom_series,
        )

    def noting(self, **facts: Any) -> PubID:
        """Return a copy in which these fields of `as_typed` are set."""
        return replace(self, as_typed=self.as_typed._replace(**facts))

    def by_rule(self) -> PubID:
        """Return a copy whose DOI comes from the rules alone, and not from what was typed."""
        return replace(self, typed_doi=None, legacy_spellings=(), as_typed=PLAIN)

    def without(self, *elements: str) -> PubID:
        """Return a copy without the named elements. A typed DOI no longer fits, and is dropped."""
        dropped = {
            name: () if name == "parts" else None for name in elements if getattr(self, name)
        }
        if not dropped:
            return self
        return replace(self.by_rule(), **dropped)  # type: ignore[arg-type]

    def sort_key(self) -> tuple[object, ...]:
        """Sort by series and number. An edition's drafts come before it, and its updates after."""
        if (spelled := self.with_year_as_edition()) is not self:
            return spelled.sort_key()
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


def is_pasted(pubid: PubID) -> bool:
    """Tell whether `pubid` was read from a DOI, a link or a file name, which names one file."""
    return bool(pubid.typed_doi or pubid.as_typed.link)


@lru_cache(maxsize=4096)
def _natural(text: str) -> _NaturalKey:
    """Return a key that sorts the numbers in the text by value, so that 800-9 precedes 800-10."""
    return tuple(
        (int(digits), "") if digits else (-1, letters)
        for digits, letters in re.findall(r"(\d+)|([A-Za-z]+)", text)
    )
