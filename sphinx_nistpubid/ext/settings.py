"""Declares the `nist_*` settings to Sphinx, and opens the records file that they name."""

from __future__ import annotations

import copy
import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

from ..citing import DEFAULTS, Lookup, Settings, read_settings
from ..records import RecordsError
from ..records.lockfile import load_records_file

# Sphinx reads every page again when one of these settings changes. After a change to any other
# setting, we find the affected pages ourselves.
_CHANGE_EVERY_DOCTREE = (
    "nist_cite_links",
    "nist_cite_mentions",
    "nist_mentions_exclude",
    "nist_bibtex",
    "nist_bibtex_all_citations",
)


def register(app: Sphinx) -> None:
    """Declare the settings, and have them checked once Sphinx has read conf.py."""
    for name, default in DEFAULTS.items():
        # We give Sphinx no types to check, because `read_settings` has clearer messages.
        rebuild: Any = "env" if name in _CHANGE_EVERY_DOCTREE else ""
        app.add_config_value(name, copy.copy(default), rebuild, Any)
    app.connect("config-inited", lambda _, config: settings_of(config), priority=799)


def settings_of(config: Config) -> Settings:
    """Return our checked settings. Raises ConfigError if a value is wrong."""
    try:
        return read_settings({name: config[name] for name in DEFAULTS})
    except ValueError as error:
        raise ConfigError(str(error)) from None


class ProjectLookup(Lookup):
    """A `Lookup` that has the settings and the records file of a Sphinx project."""

    def __init__(self, app: Sphinx) -> None:
        super().__init__(settings_of(app.config), app.config.language, None)
        # `Path.expanduser` would raise an error of its own for an unknown user.
        name = os.path.expanduser(self.settings.records)  # noqa: PTH111
        self.records_path = Path(_own_confdir(app), name)
        self.records_error = ""
        try:
            self.records_file = load_records_file(self.records_path, self.settings.series)
        except RecordsError as error:
            self.records_error = str(error)


def _own_confdir(app: Sphinx) -> Path:
    """Return the folder of conf.py in the version of the project that is being built.

    sphinx-multiversion builds a tag with the current conf.py, but the tag has its own records file.
    """
    versions = getattr(app.config, "smv_metadata", None) or {}
    version = versions.get(getattr(app.config, "smv_current_version", ""), {})
    return Path(version.get("confdir", app.confdir))
