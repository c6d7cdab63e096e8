"""Times `nistpubid scan` over generated prose, and over ten times as much."""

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
_REFERENCES = {
    ".rst": (
        "`the guide <{url}>`__",
        ":nist:`SP 800-{n}`",
        "NIST SP 800-{n} Rev. 1",
        "``key_{n}``",
    ),
    ".md": ("[the guide]({url})", "{{nist}}`SP 800-{n}`", "FIPS 140-2", "`key_{n}`"),
}
_FILE_BYTES = 50_000


def prose_paragraphs(chooser: random.Random) -> list[str]:
    return [textwrap.fill(" ".join(chooser.choices(_WORDS.split(), k=80)), 80) for _ in range(200)]


def _write_prose(folder: Path, megabytes: int) -> None:
    """Write paragraphs of 80 words. Every other one has a link, a role, a mention or a literal."""
    chooser = random.Random(1)
    plain = prose_paragraphs(chooser)
    folder.mkdir()
    for index in range(megabytes * 1_000_000 // _FILE_BYTES):
        suffix, text = (".rst", ".md")[index % 2], ""
        while len(text) < _FILE_BYTES:
            number = chooser.randrange(30, 130)
            url = f"https://csrc.nist.gov/publications/detail/sp/800-{number}/final"
            reference = chooser.choice(_REFERENCES[suffix]).format(url=url, n=number)
            text += f"{chooser.choice(plain)}.\n\n{chooser.choice(plain)}\nsee {reference}.\n\n"
        (folder / f"page{index}{suffix}").write_text(text, "utf-8")


def run(bench: Bench) -> None:
    scan = ("-m", "sphinx_nistpubid", "scan", "--source", bench.corpus("pubs-export.zip"))
    folders = [bench.scratch / f"prose-{megabytes}" for megabytes in (10, 100)]
    for folder, megabytes in zip(folders, (10, 100), strict=True):
        _write_prose(folder, megabytes)
    small, large = best_of(
        3, *(partial(bench.python, *scan, each, exit_code=1) for each in folders)
    )
    print(f"  {small.output.splitlines()[-1]}")
    bench.say("10 MB, as a whole command", small.seconds, "s", 2)
    bench.say("100 MB, against 10 MB", large.seconds / small.seconds, "x", 11)
