"""Fits that are kept from seeing blocks of townships, and how far they then miss what lies there."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from dls_gis.geodesy.spheroid import Floats
from dls_gis.ground.seams import metres
from dls_gis.survey import sheets
from dls_gis.survey.placement import Placement
from dls_gis.survey.sheets import Bools, Ints

from . import boundaries
from .accuracy import signs_of_error
from .edges import MILE_M, PROVINCES, Edges
from .fitting import Data, Hidden, Result

# Most parcels lie like the first: inside a municipality, whose own limits the fit has.
INSIDE, BLOCKS, REMOTE = "3 by 3, township lines kept", "4 by 4", "16 by 16"
_TOWNSHIP_DEG = (0.14, 0.0875)


def run(data: Data, whole: Result) -> pd.DataFrame:
    """A row for each position held out: its `trial`, `source`, miss, and the fit's signs of error there."""
    tables = []
    for trial, hidden in _plans(data, whole):
        result = Result(data, hidden)
        placement, signs = result.placement(), signs_of_error(result)
        found = [_edges(whole, hidden, placement)]
        for source, centres in (
            ("MB quarters", data.manitoba.take(hidden.manitoba)),
            ("AB townships", data.alberta.middles().take(hidden.alberta & data.alberta.whole)),
        ):
            columns = {"township": centres.township, "lon": centres.lon, "lat": centres.lat}
            found.append(pd.DataFrame({**columns, "source": source, "miss": centres.misses_m(placement)}))
        table = pd.concat([part for part in found if len(part)], ignore_index=True)
        tables.append(table.join(signs, on="township").assign(trial=trial))
    return pd.concat(tables, ignore_index=True)


def _plans(data: Data, whole: Result) -> Iterator[tuple[str, Hidden]]:
    sources = data.alberta.middles(), data.manitoba, data.edges
    on_township_line = np.zeros(len(data.edges.lon), dtype=bool)
    on_township_line[whole.followed] = whole.edges.rural & (whole.lines.kind == boundaries.TOWNSHIP)
    for fold in range(3):
        alberta, manitoba, edges = (np.add(*_blocks(at.lon, at.lat, 3)) % 3 == fold for at in sources)
        # The Railway Belt has no rural limits, so whole towns are hidden there.
        towns = np.add(*_blocks(data.edges.lon, data.edges.lat, 6)) % 3 == fold
        edges = np.where(data.edges.in_belt, towns, edges & ~on_township_line)
        yield INSIDE, Hidden(np.zeros_like(alberta), manitoba, edges)
    for trial, side, fold in ((BLOCKS, 4, 0), (BLOCKS, 4, 1), (REMOTE, 16, 0)):
        yield trial, Hidden(*(_apart(*_blocks(at.lon, at.lat, side), fold) for at in sources))


def _blocks(lon: Floats, lat: Floats, side: int) -> tuple[Ints, Ints]:
    column, row = (np.floor(at / size / side).astype(np.int64) for at, size in zip((lon, lat), _TOWNSHIP_DEG))
    return column, row


def _apart(column: Ints, row: Ints, fold: int) -> Bools:
    """One block in four, with no two side by side."""
    return np.asarray((column % 2 == fold) & (row % 2 == fold))


def _edges(whole: Result, hidden: Hidden, placement: Placement) -> pd.DataFrame:
    """An edge fixes one coordinate, so each township gives pairs: one of each kind, drawn at random."""
    # A town's limit may be on either side of a road, so beside one it is no measure.
    unseen = hidden.edges[whole.followed] & (
        whole.edges.rural | whole.edges.reserve | (whole.lines.road_m == 0)
    )
    edges, lines = whole.edges.take(unseen), whole.lines.take(unseen)
    lon, lat = placement.forward(lines.sheet, lines.x, lines.y)
    apart = metres(edges.lon - lon + 1j * (edges.lat - lat), lat)
    miss = np.where(edges.axis, apart.imag, apart.real) - boundaries.road_share(edges, lines) * lines.road_m
    province = np.array(PROVINCES)[edges.province]
    source = np.select(
        [
            edges.in_belt,
            province == "BC",
            province == "MB",
            sheets.MERIDIAN[lines.sheet] == sheets.FIRST_WEST,
        ],
        ["Belt towns", "Peace parcels", "MB parcels", "SK W1 parcels"],
        "SK W2, W3 parcels",
    )
    # A centre lies midway between opposite sides. The Belt's towns are too large to have those.
    facing = np.where(edges.in_belt, np.arange(len(miss)), _facing(edges))
    miss = (miss + miss[facing]) / 2
    table = pd.DataFrame({"township": lines.township, "lon": lon, "lat": lat, "source": source, "miss": miss})
    east, north = (
        table[(edges.axis == axis) & (facing >= 0)]
        .groupby("township")
        .sample(4, replace=True, random_state=axis)
        for axis in (0, 1)
    )
    both = np.intersect1d(east["township"], north["township"])
    east, north = (part[part["township"].isin(both)] for part in (east, north))
    return east.assign(miss=east["miss"].to_numpy() + 1j * north["miss"].to_numpy())


def _facing(edges: Edges) -> Ints:
    """For each edge, the nearest within a mile that bounds its owner on the opposite side, or -1."""
    at = np.column_stack([edges.lon * np.cos(np.radians(52)), edges.lat]) * 111_250
    kind = 1e7 * (2 * edges.owner + edges.axis)
    sides, wanted = (np.column_stack([at, kind, 1e7 * way * edges.inside]) for way in (1, -1))
    away, nearest = KDTree(sides).query(wanted)
    return np.where(away < 1.2 * MILE_M, nearest, -1)
