"""Sets up markdown-it-py as MyST does, and has it note where each inline token comes from."""

from __future__ import annotations

import re
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from mdit_py_plugins.admon.index import admonition
from mdit_py_plugins.amsmath import amsmath_plugin
from mdit_py_plugins.attrs import attrs_block_plugin, attrs_plugin
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.deflist import deflist_plugin
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.field_list import fieldlist_plugin
from mdit_py_plugins.footnote import footnote_plugin
from mdit_py_plugins.front_matter import front_matter_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin
from mdit_py_plugins.myst_role import myst_role_plugin
from mdit_py_plugins.substitution import substitution_plugin

from .parts import Dialect

_ADMONITION = re.compile(r'(?:!!!|\?\?\?\+?) ?[\w-]+(?: [\w-]+)*(?: ".*")? *')
_PLUGINS = {
    "colon_fence": colon_fence_plugin,
    "amsmath": amsmath_plugin,
    "deflist": deflist_plugin,
    "fieldlist": fieldlist_plugin,
    "substitution": substitution_plugin,
    "attrs_block": attrs_block_plugin,
}


class _Parser(MarkdownIt):
    def normalizeLink(self, url: str) -> str:
        """Keep a URL as it was typed. Encoding an inline image would take much memory."""
        return url


@cache
def parser_for(dialect: Dialect) -> MarkdownIt:
    """Return a Markdown parser whose `parse` finds only the blocks.

    The reader parses the text of a block only if the block may cite something. A file that is no
    Sphinx page may belong to MkDocs, so its parser also knows MkDocs' indented admonitions.
    """
    parser = _Parser("commonmark", {"inline_definitions": True, "store_labels": True})
    parser.enable("table").use(front_matter_plugin).use(myst_block_plugin).use(myst_role_plugin)
    parser.use(footnote_plugin, inline=False, move_to_end=False, always_match_refs=True)
    if "dollarmath" in dialect.extensions:  # Other tools leave "$5 and $6" as text.
        parser.use(dollarmath_plugin, allow_space=dialect.is_page, allow_digits=dialect.is_page)
    if "attrs_inline" in dialect.extensions:
        parser.use(attrs_plugin, spans=True, span_after="footnote_ref")
    for name, plugin in _PLUGINS.items():
        if name in dialect.extensions:
            parser.use(plugin)
    if not dialect.is_page:
        interrupts = ["paragraph", "reference", "blockquote", "list"]
        parser.block.ruler.before("fence", "admonition", _mkdocs_admonition, {"alt": interrupts})
    return _with_positions(parser)


def _mkdocs_admonition(state: StateBlock, first: int, end: int, silent: bool) -> bool:
    """Run the plugin's rule only on a line that MkDocs accepts.

    The plugin would also take prose that begins with "???", and its old releases can crash.
    """
    start = state.bMarks[first] + state.tShift[first]
    is_opening = _ADMONITION.fullmatch(state.src, start, state.eMarks[first]) is not None
    return is_opening and admonition(state, first, end, silent)


@cache
def html_parser() -> MarkdownIt:
    """Return a parser that splits a block of HTML into tags and text."""
    return _with_positions(MarkdownIt("zero", {"html": True}).enable(["html_inline", "entity"]))


def is_changed_by_typography(text: str, dialect: Dialect) -> bool:
    """Tell whether MyST would replace characters in the text, such as "(c)" or quotation marks."""
    rules = tuple(name for name in ("replacements", "smartquotes") if name in dialect.extensions)
    (inline,) = _typographer(rules).parseInline(text)
    return "".join(token.content for token in inline.children or ()) != text


@cache
def _typographer(rules: tuple[str, ...]) -> MarkdownIt:
    return MarkdownIt("zero", {"typographer": True}).enable(list(rules))


def _with_positions(parser: MarkdownIt) -> MarkdownIt:
    """Give each inline token a `map` with the start and the end of the markup that made it."""
    parser.disable(["inline", "text_join", "fragments_join"])
    rules = parser.inline.ruler.getRules("")

    def run_rules(state: StateInline, silent: bool) -> bool:
        if silent:
            return False
        start, first = state.pos, len(state.tokens)
        if not any(rule(state, False) for rule in rules):
            state.pending += state.src[start]
            state.pos += 1
        if state.pending:
            state.pushPending()
        for token in state.tokens[first:]:
            token.map = token.map or [start, state.pos]
        return True

    parser.inline.ruler.before("text", "positions", run_rules)
    return parser
