"""One description to its place, and one point to its description."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..datums.reference import NATIVE, Reference
from ..errors import DLSError
from ..ground.model import Model, ModelLike, load
from ..lookup import location
from ..lookup.kinds.reading import checked_kinds

if TYPE_CHECKING:
    from ..lookup.place import Place


class Location(location.Location):
    __doc__ = location.Location.__doc__

    @cached_property
    def geometry(self) -> Any:
        """The outline as a shapely Polygon, or a MultiPolygon where parcels lie apart, in `crs`."""
        from .geos import from_wkb

        return from_wkb([self.wkb])[0]

    @property
    def crs(self) -> Any:
        """The pyproj CRS of `geometry`."""
        from .crs import CrsReference, native_crs

        return self._reference.crs if isinstance(self._reference, CrsReference) else native_crs(self._model)

    @property
    def __geo_interface__(self) -> Any:
        return self.geometry.__geo_interface__

    def _repr_svg_(self) -> str | None:
        from ..desk.plan import plan_svg

        try:
            return plan_svg(self)
        except DLSError:  # a notebook then shows the text
            return None

    def _nad27(self) -> Reference:
        from .crs import nad27

        return nad27()


def locate(
    text: object,
    model: ModelLike = "ground",
    crs: Any = None,
    *,
    meridian: str | None = None,
    kinds: str = "dls",
) -> Location:
    """Where a description lies.

    Parameters
    ----------
    text : str, Description or Parcel
        As people write it.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.
    crs : optional
        Anything that pyproj reads; NAD83 degrees by default.
    meridian : str, optional
        For a text that lacks one.
    kinds : str
        `"dls"`, or `"all"` to add NTS units, road junctions, rural addresses and lots.

    Returns
    -------
    Location
        Its centre, corners, outline, area and accuracy.

    Raises
    ------
    DLSError
        If the text cannot be read, or the land does not exist.

    Examples
    --------
    >>> here = locate("NE 16-23-17 W4M")
    >>> here.legal, round(here.lat, 3), round(here.lon, 3)
    ('NE-16-23-17-W4', 50.962, -112.313)
    """
    loaded = load(model)
    return Location(text, loaded, _reference(crs, loaded), meridian, checked_kinds(kinds))


def describe(
    *,
    lat: float | None = None,
    lon: float | None = None,
    x: float | None = None,
    y: float | None = None,
    model: ModelLike = "ground",
    crs: Any = None,
) -> Place:
    """The parcels at a point.

    Parameters
    ----------
    lat, lon : float
        Degrees on the datum of `crs`, with west negative.
    x, y : float
        Or the point in a projected `crs`.
    model : str, Path or Model
        `"ground"`, `"1908"` or a `.dlsmodel` file.
    crs : optional
        Anything that pyproj reads; NAD83 degrees by default.

    Returns
    -------
    Place
        Its LSD, quarter, section and township, and its distances to the section's sides.

    Raises
    ------
    OutsideError
        For a point beyond the survey.

    Examples
    --------
    >>> describe(lat=50.963, lon=-112.31).legal
    '16-16-23-17-W4'
    """
    from ..lookup.place import describe_point

    loaded = load(model)
    reference = _reference(crs, loaded)
    if [lat is None, lon is None, x is None, y is None] not in (
        [False, False, True, True],
        [True, True, False, False],
    ):
        raise DLSError("Give either lat and lon, or x and y")
    if lat is None and crs is None:
        raise DLSError("x and y need a crs, such as EPSG:26912")
    try:
        east, north = np.array([[lon, lat] if x is None else [x, y]], dtype=float).T
    except (TypeError, ValueError):
        raise DLSError("Coordinates must be numbers: for many points use reverse_geocode") from None
    if x is not None:
        east, north = reference.unproject(east, north)
    return describe_point(loaded, float(north[0]), float(east[0]), reference)


def _reference(crs: Any, model: Model) -> Reference:
    if crs is None:  # spares the import of pyproj
        return NATIVE
    from .crs import reference_for

    return reference_for(crs, model)
