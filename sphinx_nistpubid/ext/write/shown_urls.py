"""Keeps `latex_show_urls` from printing the URL of a link that the author did not write.

A mention's words must stay as they were, and a table of controls has no room for a URL in each row.
Such a link keeps its URL in another attribute until Sphinx has done that step.
"""

from __future__ import annotations

from docutils import nodes

_HELD_URL = "nist_held_url"


def hold_url(reference: nodes.reference) -> None:
    reference[_HELD_URL], reference["refuri"] = reference["refuri"], ""


def release_held_urls(doctree: nodes.Element) -> None:
    for reference in doctree.findall(nodes.reference):
        if _HELD_URL in reference:
            reference["refuri"] = reference.attributes.pop(_HELD_URL)
