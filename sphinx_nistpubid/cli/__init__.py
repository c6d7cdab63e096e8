"""Implements the `nistpubid` command.

`arguments` defines the command line. Each subcommand has a module of its own name with a function
`run`, and that module is imported only when the subcommand is used. The other modules serve the
subcommands: `console` prints messages, `browsing` opens the sources, `controls` looks up controls,
`project_folder` and `project_options` find a Sphinx project, `real_locations` finds the file of a
finding, and `scan_output` prints a scan.
"""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..pubid import PubIDError
from ..records import RecordsError
from .arguments import parser, with_files_marked
from .console import FAILURE, INTERRUPTED, WRONG_CALL, Failure, WrongCall, tell


def main(argv: Sequence[str] | None = None) -> int:
    """Run the subcommand that the arguments name, and return the exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A file or a pipe gets UTF-8 whatever the locale, and the line ends that we write.
        encoding = sys.stdout.encoding if sys.stdout.isatty() else "utf-8"
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace", newline="")
    arguments = parser().parse_args(with_files_marked(sys.argv[1:] if argv is None else argv))
    try:
        status: int = import_module(f"{__name__}.{arguments.command}").run(arguments)
        sys.stdout.flush()
    except (Failure, PubIDError, RecordsError) as error:
        tell(str(error))
        return WRONG_CALL if isinstance(error, WrongCall) else FAILURE
    except KeyboardInterrupt:
        tell("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # A program such as `head` has closed the pipe. Python would complain again when it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILURE
    except OSError as error:
        tell(str(error))
        return FAILURE
    return status
