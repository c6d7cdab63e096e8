"""Opens a source file that is zipped, gzipped or plain, and picks the reader for its format."""

from __future__ import annotations

import codecs
import gzip
import json
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import IO, NamedTuple, TypeVar, cast

from ...pubid.controls.catalogs import CATALOGS, Catalog
from ..controls.baseline import PUBLISHED_BASELINES, Baseline, NistBaseline
from ..controls.profile import read_nist_baseline
from ..controls.record import CatalogRelease
from ..errors import ControlsFormatError, FormatError
from ..files import BOM, JSON_TOO_LARGE, MAX_JSON_SIZE, decode_as_saved, marked_encoding
from . import crossref, csrc, library, oscal, requirements_csv
from .cache import SourceFormat, SourceRow

_EXPECTED = "a CSRC feed, a MODS catalogue, a Crossref reply or a catalogue of controls"
_OSCAL_IN_JSON = re.compile(r'\{\s*(?:"\$schema"\s*:\s*"[^"]*"\s*,\s*)?"(?:catalog|profile)"')
_OSCAL_IN_XML_OR_YAML = re.compile(
    r"<(?:\w+:)?(?:catalog|profile)\b[^<>]*csrc\.nist\.gov/ns/oscal"
    r"""|\A(?:[-#%].*\n\s*)*["']?(?:catalog|profile)["']?:"""
)
MAX_BYTES = 10**9
_CHUNK = 1 << 16
_Published = TypeVar("_Published", Catalog, NistBaseline)


class SourceContent(NamedTuple):
    format: SourceFormat
    rows: Iterator[SourceRow]
    controls: CatalogRelease | None = None
    baseline: tuple[NistBaseline, Baseline] | None = None


def read_rows(file: IO[bytes], location: str = "") -> SourceContent:
    """Recognise the file's format by its content, and read it. `location` is its path or URL."""
    chunks = text_chunks(file)
    start = next(chunks, "")
    everything = chain((start,), chunks)
    if re.match(
        r"(?is)(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*)?<(?:!doctype html|html|head|body)", start
    ):
        raise FormatError(f"it is an HTML page, not {_EXPECTED}")
    if _OSCAL_IN_XML_OR_YAML.search(start[:2000]):
        raise ControlsFormatError("it is OSCAL in XML or YAML; give the same document's JSON file")
    if start.startswith("<"):
        return SourceContent(SourceFormat.LIBRARY, library.read_library(everything))
    delimiter = requirements_csv.delimiter_of(start)
    if not (delimiter or start.startswith(("[", "{"))):
        raise FormatError(f"it is not {_EXPECTED}" if start else "it is empty")
    try:
        text = _within_limit(everything)
        if delimiter:
            release = requirements_csv.read_requirements(text, delimiter)
            return SourceContent(SourceFormat.OSCAL, iter(()), release)
        return _read_json(text, location)
    except FormatError as error:
        if delimiter or _OSCAL_IN_JSON.match(start):
            raise ControlsFormatError(error) from None
        raise


def _read_json(text: str, location: str) -> SourceContent:
    try:
        data = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise FormatError(f"its JSON is damaged or cut short ({error})") from None
    except MemoryError:
        raise FormatError("its JSON does not fit in memory") from None
    if isinstance(data, list):
        return SourceContent(SourceFormat.CSRC, csrc.read_feed(data))
    if "catalog" in data:
        catalog = _with_path(CATALOGS.values(), location)
        return SourceContent(SourceFormat.OSCAL, iter(()), oscal.read_oscal(data, catalog))
    if "profile" in data:
        name = _with_path(PUBLISHED_BASELINES, location)
        return SourceContent(SourceFormat.OSCAL, iter(()), baseline=read_nist_baseline(data, name))
    if "message-type" not in data:
        raise FormatError(f"it is JSON, but not {_EXPECTED}")
    return SourceContent(SourceFormat.CROSSREF, crossref.read_reply(data))


def _with_path(candidates: Iterable[_Published], location: str) -> _Published | None:
    """Return the catalogue or the baseline whose path at NIST ends `location`, if there is one."""
    for each in candidates:
        if each.oscal_path and location.endswith(f"/{each.oscal_path}"):
            return each
    return None


def _within_limit(chunks: Iterable[str]) -> str:
    """Join the chunks. Raise FormatError if the text is too large to read as a whole."""
    pieces, size = [], 0
    for chunk in chunks:
        size += len(chunk)
        if size > MAX_JSON_SIZE:
            raise FormatError(JSON_TOO_LARGE)
        pieces.append(chunk)
    return "".join(pieces)


def refuse_oversize(size: int) -> None:
    if size > MAX_BYTES:
        raise FormatError("it is larger than 1 GB when unpacked")


def text_chunks(file: IO[bytes]) -> Iterator[str]:
    """Yield the file's text in pieces. The first piece starts with the first visible character."""
    try:
        stream = _unpacked(file)
        data = stream.read(_CHUNK)
        if requirements_csv.delimiter_of(data.decode("latin-1")):
            # Only the whole file shows in which encoding a spreadsheet has saved it.
            yield decode_as_saved(data + stream.read(MAX_JSON_SIZE))
            return
        decoder = codecs.getincrementaldecoder(_encoding(data))()
        started = False
        while data:
            text = decoder.decode(data)
            if not started:
                text = text.lstrip(BOM).lstrip()
                started = bool(text)
            if text:
                yield text
            data = stream.read(_CHUNK)
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError) as error:
        raise FormatError(f"the archive is damaged or cut short ({error})") from None
    except (NotImplementedError, RuntimeError) as error:
        # zipfile raises these for a password or for an unknown compression method.
        raise FormatError(f"the archive cannot be unpacked ({error})") from None
    except (UnicodeDecodeError, LookupError) as error:
        raise FormatError(f"it is not text that can be decoded ({error})") from None


def _unpacked(file: IO[bytes]) -> IO[bytes]:
    """Return the file itself, the content of a gzip file, or the largest member of a zip file."""
    file.seek(0)
    magic = file.read(4)
    size = file.seek(0, 2)
    file.seek(0)
    if magic == b"PK\x03\x04":
        archive = zipfile.ZipFile(file)
        members = [
            member
            for member in archive.infolist()
            if not member.is_dir() and not member.filename.startswith("__MACOSX")
        ]
        if not members:
            raise FormatError("the archive is empty")
        largest = max(members, key=lambda member: member.file_size)
        refuse_oversize(largest.file_size)  # zipfile never reads more than this size.
        return archive.open(largest)
    if magic.startswith(b"\x1f\x8b"):
        # A gzip file can lie about its size, so we measure the content before we keep any of it.
        stream = gzip.GzipFile(fileobj=file, mode="rb")
        while stream.read(_CHUNK * 16):
            refuse_oversize(stream.tell())
        stream.seek(0)
        return cast("IO[bytes]", stream)
    refuse_oversize(size)
    return file


def _encoding(start: bytes) -> str:
    if marked := marked_encoding(start):
        return marked
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", start)
    return declared[1].decode() if declared else "utf-8"
