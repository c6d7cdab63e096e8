"""Finds links and citations in Markdown and MyST."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from .blocks import CODE, VERBATIM_DIRECTIVES
from .occurrences import ROLE_NAME, Link, Occurrence, Region, Regions, Role, line_start
from .plain import with_the_rest
from .rst import normal_name

_LIST_MARKER = r"(?:[-*+:]|\d{1,9}[.)]|\[\^[^\]\n]+\]:)[ \t]+"
_LIST_ITEM = re.compile(rf"[ \t]*{_LIST_MARKER}")
_CODE_IN_NEW_ITEM = re.compile(r"[ \t]*(?:[-*+]|\d{1,9}[.)]) {5,}\S")
_FENCE = re.compile(
    rf"(?:[ \t>]|{_LIST_MARKER})*(?P<fence>`{{3,}}(?!.*`)|~{{3,}}|:{{3,}})[ \t]*"
    r"(?:\{(?P<directive>[\w:-]+)\})?(?P<rest>.*)"
)
_NOT_PROSE = re.compile(
    r"\A---[ \t]*\n(?=[\w-]+:).*?\n---[ \t]*$|<!--.*?(?:-->|\Z)"
    r"|<(?P<tag>pre|code|script|style)\b.*?(?:</(?P=tag)>|\Z)",
    re.DOTALL | re.MULTILINE,
)
_CODE_SPAN = re.compile(
    r"(?P<ticks>`(?<![`\\]`)`*)(?!`)"
    r"(?P<text>(?:[^\n]|\n(?![ \t]*\n)){1,2000}?)(?<!`)(?P=ticks)(?!`)"
)
_ROLE_BEFORE = re.compile(rf"\{{{ROLE_NAME}\}}\Z")
_TEXT = r"(?P<text>(?:[^\[\]\\\n]|\\.|\n(?![ \t]*\n)|\[[^\[\]\n]*\]){0,1000})"
_URL = r"(?P<url>(?<=<)[^<>\n]+(?=>)|(?:[^\s()<>]|\([^\s()]*\))+)"
_INLINE_LINK = re.compile(
    rf"\[(?<!\\\[){_TEXT}\]\(\s*<?{_URL}>?(?P<title>\s+(?:\"[^\"]*\"|'[^']*'|\([^()]*\)))?\s*\)"
)
_REFERENCE = re.compile(rf"\[{_TEXT}\]\[(?P<label>[^\[\]]+)\]")
_DEFINITION = re.compile(rf"\[(?!\^)(?P<label>[^\[\]]{{1,999}})\]:\s*<?{_URL}")
_HTML_LINK = re.compile(
    r"<[aA]\s[^<>]*?(?i:href)=[\"'](?P<url>[^\"'<>]+)[\"'][^<>]*>(?P<text>[^<]*)"
)
_CITE = re.compile(r"\{nist-cite\}[ \t]+(?P<text>\S[^\n]*)")
# A rubric and a subtitle count as headings, because a role is no link in them either.
_HEADING = re.compile(
    r"[ \t>*+:.)\d-]*(?:#{1,6}[ \t]|subtitle:)|.*\{rubric\}"
    r"|(?:[^\S\n]*\S.*\n){1,5}[ \t>]*(?:=+|-{2,})[ \t]*$",
    re.MULTILINE,
)
_QUOTE_MARKS = re.compile(rf"(?:(?:[ \t]|{_LIST_MARKER})*>[ ]?)+")
# This matches the text of a link by reference, a footnote's label and a target.
_NO_MENTIONS = re.compile(r"\[[^\[\]\n]{0,200}\]\[[^\[\]\n]*\]|\[\^[^\]\n]+\]|\n\([\w-]+\)=")
# These match a span, a block with attributes and a directive that have the class `nist-ignore`.
_IGNORED = re.compile(
    r"\[[^\[\]]*\]\{[^{}]*\.nist-ignore\b|^\{[^{}]*\.nist-ignore\b.*(?:\n.*\S.*)*"
    r"|^(?P<fence>`{3,}|:{3,})(?:.*\n:)*.*\bnist-ignore\b(?s:.*?)^(?P=fence)",
    re.MULTILINE,
)


def occurrences(text: str) -> list[Occurrence]:
    code = list(_code_blocks(text))
    prose = Regions(code).blanked(text)
    found: list[Occurrence] = []
    spans = []
    for match in _CODE_SPAN.finditer(prose):
        if role := _ROLE_BEFORE.search(prose[max(0, match.start() - 25) : match.start()]):
            found.append(Role(*match.span(), match["text"], role["variant"] or ""))
        else:
            code.append(Region(*match.span(), "it is in a literal"))
        spans.append(Region(*match.span(), "code"))
    quoted = Regions(spans)
    found += [
        Role(*m.span(), m["text"], None) for m in _CITE.finditer(prose) if not quoted.at(m.start())
    ]
    if "<" in prose or prose.startswith("---"):
        hidden = _NOT_PROSE.finditer(quoted.blanked(prose))
        code += [
            Region(*match.span(), "it is in HTML code, a comment or front matter")
            for match in hidden
        ]
    in_code = Regions(code)
    found = [role for role in found if not in_code.at(role.start)]
    found += (link for link in _links(prose) if not quoted.at(link.start))
    ignored = _IGNORED.finditer(text) if "nist-ignore" in text else ()
    not_prose = Regions(
        Region(m.start(), m.end(), "no prose") for m in (*_NO_MENTIONS.finditer(prose), *ignored)
    )
    return with_the_rest(text, found, in_code, Regions(()), not_prose)


def _code_blocks(text: str) -> Iterator[Region]:
    """Find fenced and indented code. The fence of a MyST directive such as {note} holds prose."""
    fences: list[str] = []
    code_start = None  # This is set while the innermost fence holds code.
    position, list_indent, may_be_code, quote_depth = 0, 0, True, 0
    for line in text.split("\n"):
        start, position = position, position + len(line) + 1
        # Most lines start with a letter, and cannot be a fence, a list item or indented code.
        if line[:1].isalpha():
            list_indent = 0 if may_be_code else list_indent
            may_be_code, quote_depth = False, 0
            continue
        has_fence = "```" in line or "~~~" in line or ":::" in line
        fence = _FENCE.match(line) if has_fence else None
        is_bare = fence and not fence["directive"] and not fence["rest"].strip()
        if fence and is_bare and fences and fence["fence"].startswith(fences[-1]):
            fences.pop()
            yield Region(start if code_start is None else code_start, start + len(line), CODE)
            code_start = None
        elif code_start is not None:
            continue
        elif fence:
            fences.append(fence["fence"])
            directive = fence["directive"]
            is_prose = directive or fence["fence"][0] == ":"
            if not is_prose or re.fullmatch(f"{VERBATIM_DIRECTIVES}|eval-rst", directive or ""):
                code_start = start
            else:  # We hide the fence itself, so that its backticks do not open a literal.
                yield Region(start, start + fence.end("fence"), CODE)
        else:
            end = start + len(line)
            # The lines of a block quote follow the same rules, once their marks are taken off.
            marks = _QUOTE_MARKS.match(line) if ">" in line else None
            if marks and may_be_code and _indent_of(line) >= list_indent + 4:
                marks = None
            depth = marks[0].count(">") if marks else 0
            if depth > quote_depth:
                list_indent, may_be_code = 0, True
            line, quote_depth = line[marks.end() :] if marks else line, depth
            if not line.strip():
                may_be_code = True
                continue
            indent = _indent_of(line)
            if (may_be_code and indent >= list_indent + 4) or _CODE_IN_NEW_ITEM.match(line):
                yield Region(start, end, CODE)
                may_be_code = True
                continue
            if item := _LIST_ITEM.match(line):
                list_indent = min(len(item[0].expandtabs(4)), indent + 4)
            elif may_be_code:
                list_indent = min(list_indent, indent)
            may_be_code = line.startswith("#") or not line.strip("-=*_ ")
    if code_start is not None:
        yield Region(code_start, len(text), CODE)


def _indent_of(line: str) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs(4))


def _links(prose: str) -> Iterator[Link]:
    if "://" not in prose:
        return
    for match in _INLINE_LINK.finditer(prose):
        # A role cannot hold markup, a title or an image, and a role in a heading is no link.
        is_plain = not (
            match["title"]
            or re.search(r"^\s|[`*_\\<>\[&~$\{]|\s$|^$", match["text"])
            or prose.endswith("!", 0, match.start())
            or prose.startswith(("{", "`"), match.end())
            or _HEADING.match(prose, line_start(prose, match.start()))
        )
        yield _link(match, "inline" if is_plain else "target", match["text"])._replace(
            text_span=match.span("text")
        )
    uses = defaultdict(list)
    for match in _REFERENCE.finditer(prose) if "][" in prose else ():
        uses[normal_name(match["label"])].append(match["text"])
    for match in _DEFINITION.finditer(prose) if "]:" in prose else ():
        if not prose[line_start(prose, match.start()) : match.start()].strip(" \t>"):
            yield _link(match, "target", *uses.get(normal_name(match["label"]), [match["label"]]))
    for match in _HTML_LINK.finditer(prose):
        yield _link(match, "target", match["text"])


def _link(match: re.Match[str], form: str, *texts: str) -> Link:
    # We drop emphasis, which would part an identifier from its edition: "**SP 800-53** Rev. 4".
    plain = tuple(re.sub(r"[*`]|\b_|_\b", "", text) for text in texts)
    return Link(*match.span(), match["url"].replace("\\", ""), match.span("url"), form, plain)
