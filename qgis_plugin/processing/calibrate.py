"""`dls:calibrate`: a model fitted to the user's own survey data."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingOutputString,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
)

from .. import compat, settings
from ..dls_gis.calibration.alberta_posts import open_posts
from ..dls_gis.calibration.model import calibrate
from ..dls_gis.calibration.reading import Choices, read_survey
from ..dls_gis.columns.headings import PART_ROLES
from ..dls_gis.columns.table import Rows, Table
from ..dls_gis.datums.reference import Reference
from ..dls_gis.errors import DLSError, FileError
from ..dls_gis.ground.model import Model, shipped
from ..dls_gis.saving.safe import check_target, replacing
from ..events import events
from ..i18n import said, tr
from ..tables.finding import in_plain_words
from . import geometry
from .algorithm import POINT_ROLES, TEXT_ROLES, Algorithm, Run, field_parameter
from .rows import given_table, refuse_input

_ROLES = (*TEXT_ROLES, "corner", *POINT_ROLES)


class Calibrate(Algorithm):
    reads_spreadsheets = True

    def __init__(self) -> None:
        super().__init__()
        self._made: tuple[str, bool] | None = None

    def name(self) -> str:
        return "calibrate"

    def displayName(self) -> str:
        return tr("Fit a model to survey data")

    def paragraphs(self) -> Sequence[str]:
        return (
            tr(
                "Moves the grid onto your own survey data: section, quarter or LSD polygons, or points at "
                "labelled corners. A province's own file needs no other choice. The model follows your data, "
                "and fades into the shipped model within six miles of it."
            ),
            tr("The plugin can then use the model for all that it does. The log gives the residuals."),
        )

    def model_for(self, named: str) -> Model:
        """A fit starts from the shipped model, whatever the settings name."""
        return shipped()

    def initAlgorithm(self, config: Any = None) -> None:
        data = tr("Survey data")
        self.add(QgsProcessingParameterFeatureSource("INPUT", data, [compat.ANY_TABLE], optional=True))
        self.add(QgsProcessingParameterFile("POSTS", tr("Or Alberta's file of posts (.SEQ)"), optional=True))
        self.add_meridian()
        self.add(QgsProcessingParameterString("CREDIT", tr("Credit for the data"), optional=True))
        self.add(QgsProcessingParameterBoolean("USE", tr("Use this model from now on"), False))
        self.add_fields("description", *PART_ROLES, "corner", *POINT_ROLES, advanced=True)
        self.add_from_crs()
        self.add(QgsProcessingParameterFileDestination("OUTPUT", tr("Model file"), "DLS (*.dlsmodel)"))
        self.add_output(QgsProcessingOutputString("REPORT", tr("Report")))

    def work(self, run: Run) -> dict[str, Any]:
        target = self.parameterAsFileOutput(run.parameters, "OUTPUT", run.context)
        posts = run.text("POSTS")
        if bool(posts) == run.is_given("INPUT"):
            raise DLSError(tr("Choose either a layer of survey data or Alberta's file of posts"))
        refuse_input(run, "INPUT", target)
        check_target(target, overwrite=True, inputs=[posts] if posts else [])

        def reference(crs: Any) -> Reference:
            return run.reference(QgsCoordinateReferenceSystem(crs))  # The core may name one by its code.

        with ExitStack() as stack:
            table, columns = (stack.enter_context(open_posts(posts)), {}) if posts else _table(run)
            name = os.path.basename(posts) if posts else run.input_name()
            if table is None:
                raise FileError(tr("{file} is not Alberta's file of posts").format(file=posts))
            choices = Choices(columns, run.text("MERIDIAN") or None, run.crs("FROM_CRS"))
            table = replace(table, batches=_stoppable(table.batches, run))
            with in_plain_words(table.names):
                survey = read_survey(name, [(name, table)], choices, reference, run.tell)
        credit = run.text("CREDIT") or f"Calibrated to {name}."
        result = calibrate(survey, credit, lambda words: run.warn(said(words)))
        run.progress(1)
        with replacing(target, overwrite=True) as temporary:
            temporary.write_bytes(result.content)
        report = said("\n".join(result.report()))
        run.feedback.pushConsoleInfo(report)
        self._made = target, run.flag("USE")
        return {"OUTPUT": target, "REPORT": report}

    def postProcessAlgorithm(self, context: QgsProcessingContext, feedback: Any) -> dict[str, Any]:
        if self._made:
            path, is_wanted = self._made
            if is_wanted:
                settings.use_model(Path(path))
            events.calibrated.emit(path, is_wanted)
        return {}


def _table(run: Run) -> tuple[Table, dict[str, str]]:
    """With its shapes as WKB, and the columns that the user named."""
    given = given_table(run, map(field_parameter, _ROLES))
    crs = run.source().sourceCrs() if given.table.geometry_type else None
    chunks = given.chunks(range(len(given.table.names)), True, lambda share: run.progress(0.6 * share))
    table = replace(
        given.table,
        batches=(_with_wkb(chunk.rows) for chunk in chunks),
        crs=crs if crs and crs.isValid() else None,
    )
    return table, run.named_columns(given.fields, _ROLES)


def _with_wkb(rows: Rows) -> Rows:
    if rows.shapes is None:
        return rows
    wkb = [None if shape is None else bytes(geometry.without_curves(shape).asWkb()) for shape in rows.shapes]
    return replace(rows, shapes=np.array(wkb, dtype=object))


def _stoppable(batches: Iterator[Rows], run: Run) -> Iterator[Rows]:
    for rows in batches:
        run.check()
        yield rows
