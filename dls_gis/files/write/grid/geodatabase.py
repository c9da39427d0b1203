"""The grid as an Esri file geodatabase, with a feature class for each layer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pyarrow as pa
import pyogrio

from ....saving.geodatabase import mark_as_ours
from ...gdal_path import literal_path
from .. import gdal, markup
from ..layer import Layer

# With no width, ArcGIS takes a text for 65,536 characters, and cannot join on it or export it.
_TEXT_WIDTH = {"GDAL:OGR:width": "80"}


def write_geodatabase(path: Path, layers: Sequence[Layer], metadata: Mapping[str, str]) -> None:
    for layer in layers:
        schema = pa.schema(
            field.with_metadata(_TEXT_WIDTH) if field.type == pa.string() else field for field in layer.schema
        )
        options = {
            "LAYER_ALIAS": layer.name.replace("_", " ").capitalize().replace("Lsds", "LSDs"),
            "DOCUMENTATION": _documentation(layer.name, metadata),
        }
        count = gdal.stream(path, replace(layer, schema=schema), "OpenFileGDB", layer_options=options)
        with literal_path(path) as plain_path:  # GDAL does not report a failure to close a table.
            if pyogrio.read_info(plain_path, layer=layer.name)["features"] != count:
                raise OSError("not all of it was written, so the disk may be full")
    mark_as_ours(path)


def _documentation(layer: str, metadata: Mapping[str, str]) -> str:
    """The item's description, as ArcGIS keeps it."""
    return (
        '<metadata xml:lang="en"><Esri><ArcGISFormat>1.0</ArcGISFormat></Esri><dataIdInfo>'
        f"<idCitation><resTitle>Dominion Land Survey: {layer}</resTitle></idCitation>"
        f"<idAbs>{markup.in_words(metadata)}</idAbs>"
        f"<idCredit>{markup.shown(metadata['DLS_GIS_CREDITS'])}</idCredit></dataIdInfo></metadata>"
    )
