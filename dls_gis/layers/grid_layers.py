"""The layers of a grid, made in pieces so that any area can be streamed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ..datums.reference import FITTED_NAD27, Reference
from ..errors import OutsideError
from ..ground.model import Model, load
from ..legal.parcel import MERIDIANS, QUARTERS, quarter_of_lsd
from ..lookup import locating, text_columns
from ..lookup.area import Area, refuse_empty
from ..lookup.results import Column
from ..lookup.text_columns import TextColumn
from ..shapes import measures, rings
from ..shapes.arrays import POINT, Shapes
from ..survey import rectangles, sheets
from ..survey.parcels import COLUMN, RANGE_A, TIER, TOWNSHIP_A, ParcelNumbers
from ..survey.sheets import SYSTEM
from . import lines, nts_units, roads
from .schema import LAYERS, Batch

# By a part's code
_QUARTER = ["", *(quarter_of_lsd(lsd) for lsd in range(1, 17)), *QUARTERS]


def per_township(layer: str) -> int:
    """About how many features a layer has in a township."""
    return {"townships": 1, "quarters": 144, "lsds": 576, "road_allowances": 54, "lines": 1, "jogs": 1}.get(
        layer, 36
    )


def estimate(model: Model, area: Area, layer: str) -> int:
    """About how many features a layer has in an area."""
    if layer == "nts_units":
        return len(nts_units.blocks(model, area)[0]) * nts_units.PER_BLOCK
    return area.townships.size * per_township(layer)


def checked_area(model: Model, area: Area, layers: Sequence[str]) -> Area:
    """Refuses one that holds nothing of the layers."""
    if "nts_units" in layers and estimate(model, area, "nts_units"):
        return area
    if list(layers) == ["nts_units"]:
        raise OutsideError("The area holds no NTS unit: it is outside British Columbia")
    return refuse_empty(model, area, area.bbox) if area.bbox else area


def batches(
    model: Model,
    area: Area,
    layer: str,
    subtract: roads.Subtract | None = None,
    nad27: Reference = FITTED_NAD27,
) -> Iterator[Batch]:
    """Road allowances need `subtract`, from a geometry library. `nad27` gives the corners' NAD27 columns."""
    if layer == "road_allowances":
        if subtract is None:
            raise TypeError("Road allowances need a way to subtract polygons")
        made = roads.batches(model, area.ids, subtract)
    elif layer == "nts_units":
        made = nts_units.batches(model, area)
    elif layer in ("lines", "jogs"):
        made = iter([(lines.lines if layer == "lines" else lines.jogs)(model, area.townships)])
    else:
        made = _by_townships(model, area, layer, nad27)
    for batch in made:
        shapes, columns = batch.shapes, {name: batch.columns[name] for name in LAYERS[layer].fields}
        kept = area.keep(shapes) if area.keep else None
        if kept is not None and not kept.all():
            shapes = shapes.take(kept)
            columns = {name: _take(column, kept) for name, column in columns.items()}
        yield Batch(shapes, columns, batch.done)


def _take(column: Column, rows: sheets.Bools) -> Column:
    return column.take(rows) if isinstance(column, TextColumn) else column[rows]


def _by_townships(model: Model, area: Area, layer: str, nad27: Reference) -> Iterator[Batch]:
    for names, done in area.parcels("section" if layer == "corners" else layer.removesuffix("s")):
        yield Batch(*(_corners(model, names, nad27) if layer == "corners" else _parcels(model, names)), done)


def _parcels(model: Model, names: ParcelNumbers) -> tuple[Shapes, dict[str, Column]]:
    parcels = names.parcels()
    pieces = model.land.pieces(parcels)
    rows, shapes = rings.rings(model.land, pieces)
    names = names.take(rows)
    return shapes, {
        "legal": text_columns.legal(names),
        "meridian": text_columns.coded(MERIDIANS, names.meridian),
        "township": names.township,
        "range": names.range,
        "twp_letter": TextColumn([text_columns.where(names.letter == TOWNSHIP_A, "A")]),
        "rge_letter": TextColumn([text_columns.where(names.letter == RANGE_A, "A")]),
        "section": names.section,
        "quarter": text_columns.coded(_QUARTER, names.part),
        "lsd": names.part,
        "system": SYSTEM[pieces.township[rows]],
        "area_ha": np.round(measures.areas_ha(measures.spheroid(model), shapes), 4),
        "accuracy_m": locating.accuracy_m(model, parcels, pieces)[rows],
    }


def _corners(model: Model, sections: ParcelNumbers, nad27: Reference) -> tuple[Shapes, dict[str, Column]]:
    """Each section's NE post, and its SE post too where it stands on a correction line or the border."""
    parcels = sections.parcels()
    pieces = model.land.pieces(parcels)
    east, _, south, north = model.land.uncut(parcels).T
    posted_south = (TIER[sections.section] == 0) & (
        (sheets.row_of(sections.township) == 0) | (sections.township == 1)
    )
    # A post that a cut has taken was never set.
    reaches = np.abs(pieces.rectangles - np.column_stack([east, east, south, north])[pieces.owner]) < 1e-6
    on_east = reaches[:, rectangles.EAST]
    north_rows = pieces.owner[on_east & reaches[:, rectangles.NORTH]]
    south_rows = pieces.owner[on_east & reaches[:, rectangles.SOUTH] & posted_south[pieces.owner]]
    rows = np.concatenate([north_rows, south_rows])
    is_south = np.arange(len(rows)) >= len(north_rows)
    place = pieces.sheet[rows], east[rows], np.where(is_south, south[rows], north[rows])

    own = model.land.placement.forward(*place)
    is_1908 = model.datum == "1908"
    other = load("ground" if is_1908 else "1908").land.placement.forward(*place)
    book, nad83 = (own, other) if is_1908 else (other, own)
    section = sections.section[rows]
    of_township = (COLUMN[section] == 0) & (is_south | (TIER[section] == 5))
    columns: dict[str, Column] = {
        "legal": text_columns.legal(sections.take(rows)),
        "corner": text_columns.coded(["NE", "SE"], is_south * 1),
        "kind": text_columns.coded(["section", "township"], of_township * 1),
        "system": SYSTEM[pieces.township[rows]],
        "accuracy_m": locating.accuracy_m(model, parcels, pieces)[rows],
    }
    for way, (lon, lat) in (("1908", book), ("nad27", nad27.to_datum(*nad83)), ("nad83", nad83)):
        columns[f"lat_{way}"], columns[f"lon_{way}"] = np.round(lat, 8), np.round(lon, 8)
    return Shapes(POINT, *own, np.arange(len(rows) + 1)), columns
