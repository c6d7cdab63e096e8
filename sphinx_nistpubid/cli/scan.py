"""`nistpubid scan` audits the NIST references in any files, and can repair links."""

import os
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path

from ..pubid import ExtraSeries
from ..records.files import from_here
from ..records.sources import NAMED_SOURCES, Freshness, Sources
from ..scan import Config, ConfigError, ProjectFinder, Walk, config_finder, scan_files
from .browsing import browse
from .console import FAILURE, SUCCESS, WrongCall, tell
from .scan_output import ScanOutput


def run(arguments: Namespace) -> int:
    try:
        return _scan(arguments)
    except ConfigError as error:
        raise WrongCall(str(error)) from None


def _scan(arguments: Namespace) -> int:
    """Scan the paths, save any edits, print the results, and return the exit code."""
    tops: list[Path] = arguments.paths
    for path in tops:
        if not os.path.lexists(path):
            raise WrongCall(f"there is no file or folder {path}")
    if arguments.confdir and not (arguments.confdir / "conf.py").is_file():
        raise WrongCall(f"there is no conf.py in {arguments.confdir}")
    flags = {name: value for name in Config._fields if (value := getattr(arguments, name))}
    config_of = config_finder(flags, [Path.cwd(), *filter(Path.is_dir, tops)])
    only = None
    if arguments.force_exclude:
        tops, only = [Path()], {Path(from_here(path.absolute())) for path in tops}
    first_folder = tops[0] if tops[0].is_dir() else tops[0].parent
    output = ScanOutput(config_of(first_folder).format, fix=arguments.fix, diff=arguments.diff)
    walk = Walk(config_of, output.skip)
    by_config: dict[Config, list[Path]] = {}
    for top in tops:
        for path in walk.files(top, only):
            by_config.setdefault(config_of(path.parent), []).append(path)
    projects = ProjectFinder(arguments.confdir, tell)
    rewriting, all_saved = arguments.fix or arguments.diff, True
    opened: dict[object, Sources] = {}
    with ExitStack() as stack:

        def open_sources(names: tuple[str, ...], extra: ExtraSeries) -> Sources:
            key = names or tuple(NAMED_SOURCES), extra
            if key not in opened:
                # The findings must not depend on how old a copy in the cache is.
                opened[key] = stack.enter_context(browse(names, extra, Freshness.SYNC))
            return opened[key]

        for config, paths in by_config.items():
            for report in scan_files(
                paths,
                config,
                open_sources,
                projects,
                output.skip,
                named=set(tops),
                rewriting=rewriting,
            ):
                try:
                    if report.edits and not arguments.diff:
                        report.document.save(report.edits)
                except OSError as error:
                    tell(f"cannot write {report.document.path}: {error.strerror}")
                    report, all_saved = report._replace(rewrites={}), False
                output.add(report)
    complete = all(sources.complete for sources in opened.values())
    if not complete:
        tell("not every source could be had, so the status of some publications was not checked")
    is_clean = output.finish(status_checked=complete, passed_by=walk.passed_by)
    return SUCCESS if is_clean and all_saved else FAILURE
