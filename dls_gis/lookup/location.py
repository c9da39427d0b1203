"""Where a description lies."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..datums.reference import FITTED_NAD27, NATIVE, Position, Reference
from ..errors import AmbiguousError, DLSError, InvalidError
from ..geodesy.spheroid import GRS_1980_M, Floats
from ..geodesy.units import ACRE_M2, HECTARE_M2
from ..ground.model import Model, load
from ..legal.description import Description
from ..legal.parcel import Parcel
from ..shapes import measures, rings
from ..shapes.arrays import POINT, Polygon, Shapes, polygons_wkb, transformed_polygons
from ..survey.neighbours import SIDES, beside
from ..survey.parcels import Parcels
from ..survey.sheets import SYSTEM
from .kinds.protocol import Site
from .kinds.reading import ALL, DLS, lot_or_text, parse
from .kinds.sites import locate_sites
from .locating import DescribedLand, locate_descriptions

# The way to each corner, east and north
CORNERS = {"NE": (1, 1), "NW": (-1, 1), "SW": (-1, -1), "SE": (1, -1)}

_Location = TypeVar("_Location", bound="Location")


class History(NamedTuple):
    """One point three ways, with the metres between them if all were plotted on one map, unshifted."""

    book_1908: Position
    nad27: Position
    nad83: Position
    book_to_nad27_m: float
    book_to_nad83_m: float
    nad27_to_nad83_m: float


class Location:
    """A description on the map.

    `lat` and `lon` are its centre, road allowances left out: for several parcels a point inside them, and for
    a well site the site. `x` and `y` are None unless the coordinate system is projected. 95% of true
    positions lie within `accuracy_m`. `system` is the number of the system of survey, and `notes` say what
    else to know. `review` holds the flags of `dls_review`: with none, the answer can be used unseen.

    Land of another `kind` has no `parcels`, and off the township grid its `system` is 0. A junction, an
    address, or a lot that is known only by a point, has no area and no corners.
    """

    def __init__(
        self,
        text: object,
        model: Model,
        reference: Reference = NATIVE,
        meridian: object = None,
        kinds: str = DLS,
    ) -> None:
        self.description = description_of(lot_or_text(model, text, kinds), meridian, kinds)
        found = (locate_sites if self.description.others else locate_descriptions)(model, [self.description])[
            0
        ]
        if isinstance(found, (str, DLSError)):
            raise InvalidError(found) if isinstance(found, str) else found
        self._model, self._reference, self._found = model, reference, found
        self.legal = str(self.description)
        self.lat, self.lon, self.x, self.y = reference.positions(
            np.array([found.lon]), np.array([found.lat])
        )[0]
        self.accuracy_m = found.accuracy_m
        self.system = found.system if isinstance(found, Site) else int(SYSTEM[found.township])
        self.notes = (*found.notes, reference.note) if reference.note else found.notes
        self.review = found.review

    def __repr__(self) -> str:
        return (
            f"<Location {self.legal}: lat={self.lat:.6f}, lon={self.lon:.6f}, accuracy_m={self.accuracy_m:g}>"
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Location) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    @property
    def parcels(self) -> tuple[Parcel, ...]:
        return self.description.parcels

    @property
    def kind(self) -> str:
        """`dls`, `nts`, `junction`, `address` or `lot`."""
        return self.description.kind

    @property
    def model(self) -> str:
        """The model's name."""
        return self._model.name

    @property
    def area_ha(self) -> float:
        """The true area. A township's takes in the roads between its sections."""
        return measures.polygons_ha(measures.spheroid(self._model), self._polygons)

    @property
    def area_acres(self) -> float:
        return self.area_ha * HECTARE_M2 / ACRE_M2

    @cached_property
    def corners(self) -> dict[str, Position]:
        """By `NE`, `NW`, `SW` and `SE`. An irregular shape gives its furthest vertex that way."""
        if not self._polygons:
            return {}
        return dict(zip(CORNERS, self._reference.positions(*_corners(self._polygons))))

    def corner(self, name: str) -> Position:
        """One of the corners.

        Parameters
        ----------
        name : str
            `NE`, `NW`, `SE` or `SW`.

        Returns
        -------
        Position
            With `lat`, `lon`, `x` and `y`.

        Examples
        --------
        >>> round(dls_gis.locate("16-23-17-W4").corner("NE").lat, 3)
        50.965
        """
        key = str(name).strip().upper()
        if key not in CORNERS:
            raise DLSError(f"There is no corner {name!r}: they are {', '.join(CORNERS)}")
        if not self.corners:
            raise DLSError(f"{self.legal} is a point, and has no corners")
        return self.corners[key]

    @property
    def wkb(self) -> bytes:
        """The outline as a Polygon or MultiPolygon, or the Point of what has none, in well-known binary."""
        if not self._polygons:
            point = Shapes.of_paths(POINT, [np.array([[self._found.lon, self._found.lat]])])
            return point.transformed(self._reference.from_model).wkb_list()[0]
        return polygons_wkb(transformed_polygons(self._polygons, self._reference.from_model))

    def history(self) -> dict[str, History]:
        """The positions in the 1908 book, on NAD27 and on NAD83.

        Returns
        -------
        dict
            For each corner and the `centre`, those three positions and the metres between them.

        Examples
        --------
        >>> round(dls_gis.locate("16-23-17-W4").history()["centre"].nad27_to_nad83_m, -1)
        60.0
        """
        self._land()
        book, ground = (
            (self._model, load("ground")) if self._model.datum == "1908" else (load("1908"), self._model)
        )
        in_book, nad83 = self._landmarks(book), self._landmarks(ground)
        nad27 = self._nad27().to_datum(*nad83)
        apart = [
            measures.distance_m(GRS_1980_M, *a, *b)
            for a, b in ((in_book, nad27), (in_book, nad83), (nad27, nad83))
        ]
        columns = [*(NATIVE.positions(*way) for way in (in_book, nad27, nad83)), *(m.tolist() for m in apart)]
        return {name: History._make(row) for name, row in zip([*CORNERS, "centre"], zip(*columns))}

    def parent(self: _Location) -> _Location | None:
        """The next larger parcel.

        Returns
        -------
        Location or None
            A township has none.

        Examples
        --------
        >>> dls_gis.locate("NE-16-23-17-W4").parent().legal
        '16-23-17-W4'
        """
        parent = self._only_parcel().parent()
        return self._others([parent])[0] if parent else None

    def children(self: _Location) -> list[_Location]:
        """The next smaller parcels.

        Returns
        -------
        list of Location
            Those that exist of a township's sections, a quarter's LSDs, or anything else's quarters.

        Examples
        --------
        >>> len(dls_gis.locate("NE-16-23-17-W4").children())
        4
        """
        children = self._only_parcel().children()
        exist = self._model.land.pieces(Parcels.of(children)).counts
        return self._others([child for child, pieces in zip(children, exist) if pieces])

    def neighbours(self: _Location, side: str | None = None) -> list[_Location]:
        """The parcels of its level that it faces, across any road.

        Parameters
        ----------
        side : str, optional
            `N`, `E`, `S` or `W`; all four by default.

        Returns
        -------
        list of Location
            Across a correction line there may be two on a side.

        Examples
        --------
        >>> [section.legal for section in dls_gis.locate("1-23-17-W4").neighbours("S")]
        ['36-22-17-W4', '35-22-17-W4']
        """
        parcel = self._only_parcel()
        if parcel.level == "part":
            raise DLSError(f"{parcel} is a half or a nested part: ask its parent for neighbours")
        if side is not None and str(side).upper() not in SIDES:
            raise DLSError(f"There is no side {side!r}: they are {', '.join(SIDES)}")
        found: dict[Parcel, None] = {}
        for each in [side.upper()] if side else SIDES:
            names = beside(
                self._model.land, int(self._land().sheets[0]), self._land().rectangles, each, parcel.level
            )
            found.update(dict.fromkeys(names.parcel(row) for row in range(names.size)))
        return self._others([other for other in found if other != parcel])

    @cached_property
    def _polygons(self) -> list[Polygon]:
        if isinstance(self._found, Site):
            return list(self._found.polygons)
        return rings.union(self._model.land, self._found.sheets, self._found.rectangles)

    def _land(self) -> DescribedLand:
        if isinstance(self._found, Site):
            raise DLSError(
                f"{self.legal} is not a parcel of the township grid: describe its point to get one"
            )
        return self._found

    def _key(self) -> tuple[Any, ...]:
        return self.legal, self.lat, self.lon, self.x, self.y

    def _nad27(self) -> Reference:
        return FITTED_NAD27

    def _only_parcel(self) -> Parcel:
        self._land()
        if len(self.parcels) > 1:
            raise DLSError(f"{self.legal} is several parcels: locate one of them first")
        return self.parcels[0]

    def _others(self: _Location, parcels: list[Parcel]) -> list[_Location]:
        return [type(self)(parcel, self._model, self._reference) for parcel in parcels]

    def _landmarks(self, model: Model) -> tuple[Floats, Floats]:
        """The corners and centre in another model."""
        found = locate_descriptions(model, [self.description])[0]
        if isinstance(found, DescribedLand):
            lon, lat = _corners(rings.union(model.land, found.sheets, found.rectangles))
            return np.append(lon, found.lon), np.append(lat, found.lat)
        # A sliver that is cut away in that model lies where its sheet would have put it.
        lon, lat = _corners(rings.union(model.land, self._land().sheets, self._land().rectangles))
        return np.append(lon, lon.mean()), np.append(lat, lat.mean())


def candidates(
    error: AmbiguousError,
    model: Model,
    reference: Reference = NATIVE,
    near: tuple[float, float] | None = None,
) -> list[Location]:
    """The places that an ambiguous text may mean, the nearest first to `near`: a model's lon and lat."""
    found = []
    for text in error.candidates:
        with suppress(DLSError):
            found.append(Location(text, model, reference, kinds=ALL))
    if near:
        lon, lat = np.array(near)
        found.sort(
            key=lambda one: float(measures.distance_m(GRS_1980_M, lon, lat, *np.array(one._found[:2])))
        )
    return found


def description_of(text: object, meridian: object = None, kinds: str = DLS) -> Description:
    if isinstance(text, Parcel):
        return Description((text,), str(text))
    return text if isinstance(text, Description) else parse(text, meridian, kinds=kinds)


def _corners(polygons: list[Polygon]) -> tuple[Floats, Floats]:
    vertices = np.vstack([polygon[0] for polygon in polygons])
    scaled = (vertices - vertices.min(axis=0)) / np.ptp(vertices, axis=0)
    lon, lat = vertices[(scaled @ np.array(list(CORNERS.values())).T).argmax(axis=0)].T
    return lon, lat
