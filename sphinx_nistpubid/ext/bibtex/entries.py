"""Writes the .bib file that gives sphinxcontrib-bibtex an entry for each NIST key."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

from ...pubid.citations import Citation
from ...records import Author, Reference
from ...records.citing import BIBTEX_KEY, Lookup, Publication
from ...records.export import as_tex
from ...records.export.bibtex import as_bibtex_for_pybtex
from ...records.files import write_atomically
from ..domain import NistDomain
from ..markup import LinkMarkup
from ..settings import settings_of
from .keys import keys_in_source_files


def generated_file(app: Sphinx) -> Path:
    return Path(app.doctreedir, "nistpubid.bib").resolve()


def add_generated_file(app: Sphinx, config: Config) -> None:
    if not settings_of(config).bibtex:
        return
    if "sphinxcontrib.bibtex" not in app.extensions:
        raise ConfigError(
            "nist_bibtex: install sphinxcontrib-bibtex,"
            " and add 'sphinxcontrib.bibtex' to extensions"
        )
    config.bibtex_bibfiles = [*(config.bibtex_bibfiles or ()), str(generated_file(app))]


def write_entries(app: Sphinx, fetch_records: Callable[[Iterable[LinkMarkup]], None]) -> None:
    """The records file adds the keys that the last sync found elsewhere, as in docstrings."""
    domain = NistDomain.of(app.env)
    domain.bibtex_keys_in_files = candidates = frozenset(keys_in_source_files(app))
    lookup = domain.lookup
    candidates = candidates.union(lookup.records_file.bibtex_keys if lookup.records_file else ())
    ours = {key for key in candidates if isinstance(lookup.read(key, BIBTEX_KEY), Citation)}
    own = _own_keys(app, ours)
    keys = sorted(key for key in ours if key.lower() not in own)
    fetch_records(LinkMarkup(key, BIBTEX_KEY) for key in keys)
    text = as_bibtex_for_pybtex([_reference(lookup, key) for key in keys])
    path, data = generated_file(app), _encoded(text, app.config.bibtex_encoding)
    # Each page with a bibliography is read again when the file's time changes.
    if not path.is_file() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)


def _own_keys(app: Sphinx, wanted: set[str]) -> set[str]:
    """Return, in lower case, the keys of those of the user's files that may have a wanted key."""
    from pybtex.database.input.bibtex import Parser
    from pybtex.exceptions import PybtexError

    keys: set[str] = set()
    for path in (Path(app.confdir, name).resolve() for name in app.config.bibtex_bibfiles):
        parser = Parser(app.config.bibtex_encoding)
        # sphinxcontrib-bibtex reports a file that it cannot read, and uses the start of it.
        with suppress(OSError, UnicodeError, PybtexError):
            text = path.read_text(app.config.bibtex_encoding).lower()
            if path != generated_file(app) and any(key.lower() in text for key in wanted):
                parser.parse_file(path)
        keys.update(key.lower() for key in parser.data.entries)
    return keys


def _reference(lookup: Lookup, key: str) -> Reference:
    citation = lookup.read(key, BIBTEX_KEY)
    assert isinstance(citation, Citation)
    reference = Publication.alone(*lookup.editions(citation)[0]).reference
    # The styles make a label from the author, so the institute gets its short name there.
    has_people = any(author.family != reference.institute for author in reference.authors)
    authors = reference.authors if has_people else (Author(citation.pubid.publisher),)
    return reference._replace(pubid=citation.pubid, authors=authors)


def _in_ascii(character: str) -> str:
    try:  # pybtex has registered this codec, and reads what it writes.
        return f"{{{character.encode('latex').decode()}}}"
    except (UnicodeError, LookupError):
        return f"{{{as_tex(character)}}}"


def _encoded(text: str, encoding: str) -> bytes:
    """The file must be in the encoding of the user's own files, which may lack some characters."""
    lacking = (each for each in set(text) if each.encode(encoding, "ignore") == "".encode(encoding))
    return text.translate({ord(each): _in_ascii(each) for each in lacking}).encode(encoding)
