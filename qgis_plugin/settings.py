"""The user's choices, kept in the QGIS profile. Every part of the plugin reads them when it needs them."""

from __future__ import annotations

import shutil
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingUtils, QgsSettings

from .dls_gis.errors import DLSError
from .dls_gis.ground.model import Model, load
from .dls_gis.legal.parcel import FORMS
from .dls_gis.lookup.reversing import LEVELS
from .i18n import tr
from .layer_files import new_file

GROUP = "dominion_land_survey"
# Of the keys in GROUP. A release that changes what a key means raises it, and converts the older form.
FORMAT_VERSION = 1


def model() -> Model:
    """Raises `DLSError` if the chosen file is gone or damaged: another model would give other positions."""
    if not _stored("format_version", "1").isdigit() or int(_stored("format_version", "1")) > FORMAT_VERSION:
        raise DLSError(
            tr("The settings are from a newer release of the plugin: update it, or save the settings again")
        )
    return load(model_name())


def model_name() -> str:
    """`ground`, `1908`, or the path of a calibrated model."""
    return _stored("model", "ground")


def level() -> str:
    """The size of parcel that a point is described by."""
    return _one_of("level", LEVELS, "lsd")


def form() -> str:
    """How descriptions are written out."""
    return _one_of("form", FORMS, "canonical")


def form_labels() -> dict[str, str]:
    """Each begins with the name that scripts and the command use. Stored models hold their places."""
    return {
        "canonical": tr("Canonical: NE-16-23-17-W4"),
        "padded": tr("Padded: NE-16-023-17-W4"),
        "long": tr("Long: in words"),
        "short_legal": tr("Short legal (Alberta): 4;17;23;16;NE"),
        "uwi": tr("UWI (well identifier): 04-16-023-17W4"),
    }


def save(model: str, level: str, form: str) -> None:
    write = QgsSettings().setValue
    for key, value in (
        ("format_version", FORMAT_VERSION),
        ("model", model),
        ("level", level),
        ("form", form),
    ):
        write(f"{GROUP}/{key}", value)


def use_model(path: Path) -> None:
    """A file that QGIS would delete on leaving is first copied into the profile."""
    path = path.resolve()
    if Path(QgsProcessingUtils.tempFolder()).resolve() in path.parents:
        folder = Path(QgsApplication.qgisSettingsDirPath(), "dls-models")
        path = Path(shutil.copyfile(path, new_file(folder, "calibrated", ".dlsmodel")))
    save(str(path), level(), form())


def _stored(key: str, default: str) -> str:
    return str(QgsSettings().value(f"{GROUP}/{key}") or default)


def _one_of(key: str, choices: tuple[str, ...], default: str) -> str:
    value = _stored(key, default)
    return value if value in choices else default
