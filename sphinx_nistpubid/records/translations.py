"""Finds and reads the gettext files that translate a project's pages."""

from __future__ import annotations

import io
from pathlib import Path

from babel.messages import Catalog
from babel.messages.mofile import read_mo
from babel.messages.pofile import read_po

from .files import decode, marked_encoding

# These text domains translate Sphinx and this extension, and not the project's pages.
_INTERFACE_DOMAINS = ("sphinx", "sphinx_nistpubid")


def translation_files(folder: Path) -> dict[str, Path]:
    """Map each text domain to its .po file, or to its .mo file if it has no .po file."""
    files = [*sorted(folder.rglob("*.mo")), *sorted(folder.rglob("*.po"))]
    by_domain = {path.relative_to(folder).with_suffix("").as_posix(): path for path in files}
    return {domain: path for domain, path in by_domain.items() if domain not in _INTERFACE_DOMAINS}


def read_translations(path: Path) -> Catalog:
    data = path.read_bytes()
    if path.suffix == ".mo":
        return read_mo(io.BytesIO(data))
    if marked_encoding(data):  # Babel would take a byte order mark for part of the first line.
        return read_po(io.StringIO(decode(data), newline=None))
    return read_po(io.BytesIO(data))
