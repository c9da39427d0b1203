"""Which columns an earlier run read, judged by the results that it left. No format need store the choice."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from ..errors import DLSError
from ..ground.model import Model
from ..lookup.geocoding import geocode
from ..lookup.results import Results
from .headings import name_key
from .source import Source
from .table import Rows, cell_text

_ROWS_COMPARED = 200
_SAME_DEGREES = 1e-6


class EarlierRun:
    """A sample of the rows that were located. `results` gives a source's results for rows and a meridian."""

    def __init__(
        self,
        names: Sequence[str],
        rows: Rows,
        model: Model,
        results: Callable[[Source, Rows, str | None], Results],
    ) -> None:
        columns = dict(zip(map(name_key, names), rows.columns))
        blank = [None] * len(rows)
        legals, lats = columns.get("dls_legal", blank), columns.get("dls_lat", blank)
        places = [place for place, legal in enumerate(legals) if legal]
        places = places[:: len(places) // _ROWS_COMPARED + 1]
        self._rows, self._results = rows.take(places), results
        self._lats = [_number(lats[place]) for place in places]
        # Read again, as they may have been written in another form.
        self._parcels = geocode(model, [cell_text(legals[place]) for place in places]).results
        meridians = Counter(legal.rpartition("-")[2] for legal in self._parcels.legal.tolist() if legal)
        self._meridian = max(meridians, key=meridians.__getitem__, default=None)

    def sources_used(self, likely: list[Source], possible: list[Source]) -> list[Source]:
        """The one that gives the same results, or else those of `likely` that remain in doubt."""
        # The geometry of our own output repeats what its columns gave, so it comes last.
        by_columns = [source for source in possible if source.columns]
        agreements = [self._agreement(source) for source in by_columns]
        if 2 * max(agreements, default=(0, 0))[0] > len(self._rows):
            return [
                source for source, agreement in zip(by_columns, agreements) if agreement == max(agreements)
            ]
        descriptions = [source for source in likely if source.gives_descriptions]
        # Positions at their parcels' centres came from descriptions, which have since been changed.
        if descriptions and 2 * sum(self._same_lats(self._parcels)) >= len(self._rows):
            return descriptions
        geometry = [source for source in likely if not source.columns]
        return geometry if geometry and 2 * self._agreement(geometry[0])[0] > len(self._rows) else likely

    def _agreement(self, source: Source) -> tuple[int, int]:
        """How many rows get the same parcel or the same position, and how many get both."""
        try:
            results = self._results(source, self._rows, self._meridian)
        except DLSError:
            return 0, 0
        legals = zip(self._parcels.legal.tolist(), results.legal.tolist())
        matches = [(old == new != "") + same for (old, new), same in zip(legals, self._same_lats(results))]
        return len(matches) - matches.count(0), matches.count(2)

    def _same_lats(self, results: Results) -> list[bool]:
        return [abs(old - new) < _SAME_DEGREES for old, new in zip(self._lats, results.lat.tolist())]


def _number(cell: object) -> float:
    try:
        return float((cell_text(cell) or "").replace(",", "."))
    except ValueError:
        return float("nan")
