"""The half of qgis_geocode.py that runs inside QGIS."""

from __future__ import annotations

import json
import os
import random
import time
from itertools import product
from pathlib import Path
from typing import Any

from qgis import processing
from qgis.core import QgsFeature, QgsVectorLayer

ROWS = 100_000
_ROUNDS = 5
_PARAMETERS = {
    "dls:geocode": {"FIELD": "legal"},
    "native:createpointslayerfromtable": {"XFIELD": "x", "YFIELD": "y", "TARGET_CRS": "EPSG:4269"},
}


def _table() -> Any:
    chance = random.Random(1908)
    parcels = list(product(("NE", "NW", "SE", "SW"), range(1, 37), range(1, 61), range(1, 25)))
    table = QgsVectorLayer("None?field=legal:string&field=x:double&field=y:double", "table", "memory")
    rows = []
    for parcel in chance.sample(parcels, ROWS):
        rows.append(QgsFeature())
        legal = "-".join(map(str, (*parcel, "W4")))
        rows[-1].setAttributes([legal, chance.uniform(-113, -110), chance.uniform(49, 54)])
    table.dataProvider().addFeatures(rows)
    return table


def _seconds(algorithm: str, parameters: dict[str, Any]) -> float:
    start = time.perf_counter()
    result = processing.run(algorithm, parameters)
    seconds = time.perf_counter() - start
    layer = QgsVectorLayer(result["OUTPUT"])
    if layer.featureCount() != ROWS or result.get("FAILED_COUNT"):
        raise RuntimeError(f"{algorithm} did not place every row")
    return seconds


def test_time_both(tmp_path: Path) -> None:
    saved = processing.run("native:savefeatures", {"INPUT": _table(), "OUTPUT": str(tmp_path / "table.csv")})
    table = QgsVectorLayer(saved["OUTPUT"])
    seconds: dict[str, list[float]] = {algorithm: [] for algorithm in _PARAMETERS}
    for number, algorithm in enumerate([*_PARAMETERS] * _ROUNDS):
        output = str(tmp_path / f"{number}.gpkg")
        seconds[algorithm].append(
            _seconds(algorithm, {"INPUT": table, "OUTPUT": output, **_PARAMETERS[algorithm]})
        )
    Path(os.environ["DLS_BENCH_RESULT"]).write_text(json.dumps(list(map(min, seconds.values()))), "utf-8")
