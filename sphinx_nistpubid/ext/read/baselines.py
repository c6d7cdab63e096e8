"""Decides which baseline the option `:baseline:` of `nist-controls` means."""

from __future__ import annotations

from pathlib import Path

from sphinx.environment import BuildEnvironment

from ...records.baseline import LEVELS, Baseline, BaselineChoice, NistBaseline
from ...records.citing import Settings
from ...records.errors import FormatError
from ...records.profile import load_profile
from ..markup import ControlsMarkup
from .options import read_options

_DEFAULT_CATALOG = next(iter(LEVELS))


def profile_named(value: str, env: BuildEnvironment) -> Baseline | str:
    """Read the profile if `value` is a path. If that gives no baseline, return the cause."""
    levels = LEVELS[_DEFAULT_CATALOG]
    if value.lower() in levels:
        return ""
    if "://" in value:
        return f"{value!r} is a URL, and a build uses no network; download it and give its path"
    if not (value.isprintable() and {".", "/", "\\"} & set(value)):
        return f"{value!r} is not one of {', '.join(levels)}, nor the path of an OSCAL profile"
    relative, absolute = env.relfn2path(value)
    env.note_dependency(relative)
    try:
        return load_profile(Path(absolute))
    except FormatError as error:
        return f"we cannot use {value}: {error}"


def chosen_baseline(markup: ControlsMarkup, settings: Settings) -> BaselineChoice:
    """Raises a ValueError with the cause if the directive's options name no baseline."""
    if "baseline" not in markup.options:
        raise ValueError("the option :uncited: needs a :baseline:, such as moderate")
    catalogs = read_options(markup.options, settings).catalog
    if isinstance(markup.profile, Baseline):
        choice: BaselineChoice = markup.profile
    elif markup.profile:
        raise ValueError(markup.profile)
    else:
        choice = _of_nist(markup.options["baseline"].lower(), catalogs, settings)
    if catalogs and choice.catalog not in catalogs:
        raise ValueError(f"it is of {choice.catalog}, which the option :catalog: leaves out")
    return choice


def _of_nist(level: str, catalogs: tuple[str, ...], settings: Settings) -> NistBaseline:
    editions = [each for each in LEVELS if each in catalogs]
    editions = editions or [each for each in LEVELS if each in settings.controls]
    edition, *others = editions or [_DEFAULT_CATALOG]
    if others:
        raise ValueError(
            f"it could be of {' or '.join(editions)}; name one in the option :catalog:"
        )
    if level not in LEVELS[edition]:
        raise ValueError(f"{edition} has no {level} baseline, only {', '.join(LEVELS[edition])}")
    return NistBaseline(edition, level)
