"""The rows of the panel's table."""

from __future__ import annotations

from typing import NamedTuple

from ...dls_gis.datums.reference import Position
from ...dls_gis.legal.cells import in_form
from ...dls_gis.legal.coordinates import LatLon
from ...dls_gis.lookup.kinds.road_grid import CAUTION
from ...dls_gis.lookup.location import CORNERS
from ...i18n import said, tr
from ..answers import Answer, accuracy
from ..view import View


class Group(NamedTuple):
    """`key` stays the same whatever the title says. The first group has no title."""

    key: str
    title: str
    rows: list[tuple[str, str]]


def groups(answer: Answer) -> list[Group]:
    here, view = answer.location, answer.view
    systems = [tr("First"), tr("Second"), tr("Third"), tr("Fourth")]
    area = tr("{hectares:.2f} ha ({acres:.1f} acres)").format(hectares=here.area_ha, acres=here.area_acres)
    summary = [
        (tr("Description"), answer.written),
        *[(tr("Area"), area)] * bool(here.corners),
        (tr("Accuracy"), accuracy((answer.place or here).accuracy_m)),
        *[(tr("Survey system"), systems[here.system - 1])] * bool(here.system),
    ]
    middle = tr("Well site") if here.description.offsets else tr("Centre") if here.corners else tr("Point")
    names = dict(zip(CORNERS, (tr("NE corner"), tr("NW corner"), tr("SW corner"), tr("SE corner"))))
    points = {middle: Position(here.lat, here.lon), **{names[key]: at for key, at in here.corners.items()}}

    found = [Group("summary", "", summary)]
    if answer.place:
        found.append(Group("point", tr("The point"), _point_rows(answer)))
    title = tr("Latitude, longitude ({system})").format(system=view.datum_name)
    found.append(Group("degrees", title, [(name, degrees(at)) for name, at in points.items()]))
    if not view.is_native:
        title = tr("x, y ({system})") if view.reference.is_projected else tr("Latitude, longitude ({system})")
        rows = [(name, _on_map(view, at)) for name, at in points.items()]
        found.append(Group("project", title.format(system=view.crs_name), rows))
    if not here.parcels:
        return found
    history = here.history()["centre"]
    eras = [(tr("1908 theory"), history.book_1908), ("NAD27", history.nad27), ("NAD83", history.nad83)]
    title = tr("{point} in 1908, NAD27 and NAD83").format(point=middle)
    return [*found, Group("history", title, [(name, degrees(at)) for name, at in eras])]


def degrees(position: Position | LatLon) -> str:
    return f"{position.lat:.6f}, {position.lon:.6f}"


def _on_map(view: View, position: Position) -> str:
    point = view.on_map(position.lat, position.lon)
    if view.reference.is_projected:
        return f"{point.x():.2f}, {point.y():.2f}"
    return degrees(Position(point.y(), point.x()))


def _point_rows(answer: Answer) -> list[tuple[str, str]]:
    place, view = answer.place, answer.view
    if place is None:
        return []
    rows = [
        (view.datum_name, degrees(Position(place.lat, place.lon))),
        (tr("Quarter"), in_form(place.quarter, view.form)),
        (tr("As a well site"), f"{place.parcel} {place.offsets}"),
    ]
    if place.range_road:
        rows.append((tr("Nearest roads"), f"{place.township_road}, {place.range_road}"))
    if place.junction:
        rows += [(tr("From a junction"), said(place.junction)), (tr("Caution"), said(CAUTION))]
    return rows + [(tr("NTS unit"), place.nts or "")] * bool(place.nts)
