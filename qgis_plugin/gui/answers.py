"""What the core says of a text or a point, ready to be shown. There are no widgets here."""

from __future__ import annotations

from typing import NamedTuple, Union

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY

from ..dls_gis.datums.points import Point, read_point
from ..dls_gis.datums.reference import Reference
from ..dls_gis.errors import DLSError
from ..dls_gis.legal.cells import in_form
from ..dls_gis.legal.coordinates import LatLon
from ..dls_gis.legal.description import Description
from ..dls_gis.legal.read import parse
from ..dls_gis.lookup.location import Location
from ..dls_gis.lookup.place import Place, describe_point
from ..dls_gis.lookup.reversing import reverse_points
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

    `place` is there when a point was asked about. `point` is that, or a well site.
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
    return read_point(text, nad27=view.nad27) or parse(text)


def _numbers(text: str) -> list[float]:
    """Empty unless the text is nothing else."""
    try:
        return [float(word) for word in text.replace(",", " ").replace(";", " ").split()]
    except ValueError:
        return []


def answer(query: Query, view: View) -> Answer:
    if isinstance(query, LatLon):
        place = describe_point(view.model, query.lat, query.lon)
        # What lies near a point depends on the level.
        found = reverse_points(view.model, np.array([query.lon]), np.array([query.lat]), view.level).results
        location = _Location(found.legal.tolist()[0], view.model)
        notes = [*found.note.tolist()[0].split(SEPARATOR), *location.notes]
        notes += query.notes if isinstance(query, Point) else ()
        point = view.on_map(query.lat, query.lon)
    else:
        place, location = None, _Location(query, view.model)
        notes = list(location.notes)
        centre = view.on_map(location.lat, location.lon)
        point = centre if query.offsets else None
    location.old_datum = view.nad27
    shape = outline(Location(location.description, view.model, view.reference).wkb)
    said = tuple(dict.fromkeys(filter(None, [*notes, view.reference.note])))
    return Answer(query, view, location, place, in_form(location.legal, view.form), said, shape, point)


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
