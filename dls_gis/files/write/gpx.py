"""GPX, for GPS units."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import shapely

from ...columns.joining import distinct_names, tell_of_renaming
from ...columns.table import Notify
from . import markup
from .layer import Layer
from .markup import Feature, shown

EXTENSION = "http://osgeo.org/gdal"
# Columns of these names become GPX's own elements, in the order that its schema sets.
_OF_WAYPOINTS = ("name", "cmt", "desc", "src", "sym", "type")
_OF_TRACKS = ("name", "cmt", "desc", "src", "type")


def write_gpx(path: Path, layer: Layer, metadata: Mapping[str, str], notify: Notify) -> None:
    """Points as waypoints; lines and the outlines of polygons as tracks. Columns go in GDAL's extension."""
    names = [field.name for field in layer.fields]
    tags = distinct_names([re.sub(r"^(?=[0-9])|[^A-Za-z0-9À-ÖØ-öø-ÿ]", "_", name.strip()) for name in names])
    tell_of_renaming(names, tags, notify)
    unplaced = 0
    # The schema wants every waypoint before the first track.
    with (
        open(path, "w", encoding="utf-8", newline="\n") as out,
        open(path.with_name("tracks"), "w+", encoding="utf-8", newline="\n") as tracks,
    ):
        out.write(
            f'{markup.DECLARATION}<gpx version="1.1" creator="dls-gis" '
            f'xmlns="http://www.topografix.com/GPX/1/1" xmlns:ogr="{EXTENSION}">\n'
            f"<metadata><desc>{markup.in_words(metadata)}</desc></metadata>\n"
        )
        for feature in markup.features(layer, notify):
            if feature.shape is None:
                unplaced += 1
                continue
            cells = zip(tags, feature.cells)
            data = "".join(f"<ogr:{tag}>{markup.text(cell or '')}</ogr:{tag}>" for tag, cell in cells)
            data, segments = f"<extensions>{data}</extensions>", ""
            for part in markup.simple_parts(feature.shape):
                if part.geom_type == "Point":
                    time = feature.time and f"<time>{feature.time}</time>"
                    about = time + _elements(feature, names, _OF_WAYPOINTS) + data
                    out.write(_points("wpt", part, feature.height, about) + "\n")
                else:
                    lines = shapely.get_rings(part) if part.geom_type == "Polygon" else [part]
                    segments += "".join(f"<trkseg>{_points('trkpt', line)}</trkseg>" for line in lines)
            if segments:
                tracks.write(f"<trk>{_elements(feature, names, _OF_TRACKS)}{data}{segments}</trk>\n")
        tracks.seek(0)
        out.writelines(tracks)
        out.write("</gpx>\n")
    if unplaced:
        notify(f"GPX holds only places, so the rows without one are left out: {unplaced:,}.")


def _elements(feature: Feature, names: Sequence[str], tags: Sequence[str]) -> str:
    """A unit shows only these, so the parcel and the other cells go in any that the user has left free."""
    legal = feature.named.get("dls_legal", "")
    others = [
        cell
        for name, cell in zip(names, feature.cells)
        if cell and not name.startswith("dls_") and name.strip().casefold() not in (*tags, "ele", "time")
    ]
    spare = {"cmt": "" if legal == feature.label else legal, "desc": ", ".join(others)}
    texts = {**spare, **feature.named, "name": feature.label}
    return "".join(f"<{tag}>{shown(texts[tag])}</{tag}>" for tag in tags if texts.get(tag))


def _points(tag: str, shape: Any, height: float | None = None, about: str = "") -> str:
    return "".join(
        f'<{tag} lat="{lat:.8f}" lon="{lon:.8f}">{"" if z is None else f"<ele>{z!r}</ele>"}{about}</{tag}>'
        for lon, lat, z in markup.vertices(shape, height)
    )
