"""Times `nistpubid scan` against the parser that it uses, and on 10 MB against 1 MB."""

from __future__ import annotations

import random
import textwrap
from functools import partial
from pathlib import Path

from .measuring import Bench, best_of

_WORDS = (
    "the service keeps each key in a module and signs every certificate after calibration of an"
    " instrument so that auditors can trace results to national standards within 30 days It This"
)
_LINKS = {".md": "[{text}]({url})", ".rst": "`{text} <{url}>`__"}
_REFERENCES = {
    ".md": ("{{nist}}`SP 800-{n}`", "FIPS 140-2", "`key_{n}`", "**SP 800-{n}** Rev. 1"),
    ".rst": (":nist:`SP 800-{n}`", "FIPS 140-2", "``key_{n}``", "**SP 800-{n}** Rev. 1"),
}
_FILE_BYTES = 20_000
_PARSERS = {
    ".md": "from markdown_it import MarkdownIt; parse = MarkdownIt().enable('table').parse",
    ".rst": "from docutils.core import publish_doctree; from functools import partial;"
    " parse = partial(publish_doctree, settings_overrides={'report_level': 5})",
}
_PARSE_ALL = (
    "\nimport pathlib, sys\nfor p in pathlib.Path(sys.argv[1]).iterdir(): parse(p.read_text())"
)


def prose_paragraphs(chooser: random.Random) -> list[str]:
    return [textwrap.fill(" ".join(chooser.choices(_WORDS.split(), k=80)), 80) for _ in range(200)]


class _PageWriter:
    """Makes pages of headings, paragraphs, lists, tables and code. Each page cites something."""

    def __init__(self, suffix: str) -> None:
        self._suffix = suffix
        self._chooser = random.Random(1)
        self._paragraphs = prose_paragraphs(self._chooser)

    def page(self) -> str:
        kinds = (self._heading, *[self._paragraph] * 4, self._list, self._table, self._code)
        text = ""
        while len(text) < _FILE_BYTES:
            text += self._chooser.choice(kinds)() + "\n\n"
        return text

    def _words(self, count: int) -> str:
        return " ".join(self._chooser.choices(_WORDS.split(), k=count))

    def _phrase(self) -> str:
        """Return a few words that may end in a NIST reference or in a link to another site."""
        n = self._chooser.randrange(30, 130)
        link = partial(_LINKS[self._suffix].format, text=self._words(3))
        ours = [each.format(n=n) for each in _REFERENCES[self._suffix]]
        ours.append(link(url=f"https://csrc.nist.gov/publications/detail/sp/800-{n}/final"))
        choices = [self._chooser.choice(ours), link(url=f"https://example.org/{n}"), "it", "*so*"]
        return f"{self._words(4)} {self._chooser.choice(choices)}"

    def _heading(self) -> str:
        return f"{self._words(3)}\n{'-' * 40}"

    def _paragraph(self) -> str:
        return f"{self._chooser.choice(self._paragraphs)}\n{self._phrase()}."

    def _list(self) -> str:
        return "\n".join(f"- {self._phrase()}" for _ in range(8))

    def _table(self) -> str:
        rows = [(self._words(2), self._phrase()) for _ in range(6)]
        if self._suffix == ".md":
            return "| a | b |\n|---|---|\n" + "\n".join(f"| {a} | {b} |" for a, b in rows)
        return ".. list-table::\n\n" + "\n".join(f"   * - {a}\n     - {b}" for a, b in rows)

    def _code(self) -> str:
        lines = f"    sign({self._words(1)})\n" * 5
        return f"```python\n{lines}```" if self._suffix == ".md" else f"::\n\n{lines}"


def _folder_of_pages(bench: Bench, suffix: str, count: int) -> Path:
    folder, writer = bench.scratch / f"{count}-pages{suffix}", _PageWriter(suffix)
    folder.mkdir()
    for index in range(count):
        (folder / f"page{index}{suffix}").write_text(writer.page(), "utf-8")
    return folder


def _measure(bench: Bench, suffix: str, parser_name: str, at_most: float | None) -> None:
    """Time the scan and the parser on files with this suffix.

    The time for one page is subtracted from each figure, so that start-up does not count.
    """
    scan = ("-m", "sphinx_nistpubid", "scan", "--source", bench.corpus("pubs-export.zip"))
    parse = ("-c", _PARSERS[suffix] + _PARSE_ALL)
    folders = [_folder_of_pages(bench, suffix, count) for count in (1, 51, 501)]
    costs = best_of(
        3,
        *(partial(bench.python, *scan, folder, exit_code=1) for folder in folders),
        *(partial(bench.python, *parse, folder) for folder in folders[::2]),
    )
    start, small, large, parser_start, parser = (cost.seconds for cost in costs)
    print(f"  {costs[2].output.splitlines()[-1]}")
    bench.say(f"10 MB of {suffix}", large - start, "s")
    bench.say(f"against {parser_name}", (large - start) / (parser - parser_start), "x", at_most)
    bench.say("against 1 MB", (large - start) / (small - start), "x", 11)


def run(bench: Bench) -> None:
    _measure(bench, ".md", "markdown-it-py's parse", 3)
    _measure(bench, ".rst", "docutils' parse", None)
