"""`dls:geocode` beside QGIS's own "Create points layer from table", in one real QGIS on the built zip."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path

from ..qgis_harness import Installation

# The first is what the dialog does unless told otherwise: a user's table to a temporary layer.
WAYS = ("csv-memory", "csv-gpkg", "memory-memory")


def measure(way: str = WAYS[0]) -> tuple[float, float]:
    """The seconds of each on 100,000 distinct rows: the best of five, taken in turn."""
    with tempfile.TemporaryDirectory(prefix="dls-bench-") as folder:
        result = Path(folder, "seconds.json")
        with Installation(Path(folder)).start(DLS_BENCH_WAY=way, DLS_BENCH_RESULT=str(result)) as qgis:
            qgis.check(Path(__file__).with_name("qgis_geocode_inside.py"), "test_time_both")
        ours, theirs = json.loads(result.read_text("utf-8"))
    return ours, theirs


if __name__ == "__main__":
    for each in WAYS:
        seconds, native = measure(each)
        print(f"{each}: dls:geocode {seconds:.2f} s, QGIS {native:.2f} s, ratio {seconds / native:.2f}")
