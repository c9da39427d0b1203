"""Which coordinate systems are accepted, and by what shift each is reached.

Lacking Canada's grid, PROJ and QGIS fall back on a rough shift for NAD27, or none, and say nothing. So the
datum is settled here, and a door's library only projects.
"""

from __future__ import annotations

from typing import NamedTuple

from ..errors import DLSError
from ..geodesy.spheroid import Floats
from ..shapes.arrays import Transform
from .reference import NATIVE, Reference

# The national grids, the better first, under PROJ's present and former names
NAD27_GRIDS = ("ca_nrc_ntv2_0.tif", "ntv2_0.gsb", "ca_nrc_ntv1_can.tif", "ntv1_can.dat")
NO_DATUM_NOTE = "The 1908 theory has no datum, so its degrees are taken as they stand, with no shift"


class SystemFacts(NamedTuple):
    """What a door's library knows of a coordinate system. One that is not for maps has only a `name`."""

    name: str
    is_for_maps: bool = False
    counts_degrees_from_greenwich: bool = False
    datum: str = ""
    semi_major_m: float = 0.0


class System(Reference):
    """An accepted coordinate system, as seen from a model's datum. Any other raises `DLSError`.

    `nad27` is the door's best shift to NAD27. The door gives a projected system its ways from degrees and
    back, with `project_by`.
    """

    def __init__(self, facts: SystemFacts, model_datum: str, nad27: Reference) -> None:
        self.name = facts.name
        if not facts.is_for_maps:
            raise DLSError(f"{self.name} is neither a geographic nor a projected coordinate system (CRS)")
        if not facts.counts_degrees_from_greenwich:
            raise DLSError(f"{self.name} does not count in degrees from Greenwich: choose another system")
        self.datum = datum_kind(facts.datum, facts.semi_major_m)
        if "1908" in (self.datum, model_datum):
            self._shift, self.note = NATIVE, "" if self.datum == model_datum else NO_DATUM_NOTE
        elif self.datum == "other":
            raise DLSError(
                f"No shift is known between NAD83 and the datum of the coordinate system (CRS) {self.name}. "
                "Use one on NAD83, NAD27 or WGS 84"
            )
        else:
            self._shift = nad27 if self.datum == "NAD27" else NATIVE
            self.note = self._shift.note

    def project_by(self, forward: Transform, inverse: Transform) -> None:
        self.is_projected, self._projection = True, (forward, inverse)

    def to_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return self._shift.to_datum(lon, lat)

    def from_datum(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return self._shift.from_datum(lon, lat)

    def project(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        return self._projection[0](lon, lat) if self.is_projected else (lon, lat)

    def unproject(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return self._projection[1](x, y) if self.is_projected else (x, y)


def grid_note(file_name: str) -> str:
    return f"NAD27 by PROJ's Canadian grid, {file_name}"


def datum_kind(name: str, semi_major_m: float) -> str:
    """`NAD27`, `1908`, `modern` (within 2 m of NAD83, and taken as it) or `other`, from a datum's name."""
    words = "".join(filter(str.isalnum, name.upper()))
    if "1908" in words and "DOMINION" in words:
        return "1908"
    if words.removeprefix("D") in ("NORTHAMERICANDATUM1927", "NORTHAMERICAN1927", "NAD27"):
        return "NAD27"
    modern = ("1983", "NAD83", "1984", "WGS84", "GRS1980", "GRS80", "TERRESTRIALREFERENCEFRAME", "ITRF")
    return (
        "modern"
        if abs(semi_major_m - 6_378_137) < 0.01 and any(word in words for word in modern)
        else "other"
    )
