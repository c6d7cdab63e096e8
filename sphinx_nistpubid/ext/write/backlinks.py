"""Makes the nodes for a list of backlinks, and keeps a long list short."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

from ..resolve.content import LinkTarget
from ..resolve.entries import backlinks_lead, more_backlinks
from .links import Linker

# A list of more than _LONGEST links shows only the first _SHOWN of them.
_LONGEST, _SHOWN = 12, 10


class backlink_list(nodes.Inline, nodes.Element):
    """A whole list of backlinks in one node, for the builders `html` and `dirhtml`.

    A node for each of thousands of links would be slow. The attribute "links" has the URI and the
    text of each link.
    """


def register(app: Sphinx) -> None:
    app.add_node(backlink_list, override=True, html=(_visit_html, None))


def labelled_backlinks(linker: Linker, page: str, targets: Sequence[LinkTarget]) -> nodes.inline:
    """Return the backlinks after the words "Cited in:"."""
    # The search index skips backlinks. Otherwise a page's title would find every bibliography.
    classes = ["nist-backlinks", "no-search"]
    return nodes.inline(
        "", f"{backlinks_lead()} ", *backlinks(linker, page, targets), classes=classes
    )


def backlinks(linker: Linker, page: str, targets: Sequence[LinkTarget]) -> list[nodes.Node]:
    """Return the nodes for links from `page` to the targets, with commas between them."""
    if linker.takes_backlink_lists:
        links = []
        for docname, node_id, title in targets:
            uri = "" if docname == page else linker.uri(page, docname)
            links.append((f"{uri}#{node_id}", title))
        return [backlink_list(links=links)]
    shown = targets[:_SHOWN] if len(targets) > _LONGEST else targets
    children: list[nodes.Node] = []
    for target in shown:
        if children:
            children.append(nodes.Text(", "))
        if attributes := linker.internal(page, target):
            children.append(nodes.reference("", target.title, **attributes))
        else:
            children.append(nodes.Text(target.title))
    if hidden := len(targets) - len(shown):
        children.append(nodes.Text(f" {more_backlinks(hidden)}"))
    return children


def _visit_html(translator: HTML5Translator, node: backlink_list) -> None:
    """Write the links as HTML. The end of a long list is hidden behind a checkbox."""
    links = [
        f'<a class="reference internal" href="{escape(uri)}">{escape(text)}</a>'
        for uri, text in node["links"]
    ]
    html = ", ".join(links)
    if len(links) > _LONGEST:  # A <details> element cannot stand in a paragraph.
        more = escape(more_backlinks(len(links) - _SHOWN))
        html = (
            f'{", ".join(links[:_SHOWN])}<label class="nist-more"><input type="checkbox">{more}'
            f'</label><span class="nist-rest">, {", ".join(links[_SHOWN:])}</span>'
        )
    translator.body.append(html)
    raise nodes.SkipNode
