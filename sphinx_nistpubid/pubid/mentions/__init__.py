"""Finds the publications that prose names, for `nist_cite_mentions` and for the scan.

Nobody has asked for a link on a mention, so we would rather miss one than get one wrong. Each
module has one rule or a few:

- `numbers` and `frameworks` find an identifier, and `lists` finds those that share its start.
- `look_alikes` drops what is not a NIST publication, and marks names in code.
- `beside` reads the edition, part, date or draft that stands next to the identifier.
- `doubts` notices any other in the sentence, which may be the mention's own.
- `history` notices an edition that is named as past, as in "this supersedes SP 800-63-2".
- `context` takes an edition from the paragraph or the page, and a year from the heading.
- `whole_project` notices that the other pages were written for an old edition.
- `reading` holds the result, and turns it into a citation.
"""

from .context import with_page_editions
from .reading import Doubt, Reading, read_mention
from .search import (
    IGNORE_CLASS,
    Mention,
    age_of_heading,
    may_have_mention,
    mentions,
    mentions_in_runs,
    named_in,
)
from .whole_project import ProjectEditions

__all__ = [
    "IGNORE_CLASS", "Doubt", "Mention", "ProjectEditions", "Reading", "age_of_heading",
    "may_have_mention", "mentions", "mentions_in_runs", "named_in", "read_mention",
    "with_page_editions",
]  # fmt: skip
