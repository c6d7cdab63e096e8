"""The project's translations, as its .po files have them, whatever .mo files lie about."""

from __future__ import annotations

import hashlib
import os
import re
import shutil
from pathlib import Path

from sphinx.config import Config
from sphinx.util.i18n import CatalogInfo

# These two hold the words of Sphinx and of this extension, and not those of any page.
_NOT_OF_PAGES = ("sphinx", "sphinx_nistpubid")


def _catalogs(folder: Path) -> dict[str, Path]:
    """By domain. A .mo file counts only where it has no .po file, as when only it is shipped."""
    files = [*sorted(folder.rglob("*.mo")), *sorted(folder.rglob("*.po"))]
    by_domain = {path.relative_to(folder).with_suffix("").as_posix(): path for path in files}
    return {domain: path for domain, path in by_domain.items() if domain not in _NOT_OF_PAGES}


def languages_of(srcdir: os.PathLike[str], config: Config) -> list[str]:
    folders = (f for name in config.locale_dirs for f in Path(srcdir, name).glob("*/LC_MESSAGES"))
    return sorted({folder.parent.name for folder in folders if _catalogs(folder)})


def compile_privately(srcdir: Path, config: Config, target: Path) -> list[str]:
    """Compile the catalogs of the project's language under `target`. Returns new `locale_dirs`.

    Each is named after its content, so that Sphinx reads the pages again when that changes.
    """
    compiled = []
    for name in config.locale_dirs:
        # "de_CH" falls back on "de".
        languages = dict.fromkeys((config.language, re.split("[_@.]", config.language)[0]))
        files = {
            Path(language, "LC_MESSAGES", domain + path.suffix): path.read_bytes()
            for language in languages
            for domain, path in _catalogs(Path(srcdir, name, language, "LC_MESSAGES")).items()
        }
        fuzzy = config.gettext_allow_fuzzy_translations
        folder = target / hashlib.sha256(repr((files, fuzzy)).encode()).hexdigest()[:16]
        if files and not (folder / "complete").exists():
            for path, content in files.items():
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                (folder / path).write_bytes(content)
                if path.suffix == ".po":
                    catalog = CatalogInfo(str(folder / path.parent), path.stem, "utf-8")
                    catalog.write_mo(config.language, fuzzy)
            (folder / "complete").touch()
        compiled += [str(folder)] if files else []
    for outdated in target.glob("*"):
        if str(outdated) not in compiled:
            shutil.rmtree(outdated, ignore_errors=True)
    return compiled
