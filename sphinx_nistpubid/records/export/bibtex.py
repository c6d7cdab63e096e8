"""Writes references as BibTeX."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple
from urllib.parse import quote

from ..record import Author, clean_doi, safe_url
from ..reference import ReferenceData
from .tex import as_tex

_BIBTEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_"}
    # BibTeX counts braces even after a backslash.
    | {"{": r"\textbraceleft{}", "}": r"\textbraceright{}", "\\": r"\textbackslash{}"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    # LaTeX's default font would print other glyphs for these two characters.
    | {"<": r"\textless{}", ">": r"\textgreater{}"}
    | {"|": r"\texttt{|}"}  # pandoc would drop \textbar.
)
# pybtex has no way to write a brace or a backslash, so we take characters that look like them.
_PYBTEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%#_"}
    | {"{": "(", "}": ")", "\\": "\u2216", "~": r"\textasciitilde "}
)
# LaTeX's default font encoding lacks these characters. Each has its command and a stand-in.
_STAND_INS = {
    "đ": r"\dj d", "Đ": r"\DJ D", "ð": r"\dh d", "Ð": r"\DH D", "þ": r"\th th", "Þ": r"\TH Th",
    "«": r"\guillemetleft ``", "»": r"\guillemetright ''", "„": r"\quotedblbase ,,",
}  # fmt: skip


def as_bibtex(references: Sequence[ReferenceData]) -> str:
    entries = "\n".join(
        _bibtex_entry(each, _short_names(each), _BIBTEX_ESCAPES, _protect_accents)
        for each in references
    )
    return _preamble(entries) + entries


def as_entry_for_pybtex(reference: ReferenceData, further_fields: Mapping[str, str]) -> str:
    """Write an entry for pybtex, which reads Unicode but prints most TeX commands as they are."""
    return _bibtex_entry(
        reference, _names_in_words(reference), _PYBTEX_ESCAPES, str, further_fields
    )


class _Names(NamedTuple):
    """The fields that say which publication an entry is."""

    type: str
    number: str
    howpublished: str  # If there is no year, a style prints this in place of the other two fields.


def _short_names(reference: ReferenceData) -> _Names:
    return _Names(reference.series_name, str(reference.identifier), str(reference.identifier))


def _names_in_words(reference: ReferenceData) -> _Names:
    """Name the series once, as in "Special Publication 800-90C (Initial Public Draft)"."""
    pubid = reference.identifier
    words = pubid.render("full", publisher=False)
    before, _, number = words.partition(pubid.series_entry.name)  # "Addendum to" comes before.
    # Without a title, the full name stands in the title's place.
    howpublished = pubid.render("full") if reference.title else ""
    return _Names(before + reference.series_name, number.strip(), howpublished)


def _preamble(entries: str) -> str:
    """Return the @preamble that defines the characters in `entries` that pdflatex lacks.

    The titles can then stay in Unicode, which other tools prefer.
    """
    lines = []
    for character in sorted(each for each in set(entries) if not each.isascii()):
        if character in _STAND_INS:
            command, stand_in = _STAND_INS[character].split()
            lines.append(rf"\ProvideTextCommandDefault{{{command}}}{{{stand_in}}}")
            continue
        name = rf"u8:\detokenize{{{character}}}\endcsname"
        lines.append(
            rf"\ifcsname {name}\else\expandafter\gdef\csname {name}{{{as_tex(character)}}}\fi"
        )
    if "\u0328" in unicodedata.normalize("NFD", entries):
        lines.append(r"\ProvideTextCommandDefault{\k}{}")
    if not lines:
        return ""
    # Typst reads a preamble only in quotes, and ends it at any quote. "^^22" is TeX for a quote.
    return "".join('@preamble{"' + line.replace('"', "^^22") + ' "}\n' for line in lines) + "\n"


def _protect_accents(name: str) -> str:
    """Put braces around the accented letters of a name where BibTeX needs them.

    BibTeX shortens a name by bytes, but keeps a command in braces whole.
    """

    def letter(match: re.Match[str]) -> str:
        tex = as_tex(match[0])
        if re.fullmatch(r"\\[^kA-GI-Z]\{[A-Za-z]\}|\\(?i:l|o|oe|ae|ss)\{\}", tex):
            return f"{{{tex}}}"
        # BibTeX may cut here to make an initial or a label.
        may_be_cut = not re.search(r"\w{3}$", name[max(0, match.start() - 3) : match.start()])
        return rf"{{\relax {match[0]}}}" if may_be_cut else match[0]

    return re.sub(r"[^\x00-\x7f]", letter, name)


def _bibtex_entry(
    reference: ReferenceData,
    named: _Names,
    escapes: Mapping[int, str],
    protect: Callable[[str], str],
    further_fields: Mapping[str, str] | None = None,
) -> str:
    """Write one entry. `escapes` applies to every text, and `protect` to the names of people."""

    def text(value: str) -> str:
        return value.translate(escapes)

    def piece_of_name(piece: str) -> str:
        would_be_split = re.search(r"(?i),|\band\b", piece)
        return f"{{{text(piece)}}}" if would_be_split else text(piece)

    def full_name(person: Author) -> str:
        if not person.given:  # The braces keep the name of an organisation whole.
            return f"{{{text(person.family)}}}"
        pieces = (person.family, person.suffix, person.given)
        return ", ".join(piece_of_name(piece) for piece in pieces if piece)

    def names(people: Sequence[Author]) -> str:
        return " and ".join(map(full_name, people))

    # BibTeX's styles warn about a techreport that lacks a year or an author.
    is_report = bool(reference.year)
    is_the_doi = reference.doi and clean_doi(reference.url).lower() == reference.doi.lower()
    fields = {
        "author": protect(names(reference.authors or [Author(reference.institute)])),
        "editor": protect(names(reference.editors)),
        "title": f"{{{text(reference.title_or_name)}}}",
        # The field is a list, so without braces the name would be split at its "and".
        "institution": f"{{{reference.institute}}}",
        "type": text(named.type) if is_report else "",
        "number": text(named.number),
        "howpublished": "" if is_report else text(named.howpublished),
        "year": text(reference.year),
        "doi": quote(reference.doi, safe="/():;"),
        # Many styles print both fields, which would show the DOI twice.
        "url": "" if is_the_doi else safe_url(reference.url),
        "note": text(reference.note),
        **(further_fields or {}),
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    entry_type = "techreport" if is_report else "misc"
    return f"@{entry_type}{{{reference.key},\n{lines}}}\n"
