"""A table's rows to their results: the one way through which every door converts a table."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..datums.reference import FITTED_NAD27, NATIVE, Reference
from ..errors import AmbiguousError, FileError
from ..geodesy.spheroid import Floats
from ..ground.model import Model
from ..legal import review
from ..lookup import extras
from ..lookup.geocoding import Geocoded, geocode
from ..lookup.kinds.reading import ALL, DLS
from ..lookup.reading import exploded, habits_of
from ..lookup.results import Column, Faults, Results
from ..lookup.reversing import reverse_points
from ..survey.sheets import Bools
from . import dittos
from .agreeing import Agreement
from .earlier_run import EarlierRun
from .finding import Hints, list_names, plausible_sources, possible_sources
from .joining import earlier_results
from .positions import wkt_texts
from .source import Source, as_typed, in_quotes
from .systems import Remark, RowSystems, speaks_of_system
from .table import Notify, Rows, Table, is_blank, packed_texts

_OVERRUN = "The row has more cells than the header, so they may be in the wrong columns"


@dataclass(frozen=True)
class Settings:
    """How to convert. `output` and `given` are the systems that the user named for the results and the input.

    `native` is the model's own system, as the door knows it, and `nad27` the door's best shift.
    """

    model: Model
    level: str = "lsd"
    meridian: str | None = None
    explode: bool = False
    output: Reference | None = None
    given: Reference | None = None
    native: Reference = NATIVE
    kinds: str = DLS
    nad27: Reference = FITTED_NAD27
    extras: tuple[str, ...] = ()


class Geometry(NamedTuple):
    """What only a door can tell of a layer: its system, and each shape's x, y and whether it is no point."""

    reference: Callable[[], Reference]
    middles: Callable[[Any], tuple[Floats, Floats, Bools]]
    # Without this, only points are read from a column of WKT.
    from_wkt: Callable[[list[str | None]], Any] | None = None


class Converted(NamedTuple):
    """`origins` are the places of the rows that the results came from, unless they are one for one.

    Descriptions have their `texts` and `land`. Coordinates have their `points` in the input's system, the
    `faults` of those that could not be read, and the door's `shapes` if they came as such.
    """

    results: Results
    origins: list[int] | None = None
    land: Geocoded | None = None
    points: tuple[Floats, Floats] | None = None
    shapes: Any = None
    texts: Sequence[object] = ()
    of_shape: Bools | None = None
    faults: Faults | None = None

    def polygons(self, model: Model, reference: Reference) -> list[bytes | None]:
        """Each row's parcels as WKB."""
        land = self.land or geocode(model, self.results.legal.tolist(), kinds=ALL)
        return land.polygons(model, reference.from_model)


class SeveralSources(AmbiguousError):
    """The user must choose among `sources`."""

    def __init__(self, sources: list[Source], names: Sequence[str]) -> None:
        choices = "".join(f"\n  {one.as_options(names)}    ({one.in_words(names)})" for one in sources)
        super().__init__(f"The input gives places in more than one way. Choose with one of:{choices}")
        self.sources = sources


class Conversion:
    """One source of a table. `given` is the system of its coordinates, and `output` that of the results.

    What is usual in a column is judged by the `first` rows, so that every door gives the same results.
    """

    def __init__(
        self, table: Table, first: Rows, source: Source, settings: Settings, geometry: Geometry | None = None
    ) -> None:
        self.source, self.settings, self._table, self._geometry = source, settings, table, geometry
        self.given = settings.native if source.gives_descriptions else self._input_system()
        self.output = settings.output or self.given
        self._agreement, self._systems = Agreement(source, table.names, first), None
        for twin in source.twins:
            self._agreement.compare_with(
                Conversion(table, first, twin, replace(settings, explode=False))._legals
            )
        self._dittos = dittos.Dittos(source.all_columns.values() if source.gives_descriptions else ())
        self._habits = habits_of(
            lambda: source.descriptions(first, settings.meridian)[0], settings.meridian, settings.kinds
        )
        # The 1908 theory has no datum, so nothing is shifted to it.
        self._nad27 = NATIVE if settings.model.datum == "1908" else settings.nad27
        if speaks_of_system(source) or "pair" in source.columns:
            self._systems = RowSystems(source, first, self.given, settings.given is not None, self._nad27)

    @property
    def shift_note(self) -> str:
        """How NAD27 was reached or left, for a file's record, where the table itself names it."""
        return self._nad27.note if self._systems and self._systems.shifts else ""

    def tell(self, notify: Notify) -> None:
        """Say what is read from where, and what is not."""
        names, source = self._table.names, self.source
        is_own = speaks_of_system(source) and self.settings.given is None
        system = "" if source.gives_descriptions else f", {'to' if is_own else 'in'} {self.given.name}"
        notify(f"Reading {source.in_words(names)}{system}.")
        for twin in source.twins:
            notify(f"Checking it against {twin.in_words(names)}.")
        for place in (place for place, _ in source.unused if place not in source.columns.values()):
            remedy = "To use it, give --part. " * source.gives_descriptions
            notify(
                f"Left out {in_quotes(names, place)}, which looks like a part of the place, and flagged the "
                f"rows that it may change. {remedy}If it is none, give --ignore {as_typed(names, place)}."
            )

    def convert(self, rows: Rows) -> Converted:
        rows, had_ditto = self._dittos.filled(rows)
        converted = (self._locate if self.source.gives_descriptions else self._describe)(rows)
        results = self._agreement.checked(converted.results, rows, converted.origins)
        if had_ditto.any():
            results = results.with_note(had_ditto[converted.origins or slice(None)], dittos.NOTE)
        if self._table.spill is not None:
            extra = zip(*rows.columns[self._table.spill :])
            overruns = np.array([not all(map(is_blank, cells)) for cells in extra], dtype=bool)
            results = results.with_note(overruns[converted.origins or slice(None)], _OVERRUN, review.UNREAD)
        return converted._replace(results=results)

    def extra_columns(self, results: Results) -> dict[str, Column]:
        """Those that the settings ask for. They follow `dls_review`."""
        settings, of_points = self.settings, not self.source.gives_descriptions
        return extras.columns(settings.model, results, settings.extras, self.output, of_points)

    def _legals(self, rows: Rows) -> list[str | None]:
        return list(self.convert(rows).results.legal.tolist())

    def _locate(self, rows: Rows) -> Converted:
        settings, origins = self.settings, None
        texts, faults = self.source.descriptions(rows, settings.meridian)
        if settings.explode:
            origins, texts = exploded(texts, settings.meridian, settings.kinds, self._habits)
            faults = {row: faults[origin] for row, origin in enumerate(origins) if origin in faults}
        land = geocode(
            settings.model,
            packed_texts(texts) or texts,
            self.output,
            settings.meridian,
            settings.kinds,
            self._habits,
        )
        return Converted(land.results.with_faults(faults), origins, land, texts=texts)

    def _describe(self, rows: Rows) -> Converted:
        settings, remarks = self.settings, list[Remark]()
        if "pair" in self.source.columns:
            written, faults = self.source.pairs(rows)
            x, y = np.array([one[:2] for one in written], float).reshape(-1, 2).T
            of_shape, shapes = np.zeros(len(rows), dtype=bool), None
        else:
            written, (x, y, of_shape, shapes, faults) = [], self._points(rows)
        if self._systems:
            lon, lat, remarks, unplaced = self._systems.degrees(rows, x, y, written)
            (x, y), faults, shapes = self.given.project(lon, lat), {**unplaced, **faults}, None
        else:
            lon, lat = self.given.unproject(x, y)
        results = reverse_points(settings.model, lon, lat, settings.level, self.given, of_shape).results
        if settings.output:
            lon, lat = self.given.from_datum(lon, lat)
            results = results._replace(lon=lon, lat=lat).seen_from(self.output)
        for remark in remarks:
            results = results.with_note(*remark)
        return Converted(
            results.with_faults(faults), points=(x, y), shapes=shapes, of_shape=of_shape, faults=faults
        )

    def _points(self, rows: Rows) -> tuple[Floats, Floats, Bools, Any, Faults]:
        """Each row's x and y, whether they stand for another shape, and the door's shapes if it has them."""
        geometry, columns = self._geometry, self.source.columns
        if geometry and not columns:
            return *geometry.middles(rows.shapes), rows.shapes, {}
        x, y, faults = self.source.points(rows)
        if geometry and geometry.from_wkt and "wkt" in columns:
            shapes = geometry.from_wkt(wkt_texts(rows.columns[columns["wkt"]]))
            x, y, of_shape = geometry.middles(shapes)
            return x, y, of_shape, shapes, {row: fault for row, fault in faults.items() if np.isnan(x[row])}
        return x, y, np.zeros(len(rows), dtype=bool), None, faults

    def _input_system(self) -> Reference:
        settings, columns = self.settings, self.source.columns
        if settings.given is not None:
            return (
                settings.given if columns.keys().isdisjoint(("lat", "pair")) else settings.given.unprojected()
            )
        if self._geometry and not columns:
            return self._geometry.reference()
        if "x" in columns and not self.source.states_zone:
            words = self.source.in_words(self._table.names)
            raise FileError(f"To read {words}, give their CRS: --from-crs EPSG:26912, say")
        is_said = self.source.stated.datum or "datum" in self.source.beside
        if settings.model.datum != "1908" and settings.output and settings.output.note and not is_said:
            # Someone who asks for NAD27 may well be saying that the input is in it.
            raise AmbiguousError(
                "--crs is the output's system. Say which datum the input's degrees are on: "
                "--from-crs EPSG:4267 for NAD27, or --from-crs EPSG:4269 for NAD83"
            )
        return settings.native


def choose_source(
    table: Table, first: Rows, hints: Hints, settings: Settings, geometry: Geometry | None = None
) -> Source:
    """The one source that the hints, the first rows and any earlier run's results point to."""

    def results(source: Source, rows: Rows, meridian: str | None) -> Results:
        plain = Settings(
            settings.model, meridian=meridian, given=settings.given, native=settings.native, kinds=ALL
        )
        return Conversion(table, rows, source, plain, geometry).convert(rows).results

    earlier, hints = earlier_results(table.names), replace(hints, all_kinds=settings.kinds == ALL)
    sources = plausible_sources(table, first, hints, earlier)
    if earlier and hints.leaves_choice:
        possible = possible_sources(table, first, hints, earlier)
        if hints.wants_descriptions is not None:
            possible = [one for one in possible if one.gives_descriptions == hints.wants_descriptions]
        sources = EarlierRun(table.names, first, settings.model, results).sources_used(sources, possible)
    sources = sources or plausible_sources(table, first, hints)  # The user's own may be named dls_legal.
    if not sources:
        raise FileError(
            f"Found no descriptions or coordinates in the columns {list_names(table.names)}. "
            "Name them with --column, --part, --lat and --lon, or --x and --y"
        )
    if hints.wants_descriptions is not None:
        sources = [one for one in sources if one.gives_descriptions == hints.wants_descriptions] or sources
    if len(sources) == 1:
        return sources[0]
    if all(source.gives_descriptions for source in sources):
        legals = [results(source, first, settings.meridian).legal.tolist() for source in sources]
        best = max(range(len(sources)), key=lambda at: sum(map(bool, legals[at])))
        if all(_are_twins(legals[best], others) for others in legals):
            return replace(sources[best], twins=(*sources[:best], *sources[best + 1 :]))
    raise SeveralSources(sources, table.names)


def _are_twins(legals: Sequence[str | None], others: Sequence[str | None]) -> bool:
    """Whether the other columns only repeat these, but for a rare slip."""
    pairs = [(legal, other) for legal, other in zip(legals, others) if other]
    return bool(pairs) and sum(legal == other for legal, other in pairs) >= 0.98 * len(pairs)
