"""Finds the text that a parser threw away after a mistake, and tells whether it may cite.

The words of a message do not say what was lost, so we look at the lost text itself. That text
counts as hiding a citation unless we can see that it has no citation.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from docutils import nodes

from ...citing import Settings
from ...citing.mentions import may_have_mention, mentions
from ...pubid.controls.labels import is_label
from ..markup import Location, Page, ReadFailure
from .source_lines import lines_of

_WARNING, _ERROR = 2, 3  # These are levels of a system message.
_OUR_MARKUP = re.compile(r"(?i)(?<!`)[:{]nist[:}]|nist-(?:cite|bibliography|controls)\b")
_ROLE = re.compile(r"[:}]`([^`]{1,200})`(?!`)")
# This markup brings in text from elsewhere: a file, a docstring or a substitution.
_OTHER_TEXT = re.compile(
    r"(?i)(?:\.\. +|\{)(?:include|auto\w+)\b|\bfile:|\{\{|(?<![\w|])\|[^\s|][^|\n]{0,80}(?<!\s)\|"
)
# A link can have its URL elsewhere, in a target, a definition or an extlink.
_ANY_LINK = re.compile(r"(?i)nist\.gov|10\.6028|[`\w]_(?!\w)|[:}]`|\]")
_RST_DIRECTIVE = re.compile(r"\.\. +(?:\|[^|]+\| +)?[\w.:+-]+ ?::")
_MYST_DIRECTIVE = re.compile(r"(?<![`~:])(```+|~~~+|:::+) *\{")


class Complaint(NamedTuple):
    """A warning or an error about the page that is being read, from the parser or an extension."""

    failure: ReadFailure
    is_error: bool
    quoted: str = ""  # docutils quotes the text that it throws away.
    misread: tuple[str, ...] = ()  # For a mistake in running text, this is the markup in question.


def may_hide_citation(text: str, settings: Settings) -> bool:
    """Tell whether text that is surely lost may cite. When in doubt, the answer is yes."""
    if _shows_citation(text, settings) or _OTHER_TEXT.search(text):
        return True
    if settings.cite_links and _ANY_LINK.search(text):
        return True
    # An entity or the border of a table can stand between the words of a mention.
    return settings.cite_mentions and may_have_mention(text) and bool(re.search(r"\d", text))


def _shows_citation(text: str, settings: Settings) -> bool:
    """Tell whether the text has markup that plainly cites."""
    if _OUR_MARKUP.search(text) or (settings.bibtex and re.search(r"cite[:}]", text)):
        return True
    # A role that is derived from ours, or mistyped, has another name. We go by the role's content.
    return any(any(mentions(content)) or is_label(content) for content in _ROLE.findall(text))


def directive_at(location: Location) -> list[str]:
    """Return the lines of the directive that begins at this location, or [] if there is none."""
    first, *rest = lines_of(location.source)[(location.line or 1) - 1 :] or [""]
    if fence := _MYST_DIRECTIVE.search(first):
        return [first, *takewhile(lambda line: not _closes(line, fence[1]), rest)]
    if directive := _RST_DIRECTIVE.search(first):
        margin = directive.start() + 1
        return [first, *takewhile(lambda line: not line.expandtabs()[:margin].strip(), rest)]
    return []


def _closes(line: str, fence: str) -> bool:
    marks = line.strip(" \t>")
    return marks.startswith(fence) and not marks.strip(fence[0])


def complaints_of_parser(doctree: nodes.document) -> Iterator[Complaint]:
    """Yield the warnings and errors that the parser has left in a page's doctree."""
    # A message need not be in the doctree, and MyST does not list its messages.
    found = (*doctree.parse_messages, *doctree.findall(nodes.system_message))
    is_page_refused = all(isinstance(node, nodes.system_message) for node in doctree.children)
    for message in {id(each): each for each in found if each["level"] >= _WARNING}.values():
        source = message.get("source") or doctree["source"]
        path = os.path.abspath(source) if os.path.isfile(source) else source  # noqa: PTH100, PTH113
        words = " ".join(message.children[0].astext().split()) if message.children else ""
        quoted = [node.astext() for node in message.findall(nodes.literal_block)]
        if not quoted and is_page_refused:
            quoted = lines_of(path)
        yield Complaint(
            ReadFailure(Location(path, message.get("line")), words, "docutils", ""),
            message["level"] >= _ERROR,
            "\n".join(quoted),
            tuple(doctree.ids[key].astext() for key in message["backrefs"] if key in doctree.ids),
        )


def hides_citation(complaint: Complaint, page: Page | None, settings: Settings) -> bool:
    """Tell whether the mistake behind a complaint may have kept us from seeing a citation."""
    if complaint.misread:
        return any(_shows_citation(markup, settings) for markup in complaint.misread)
    if complaint.is_error and may_hide_citation(complaint.quoted, settings):
        return True
    # Many a directive quotes nothing, and MyST leaves out the first line. So we read the source.
    location = complaint.failure.location
    if location is None or not location.line:
        return False
    directive = directive_at(location)
    # A message about a directive's content is often one line off.
    lines = directive or lines_of(location.source)[location.line - 1 : location.line + 1]
    near = range(location.line - 1, location.line + len(lines) + 1)
    if page and any(source == location.source and at in near for source, at in page.locations):
        return False  # We have found citations in these lines, so the text was not lost.
    text = "\n".join(lines)
    if directive and complaint.is_error:  # The directive is surely lost.
        return may_hide_citation(text, settings)
    return _shows_citation(text, settings)
