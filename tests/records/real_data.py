"""Reads the records of NIST's own files, for the tests that go through all of them."""

import re
from pathlib import Path

from sphinx_nistpubid.records.sources import Freshness, Sources

from ..tables import corpus_folder


def opened(name):
    return Sources([str(corpus_folder() / name)], Path.cwd(), Freshness.SYNC)


def catalogue_records():
    with opened("allrecords-MODS.xml.gz") as sources:
        return sources.ask_files(lambda index: [row.record for row in index.everything()])[0]


def is_awkward(record):
    text = " ".join([record.title, *map(" ".join, record.authors + record.editors)])
    return re.search(r"[^ -~]|[&<>%_$#{}\\^~]", text)
