"""The options that name a table's columns."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import click

from ..columns.headings import EXTRA_PART_ROLES, PART_ROLES

_PARTS = (*PART_ROLES, *EXTRA_PART_ROLES)


def _read_parts(context: click.Context, parameter: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    parts = {part.strip().lower(): name for part, _, name in (pair.partition("=") for pair in pairs)}
    if not all(part in _PARTS and name for part, name in parts.items()):
        raise click.BadParameter(f"write it like section=Sec. The parts are {', '.join(_PARTS)}")
    return parts


_OPTIONS = [
    click.option(
        "--part",
        "parts",
        multiple=True,
        callback=_read_parts,
        metavar="PART=NAME",
        help=f"The column of one part: {', '.join(_PARTS)}. Repeat it for others.",
    ),
    click.option("--lat", metavar="NAME", help="The column of latitudes."),
    click.option("--lon", metavar="NAME", help="The column of longitudes."),
    click.option("--x", metavar="NAME", help="The column of eastings."),
    click.option("--y", metavar="NAME", help="The column of northings."),
    click.option("--from-geometry", is_flag=True, help="Take the positions from the layer's own shapes."),
    click.option("--ignore", metavar="NAME", multiple=True, help="A column that says nothing of the place."),
]


def parts_and_points(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def description_columns(given: Mapping[str, Any]) -> dict[str, str]:
    """By role, as are `point_columns`."""
    if given["column"] is None:
        return dict(given["parts"])
    if given["parts"].keys() & {"township", "range", "township_letter", "range_letter"}:
        raise click.UsageError(
            "With --column, --part can add a section, its parts or a meridian, but no township or range"
        )
    return {**given["parts"], "description": given["column"]}


def point_columns(given: Mapping[str, Any]) -> list[dict[str, str]]:
    """One for each pair of axes that is named."""
    pairs = []
    for axes in (("lat", "lon"), ("x", "y")):
        pairs.append({axis: given[axis] for axis in axes if given[axis] is not None})
        if len(pairs[-1]) == 1:
            raise click.UsageError(f"--{axes[0]} and --{axes[1]} go together")
    return list(filter(None, pairs))


def how_to_read(given: Mapping[str, Any], columns: Mapping[str, str]) -> dict[str, Any]:
    """For `open_table`. A column that is named, and not numbered, shows which row is the header."""
    expected = [name for name in columns.values() if not name.isdecimal()]
    return {"sheet": given["sheet"], "encoding": given["encoding"], "expected": expected}
