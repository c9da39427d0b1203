"""`dls:reversegeocode`: coordinates to descriptions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from qgis.core import QgsProcessingParameterFeatureSink, QgsProcessingParameterFeatureSource

from .. import compat, settings
from ..dls_gis.columns.tally import Tally
from ..dls_gis.lookup import extras
from ..dls_gis.lookup.results import RESULTS, REVIEW
from ..dls_gis.lookup.reversing import reverse_points
from ..i18n import tr
from ..tables.results import ResultFields
from . import geometry
from .algorithm import Algorithm, Run
from .columns import EARLIER, result_columns
from .rows import Sink, chunks, declare_counts, report


class ReverseGeocode(Algorithm):
    def name(self) -> str:
        return "reversegeocode"

    def displayName(self) -> str:
        return tr("Coordinates to descriptions")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Names the parcel at each point of a layer, in any CRS. A line or polygon is taken at a "
                "point on its middle. A point on a road allowance gets the parcel to its east or north."
            ),
            tr(
                "Your fields and shapes are kept, and dls_legal, dls_lat, dls_lon, dls_acc_m, dls_status "
                "and dls_note are added. The note names any other parcel that the point may be in."
            ),
        )

    def initAlgorithm(self, config: Any = None) -> None:
        self.add(QgsProcessingParameterFeatureSource("INPUT", tr("Points"), [compat.ANY_SHAPES]))
        self.add_level(settings.level())
        self.add_extras()
        self.add_form()
        self.add_model()
        self.add(QgsProcessingParameterFeatureSink("OUTPUT", tr("Described")))
        declare_counts(self)

    def work(self, run: Run) -> dict[str, Any]:
        source, level, form = run.source(), run.choice("LEVEL"), run.choice("FORM")
        reference = run.reference(source.sourceCrs())
        chosen = run.extras()
        added = {**RESULTS, **REVIEW, **extras.types(chosen)}
        extension, tally = ResultFields(source.fields(), added, EARLIER, run.warn), Tally()
        sink = Sink(run, "OUTPUT", extension.fields, source.wkbType(), source.sourceCrs(), own_shapes=True)
        for features in chunks(run, source):
            x, y, is_other = np.array([geometry.middle(feature.geometry()) for feature in features]).T
            results = reverse_points(
                run.model, *reference.unproject(x, y), level, reference, is_other > 0
            ).results
            columns = result_columns(
                results, form, extras.columns(run.model, results, chosen, reference, True)
            )
            extension.fill(features, columns.values())
            sink.add(features)
            tally.add(columns)
        return {"OUTPUT": sink.id, **report(run, tally)}
