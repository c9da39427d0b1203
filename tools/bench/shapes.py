"""`geocode` of the shapes that real columns have, each beside the canonical form of the same land."""

from __future__ import annotations

import csv
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

import dls_gis
from dls_gis.columns.source import Source
from dls_gis.columns.table import in_batches
from dls_gis.errors import DLSError

from .timing import side_by_side

ROWS = 1_000_000
FORMS = {
    "canonical": "{quarter}-{section}-{township}-{range}-W{meridian}",
    "uwi": "10{exception}/{lsd:02d}-{section:02d}-{township:03d}-{range:02d}W{meridian}/0{event}",
    "packed_uwi": "10{exception}{lsd:02d}{section:02d}{township:03d}{range:02d}W{meridian}0{event}",
    "short_legal": "{meridian};{range};{township};{section};{quarter}",
    "labelled": "{quarter} Sec {section} Twp {township} Rge {range} W{meridian}M",
    "portion": "Pt. {quarter} {section}-{township}-{range}-W{meridian} ({acres} ac)",
}
INVENTORY = Path(__file__).parents[3] / "shared" / "ground" / "npri-facilities.csv"
_LOCATION = re.compile(r"(?<!\d)(\d\d?)([- ])(\d{1,3})\2(\d\d?)(?=[- ]?[WEwe]|-\d$)")


def places(count: int = ROWS) -> list[dict[str, Any]]:
    """Distinct places of Alberta and Saskatchewan, in no order."""
    random = np.random.default_rng(0)
    sizes = {"quarter": 4, "section": 36, "township": 90, "range": 24, "meridian": 4}
    chosen = random.choice(np.prod(list(sizes.values())), count, replace=False)
    columns = dict(zip(sizes, np.array(np.unravel_index(chosen, list(sizes.values()))) + 1))
    columns["quarter"] = np.array(["", "NE", "NW", "SE", "SW"])[columns["quarter"]]
    columns["meridian"] += 1
    for name, (least, most) in {
        "lsd": (1, 16),
        "exception": (0, 5),
        "event": (0, 3),
        "acres": (1, 150),
    }.items():
        columns[name] = random.integers(least, most + 1, count)
    return [dict(zip(columns, row)) for row in zip(*(column.tolist() for column in columns.values()))]


def written(form: str) -> list[str]:
    """A short legal is Alberta's, so it keeps to W4 and W5."""
    rows = places()
    if form == "short_legal":
        rows = [{**row, "meridian": 4 + row["meridian"] % 2} for row in rows]
    return [FORMS[form].format(**row) for row in rows]


def _beside_canonical(texts: list[str]) -> tuple[float, float]:
    canonical = written("canonical")
    return side_by_side(lambda: dls_gis.geocode(texts), lambda: dls_gis.geocode(canonical))


def geocode_uwi(_: Path) -> tuple[float, float]:
    return _beside_canonical(written("uwi"))


def geocode_packed(_: Path) -> tuple[float, float]:
    return _beside_canonical(written("packed_uwi"))


def geocode_short(_: Path) -> tuple[float, float]:
    return _beside_canonical(written("short_legal"))


def geocode_labelled(_: Path) -> tuple[float, float]:
    return _beside_canonical(written("labelled"))


def geocode_portion(_: Path) -> tuple[float, float]:
    return _beside_canonical(written("portion"))


def geocode_inventory(_: Path) -> tuple[float, float]:
    return _beside_canonical(inventory())


def geocode_parts(_: Path) -> tuple[float, float]:
    """Five columns of text, joined in batches as every door that converts a table joins them."""
    roles, rows, canonical = (
        ("quarter", "section", "township", "range", "meridian"),
        places(),
        written("canonical"),
    )
    source = Source({role: place for place, role in enumerate(roles)})
    batches = list(in_batches(enumerate([str(row[role]) for role in roles] for row in rows), len(roles)))
    del rows
    return side_by_side(
        lambda: dls_gis.geocode([text for batch in batches for text in source.descriptions(batch)[0]]),
        lambda: dls_gis.geocode(canonical),
    )


def inventory() -> list[str]:
    """The pollutant inventory's texts in their real shares, with a fresh section, township and range."""
    with INVENTORY.open(encoding="utf-8", newline="") as file:
        texts = [row["land_survey"] for row in csv.DictReader(file)]
    random = np.random.default_rng(0)
    fresh = iter(random.integers(1, (37, 45, 17), (3 * ROWS, 3)).tolist())

    def renumbered(match: re.Match[str]) -> str:
        numbers = zip(next(fresh), match.group(1, 3, 4))
        return match[2].join(f"{number:0{len(old)}d}" for number, old in numbers)

    return [_LOCATION.sub(renumbered, texts[row]) for row in random.integers(0, len(texts), ROWS)]


def geocode_prose(_: Path) -> tuple[float, float]:
    """A column in which every row has a shape of its own, beside a loop that only reads each row."""
    names = ["".join(word) for word in np.random.default_rng(0).choice(list("bcdfghkmpv"), (10_000, 7))]
    texts = [
        f"{name} farm, {FORMS['labelled'].format(**row)}" for name, row in zip(names, places(len(names)))
    ]

    def loop() -> None:
        for text in texts:
            with suppress(DLSError):
                dls_gis.parse(text)

    return side_by_side(lambda: dls_gis.geocode(texts), loop, 2)
