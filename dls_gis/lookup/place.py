"""What the survey calls a point."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..datums.reference import NATIVE, Reference
from ..errors import DLSError, OutsideError
from ..ground.model import Model, shipped
from ..legal import review
from ..legal.description import Offsets
from ..legal.parcel import LEVELS, Parcel
from ..legal.rural import range_road, township_road
from ..survey import sheets
from ..survey.inverse import SurveyPoints
from . import notes, well_sites
from .kinds.nearest_junction import nearest_junction
from .kinds.nts_points import unit_in_bc
from .provinces import province_of_parcels, province_of_points
from .reversing import reverse_points
from .text_columns import SEPARATOR


@dataclass(frozen=True)
class Place:
    """A point's parcels, in canonical text: `legal` is the LSD.

    A point on a road allowance gets the parcels to its east or north. The `to_…_m` are metres to the
    section's sides, negative to a side that the point lies beyond; `offsets` gives them as a well site is
    written. `near` lists the LSDs that the point may really be in. The nearest roads are None outside
    Alberta. `province` is `AB`, `SK`, `MB` or `BC` where that is sure, and otherwise None. `review` holds the
    flags of `dls_review`.

    `junction` is the way from the nearest junction of rural roads, in Alberta, Saskatchewan and Manitoba. A
    road's name does not prove that it was built, and it is not for dispatching emergency help.

    `nts` is the quarter unit of the petroleum grid, in British Columbia. `lot` is the river, parish or
    settlement lot whose outline in a calibrated model holds the point: then `legal` is that lot too.
    """

    legal: str
    quarter: str
    section: str
    township: str
    parcel: Parcel
    lat: float
    lon: float
    x: float | None
    y: float | None
    accuracy_m: float
    system: int
    on_road: bool
    to_north_m: float
    to_south_m: float
    to_east_m: float
    to_west_m: float
    offsets: Offsets
    near: tuple[str, ...]
    township_road: str | None
    range_road: str | None
    notes: tuple[str, ...]
    province: str | None = None
    review: tuple[str, ...] = ()
    junction: str | None = None
    nts: str | None = None
    lot: str | None = None


def describe_point(model: Model, lat: float, lon: float, reference: Reference = NATIVE) -> Place:
    """`lat` and `lon` are degrees on the datum of `reference`."""
    lons, lats = np.array([lon], dtype=float), np.array([lat], dtype=float)
    results, spots, near = reverse_points(model, lons, lats, "lsd", reference)
    note = results.note.tolist()[0]
    if notes.STATUSES[results.status[0]] not in ("ok", "outside"):
        raise DLSError(f"Latitude and longitude must be finite numbers, not {lat} and {lon}")
    legal = results.legal.tolist()[0]
    unit = (
        None if model.datum == "1908" else unit_in_bc(*(axis[0] for axis in reference.from_datum(lons, lats)))
    )
    if not spots.inside[0]:
        other = f"The point is in {legal or unit}" * bool(legal or unit)
        raise OutsideError(SEPARATOR.join(filter(None, [note, other])))

    township, section, quarter, lsd = (spots.names(level).parcel(0) for level in LEVELS)
    sheet, x, y = int(spots.cells.sheet[0]), float(spots.x[0]), float(spots.y[0])
    east, west, south, north = well_sites.to_sides_m(model, sheet, spots.sides[0], x, y).tolist()
    projected = (
        [float(value[0]) for value in reference.project(lons, lats)] if reference.is_projected else None
    )
    province = _province(model, spots)
    in_alberta = province == "AB"
    junction = nearest_junction(model, spots)
    return Place(
        legal=legal,
        quarter=str(quarter),
        section=str(section),
        township=str(township),
        parcel=lsd,
        lat=float(lat),
        lon=float(lon),
        x=projected[0] if projected else None,
        y=projected[1] if projected else None,
        accuracy_m=float(results.accuracy_m[0]),
        system=int(sheets.SYSTEM[spots.township[0]]),
        on_road=bool(spots.on_road[0]),
        to_north_m=north,
        to_south_m=south,
        to_east_m=east,
        to_west_m=west,
        offsets=well_sites.offsets_of(east, west, south, north),
        near=tuple(str(names.parcel(0)) for at, names in near if at.size),
        township_road=township_road(lsd.township, int(spots.tier[0]) + (north < south))
        if in_alberta
        else None,
        range_road=_range_road(model, spots, lsd, west < east) if in_alberta else None,
        notes=tuple(filter(None, note.split(SEPARATOR))),
        province=province,
        review=review.of_bits(int(results.review[0])),
        junction=str(junction) if junction else None,
        nts=unit,
        lot=None if legal == str(lsd) else legal,
    )


def _province(model: Model, spots: SurveyPoints) -> str | None:
    """The point's, or where a border is too near to tell, that of the LSD that holds it."""
    ground = shipped() if model.datum == "1908" else model
    name = province_of_points(*ground.land.placement.forward(spots.cells.sheet, spots.x, spots.y))[0]
    if not name and not spots.on_road[0]:
        name = province_of_parcels(spots.names("lsd").parcels())[0]
    return str(name) or None


def _range_road(model: Model, spots: SurveyPoints, parcel: Parcel, nearer_west: bool) -> str:
    # The road along a meridian is the first of the next meridian's ranges.
    if nearer_west and model.land.near_meridian[spots.township[0]]:
        _, cut = model.land.meridians.cut(spots.township, spots.tier)
        if cut[0] < spots.sides[0, 1] + 1:
            return range_road(1, 0)
    return range_road(parcel.range, int(spots.column[0]) + nearer_west)
