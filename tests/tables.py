"""Reads the tables of cases, and finds the folder of real NIST data."""

import os
import re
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


def commonmark_examples():
    path = os.environ.get("NISTPUBID_COMMONMARK")
    if not path:
        pytest.skip("NISTPUBID_COMMONMARK does not name the spec.txt of CommonMark")
    text = Path(path).read_text("utf-8").replace("→", "\t")
    return re.findall(r"(?ms)^`{32} example\n(.*?)^\.\n", text)


def oscal_copies():
    names = {
        "SP 800-53r5": "NIST_SP-800-53_rev5_catalog-5.2.0",
        "SP 800-53r4": "NIST_SP-800-53_rev4_catalog-min",
        "CSF 2.0": "NIST_CSF_v2.0_catalog",
        "SP 800-171r3": "NIST_SP800-171_rev3_catalog",
        "SSDF 1.1": "NIST_SP800-218_ver1_catalog",
    }
    return {name: corpus_folder() / "oscal" / f"{stem}.json.gz" for name, stem in names.items()}


def oscal_sources():
    return [word for path in oscal_copies().values() for word in ("--source", path)]


def baseline_sources():
    paths = sorted((corpus_folder() / "baselines").iterdir())
    return [word for path in paths for word in ("--source", path)]
