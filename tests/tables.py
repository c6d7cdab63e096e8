"""Reading the tables of cases, and the folder of real NIST data."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def rows_of(path):
    return [tuple(line.split("\t")) for line in path.read_text("utf-8").splitlines()[1:]]


def cases(name):
    return rows_of(ROOT / "tests" / "cases" / f"{name}.tsv")


def corpus_folder():
    folder = os.environ.get("NISTPUBID_CORPUS")
    if not folder:
        pytest.skip("NISTPUBID_CORPUS does not name a folder with NIST's data")
    return Path(folder).resolve()
