"""Finds the parts of a Markdown file that a site generator, such as Jekyll or Hugo, reads itself.

Our parser takes those parts for prose, although they may be code or data. A parse can therefore
prove nothing about a link there, whatever the tag is called.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

from ..occurrences import Link, Span
from .parts import IN_FRONT_MATTER, Part

_IN_TEMPLATE = "it is in a template's tag or between two of them, where it may be code or data"

# Hugo's front matter can be TOML or JSON. The parser itself knows front matter in YAML.
_FRONT_MATTER = re.compile(r"(?ms)\s*(?:\+\+\+ *\n.*?^\+\+\+|\{ *\n.*?^\})")
# Each alternative gives up at the next tag of its kind, which keeps the search linear.
_TAG = re.compile(
    r"""(?sx)
      \{\{[<%] (?P<shortcode> (?:(?!\{\{[<%]).)*? ) [>%]\}\}
    | \{%-?    (?P<statement> (?:(?!\{%).)*? )      %\}
    | \{\{     (?:(?!\{\{|\n[ ]*\n).)*?             \}\}
    """
)
# Hugo shows a shortcode, and does not run it, if a comment begins after the opening bracket.
_SHORTCODE = re.compile(r"(?:/\*)?\s*(?P<closes>/\s*)?(?P<name>\w[\w./-]*)")
_STATEMENT = re.compile(r"\s*(?P<closes>end[_-]?)?(?P<name>\w+)")


def with_templates_frozen(parts: list[Part], text: str) -> list[Part]:
    """Give each link in a template's syntax the reason why it must stay as it is."""
    front_matter = _FRONT_MATTER.match(text)
    spans = list(_template_spans(text))
    starts, ends = sorted(start for start, _ in spans), sorted(end for _, end in spans)

    def reason(start: int, end: int) -> str:
        if front_matter and start < front_matter.end():
            return IN_FRONT_MATTER
        # A tag that follows the URL directly may complete it.
        is_inside = bisect_right(starts, end) > bisect_right(ends, start)
        return _IN_TEMPLATE if is_inside else ""

    return [
        part._replace(frozen=part.frozen or reason(*part.url_span))
        if isinstance(part, Link)
        else part
        for part in parts
    ]


def _template_spans(text: str) -> Iterator[Span]:
    """Yield each tag, and all that stands between a tag and the one that closes it."""
    opened: dict[str, list[int]] = defaultdict(list)
    for tag in _TAG.finditer(text):
        yield tag.span()
        named = _SHORTCODE.match(tag["shortcode"] or "") or _STATEMENT.match(tag["statement"] or "")
        if named is None:
            continue
        starts = opened[named["name"]]
        if not named["closes"]:
            starts.append(tag.start())
        elif starts:
            # We begin at the outermost tag, as an inner one may only be quoted in a code sample.
            yield starts[0], tag.end()
            starts.pop()
