"""References as BibTeX, CSL-JSON and RIS."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Sequence
from urllib.parse import quote

from .record import Author, safe_url
from .reference import Reference

_BIBTEX_ESCAPES = str.maketrans(
    {character: "\\" + character for character in "&%$#_"}
    # BibTeX counts braces even after a backslash.
    | {"{": r"\textbraceleft{}", "}": r"\textbraceright{}", "\\": r"\textbackslash{}"}
    | {"~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)


def _key(reference: Reference) -> str:
    return re.sub(r"[^\w.-]", "-", reference.pubid.render("mr"))


def _title(reference: Reference) -> str:
    return reference.title or reference.pubid.render("full")


def _note(reference: Reference) -> str:
    summary = reference.status.summary() if reference.status else ""
    return summary[:1].upper() + summary[1:]


def _authors(reference: Reference) -> list[Author]:
    if not reference.authors and not reference.editors:
        return [Author(reference.institute)]
    return list(reference.authors)


def bibtex(references: Sequence[Reference]) -> str:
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
        "author": names(_authors(reference) or reference.editors),
        "title": f"{{{text(_title(reference))}}}",
        "institution": reference.institute,
        "type": text(reference.series_name) if is_report else "",
        "number": number,
        "howpublished": "" if is_report else number,
        "year": text(reference.year),
        "doi": quote(reference.doi, safe="/():;"),
        "url": safe_url(reference.url),
        "note": text(_note(reference)),
    }
    lines = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{'techreport' if is_report else 'misc'}{{{_key(reference)},\n{lines}}}\n"


def csl_json(references: Sequence[Reference]) -> str:
    return json.dumps(list(map(_csl_item, references)), indent=2, ensure_ascii=False) + "\n"


def _csl_item(reference: Reference) -> dict[str, object]:
    def name(person: Author) -> dict[str, str]:
        if not person.given:
            return {"literal": person.family}
        return {key: value for key, value in person._asdict().items() if value}

    item = {
        "id": _key(reference),
        "type": "report",
        "title": _title(reference),
        "author": list(map(name, _authors(reference))),
        "editor": list(map(name, reference.editors)),
        "issued": reference.year.isdecimal() and {"date-parts": [[int(reference.year)]]},
        "publisher": reference.institute,
        "collection-title": reference.series_name,
        "number": str(reference.pubid),
        "DOI": reference.doi,
        "URL": reference.url,
        "note": _note(reference),
    }
    return {key: value for key, value in item.items() if value}


def ris(references: Sequence[Reference]) -> str:
    return "\n".join(map(_ris_entry, references))


def _ris_entry(reference: Reference) -> str:
    tags = [
        ("TY", "RPRT"),
        ("ID", _key(reference)),
        *(("AU", ", ".join(filter(None, person))) for person in _authors(reference)),
        *(("ED", ", ".join(filter(None, person))) for person in reference.editors),
        ("TI", _title(reference)),
        ("PY", reference.year),
        ("PB", reference.institute),
        ("T2", reference.series_name),
        ("SN", str(reference.pubid)),
        ("DO", reference.doi),
        ("UR", reference.url),
        ("N1", _note(reference)),
    ]
    # A line break in a value would start a tag of its own.
    lines = (f"{tag}  - {' '.join(value.split())}\n" for tag, value in tags if value)
    return "".join(lines) + "ER  - \n"


FORMATS: dict[str, Callable[[Sequence[Reference]], str]] = {
    "bibtex": bibtex,
    "csl-json": csl_json,
    "ris": ris,
}
