"""Finds links and citations in reStructuredText.

We cannot use docutils, because it does not say where in a file a node came from.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from .blocks import aligned_blocks, ignored_blocks, substitutions, unlinked_blocks, verbatim_blocks
from .document import SYNTAXES, Undecodable, read_document
from .occurrences import ROLE_NAME, Link, Occurrence, Region, Regions, Role, line_start
from .plain import with_the_rest

_WITHIN_PARAGRAPH = r"(?:[^\n\\{stop}]|\\.|\n(?![ \t]*\n)){{1,2000}}?"
_OPENS = r"[^\s'\"(\[{<\-/:‘“«—–]"  # These characters cannot come before inline markup.
_CLOSES = r"(?![^\s'\")\]}>\-/:.,;!?\\’”»—–])"
# Each alternative starts with a fixed character, so that the search can skip to it.
_INLINE = re.compile(
    rf"`(?<!{_OPENS}`)`(?P<literal>(?:[^\n]|\n(?![ \t]*\n)){{1,2000}}?)(?<!\s)``{_CLOSES}"
    rf"|`(?<!{_OPENS}`)(?![\s`])(?P<quoted>{_WITHIN_PARAGRAPH.format(stop='`')})`(?P<underscores>_{{0,2}})"
    rf"|\*(?<!{_OPENS}\*)\*?(?![\s*])(?P<emphasis>{_WITHIN_PARAGRAPH.format(stop='*')})(?<!\s)\*\*?{_CLOSES}"
)
_ROLE_BEFORE = re.compile(r":(?P<name>[\w.+:-]+):\Z")
_ROLE_AFTER = re.compile(r":[\w.+-]+:")
_EMBEDDED_URL = re.compile(r"(?:(?P<text>.*\S)\s+)?<\s*(?P<url>[^<>]+?)\s*>", re.DOTALL)
_TARGET_MARK = re.compile(r"_(?<![^\s]_)")
_TARGET = re.compile(
    r"^[ \t]*(?:\.\.[ \t]+_(?P<name>`[^`]+`|(?:[^:\n\\]|\\.|:(?=\S))+):|__)"
    r"[ \t]*\n?[ \t]+(?P<url>(?i:https?)://\S+(?:[ \t]*\n[ \t]+[^\s._][^\s]*(?=[ \t]*$))*)",
    re.MULTILINE,
)
_CITE = re.compile(r"\.\.[ \t]+nist-cite::[ \t]+(?P<text>\S[^\n]*)")
# This matches labels, names and options, which the reader does not see as running text.
_NOT_PROSE = re.compile(
    r"\[[\w.#-]+\]_|\.\.[ \t]+(?:\[[\w.#-]+\]|_[^\n]*|(?:index|image|figure|include)::[^\n]*)"
    r"|\|(?!\s)[^|\n]{1,100}(?<!\s)\||\n[ \t]+:(?:alt|name|target|class):[^\n]*"
)
_REFERENCE = re.compile(
    r"<(?P<embedded>[^<>`]+)_>`_|`(?P<phrase>[^`<]+)`_(?!_)|\|(?P<substitution>[^|\n]+)\|_(?!_)"
    r"|(?<![\w.+:-])(?P<word>[^\W_]+(?:[-_.+:][^\W_]+)*)_(?!\w)"
)


def occurrences(text: str) -> list[Occurrence]:
    blocks = list(verbatim_blocks(text))
    prose = Regions(blocks).blanked(text)
    aligned = Regions(aligned_blocks(prose))
    found: list[Occurrence] = [Role(*m.span(), m["text"], None) for m in _CITE.finditer(prose)]
    anonymous_texts = []
    not_prose = [Region(*match.span(), "label") for match in _NOT_PROSE.finditer(prose)]
    not_prose += ignored_blocks(prose)
    for match in _INLINE.finditer(prose):
        start, end = match.span()
        if match["literal"]:
            blocks.append(Region(start, end, "it is in a literal"))
        elif match["underscores"]:
            not_prose.append(Region(start, end, "link"))
            if link := _inline_link(match, is_in_table=bool(aligned.at(start))):
                found.append(link)
            elif match["underscores"] == "__":
                anonymous_texts.append(match["quoted"])
        elif match["quoted"]:
            role = _ROLE_BEFORE.search(prose[max(0, start - 40) : start])
            if ours := role and re.fullmatch(ROLE_NAME, role["name"].lower()):
                escaped = as_role_text(match["quoted"])
                found.append(Role(start, end, escaped, ours["variant"] or ""))
            else:
                blocks.append(Region(start, end, "it is in a literal or another role"))
    found += _targets(prose, anonymous_texts)
    if any(isinstance(each, Link) for each in found):
        unlinked = _where_a_role_is_no_link(prose, aligned)
        found = [
            each._replace(form="target")
            if isinstance(each, Link) and each.form == "inline" and unlinked.at(each.start)
            else each
            for each in found
        ]
    return with_the_rest(text, found, Regions(blocks), aligned, Regions(not_prose))


def _where_a_role_is_no_link(prose: str, aligned: Regions) -> Regions:
    """Find the text that may be shown in a heading. That includes some substitutions.

    A substitution is safe only if this file uses it, and never uses it in a heading.
    """
    regions = list(unlinked_blocks(prose))
    headings = Regions(regions)
    for start, end, name in substitutions(prose):
        found = (match.start() for match in re.finditer(re.escape(name), prose))
        uses = [at for at in found if not start <= at < end]
        if not uses or any(headings.at(at) or "heading" in aligned.at(at) for at in uses):
            regions.append(Region(start, end, name))
    return Regions(regions)


def _inline_link(match: re.Match[str], *, is_in_table: bool) -> Link | None:
    embedded = _EMBEDDED_URL.fullmatch(match.string, *match.span("quoted"))
    if embedded is None or "://" not in embedded["url"]:
        return None
    url, text = _unescaped_url(embedded["url"]), embedded["text"]
    if text is None:
        return Link(*match.span(), url, embedded.span("url"), "bare")
    # If the link is wrapped in a table, its text runs through the cells beside it.
    texts = () if is_in_table and "\n" in match[0] else (text,)
    name = normal_name(text) if match["underscores"] == "_" else ""
    # If this link became a role, the text after it would be read as a second role.
    form = "target" if _ROLE_AFTER.match(match.string, match.end()) else "inline"
    return Link(*match.span(), url, embedded.span("url"), form, texts, embedded.span("text"), name)


def _targets(prose: str, anonymous_texts: list[str]) -> Iterator[Link]:
    lines = {line_start(prose, mark.start()) for mark in _TARGET_MARK.finditer(prose)}
    targets = list(filter(None, (_TARGET.match(prose, start) for start in sorted(lines))))
    # Anonymous references and targets pair up in order, but only if we have seen them all.
    are_paired = len(anonymous_texts) == sum(match["name"] in (None, "_") for match in targets)
    pending = iter(anonymous_texts if are_paired else ())
    for match in targets:
        name = "" if match["name"] in (None, "_") else match["name"].strip("`")
        texts = (name or next(pending, ""),)
        url = _unescaped_url(match["url"])
        yield Link(*match.span(), url, match.span("url"), "target", texts, name=normal_name(name))


def _unescaped_url(url: str) -> str:
    return re.sub(r"\s+|\\", "", url)


def as_role_text(text: str) -> str:
    """Return the text as docutils gives it to a role, with a NUL for each escaping backslash."""
    return re.sub(r"\\(.)", "\x00\\1", text, flags=re.DOTALL)


def normal_name(name: str) -> str:
    return " ".join(name.replace("\\", "").lower().split())


def names_used(text: str) -> set[str]:
    """Return the names that the text's references may refer to. A few too many do no harm."""
    found = (match[match.lastgroup or 0] for match in _REFERENCE.finditer(text))
    return set(map(normal_name, found))


def names_used_across_files(paths: Iterable[Path]) -> set[str]:
    """Return the names that a file refers to but does not define. An included file defines them."""
    names: set[str] = set()
    for path in paths:
        if SYNTAXES.get(path.suffix.lower()) == "rst" or path.suffix.lower() in (".inc", ".txt"):
            with suppress(Undecodable):
                document = read_document(path)
                if document and (used := names_used(document.text)):
                    links = (s for s in occurrences(document.text) if isinstance(s, Link))
                    names |= used - {link.name for link in links}
    return names
