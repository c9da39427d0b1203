"""How a table is to be read, as the user's choices settle it, with its first rows as a trial."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..dls_gis.columns.conversion import Conversion, Settings
from ..dls_gis.columns.finding import Hints
from ..dls_gis.columns.headings import EXTRA_PART_ROLES, PART_ROLES
from ..dls_gis.columns.joining import written
from ..dls_gis.columns.source import Source
from ..dls_gis.errors import DLSError
from ..i18n import said, tr
from . import finding
from .given import Given

TRIAL_ROWS = 2000
_PARTS, _NARROWING = (
    {*PART_ROLES, *EXTRA_PART_ROLES},
    {"quarter", "lsd", "section", "meridian", "part", "side"},
)
# The roles that may be named together
_WAYS = ({"description", *_NARROWING}, _PARTS, {"lat", "lon"}, {"x", "y"})


class Choices(NamedTuple):
    """`roles` are columns by role, or None to have them found, and `way` is then which of those to take."""

    roles: Mapping[str, int] | None = None
    ignored: frozenset[int] = frozenset()
    way: int = 0

    def with_role(self, shown: Mapping[str, int], place: int, role: str) -> Choices:
        """After the user has given one column a role, or none. Roles that cannot go with it are dropped."""
        roles = {_named_as(other): at for other, at in shown.items() if at != place}
        ways = [way for way in _WAYS if not role or role in way]
        way = max(ways, key=lambda way: len(way & roles.keys()))
        roles = {other: at for other, at in roles.items() if other in way} | ({role: place} if role else {})
        return Choices(roles, self.ignored - {place} if role else self.ignored | {place})


class Reading(NamedTuple):
    """Without a `conversion`, `fault` says what the user must choose. `trial` has the first rows' results.

    `lons` are the longitudes of those that were placed, on the model's datum.
    """

    ways: list[Source]
    roles: Mapping[str, int]
    conversion: Conversion | None = None
    fault: str = ""
    notices: tuple[str, ...] = ()
    trial: Mapping[str, list[Any]] = {}
    lons: tuple[float, ...] = ()


def read(given: Given, choices: Choices, settings: Settings, form: str) -> Reading:
    ways, roles, notices = list[Source](), choices.roles or {}, list[str]()
    try:
        ways = _ways(given, choices, settings)
        source = ways[min(choices.way, len(ways) - 1)]
        roles = source.all_columns
        conversion = finding.conversion(given, source, settings)
    except DLSError as error:
        return Reading(ways, roles, fault=said(error))
    conversion.tell(notices.append)
    results = conversion.convert(given.first.take(range(min(len(given.first), TRIAL_ROWS)))).results
    trial = written(results.columns(form))
    lons = results.lon[np.array(trial["dls_status"], dtype=object) == "ok"]
    return Reading(ways, roles, conversion, "", tuple(map(said, notices)), trial, tuple(lons.tolist()))


def _ways(given: Given, choices: Choices, settings: Settings) -> list[Source]:
    roles = choices.roles
    advice = tr("Say what each column holds, in the lists under their headings.")
    if roles is not None and not any(
        needed <= roles.keys() for needed in ({"description"}, {"township", "range"}, *_WAYS[2:])
    ):
        raise DLSError(
            tr("The land needs a description, a township and a range, or two coordinates.") + f" {advice}"
        )
    hints = Hints(
        {role: _name(given, place) for role, place in (roles or {}).items()},
        is_projected=bool(settings.given and settings.given.is_projected),
        ignored=[_name(given, place) for place in choices.ignored],
    )
    try:
        return finding.sources(given, hints, settings)
    except DLSError as error:
        raise DLSError(f"{said(error).rstrip('.')}. {advice}") from None


def _named_as(role: str) -> str:
    """The core tells pairs and WKT from descriptions by itself."""
    return "description" if role in ("pair", "wkt") else role


def _name(given: Given, place: int) -> str:
    """As the core's hints name a column: by its number where its heading will not do."""
    names = given.table.names
    return names[place] if names.count(names[place]) == 1 else str(place + 1)
