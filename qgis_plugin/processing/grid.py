"""`dls:grid`: the survey's layers in a styled GeoPackage."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from osgeo import gdal, ogr
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingOutputMultipleLayers,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
    QgsVectorLayer,
)

from .. import compat
from ..dls_gis.datums.reference import Reference
from ..dls_gis.errors import FileError
from ..dls_gis.ground.model import Model
from ..dls_gis.layers import grid_layers, schema, styles
from ..dls_gis.lookup.area import Area
from ..dls_gis.lookup.results import cells
from ..dls_gis.saving.geopackage import OWN_LAYERS_KEY
from ..dls_gis.saving.safe import replacing_all
from ..i18n import tr
from ..layer_files import write_layer
from ..reference import nad27
from ..tables.given import Progress
from . import geometry
from .algorithm import Algorithm, Parameters, Run
from .columns import feature, fields_of
from .grid_area import chosen_area
from .rows import refuse_input


class System(NamedTuple):
    """`reference` leads from the model's degrees to `crs`, and `nad27` gives the corners' NAD27 columns."""

    crs: QgsCoordinateReferenceSystem
    reference: Reference
    nad27: Reference


def layer_titles() -> dict[str, str]:
    """Stored models hold their places, so new ones go last."""
    return {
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
        self.add_choice("LAYERS", tr("Layers"), layer_titles(), schema.DEFAULT_LAYERS)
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
        system = System(crs, run.reference(crs), nad27(run.context.transformContext()))
        area = chosen_area(run, names)
        refuse_input(run, "MASK", target)
        write_grid(Path(target), run.model, area, names, system, run.progress)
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


def write_grid(
    target: Path, model: Model, area: Area, names: Sequence[str], system: System, progress: Progress
) -> None:
    """Whole, with its styles, or not at all."""
    sizes = [grid_layers.per_township(name) for name in names]

    def batches(place: int) -> Iterable[list[QgsFeature]]:
        for batch in grid_layers.batches(model, area, names[place], geometry.subtract, system.nad27):
            rows = map(list, zip(*map(cells, batch.columns.values())))
            shapes = batch.shapes.transformed(system.reference.from_model)
            yield list(map(feature, rows, geometry.geometries(shapes)))
            progress((sum(sizes[:place]) + batch.done * sizes[place]) / sum(sizes))

    metadata = schema.grid_metadata(model, names, system.reference, system.nad27)
    with replacing_all([target], overwrite=True, layers=names) as (temporary,):
        counts = {}
        for place, name in enumerate(names):
            kind, fields = schema.LAYERS[name]
            counts[name] = write_layer(temporary, name, fields_of(fields), kind, system.crs, batches(place))
        _finish(temporary, counts, {**metadata, OWN_LAYERS_KEY: json.dumps(list(names))})
        progress(1)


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
