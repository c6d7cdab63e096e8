"""Makes the nodes of a control's statement, with NIST's numbers and letters for its parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import cast

from docutils import nodes

from ..resolve.content import Paragraph

NoteId = Callable[[nodes.paragraph, str], None]


def as_lists(statement: Sequence[Paragraph], note_id: NoteId) -> list[nodes.Node]:
    """Turn the parts into lists within lists. `note_id` is told the id of each paragraph."""
    top = nodes.container()
    parents: list[nodes.Element] = [top]  # After `top`, the last list item at each depth.
    for depth, mark, text, node_id in statement:
        del parents[depth + 1 :]
        parent, paragraph = parents[-1], nodes.paragraph("", text)
        note_id(paragraph, node_id)
        if not mark:
            parent += paragraph
            continue
        if not (parent.children and isinstance(parent[-1], nodes.enumerated_list)):
            parent += _list_for(mark)
        parents.append(nodes.list_item("", paragraph))
        cast("nodes.Element", parent[-1]).append(parents[-1])
    return top.children


def as_paragraphs(statement: Sequence[Paragraph], note_id: NoteId) -> list[nodes.Node]:
    """Write each mark into its paragraph, for a builder that numbers a list in its own way."""
    top = nodes.container()
    parents: list[nodes.Element] = [top]  # After `top`, the open block quote at each depth.
    for depth, mark, text, node_id in statement:
        del parents[depth + 1 :]
        if len(parents) <= depth:
            parents.append(nodes.block_quote())
            parents[-2].append(parents[-1])
        paragraph = nodes.paragraph("", f"{mark} {text}".strip())
        note_id(paragraph, node_id)
        parents[-1].append(paragraph)
    return top.children


def _list_for(mark: str) -> nodes.enumerated_list:
    step, in_brackets = mark.strip("()."), mark.startswith("(")
    return nodes.enumerated_list(
        enumtype="arabic" if step.isdigit() else "loweralpha",
        prefix="(" if in_brackets else "",
        suffix=")" if in_brackets else ".",
        classes=["nist-in-brackets"] if in_brackets else [],
    )
