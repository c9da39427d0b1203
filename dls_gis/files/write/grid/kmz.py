"""The grid for Google Earth and phones' map apps.

It is one file with a part for each layer, as those apps follow no links within an archive. GDAL's
driver would hold it all in memory, and gives regions only to whole layers.
"""

from __future__ import annotations

import io
import math
import shutil
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import shapely

from ....saving.kml import data, schema
from .. import kml, markup
from ..layer import Layer, as_text
from .looks import LOOKS, Look, labels, shapes_of

_METRES_PER_DEGREE = 111_250
# The sizes on the screen, in pixels, from which a feature is drawn and from which it is labelled
_DRAWN_PX, _LABELLED_PX = 36, 80
_ALWAYS_DRAWN = ("townships", "lines")
# A township's name lies between four sections' numbers, and needs room to be read.
_LABELLED_AT_PX = {"townships": 110, "lines": 900, "jogs": 160}
# Listing thousands of placemarks in the sidebar is what slows Google Earth most.
_FOLDING = (
    '<Style id="folded"><ListStyle><listItemType>checkHideChildren</listItemType></ListStyle></Style>\n'
)
_FOLDED = "<styleUrl>#folded</styleUrl>"


def write_kmz(path: Path, layers: Sequence[Layer], metadata: Mapping[str, str], title: str) -> None:
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive,
        io.TextIOWrapper(archive.open("doc.kml", "w"), encoding="utf-8", newline="\n") as out,
    ):
        out.write(f'{markup.DECLARATION}<kml xmlns="http://www.opengis.net/kml/2.2">\n<Document>\n')
        out.write(f"<name>{markup.shown(title)}</name>")
        out.write(f"<description>{markup.in_words(metadata)}</description>\n")
        out.writelines([_FOLDING, *(_styles(layer.name) for layer in layers)])
        for number, layer in enumerate(layers):
            # KML labels only points. They get a folder of their own, which can be switched off.
            with open(path.with_name("labels"), "w+", encoding="utf-8", newline="\n") as spool:
                out.write(f"<Document><name>{layer.name}</name>{_FOLDED}\n")
                out.write(schema(layer.name, number, kml.fields_of(layer)))
                for batch in layer.batches:
                    out.writelines(_features(layer, number, batch))
                    spool.writelines(_labels(layer.name, batch))
                out.write("</Document>\n")
                if spool.tell():
                    out.write(f"<Folder><name>{layer.name}_labels</name>{_FOLDED}\n")
                    spool.seek(0)
                    shutil.copyfileobj(spool, out)
                    out.write("</Folder>\n")
        out.write("</Document>\n</kml>\n")


def _styles(layer: str) -> str:
    look = LOOKS[layer]
    colour = look.colour[5:7] + look.colour[3:5] + look.colour[1:3]  # blue, green, red
    size = min(0.5 + look.width_px / 4, 1.1)
    fill = (
        f"<color>80{colour}</color>"
        if layer == "road_allowances"
        else "<color>00ffffff</color><fill>0</fill>"
    )
    return (
        f'<Style id="{layer}"><IconStyle><color>ff{colour}</color><scale>0.4</scale></IconStyle>'
        "<LabelStyle><scale>0</scale></LabelStyle>"
        f"<LineStyle><color>ff{colour}</color><width>{look.width_px:g}</width></LineStyle>"
        f"<PolyStyle>{fill}</PolyStyle></Style>\n"
        f'<Style id="{layer}_labels"><IconStyle><scale>0</scale><Icon/></IconStyle>'
        f"<LabelStyle><color>ff{colour}</color><scale>{size:g}</scale></LabelStyle>"
        "</Style>\n"
    )


def _features(layer: Layer, number: int, batch: pa.RecordBatch) -> Iterator[str]:
    names, shapes = [field.name for field in layer.fields], shapes_of(batch)
    quoted = [f'"{name}"' for name in names]
    title = names.index("legal" if "legal" in names else "name")
    regions = (
        [""] * len(shapes) if layer.name in _ALWAYS_DRAWN else _regions(LOOKS[layer.name], shapes, _DRAWN_PX)
    )
    for shape, region, *cells in zip(shapes, regions, *(as_text(batch[name]).to_pylist() for name in names)):
        yield (
            f"<Placemark><name>{markup.shown(cells[title])}</name><styleUrl>#{layer.name}</styleUrl>{region}"
            f"{data(quoted, [cell or None for cell in cells], number)}{kml.geometry(shape)}</Placemark>\n"
        )


def _labels(layer: str, batch: pa.RecordBatch) -> Iterator[str]:
    texts, points = labels(layer, batch)
    regions = _regions(LOOKS[layer], points, _LABELLED_AT_PX.get(layer, _LABELLED_PX))
    for text, point, region in zip(texts, points, regions):
        yield (
            f"<Placemark><name>{markup.shown(text)}</name><styleUrl>#{layer}_labels</styleUrl>{region}"
            f"{kml.geometry(point)}</Placemark>\n"
        )


def _regions(look: Look, shapes: Any, least_px: int) -> list[str]:
    """A box around each shape, and the size on the screen at which the layer's spacing is `least_px`.

    So a whole layer appears at once, its slivers and its long thin roads too.
    """
    side, regions = look.side_m / _METRES_PER_DEGREE, []
    for west, south, east, north in shapely.bounds(shapes).tolist():
        narrowing = math.cos(math.radians(south))
        height, width = max(north - south, side), max((east - west) * narrowing, side)
        lat, lon, half_width = (south + north) / 2, (west + east) / 2, width / narrowing / 2
        regions.append(
            f"<Region><LatLonAltBox><north>{lat + height / 2:.5f}</north>"
            f"<south>{lat - height / 2:.5f}</south>"
            f"<east>{lon + half_width:.5f}</east><west>{lon - half_width:.5f}</west></LatLonAltBox>"
            f"<Lod><minLodPixels>{least_px * math.sqrt(height * width) / side:.0f}</minLodPixels>"
            "<maxLodPixels>-1</maxLodPixels></Lod></Region>"
        )
    return regions
