"""Finds the text that a parser threw away after a mistake, and tells whether it may cite.

The words of a message do not say what was lost, so we look at the lost text itself. It counts as
hiding a citation unless we can see that it has none.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from itertools import takewhile

from docutils import nodes

from ...pubid.mentions import mentions
from ...records.citing import Settings
from ..markup import Location, Page, ReadFailure
from .source_lines import lines_of

_WARNING, _ERROR = 2, 3  # These are levels of a system message.
_OUR_MARKUP = re.compile(r"(?i)[:{]nist[:}]|nist-(?:cite|bibliography|controls)\b")
# These bring in text from elsewhere: a file, a docstring or a substitution.
_OTHER_TEXT = re.compile(
    r"(?i)(?:\.\. +|\{)(?:include|auto\w+)\b|\bfile:|\{\{|(?<![\w|])\|[^\s|][^|\n]{0,80}(?<!\s)\|"
)
# A link can have its URL elsewhere, in a target, a definition or an extlink.
_ANY_LINK = re.compile(r"(?i)nist\.gov|10\.6028|[`\w]_(?!\w)|[:}]`|\]")
_RST_DIRECTIVE = re.compile(r"\.\. +(?:\|[^|]+\| +)?[\w.:+-]+ ?::")
_MYST_DIRECTIVE = re.compile(r"(?<![`~:])(```+|~~~+|:::+) *\{")


def may_hide_citation(text: str, settings: Settings) -> bool:
    if _OUR_MARKUP.search(text) or _OTHER_TEXT.search(text):
        return True
    if settings.bibtex and re.search(r"cite[:}]", text):
        return True
    if settings.cite_links and _ANY_LINK.search(text):
        return True
    # A role that is derived from ours has another name, so we go by what is in it.
    is_read = settings.cite_mentions or ":`" in text or "}`" in text
    return is_read and any(mentions(text))


def directive_at(location: Location) -> list[str]:
    """Return the lines of the directive that begins at this location, if one does."""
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


def failures_in(
    doctree: nodes.document, page: Page | None, settings: Settings
) -> Iterator[ReadFailure]:
    """Yield a failure for each message of the parser after which a citation may be missing."""
    # A message need not be in the doctree, and MyST does not list its messages.
    found = (*doctree.parse_messages, *doctree.findall(nodes.system_message))
    for message in {id(each): each for each in found if each["level"] >= _WARNING}.values():
        source = message.get("source") or doctree["source"]
        path = os.path.abspath(source) if lines_of(source) else source  # noqa: PTH100
        location = Location(path, message.get("line"))
        if may_hide_citation(_dropped_text(message, location, doctree, page), settings):
            words = " ".join(message.children[0].astext().split()) if message.children else ""
            yield ReadFailure(location, words, "docutils", "")


def _dropped_text(
    message: nodes.Element, location: Location, doctree: nodes.document, page: Page | None
) -> str:
    quoted = [node.astext() for node in message.children if isinstance(node, nodes.literal_block)]
    if message["backrefs"]:  # The mistake is in running text. Only a misnamed role is lost there.
        typed = (doctree.ids[key].astext() for key in message["backrefs"] if key in doctree.ids)
        return "\n".join(filter(_OUR_MARKUP.search, typed))
    if all(isinstance(node, nodes.system_message) for node in doctree.children) and not quoted:
        return "\n".join(lines_of(location.source))  # docutils has refused the whole page.
    # MyST does not quote a directive's first line, and many directives quote nothing.
    directive = directive_at(location) if location.line else []
    lines = range(location.line or 0, (location.line or 0) + len(directive))
    if page and any(where == location.source and at in lines for where, at in page.locations):
        directive = []  # We have found its citations, so the directive has run.
    return "\n".join([*directive, *(quoted if message["level"] >= _ERROR else ())])
