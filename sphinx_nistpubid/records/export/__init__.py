"""Writes references for other tools, with a module for each format. `tex` escapes characters."""

from collections.abc import Callable, Sequence

from ..reference import ReferenceData
from .bibtex import as_bibtex
from .csl import as_csl_json
from .ris import as_ris
from .tex import as_tex

__all__ = ["FORMATS", "as_tex"]

FORMATS: dict[str, Callable[[Sequence[ReferenceData]], str]] = {
    "bibtex": as_bibtex,
    "csl-json": as_csl_json,
    "ris": as_ris,
}
