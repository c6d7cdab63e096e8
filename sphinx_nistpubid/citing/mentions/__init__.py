"""Finds the publications that prose names, for `nist_cite_mentions` and for the scan.

Nobody has asked for a link on a mention, so we would rather miss a mention than link it wrongly.
`search` applies the rules of these modules to a text. Until `doubts` has read the sentence, a
mention is a `Candidate`, which `candidate` defines.

- `identifiers` finds a number or a name, and `lists` finds the items that share its start.
- `look_alikes` drops what is not a NIST publication, and marks names in code.
- `beside` reads the edition, part, date or draft that stands next to the identifier.
- `doubts` notices any other revision, draft or year in the sentence, which may be the mention's.
- `context` notes the edition that the paragraph or the page has, and the year of the heading.

`reading` defines the result, a `Reading`, and turns it into a citation. `editions` then decides
whether the settings and the records bear that citation out.
"""

from .context import addresses_in, with_page_editions, year_of_heading
from .look_alikes import EDGE_OF_RAISED_HTML, HTML_BREAK, is_note_mark
from .reading import Doubt, Reading, read_mention
from .search import (
    IGNORE_CLASS,
    Block,
    Mention,
    may_have_mention,
    mentions,
    mentions_on_page,
    named_in,
)

__all__ = [
    "EDGE_OF_RAISED_HTML", "HTML_BREAK", "IGNORE_CLASS", "Block", "Doubt", "Mention", "Reading",
    "addresses_in", "is_note_mark", "may_have_mention", "mentions", "mentions_on_page", "named_in",
    "read_mention", "with_page_editions", "year_of_heading",
]  # fmt: skip
