"""The print layout, which stays in the project, and its PDF. This runs on the interface's thread."""

from __future__ import annotations

import math
from base64 import b64encode
from collections.abc import Collection
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFillSymbol,
    QgsLayoutExporter,
    QgsLayoutFrame,
    QgsLayoutItemAttributeTable,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapOverview,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemScaleBar,
    QgsLayoutMeasurement,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsLayoutTable,
    QgsLayoutTableColumn,
    QgsLayoutTableStyle,
    QgsLegendRenderer,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from .. import compat
from ..dls_gis.geodesy.units import MILE_M
from ..dls_gis.saving.safe import replacing
from ..i18n import tr
from ..layer_files import BACKDROP, add_group, open_layer
from ..processing.grid import layer_titles
from . import listing, looks, pages
from .draft import Draft
from .looks import GREY, INK, text_format
from .pages import Box, Map

_NORTH = Path(__file__).parents[1] / "icons/north.svg"
_BAR_MM, _POINT_MM = 34, 25.4 / 72


def print_map(draft: Draft, project: QgsProject, pdf: Path) -> str:
    """Gives the name of the layout. If the PDF cannot be written, the project is left as it was."""
    titles = {"parcels": tr("Parcels"), "points": tr("Points"), "routes": tr("Lines"), "listing": tr("Table")}
    titles |= {"road_names": tr("Road names"), **layer_titles()}
    names = [*draft.own_layers, *draft.grid_layers, "listing"]
    layers = {name: open_layer(draft.path, name, titles[name]) for name in names}
    for name in draft.grid_layers:
        looks.style_grid(name, layers[name])
    for name in draft.own_layers:
        is_labelled = draft.is_labelled and (name != "parcels" or len(draft.own_layers) == 1)
        looks.style_entries(layers[name], draft.kinds, draft.has_flags, is_labelled)

    manager, title = project.layoutManager(), draft.wishes.title
    name = next(n for i in count(1) if not manager.layoutByName(n := title + f" ({i})" * (i > 1)))
    group = add_group(project, tr("Printed map: {title}").format(title=name), layers.values(), -1)
    group.setItemVisibilityChecked(False)
    try:
        layout = _Sheets(draft, project, layers).layout
        layout.setName(name)
        layout.setCustomProperty(BACKDROP, True)  # It has a grid of its own.
        _export(layout, pdf)
    except Exception:
        project.removeMapLayers([layer.id() for layer in layers.values()])
        project.layerTreeRoot().removeChildNode(group)
        with suppress(OSError):  # Windows may still hold it.
            draft.path.unlink()
        raise
    return name if manager.addLayout(layout) else ""


def _export(layout: QgsPrintLayout, pdf: Path) -> None:
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.forceVectorOutput, settings.appendGeoreference, settings.exportMetadata = True, False, False
    settings.textRenderFormat = compat.TEXT_AS_TEXT
    with replacing(pdf, overwrite=True) as temporary:
        result = QgsLayoutExporter(layout).exportToPdf(str(temporary), settings)
        if result != QgsLayoutExporter.ExportResult.Success:
            raise OSError(tr("QGIS could not make the PDF"))


class _Sheets:
    """Lays out the pages, one after another."""

    def __init__(self, draft: Draft, project: QgsProject, layers: dict[str, QgsVectorLayer]) -> None:
        self._draft, self._layers, self._page = draft, layers, -1
        self._body = pages.body(draft.wishes.paper)
        self.layout = QgsPrintLayout(project)
        main = self._map_page(draft.maps[0], draft.summary)
        self.layout.setReferenceMap(main)
        if draft.table_box:
            table = self._table()
            self._add_frame(table, draft.table_box)
            self._fill(table)
        if draft.key_map:
            self._outline(main, self._map(draft.key_map, "key map", ("townships", "sections", "lines")))
        for place, close_up in enumerate(draft.maps[1:], 1):
            words = tr("Close-up {number} of {count}").format(number=place, count=len(draft.maps) - 1)
            self._map_page(close_up, words)
        if not draft.table_box:
            self._table_pages()

    def _new_page(self) -> None:
        page = QgsLayoutItemPage(self.layout)
        page.setPageSize(QgsLayoutSize(*pages.PAPERS[self._draft.wishes.paper]))
        self.layout.pageCollection().addPage(page)
        self._page += 1

    def _head(self, subtitle: str) -> None:
        title, body = self._draft.wishes.title, self._body
        size = max(_fitting_points(title, body.width, 20), 9)
        self._text("title", title, Box(body.x, pages.MARGIN - 1.5, body.width, 10.5), size, INK, True)
        size = _fitting_points(subtitle, body.width, 9.5)
        self._text("summary", subtitle, Box(body.x, pages.MARGIN + 9, body.width, 6), size, GREY)

    def _map_page(self, shown: Map, subtitle: str) -> QgsLayoutItemMap:
        self._new_page()
        self._head(subtitle)
        item, body = self._map(shown, "map", self._draft.grid_layers), self._body
        top = body.bottom + 2.5
        arrow = QgsLayoutItemPicture(self.layout)
        arrow.setPicturePath("base64:" + b64encode(_NORTH.read_bytes()).decode(), compat.SVG_PICTURE)
        arrow.setLinkedMap(item)
        self._place(arrow, "north arrow", Box(body.x, top, 6.5, 13))
        for place, unit in enumerate(((compat.MILES, MILE_M, "mi"), (compat.KILOMETRES, 1000, "km"))):
            self._scale_bar(item, shown.scale, *unit, Box(body.x + 9, top - 1 + 7 * place, _BAR_MM, 7))
        scale = f"1:[% format_number(map_get(item_variables('{item.id()}'), 'map_scale'), 0) %]"
        date = QDate.currentDate().toString(Qt.DateFormat.ISODate)
        self._text("scale", f"{scale}\n{date}", Box(body.x + 57, top, 26, 13), 8, INK)
        self._text("caution", self._draft.footnote, Box(body.x + 84, top, body.width - 84, 14), 6.5, GREY)
        if self._draft.legend_columns:
            self._legend(
                item, Box(body.x, shown.box.bottom + 0.8, body.width, body.bottom - shown.box.bottom)
            )
        return item

    def _map(self, shown: Map, name: str, grid: Collection[str]) -> QgsLayoutItemMap:
        """On a projection of its own, so that north is up, and the scale true, at its middle."""
        item = QgsLayoutItemMap(self.layout)
        self._place(item, name, shown.box)
        datum = "+ellps=clrk66" if self._draft.is_1908 else "+datum=NAD83"
        centre = f"+lon_0={shown.lon:.6f} +lat_0={shown.lat:.6f}"
        item.setCrs(QgsCoordinateReferenceSystem.fromProj(f"+proj=tmerc {centre} {datum} +units=m +no_defs"))
        x, y = shown.box.width * shown.scale / 2000, shown.box.height * shown.scale / 2000
        item.setExtent(QgsRectangle(-x, -y, x, y))
        drawn = [*self._draft.own_layers, *(name for name in self._draft.grid_layers if name in grid)]
        item.setLayers([self._layers[name] for name in drawn])
        item.setKeepLayerSet(True)
        item.setMapFlags(QgsLayoutItemMap.MapItemFlags())
        item.setFrameEnabled(True)
        item.setFrameStrokeColor(QColor(INK))
        item.setFrameStrokeWidth(QgsLayoutMeasurement(0.3))
        return item

    def _outline(self, shown: QgsLayoutItemMap, on: QgsLayoutItemMap) -> None:
        overview = QgsLayoutItemMapOverview(shown.id(), on)
        overview.setLinkedMap(shown)
        look = {"style": "no", "outline_color": "#c4302b", "outline_width": "0.35"}
        overview.setFrameSymbol(QgsFillSymbol.createSimple(look))
        on.overviews().addOverview(overview)

    def _scale_bar(
        self, on: QgsLayoutItemMap, scale: int, unit: Any, metres: float, name: str, box: Box
    ) -> None:
        most = _BAR_MM * scale / 1000 / metres / 2
        power = 10 ** math.floor(math.log10(most))
        bar = QgsLayoutItemScaleBar(self.layout)
        bar.setLinkedMap(on)
        bar.setStyle("Line Ticks Up")
        bar.setUnits(unit)
        bar.setUnitLabel(name)
        bar.setUnitsPerSegment(
            max(step * power for step in (1, 2.5 if power < 1 else 2, 5) if step * power <= most)
        )
        bar.setNumberOfSegments(2)
        bar.setNumberOfSegmentsLeft(0)
        bar.setHeight(1.3)
        bar.setLabelBarSpace(0.8)
        bar.setTextFormat(text_format(6.5))
        self._place(bar, f"scale bar, {name}", box)

    def _legend(self, on: QgsLayoutItemMap, box: Box) -> None:
        legend = QgsLayoutItemLegend(self.layout)
        legend.setLinkedMap(on)
        legend.setAutoUpdateModel(False)
        legend.model().rootGroup().clear()
        node = legend.model().rootGroup().addLayer(self._layers[self._draft.own_layers[-1]])
        QgsLegendRenderer.setNodeLegendStyle(node, compat.HIDDEN_IN_LEGEND)
        compat.set_legend_format(legend, text_format(8))
        compat.tighten_legend(legend)
        legend.setSymbolWidth(5)
        legend.setSymbolHeight(3)
        legend.setBoxSpace(0.3)
        legend.setColumnSpace(6)
        legend.setColumnCount(self._draft.legend_columns)
        legend.setSplitLayer(True)
        legend.setBackgroundEnabled(False)
        self._place(legend, "legend", box)

    def _table(self) -> QgsLayoutItemAttributeTable:
        table = QgsLayoutItemAttributeTable.create(self.layout)
        self.layout.addMultiFrame(table)
        table.setMaximumNumberOfFeatures(1)
        table.setVectorLayer(self._layers["listing"])
        columns = []
        for place, column in enumerate(self._draft.listing.columns):
            columns.append(QgsLayoutTableColumn(column.heading))
            columns[-1].setAttribute(f"column_{place}")
            columns[-1].setWidth(column.width)
            columns[-1].setHAlignment(
                Qt.AlignmentFlag.AlignRight if column.is_number else Qt.AlignmentFlag.AlignLeft
            )
        table.setColumns(columns)
        table.refreshAttributes()  # QGIS would measure the old columns' cells, and overrun its memory.
        table.setHeaderTextFormat(text_format(listing.POINTS, INK, True))
        table.setContentTextFormat(text_format(listing.POINTS))
        table.setHeaderMode(QgsLayoutTable.HeaderMode.AllFrames)
        table.setCellMargin(listing.CELL_MARGIN)
        table.setVerticalGrid(False)
        table.setGridStrokeWidth(0.1)
        table.setGridColor(QColor("#c3c8d0"))
        heading = QgsLayoutTableStyle()
        heading.enabled, heading.cellBackgroundColor = True, QColor("#e9ecf0")
        table.setCellStyle(QgsLayoutTable.CellStyleGroup.HeaderRow, heading)
        return table

    def _table_pages(self) -> None:
        table, columns, first = self._table(), pages.table_columns(self._draft.wishes.paper), self._page + 1
        # Each frame repeats the heading, and may end a row short.
        for place in range(math.ceil(self._draft.listing.height / (columns[0].height - 15))):
            if place % len(columns) == 0:
                self._new_page()
            self._add_frame(table, columns[place % len(columns)])
        self._fill(table)
        while table.frames()[-1].isEmpty():
            table.removeFrame(table.frameCount() - 1)
        last = table.frames()[-1].page()
        for spare in range(self._page, last, -1):
            self.layout.pageCollection().deletePage(spare)
        for page in range(first, last + 1):
            self._page = page
            self._head(self._draft.summary)

    def _fill(self, table: QgsLayoutItemAttributeTable) -> None:
        """Last of all, since QGIS measures every cell again at each change."""
        table.setMaximumNumberOfFeatures(len(self._draft.listing.columns[0].cells))

    def _add_frame(self, table: QgsLayoutItemAttributeTable, box: Box) -> None:
        frame = QgsLayoutFrame(self.layout, table)
        frame.setId(f"table {table.frameCount() + 1}")  # noqa: QGS202
        frame.attemptResize(QgsLayoutSize(box.width, box.height))
        frame.attemptMove(QgsLayoutPoint(box.x, box.y), page=self._page)
        table.addFrame(frame)

    def _text(
        self, name: str, words: str, box: Box, points: float, colour: str, is_bold: bool = False
    ) -> None:
        label = QgsLayoutItemLabel(self.layout)
        label.setText(words)
        label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
        label.setHAlign(Qt.AlignmentFlag.AlignLeft)
        compat.set_label_format(label, text_format(points, colour, is_bold))
        self._place(label, name, box)

    def _place(self, item: Any, name: str, box: Box) -> None:
        item.setId(f"{name}, page {self._page + 1}" if self._page else name)  # noqa: QGS202
        self.layout.addLayoutItem(item)
        item.attemptResize(QgsLayoutSize(box.width, box.height))
        item.attemptMove(QgsLayoutPoint(box.x, box.y), page=self._page)


def _fitting_points(words: str, width: float, most: float) -> float:
    font = QFont()
    font.setBold(True)
    font.setPixelSize(100)
    return float(min(most, 98 * width / _POINT_MM / max(QFontMetricsF(font).horizontalAdvance(words), 1)))
