"""A node that holds a whole list of backlinks, for the builders `html` and `dirhtml`.

A large bibliography has thousands of backlinks, and a reference node for each is slow to write.
"""

from __future__ import annotations

from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator


class backlink_list(nodes.Inline, nodes.Element):
    """The attribute "links" has the URI and the text of each link."""


def register(app: Sphinx) -> None:
    app.add_node(backlink_list, override=True, html=(_visit_html, None))


def _visit_html(translator: HTML5Translator, node: backlink_list) -> None:
    links = (
        f'<a class="reference internal" href="{escape(uri)}">{escape(text)}</a>'
        for uri, text in node["links"]
    )
    translator.body.append(", ".join(links))
    raise nodes.SkipNode
