"""What tests/qgis/test_geopackage.py checks inside QGIS, on the file that the command line wrote."""

from collections import defaultdict
from pathlib import Path

import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsPointXY,
    QgsRectangle,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize

NAMES = ("corners", "jogs", "lines", "townships", "sections", "quarters", "lsds", "road_allowances")
SIDE_PX = 900


@pytest.fixture
def layers():
    return [QgsVectorLayer(f"{Path.home()}/grid.gpkg|layername={name}", name) for name in NAMES]


def drawn(layers, scale):
    """The labels of each layer round section 16-23-17-W4, and the share of the map that is left blank."""
    settings, side_m = QgsMapSettings(), scale * SIDE_PX / 96 * 0.0254
    settings.setLayers(layers)
    settings.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:26912"))
    settings.setOutputSize(QSize(SIDE_PX, SIDE_PX))
    settings.setOutputDpi(96)
    settings.setExtent(QgsRectangle.fromCenterAndSize(QgsPointXY(407_370, 5_645_970), side_m, side_m))
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    assert not job.errors()
    names, labels, results = (
        {layer.id(): layer.name() for layer in layers},
        defaultdict(set),
        job.takeLabelingResults(),
    )
    for label in results.labelsWithinRect(settings.extent()):
        labels[names[label.layerID]].add(label.labelText)
    image = job.renderedImage()
    samples = [image.pixelColor(x, y).lightness() for x in range(0, SIDE_PX, 7) for y in range(0, SIDE_PX, 7)]
    return labels, sum(sample > 250 for sample in samples) / len(samples)


def test_each_layer_has_its_default_style(layers):
    for layer in layers:
        assert layer.isValid() and layer.featureCount() > 0, layer.name()
        assert layer.loadDefaultStyle()[1], layer.name()


def test_township_scale(layers):
    labels, blank = drawn(layers, 100_000)
    assert any("23" in label and "17" in label for label in labels["townships"])
    assert labels["sections"] == {str(number) for number in range(1, 37)}
    assert not labels["quarters"] and not labels["lsds"]
    assert 0.5 < blank < 0.98


def test_quarter_scale(layers):
    labels, blank = drawn(layers, 12_000)
    assert "16-23-17-W4" in labels["sections"]
    assert labels["quarters"] == {"NE", "NW", "SE", "SW"}
    assert labels["lsds"] == {str(number) for number in range(1, 17)}
    assert 0.5 < blank < 0.995


def test_flagged_rows_are_drawn_apart():
    for name in ("point", "polygon"):
        layer = QgsVectorLayer(f"{Path.home()}/{name}.gpkg|layername={name}", name)
        renderer, context = layer.renderer(), QgsRenderContext()
        context.expressionContext().appendScope(QgsExpressionContextUtils.layerScope(layer))
        renderer.startRender(context, layer.fields())
        colours = []
        for row in layer.getFeatures():
            context.expressionContext().setFeature(row)
            colours += [symbol.color().name() for symbol in renderer.symbolsForFeature(row, context)]
        renderer.stopRender(context)
        assert colours == ["#2b8a3e", "#e87700"]
        assert "NE-16-23-17-W4" in drawn([layer], 30_000)[0][name]
