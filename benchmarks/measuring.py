"""Runs Python in a separate process, and compares a figure with its target. It needs Linux."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    """What one process took to run, and the end of its output."""

    seconds: float
    processor_seconds: float
    megabytes: float  # This is the peak resident memory.
    output: str


class Bench:
    """Runs the benchmarks' processes with a cache of their own, and prints the figures."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.missed = False
        self._environment = os.environ | {
            "NISTPUBID_CACHE": str(scratch / "cache"),
            # An installed package has its byte code, even if this shell has turned off writing it.
            "PYTHONPYCACHEPREFIX": str(scratch / "bytecode"),
            "PYTHONDONTWRITEBYTECODE": "",
        }

    def corpus(self, name: str) -> Path:
        """Return the path of one of NIST's data files, or exit if their folder is not set."""
        folder = os.environ.get("NISTPUBID_CORPUS")
        if not folder:
            sys.exit("this benchmark needs NISTPUBID_CORPUS to name a folder with NIST's data")
        return Path(folder, name).resolve()

    def python(self, *arguments: object, exit_code: int = 0) -> Cost:
        """Run Python with these arguments and return the cost. Exit on another exit code."""
        command = [sys.executable, *map(str, arguments)]
        with tempfile.TemporaryFile() as output:
            started = time.perf_counter()
            process = subprocess.Popen(command, env=self._environment, stdout=output)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode != exit_code:
                sys.exit(f"{' '.join(command)} gave the exit code {process.returncode}")
            output.seek(max(0, os.fstat(output.fileno()).st_size - 4096))
            tail = output.read().decode(errors="replace")
        return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000, tail)

    def say(self, what: str, value: float, unit: str, at_most: float | None = None) -> None:
        """Print a figure, and note whether it misses the target `at_most`."""
        verdict = ""
        if at_most is not None:
            verdict = f"  (at most {at_most:g})"
            if value > at_most:
                self.missed = True
                verdict = f"  (MISSED: at most {at_most:g})"
        print(f"  {what:52}{value:8.2f} {unit}{verdict}", flush=True)


def best_of(rounds: int, *contenders: Callable[[], Cost]) -> list[Cost]:
    """Return each contender's fastest run. They take turns, so that a slow spell hits them all."""
    runs = [[contender() for contender in contenders] for _ in range(rounds)]
    return [min(costs) for costs in zip(*runs, strict=True)]


def side_by_side(*contenders: Callable[[], Cost]) -> list[Cost]:
    """Run the contenders at once on one core, to be compared by processor time.

    A shared machine's speed drifts by more than the difference that we measure. This way, it drifts
    alike for all of them.
    """

    def pinned(contender: Callable[[], Cost]) -> Cost:
        # This pins the thread and its child.
        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
        return contender()

    with ThreadPoolExecutor(len(contenders)) as pool:
        return list(pool.map(pinned, contenders))
