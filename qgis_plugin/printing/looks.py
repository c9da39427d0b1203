"""How the layers of a printed map are drawn. Labels follow the scale, which the user may change."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsExpression,
    QgsFillSymbol,
    QgsLabelLineSettings,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsNullSymbolRenderer,
    QgsPalLayerSettings,
    QgsRuleBasedLabeling,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QColor, QFont

from .. import compat
from ..dls_gis.layers import styles
from ..i18n import tr
from ..layer_files import add_dot
from .layers import FARTHEST

INK, GREY = "#222831", "#5c636e"
_SECTION, _ROAD, _ROAD_NAME, _MERIDIAN = "#8a7a62", "#e6cf9f", "#7a4f12", "#2563aa"
# Paul Tol's muted scheme, which the colour-blind can tell apart. The last is for all other kinds.
_KIND_COLOURS = (
    "17,119,51", "221,204,119", "136,204,238", "204,102,119", "51,34,136", "68,170,153", "136,34,85",
    "153,153,51", "170,68,153", "150,150,150",
)  # fmt: skip
MOST_KINDS = len(_KIND_COLOURS) - 1
# The smallest scales at which a quarter holds its name, and a section its number
_NAMED, _QUARTERS_NAMED, _NUMBERED = 75_000, 35_000, 260_000
_DOTS_FROM, _LONGEST_IN_LEGEND = 600_000, 24


def text_format(
    points: float, colour: str = INK, is_bold: bool = False, has_halo: bool = False
) -> QgsTextFormat:
    font, text = QFont(), QgsTextFormat()
    font.setBold(is_bold)
    text.setFont(font)
    text.setNamedStyle("Bold" if is_bold else "")
    text.setSize(points)
    text.setColor(QColor(colour))  # noqa: QGS202
    text.buffer().setEnabled(has_halo)
    text.buffer().setSize(0.55)
    text.buffer().setOpacity(0.85)
    return text


def style_grid(name: str, layer: QgsVectorLayer) -> None:
    def outline(colour: str, width: float, dashes: str = "solid") -> QgsSymbol:
        look = {"style": "no", "outline_color": colour, "outline_width": str(width), "outline_style": dashes}
        return QgsFillSymbol.createSimple(look)

    layer.setScaleBasedVisibility(True)
    layer.setMinimumScale(FARTHEST[name] * 1.01)
    if name == "townships":
        _draw(
            layer,
            ("", f"@map_scale <= {_NUMBERED}", outline("#3d4654", 0.4)),
            ("", f"@map_scale > {_NUMBERED} AND @map_scale <= 900000", outline("#8d95a1", 0.2)),
            ("", "@map_scale > 900000", outline("#b4bac4", 0.1)),
        )
        township, range_ = "township || coalesce(twp_letter, '')", "range || coalesce(rge_letter, '')"
        words = [QgsExpression.quotedString(word + " ") for word in (tr("Twp"), tr("Rge"))]
        full = f"{words[0]} || {township} || '\\n' || {words[1]} || {range_} || ' ' || meridian"
        _label(
            layer,
            _label_rule(full, text_format(8, "#3d4654", True, True), 7, _QUARTERS_NAMED, 420_000, True),
            _label_rule("legal", text_format(5.5, GREY), 4, 420_000, 800_000),
            _label_rule(f"{township} || '-' || {range_}", text_format(5.5, GREY), 4, 800_000, 1_100_000),
        )
    elif name == "sections":
        _draw(
            layer,
            ("", "@map_scale <= 110000", outline(_SECTION, 0.22)),
            ("", f"@map_scale > 110000 AND @map_scale <= {_NUMBERED}", outline("#b3a792", 0.12)),
            ("", f"@map_scale > {_NUMBERED}", outline("#d3cbbd", 0.08)),
        )
        _label(
            layer,
            _label_rule("legal", text_format(8, _SECTION, True, True), 6, 0, _QUARTERS_NAMED),
            _label_rule("section", text_format(8.5, _SECTION, True, True), 6, _QUARTERS_NAMED, 110_000),
            _label_rule("section", text_format(5.5, _SECTION), 3, 110_000, _NUMBERED),
        )
    elif name == "quarters":
        layer.renderer().setSymbol(outline("#ddd6c9", 0.1))
        _label(layer, _label_rule("quarter", text_format(7.5, "#a39883"), 1, 0, _QUARTERS_NAMED))
    elif name == "road_allowances":
        layer.renderer().setSymbol(QgsFillSymbol.createSimple({"color": _ROAD, "outline_style": "no"}))
    elif name == "lines":
        _style_lines(layer)
    else:
        _style_road_names(layer)


def _style_lines(layer: QgsVectorLayer) -> None:
    is_meridian = "kind = 'initial meridian'"
    _draw(
        layer,
        ("", is_meridian, QgsLineSymbol.createSimple({"color": _MERIDIAN, "width": "0.5"})),
        (
            "",
            f"kind = 'base line' AND @map_scale > {FARTHEST['townships'] * 1.01}",
            QgsLineSymbol.createSimple({"color": "#c3c8d0", "width": "0.12"}),
        ),
    )
    rule = _label_rule(f"if({is_meridian}, name, NULL)", text_format(7, _MERIDIAN, False, True), 8)
    rule.settings().placement = compat.ALONG_LINE
    rule.settings().dist = 0.8
    rule.settings().lineSettings().setMergeLines(True)
    _label(layer, rule)


def _style_road_names(layer: QgsVectorLayer) -> None:
    """Along the top and the left of the map, as in a road atlas."""
    layer.setRenderer(QgsNullSymbolRenderer())
    rules = [
        _label_rule("name", text_format(7.5, _ROAD_NAME, False, True), 9, 0, 110_000),
        _label_rule("name", text_format(5.5, _ROAD_NAME, False, True), 9, 110_000, 180_000),
        _label_rule("if(is_main, name, NULL)", text_format(6, _ROAD_NAME, False, True), 9, 180_000),
    ]
    for rule in rules:
        along = rule.settings().lineSettings()
        rule.settings().placement = compat.ALONG_LINE
        rule.settings().dist = 0.5
        along.setPlacementFlags(compat.ABOVE_LINE)
        along.setLineAnchorPercent(0)
        along.setAnchorType(QgsLabelLineSettings.AnchorType.HintOnly)
    _label(layer, *rules)


def style_entries(layer: QgsVectorLayer, kinds: Sequence[str], has_flags: bool, is_labelled: bool) -> None:
    """`kinds` are the values to colour by. Without them, what is flagged has a colour of its own."""
    if kinds:
        classes = [
            (kind[:_LONGEST_IN_LEGEND], f"kind = {QgsExpression.quotedString(kind)}")
            for kind in kinds
            if kind
        ]
        colours = list(_KIND_COLOURS[: len(classes)])
        if "" in kinds:
            named = ", ".join(map(QgsExpression.quotedString, filter(None, kinds)))
            classes.append((tr("Other"), f"coalesce(kind, '') NOT IN ({named})" if named else ""))
            colours.append(_KIND_COLOURS[-1])
    else:
        classes = [(tr("Placed"), "to_check = 0"), (tr("To check"), "to_check = 1")][: 1 + has_flags]
        colours = [styles.OK_COLOUR, styles.FLAGGED_COLOUR]
    kind = layer.geometryType()
    _draw(layer, *((*each, _symbol(kind, colour)) for each, colour in zip(classes, colours)))
    if not is_labelled:
        return
    is_land = kind == compat.POLYGONS
    both = "concat(short, if(short <> '' AND name <> '', '\\n', ''), wordwrap(name, 13))"
    name = f"coalesce(nullif({both}, ''), number)"
    rules = [
        _label_rule(name, text_format(9, INK, True, True), 10, 0, _QUARTERS_NAMED),
        _label_rule(name, text_format(6.5, INK, True, True), 10, _QUARTERS_NAMED, 55_000),
        _label_rule(
            "coalesce(nullif(short, ''), number)", text_format(6, INK, True, True), 10, 55_000, _NAMED
        ),
        _label_rule("number", text_format(6.5, INK, True, True), 10, _NAMED, 180_000),
        _label_rule("number", text_format(6, INK, True, True), 10, 180_000),
    ]
    for rule in rules if not is_land else rules[-1:]:
        rule.settings().placement = compat.ALONG_LINE if kind == compat.LINES else compat.AROUND_POINT
        rule.settings().dist = 1.3
    _label(layer, *rules)


def _symbol(kind: object, colour: str) -> QgsSymbol:
    if kind == compat.POINTS:
        return QgsMarkerSymbol.createSimple({"color": colour, "outline_color": "white", "size": "2.2"})
    if kind == compat.LINES:
        return QgsLineSymbol.createSimple({"color": colour, "width": "0.7"})
    edge = QColor(*map(int, colour.split(","))).darker(125).name()
    look = {"color": f"{colour},150", "outline_color": edge, "joinstyle": "miter"}
    # An edge 25 m wide, kept between 0.16 and 0.35 mm, so that it never swamps a small parcel
    look |= {"outline_width": "25", "outline_width_unit": "MapUnit"}
    look["border_width_map_unit_scale"] = "3x:0,0,1,0.16,1,0.35"
    symbol = QgsFillSymbol.createSimple(look)
    add_dot(symbol, f"@map_scale > {_DOTS_FROM} AND acres < 1000")
    return symbol


def _draw(layer: QgsVectorLayer, *rules: tuple[str, str, QgsSymbol]) -> None:
    root = QgsRuleBasedRenderer.Rule(None)
    for title, condition, symbol in rules:
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, condition, title))
    layer.setRenderer(QgsRuleBasedRenderer(root))


def _label_rule(
    expression: str,
    text: QgsTextFormat,
    priority: int,
    nearest: int = 0,
    farthest: int = 0,
    may_move: bool = False,
) -> QgsRuleBasedLabeling.Rule:
    """Shown above the scale `nearest`, and up to `farthest`."""
    label = QgsPalLayerSettings()
    label.fieldName, label.isExpression, label.priority = expression, True, priority
    label.placement = compat.WITHIN_POLYGON if may_move else compat.OVER_POINT
    label.multilineAlign = compat.CENTRED_LINES
    label.centroidWhole = label.centroidInside = not may_move
    label.fitInPolygonOnly = may_move
    label.obstacleSettings().setIsObstacle(False)
    label.setFormat(text)
    return QgsRuleBasedLabeling.Rule(label, round(nearest * 1.01), round(farthest * 1.01))


def _label(layer: QgsVectorLayer, *rules: QgsRuleBasedLabeling.Rule) -> None:
    root = QgsRuleBasedLabeling.Rule(None)
    for rule in rules:
        root.appendChild(rule)
    layer.setLabeling(QgsRuleBasedLabeling(root))
    layer.setLabelsEnabled(True)
