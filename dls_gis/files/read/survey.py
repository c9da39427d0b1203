"""The layers of a survey file, opened in turn for `calibrate`."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

import shapely

from ...calibration.alberta_posts import open_posts
from ...columns.table import Notify, Table
from ...errors import FileError
from .gis import SeveralLayersError
from .opening import open_table


def survey_layers(
    path: str,
    layer: str | None,
    sheet: str | None,
    encoding: str | None,
    expected: Collection[str],
    notify: Notify,
) -> Iterator[tuple[str, Table]]:
    """Each layer's name in messages, and its table with shapes as WKB."""
    if os.path.isfile(path):
        with open_posts(path) as posts:
            if posts:
                yield path, posts
                return
    layers = [layer] if layer is not None or not Path(path).exists() else _layers(path, sheet, encoding)
    for each in layers:
        with open_table(
            path, sheet=sheet, layer=each, encoding=encoding, expected=expected, notify=notify
        ) as table:
            batches = (replace(rows, shapes=shapely.to_wkb(rows.shapes)) for rows in table.batches)
            yield f"Layer {each}" if len(layers) > 1 else path, replace(table, batches=batches)


def _layers(path: str, sheet: str | None, encoding: str | None) -> list[str | None]:
    try:
        # Opening it first has the file checked, before GDAL is asked what it holds.
        with open_table(path, sheet=sheet, encoding=encoding, notify=lambda _: None):
            return [None]
    except SeveralLayersError as error:
        return list(error.with_shapes)
    except FileError:
        return [None]
