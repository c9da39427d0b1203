"""The survey's governing lines, a township's side at a time, and the jogs on its correction lines."""

from __future__ import annotations

import numpy as np

from ..geodesy.spheroid import CLARKE_1866_CHAINS
from ..geodesy.units import CHAIN_M
from ..ground.model import Model
from ..legal.parcel import LAST_RANGE, LAST_TOWNSHIP, MERIDIAN_NAMES, MERIDIANS
from ..lookup import text_columns
from ..lookup.results import Column
from ..shapes import rings
from ..shapes.arrays import LINE, Shapes
from ..survey import rectangles, sheets
from ..survey.land import Land
from ..survey.parcels import PLAIN, ParcelNumbers
from ..survey.rectangles import EAST, NORTH, SOUTH, WEST
from ..survey.sheets import BANDS, FIRST_WEST, ROWS, SYSTEM, Bools, Ints
from .schema import Batch


def ordinal(number: int) -> str:
    return f"{number}{'th' if 10 < number < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


# The border is the 1st base line, and the north side of Township 2 the 1st correction line.
_BASE_LINES = [f"{ordinal(band + 1)} Base Line" for band in range(BANDS)]
_CORRECTION_LINES = [f"{ordinal(band + 1)} Correction Line" for band in range(BANDS)]


def lines(model: Model, townships: ParcelNumbers) -> Batch:
    row, band = sheets.row_of(townships.township), (townships.township + 1) // ROWS
    keys = townships.keys()
    to_south = townships._replace(township=townships.township - 1).keys()
    across_meridian = townships._replace(meridian=np.full(townships.size, FIRST_WEST)).keys()
    first_range, is_east = townships.range == 1, townships.meridian < FIRST_WEST
    # A line between two townships of the area is drawn once.
    drawn_from_west = (townships.meridian == FIRST_WEST - 1) & np.isin(across_meridian, keys)
    names = [*_BASE_LINES, *_CORRECTION_LINES, *(MERIDIAN_NAMES[meridian] for meridian in MERIDIANS)]
    kinds = (
        ("base line", "", row == 1, NORTH, False, band),
        ("base line", "", (row == 2) & ~np.isin(to_south, keys), SOUTH, True, band),
        ("correction line", "south", row == 3, NORTH, False, BANDS + band),
        ("correction line", "north", row == 0, SOUTH, False, BANDS + band - 1),
        ("initial meridian", "", first_range & ~is_east, EAST, False, 2 * BANDS + townships.meridian),
        (
            "initial meridian",
            "",
            first_range & is_east & ~drawn_from_west,
            WEST,
            True,
            2 * BANDS + townships.meridian,
        ),
    )
    parts, kind_of, name_of, rows_of = [], [], [], []
    for kind, (_, _, wanted, side, past_road, name) in enumerate(kinds):
        rows = np.flatnonzero(wanted)
        kept, shapes = _sides(model.land, townships.take(rows), side, past_road)
        parts.append(shapes)
        rows_of.append(rows[kept])
        kind_of.append(np.full(shapes.size, kind))
        name_of.append(name[rows[kept]])
    kind_codes = np.concatenate(kind_of)
    columns = {
        "kind": text_columns.coded([kind[0] for kind in kinds], kind_codes),
        "name": text_columns.coded(names, np.concatenate(name_of)),
        "side": text_columns.coded([kind[1] for kind in kinds], kind_codes),
        **_township_columns(townships.take(np.concatenate(rows_of))),
    }
    return Batch(Shapes.joined(parts), columns, 1.0)


def jogs(model: Model, townships: ParcelNumbers) -> Batch:
    """Along the road between the two ends of the range line that is `range` ranges from the meridian."""
    land, row = model.land, sheets.row_of(townships.township)
    beside = (townships.letter == PLAIN) & ((row == 3) | (row == 0)) & (townships.township < LAST_TOWNSHIP)
    south = townships._replace(township=townships.township - (row == 0)).take(beside)
    south = south.take(np.unique(south.keys(), return_index=True)[1])
    north = south._replace(township=south.township + 1)

    ends, whole = [], south.range < LAST_RANGE
    for names, side in ((south, NORTH), (north, SOUTH)):
        parcels = names.parcels()
        pieces, uncut = land.pieces(parcels), land.uncut(parcels)
        is_east = names.meridian < FIRST_WEST
        far = np.where(is_east, uncut[:, EAST], uncut[:, WEST])
        reached = np.abs(pieces.rectangles[:, :2] - far[pieces.owner, None]).min(axis=1) < 1e-6
        reached &= np.abs(pieces.rectangles[:, side] - uncut[pieces.owner, side]) < 1e-6
        whole &= np.bincount(pieces.owner[reached], minlength=names.size) > 0
        x = uncut[:, EAST] + np.where(is_east, 0, 6 * sheets.PITCH[pieces.sheet])
        ends.append((pieces.sheet, *land.placement.forward(pieces.sheet, x, uncut[:, side])))
    (south_sheet, south_lon, south_lat), (north_sheet, north_lon, north_lat) = ends
    whole &= north_sheet == south_sheet + 1

    chains = (np.radians(np.abs(north_lon - south_lon)) * CLARKE_1866_CHAINS.parallel_radius(south_lat))[
        whole
    ]
    south = south.take(whole)
    columns = {
        "name": text_columns.coded(_CORRECTION_LINES, south.township // ROWS),
        **_township_columns(south),
        "jog_chains": np.round(chains, 3),
        "jog_m": np.round(chains * CHAIN_M, 2),
    }
    lon, lat = np.column_stack([south_lon, north_lon])[whole], np.column_stack([south_lat, north_lat])[whole]
    return Batch(Shapes.of_rows(LINE, lon, lat), columns, 1.0)


def _township_columns(names: ParcelNumbers) -> dict[str, Column]:
    return {
        "meridian": text_columns.coded(MERIDIANS, names.meridian),
        "township": names.township,
        "range": names.range,
        "system": SYSTEM[names.parcels().places()[2]],
    }


def _sides(land: Land, townships: ParcelNumbers, side: int, past_road: bool) -> tuple[Bools, Shapes]:
    """One side of each township, post by post, as far as its land reaches. Also which townships have any."""
    parcels = townships.parcels()
    pieces, uncut = land.pieces(parcels), land.uncut(parcels)
    on_side = np.abs(pieces.rectangles[:, side] - uncut[pieces.owner, side]) < 1e-6
    reach = rectangles.bounds(pieces.owner[on_side], pieces.rectangles[on_side], townships.size)
    kept = np.isfinite(reach[:, 0])
    reach, uncut, township = reach[kept], uncut[kept], pieces.township[kept]
    sheet, system = sheets.sheet_of_id(township), SYSTEM[township]
    road = sheets.ROAD[system]

    fixed = uncut[:, side] + past_road * (road if side == WEST else -road)
    northward = side in (EAST, WEST)
    start, end = (reach[:, 2:] if northward else reach[:, :2]).T
    whole_start, whole_end = (uncut[:, 2:] if northward else uncut[:, :2]).T
    # A whole side runs on across its road, to meet the next township's.
    if northward:
        start = np.where(np.isclose(start, whole_start, rtol=0, atol=1e-6), start - road, start)
        posts = (whole_start - road)[:, None] + np.pad(sheets.TIER_NORTH[system], ((0, 0), (1, 0)))
    else:
        end = np.where(np.isclose(end, whole_end, rtol=0, atol=1e-6), end + road, end)
        posts = whole_start[:, None] + sheets.PITCH[sheet][:, None] * np.arange(7)
    along = np.clip(posts, start[:, None], end[:, None])
    distinct = np.diff(along, axis=1, prepend=-np.inf) > 1e-9
    counts: Ints = distinct.sum(axis=1)
    x, y = (np.repeat(fixed, counts), along[distinct])[:: 1 if northward else -1]
    return kept, rings.placed(land, sheet, Shapes(LINE, x, y, np.append(0, np.cumsum(counts))))
