"""Writes the .bib file that gives sphinxcontrib-bibtex an entry for each NIST key."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from sphinx.application import Sphinx

from ...citing import CitationKind, CitedPublication, CitedWorks, Lookup
from ...pubid import PubID
from ...pubid.citations import Citation
from ...records import Author, ReferenceData
from ...records.export import as_tex
from ...records.export.bibtex import as_entry_for_pybtex
from ...records.files import write_atomically
from ..markup import LinkMarkup
from ..read.rewording import FetchRecords, citations_in_text
from .internals import BibEntry, configured_files, entries_in_files
from .keys import KeysInFiles, is_nist_key, source_texts
from .own_entries import IDENTIFIER_FIELD, identity_of
from .works import KEYWORD

FILE_NAME = "nistpubid.bib"


def generated_file(app: Sphinx) -> Path:
    """Return the path of the .bib file that we write."""
    return Path(app.doctreedir, FILE_NAME).resolve()


def expected_works(
    app: Sphinx, listed: Container[PubID], lookup: Lookup, fetch_records: FetchRecords
) -> dict[PubID, CitedPublication]:
    """Return the works that the roles in the source files seem to cite, and that are not `listed`.

    Under `nist_sync`, the sync comes too late for this build's entries, so we search the files. A
    code sample counts too, so these entries get no keyword. A real role makes one count as cited.
    """
    texts = (text for _, text in source_texts(app, app.config.exclude_patterns))
    roles = [role for text in texts for role in citations_in_text(text, lookup)]
    fetch_records(roles)
    works = CitedWorks(lookup)
    for role in roles:
        works.cited_by(role.target, role.kind)
    expected = {name: each.described for name, each in works.editions.items() if name not in listed}
    # Only the pages can tell whether the list will have the author's entry with another key.
    own = (entry for entry in _own_entries(app) if not is_nist_key(entry.key)) if expected else ()
    for edition in _own_works(own, expected, lookup):
        del expected[edition]
    return expected


def write_entries(
    app: Sphinx,
    found: KeysInFiles,
    listed: Mapping[PubID, ReferenceData],
    expected: Mapping[PubID, ReferenceData],
    lookup: Lookup,
    fetch_records: FetchRecords,
) -> dict[PubID, str]:
    """Write the .bib file, with an entry for each NIST key that the project cites.

    The records file adds the keys that the last sync found elsewhere, as in docstrings. The works
    of `nist_bibtex_all_citations` get entries too. Return the keys of those works whose entry lacks
    our keyword, because it is the author's own or because the work is only `expected`.
    """
    works = {**expected, **listed}
    synced = lookup.records_file.bibtex_keys if lookup.records_file else ()
    candidates = set(synced).union(*found.by_file.values())
    ours = {
        key for key in candidates if isinstance(lookup.read(key, CitationKind.BIBTEX_KEY), Citation)
    }
    own = _own_entries(app) if _has_any(app, {"nist.", "nbs."} if works else ours) else []
    own_keys = {entry.key.lower() for entry in own}  # BibTeX ignores the case of a key.
    keys = sorted(key for key in ours if key.lower() not in own_keys)
    fetch_records(LinkMarkup(key, CitationKind.BIBTEX_KEY) for key in keys)
    to_cite = _own_works((entry for entry in own if is_nist_key(entry.key)), works, lookup)
    our_works = {edition: work for edition, work in works.items() if edition not in to_cite}
    # A new prefix can give a key another meaning, so the prefix has to change the file too.
    comments = [f"% Key prefix: {quote(prefix)}\n" for prefix in sorted(found.prefixes)]
    comments += [f"% Own entry: {quote(key)}\n" for key in sorted(to_cite.values())]
    entries = []
    for reference, edition in _references(keys, our_works, lookup):
        entries.append(entry_text(reference, KEYWORD if edition in listed else ""))
        if edition and edition in expected:
            to_cite[edition] = reference.key
    path = generated_file(app)
    data = _encoded("\n".join(entries + comments), app.config.bibtex_encoding)
    # Each page with a citation or a bibliography is read again when the file's time changes.
    if not path.is_file() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    return to_cite


def entry_text(reference: ReferenceData, keyword: str) -> str:
    """Write an entry. It names its identifier in a field if its key has another."""
    identifier = str(reference.pubid) if reference.keyed_as else ""
    further_fields = {"keywords": keyword, IDENTIFIER_FIELD: identifier}
    return as_entry_for_pybtex(_with_author(reference), further_fields)


def _references(
    keys: Iterable[str], works: Mapping[PubID, ReferenceData], lookup: Lookup
) -> Iterator[tuple[ReferenceData, PubID | None]]:
    """Yield a reference for each key, and for each of the `works` that no key stands for.

    Each comes with its edition, if it stands for one of the `works`.
    """
    unlisted = dict(works)
    for key in keys:
        citation = lookup.read(key, CitationKind.BIBTEX_KEY)
        assert isinstance(citation, Citation)
        publication = lookup.publication_of(citation)
        work = unlisted.pop(publication.edition, None)
        reference = (work or publication.reference)._replace(pubid=citation.pubid, keyed_as=None)
        yield reference, publication.edition if work else None
    for edition in sorted(unlisted):
        yield unlisted[edition], edition


def _own_files(app: Sphinx) -> list[Path]:
    return [path for path in configured_files(app) if path != generated_file(app)]


def _own_entries(app: Sphinx) -> list[BibEntry]:
    return entries_in_files(_own_files(app), app.config.bibtex_encoding)


def _has_any(app: Sphinx, wanted: set[str]) -> bool:
    """Tell whether a file of the author's has any of these texts. That is faster than parsing."""
    for path in _own_files(app):
        with suppress(OSError, UnicodeError):
            text = path.read_text(app.config.bibtex_encoding).lower()
            if any(key.lower() in text for key in wanted):
                return True
    return False


def _own_works(
    entries: Iterable[BibEntry], works: Container[PubID], lookup: Lookup
) -> dict[PubID, str]:
    """Map each of the `works` to the key of the author's entry for it, if `entries` has one."""
    own: dict[PubID, str] = {}
    for entry in sorted(entries, key=lambda entry: entry.key):
        target = identity_of(entry, lookup.settings.series) or ""
        for publication in lookup.linked_publications(target, CitationKind.IDENTIFIER):
            if publication.edition in works:
                own.setdefault(publication.edition, entry.key)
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
