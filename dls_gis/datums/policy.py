"""Which coordinate systems are accepted, and by what shift each is reached.

Lacking Canada's grid, PROJ and QGIS fall back on a rough shift for NAD27, or none, and say nothing. So the
datum is settled here, and a door's library only projects.
"""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from ..errors import DLSError, FileError
from ..geodesy.spheroid import Floats
from ..shapes.arrays import Transform
from .reference import NATIVE, Reference

# The national grids, the better first, under PROJ's present and former names
NAD27_GRIDS = ("ca_nrc_ntv2_0.tif", "ntv2_0.gsb", "ca_nrc_ntv1_can.tif", "ntv1_can.dat")
NO_DATUM_NOTE = "The 1908 theory has no datum, so its degrees are taken as they stand, with no shift"

# Formats whose readers take every position for a real one, whatever system the file names
TAKEN_AS_GROUND = (".kml", ".kmz", ".gpx", ".geojson", ".json", ".geojsonl", ".geojsons", ".pmtiles")

_GRS_1980_M, _CLARKE_1866_M = 6_378_137.0, 6_378_206.4
# Datums' names, in capitals and without marks, as EPSG, Esri, MapInfo, AutoCAD and PROJ spell them
_NAD27 = re.compile(r"(D|GCS)?(NORTHAMERICA(N)?(DATUM)?(OF)?|NAD)(19)?27(CANADA.*|MICHIGAN|CONUS)?")
_MODERN = re.compile(
    "1983|NAD83|CSRS|CANADIANSPATIAL|1984|WGS84|GRS1980|GRS80|TERRESTRIALREFERENCEFRAME|ITRF|NATRF"
    r"|^IG[SB]\d|POPULARVISUALISATION"
)
_UNNAMED = re.compile("^D?(UNKNOWN|UNNAMED|NOTSPECIFIED|CUSTOM|USERDEFINED|$)")
_NAD27_GRID = re.compile("ntv[12]_(0|can)|conus")
# NAD27's centre from WGS 84's, in metres. EPSG's values for Canada and the United States lie within 25 m.
_NAD27_CENTRE, _NAD27_CENTRE_SPREAD_M = (-10, 158, 187), 25
# NAD83's centre is 2.2 m from WGS 84's.
_MODERN_CENTRE_SPREAD_M = 3


class SystemFacts(NamedTuple):
    """What a door's library knows of a coordinate system. One that is not for maps has only a `name`.

    `radians_per_unit` is the size of its angles' unit, whose name has many spellings. `stated_shift` is the
    way to WGS 84 that its definition gives, as in a PROJ string: `+towgs84=-7,162,188` or `+nadgrids=...`.
    """

    name: str
    is_for_maps: bool = False
    radians_per_unit: float = 0.0
    prime_meridian: float = 0.0
    datum: str = ""
    semi_major_m: float = 0.0
    stated_shift: str = ""


class System(Reference):
    """An accepted coordinate system, as seen from a model's datum. Any other raises `DLSError`.

    `nad27` is the door's best shift to NAD27. The door gives a projected system its ways from degrees and
    back, with `project_by`.
    """

    def __init__(self, facts: SystemFacts, model_datum: str, nad27: Reference) -> None:
        self.name = facts.name
        if not facts.is_for_maps:
            raise DLSError(f"{self.name} is neither a geographic nor a projected coordinate system (CRS)")
        if facts.prime_meridian or not math.isclose(facts.radians_per_unit, math.pi / 180, rel_tol=1e-6):
            raise DLSError(f"{self.name} does not count in degrees from Greenwich: choose another system")
        self.datum = datum_kind(facts.datum, facts.semi_major_m, facts.stated_shift)
        self._ground_shift = nad27 if self.datum == "NAD27" else NATIVE
        if "1908" in (self.datum, model_datum):
            self._shift, self.note = NATIVE, "" if self.datum == model_datum else NO_DATUM_NOTE
        elif self.datum == "other":
            raise DLSError(
                f"No shift is known between NAD83 and the datum of the coordinate system (CRS) {self.name}. "
                "Use one on NAD83, NAD27 or WGS 84"
            )
        else:
            self._shift, self.note = self._ground_shift, self._ground_shift.note

    def ground_shift(self) -> Reference:
        return self._ground_shift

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


def no_projection(name: str) -> DLSError:
    return DLSError(f"PROJ cannot project to and from the coordinate system (CRS) {name}: choose another")


def shift_record(*references: Reference) -> str:
    """What a file records of how its datums were reached."""
    return ". ".join(dict.fromkeys(reference.note for reference in references if reference.note))


def refuse_theory(suffix: str) -> None:
    """Call it before positions of the 1908 theory are written to a file with this extension."""
    if suffix.lower() in TAKEN_AS_GROUND:
        raise FileError(
            f"Positions of the 1908 theory would pass for real ones in a {suffix} file. "
            "Use the ground model, or write a GeoPackage (.gpkg)"
        )


def datum_kind(name: str, semi_major_m: float, stated_shift: str = "") -> str:
    """`NAD27`, `1908`, `modern` (within 2 m of NAD83, and taken as it) or `other`.

    A datum is known by its name. One with no name is known by its spheroid and its stated shift.
    """
    words = "".join(filter(str.isalnum, name.upper()))
    if "1908" in words and "DOMINION" in words:
        return "1908"
    if _NAD27.fullmatch(words):
        return "NAD27"
    is_unnamed = _UNNAMED.match(words)
    numbers = re.search(r"towgs84=([-+.\deE,]+)", stated_shift)
    centre = [float(number) for number in numbers[1].split(",")[:3]] if numbers else [0, 0, 0]
    if is_unnamed and abs(semi_major_m - _CLARKE_1866_M) < 0.01:
        is_near = math.dist(centre, _NAD27_CENTRE) < _NAD27_CENTRE_SPREAD_M
        return "NAD27" if is_near or _NAD27_GRID.search(stated_shift) else "other"
    # Minnesota's county systems project NAD83's degrees from a raised spheroid.
    if "NAD1983HARNADJ" in words:
        return "modern"
    is_on_grs_1980 = abs(semi_major_m - _GRS_1980_M) < 0.01
    is_centred = math.hypot(*centre) < _MODERN_CENTRE_SPREAD_M
    return "modern" if is_on_grs_1980 and is_centred and (is_unnamed or _MODERN.search(words)) else "other"
