"""`python -m tools.bench [--cpu] [CASE ...]`: speed and memory, as ratios within one run.

With no names it runs all but `every_lsd`, which writes 4 GB. The exit status is 1 if a target is missed.
On a busy machine `--cpu` is steadier: it counts the processor's time, so it gives threads no credit.
"""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

from . import cases, geometry, shapes, timing, web

# The most that our time may be, as a multiple of the other's
TARGETS = {
    "geocode": 2,
    "geocode_uwi": 3,
    "geocode_packed": 3,
    "geocode_short": 3,
    "geocode_labelled": 3,
    "geocode_portion": 3,
    "geocode_parts": 3,
    "geocode_nts": 3,
    "geocode_inventory": 5,
    "geocode_prose": 1.5,
    "reverse_geocode": 1 / 7,
    "reverse_1_thread": 1 / 4,
    "overlay_lines": 1,
    "overlay_fields": 1,
    "grid": 1.3,
    "grid_command": 1.3,
    "convert": 2,
    "locate": 1.5,
    "qgis_to_file": 3,
    "web_first": 2,
    "web_later": 1,
}
GROWTH = ("grid_growth", "convert_growth")
MOST_TIME_GROWTH, MOST_MEMORY_GROWTH = 11, 1.5


def measure(name: str, folder: Path) -> bool:
    if name == "geocode_inventory" and not shapes.INVENTORY.exists():
        print(f"{name:<18}left out: the reference data is not in ../shared")
        return True
    figures = next(vars(home)[name] for home in (cases, geometry, shapes, web) if name in vars(home))(folder)
    if name in TARGETS:
        ours, beside = figures
        met = bool(ours / beside <= TARGETS[name])
        text = f"{ours:.3f} s beside {beside:.3f} s: {ours / beside:.2f} times (at most {TARGETS[name]:.2f})"
    elif name in GROWTH:
        (seconds, memory), (more_seconds, more_memory) = figures
        met = more_seconds / seconds <= MOST_TIME_GROWTH and more_memory / memory <= MOST_MEMORY_GROWTH
        text = f"{seconds:.1f} to {more_seconds:.1f} s: {more_seconds / seconds:.1f} times; "
        text += f"{memory:.0f} to {more_memory:.0f} MB: {more_memory / memory:.2f} times"
    else:
        met, text = True, "{:,} features, {:.1f} GB, {:.0f} s, {:.0f} MB of memory".format(*figures)
    print(f"{name:<18}{text}{'' if met else '  MISSED'}", flush=True)
    return met


def main(names: list[str]) -> int:
    if "--cpu" in names:
        names.remove("--cpu")
        timing.clock = timing.processor_seconds
    known = [*TARGETS, *GROWTH, "every_lsd"]
    if set(names) - set(known):
        sys.exit(f"The cases are {', '.join(known)}")
    with tempfile.TemporaryDirectory() as folder:
        met = [measure(name, Path(folder)) for name in names or known[:-1]]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
