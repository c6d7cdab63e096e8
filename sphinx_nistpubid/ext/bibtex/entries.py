"""Writes the .bib file that gives sphinxcontrib-bibtex an entry for each NIST key."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from sphinx.application import Sphinx

from ...citing import BIBTEX_KEY, CitedPublication, Lookup
from ...pubid.citations import Citation
from ...records import Author, ReferenceData
from ...records.export import as_tex
from ...records.export.bibtex import as_bibtex_for_pybtex
from ...records.files import write_atomically
from ..markup import LinkMarkup
from .internals import configured_files, keys_in_files
from .keys import KeysInFiles


def generated_file(app: Sphinx) -> Path:
    """Return the path of the .bib file that we write."""
    return Path(app.doctreedir, "nistpubid.bib").resolve()


def write_entries(
    app: Sphinx,
    found: KeysInFiles,
    lookup: Lookup,
    fetch_records: Callable[[Iterable[LinkMarkup]], None],
) -> None:
    """Write the .bib file, with an entry for each NIST key that the project cites.

    The records file adds the keys that the last sync found elsewhere, as in docstrings.
    """
    synced = lookup.records_file.bibtex_keys if lookup.records_file else ()
    candidates = set(synced).union(*found.by_file.values())
    ours = {key for key in candidates if isinstance(lookup.read(key, BIBTEX_KEY), Citation)}
    own = _own_keys(app, ours)
    keys = sorted(key for key in ours if key.lower() not in own)
    fetch_records(LinkMarkup(key, BIBTEX_KEY) for key in keys)
    text = as_bibtex_for_pybtex([_reference(lookup, key) for key in keys])
    # A new prefix can give a key another meaning, so the prefix has to change the file too.
    text += "".join(f"% Key prefix: {quote(prefix)}\n" for prefix in sorted(found.prefixes))
    path, data = generated_file(app), _encoded(text, app.config.bibtex_encoding)
    # Each page with a citation or a bibliography is read again when the file's time changes.
    if not path.is_file() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)


def _own_keys(app: Sphinx, wanted: set[str]) -> set[str]:
    """Return the keys of the user's files in lower case, or none if no file has a wanted key."""
    paths = [path for path in configured_files(app) if path != generated_file(app)]
    for path in paths:
        with suppress(OSError, UnicodeError):
            text = path.read_text(app.config.bibtex_encoding).lower()
            if any(key.lower() in text for key in wanted):
                return keys_in_files(paths, app.config.bibtex_encoding)
    return set()


def _reference(lookup: Lookup, key: str) -> ReferenceData:
    """Return the data of the entry for a NIST key."""
    citation = lookup.read(key, BIBTEX_KEY)
    assert isinstance(citation, Citation)
    reference = CitedPublication.alone(*lookup.editions(citation)[0]).reference
    # The styles make a label from the author, so the institute gets its short name there.
    has_people = any(author.family != reference.institute for author in reference.authors)
    authors = reference.authors if has_people else (Author(reference.identifier.publisher),)
    return reference._replace(pubid=citation.pubid, authors=authors)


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
