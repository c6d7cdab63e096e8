"""Writes the .bib file that gives sphinxcontrib-bibtex an entry for each NIST key."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from sphinx.application import Sphinx

from ...citing import CitationKind, CitedPublication, Lookup
from ...pubid import PubID, try_parse
from ...pubid.citations import Citation
from ...records import Author, ReferenceData
from ...records.export import as_tex
from ...records.export.bibtex import as_entry_for_pybtex
from ...records.files import write_atomically
from ..markup import LinkMarkup
from .internals import configured_files, keys_in_files
from .keys import KeysInFiles, is_nist_key
from .works import KEYWORD


def generated_file(app: Sphinx) -> Path:
    """Return the path of the .bib file that we write."""
    return Path(app.doctreedir, "nistpubid.bib").resolve()


def write_entries(
    app: Sphinx,
    found: KeysInFiles,
    works: Mapping[PubID, CitedPublication],
    lookup: Lookup,
    fetch_records: Callable[[Iterable[LinkMarkup]], None],
) -> dict[PubID, str]:
    """Write the .bib file, with an entry for each NIST key that the project cites.

    The records file adds the keys that the last sync found elsewhere, as in docstrings. The
    `works` of `nist_bibtex_all_citations` get entries too. Return the author's keys for those of
    them that the author's files have, by edition.
    """
    synced = lookup.records_file.bibtex_keys if lookup.records_file else ()
    candidates = set(synced).union(*found.by_file.values())
    ours = {
        key for key in candidates if isinstance(lookup.read(key, CitationKind.BIBTEX_KEY), Citation)
    }
    own = _own_keys(app, {"nist.", "nbs."} if works else ours)
    keys = sorted(key for key in ours if key.lower() not in own)
    fetch_records(LinkMarkup(key, CitationKind.BIBTEX_KEY) for key in keys)
    own_works = _own_works(own.values(), works, lookup)
    our_works = {edition: work for edition, work in works.items() if edition not in own_works}
    text = "\n".join(_entries(keys, our_works, lookup))
    # A new prefix can give a key another meaning, so the prefix has to change the file too.
    text += "".join(f"% Key prefix: {quote(prefix)}\n" for prefix in sorted(found.prefixes))
    text += "".join(f"% Own entry: {quote(key)}\n" for key in sorted(own_works.values()))
    path, data = generated_file(app), _encoded(text, app.config.bibtex_encoding)
    # Each page with a citation or a bibliography is read again when the file's time changes.
    if not path.is_file() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    return own_works


def _entries(
    keys: Iterable[str], works: Mapping[PubID, CitedPublication], lookup: Lookup
) -> Iterator[str]:
    """Yield an entry for each key, and for each of the `works` that no key stands for."""
    unlisted = dict(works)
    for key in keys:
        citation = lookup.read(key, CitationKind.BIBTEX_KEY)
        assert isinstance(citation, Citation)
        publication = lookup.publication_of(citation)
        work = unlisted.pop(publication.edition, None)
        reference = (work or publication).reference._replace(pubid=citation.pubid)
        yield as_entry_for_pybtex(_with_author(reference), KEYWORD if work else "")
    for work in unlisted.values():
        yield as_entry_for_pybtex(_with_author(work.reference), KEYWORD)


def _own_keys(app: Sphinx, wanted: set[str]) -> dict[str, str]:
    """Return the keys of the user's files, or none if no file has any of the `wanted` texts.

    Each key is mapped from its lower-case form, as BibTeX ignores the case of a key.
    """
    paths = [path for path in configured_files(app) if path != generated_file(app)]
    for path in paths:
        with suppress(OSError, UnicodeError):
            text = path.read_text(app.config.bibtex_encoding).lower()
            if any(key.lower() in text for key in wanted):
                keys = keys_in_files(paths, app.config.bibtex_encoding)
                return {key.lower(): key for key in keys}
    return {}


def _own_works(keys: Iterable[str], works: Container[PubID], lookup: Lookup) -> dict[PubID, str]:
    """Map each of the `works` to the author's NIST key for it, if there is such a key."""
    own: dict[PubID, str] = {}
    for key in sorted(filter(is_nist_key, keys)):
        if pubid := try_parse(key, lookup.settings.series):
            edition = lookup.publication_of(Citation(pubid)).edition
            if edition in works:
                own.setdefault(edition, key)
    return own


def _with_author(reference: ReferenceData) -> ReferenceData:
    """Give the institute its short name as an author, because the styles make a label from that."""
    if any(author.family != reference.institute for author in reference.authors):
        return reference
    return reference._replace(authors=(Author(reference.identifier.publisher),))


def _in_ascii(character: str) -> str:
    """Return TeX that stands for a character, in braces."""
    try:  # pybtex has registered this codec, and reads what it writes.
        return f"{{{character.encode('latex').decode()}}}"
    except (UnicodeError, LookupError):
        return f"{{{as_tex(character)}}}"


def _encoded(text: str, encoding: str) -> bytes:
    """Encode the text like the user's .bib files, with TeX for each character that will not fit."""
    nothing = "".encode(encoding)  # This is a byte order mark in some encodings.
    lacking = (each for each in set(text) if each.encode(encoding, "ignore") == nothing)
    return text.translate({ord(each): _in_ascii(each) for each in lacking}).encode(encoding)
