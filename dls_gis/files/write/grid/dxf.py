"""The grid as a drawing, with a CAD layer for each of ours and another for its labels."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pyogrio
import pyproj
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from ....frames.crs import epsg_code
from ....geodesy.spheroid import Floats
from ...gdal_path import literal_path
from ..layer import Layer
from .looks import LOOKS, labels, shapes_of

_NOTE_HEIGHT_M, _NOTE_LETTERS = 90, 110
# GDAL's codes for the point by which a text is held
_BY_CENTRE, _BY_FOOT, _BY_TOP_LEFT = 5, 2, 7


def write_dxf(path: Path, layers: Sequence[Layer], metadata: Mapping[str, str]) -> None:
    """GDAL's driver takes no stream, so the drawing is held whole: the format's row limits its size."""
    crs = layers[0].crs
    unit_m = crs.axis_info[0].unit_conversion_factor
    # Each entity's CAD layer, its style as GDAL writes styles, and its shape
    names: list[str] = []
    styles: list[str] = []
    shapes: list[bytes] = []
    boxes = []
    for layer in sorted(layers, key=lambda layer: LOOKS[layer.name].width_px):  # the bolder on top
        look = LOOKS[layer.name]
        anchor = _BY_FOOT if layer.geometry_type == "LineString" else _BY_CENTRE
        for batch in (batch for batch in layer.batches if len(batch)):
            own, (texts, points) = shapes_of(batch), labels(layer.name, batch)
            boxes.append(shapely.total_bounds(own))
            names += [layer.name] * len(own) + [f"{layer.name}_labels"] * len(texts)
            styles += [f"PEN(c:{look.colour})"] * len(own)
            styles += [_text_style(text, look.text_m / unit_m, anchor, look.colour) for text in texts]
            shapes += shapely.to_wkb(np.concatenate([own, points])).tolist()
    # A DXF file has no place for its system or its metadata, so they are written under the grid.
    corners = np.reshape(boxes or [0, 0, 1, 1], (-1, 2))
    left, top = corners.min(axis=0)
    for number, line in enumerate(_notes(crs, metadata), start=2):
        names.append("notes")
        styles.append(_text_style(line, _NOTE_HEIGHT_M / unit_m, _BY_TOP_LEFT, "#808080"))
        shapes.append(shapely.Point(left, top - 1.8 * number * _NOTE_HEIGHT_M / unit_m).wkb)
    draft = path.with_name("draft.dxf")
    with (
        _polygons_as_closed_polylines(),
        _faults_as_os_errors(),
        literal_path(draft, writing=True) as plain_path,
    ):
        pyogrio.raw.write(
            plain_path,
            np.array(shapes, object),
            [np.array(names, object), np.array(styles, object)],
            ["Layer", "OGR_STYLE"],
            driver="DXF",
            geometry_type="Unknown",
            crs=crs.to_wkt(),
        )
    _finish(draft, path, corners.min(axis=0), corners.max(axis=0))


def _finish(draft: Path, path: Path, least: Floats, greatest: Floats) -> None:
    """GDAL's drawing opens on the origin, and its code for a space shows in some programs."""
    x, y = (least + greatest) / 2
    view = {b"12": x, b"22": y, b"40": 1.2 * (greatest - least).max()}  # its centre and its height
    record = name = b""
    with open(draft, "rb") as lines, open(path, "wb") as out:
        for code_line, value in zip(lines, lines):
            code = code_line.strip()
            record, name = (value.strip(), b"") if code == b"0" else (record, name)
            name = value.strip() if code == b"2" else name
            if (record, name) == (b"VPORT", b"*Active") and code in view:
                value = value.replace(value.strip(), b"%.3f" % view[code])
            out.write(code_line + value.replace(b"\\~", b" "))
    if record != b"EOF":  # GDAL does not report a failure to finish it.
        raise OSError("not all of it was written, so the disk may be full")


def _notes(crs: pyproj.CRS, metadata: Mapping[str, str]) -> list[str]:
    code = epsg_code(crs)
    system = f"{crs.name} ({code})" if code else crs.name if crs.name != "unknown" else crs.srs
    notes = [f"Coordinate system: {system}", *(f"{key}: {value}" for key, value in metadata.items())]
    return [line for note in notes for line in textwrap.wrap(note, _NOTE_LETTERS)]


def _text_style(text: str, height: float, anchor: int, colour: str) -> str:
    plain = text.replace("\\", "/").replace('"', "'")
    return f'LABEL(f:"Arial",t:"{plain}",s:{height:.2f}g,p:{anchor},c:{colour})'


@contextmanager
def _polygons_as_closed_polylines() -> Iterator[None]:
    """Otherwise GDAL writes solid hatches, which hide the drawing and have no corners to snap to."""
    before = pyogrio.get_gdal_config_option("DXF_WRITE_HATCH")
    pyogrio.set_gdal_config_options({"DXF_WRITE_HATCH": False})
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options({"DXF_WRITE_HATCH": before})


@contextmanager
def _faults_as_os_errors() -> Iterator[None]:
    try:
        yield
    except (DataLayerError, DataSourceError) as error:
        raise OSError(f"GDAL could not write the drawing, so the disk may be full ({error})") from error
