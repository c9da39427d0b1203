"""Timing two pieces of work side by side, and measuring a process."""

from __future__ import annotations

import gc
import os
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("dls-gis"))
clock: Callable[[], float] = time.perf_counter


def processor_seconds() -> float:
    """Of this process, and of those that it has run."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def side_by_side(
    ours: Callable[[], object], beside: Callable[[], object], runs: int = 3
) -> tuple[float, float]:
    """The least seconds of each, run by turns."""
    seconds: tuple[list[float], list[float]] = ([], [])
    for _ in range(runs):
        for work, times in zip((ours, beside), seconds):
            gc.collect()
            start = clock()
            result = work()
            times.append(clock() - start)
            del result
    return min(seconds[0]), min(seconds[1])


def run(arguments: Sequence[object]) -> None:
    """With Python's compiled files kept, as they are once a package is installed."""
    keeping = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    subprocess.run(list(map(str, arguments)), check=True, capture_output=True, env=keeping)


def seconds_and_megabytes(arguments: Sequence[object]) -> tuple[float, float]:
    """A process's time and peak memory. A child inherits its parent's peak, so a small one starts it."""
    report = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    report += "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    start = time.perf_counter()
    output = subprocess.run(
        [sys.executable, "-c", report, *map(str, arguments)], check=True, capture_output=True
    )
    unit = 2**20 if os.uname().sysname == "Darwin" else 2**10
    return time.perf_counter() - start, int(output.stdout.split()[-1]) / unit
