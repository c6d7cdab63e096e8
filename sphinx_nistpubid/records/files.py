"""Finds files, decodes them as editors save them, and replaces them whole or not at all."""

from __future__ import annotations

import atexit
import codecs
import hashlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import platformdirs

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
BOM = "\ufeff"
# JSON is read whole, and takes many times its size in memory. NIST's largest file is a third of
# this limit.
MAX_JSON_SIZE = 32 * 10**6
JSON_TOO_LARGE = f"it has more than {MAX_JSON_SIZE // 10**6} MB, which is the limit for JSON"


def cache_folder() -> Path:
    """Return the folder of the cache. It is a temporary folder if the user has no home."""
    if named := os.environ.get("NISTPUBID_CACHE"):
        return Path(named)
    with suppress(RuntimeError, KeyError):  # A container's user may have no home folder.
        folder = Path(platformdirs.user_cache_dir("sphinx-nistpubid"))
        if folder.is_absolute():
            return folder
    return Path(_temporary_cache().name)


@cache
def _temporary_cache() -> tempfile.TemporaryDirectory[str]:
    folder = tempfile.TemporaryDirectory(prefix="sphinx-nistpubid-")
    atexit.register(folder.cleanup)
    return folder


@cache
def code_digest() -> str:
    """Hash this package's code. A cache is valid only for the code that wrote it."""
    hashed = hashlib.sha256()
    for module in sorted(Path(__file__).parent.parent.rglob("*.py")):
        hashed.update(module.read_bytes())
    return hashed.hexdigest()[:20]


def marked_encoding(start: bytes) -> str | None:
    """Return the encoding that a file's first bytes show. That encoding keeps a BOM as U+FEFF."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return encoding
    # UTF-16 may have no BOM. If its text begins in ASCII, every other byte is a NUL.
    even, odd = start[:16:2], start[1:16:2]
    for letters, nuls, encoding in ((even, odd, "utf-16-le"), (odd, even, "utf-16-be")):
        if nuls and not any(nuls) and all(8 < letter < 127 for letter in letters):
            return encoding
    return None


def decode(data: bytes, errors: str = "strict") -> str:
    """Decode as UTF-8 unless the file shows otherwise. `errors` is as for `bytes.decode`."""
    return data.decode(marked_encoding(data) or "utf-8", errors).removeprefix(BOM)


def decode_as_saved(data: bytes) -> str:
    """Decode as `decode` does, or else as Windows-1252, in which Excel and Notepad may save."""
    try:
        return decode(data)
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` if the block succeeds."""
    path = path.resolve()  # We replace the target of a symbolic link, and keep the link.
    temporary = path.with_name(f".{path.name}.{os.urandom(6).hex()}.tmp")
    try:
        temporary.touch(exist_ok=False)
        if path.exists():
            shutil.copymode(path, temporary)
            _copy_owner(path, temporary)
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def _copy_owner(original: Path, copy: Path) -> None:
    # An edit by root would otherwise make root the owner. No other user can change the owner.
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        owner = original.stat()
        os.chown(copy, owner.st_uid, owner.st_gid)


def write_atomically(path: Path, data: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def from_here(path: str | Path) -> str:
    """Return the path relative to the working folder, or unchanged if it is outside that folder."""
    try:
        return str(Path(path).relative_to(Path.cwd()))
    except ValueError:
        return str(path)
