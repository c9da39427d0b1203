"""Putting the `dls_` columns after a user's own, in place of any from an earlier run."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..lookup import checking, extras, overlay
from ..lookup.results import PROJECTED, RESULTS, Column, cells
from .headings import name_key
from .table import Notify, Rows, Table

# Every column that a run may add
OUR_TYPES: dict[str, type] = {
    **RESULTS,
    **PROJECTED,
    **overlay.COLUMNS,
    **checking.COLUMNS,
    "dls_wkt": str,
    **extras.types(),
}
# A millimetre. Further digits would only be noise in a table.
DECIMALS = {"dls_lat": 8, "dls_lon": 8, "dls_x": 3, "dls_y": 3}


class Kept(NamedTuple):
    """The user's columns that stay, with the names that they have beside ours."""

    places: list[int]
    names: list[str]


def earlier_results(names: Sequence[str], ours: Collection[str] = OUR_TYPES) -> list[int]:
    """The places of columns that an earlier run wrote. Without `dls_status`, `DLS_Lat` is the user's own.

    So is `dls_twp`, or any other of the extras, unless it follows `dls_review`.
    """
    keys, on_request = [name_key(name) for name in names], extras.types()
    extras_start = keys.index("dls_review") if "dls_review" in keys else len(keys)
    return [
        place
        for place, key in enumerate(keys if "dls_status" in keys else names)
        if (place > extras_start if key in on_request else key in ours)
    ]


def kept_columns(names: Sequence[str], dropped: Collection[int], added: Collection[str]) -> Kept:
    places = [place for place in range(len(names)) if place not in dropped]
    own = [names[place] for place in places]
    distinct = distinct_names(own, reserved=added)
    return Kept(places, [new if name_key(old) in added else old for old, new in zip(own, distinct)])


def written(results: Mapping[str, Column], as_cells: Callable[[Column], Any] = cells) -> dict[str, Any]:
    """Results as a table's cells."""
    return {
        name: as_cells(np.round(column, DECIMALS[name]) if name in DECIMALS else column)
        for name, column in results.items()
    }


def joined(
    table: Table,
    dropped: Collection[int],
    added: list[str],
    batches: Iterable[tuple[Rows, dict[str, Any]]],
    notify: Notify,
) -> Table:
    """The table's columns but those `dropped`, and then the results named in `added`."""
    kept, names = kept_columns(table.names, dropped, added)
    tell_of_renaming([table.names[place] for place in kept], names, notify)
    return Table(
        names + added,
        [table.types[place] for place in kept] + [OUR_TYPES[name] for name in added],
        (
            Rows(
                rows.numbers,
                [*(rows.columns[place] for place in kept), *map(results.__getitem__, added)],
                rows.shapes,
                rows.stored,
            )
            for rows, results in batches
        ),
        table.row_count,
        is_plain_text=table.is_plain_text,
        is_from_excel=table.is_from_excel,
    )


def distinct_names(
    names: Sequence[str], *, reserved: Iterable[str] = (), max_bytes: int | None = None
) -> list[str]:
    """Column names that differ in any letter case. Those that are already fit keep their names."""

    def cut(name: str, ending: str = "") -> str:
        room = max_bytes and max_bytes - len(ending)
        return name.encode()[:room].decode(errors="ignore").strip() + ending

    taken = {name.casefold() for name in reserved}
    chosen: dict[int, str] = {}
    for place, name in enumerate(names):
        if name.strip() and cut(name) == name.strip() and name.strip().casefold() not in taken:
            chosen[place] = cut(name) if max_bytes else name
            taken.add(name.strip().casefold())
    for place, name in enumerate(names):
        if place not in chosen:
            stem = name.strip() or f"field_{place + 1}"
            candidate, number = cut(stem), 1
            while candidate.casefold() in taken:
                number += 1
                candidate = cut(stem, f"_{number}")
            chosen[place] = candidate
            taken.add(candidate.casefold())
    return [chosen[place] for place in range(len(names))]


def tell_of_renaming(old: Sequence[str], new: Sequence[str], notify: Notify) -> None:
    changes = [f'"{was}" is "{now}"' for was, now in zip(old, new) if was.strip() != now.strip()]
    if changes:
        notify(f"Columns renamed to suit the format: {', '.join(changes)}.")
