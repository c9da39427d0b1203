"""What the algorithms share: their common parameters, and how they fail."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterString,
)
from qgis.PyQt.QtGui import QIcon

from .. import compat, settings
from ..dls_gis.errors import DLSError
from ..dls_gis.ground.model import Model, load
from ..i18n import said, tr
from ..reference import CrsReference, from_proj_string, native_crs, reference_for

Parameters = dict[str, Any]


class Cancelled(Exception):
    """Unwinds a run that the user has stopped."""


class Run:
    """One run of an algorithm: its parameters as values, and its way to the user."""

    def __init__(
        self,
        algorithm: Algorithm,
        parameters: Parameters,
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
    ) -> None:
        self.algorithm, self.parameters, self.context, self.feedback = (
            algorithm,
            parameters,
            context,
            feedback,
        )
        named = self.text("MODEL")
        self.model: Model = load(named) if named else settings.model()

    def text(self, name: str) -> str:
        return str(self.algorithm.parameterAsString(self.parameters, name, self.context) or "").strip()

    def flag(self, name: str) -> bool:
        return bool(self.algorithm.parameterAsBoolean(self.parameters, name, self.context))

    def is_given(self, name: str) -> bool:
        return compat.plain(self.parameters.get(name)) not in (None, "")

    def choice(self, name: str) -> str:
        place: int = self.algorithm.parameterAsEnum(self.parameters, name, self.context)
        return self.algorithm.choices[name][place]

    def choices(self, name: str) -> list[str]:
        places = self.algorithm.parameterAsEnums(self.parameters, name, self.context)
        return [self.algorithm.choices[name][place] for place in dict.fromkeys(places)]

    def source(self, name: str = "INPUT") -> QgsProcessingFeatureSource:
        source = self.algorithm.parameterAsSource(self.parameters, name, self.context)
        if source is None:
            raise QgsProcessingException(self.algorithm.invalidSourceError(self.parameters, name))
        return source

    def output_crs(self) -> QgsCoordinateReferenceSystem:
        if not self.is_given("CRS"):
            return native_crs(self.model)
        crs = self.algorithm.parameterAsCrs(self.parameters, "CRS", self.context)
        if isinstance(self.parameters["CRS"], str) and "+proj=" in self.parameters["CRS"]:
            crs = from_proj_string(self.parameters["CRS"])
        if not crs.isValid() and isinstance(self.parameters["CRS"], str):
            raise DLSError(
                tr("Unknown coordinate system (CRS) {crs!r}: give a code like EPSG:4269").format(
                    crs=self.text("CRS")
                )
            )
        return crs if crs.isValid() else native_crs(self.model)

    def reference(self, crs: QgsCoordinateReferenceSystem) -> CrsReference:
        """Also tells the user how the datum was reached."""
        reference = reference_for(crs, self.model, self.context.transformContext())
        if reference.note:
            self.feedback.pushWarning(said(reference.note))
        return reference

    def check(self) -> None:
        if self.feedback.isCanceled():
            raise Cancelled

    def progress(self, share: float) -> None:
        self.feedback.setProgress(100 * min(share, 1))
        self.check()


class Algorithm(QgsProcessingAlgorithm):
    """A subclass gives its `name`, `displayName`, `paragraphs` of help, `initAlgorithm` and `work`."""

    def __init__(self) -> None:
        super().__init__()
        self.choices: dict[str, list[str]] = {}

    def paragraphs(self) -> Sequence[str]:
        raise NotImplementedError

    def work(self, run: Run) -> dict[str, Any]:
        raise NotImplementedError

    def createInstance(self) -> Algorithm:
        return type(self)()

    def icon(self) -> QIcon:
        return self.provider().icon() if self.provider() else super().icon()

    def tags(self) -> list[str]:
        return ["dls", "ats", "lsd", *tr("legal,land,description,township,section,quarter").split(",")]

    def shortHelpString(self) -> str:
        caution = tr("Not a legal survey. 95% of true positions lie within the accuracy that each row gives.")
        return "\n".join([*self.paragraphs(), caution])

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> Any:
        return super().checkParameterValues(self._numbered(parameters), context)

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        try:
            return self.work(
                Run(self, self._numbered(parameters), context, feedback or QgsProcessingFeedback())
            )
        except Cancelled:
            return {}
        except DLSError as error:
            message = said(error)
        # Raised out here, it holds no frame of the run, and so none of its files.
        raise QgsProcessingException(message)

    def add(self, parameter: Any, advanced: bool = False) -> None:
        if advanced:
            parameter.setFlags(parameter.flags() | compat.ADVANCED)
        if not self.addParameter(parameter):
            raise QgsProcessingException(f"{self.name()} has two parameters of one name")

    def add_output(self, output: Any) -> None:
        if not self.addOutput(output):
            raise QgsProcessingException(f"{self.name()} has two outputs of one name")

    def add_choice(
        self,
        name: str,
        label: str,
        options: Mapping[str, str],
        default: str | Sequence[str],
        advanced: bool = False,
    ) -> None:
        """`options` has labels by name. Stored models hold their places, so new ones go last."""
        names = self.choices[name] = list(options)
        several = not isinstance(default, str)
        places = names.index(default) if isinstance(default, str) else list(map(names.index, default))
        self.add(QgsProcessingParameterEnum(name, label, list(options.values()), several, places), advanced)

    def add_level(self, default: str) -> None:
        levels = {
            "township": tr("Township"),
            "section": tr("Section"),
            "quarter": tr("Quarter section"),
            "lsd": tr("Legal subdivision (LSD)"),
            "nts": tr("NTS quarter unit (British Columbia)"),
        }
        self.add_choice("LEVEL", tr("Level"), levels, default)

    def add_form(self) -> None:
        forms = {
            "canonical": tr("Canonical: NE-16-23-17-W4"),
            "padded": tr("Padded: NE-16-023-17-W4"),
            "long": tr("In words"),
            "short_legal": tr("Alberta short legal: 4;17;23;16;NE"),
            "uwi": tr("As in a well identifier: 04-16-023-17W4"),
        }
        self.add_choice("FORM", tr("Written form"), forms, settings.form(), advanced=True)

    def add_crs(self) -> None:
        self.add(QgsProcessingParameterCrs("CRS", tr("Output CRS (NAD83 if none)"), optional=True))

    def add_model(self) -> None:
        label = tr("Model: ground, 1908 or a calibrated file (as in the settings if empty)")
        self.add(QgsProcessingParameterString("MODEL", label, optional=True), advanced=True)

    def _numbered(self, parameters: Parameters) -> Parameters:
        """QGIS knows options by number only, and scripts read better with `LEVEL=quarter`."""
        numbered = dict(parameters)
        for name, names in self.choices.items():
            given = parameters.get(name)
            items = given if isinstance(given, list) else [given]
            words = [word.strip().lower() for item in items for word in str(item).split(",")]
            if set(words) <= set(names):
                places = list(map(names.index, words))
                numbered[name] = places if len(places) != 1 or isinstance(given, list) else places[0]
        return numbered
