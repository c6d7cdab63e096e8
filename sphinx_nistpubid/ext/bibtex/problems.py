"""Explains what sphinxcontrib-bibtex could not read or print, with the place and the fix."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import SphinxError

from ...citing import CitationKind, Finding, FindingKind
from ...pubid import PubIDError, try_parse
from ...pubid.citations import Citation
from ..domain import NistDomain
from ..markup import Location, MarkupId, ReadFailure
from ..sphinx_internals import current_docname
from .citations import marked_keys
from .entries import generated_file
from .internals import BibtexData, BibtexWarning, malformed_text
from .keys import ROLE, keys_in, source_texts


class MalformedKeyError(SphinxError):
    """Stops the build at a role whose text sphinxcontrib-bibtex cannot read as keys."""

    category = "Citation error"


def unread_files(
    warnings: Iterable[BibtexWarning], files: list[Path], page: Path | None = None
) -> list[ReadFailure]:
    """Return a failure for each .bib file that was not read whole, and so may hide entries."""
    failures = []
    for warning in warnings:
        if not warning.is_about_file:
            continue
        source = page or next((path for path in files if str(path) in warning.message), None)
        location = Location(str(source), warning.line) if source else None
        failures.append(ReadFailure(location, warning.message, "bibtex", warning.subtype))
    return failures


def keys_without_entry(app: Sphinx) -> Iterator[tuple[Finding, MarkupId, str]]:
    """Yield a finding for each NIST key that prints nothing for want of our entry."""
    domain = NistDomain.of(app.env)
    lookup = domain.lookup
    if not lookup.settings.bibtex:
        return
    data, generated = BibtexData(app.env), generated_file(app)
    unlisted = data.unlisted_keys()
    with_own_files = sorted(each for each in data.directives() if generated not in each.files)
    for markup_id, key in marked_keys(domain):
        citation = lookup.read(key, CitationKind.BIBTEX_KEY)
        if not (isinstance(citation, Citation) and lookup.answer(citation)):
            continue  # A key that cannot be read, or that has no record, has a finding already.
        if data.entry(key) is None:
            fix = "build again" if lookup.settings.sync else "run 'nistpubid sync'"
            message = f"the key {key} has no entry yet; {fix}"
            yield Finding(FindingKind.UNSYNCED, message, may_be_new=True), markup_id, key
        elif with_own_files and (markup_id.docname, key) in unlisted:
            message = (
                f"{key} prints as [], because the bibliography directive in"
                f" {with_own_files[0].docname!r} names its own files and so lacks our entry;"
                " remove the file names from that directive"
            )
            yield Finding(FindingKind.SYNTAX, message, may_be_new=True), markup_id, key


def explain_malformed_key(app: Sphinx, error: Exception) -> None:
    """Raise an error with the place and the fix, if a role's text has stopped the build."""
    text = malformed_text(error)
    if not text:
        return
    keys, fix = keys_in(text), "put a comma between keys, and other words in braces"
    # The comma in "SP 800-53, Revision 5" does not separate two keys.
    for key in (", ".join(keys), *keys):
        read = NistDomain.of(app.env).lookup.read(key, CitationKind.BIBTEX_KEY)
        if " " in key and try_parse(key) and isinstance(read, PubIDError):
            fix = read.fix
            break
    raise MalformedKeyError(
        f"{_place_of_role(app, text)}: sphinxcontrib-bibtex cannot read {text!r} as keys,"
        f" which have no spaces; {fix}"
    ) from None


def _place_of_role(app: Sphinx, role_text: str) -> str:
    """Return the file and the line of the role that has this text.

    A role in a docstring is in no source file, so its place is the page that shows it.
    """
    docname = current_docname(app.env)
    page = Path(app.env.doc2path(docname)).resolve() if docname else None
    texts = source_texts(app, app.config.exclude_patterns)
    page_first = sorted(texts, key=lambda each: each[0] != page)
    for path, text in page_first:
        for role in ROLE.finditer(text):
            if not role["foot"] and role["text"].split() == role_text.split():
                line = text.count("\n", 0, role.start()) + 1
                return f"{path}:{line}"
    return str(page or "a docstring or an included text")
