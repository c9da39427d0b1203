"""What the algorithms share: their common parameters, and how they fail."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFields,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsProcessingParameterCrs,
    QgsProcessingParameterEnum,
    QgsProcessingParameterField,
    QgsProcessingParameterString,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QIcon

from .. import compat, settings
from ..dls_gis.columns.conversion import Settings
from ..dls_gis.columns.headings import PART_ROLES
from ..dls_gis.errors import DLSError
from ..dls_gis.ground.model import Model, load
from ..dls_gis.legal.read import read_meridian
from ..dls_gis.lookup import extras
from ..i18n import said, tr
from ..manual import help_url
from ..reference import CrsReference, from_proj_string, nad27, native_crs, reference_for
from ..tables.given import spreadsheet_file

Parameters = dict[str, Any]
TEXT_ROLES, POINT_ROLES = ("description", *PART_ROLES), ("x", "y")


def field_parameter(role: str) -> str:
    return "FIELD" if role == "description" else f"{role.upper()}_FIELD"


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
        self.model = algorithm.model_for(self.text("MODEL"))
        self.closing = ExitStack()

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

    def field(self, name: str, fields: QgsFields) -> int:
        """The place of the field that a parameter names, or -1 if it names none."""
        wanted = self.text(name)
        stripped = [each.strip() for each in fields.names()]
        place: int = stripped.index(wanted) if wanted and wanted in stripped else fields.lookupField(wanted)
        if wanted and place < 0:
            raise DLSError(
                tr('There is no field "{field}": the fields are {fields}').format(
                    field=wanted, fields=", ".join(fields.names())
                )
            )
        return place

    def layer(self, name: str = "INPUT") -> QgsVectorLayer | None:
        """The layer beneath a source."""
        given = self.parameters[name]
        plain = {name: given.source if hasattr(given, "selectedFeaturesOnly") else given}
        return self.algorithm.parameterAsVectorLayer(plain, name, self.context)

    def crs(self, name: str) -> QgsCoordinateReferenceSystem | None:
        if not self.is_given(name):
            return None
        given, crs = self.parameters[name], self.algorithm.parameterAsCrs(self.parameters, name, self.context)
        if isinstance(given, str) and "+proj=" in given:
            crs = from_proj_string(given)
        if not crs.isValid() and isinstance(given, str):
            refusal = tr("Unknown coordinate system (CRS) {crs!r}: give a code like EPSG:4269")
            raise DLSError(refusal.format(crs=self.text(name)))
        return crs if crs.isValid() else None

    def output_crs(self) -> QgsCoordinateReferenceSystem:
        return self.crs("CRS") or native_crs(self.model)

    def conversion_settings(self, **chosen: Any) -> Settings:
        """For a table's conversion, with MERIDIAN and FROM_CRS."""
        meridian, own, context = self.text("MERIDIAN"), self.crs("FROM_CRS"), self.context.transformContext()
        return Settings(
            self.model,
            meridian=read_meridian(meridian) if meridian else None,
            given=own and self.reference(own),
            native=reference_for(native_crs(self.model), self.model, context),
            nad27=nad27(context),
            **chosen,
        )

    def named_columns(self, fields: QgsFields, roles: Sequence[str]) -> dict[str, str]:
        """What the field parameters say, as the core's hints do."""
        places = {role: self.field(field_parameter(role), fields) for role in roles}
        columns = {role: fields.at(place).name() for role, place in places.items() if place >= 0}
        if "description" in columns and columns.keys() & set(PART_ROLES):
            raise DLSError(tr("Choose the description field or the fields of its parts, not both"))
        if ("x" in columns) != ("y" in columns):
            raise DLSError(tr("Choose the fields of both coordinates, or of neither"))
        own = self.crs("FROM_CRS")
        if "x" in columns and (own is None or own.isGeographic()):
            columns["lon"], columns["lat"] = columns.pop("x"), columns.pop("y")
        return columns

    def extras(self) -> tuple[str, ...]:
        return extras.checked(self.choices("EXTRAS") if self.is_given("EXTRAS") else (), self.model)

    def input_name(self) -> str:
        path = spreadsheet_file(self.parameters.get("INPUT"))
        return path.stem if path else str(self.source().sourceName())

    def tell(self, words: str) -> None:
        self.feedback.pushInfo(said(words))

    def warn(self, words: str) -> None:
        self.feedback.pushWarning(words)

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

    reads_spreadsheets = False

    def __init__(self) -> None:
        super().__init__()
        self.choices: dict[str, list[str]] = {}

    def paragraphs(self) -> Sequence[str]:
        raise NotImplementedError

    def work(self, run: Run) -> dict[str, Any]:
        raise NotImplementedError

    def model_for(self, named: str) -> Model:
        return load(named) if named else settings.model()

    def createInstance(self) -> Algorithm:
        return type(self)()

    def icon(self) -> QIcon:
        return self.provider().icon() if self.provider() else super().icon()

    def tags(self) -> list[str]:
        return ["dls", "ats", "lsd", *tr("legal,land,description,township,section,quarter").split(",")]

    def shortHelpString(self) -> str:
        caution = tr("Not a legal survey. 95% of true positions lie within the accuracy that each row gives.")
        return "\n".join([*self.paragraphs(), caution])

    def helpUrl(self) -> str:
        return str(help_url(self.name()).toString())

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> Any:
        if self.reads_spreadsheets and spreadsheet_file(parameters.get("INPUT")):
            # QGIS would refuse a file that it cannot open itself, such as a list of one column.
            parameters = {**parameters, "INPUT": QgsVectorLayer("None", "", "memory")}
        return super().checkParameterValues(self._numbered(parameters), context)

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> bool:
        """On the interface's thread: a system that QGIS first makes on another breaks when that one ends."""
        for parameter in self.parameterDefinitions():
            if parameter.type() == "crs":
                crs = self.parameterAsCrs(parameters, parameter.name(), context)
                QgsCoordinateReferenceSystem(crs.geographicCrsAuthId())
            elif parameter.type() == "extent":
                self.parameterAsExtentCrs(parameters, parameter.name(), context)
        return True

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        try:
            run = Run(self, self._numbered(parameters), context, feedback or QgsProcessingFeedback())
            with run.closing:
                return self.work(run)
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
        self.add_choice("FORM", tr("Written form"), settings.form_labels(), settings.form(), advanced=True)

    def add_fields(self, *roles: str, advanced: bool = False) -> None:
        labels = {
            "description": tr("Description field (found for you if none)"),
            "quarter": tr("Quarter field"),
            "lsd": tr("LSD field"),
            "section": tr("Section field"),
            "township": tr("Township field"),
            "range": tr("Range field"),
            "meridian": tr("Meridian field"),
            "corner": tr("Corner field (NE, NW, SE, SW or centre)"),
            "x": tr("Longitude or x field"),
            "y": tr("Latitude or y field"),
        }
        for role in roles:
            name = field_parameter(role)
            self.add(QgsProcessingParameterField(name, labels[role], None, "INPUT", optional=True), advanced)

    def add_extras(self) -> None:
        labels = {
            "parts": tr("The description's parts, to sort by"),
            "acres": tr("Acres"),
            "province": tr("Province"),
            "link": tr("A link to a web map"),
        }
        self.choices["EXTRAS"] = list(labels)
        self.add(
            QgsProcessingParameterEnum(
                "EXTRAS", tr("Further columns"), list(labels.values()), True, optional=True
            )
        )

    def add_meridian(self) -> None:
        self.add(
            QgsProcessingParameterString("MERIDIAN", tr("Meridian for rows with none (W4)"), optional=True)
        )

    def add_from_crs(self) -> None:
        label = tr("CRS of the table's coordinates (NAD83 if none)")
        self.add(QgsProcessingParameterCrs("FROM_CRS", label, optional=True), advanced=True)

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
