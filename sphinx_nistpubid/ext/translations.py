"""Finds a project's translations, and compiles them outside the project for the commands."""

from __future__ import annotations

import os
import re
from pathlib import Path

from babel.messages.mofile import write_mo
from sphinx.config import Config

from ..records.translations import read_translations, translation_files


def languages_of(srcdir: os.PathLike[str], config: Config) -> list[str]:
    """Return the languages into which the project has translations."""
    folders = (f for name in config.locale_dirs for f in Path(srcdir, name).glob("*/LC_MESSAGES"))
    return sorted({folder.parent.name for folder in folders if translation_files(folder)})


def compile_translations(srcdir: Path, config: Config, target: Path) -> list[str]:
    """Compile the files of the project's language under `target`. Return the new folders."""
    languages = {config.language, re.split("[_@.]", config.language)[0]}  # de_CH also uses de.
    folders = []
    for number, name in enumerate(config.locale_dirs):
        for language in languages:
            files = translation_files(Path(srcdir, name, language, "LC_MESSAGES"))
            for domain, path in files.items():
                compiled = target / str(number) / language / "LC_MESSAGES" / f"{domain}.mo"
                compiled.parent.mkdir(parents=True, exist_ok=True)
                messages = read_translations(path)
                with compiled.open("wb") as output:
                    write_mo(output, messages, config.gettext_allow_fuzzy_translations)
                folders.append(str(target / str(number)))
    return list(dict.fromkeys(folders))
