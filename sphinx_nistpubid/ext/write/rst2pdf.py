"""Adapts our nodes to rst2pdf."""

from __future__ import annotations

from docutils import nodes

BUILDER_NAME = "pdf"


def drop_our_classes(document: nodes.Element) -> None:
    """rst2pdf takes a node's first class for a style, and warns if its style sheets lack that."""
    for node in document.findall(nodes.Element):
        if isinstance(node, (nodes.inline, nodes.Sequential, nodes.table)):
            classes = node["classes"]
            if any(name.startswith("nist-") for name in classes):
                node["classes"] = [c for c in classes if not c.startswith(("nist-", "no-search"))]
