"""A file that GDAL reads, opened so that GDAL guesses no types and follows no pointers."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from typing import Any

import pyogrio
from pyogrio.errors import CRSError, DataLayerError

from ...columns.table import Notify
from ...errors import FileError
from ..gdal_path import literal_path
from . import gps, shapefile

# GDAL goes by content, whatever the extension, and would follow these wherever they point.
_POINTER_FILE = re.compile(rb"<OGRVRTDataSource|<OGRWFSDataSource|WFS_Capabilities|gdal_streamed_alg", re.I)
_LINKED_CRS = re.compile(rb'"crs"\s*:\s*\{[^{}]*(?:\{[^{}]*\}[^{}]*)?"type"\s*:\s*"(?:link|url)"', re.I)
_SETTINGS = {
    # Its own Arrow reader gives broken offsets when the last features have no geometry.
    "OGR_FLATGEOBUF_STREAM_BASE_IMPL": "YES",
    # Text stays text: `12-03-04` is a lot's number as often as a date.
    "OGR_GEOJSON_DATE_AS_STRING": "YES",
    "GML_FIELDTYPES": "ALWAYS_STRING",
    "OGR_GEOJSON_MAX_OBJ_SIZE": "0",
    "LIBKML_LAUNDER_FIELD_NAMES": "NO",
    "GPX_ELE_AS_25D": "NO",
}
# Warnings of what is kept or mended here
_NEEDLESS_WARNINGS = r"Measured \(M\) geometry|Non closed ring|Several features with id"


class Dataset:
    """`stack` closes it, and restores GDAL's settings."""

    def __init__(self, path: Path, label: str, encoding: str | None, stack: ExitStack, notify: Notify):
        self.path = path
        self._options: dict[str, str | None] = {}
        if path.is_file():
            _check_self_contained(path, label)
            with open(path, "rb") as stream:
                if b"opengis.net/gml" in stream.read(8192):
                    self._options = {"DOWNLOAD_SCHEMA": "NO", "WRITE_GFS": "NO"}
        self._label, self._encoding, self._notify = label, encoding, notify
        stack.enter_context(_gdal_settings(_SETTINGS))
        stack.enter_context(warnings.catch_warnings())
        warnings.filterwarnings("ignore", _NEEDLESS_WARNINGS)
        self._stack, self._plain_path = stack, stack.enter_context(literal_path(path))

    @property
    def _is_shapefile(self) -> bool:
        return self.path.suffix.lower() in (".shp", ".dbf")

    def layer_names(self) -> list[str]:
        if self._is_shapefile:
            return [self.path.stem]
        if not self._options:
            return [str(name) for name, _ in pyogrio.list_layers(self._plain_path)]
        # Listing takes no options, so GML, which needs them, is asked for one layer after another.
        names = []
        for place in count():
            try:
                names.append(self.about(place)["layer_name"])
            except DataLayerError:
                break
        return names

    def has_features(self, layer: str) -> bool:
        return self._is_shapefile or bool(self.about(layer)["features"])

    def has_shapes(self, layer: str) -> bool:
        return self._is_shapefile or bool(self.about(layer)["geometry_type"])

    def prepare(self, layer: str) -> None:
        """Check what GDAL would pass over, and settle how the layer is to be read."""
        if self._is_shapefile:
            shapefile.check_whole(self.path, self._label, self._notify)
            self._options["encoding"] = self._encoding or shapefile.table_encoding(self.path, self._notify)
            self._options["ADJUST_TYPE"] = "YES" if shapefile.has_wide_integers(self.path) else "NO"
        elif self.path.suffix.lower() == ".gpx" and gps.has_heights(self.path, layer, self._notify):
            self._stack.enter_context(_gdal_settings({"GPX_ELE_AS_25D": "YES"}))

    def about(self, layer: str | int) -> Any:
        try:
            return pyogrio.read_info(self._plain_path, force_feature_count=True, **self._choosing(layer))
        except CRSError as error:
            remedy = ". Remove its .prj file, and give --from-crs" * self._is_shapefile
            raise FileError(f"Cannot read the coordinate system of {self._label} ({error}){remedy}") from None

    def batches(self, layer: str, **how: Any) -> Any:
        """A context that gives the layer's description and an Arrow reader. Times come as text."""
        return pyogrio.open_arrow(
            self._plain_path, use_pyarrow=True, datetime_as_string=True, **how, **self._choosing(layer)
        )

    def _choosing(self, layer: str | int) -> dict[str, Any]:
        return {"layer": 0 if self._is_shapefile else layer, **self._options}


@contextmanager
def _gdal_settings(settings: dict[str, str]) -> Iterator[None]:
    before = {name: pyogrio.get_gdal_config_option(name) for name in settings}
    pyogrio.set_gdal_config_options(settings)
    try:
        yield
    finally:
        pyogrio.set_gdal_config_options(before)


def _check_self_contained(path: Path, label: str) -> None:
    with open(path, "rb") as stream:
        chunk = stream.read(1 << 20)
        is_json = chunk.lstrip(b"\xef\xbb\xbf \t\r\n\x1e")[:1] == b"{"
        points_away = _POINTER_FILE.search(chunk, 0, 8192)
        while is_json and not points_away and chunk:
            points_away, more = _LINKED_CRS.search(chunk), stream.read(1 << 20)
            chunk = more and chunk[-2048:] + more
    if points_away:
        raise FileError(
            f"{label} points to data elsewhere, and dls-gis opens only the file that it is given. "
            "Save the layer as a GeoPackage"
        )
