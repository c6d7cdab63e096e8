"""Lists the kinds of markup that cite. The kind decides how a text is read, and what is printed."""

from __future__ import annotations

from ..pubid import STYLES
from ..records.record import TextEnum


class CitationKind(TextEnum):
    """What kind of markup a citation is. For a role, the value is the word after `:nist:`."""

    PLAIN_ROLE = ""
    SHORT = "short"  # The value of this role and of the next three is the style that they print.
    FULL = "full"
    ABBREV = "abbrev"
    MR = "mr"
    TITLE = "title"
    LATEST = "latest"
    CONTROL = "control"  # This is also for a link to a control, and for `nist-controls`.
    CONTROL_TITLE = "control-title"
    # The other kinds are no roles. A role's name has no space, so none can have their values.
    IDENTIFIER = "an identifier"  # A directive or a link has just an identifier, with no locator.
    MENTION = "a mention"
    BIBTEX_KEY = "a BibTeX key"

    @staticmethod
    def of_role(name: str) -> CitationKind:
        """Return the kind for the word after `:nist:`. An unknown word counts as no word."""
        try:
            return CitationKind(STYLES.get(name, name))
        except ValueError:
            return CitationKind.PLAIN_ROLE


CONTROL_KINDS = (CitationKind.CONTROL, CitationKind.CONTROL_TITLE)
