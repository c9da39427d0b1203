"""`dls:geocode` beside QGIS's own "Create points layer from table", in one real QGIS on the built zip."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path

from ..qgis_harness import Installation


def measure() -> tuple[float, float]:
    """The seconds of each on 100,000 distinct rows, from a CSV to a GeoPackage."""
    with tempfile.TemporaryDirectory(prefix="dls-bench-") as folder:
        result = Path(folder, "seconds.json")
        with Installation(Path(folder)).start(DLS_BENCH_RESULT=str(result)) as qgis:
            qgis.check(Path(__file__).with_name("qgis_geocode_inside.py"), "test_time_both")
        ours, theirs = json.loads(result.read_text("utf-8"))
    return ours, theirs
