"""Finds a project's translations, and compiles them outside the project for the commands."""

from __future__ import annotations

import os
import re
import shutil
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from sphinx.config import Config

# These two catalogs translate the words of Sphinx and of this extension, and not those of a page.
_NOT_OF_PAGES = ("sphinx", "sphinx_nistpubid")


def _catalogs(folder: Path) -> dict[str, Path]:
    """Map each text domain to its .po file, or to its .mo file if it has no .po file."""
    files = [*sorted(folder.rglob("*.mo")), *sorted(folder.rglob("*.po"))]
    by_domain = {path.relative_to(folder).with_suffix("").as_posix(): path for path in files}
    return {domain: path for domain, path in by_domain.items() if domain not in _NOT_OF_PAGES}


def languages_of(srcdir: os.PathLike[str], config: Config) -> list[str]:
    folders = (f for name in config.locale_dirs for f in Path(srcdir, name).glob("*/LC_MESSAGES"))
    return sorted({folder.parent.name for folder in folders if _catalogs(folder)})


def compile_catalogs(srcdir: Path, config: Config, target: Path) -> list[str]:
    """Compile the catalogs of the project's language under `target`. Return the new folders."""
    folders = []
    for number, name in enumerate(config.locale_dirs):
        for language in {config.language, re.split("[_@.]", config.language)[0]}:  # de_CH and de
            for domain, path in _catalogs(Path(srcdir, name, language, "LC_MESSAGES")).items():
                compiled = target / str(number) / language / "LC_MESSAGES" / f"{domain}.mo"
                compiled.parent.mkdir(parents=True, exist_ok=True)
                with path.open("rb") as source, compiled.open("wb") as output:
                    if path.suffix == ".mo":
                        shutil.copyfileobj(source, output)
                    else:
                        write_mo(output, read_po(source), config.gettext_allow_fuzzy_translations)
                folders.append(str(target / str(number)))
    return list(dict.fromkeys(folders))
