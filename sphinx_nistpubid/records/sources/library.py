"""Reads the NIST Research Library's catalogue, in MODS. Its unreliable relations are ignored."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from xml.parsers import expat

from ...pubid import PUBLISHERS, parse_printed, try_parse
from ..errors import FormatError
from ..record import Author, Record, clean_doi
from .cache import SourceRow
from .cleaning import clean_date, clean_text, clean_title
from .corrections import corrected
from .people import as_organisation, clean_name, distinct
from .title_page import completed_authors

_MODS = "{http://www.loc.gov/mods/v3}"
_DATE_IN_A_NOTE = re.compile(r"(?:[A-Z][a-z]+\.? (?:\d\d?, )?)?((?:19|20)\d\d)\.?")
# The library names the institute, its units and the government on nearly every record.
_NO_AUTHOR = re.compile(
    "|".join(("United States$", "National Institue", *(p.name for p in PUBLISHERS.values())))
)


def read_library(chunks: Iterable[str]) -> Iterator[SourceRow]:
    try:
        for element in _top_elements(chunks):
            yield from map(_row, element.iter(_MODS + "mods"))
    except (ParseError, expat.ExpatError) as error:
        raise FormatError(f"its XML is damaged or cut short ({error})") from None


def _top_elements(chunks: Iterable[str]) -> Iterator[Element]:
    """Yield the children of the collection, and drop each from the tree once it is complete.

    `iterparse` would also report the million elements within them, which takes twice as long.
    """
    builder = TreeBuilder()
    document = builder.start("document", {})
    parser = XMLParser(target=builder)
    for chunk in _with_harmless_prolog(chunks):
        parser.feed(chunk)
        for collection in document.findall(_MODS + "modsCollection"):
            yield from collection[:-1]
            del collection[:-1]
    parser.close()
    yield document


def _with_harmless_prolog(chunks: Iterable[str]) -> Iterator[str]:
    """Yield the chunks, but refuse XML that declares entities, which can expand without limit.

    A second parser checks the text before the root element, and expands nothing.
    """
    roots: list[str] = []

    def refuse_entity(*_: object) -> None:
        raise FormatError("its XML declares entities, which is refused as unsafe")

    guard = expat.ParserCreate()
    guard.EntityDeclHandler = refuse_entity
    guard.StartElementHandler = lambda name, _: roots.append(name)
    for chunk in chunks:
        if not roots:
            guard.Parse(chunk)
            if roots and roots[0].rpartition(":")[2] not in ("mods", "modsCollection"):
                raise FormatError(f"it is XML that starts with <{roots[0]}>, not a MODS catalogue")
        yield chunk


def _row(mods: Element) -> SourceRow:
    doi = _doi(mods)
    report_number = _report_number(mods)
    by_doi = try_parse(doi)
    by_number = by_doi if str(by_doi) == report_number else parse_printed(report_number)
    pubid = by_doi or by_number
    names, editors = _people(mods)
    title_page = _title_page(mods)
    # The title page would not tell the editors from the authors.
    authors = names if editors else completed_authors(names, title_page)
    date, other_years = _dates(mods)
    record = Record(
        id=str(pubid or ""),
        title=_without_byline(_title(mods), authors),
        authors=authors,
        editors=editors,
        date=date,
        other_years=other_years,
        doi="" if "#" in doi else doi,  # "NIST.SP.2100-####" is a placeholder.
    )
    numbered_as = by_number if by_number != pubid else None
    return SourceRow(corrected(record), pubid, report_number, numbered_as, names, title_page)


def _dates(mods: Element) -> tuple[str, tuple[str, ...]]:
    """Return the likeliest date, and the other years that the record gives.

    The date in MARC's encoding may be the year of cataloguing, unless a note confirms that date.
    """
    issued = sorted(mods.iter(_MODS + "dateIssued"), key=lambda date: "encoding" in date.attrib)
    dates = [date for element in issued if (date := clean_date(element.text))]
    notes = (_DATE_IN_A_NOTE.fullmatch(note.text or "") for note in mods.iter(_MODS + "note"))
    noted = {note[1] for note in notes if note}
    dates.sort(key=lambda date: date[:4] not in noted)
    best = max((date for date in dates if date[:4] == dates[0][:4]), key=len, default="")
    if not best:
        return "", ()
    others = ({date[:4] for date in dates} | noted) - {best[:4]}
    return best, tuple(sorted(others))


def _without_byline(title: str, authors: Sequence[Author]) -> str:
    """Remove the authors after a slash. A few titles have kept them from the catalogue card."""
    rest, slash, byline = title.rpartition(" / ")
    has_byline = slash and authors and authors[0].given and authors[0].family in byline
    return rest if has_byline else title


def _doi(mods: Element) -> str:
    urls = [url for location in mods.findall(_MODS + "location") for url in location]
    identifiers = [item for item in mods.findall(_MODS + "identifier") if item.get("type") == "doi"]
    return next(filter(None, (clean_doi(item.text) for item in urls + identifiers)), "")


def _report_number(mods: Element) -> str:
    """Return the series and the number as the library writes them, or "" if it gives none."""
    for item in mods.findall(_MODS + "relatedItem"):
        info = item.find(_MODS + "titleInfo") if item.get("type") == "series" else None
        if info is not None and (number := clean_text(info.findtext(_MODS + "partNumber") or "")):
            # Some records repeat the series here.
            if not number[0].isdigit() and parse_printed(number):
                return number
            return f"{_series_name(info.findtext(_MODS + 'title') or '')} {number}".strip()
    return ""


@lru_cache(maxsize=256)
def _series_name(title: str) -> str:
    """Return the shortest name that we can parse in "NBS technical note; NBS tech note; NBS TN"."""
    names = [name.strip() for name in clean_text(title).split(";")]
    readable = [name for name in names if parse_printed(f"{name} 300-1")]
    # We prefer "NIST IR" to "NISTIR", because that is how the identifier is printed.
    return min(readable, key=lambda name: (" " not in name, len(name)), default=names[0])


def _title(mods: Element) -> str:
    infos = sorted(mods.findall(_MODS + "titleInfo"), key=lambda info: "type" in info.attrib)
    if not infos:
        return ""
    article, title, subtitle, part = (
        infos[0].findtext(_MODS + name) or ""
        for name in ("nonSort", "title", "subTitle", "partName")
    )
    space = "" if article.endswith(("'", "’", "-")) else " "
    return clean_title(article + space + title, subtitle, part)


def _people(mods: Element) -> tuple[tuple[Author, ...], tuple[Author, ...]]:
    """Return the authors and the editors. Organisations count only if no person is named."""
    authors: list[Author] = []
    editors: list[Author] = []
    bodies: list[list[str]] = []
    for name in mods.findall(_MODS + "name"):
        pieces = name.findall(_MODS + "namePart")
        if not pieces:
            continue
        if name.get("type") != "personal":
            bodies.append([piece.text or "" for piece in pieces])
            continue
        by_type = {piece.get("type"): piece.text or "" for piece in reversed(pieces)}
        text = by_type.get(None) or f"{by_type.get('family', '')}, {by_type.get('given', '')}"
        if by_type.get("termsOfAddress", "").startswith(("Jr", "Sr", "I")):
            text += " " + by_type["termsOfAddress"]
        is_editor = any(role.text == "editor" for role in name.iter(_MODS + "roleTerm"))
        people = editors if is_editor else authors
        people.append(clean_name(text))
    if not authors and not editors:
        named = (_organisation(names[0]) for names in bodies)
        authors = [body for body in named if not _NO_AUTHOR.match(body.family)]
    return distinct(as_organisation(author, bodies) for author in authors), distinct(editors)


def _title_page(mods: Element) -> str:
    """Return the note that says whom the title page names, or "" if there is none."""
    for note in mods.findall(_MODS + "note"):
        if note.get("type") == "statement of responsibility":
            return note.text or ""
    return ""


@lru_cache(maxsize=256)
def _organisation(name: str) -> Author:
    return Author(re.sub(r" \(.*|\.$", "", clean_text(name)))
