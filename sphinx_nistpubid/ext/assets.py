"""The style sheet and the LaTeX package."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sphinx.application import Sphinx

_STATIC = Path(__file__).parent / "static"
_STYLE_SHEET = "nistpubid.css"
_PACKAGE = "sphinxnistpubid"


def register(app: Sphinx) -> None:
    app.add_css_file(_STYLE_SHEET)
    app.add_latex_package(_PACKAGE)
    # Before any page is written, since pages link the style sheet with its checksum.
    app.connect("builder-inited", _copy)


def _copy(app: Sphinx) -> None:
    if app.builder.format == "html":
        _write(Path(app.outdir, "_static", _STYLE_SHEET), (_STATIC / _STYLE_SHEET).read_bytes())
    elif app.builder.format == "latex":
        write_latex_package(app, "")


def write_latex_package(app: Sphinx, declarations: str) -> None:
    name = f"{_PACKAGE}.sty"
    _write(Path(app.outdir, name), (_STATIC / name).read_bytes() + declarations.encode())


def _write(path: Path, content: bytes) -> None:
    if not path.is_file() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
