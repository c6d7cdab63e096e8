"""Adds our style sheet and our LaTeX package to the output."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from docutils.utils.math.unichar2tex import uni2tex_table
from sphinx.application import Sphinx

from ...records.export import as_tex

_STATIC = Path(__file__).parent.parent / "static"
_STYLE_SHEET = "nistpubid.css"
_PACKAGE = "sphinxnistpubid"


def register(app: Sphinx) -> None:
    app.add_css_file(_STYLE_SHEET)
    app.add_latex_package(_PACKAGE)
    # The file must exist before a page is written, because the page's link has its checksum.
    app.connect("builder-inited", _copy_assets)


def _copy_assets(app: Sphinx) -> None:
    if app.builder.format == "html":
        _write_if_changed(
            Path(app.outdir, "_static", _STYLE_SHEET), (_STATIC / _STYLE_SHEET).read_bytes()
        )
    elif app.builder.format == "latex":
        write_latex_package(app, "")


def write_latex_package(app: Sphinx, characters: Iterable[str]) -> None:
    """Write the package, with a definition for each of `characters` that pdflatex may not know."""
    name = f"{_PACKAGE}.sty"
    # LaTeX turns a heading into capitals for the top of a page.
    both_cases = {each for character in characters for each in character + character.upper()}
    declarations = "".join(_declaration(each) for each in sorted(both_cases) if not each.isascii())
    _write_if_changed(Path(app.outdir, name), (_STATIC / name).read_bytes() + declarations.encode())


def _declaration(character: str) -> str:
    """Return the line of LaTeX that defines a character, with the command that this needs."""
    tex = as_tex(character, uni2tex_table)
    symbol = re.search(r"\\ensuremath\{(\\[A-Za-z]+)", tex)
    needed = symbol[1] if symbol else r"\relax"
    return rf"\nist@character{{{character}}}{{{ord(character):04X}}}{needed}{{{tex}}}" + "\n"


def _write_if_changed(path: Path, content: bytes) -> None:
    if not path.is_file() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
