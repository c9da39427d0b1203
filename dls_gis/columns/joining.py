"""Putting the `dls_` columns after a user's own, in place of any from an earlier run."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from ..files.write.layer import Notify, distinct_names, tell_of_renaming
from ..frames.arrow import ARROW_TYPES
from ..layers.schema import PROJECTED, RESULTS
from ..lookup.overlay import COLUMNS
from .headings import name_key
from .table import Rows, Table

_TYPES = {
    name: ARROW_TYPES[kind] for name, kind in {**RESULTS, **PROJECTED, **COLUMNS, "dls_wkt": str}.items()
}
# A millimetre. Further digits would only be noise in a table.
_DECIMALS = {"dls_lat": 8, "dls_lon": 8, "dls_x": 3, "dls_y": 3}

Results = dict[str, list[Any]]


def earlier_results(names: Sequence[str]) -> list[int]:
    """The places of columns that an earlier run wrote. Without `dls_status`, `DLS_Lat` is the user's own."""
    keys = [name_key(name) for name in names]
    return [place for place, key in enumerate(keys if "dls_status" in keys else names) if key in _TYPES]


def result_columns(frame: Any) -> Results:
    rounded = frame[[name for name in frame.columns if name in _TYPES]].round(_DECIMALS)
    return {name: cells.to_numpy(object, na_value=None).tolist() for name, cells in rounded.items()}


def joined(
    table: Table,
    dropped: Collection[int],
    added: list[str],
    batches: Iterable[tuple[Rows, Results]],
    notify: Notify,
) -> Table:
    """The table's columns but those `dropped`, and then the results named in `added`."""
    kept = [place for place in range(len(table.names)) if place not in dropped]
    names = [table.names[place] for place in kept]
    fit = [
        new if name_key(old) in added else old
        for old, new in zip(names, distinct_names(names, reserved=added))
    ]
    tell_of_renaming(names, fit, notify)
    return Table(
        fit + added,
        [table.types[place] for place in kept] + [_TYPES[name] for name in added],
        (
            Rows(
                rows.numbers,
                [*(rows.columns[place] for place in kept), *map(results.__getitem__, added)],
                rows.shapes,
            )
            for rows, results in batches
        ),
        table.row_count,
        is_plain_text=table.is_plain_text,
    )
