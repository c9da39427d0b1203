"""`dls-gis describe`"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

import click

from ..columns.headings import is_description
from ..datums.points import Point, read_written
from ..datums.reference import Position
from ..errors import DLSError
from ..frames.places import describe
from ..ground.model import load
from ..legal import review
from ..legal.coordinates import read_coordinates
from ..legal.parcel import FORMS
from ..lookup.kinds.road_grid import CAUTION
from ..lookup.place import Place
from . import options, report

_AS_THEY_ARE = (
    "accuracy_m",
    "system",
    "quarter",
    "section",
    "township",
    "on_road",
    "township_road",
    "range_road",
    "junction",
    "nts",
    "lot",
)
_SIDES = ("north", "south", "east", "west")


# Unknown options pass as arguments, so that a negative longitude needs no "--".
@click.command("describe", context_settings={"ignore_unknown_options": True})
@click.argument("words", metavar="LAT LON", nargs=-1, required=True)
@options.model
@options.crs
@options.as_json
@click.option("--xy", is_flag=True, help="The two numbers are x and y in --crs, not latitude and longitude.")
@click.option("--form", type=click.Choice(FORMS), help="Also write the parcel out in this form.")
def command(
    words: tuple[str, ...], model: str, crs: str | None, as_json: bool, xy: bool, form: str | None
) -> None:
    """Give the description of a point.

    Latitude and longitude are degrees on the datum of --crs, and west is negative. UTM with its zone will
    also do, and so will a link from Google Maps, Apple Maps or OpenStreetMap, in quotation marks.

    \b
      dls-gis describe 50.9617 -112.309
      dls-gis describe "50°57'42\\"N 112°18'32\\"W" --crs EPSG:4267
      dls-gis describe 12U 408075 5646380
      dls-gis describe 408075 5646380 --xy --crs EPSG:26912
    """
    read = _read(words, xy, model, crs)
    first, second = read.lat, read.lon
    point = {"x": first, "y": second} if xy else {"lat": first, "lon": second}
    if not xy and crs and abs(first) > 360 and abs(second) > 360:
        raise DLSError(
            f"{first:.10g} and {second:.10g} are not degrees. If they are x and y in {crs}, add --xy"
        )
    place = describe(**point, model=model, crs=crs)
    flags = review.in_order([*place.review, *read.review])
    place = replace(place, notes=(*read.notes, *place.notes), review=flags)
    written = place.parcel.format(form) if form else None
    if as_json:
        report.show_json({**_record(place), **({"written": written} if written else {})})
        return
    sides = ", ".join(f"{getattr(place, f'to_{side}_m'):.0f} m to the {side}" for side in _SIDES)
    rows = [("written", written)] if written else []
    rows += [
        ("quarter", place.quarter),
        ("point", f"{report.coordinates(_position(place))}   ({report.system_name(load(model), crs)})"),
        *report.quality(place.accuracy_m, place.system),
        ("section", f"sides lie {sides}"),
        ("site", f"{place.parcel} {place.offsets}"),
    ]
    rows += (
        [("roads", f"{place.township_road} and {place.range_road} are nearest")] if place.range_road else []
    )
    rows += [("NTS unit", place.nts)] if place.nts else []
    rows += [("junction", place.junction), ("", CAUTION)] if place.junction else []
    report.show(place.legal, [*rows, *report.remarks(place.notes, place.review)])


def _read(words: tuple[str, ...], xy: bool, model: str, crs: str | None) -> Point:
    """With `xy`, the two numbers are x and y."""
    for word in words:
        if word.startswith("--"):
            raise click.NoSuchOption(word)
    with suppress(ValueError):
        first, second = map(float, words)
        return Point(first, second)
    text = " ".join(words)
    if plain := read_coordinates(text):
        return Point(plain.lat, plain.lon)
    written = read_written(text)
    if written is None:
        remedy = ". For a description, use dls-gis locate" * is_description(text)
        raise click.UsageError(f"Cannot read {text!r} as a latitude and a longitude{remedy}")
    if xy:
        raise click.UsageError("--xy is for two plain numbers. Leave it out")
    from ..frames.crs import nad27, reference_for

    return written.on_datum_of(reference_for(crs, load(model)), nad27())


def _position(place: Place) -> Position:
    return Position(place.lat, place.lon, place.x, place.y)


def _record(place: Place) -> dict[str, Any]:
    return {
        "legal": place.legal,
        **report.position_json(_position(place)),
        **{name: getattr(place, name) for name in _AS_THEY_ARE},
        **{f"to_{side}_m": round(getattr(place, f"to_{side}_m"), 2) for side in _SIDES},
        "offsets": str(place.offsets),
        "near": place.near,
        "notes": place.notes,
        "review": place.review,
    }
