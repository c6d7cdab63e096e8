"""Makes the node that says a publication is outdated, with a link to each successor."""

from __future__ import annotations

from docutils import nodes

from ..resolve.content import StatusLine


def status_node(status: StatusLine, kind: type[nodes.TextElement]) -> nodes.TextElement:
    node, rest = kind(), status.text
    for name, url in status.links:
        before, found, after = rest.partition(name)
        if found:
            node += [nodes.Text(before), nodes.reference("", name, refuri=url)]
            rest = after
    node += nodes.Text(rest)
    return node
