"""Writes and reads a list of sphinxcontrib-bibtex that has the works of our roles."""

from ...sites import words

LIST = '\n\n.. bibliography::\n   :filter: cited or keywords % "nist-cited"\n'
RFC = "@misc{rfc, shorthand = {RFC~5116}, title = {A Protocol}}\n"


def listed(built):
    """Map the label of each entry to its words."""
    found = built.body().select(".citation")
    entries = [(words(each.select_one(".label"))[1:-1], words(each.p)) for each in found]
    assert len(dict(entries)) == len(entries)
    return dict(entries)
