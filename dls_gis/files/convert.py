"""A user's table with the `dls_` columns added, a batch at a time."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import shapely

from ..columns.earlier_run import EarlierRun
from ..columns.finding import Hints, list_names, plausible_sources, possible_sources
from ..columns.headings import role_of
from ..columns.joining import Results, earlier_results, joined, result_columns
from ..columns.source import Source
from ..columns.table import Rows, Table, is_blank
from ..errors import AmbiguousError, FileError
from ..frames.crs import native_crs, reference_for
from ..layers.schema import metadata
from .results import Settings, layer_crs, results_for
from .write.gis import of_one_type
from .write.layer import Notify

_OVERRUN = "The row has more cells than the header, so they may be in the wrong columns"


def convert_table(
    table: Table, hints: Hints, settings: Settings, *, with_shapes: bool, notify: Notify
) -> Table:
    """The work is done as the result's batches are read. Without shapes, polygons are given as WKT."""
    first = next(table.batches, None) or table.no_rows()
    earlier = earlier_results(table.names)
    source = _choose(table, first, hints, settings, earlier)
    settings = _with_input_crs(settings, source, table)
    system = "" if source.gives_descriptions else f", in {settings.from_crs.name}"
    notify(f"Reading {source.in_words(table.names)}{system}.")
    _tell_of_unused_parts(source, table.names, notify)

    first_frame = results_for(first, source, settings)
    geometry_type = _geometry_type(
        table, source, settings, first_frame, is_whole=len(first) >= table.row_count
    )
    with_wkt = settings.geometry == "polygon" and not with_shapes

    def finished(rows: Rows, frame: Any) -> tuple[Rows, Results]:
        if len(frame) != len(rows):
            rows = rows.take(frame.index.tolist())
        results, shapes = result_columns(frame), frame.geometry.to_numpy()
        if table.spill is not None:
            _note_overruns(results["dls_note"], rows.columns[table.spill :])
        if with_wkt:
            results["dls_wkt"] = shapely.to_wkt(shapes, rounding_precision=8).tolist()
        if with_shapes and geometry_type.startswith("Multi"):
            shapes = of_one_type(shapes, multiple=True)[1]
        return replace(rows, shapes=shapes), results

    first_done = finished(first, first_frame)
    later = (finished(rows, results_for(rows, source, settings)) for rows in table.batches)
    batches = chain([first_done] if len(first) else [], later)
    dropped = set(earlier) - set(source.columns.values())
    # The user's own points are on a real datum, whichever model names their parcels.
    has_our_shapes = source.gives_descriptions or settings.geometry == "polygon"
    datum_note = reference_for(first_frame.crs, settings.model).note if has_our_shapes else ""
    return replace(
        joined(table, dropped, list(first_done[1]), batches, notify),
        crs=first_frame.crs,
        geometry_type=geometry_type,
        metadata=metadata(settings.model, datum_note),
    )


def _choose(table: Table, first: Rows, hints: Hints, settings: Settings, earlier: list[int]) -> Source:
    sources = plausible_sources(table, first, hints, earlier)
    if earlier and hints.leaves_choice:
        sources = _used_before(sources, table, first, hints, settings, earlier)
    sources = sources or plausible_sources(table, first, hints)  # The user's own may be named dls_legal.
    if not sources:
        raise FileError(
            f"Found no descriptions or coordinates in the columns {list_names(table.names)}. "
            "Name them with --column, --part, --lat and --lon, or --x and --y"
        )
    if len(sources) > 1:
        choices = "".join(
            f"\n  {one.as_options(table.names)}    ({one.in_words(table.names)})" for one in sources
        )
        raise AmbiguousError(f"The input gives places in more than one way. Choose with one of:{choices}")
    return sources[0]


def _used_before(
    likely: list[Source], table: Table, first: Rows, hints: Hints, settings: Settings, earlier: list[int]
) -> list[Source]:
    def results(source: Source, rows: Rows, meridian: str | None) -> Any:
        plain = Settings(settings.model, from_crs=settings.from_crs, meridian=meridian)
        return results_for(rows, source, _with_input_crs(plain, source, table))

    possible = possible_sources(table, first, hints, earlier)
    if hints.wants_descriptions is not None:
        possible = [source for source in possible if source.gives_descriptions == hints.wants_descriptions]
    return EarlierRun(table.names, first, settings.model, results).sources_used(likely, possible)


def _tell_of_unused_parts(source: Source, names: Sequence[str], notify: Notify) -> None:
    """Without its quarter or section, a row would be placed in a larger parcel and still be `ok`."""
    for name in names if "township" in source.columns else ():
        role, other_words = role_of(name)
        if (
            role in ("quarter", "lsd", "section")
            and not other_words
            and names.index(name) not in source.columns.values()
        ):
            notify(f'Left out "{name.strip()}", whose cells do not fit its name. To use it, give --part.')


def _with_input_crs(settings: Settings, source: Source, table: Table) -> Settings:
    given = settings.from_crs
    if source.gives_descriptions:
        return settings
    if not source.columns:
        return replace(settings, from_crs=layer_crs(table, settings))
    if given is not None:
        return settings if "x" in source.columns else replace(settings, from_crs=given.geodetic_crs)
    if "x" in source.columns:
        raise FileError(f"To read {source.in_words(table.names)}, give their CRS: --from-crs EPSG:26912, say")
    if settings.model.datum != "1908" and reference_for(settings.crs, settings.model).note:
        # Someone who asks for NAD27 may well be saying that the input is in it.
        raise AmbiguousError(
            "--crs is the output's system. Say which datum the input's degrees are on: "
            "--from-crs EPSG:4267 for NAD27, or --from-crs EPSG:4269 for NAD83"
        )
    return replace(settings, from_crs=native_crs(settings.model))


def _geometry_type(table: Table, source: Source, settings: Settings, frame: Any, *, is_whole: bool) -> str:
    """A layer's type is fixed before its later rows are seen, and any of them may name separate parcels."""
    if settings.geometry == "polygon":
        is_simple = is_whole and of_one_type(frame.geometry.to_numpy())[0] == "Polygon"
        return "Polygon" if is_simple or not source.gives_descriptions else "MultiPolygon"
    if source.columns or settings.geometry == "point":
        return "Point"
    declared = table.geometry_type or "Unknown"
    found = of_one_type(frame.geometry.to_numpy())[0]
    if is_whole and frame.geometry.notna().any():
        return found
    # A Shapefile of lines or polygons may hold multiple ones unannounced.
    return re.sub("^(?=LineString|Polygon)", "Multi", declared)


def _note_overruns(notes: list[Any], extra_columns: Sequence[Sequence[Any]]) -> None:
    for place, cells in enumerate(zip(*extra_columns)):
        if not all(map(is_blank, cells)):
            notes[place] = "; ".join(filter(None, (notes[place], _OVERRUN)))
