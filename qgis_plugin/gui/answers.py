"""What the core says of a text or a point, ready to be shown. There are no widgets here."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple, Union

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY

from ..dls_gis.datums.points import Point, read_point
from ..dls_gis.datums.reference import Reference
from ..dls_gis.errors import AmbiguousError, DLSError, OutsideError
from ..dls_gis.legal.cells import in_form
from ..dls_gis.legal.coordinates import LatLon
from ..dls_gis.legal.description import Description
from ..dls_gis.lookup.geocoding import geocode
from ..dls_gis.lookup.kinds.nts_points import unit_in_bc
from ..dls_gis.lookup.kinds.reading import ALL, lot_or_text
from ..dls_gis.lookup.location import Location, candidates, description_of
from ..dls_gis.lookup.place import Place, describe_point
from ..dls_gis.lookup.reversing import NTS, reverse_points
from ..dls_gis.lookup.text_columns import SEPARATOR
from ..i18n import said, tr
from ..processing.geometry import outline
from .view import View

# A point is in the model's degrees.
Query = Union[Description, LatLon]

# No number in a description or in degrees is this large.
_LEAST_PROJECTED = 10_000


class _Location(Location):
    """One whose history reaches NAD27 as the map does."""

    old_datum: Reference

    def _nad27(self) -> Reference:
        return self.old_datum


class Answer(NamedTuple):
    """`location` is in the model's degrees, and `outline` and `point` are on the map.

    `place` is there when a point on the township grid was asked about. `point` is any point that was, or a
    well site, a junction or an address. What has no outline gets the circle of its accuracy.
    """

    query: Query
    view: View
    location: Location
    place: Place | None
    written: str
    notes: tuple[str, ...]
    outline: QgsGeometry
    point: QgsPointXY | None


def read(text: str, view: View) -> Query:
    """Degrees, a map link, UTM with its zone, an x and y in a projected project, or else a description."""
    numbers = _numbers(text)
    if view.reference.is_projected and len(numbers) == 2 and max(map(abs, numbers)) >= _LEAST_PROJECTED:
        return view.degrees(*numbers)
    return read_point(text, nad27=view.nad27) or read_land(text, view)


def read_land(text: str, view: View) -> Description:
    """Of any kind. The candidates of an ambiguous text come with the nearest to the map's middle first."""
    try:
        return description_of(lot_or_text(view.model, text, ALL), kinds=ALL)
    except AmbiguousError as error:
        with suppress(OutsideError):
            middle = view.degrees(*view.centre)
            found = candidates(error, view.model, near=(middle.lon, middle.lat))
            error.candidates = tuple(one.legal for one in found)
        raise


def _numbers(text: str) -> list[float]:
    """Empty unless the text is nothing else."""
    try:
        return [float(word) for word in text.replace(",", " ").replace(";", " ").split()]
    except ValueError:
        return []


def answer(query: Query, view: View) -> Answer:
    if isinstance(query, LatLon):
        place, level = _place(query, view)
        # What lies near a point depends on the level.
        found = reverse_points(view.model, np.array([query.lon]), np.array([query.lat]), level).results
        if not found.legal.tolist()[0]:
            raise OutsideError(found.note.tolist()[0])
        location = _Location(found.legal.tolist()[0], view.model, kinds=ALL)
        notes = [*found.note.tolist()[0].split(SEPARATOR), *location.notes]
        notes += query.notes if isinstance(query, Point) else ()
        point = view.on_map(query.lat, query.lon)
    else:
        place, location = None, _Location(query, view.model)
        notes = list(location.notes)
        centre = view.on_map(location.lat, location.lon)
        point = centre if query.offsets or not location.corners else None
    location.old_datum = view.nad27
    if location.corners:
        shape = outline(Location(location.description, view.model, view.reference).wkb)
    else:
        land = geocode(view.model, [location.description], kinds=ALL)
        shape = outline(land.polygons(view.model, view.reference.from_model)[0])
    said = tuple(dict.fromkeys(filter(None, [*notes, view.reference.note])))
    return Answer(query, view, location, place, in_form(location.legal, view.form), said, shape, point)


def _place(point: LatLon, view: View) -> tuple[Place | None, str]:
    """And the level to name it by: where British Columbia has no townships, that is the NTS unit."""
    if view.level == NTS:
        return None, NTS
    try:
        return describe_point(view.model, point.lat, point.lon), view.level
    except OutsideError:
        if view.model.datum == "1908" or not unit_in_bc(point.lon, point.lat):
            raise
        return None, NTS


def headline(error: DLSError) -> str:
    """The kind of refusal."""
    return {
        "empty": tr("Nothing to read"),
        "ambiguous": tr("Ambiguous"),
        "incomplete": tr("Incomplete"),
        "not_dls": tr("Not a land description"),
        "outside": tr("Outside the survey"),
    }.get(error.status, tr("Cannot be placed"))


def refusal(error: DLSError) -> str:
    return f"{headline(error)}. {said(error)}"


def accuracy(metres: float) -> str:
    return tr("within {metres:g} m (95%)").format(metres=metres)
