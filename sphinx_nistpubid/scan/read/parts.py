"""Defines the parts into which every reader turns a file, and takes the occurrences from them."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby
from typing import NamedTuple

from ...citing.mentions import (
    EDGE_OF_RAISED_HTML,
    HTML_BREAK,
    Block,
    is_note_mark,
    may_have_mention,
    mentions_on_page,
    year_of_heading,
)
from ..occurrences import Link, Occurrence, Role, Span, may_be_nist
from .excerpt import Excerpt

IN_CODE, IN_LITERAL = "it is in a code block", "it is in a literal or another role"
IN_COMMENT, IN_FRONT_MATTER = "it is in a comment", "it is in the front matter"

# The pattern starts at the colon, which a search finds much faster than a letter in either case.
_URL = re.compile(r"://(?i:(?<=http://)|(?<=https://))[^\s<>\"`|{}\[\]\\\u3000-\uffff]+")
_AFTER_A_URL = ".,;:!?'*_”’"
_ADDRESS = re.compile(r"(?i)nist\.gov/|10\.6028/")
_STARTS_OF_ROW = ("row", "tr_open")  # These are the marks of docutils and of markdown-it.
_EDGES_OF_ROW = (*_STARTS_OF_ROW, "end of row", "tr_close")
_RAISING_ROLES = ("sub", "subscript", "sup", "superscript")
_OUR_ROLE = re.compile(r"nist(?::([a-z-]+))?")
# These are names in `myst_enable_extensions`. Each can hide, move or reword a link.
_EVERY_EXTENSION = frozenset(
    {"amsmath", "attrs_block", "attrs_inline", "colon_fence", "deflist", "dollarmath", "fieldlist",
     "replacements", "substitution"}
)  # fmt: skip


class Dialect(NamedTuple):
    """Says which of MyST's optional syntax a Markdown file is read with.

    The default is for a file that no Sphinx project builds.
    """

    extensions: frozenset[object] = _EVERY_EXTENSION
    is_page: bool = False


class Text(NamedTuple):
    """A run of text, which may be prose, code or any other content."""

    source: Excerpt
    is_prose: bool  # A build looks for mentions here.
    frozen: str = ""  # This says why a URL in this text must stay as it is.


class Mark(NamedTuple):
    """Markup that is no text, link or role, such as the start of a list or of an emphasis."""

    what: str
    is_inline: bool = False  # A mention can run across this mark.
    level: int = 0  # A section of this depth begins here, and `what` is its heading's year.


# A link comes after the parts that make up its text.
Part = Text | Mark | Link | Role


class Surroundings(NamedTuple):
    """What the markup around a piece of text allows in it."""

    is_prose: bool = True  # A build looks for mentions here.
    takes_roles: bool = True  # A link here may become a role.
    frozen: str = ""  # If this is set, it says why a link here must stay as it is.

    def without_roles(self) -> Surroundings:
        return self._replace(takes_roles=False)

    def without_mentions(self) -> Surroundings:
        return self._replace(is_prose=False)

    def freezing(self, reason: str) -> Surroundings:
        """Forbid edits here for this reason. An earlier reason takes precedence."""
        return self._replace(frozen=self.frozen or reason)


def may_cite(text: str) -> bool:
    """Tell quickly whether the source text could have a NIST reference. If not, we skip it."""
    return "10.6028" in text or may_have_mention(text)


def normal_name(name: str) -> str:
    """Return the name of a link as reStructuredText compares it."""
    return " ".join(name.replace("\\", "").replace("\0", "").lower().split())


def unparsed(text: str) -> Text:
    """Return the part for text that cannot cite anything."""
    return Text(Excerpt(text), False)


def section_mark(level: int, heading: str) -> Mark:
    """Return the mark that begins a section, which holds the year in the section's heading."""
    return Mark(year_of_heading(heading), level=level)


def verbatim(source: Excerpt, reason: str) -> Text:
    """Return the part for text that is not prose. `reason` says why a URL in it must stay."""
    return Text(source, False, reason)


def role_part(name: str, text: str, source: Excerpt) -> Part:
    """Return the part for a role of any name. `source` has the role's whole markup."""
    if ours := _OUR_ROLE.fullmatch(name.lower()):
        return Role(*source.span(), text, ours[1] or "")
    if name.lower() in _RAISING_ROLES and is_note_mark(text):
        return note_mark(source)
    return verbatim(source, IN_LITERAL)


def note_mark(source: Excerpt) -> Mark:
    """Return the part for the mark of a note, whose digits are no part of the text."""
    return Mark(f"note {source.text}", True)


def link_parts(link: Link, content: Sequence[Part], surroundings: Surroundings) -> list[Part]:
    """Complete a link whose text is made of `content`. Return all the parts that stand for it."""
    words = "".join([part.source.text for part in content if isinstance(part, Text)])
    shown_url = words.strip() if len(words.split()) == 1 and _ADDRESS.search(words) else ""
    text_span = link.text_span if len(content) == 1 else None
    is_plain = text_span and words.strip() and not shown_url
    link = link._replace(
        texts=() if shown_url else (words,),
        text_span=text_span,
        shown_url=shown_url,
        may_be_role=bool(is_plain and surroundings.takes_roles),
        frozen=surroundings.frozen,
    )
    if words == link.url and len(content) == 1:  # The text is only the URL again.
        return [link]
    return [*content, link]


def with_bare_links(source: Excerpt, surroundings: Surroundings) -> Iterator[Part]:
    """Yield running text, with a link for each URL in it."""
    position = 0
    for start, end in urls(source.text):
        yield Text(source.slice(position, start), surroundings.is_prose)
        url, span, position = source.text[start:end], source.span(start, end), end
        yield Link(*span, url, span, text_span=span, shown_url=url, frozen=surroundings.frozen)
    yield Text(source.slice(position), surroundings.is_prose)


def urls(text: str) -> Iterator[Span]:
    """Yield the span of each URL, without the punctuation of the sentence around it."""
    for match in _URL.finditer(text):
        scheme = "https" if text[match.start() - 1] in "sS" else "http"
        start, end = match.start() - len(scheme), match.end()
        surplus = match[0].count(")") - match[0].count("(")
        while text[end - 1] in _AFTER_A_URL or (surplus > 0 and text[end - 1] == ")"):
            if text[end - 1] == ")":
                surplus -= 1
            end -= 1
        is_template = text.startswith("{", match.end()) and ")" not in text[end : match.end()]
        if not is_template:
            yield start, end


def occurrences_among(parts: Sequence[Part], *, with_file_names: bool) -> Iterator[Occurrence]:
    """Yield the links and roles among the parts, and then the mentions in their text.

    `with_file_names` also counts an identifier that is part of a file name or of a name in code.
    """
    yield from (part for part in parts if isinstance(part, (Link, Role)))
    blocks = list(_blocks(parts))
    found = mentions_on_page(block for block, _ in blocks)
    for (_, runs), mentions in zip(blocks, found, strict=True):
        if not mentions:
            continue
        whole = Excerpt.joined(run.source for run in runs)
        for mention in mentions:
            if with_file_names or not mention.is_file_name:
                start, end = whole.span(mention.start, mention.end)
                yield mention._replace(start=start, end=end)


def _blocks(parts: Iterable[Part]) -> Iterator[tuple[Block, list[Text]]]:
    """Group the parts into blocks of text, and yield each block with the runs that make it up."""
    years: list[str] = []  # This has the year of each heading above the present block.
    row, row_numbers = 0, count(1)
    for _, group in groupby(parts, lambda part: isinstance(part, Mark) and not part.is_inline):
        runs: list[Text] = []
        urls = []
        raised_from = None  # The runs from this one on follow an open <sup> or <sub>.
        for part in group:
            if isinstance(part, Text):
                runs.append(part)
            elif isinstance(part, Role):
                runs.append(Text(Excerpt(part.text, part.start), False))
            elif isinstance(part, Link):
                runs.append(Text(Excerpt(part.shown_url, part.start), False))
                urls.append(part.url)
            elif HTML_BREAK.match(part.what):
                runs.append(Text(Excerpt(" "), True))
            elif edge := EDGE_OF_RAISED_HTML.match(part.what):
                raised: list[Text] = [] if raised_from is None else runs[raised_from:]
                if is_note_mark("".join(run.source.text for run in raised)):
                    del runs[raised_from:]
                raised_from = None if edge["closes"] else len(runs)
            elif part.level:
                padded = years + [""] * part.level  # A page can skip a level of headings.
                years = [*padded[: part.level - 1], part.what]
            elif part.what.startswith(_EDGES_OF_ROW):
                row = next(row_numbers) if part.what.startswith(_STARTS_OF_ROW) else 0
        if any(run.source.text.strip() for run in runs):
            year = next(filter(None, reversed(years)), "")
            yield Block([(run.source.text, run.is_prose) for run in runs], urls, year, row), runs


def with_other_urls(
    found: list[Occurrence], parts: Iterable[Part], text: str
) -> Iterator[Occurrence]:
    """Yield `found`, and a frozen link for each other NIST URL in the text, such as one in code."""
    yield from found
    marked_up = [each for each in found if isinstance(each, (Link, Role))]
    starts = sorted(each.start for each in marked_up)
    ends = sorted(each.end for each in marked_up)
    # docutils gives some blocks no position, so we find each URL's reason by the URL's text.
    reasons: dict[str, deque[str]] = defaultdict(deque)
    for part in parts:
        if isinstance(part, Text) and part.frozen:
            for start, end in urls(part.source.text):
                reasons[part.source.text[start:end]].append(part.frozen)
    for start, end in urls(text):
        url, is_taken = text[start:end], bisect_right(starts, start) > bisect_right(ends, start)
        if may_be_nist(url) and not is_taken:
            reason = reasons[url].popleft() if reasons[url] else "the parser shows no link here"
            yield Link(start, end, url, (start, end), frozen=reason)
