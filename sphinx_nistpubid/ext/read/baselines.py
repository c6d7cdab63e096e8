"""Decides which baseline the option `:baseline:` of `nist-controls` means."""

from __future__ import annotations

from pathlib import Path

from sphinx.environment import BuildEnvironment

from ...citing import Settings
from ...pubid.controls.catalogs import CATALOGS
from ...records.controls.baseline import ALL, LEVELS, Baseline, BaselineChoice, NistBaseline
from ...records.controls.profile import Profile, load_profile
from ...records.errors import FormatError
from ..markup import ControlsMarkup
from .options import read_options

_DEFAULT_CATALOG = next(name for name in LEVELS if CATALOGS[name].is_default)
_NAMES = (*LEVELS[_DEFAULT_CATALOG], ALL)


def profile_named(value: str, env: BuildEnvironment) -> Profile | str:
    """Return the profile that a value of `:baseline:` names, or a text that says what is wrong.

    The name of one of NIST's baselines, such as "moderate", gives "".
    """
    if value.lower() in _NAMES:
        return ""
    if "://" in value:
        return f"{value!r} is a URL, and a build uses no network; download it and give its path"
    looks_like_path = value.isprintable() and any(mark in value for mark in "./\\")
    if not looks_like_path:
        return f"{value!r} is not one of {', '.join(_NAMES)}, nor the path of an OSCAL profile"
    relative, absolute = env.relfn2path(value)
    env.note_dependency(relative)
    try:
        return load_profile(Path(absolute))
    except FormatError as error:
        return f"we cannot use {value}: {error}"


def chosen_baseline(markup: ControlsMarkup, settings: Settings) -> BaselineChoice:
    """Return the baseline that a directive names. Raises ValueError if it names none."""
    if "baseline" not in markup.options:
        raise ValueError("the option :uncited: needs a :baseline:, such as moderate")
    value = markup.options["baseline"]
    catalogs = read_options(markup.options, settings).catalog
    choice: BaselineChoice
    if isinstance(markup.profile, Profile):
        choice = _profile_baseline(markup.profile, value, catalogs, settings)
    elif markup.profile:
        raise ValueError(markup.profile)
    elif value.lower() == ALL:
        choice = NistBaseline(_only_catalog(catalogs or settings.controls, "'all' means"), ALL)
    else:
        choice = _nist_baseline(value.lower(), catalogs, settings)
    if catalogs and choice.catalog not in catalogs:
        raise ValueError(f"it is of {choice.catalog}, which the option :catalog: leaves out")
    return choice


def _profile_baseline(
    profile: Profile, path: str, catalogs: tuple[str, ...], settings: Settings
) -> Baseline:
    """Return a profile's baseline. If the file names no catalogue, the project must name one."""
    # The default of `nist_controls` says nothing about a file that may be of another edition.
    configured = settings.controls if settings.control_editions else ()
    catalog = profile.catalog or _only_catalog(
        catalogs or configured, f"the ids in {path} belong to"
    )
    try:
        return profile.baseline(catalog)
    except FormatError as error:
        raise ValueError(f"we cannot use {path}: {error}") from None


def _only_catalog(catalogs: tuple[str, ...], question: str) -> str:
    """Return the only catalogue, or raise a ValueError that has `question` in its message."""
    if len(set(catalogs)) != 1:
        example = catalogs[0] if catalogs else _DEFAULT_CATALOG
        raise ValueError(
            f"we cannot tell which catalogue {question}; add an option that names one, such as"
            f" ':catalog: {example}'"
        )
    return catalogs[0]


def _nist_baseline(level: str, catalogs: tuple[str, ...], settings: Settings) -> NistBaseline:
    """Return NIST's baseline of this level, in the edition that the option or setting names."""
    editions = [each for each in LEVELS if each in catalogs]
    if catalogs and not editions:
        raise ValueError(only_of_sp_800_53(level, "the option :catalog:"))
    editions = editions or [each for each in LEVELS if each in settings.controls]
    edition, *others = editions or [_DEFAULT_CATALOG]
    if others:
        raise ValueError(
            f"it could be of {' or '.join(editions)}; name one in the option :catalog:"
        )
    if level not in LEVELS[edition]:
        raise ValueError(f"{edition} has no {level} baseline, only {', '.join(LEVELS[edition])}")
    return NistBaseline(edition, level)


def only_of_sp_800_53(level: str, named_by: str) -> str:
    """Say that a level such as "moderate" does not apply to the chosen catalogues.

    `named_by` is the option or the setting that has chosen them.
    """
    return (
        f"{level!r} is a baseline of SP 800-53, which {named_by} leaves out; to list every control"
        " of another catalogue, write ':baseline: all'"
    )
