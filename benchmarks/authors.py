"""Counts the works whose record has the surnames of the title page, in its order.

The feed, Crossref's records and the library's list are served on loopback, and each work is looked
up in the default sources. A work counts if the feed lacks it, and if the library's note of its
title page is a plain list of people, each of whom Crossref or the library's names also have.
"""

from __future__ import annotations

import gzip
import os
import re
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from unittest.mock import patch
from xml.etree.ElementTree import Element, iterparse

from sphinx_nistpubid.pubid import try_parse
from sphinx_nistpubid.records import Request
from sphinx_nistpubid.records.sources import NAMED_SOURCES, Freshness, Sources
from sphinx_nistpubid.records.sources.people import words_of
from tests.default_sources import crossref_works, serve_corpus
from tests.server import Server

from .measuring import Bench

_MODS = "{http://www.loc.gov/mods/v3}"
# A plain name is a given name or an initial, any further initials, and one surname.
_PLAIN_NAME = re.compile(r"(?:[A-Z][a-z]+ |[A-Z]\.? ?)(?:[A-Z]\.? ?){0,3}[A-Z][\w'’-]+")


def run(bench: Bench) -> None:
    corpus = bench.corpus("")
    works = crossref_works(corpus)
    notes = dict(_confirmed_notes(corpus, works))
    by_crossref = sum(_agree(note, _surnames(works[doi])) for doi, note in notes.items())
    with Server() as server:
        variables = serve_corpus(server, corpus) | {"NISTPUBID_CACHE": str(bench.scratch / "cache")}
        with patch.dict(os.environ, variables):
            by_default = sum(_agreements(notes))
    bench.say("works with a plain and confirmed note", len(notes), "")
    bench.say("Crossref alone differs from the note", 100 - 100 * by_crossref / len(notes), "%")
    bench.say(
        "the default sources differ from the note", 100 - 100 * by_default / len(notes), "%", 1
    )


def _confirmed_notes(corpus: Path, works: dict[str, dict]) -> Iterator[tuple[str, list[str]]]:
    """Yield the DOI and the names in the note of each work that counts."""
    with zipfile.ZipFile(corpus / "pubs-export.zip") as archive:
        feed = archive.read(archive.namelist()[0]).decode().lower()
    seen = set(re.findall(r'10\.6028/[^"\s]+', feed))
    for mods in _library(corpus):
        url = mods.findtext(f"{_MODS}location/{_MODS}url") or ""
        doi = url.strip().lower().partition("doi.org/")[2]
        note = mods.findtext(f"{_MODS}note[@type='statement of responsibility']") or ""
        names = [" ".join(name.split()) for name in note.strip().rstrip(".").split(";")]
        headings = mods.iterfind(f"{_MODS}name[@type='personal']/{_MODS}namePart")
        surnames = [each.text.partition(",")[0] for each in headings if "," in (each.text or "")]
        if doi in seen or doi not in works or not all(map(_PLAIN_NAME.fullmatch, names)):
            continue
        seen.add(doi)
        surnames += _surnames(works[doi])
        if all(any(_has_surname(name, each) for each in surnames) for name in names):
            yield doi, names


def _library(corpus: Path) -> Iterator[Element]:
    with gzip.open(corpus / "allrecords-MODS.xml.gz") as file:
        for _, element in iterparse(file):
            if element.tag == _MODS + "mods":
                yield element
                element.clear()


def _agreements(notes: dict[str, list[str]]) -> Iterator[bool]:
    """Look up each DOI in the default sources, and tell whether its record agrees with its note."""
    with Sources(list(NAMED_SOURCES), Path.cwd(), Freshness.SYNC) as sources:
        for doi, names in notes.items():
            pubid = try_parse(doi)
            record = pubid and sources.look_up(Request(pubid)).related.with_doi(doi)
            people = record.authors + record.editors if record else ()
            yield _agree(names, [person.family for person in people])


def _surnames(work: dict) -> list[str]:
    return [author.get("family", "") for author in work.get("author", ())]


def _agree(names: Sequence[str], surnames: Sequence[str]) -> bool:
    return len(names) == len(surnames) and all(map(_has_surname, names, surnames))


def _has_surname(name: str, surname: str) -> bool:
    words, last = words_of(name), words_of(surname)
    return 0 < len(last) < len(words) and words[-len(last) :] == last
