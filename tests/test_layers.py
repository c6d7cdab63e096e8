"""Imports point one way: cli -> ext -> records -> pubid."""

import ast

import pytest

from .tables import ROOT

LAYERS = ["pubid", "records", "ext", "cli"]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_none_above_it_and_only_ext_imports_sphinx(layer):
    imported = set()
    for path in (ROOT / "sphinx_nistpubid" / layer).rglob("*.py"):
        depth = len(path.relative_to(ROOT / "sphinx_nistpubid").parts)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and node.level in (0, depth):
                imported.add((node.module or "").partition(".")[0])
    assert imported & set(LAYERS[LAYERS.index(layer) + 1 :]) == set()
    assert bool(imported & {"sphinx", "docutils"}) == (layer == "ext")
