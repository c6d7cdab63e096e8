"""Keeps a source file as an SQLite database in the user's cache folder.

A database is written once under a temporary name, and is then only read. Runs that overlap or are
interrupted therefore need no lock. Each run sees a whole database or none.
"""

from __future__ import annotations

import hashlib
import json
import os
import re
import sqlite3
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path, PurePath
from typing import NamedTuple
from urllib.parse import quote

from ...pubid import PubID
from ..controls.baseline import Baseline, NistBaseline
from ..controls.record import CatalogRelease, ControlRecord
from ..families import family_of
from ..files import cache_folder, code_digest, replacing
from ..record import Author, Record, TextEnum
from .text_search import phrases_of, search_one_by_one, with_numbers_apart

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE about (facts TEXT);
CREATE TABLE listings (
    id TEXT, family TEXT, doi TEXT, report_number TEXT, numbered_as TEXT, record TEXT,
    witnesses TEXT
);
CREATE TABLE controls (label TEXT, record TEXT);
"""
# This table is optional. Only `search` uses it, and some builds of SQLite have no FTS5.
_WORDS = """
CREATE VIRTUAL TABLE words USING fts5(
    identifier, title, authors, content='', tokenize='porter unicode61'
)
"""
_INDEXES = """
CREATE INDEX by_family ON listings (family);
CREATE INDEX by_doi ON listings (doi);
CREATE INDEX by_number ON listings (numbered_as);
"""
# If records share a DOI, the one whose report number agrees with the DOI comes first.
_IN_ORDER = "ORDER BY numbered_as IS NOT NULL, rowid"
_MOST_VALUES = 900  # Older SQLite takes at most 999 values in a query.
_DAY = 86_400


class SourceFormat(TextEnum):
    """What kind of data a source file holds."""

    CSRC = "csrc"
    LIBRARY = "library"
    CROSSREF = "crossref"  # The file is a saved reply of Crossref.
    OSCAL = "oscal"  # The file has only controls. NIST's CSV file of requirements counts too.


class SourceRow(NamedTuple):
    """One entry of a source file."""

    record: Record
    pubid: PubID | None  # This is the record's id, parsed.
    report_number: str = ""  # This is the source's own spelling, with any mistakes.
    numbered_as: PubID | None = None  # This is set if the report number names another identifier.
    # Only the library has the next two fields. `Listing` describes them.
    names: tuple[Author, ...] = ()
    title_page: str = ""


class Listing(NamedTuple):
    """A record of the library, with what is needed to compare it with Crossref's."""

    record: Record
    names: tuple[Author, ...]  # These are the authors before the title page has completed them.
    title_page: str  # This is the library's note of whom the title page names.
    is_misnumbered: bool  # The report number is that of another identifier than the DOI's.


class DamagedCache(Exception):
    """The database is missing, cannot be read, or was made by other code."""


def read_only_uri(path: PurePath) -> str:
    """Return the URI that opens the database for reading only.

    `Path.as_uri` would turn the server of a UNC path into a host, which SQLite refuses.
    """
    absolute = re.sub("^(?!/)", "/", path.as_posix())
    return f"file://{quote(os.fsencode(absolute), safe='/:')}?mode=ro&immutable=1"


def cache_path(location: str) -> Path:
    """Return the path of the database for the source at this path or URL."""
    digest = hashlib.sha256(os.fsencode(location)).hexdigest()[:16]
    return cache_folder() / f"source-{digest}.sqlite"


def build(
    path: Path, entries: Iterable[SourceRow], facts: dict[str, str], controls: CatalogRelease | None
) -> None:
    """Write the database. `facts` describe the file that it was made from."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as temporary, closing(sqlite3.connect(temporary)) as database:
        database.executescript(_SCHEMA)
        try:
            database.execute(_WORDS)
            has_words = True
        except sqlite3.Error:
            has_words = False
        for row, entry in enumerate(entries, 1):
            _insert(database, entry)
            if has_words:
                values = (row, *_searched_text(entry.record, entry.report_number))
                database.execute(
                    "INSERT INTO words (rowid, identifier, title, authors) VALUES (?, ?, ?, ?)",
                    values,
                )
        if controls:
            facts = facts | {"catalog": controls.catalog.name, "version": controls.version}
            rows = ((label, json.dumps(r.to_json())) for label, r in controls.controls.items())
            database.executemany("INSERT INTO controls VALUES (?, ?)", rows)
        # Identifiers are parsed while a file is indexed, so changed code needs a new database.
        facts = facts | {"layout": code_digest()}
        database.execute("INSERT INTO about VALUES (?)", (json.dumps(facts),))
        database.executescript(_INDEXES)
    for abandoned in path.parent.glob(".source-*.tmp"):  # A run that was killed leaves such a file.
        with suppress(OSError):
            if time.time() - abandoned.stat().st_mtime > _DAY:
                abandoned.unlink()


def _insert(database: sqlite3.Connection, entry: SourceRow) -> None:
    record, pubid, report_number, numbered_as, names, title_page = entry
    database.execute(
        "INSERT INTO listings VALUES (?, ?, ?, ?, ?, ?, ?)",
        (
            record.id,
            pubid and family_of(pubid),
            record.doi.lower(),
            report_number,
            numbered_as and numbered_as.render(publisher=False),
            json.dumps(record.to_json()),
            json.dumps((names, title_page)),
        ),
    )


def _searched_text(record: Record, report_number: str) -> list[str]:
    people = " ".join(" ".join(person) for person in record.authors + record.editors)
    return [with_numbers_apart(text) for text in (record.id or report_number, record.title, people)]


class SourceIndex:
    """Queries one database. Each method raises DamagedCache if the database cannot answer."""

    def __init__(self, path: Path) -> None:
        try:
            self._database = sqlite3.connect(read_only_uri(path.resolve()), uri=True)
        except sqlite3.Error:
            raise DamagedCache from None
        try:
            self.facts: dict[str, str] = json.loads(self._rows("SELECT facts FROM about")[0][0])
            if self.facts["layout"] != code_digest():
                raise DamagedCache
            self.format = SourceFormat(self.facts["format"])
        except (DamagedCache, ValueError, LookupError, TypeError):
            self.close()
            raise DamagedCache from None

    def close(self) -> None:
        self._database.close()

    def related(self, family: str, doi: str) -> list[Record]:
        """Return the records of the family, and any record that has the DOI."""
        return self._records("family = ? OR doi = NULLIF(?, '')", family, doi.lower())

    def listings(self, doi: str) -> list[Listing]:
        """Return the entries that have this DOI."""
        query = f"SELECT record, witnesses, numbered_as FROM listings WHERE doi = ? {_IN_ORDER}"
        return [_listing(*row) for row in self._rows(query, doi.lower())]

    def numbered_as(self, name: str) -> list[Record]:
        """Return the records that have this report number but another identifier."""
        return self._records("numbered_as = ?", name)

    def posted_on(self, day: str, series: str) -> list[Record]:
        records = self._records("family BETWEEN ? AND ?", f"{series} ", f"{series}!")
        return [record for record in records if record.posted == day]

    def existing(self, families: list[str]) -> list[str]:
        """Return those of the families that have a record."""
        found = []
        for start in range(0, len(families), _MOST_VALUES):
            some = families[start : start + _MOST_VALUES]
            marks = ",".join("?" * len(some))
            query = f"SELECT DISTINCT family FROM listings WHERE family IN ({marks})"
            found += [row[0] for row in self._rows(query, *some)]
        return found

    def families_from(self, start: str) -> list[str]:
        """Return the families whose name goes on with a digit after `start`."""
        query = "SELECT DISTINCT family FROM listings WHERE family BETWEEN ? AND ?"
        return [row[0] for row in self._rows(query, f"{start}0", f"{start}:")]

    def extending(self, family: str) -> list[Record]:
        """Return the records whose number goes on after a hyphen, as SP 1113-BFRL does."""
        return self._records("family BETWEEN ? AND ?", f"{family}-", f"{family}.")

    def everything(self) -> Iterator[SourceRow]:
        """Yield each record with its report number. The identifiers are not parsed."""
        for record, report_number in self._rows("SELECT record, report_number FROM listings"):
            yield SourceRow(_record(record), None, report_number)

    def controls(self) -> dict[str, ControlRecord]:
        """Return the controls by label, in the catalogue's order."""
        rows = self._rows("SELECT label, record FROM controls ORDER BY rowid")
        try:
            return {label: ControlRecord.from_json(json.loads(text)) for label, text in rows}
        except (ValueError, TypeError):
            raise DamagedCache from None

    def baseline(self, name: NistBaseline) -> Baseline | None:
        text = self.facts.get(f"baseline {name.key}")
        try:
            return Baseline.from_json(json.loads(text)) if text else None
        except (ValueError, TypeError):
            raise DamagedCache from None

    def search(self, words: list[str], limit: int) -> list[Record]:
        """Return the records that have all of `words`, best first. No word acts as query syntax."""
        phrases = phrases_of(words)
        query = " ".join(f'"{phrase}"' for phrase in phrases)
        if not query:
            return []
        try:
            return self._search_by_index(query, limit)
        except DamagedCache:  # Perhaps SQLite just lacks FTS5, here or where the cache was made.
            rows = self.everything()
            texts = ((_searched_text(row.record, row.report_number), row.record) for row in rows)
            return search_one_by_one(texts, words, limit)

    def _search_by_index(self, query: str, limit: int) -> list[Record]:
        rows = self._rows(
            "SELECT record FROM listings JOIN (SELECT rowid AS found, bm25(words, 5, 2, 1) AS score"
            " FROM words WHERE words MATCH ? ORDER BY score LIMIT ?) ON listings.rowid = found"
            " ORDER BY score",
            query,
            limit,
        )
        return [_record(row[0]) for row in rows]

    def _records(self, condition: str, *values: str) -> list[Record]:
        query = f"SELECT record FROM listings WHERE {condition} {_IN_ORDER}"
        return [_record(row[0]) for row in self._rows(query, *values)]

    def _rows(self, query: str, *values: object) -> list[tuple[str, ...]]:
        try:
            return self._database.execute(query, values).fetchall()
        except sqlite3.Error:
            raise DamagedCache from None


def _listing(record: str, witnesses: str, numbered_as: str | None) -> Listing:
    try:
        names, title_page = json.loads(witnesses)
        authors = tuple(map(Author._make, names))
    except (ValueError, TypeError):
        raise DamagedCache from None
    return Listing(_record(record), authors, title_page, is_misnumbered=numbered_as is not None)


@lru_cache(maxsize=1024)
def _record(text: str) -> Record:
    try:
        return Record.from_json(json.loads(text))
    except (ValueError, TypeError):
        raise DamagedCache from None
