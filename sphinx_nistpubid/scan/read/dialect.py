"""Says which of MyST's optional syntax a Markdown file is read with."""

from __future__ import annotations

from typing import NamedTuple

# These are names in `myst_enable_extensions`. Each can hide, move or reword a link.
_EVERY_EXTENSION = frozenset(
    {"amsmath", "attrs_block", "attrs_inline", "colon_fence", "deflist", "dollarmath", "fieldlist",
     "replacements", "substitution"}
)  # fmt: skip


class Dialect(NamedTuple):
    """The default is for a file that no Sphinx project builds."""

    extensions: frozenset[object] = _EVERY_EXTENSION
    is_page: bool = False
