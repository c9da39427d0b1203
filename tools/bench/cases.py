"""The work that is measured. Each case gives our figure and the figure that it is set beside."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyogrio

import dls_gis

from . import qgis_geocode
from .timing import COMMAND, run, seconds_and_megabytes, side_by_side

ROWS = 1_000_000
_SPLIT = re.compile(r"(\w\w)[- ](\d+)-(\d+)-(\d+)[- ]?W(\d)M?")


def descriptions(count: int) -> list[str]:
    """Distinct quarters and LSDs of three provinces, in no order, and written in three everyday ways."""
    shape = (20, 36, 78, 26, 5)
    parts = ["NE", "NW", "SE", "SW", *(f"{lsd:02d}" for lsd in range(1, 17))]
    forms = ("{}-{}-{}-{}-W{}", "{}-{:02d}-{:03d}-{:02d}W{}", "{}-{}-{}-{} W{}M")
    chosen = np.random.default_rng(0).choice(np.prod(shape), count, replace=False)
    rows = np.column_stack(np.unravel_index(chosen, shape)) + 1
    return [forms[i % 3].format(parts[part - 1], *rest) for i, (part, *rest) in enumerate(rows.tolist())]


def geocode(_: Path) -> tuple[float, float]:
    texts = descriptions(ROWS)

    def split() -> Any:
        rows = []
        for text in texts:
            part, section, township, range_, meridian = _SPLIT.match(text).groups()  # type: ignore[union-attr]
            rows.append((part, int(section), int(township), int(range_), int(meridian)))
        return rows

    return side_by_side(lambda: dls_gis.geocode(texts), split)


def geocode_nts(_: Path) -> tuple[float, float]:
    """Distinct quarter units, half of them as well identifiers, beside as many canonical descriptions."""
    shape = (4, 100, 12, 2, 16, 16)
    chosen = np.random.default_rng(0).choice(np.prod(shape), ROWS, replace=False)
    forms = ("{}-{}-{}/{}-{}-{}", "200/{}-{:03d}-{}/{:03d}-{}-{:02d}/00")
    units = [
        forms[i % 2].format(
            "abcd"[quarter], unit + 1, chr(65 + block), 93 + series, chr(65 + area), sheet + 1
        )
        for i, (quarter, unit, block, series, area, sheet) in enumerate(
            np.column_stack(np.unravel_index(chosen, shape)).tolist()
        )
    ]
    canonical = dls_gis.geocode(descriptions(ROWS)).dls_legal.dropna().tolist()
    return side_by_side(lambda: dls_gis.geocode(units, kinds="all"), lambda: dls_gis.geocode(canonical))


def locate(_: Path) -> tuple[float, float]:
    return side_by_side(
        lambda: run([COMMAND, "locate", "NE-16-23-17-W4"]),
        lambda: run([sys.executable, "-c", "import numpy"]),
        15,
    )


def qgis_to_file(_: Path) -> tuple[float, float]:
    return qgis_geocode.measure()


def grid_growth(folder: Path) -> list[tuple[float, float]]:
    """The seconds and megabytes for the LSDs of 400 townships, and of 4,000."""
    areas = (["W4", "--township", "1-20"], ["W4,W5", "--township", "1-100"])
    options = ["--range", "1-20", "--layers", "lsds", "-o", folder / "growth.gpkg", "--overwrite"]
    return [seconds_and_megabytes([COMMAND, "grid", "--meridian", *area, *options]) for area in areas]


def _table_of(path: Path, count: int) -> Path:
    path.write_text("id,legal\n" + "".join(f"{i},{text}\n" for i, text in enumerate(descriptions(count))))
    return path


def convert(folder: Path) -> tuple[float, float]:
    """The whole process, beside the same work in one that has loaded its libraries already."""
    source, target = _table_of(folder / "in.csv", ROWS), folder / "out.csv"

    def by_hand() -> None:
        table = pyarrow.csv.read_csv(source)
        for name, column in dls_gis.geocode(table["legal"].to_pandas()).drop(columns="geometry").items():
            table = table.append_column(name, pa.array(column))
        pyarrow.csv.write_csv(table, target)

    return side_by_side(lambda: run([COMMAND, "convert", source, "-o", target, "--overwrite"]), by_hand)


def convert_growth(folder: Path) -> list[tuple[float, float]]:
    """The same for a CSV of 200,000 rows, and of 2,000,000."""
    source, figures = folder / "in.csv", []
    for count in (200_000, 2_000_000):
        _table_of(source, count)
        figures.append(
            seconds_and_megabytes([COMMAND, "convert", source, "-o", folder / "out.csv", "--overwrite"])
        )
    return figures


def every_lsd(folder: Path) -> tuple[int, float, float, float]:
    """The features, gigabytes, seconds and megabytes of memory of the box round the three provinces."""
    path = folder / "lsds.gpkg"
    seconds, memory = seconds_and_megabytes(
        [COMMAND, "grid", "--bbox", "-120,49,-88.9,60", "--layers", "lsds", "-o", path]
    )
    return pyogrio.read_info(path, layer="lsds")["features"], path.stat().st_size / 1e9, seconds, memory
