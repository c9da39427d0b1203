"""The grid for one view of the map, drawn on an image. This runs off the interface's thread."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from qgis.PyQt.QtCore import QPointF, QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter, QPainterPath, QPen, QTransform

from ...dls_gis.geodesy.spheroid import Floats
from ...dls_gis.layers import grid_layers, nts_view
from ...dls_gis.layers.road_labels import road_labels
from ...dls_gis.layers.schema import Batch
from ...dls_gis.lookup import area
from ...dls_gis.lookup.reversing import NTS
from ...dls_gis.shapes.arrays import LINE, Shapes
from ...dls_gis.survey.sheets import Bools
from ...processing.geometry import from_wkb
from ..background import IsStale
from ..view import View

_TOWNSHIP_DEG = 0.0873
# West, south, east and north of a box that holds the whole survey
_SURVEY = (-141.0, 48.0, -85.0, 63.0)
_HALO = QColor(255, 255, 255, 215)
_CASING = QColor(255, 255, 255, 110)
_BLUE = "#2563aa"
# Of the mesh on which labels claim their room
_CELL_PX = 4
_MULTI_LINE_HEADER = struct.Struct("<BII")


class _Level(NamedTuple):
    """Its lines and labels show once a parcel is so many pixels across."""

    layer: str
    per_township: int
    lines_from: float
    labels_from: float
    colour: str
    width: float
    text_px: int
    is_bold: bool


_LEVELS = (
    _Level("townships", 1, 9, 84, "#2d3440", 1.8, 13, True),
    _Level("sections", 6, 15, 30, "#785834", 1.0, 12, True),
    _Level("quarters", 12, 36, 50, "#8c7350", 0.9, 11, False),
    _Level("lsds", 24, 68, 68, "#4682b4", 0.7, 11, False),
)
# From this many pixels across, a parcel's label is its whole description.
_NAMED_FROM = {"townships": 0, "sections": 150, "quarters": 420, "lsds": 300}
_NTS_COLOUR, _ROAD_COLOUR = "#6e4696", "#8a3b12"
# By level, from the coarsest: the pixels of height from which its lines show, and their width
_NTS_LEVELS = {
    "area": (12, 2.0),
    "sheet": (18, 1.5),
    "block": (24, 1.1),
    "unit": (26, 0.8),
    "quarter": (50, 0.5),
}
# The same for a piece's own letter or number, and for its whole name
_NTS_MARKED_FROM, _NTS_NAMED_FROM = 34, 130
# Of a township's height
_ROADS_NAMED_FROM = 420


class Frame(NamedTuple):
    """The map's window: `to_pixels` leads there from the map's coordinates.

    `covered` are the places of the layers' own labels, which the grid's leave clear.
    """

    width: int
    height: int
    pixel_ratio: float
    to_pixels: QTransform
    font: QFont
    covered: list[QRectF]


class Picture(NamedTuple):
    image: QImage
    to_pixels: QTransform
    layers: list[str]
    labels: list[str]


class _Label(NamedTuple):
    text: str
    x: float
    y: float
    colour: str
    text_px: int
    is_bold: bool
    is_upright: bool = False
    # Labels with the same `road` are places to try for one name.
    road: int = 0


def draw(view: View, frame: Frame, is_stale: IsStale) -> Picture:
    size = round(frame.width * frame.pixel_ratio), round(frame.height * frame.pixel_ratio)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(frame.pixel_ratio)
    image.fill(Qt.GlobalColor.transparent)
    picture, box = Picture(image, frame.to_pixels, [], []), _box(view, frame)
    if box is None:
        return picture
    drawing = _Drawing(view, frame, box, is_stale)
    painter = QPainter(image)
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        units = drawing.draw_nts(painter)
        picture.layers.extend(drawing.draw_lines(painter) or units)
        picture.labels.extend(drawing.draw_labels(painter))
    finally:
        painter.end()
    return picture


class _Drawing:
    def __init__(self, view: View, frame: Frame, box: tuple[float, ...], is_stale: IsStale) -> None:
        self._view, self._frame, self._is_stale = view, frame, is_stale
        self._box, self._area = box, area.by_bbox(view.model, box)
        if view.model.datum != "1908":
            self._area = self._area._replace(
                keep=lambda shapes: shapes.meet(box) & ~nts_view.replaces(shapes)
            )
        self._labels: list[_Label] = []
        lon, lat = np.full(2, (box[0] + box[2]) / 2), (box[1] + box[3]) / 2 + np.array([0, _TOWNSHIP_DEG])
        self._township_px = float(np.hypot(*np.diff(self._in_pixels(lon, lat)))[0])

    def draw_nts(self, painter: QPainter) -> list[str]:
        """Where British Columbia has no townships, or all over it if points are named by NTS units."""
        if self._view.model.datum == "1908":
            return []
        drawn = []
        heights = {
            level: self._township_px * nts_view.height_deg(level) / _TOWNSHIP_DEG for level in _NTS_LEVELS
        }
        shown = [level for level, (least_px, _) in _NTS_LEVELS.items() if heights[level] >= least_px]
        named = [level for level in shown if heights[level] >= _NTS_NAMED_FROM][-1:] or shown[:1]
        for level in reversed(shown):
            shapes, names, marks = nts_view.pieces(self._box, level, self._view.level == NTS)
            if self._is_stale() or not shapes.size:
                continue
            shapes = shapes.transformed(self._in_pixels)
            _stroke(painter, shapes, _NTS_COLOUR, _NTS_LEVELS[level][1] * min(1, 0.3 + heights[level] / 120))
            drawn.append(f"nts {level}")
            if _NTS_MARKED_FROM <= heights[level] <= heights[named[0]]:
                is_named = level in named
                look = _Label("", 0, 0, _NTS_COLOUR, 12 if is_named else 11, is_named)
                self._label_shapes(look, names if is_named else marks, shapes, is_named)
        return drawn[::-1]

    def draw_lines(self, painter: QPainter) -> list[str]:
        """The finest first, so that the coarser lie over them. Gives the layers drawn."""
        if not self._area.townships.size or not np.isfinite(self._township_px):
            return []
        levels = [level for level in _LEVELS if self._across(level) >= level.lines_from]
        for level in reversed(levels):
            # Lines that are close together are finer and fainter, or they would hide the map.
            width = level.width * (min(1, 0.3 + self._across(level) / 120) if level is _LEVELS[0] else 1)
            painter.setOpacity(min(1, 0.1 + 0.3 * self._across(level) / level.lines_from))
            for batch, shapes in self._batches(level.layer):
                _stroke(painter, shapes, level.colour, width)
                self._label_parcels(level, batch, shapes)
        painter.setOpacity(1)
        for batch, shapes in self._batches("lines"):
            kind = np.array(batch.columns["kind"].tolist())
            if not levels and self._township_px > 0.8:
                _stroke(painter, shapes.take(kind == "base line"), _LEVELS[0].colour, 0.5)
            _stroke(painter, shapes.take(kind == "initial meridian"), _BLUE, 2)
            self._label_meridians(batch, shapes, kind == "initial meridian")
        self._label_roads()
        return [*(level.layer for level in levels), "lines"]

    def draw_labels(self, painter: QPainter) -> Iterator[str]:
        """The coarsest first: a label that would touch an earlier one is left out."""
        taken = np.zeros((self._frame.height // _CELL_PX + 1, self._frame.width // _CELL_PX + 1), dtype=bool)
        window, lettered = QRectF(0, 0, self._frame.width, self._frame.height), {}
        for place in self._frame.covered:
            taken[_cells(place)] = True
        named_roads = set()
        for label in reversed(self._labels):
            if self._is_stale():
                return
            if label.road and label.road in named_roads:
                continue
            look = label._replace(x=0, y=0)
            if look not in lettered:
                lettered[look] = _lettered(label, self._frame)
            image = lettered[look]
            place = QRectF(
                0, 0, image.width() / self._frame.pixel_ratio, image.height() / self._frame.pixel_ratio
            )
            place.moveCenter(QPointF(label.x, label.y))
            cells = _cells(place.adjusted(2, 2, -2, -2))
            if window.contains(place) and not taken[cells].any():
                taken[cells] = True
                named_roads.add(label.road)
                painter.drawImage(place.topLeft().toPoint(), image)
                yield label.text

    def _across(self, level: _Level) -> float:
        return self._township_px / level.per_township

    def _in_pixels(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return _mapped(self._frame.to_pixels, *self._view.reference.from_model(lon, lat))

    def _batches(self, layer: str) -> Iterator[tuple[Batch, Shapes]]:
        for batch in grid_layers.batches(self._view.model, self._area, layer):
            if self._is_stale():
                return
            if batch.shapes.size:
                yield batch, batch.shapes.transformed(self._in_pixels)

    def _label_parcels(self, level: _Level, batch: Batch, shapes: Shapes) -> None:
        is_named = self._across(level) >= _NAMED_FROM[level.layer]
        finer = _LEVELS[_LEVELS.index(level) + 1 :]
        if self._across(level) < level.labels_from or any(
            self._across(f) >= _NAMED_FROM[f.layer] for f in finer
        ):
            return
        column = "legal" if is_named else level.layer.removesuffix("s")
        colour = QColor(level.colour).darker(100 if level.is_bold else 150).name()
        look = _Label("", 0, 0, colour, level.text_px, level.is_bold or is_named)
        self._label_shapes(look, list(map(str, batch.columns[column].tolist())), shapes, is_named)

    def _label_shapes(self, look: _Label, texts: list[str], shapes: Shapes, is_named: bool) -> None:
        """A whole name moves to stay in view."""
        left, top, right, bottom = shapes.bounds()
        xs, ys = (left + right) / 2, (top + bottom) / 2
        if is_named:
            xs, ys = _middle(left, right, self._frame.width, 60), _middle(top, bottom, self._frame.height, 12)
            left, right = np.clip([left, right], 0, self._frame.width)
            top, bottom = np.clip([top, bottom], 0, self._frame.height)
        for text, x, y, room in zip(
            texts,
            xs.tolist(),
            ys.tolist(),
            np.minimum(right - left, (bottom - top) * 3).tolist(),
        ):
            if room >= len(text) * look.text_px * 0.6:
                self._labels.append(look._replace(text=text, x=x, y=y))

    def _label_roads(self) -> None:
        """They give way to the parcels' labels, by moving along their roads."""
        if self._township_px < _ROADS_NAMED_FROM:
            return
        labels = []
        for number, road in enumerate(road_labels(self._view.model, self._box), 1):
            lon, lat = np.array(road.places).T
            x, y = self._in_pixels(lon, lat)
            step = 1e-4 * np.array([not road.runs_north, road.runs_north])
            to_x, to_y = self._in_pixels(lon + step[0], lat + step[1])
            is_upright = bool(abs(to_y[0] - y[0]) > abs(to_x[0] - x[0]))
            look = _Label(road.name, 0, 0, _ROAD_COLOUR, 11, False, is_upright, number)
            labels += [look._replace(x=at[0], y=at[1]) for at in zip(x.tolist(), y.tolist())]
        self._labels[:0] = reversed(labels)

    def _label_meridians(self, batch: Batch, shapes: Shapes, is_meridian: Bools) -> None:
        """Where townships have no labels, these tell one part of the survey from another."""
        if self._township_px >= _LEVELS[0].labels_from:
            return
        names = np.array([name.replace("E1", "W1") for name in batch.columns["meridian"].tolist()])
        for name in np.unique(names[is_meridian]).tolist():
            line = shapes.take(is_meridian & (names == name))
            seen = (line.x > 0) & (line.x < self._frame.width) & (line.y > 0) & (line.y < self._frame.height)
            if seen.any():
                middle = np.argsort(line.y[seen])[seen.sum() // 2]
                self._labels.append(_Label(name, line.x[seen][middle], line.y[seen][middle], _BLUE, 14, True))


def _box(view: View, frame: Frame) -> tuple[float, ...] | None:
    """What the map shows of the survey's region, in the model's degrees."""
    x, y = np.meshgrid(np.linspace(0, frame.width, 17), np.linspace(0, frame.height, 17))
    lon, lat = view.reference.to_model(*_mapped(frame.to_pixels.inverted()[0], x.ravel(), y.ravel()))
    if not np.isfinite(lon + lat).all() or np.ptp(lon) > 90:
        # The map reaches past the edge of its projection, or of the world.
        lon, lat = (each.ravel() for each in np.meshgrid(np.arange(*_SURVEY[::2]), np.arange(*_SURVEY[1::2])))
        x, y = _mapped(frame.to_pixels, *view.reference.from_model(lon, lat))
        seen = (x >= 0) & (x <= frame.width) & (y >= 0) & (y <= frame.height)
        return _SURVEY if seen.any() else None
    west, south = max(lon.min(), _SURVEY[0]), max(lat.min(), _SURVEY[1])
    east, north = min(lon.max(), _SURVEY[2]), min(lat.max(), _SURVEY[3])
    return (west, south, east, north) if west < east and south < north else None


def _cells(place: QRectF) -> tuple[slice, slice]:
    left, top, right, bottom = (max(int(side // _CELL_PX), 0) for side in place.getCoords())
    return slice(top, bottom + 1), slice(left, right + 1)


def _middle(low: Floats, high: Floats, size: int, margin: int) -> Floats:
    """Of each parcel along one axis or, if that is too near the map's edge, of what is seen of it."""
    middle = (low + high) / 2
    is_in_view = (middle > margin) & (middle < size - margin)
    return np.where(is_in_view, middle, np.clip([low, high], 0, size).mean(axis=0))


def _mapped(by: QTransform, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    with np.errstate(invalid="ignore"):
        return by.m11() * x + by.m21() * y + by.dx(), by.m12() * x + by.m22() * y + by.dy()


def _stroke(painter: QPainter, shapes: Shapes, colour: str, width: float) -> None:
    """With a pale casing, to be seen over an air photo or a dark map."""
    shapes = shapes.take(np.flatnonzero(np.isfinite(shapes.bounds()).all(axis=0)))
    lines = from_wkb(
        _MULTI_LINE_HEADER.pack(1, 5, shapes.size) + shapes._replace(kind=LINE).wkb()[0].tobytes()
    )
    for pen in ([QPen(_CASING, width + 1.4)] if width > 0.65 else []) + [QPen(QColor(colour), width)]:
        painter.setPen(pen)
        lines.constGet().draw(painter)


def _lettered(label: _Label, frame: Frame) -> QImage:
    font, path = QFont(frame.font), QPainterPath()
    font.setPixelSize(label.text_px)
    font.setBold(label.is_bold)
    path.addText(0, 0, font, label.text)
    path = QTransform().rotate(-90).map(path) if label.is_upright else path
    bounds = path.boundingRect().adjusted(-2, -2, 3, 3).toAlignedRect()
    image = QImage(bounds.size() * frame.pixel_ratio, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(frame.pixel_ratio)
    image.fill(Qt.GlobalColor.transparent)
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(-bounds.left(), -bounds.top())
    halo = QPen(_HALO, 4)
    halo.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    painter.strokePath(path, halo)
    painter.fillPath(path, QColor(label.colour))
    painter.end()
    return image
