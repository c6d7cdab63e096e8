"""Reads the README and the pages of the manual as a reader sees them."""

import re

from bs4 import BeautifulSoup
from markdown_it import MarkdownIt

from .sites import words
from .tables import ROOT

README = ROOT / "README.md"
DOCS = ROOT / "docs"
PAGES = [README, *sorted(DOCS.glob("*.md"))]


def blocks(path, language):
    found = re.findall(rf"^(```+){language}\n(.*?)^\1$", path.read_text("utf-8"), re.M | re.S)
    return [content for _, content in found]


def rendered(path):
    """Render the page as plain Markdown, as a repository's viewer does."""
    html = MarkdownIt().enable("table").render(path.read_text("utf-8"))
    return BeautifulSoup(html, "html.parser")


def table_rows(path, *headings):
    """Return the cells of each row in the tables whose columns begin with these headings."""
    return [
        row.select("td")
        for table in rendered(path).select("table")
        if tuple(map(words, table.select("th")))[: len(headings)] == headings
        for row in table.select("tbody tr")
    ]


def text_and_links(tag):
    """Return the words of an element, and the text and URL of each link to another site."""
    return words(tag), [(words(link), link["href"]) for link in tag.select("a[href^='http']")]
