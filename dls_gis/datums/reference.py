"""The coordinate system that a user works in, as the core sees it."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..geodesy.spheroid import Floats
from . import nad27

NAD27, NAD83 = "EPSG:4267", "EPSG:4269"
# The book's degrees belong to no datum, so they get a system of their own, which no one will take for NAD27.
CRS_1908 = (
    'GEOGCS["Dominion Land Survey 1908 theory (not a ground position)",'
    'DATUM["Dominion_Land_Survey_1908_theory",SPHEROID["Clarke 1866",6378206.4,294.978698213898]],'
    'PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]'
)
FITTED_SHIFT_NOTE = f"NAD27 by the fitted shift, within {nad27.ACCURACY_M:g} m of the official grids"


class Position(NamedTuple):
    """Degrees on a system's datum, and the coordinates too if the system is projected."""

    lat: float
    lon: float
    x: float | None = None
    y: float | None = None


class Reference:
    """A model's own degrees. A subclass is another system: a datum, and perhaps a projection of it.

    `note` says how the datum was reached, where a user should know. `datum` is from `policy.datum_kind`,
    and `crs` is the system as the door's own library has it.
    """

    name = "NAD83"
    datum = "modern"
    crs: Any = NAD83
    is_projected = False
    note = ""

    def to_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return lon, lat

    def from_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return lon, lat

    def project(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        """From degrees on this datum."""
        return lon, lat

    def unproject(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return x, y

    def from_model(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return self.project(*self.to_datum(lon, lat))

    def to_model(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return self.from_datum(*self.unproject(x, y))

    def ground_shift(self) -> Reference:
        """The datum as reached from NAD83. The 1908 theory takes no shift, but a user's own shapes do."""
        return self

    def carried_to(self, there: Reference, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """A user's own coordinates in another system, whichever model is in use."""
        lon, lat = self.unproject(x, y)
        if self.datum != there.datum and "1908" not in (self.datum, there.datum):
            lon, lat = there.ground_shift().to_datum(*self.ground_shift().from_datum(lon, lat))
        return there.project(lon, lat)

    def unprojected(self) -> Reference:
        """Degrees on the same datum."""
        return self

    def positions(self, lon: Floats, lat: Floats) -> list[Position]:
        """From a model's degrees."""
        lon, lat = self.to_datum(lon, lat)
        columns = [lat, lon, *(self.project(lon, lat) if self.is_projected else ())]
        return [Position(*row) for row in zip(*(column.tolist() for column in columns))]


class FittedNad27(Reference):
    name = datum = "NAD27"
    note = FITTED_SHIFT_NOTE

    def to_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return nad27.nad83_to_nad27(lon, lat)

    def from_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return nad27.nad27_to_nad83(lon, lat)


NATIVE = Reference()
FITTED_NAD27 = FittedNad27()
