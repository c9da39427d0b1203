"""`dls:grid`: the survey's layers in a styled GeoPackage."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from osgeo import gdal, ogr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputMultipleLayers,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from .. import compat
from ..dls_gis.errors import FileError
from ..dls_gis.layers import grid_layers, schema, styles
from ..dls_gis.lookup.results import cells
from ..dls_gis.saving.geopackage import OWN_LAYERS_KEY
from ..dls_gis.saving.safe import replacing_all
from ..i18n import tr
from ..reference import nad27
from . import geometry
from .algorithm import Algorithm, Parameters, Run
from .columns import feature, fields_of
from .grid_area import chosen_area
from .rows import refuse_input

# GDAL before 3.7, and so QGIS 3.22, warns of any later version.
_GEOPACKAGE_VERSION = "1.2"


class Grid(Algorithm):
    def __init__(self) -> None:
        super().__init__()
        self._to_load: dict[str, str] = {}

    def name(self) -> str:
        return "grid"

    def displayName(self) -> str:
        return tr("Survey grid to GeoPackage")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Writes the survey's layers to a GeoPackage that opens as a labelled township map. Choose "
                "the area in one way: an extent, a layer, or a meridian with any townships and ranges. "
                "Parcels that meet an extent or a layer come whole."
            ),
            tr(
                "The file is written whole or not at all. An earlier grid is replaced, but a GeoPackage "
                "that holds other layers is left as it is."
            ),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True))
        mask = tr("Or the shapes of a layer")
        self.add(QgsProcessingParameterFeatureSource("MASK", mask, [compat.ANY_SHAPES], optional=True))
        self.add(QgsProcessingParameterString("MERIDIAN", tr("Or a meridian (W4)"), optional=True))
        self.add(QgsProcessingParameterString("TOWNSHIPS", tr("Its townships (21-24, 30)"), optional=True))
        self.add(QgsProcessingParameterString("RANGES", tr("Its ranges (16-18)"), optional=True))
        labels = {
            "townships": tr("Townships"),
            "sections": tr("Sections"),
            "quarters": tr("Quarter sections"),
            "lsds": tr("Legal subdivisions (LSDs)"),
            "road_allowances": tr("Road allowances"),
            "corners": tr("Section corners"),
            "lines": tr("Meridians, base lines and correction lines"),
            "jogs": tr("Jogs"),
            "nts_units": tr("NTS quarter units (British Columbia)"),
        }
        self.add_choice("LAYERS", tr("Layers"), labels, schema.DEFAULT_LAYERS)
        self.add_crs()
        self.add(QgsProcessingParameterBoolean("LOAD", tr("Add the layers to the project"), True))
        self.add_model()
        self.add(QgsProcessingParameterFileDestination("OUTPUT", tr("Grid"), "GeoPackage (*.gpkg)"))
        self.add_output(QgsProcessingOutputMultipleLayers("OUTPUT_LAYERS", tr("Layers of the grid")))

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> Any:
        """A layer that is only being read holds no lock, and would go on showing the old file."""
        target = self.parameterAsFileOutput(parameters, "OUTPUT", context)
        if context.project() and os.path.isfile(target):
            paths = (layer.source().partition("|")[0] for layer in context.project().mapLayers().values())
            if any(os.path.isfile(path) and os.path.samefile(path, target) for path in paths):
                refusal = tr("{file} is open in this project. Remove its layers, or choose another name")
                return False, refusal.format(file=target)
        return super().checkParameterValues(parameters, context)

    def work(self, run: Run) -> dict[str, Any]:
        target = self.parameterAsFileOutput(run.parameters, "OUTPUT", run.context)
        if not target.lower().endswith(".gpkg"):
            raise FileError(tr("The grid is a GeoPackage: end the name {file} in .gpkg").format(file=target))
        names, crs = run.choices("LAYERS"), run.output_crs()
        reference, old_datum, area = (
            run.reference(crs),
            nad27(run.context.transformContext()),
            chosen_area(run, names),
        )
        sizes = [grid_layers.per_township(name) for name in names]

        def batches(place: int) -> Iterable[list[QgsFeature]]:
            run.feedback.pushInfo(tr("Writing {layer}").format(layer=names[place]))
            for batch in grid_layers.batches(run.model, area, names[place], geometry.subtract, old_datum):
                rows = map(list, zip(*map(cells, batch.columns.values())))
                yield list(
                    map(feature, rows, geometry.geometries(batch.shapes.transformed(reference.from_model)))
                )
                run.progress((sum(sizes[:place]) + batch.done * sizes[place]) / sum(sizes))

        metadata = schema.grid_metadata(run.model, names, reference, old_datum)
        refuse_input(run, "MASK", target)
        with replacing_all([target], overwrite=True, layers=names) as (temporary,):
            counts = {name: _write(temporary, name, crs, batches(n)) for n, name in enumerate(names)}
            _finish(temporary, counts, {**metadata, OWN_LAYERS_KEY: json.dumps(names)})
            run.progress(1)
        sources = {name: f"{target}|layername={name}" for name in names}
        self._to_load = sources if run.flag("LOAD") else {}
        return {"OUTPUT": target, "OUTPUT_LAYERS": list(sources.values())}

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> dict[str, Any]:
        """Processing would open the layers without their stored styles."""
        for name, source in self._to_load.items() if context.project() else ():
            layer = QgsVectorLayer(source, name, "ogr")
            if context.temporaryLayerStore().addMapLayer(layer) is None:
                raise QgsProcessingException(tr("Cannot open {layer}").format(layer=source))
            details = QgsProcessingContext.LayerDetails(name, context.project(), name)
            details.forceName = True
            context.addLayerToLoadOnCompletion(layer.id(), details)
        return {}


def _write(
    path: Path, name: str, crs: QgsCoordinateReferenceSystem, batches: Iterable[list[QgsFeature]]
) -> int:
    """Add a layer to the file, and return the number of its features."""
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName = "GPKG", name
    options.datasourceOptions = [f"VERSION={_GEOPACKAGE_VERSION}"]
    if path.exists():
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    kind, fields = compat.wkb_type(schema.LAYERS[name].geometry_type), fields_of(schema.LAYERS[name].fields)
    writer = QgsVectorFileWriter.create(
        str(path), fields, kind, crs, QgsCoordinateTransformContext(), options
    )
    try:
        count = 0
        for rows in batches:
            if writer.hasError() or not writer.addFeatures(rows):
                break
            count += len(rows)
        if writer.hasError():
            raise OSError(writer.errorMessage())
        return count
    finally:
        del writer  # Only this closes the file.


def _finish(path: Path, counts: dict[str, int], metadata: dict[str, str]) -> None:
    """Check the file, as QGIS does not report a failure to close it, and add the metadata and styles."""
    try:
        package = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE)
        held = {}
        for name in counts:
            if package.GetLayerByName(name).TestCapability(ogr.OLCFastSpatialFilter):  # written last
                held[name] = package.GetLayerByName(name).GetFeatureCount()
            package.GetLayerByName(name).SetMetadata(metadata)
    except (AttributeError, RuntimeError):  # GDAL gives None, or raises, as it was last told to.
        held = {}
    finally:
        package = None
    if held != counts:
        raise OSError(tr("not all of it was written, so the disk may be full"))
    styles.store(path)
