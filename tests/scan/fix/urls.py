"""Holds the links that the tests of --fix rewrite."""

import re

from sphinx_nistpubid import parse

from ...sites import DOI

URL = "https://nvlpubs.nist.gov/nistpubs/FIPS/NIST.FIPS.140-3.pdf"
NEW = DOI + "NIST.FIPS.140-3"
LINK = f"`x <{URL}>`_"
CSRC = "https://csrc.nist.gov/publications/detail/"


def url_forms(item):
    """List each form of URL that has led to this very record."""
    page, path = item["uri"], item["uri"].partition("/pubs/")[2]
    pubid = parse(page).without("update", "stage")
    yield page
    yield f"https://csrc.nist.gov/files/pubs/{path}/docs/{pubid.render('mr')}.pdf#page=3"
    if item["published-date"] and pubid.series != "CSWP":
        folder = re.sub(r"(/upd\d)?/[^/]+$", "", path)
        yield f"{CSRC}{folder}/archive/{item['published-date']}"
    if item["doi"]:
        yield f"http://dx.doi.org/{item['doi']}"
        yield f"https://nvlpubs.nist.gov/nistpubs/x/{item['doi'].partition('/')[2]}.pdf#page=3"
