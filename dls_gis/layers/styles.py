"""How QGIS draws each layer, and storing that in a GeoPackage so that it opens as a township map."""

from __future__ import annotations

import sqlite3
from collections.abc import Mapping
from contextlib import closing
from html import escape
from pathlib import Path
from typing import NamedTuple

from ..shapes.arrays import LINE, POINT, POLYGON
from .schema import LAYERS

_INK, _SECTION, _QUARTER, _LSD = "45,52,64,255", "120,88,52,255", "150,130,100,255", "70,120,160,255"
_RED, _NTS = "196,48,43,255", "110,70,150,255"


class Label(NamedTuple):
    expression: str
    points: float
    colour: str
    # The scales, as denominators, between which it shows; 0 is no limit.
    nearest: int
    farthest: int
    bold: bool = False


class Placing(NamedTuple):
    """Where labels go, by QGIS's own codes."""

    placement: int
    flags: int
    gap_mm: int
    priority: int
    merges_lines: bool = False


class Style(NamedTuple):
    """Parcels have no fill, so that any order of layers, over any base map, can be read."""

    symbol: dict[str, str]
    farthest: int
    label: Label | None = None


def _outline(colour: str, width_mm: float, dashes: str = "solid") -> dict[str, str]:
    return {"style": "no", "outline_color": colour, "outline_width": str(width_mm), "outline_style": dashes}


_TOWNSHIP_NAME = "concat('Tp ', township, twp_letter, '\\nR ', range, rge_letter, ' ', meridian)"
STYLES = {
    "townships": Style(_outline(_INK, 0.6), 0, Label(_TOWNSHIP_NAME, 10, _INK, 60_000, 550_000, bold=True)),
    "sections": Style(
        _outline(_SECTION, 0.22),
        330_000,
        Label("if(@map_scale < 60000, legal, to_string(section))", 9.5, _SECTION, 0, 220_000, bold=True),
    ),
    "quarters": Style(_outline(_QUARTER, 0.15, "dash"), 70_000, Label("quarter", 8.5, _SECTION, 0, 45_000)),
    "lsds": Style(_outline(_LSD, 0.15, "dot"), 22_000, Label("lsd", 7.5, _LSD, 0, 16_000)),
    "road_allowances": Style(
        {"color": "226,200,150,170", "outline_style": "no"}, 120_000, Label("name", 7.5, _SECTION, 0, 30_000)
    ),
    "corners": Style({"name": "circle", "size": "1.4", "color": _INK, "outline_style": "no"}, 30_000),
    "lines": Style(
        {"line_color": "37,99,170,150", "line_width": "0.9", "capstyle": "flat"},
        0,
        Label("if(side = 'north', NULL, name)", 8.5, "37,99,170,255", 0, 220_000),
    ),
    "jogs": Style(
        {"line_color": _RED, "line_width": "1.2", "capstyle": "flat"},
        550_000,
        Label("'jog ' || round(jog_m) || ' m'", 8.5, _RED, 0, 120_000),
    ),
    "nts_units": Style(
        _outline(_NTS, 0.15),
        120_000,
        Label("if(@map_scale < 15000, legal, concat(quarter, '-', unit, '-', block))", 8, _NTS, 0, 35_000),
    ),
}


OK_COLOUR, FLAGGED_COLOUR = "43,138,62", "232,119,0"
_RESULT_RULES = (
    ("ok", "dls_status = 'ok' AND coalesce(dls_review, '') = ''", OK_COLOUR),
    ("to review: see dls_note", "dls_status <> 'ok' OR dls_review <> ''", FLAGGED_COLOUR),
)


def qml(layer: str) -> str:
    """The style of a grid's layer."""
    style = STYLES[layer]
    symbol = _symbol(0, LAYERS[layer].geometry_type, style.symbol)
    renderer = f'<renderer-v2 type="singleSymbol"><symbols>{symbol}</symbols></renderer-v2>'
    if not style.label:
        return _document(renderer, "", style.farthest)
    # QGIS's placements: 1 is over the centre and 2 along a line (flags 2 above, 4 below, 8 as mapped).
    along = LAYERS[layer].geometry_type == LINE
    # Larger parcels keep their labels; a township's, at its centre, falls between four sections' numbers.
    priority = 10 - list(STYLES).index(layer) if not along else 8
    placing = Placing(
        2 if along else 1, 12 if layer == "jogs" else 10, int(along), priority, layer == "lines"
    )
    if layer == "road_allowances":  # 7 follows a polygon's outline, and flag 1 is on it.
        placing = Placing(7, 1, 0, 5)
    return _document(renderer, _labeling(style.label, placing), style.farthest)


def results_qml(geometry_type: str) -> str:
    """The style of a user's rows: green where they can be used unseen, and orange where they are flagged."""
    kind = next((kind for kind in (POINT, LINE) if kind in geometry_type), POLYGON)
    rules = symbols = ""
    for number, (title, condition, colour) in enumerate(_RESULT_RULES):
        marker = "triangle" if colour == FLAGGED_COLOUR else "circle"
        look = {
            POINT: {"name": marker, "size": "3.2", "color": colour, "outline_color": "255,255,255"},
            LINE: {"line_color": colour, "line_width": "0.8"},
            POLYGON: {"color": f"{colour},90", "outline_color": colour, "outline_width": "0.5"},
        }
        rules += f'<rule key="{number}" symbol="{number}" label="{title}" filter="{escape(condition)}"/>'
        symbols += _symbol(number, kind, look[kind])
    renderer = (
        f'<renderer-v2 type="RuleRenderer"><rules key="all">{rules}</rules><symbols>{symbols}</symbols>'
    )
    placing = {POINT: Placing(0, 10, 2, 9), LINE: Placing(2, 10, 1, 9), POLYGON: Placing(1, 10, 0, 9)}[kind]
    return _document(
        f"{renderer}</renderer-v2>", _labeling(Label("dls_legal", 8.5, _INK, 0, 250_000), placing), 0
    )


def _symbol(number: int, kind: str, look: dict[str, str]) -> str:
    symbol, drawer = {POINT: ("marker", "SimpleMarker"), LINE: ("line", "SimpleLine")}.get(
        kind, ("fill", "SimpleFill")
    )
    options = "".join(f'<Option type="QString" name="{k}" value="{v}"/>' for k, v in look.items())
    return (
        f'<symbol name="{number}" type="{symbol}" alpha="1"><layer class="{drawer}" enabled="1">'
        f'<Option type="Map">{options}</Option></layer></symbol>'
    )


def _document(renderer: str, labeling: str, farthest: int) -> str:
    return (
        "<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>\n"
        f'<qgis version="3.22.0" styleCategories="Symbology|Labeling|Rendering"'
        f' labelsEnabled="{int(bool(labeling))}"'
        f' hasScaleBasedVisibilityFlag="{int(farthest > 0)}" minScale="{farthest}" maxScale="0"'
        f' simplifyDrawingHints="0">{renderer}{labeling}</qgis>'
    )


def _labeling(label: Label, placing: Placing) -> str:
    # Bold is 75 in Qt 5, which keeps a weight's last seven bits, and 700 in Qt 6. -1 is the font's own.
    weight = 75 + 5 * 128 if label.bold else -1
    return (
        '<labeling type="simple"><settings>'
        f'<text-style fieldName="{escape(label.expression)}" isExpression="1" fontSize="{label.points}"'
        f' fontSizeUnit="Point" fontWeight="{weight}" textColor="{label.colour}"'
        ' textOpacity="1" multilineHeight="1">'
        '<text-buffer bufferDraw="1" bufferSize="0.7" bufferSizeUnits="MM" bufferColor="255,255,255,255"'
        ' bufferOpacity="0.85" bufferJoinStyle="128"/></text-style>'
        '<text-format multilineAlign="1"/>'
        f'<placement placement="{placing.placement}" placementFlags="{placing.flags}" dist="{placing.gap_mm}"'
        f' distUnits="MM" quadOffset="4" centroidWhole="1" centroidInside="0"'
        f' priority="{placing.priority}"/>'
        f'<rendering drawLabels="1" scaleVisibility="1" scaleMin="{label.nearest}"'
        f' scaleMax="{label.farthest}" obstacle="0"'
        f' mergeLines="{int(placing.merges_lines)}" upsidedownLabels="0"/>'
        "</settings></labeling>"
    )


def store_for_results(geopackage: Path | str, layer: str, geometry_type: str) -> None:
    """Only where rows are flagged: scripts see the table of styles as a second layer."""
    with closing(sqlite3.connect(geopackage)) as database:
        table = '"' + layer.replace('"', '""') + '"'
        query = f"SELECT 1 FROM {table} WHERE dls_review <> '' LIMIT 1"  # nosec B608: the name is quoted
        is_flagged = database.execute(query).fetchone()
    # QGIS draws mixed shapes as several layers, which no one style suits.
    if is_flagged and geometry_type != "Unknown":
        store(geopackage, {layer: results_qml(geometry_type)})


def store(geopackage: Path | str, styles: Mapping[str, str] | None = None) -> None:
    """Give the layers of a closed GeoPackage their default styles, in the table where QGIS keeps them.

    `styles` are by the layer's name. Without them the layers are a grid's.
    """
    styles = {layer: qml(layer) for layer in STYLES} if styles is None else styles
    with closing(sqlite3.connect(geopackage)) as database, database:
        database.execute(
            "CREATE TABLE IF NOT EXISTS layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL,"
            " f_table_catalog TEXT(256), f_table_schema TEXT(256), f_table_name TEXT(256),"
            " f_geometry_column TEXT(256), styleName TEXT(30), styleQML TEXT, styleSLD TEXT,"
            " useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30), update_time DATETIME)"
        )
        database.execute(
            "INSERT OR IGNORE INTO gpkg_contents (table_name, data_type, identifier, srs_id)"
            " VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"
        )
        for layer, column in database.execute(
            "SELECT table_name, column_name FROM gpkg_geometry_columns"
        ).fetchall():
            if layer in styles:
                database.execute(
                    "INSERT INTO layer_styles (f_table_catalog, f_table_schema, f_table_name,"
                    " f_geometry_column, styleName, styleQML, styleSLD, useAsDefault, description, owner)"
                    " VALUES ('', '', ?, ?, ?, ?, '', 1, 'Township map', '')",
                    (layer, column, layer, styles[layer]),
                )
