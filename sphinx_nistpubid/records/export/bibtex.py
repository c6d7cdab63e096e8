"""References as BibTeX."""

import re
from collections.abc import Sequence
from urllib.parse import quote

from ..record import Author, safe_url
from ..reference import Reference

_BIBTEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_"}
    # BibTeX counts braces even after a backslash.
    | {"{": r"\textbraceleft{}", "}": r"\textbraceright{}", "\\": r"\textbackslash{}"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)


def as_bibtex(references: Sequence[Reference]) -> str:
    return "\n".join(map(_bibtex_entry, references))


def _bibtex_entry(reference: Reference) -> str:
    def text(value: str) -> str:
        return value.translate(_BIBTEX_ESCAPES)

    def names(people: Sequence[Author]) -> str:
        return " and ".join(
            ", ".join(
                f"{{{text(piece)}}}" if re.search(r"(?i),|\band\b", piece) else text(piece)
                for piece in (person.family, person.suffix, person.given)
                if piece
            )
            if person.given
            else f"{{{text(person.family)}}}"
            for person in people
        )

    number = text(str(reference.pubid))
    # A techreport must have a year and an author; styles warn about one that does not.
    is_report = bool(reference.year)
    fields = {
        "author": names(reference.credited or reference.editors),
        "title": f"{{{text(reference.title_or_name)}}}",
        "institution": reference.institute,
        "type": text(reference.series_name) if is_report else "",
        "number": number,
        "howpublished": "" if is_report else number,
        "year": text(reference.year),
        "doi": quote(reference.doi, safe="/():;"),
        "url": safe_url(reference.url),
        "note": text(reference.note),
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{'techreport' if is_report else 'misc'}{{{reference.key},\n{lines}}}\n"
