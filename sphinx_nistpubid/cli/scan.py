"""`nistpubid scan`"""

from argparse import Namespace
from pathlib import Path

from ..scan import Config, ConfigError, Walk, by_config_file, scan_files
from .audit import Output
from .browsing import browse
from .console import FAILURE, SUCCESS, WrongCall, tell


def run(arguments: Namespace) -> int:
    tops = _by_config(arguments)
    output = Output(next(iter(tops)).format, fix=arguments.fix, diff=arguments.diff)
    walk = Walk(output.skip)
    rewriting, all_saved, complete = arguments.fix or arguments.diff, True, True
    for config, its_tops in tops.items():
        paths = [
            path for top in its_tops for path in walk.files(top, config.include, config.exclude)
        ]
        with browse(config.source) as sources:
            for report in scan_files(paths, config, sources, output.skip, rewriting=rewriting):
                try:
                    if report.edits and not arguments.diff:
                        report.document.save(report.edits)
                except OSError as error:
                    tell(f"cannot write {report.document.path}: {error.strerror}")
                    report, all_saved = report._replace(rewrites={}), False
                output.add(report)
        complete = complete and sources.complete
    if not complete:
        tell("not every source could be had, so the status of some publications was not checked")
    is_clean = output.finish(status_checked=complete, passed_by=walk.passed_by)
    return SUCCESS if is_clean and all_saved else FAILURE


def _by_config(arguments: Namespace) -> dict[Config, list[Path]]:
    """The paths, by the options that apply to them: their config file's, and then the flags."""
    for path in arguments.paths:
        if not path.exists():
            raise WrongCall(f"there is no file or folder {path}")
    flags = {name: value for name in Config._fields if (value := getattr(arguments, name))}
    folders = [Path.cwd(), *(path for path in arguments.paths if path.is_dir())]
    by_config: dict[Config, list[Path]] = {}
    try:
        for config, paths in by_config_file(arguments.paths).items():
            by_config.setdefault(config.updated(flags, folders, "--"), []).extend(paths)
    except ConfigError as error:
        raise WrongCall(str(error)) from None
    return by_config
