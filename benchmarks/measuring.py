"""Running Python in a process of its own, and judging a figure against its target."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # peak resident memory
    output: str


class Bench:
    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.missed = False
        self._environment = os.environ | {
            "NISTPUBID_CACHE": str(scratch / "cache"),
            # An installed package has its byte code, whatever this shell says about writing it.
            "PYTHONPYCACHEPREFIX": str(scratch / "bytecode"),
            "PYTHONDONTWRITEBYTECODE": "",
        }

    def corpus(self, name: str) -> Path:
        folder = os.environ.get("NISTPUBID_CORPUS")
        if not folder:
            sys.exit("this benchmark needs NISTPUBID_CORPUS to name a folder with NIST's data")
        return Path(folder, name).resolve()

    def python(self, *arguments: object, exit_code: int = 0) -> Cost:
        command = [sys.executable, *map(str, arguments)]
        with (self.scratch / "output").open("w+", encoding="utf-8") as output:
            started = time.perf_counter()
            process = subprocess.Popen(command, env=self._environment, stdout=output)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode != exit_code:
                sys.exit(f"{' '.join(command)} gave the exit code {process.returncode}")
            output.seek(max(0, os.fstat(output.fileno()).st_size - 4096))
            unit = 1 if sys.platform == "darwin" else 1024
            tail = output.buffer.read().decode(errors="replace")
            return Cost(seconds, usage.ru_maxrss * unit / 1e6, tail)

    def say(self, what: str, value: float, unit: str, at_most: float | None = None) -> None:
        verdict = ""
        if at_most is not None:
            self.missed = self.missed or value > at_most
            verdict = f"  ({'MISSED: ' if value > at_most else ''}at most {at_most:g})"
        print(f"  {what:52}{value:8.2f} {unit}{verdict}", flush=True)


def best_of(rounds: int, *contenders: Callable[[], Cost]) -> list[Cost]:
    """Each one's fastest run. They take turns, so that a slow spell hits them all."""
    runs = [[contender() for contender in contenders] for _ in range(rounds)]
    return [min(costs) for costs in zip(*runs, strict=True)]
