"""Tells which NIST publication an entry in the author's own .bib file is."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...citing import is_bare_number
from ...citing.mentions import Doubt, mentions
from ...pubid import ExtraSeries, try_parse
from ...pubid.urls import split_fragment
from ...records import clean_doi
from .internals import BibEntry
from .keys import is_nist_key

# Our entry has this field if its key names an update by a date, and its label by a number.
IDENTIFIER_FIELD = "nistpubid"
_LINK_FIELDS = ("doi", "url", "howpublished", "note")
_PIECES = ("article", "inbook", "incollection", "inproceedings")
_ADDRESS = re.compile(r"(?i)nist\.gov/|10\.6028[/%]")
_ESCAPED = re.compile(r"\{\\([_%#&])\}|\\([_%#&])")
# What follows these words is another publication than the entry's.
_ABOUT_ANOTHER = re.compile(r"(?i)\b(?:super[sc]ed|replac|formerly|previously)")
_COMMAND_OR_BRACE = re.compile(r"\\[A-Za-z]+|[{}]")


def publication_of(entry: BibEntry, extra: ExtraSeries) -> str | None:
    """Return the entry's first link or identifier that names a publication."""
    return next((target for target in _targets(entry) if try_parse(target, extra)), None)


def identity_of(entry: BibEntry, extra: ExtraSeries) -> str | None:
    """Return the key, the link or the identifier of the publication that the entry itself is.

    A chapter is not the report that it links, and a note may speak of another work.
    """
    if is_nist_key(entry.key):
        name = entry.fields.get(IDENTIFIER_FIELD, entry.key)
        return name if try_parse(name, extra) else None
    if entry.type in _PIECES:
        return None
    fields = {name: tex for name, tex in entry.fields.items() if name != "note"}
    return publication_of(entry._replace(fields=fields), extra)


def _targets(entry: BibEntry) -> Iterator[str]:
    """Yield what may name the entry's publication: the links, then the words, and then the key.

    A DOI in the field `doi` says which work the entry is, so no other field counts beside it.
    """
    doi_field = entry.fields.get("doi", "")
    if any(map(clean_doi, _words(doi_field))):
        yield from _links(doi_field)
        return
    for name in _LINK_FIELDS:
        yield from _links(entry.fields.get(name, ""))
    yield from _named_editions(entry.fields.get("howpublished", ""))
    if is_nist_key(entry.key):
        yield entry.key


def _words(tex: str) -> list[str]:
    """Split a field into its words, without TeX's commands, braces and escapes."""
    text = _COMMAND_OR_BRACE.sub(" ", _ESCAPED.sub(r"\1\2", tex))
    return re.split(r"[\s~<>]", text)


def _links(tex: str) -> Iterator[str]:
    r"""Yield the links to NIST, whether they are bare, in `\url` or in `\href`."""
    for word in filter(_ADDRESS.search, _words(tex)):
        link = word.lstrip("([").rstrip(".,;:]")
        if link.count(")") > link.count("("):
            link = link.removesuffix(")")
        yield clean_doi(link) or split_fragment(link)[0]


def _named_editions(tex: str) -> Iterator[str]:
    """Yield the identifiers in a field that name an edition. We never guess an edition here."""
    text = _COMMAND_OR_BRACE.sub("", re.sub(r"~|\\[ ,]", " ", tex)).replace("--", "-")
    for mention in mentions(_ABOUT_ANOTHER.split(text)[0]):
        reading = mention.reading
        is_sure = reading.doubt is Doubt.NONE and not reading.is_tentative
        # A year alone is not enough: "SP 800-53 (2013)" would be checked as the first edition.
        has_edition = reading.has_edition_draft_or_year and not is_bare_number(reading.pubid)
        if has_edition and is_sure and not mention.is_file_name:
            yield mention.identifier
