"""The slips that would turn a parcel's true coordinates into the ones that were written."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...datums.reference import Reference
from ...geodesy.spheroid import Floats

DATUM, SIGN, AXES, UNKNOWN = "datum", "sign", "axes", "unknown"
_UTM_ZONE_DEG = 6.0


class Mend(NamedTuple):
    """What the coordinates would be but for one slip. The `sentence` has a blank for them."""

    cause: str
    sentence: str
    coordinates: tuple[Floats, Floats]


def mends(x: Floats, y: Floats, system: Reference, nad27: Reference | None) -> list[Mend]:
    """In the points' own system, likeliest first. Without `nad27`, the datum is not in question."""
    lon, lat = system.unproject(x, y)
    signed, turned = ((-abs(x), abs(y)), (-abs(y), abs(x))) if not system.is_projected else ((-x, y), (y, x))
    found = [
        Mend(SIGN, "With the other sign, it fits, at {}", signed),
        Mend(AXES, "With its two coordinates changing places, it fits, at {}", turned),
    ]
    if nad27 and system.datum == "NAD27":
        found.append(Mend(DATUM, "If it is on NAD83, it fits, at {} on NAD27", system.from_model(lon, lat)))
    elif nad27:
        on_nad83 = system.project(*nad27.from_datum(lon, lat))
        found.append(Mend(DATUM, "If it is on NAD27, it fits, at {} on NAD83", on_nad83))
    for way in (-_UTM_ZONE_DEG, _UTM_ZONE_DEG):
        moved = system.project(lon + way, lat)
        found.append(Mend(UNKNOWN, "If it was worked out in the wrong UTM zone, it fits, at {}", moved))
    if not system.is_projected:
        unpacked = _as_minutes_and_seconds(x), _as_minutes_and_seconds(y)
        found.append(Mend(UNKNOWN, "If its decimals are minutes and seconds, it fits, at {}", unpacked))
    return found


def _as_minutes_and_seconds(degrees: Floats) -> Floats:
    """50.5742 as 50° 57' 42". NaN where it cannot be."""
    whole, rest = np.divmod(np.round(np.abs(degrees) * 10_000, 4), 10_000)
    minutes, seconds = np.divmod(rest, 100)
    angle = np.sign(degrees) * (whole + minutes / 60 + seconds / 3600)
    return np.where((minutes < 60) & (seconds < 60), angle, np.nan)
