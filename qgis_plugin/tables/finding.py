"""The core's finding of columns, with refusals that name no option of the command."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager

from ..dls_gis.columns.conversion import Conversion, Settings, SeveralSources, choose_source
from ..dls_gis.columns.finding import Hints
from ..dls_gis.columns.source import Source
from ..dls_gis.errors import DLSError
from ..i18n import said, tr
from .given import Given


def sources(given: Given, hints: Hints, settings: Settings) -> list[Source]:
    """One, or the several among which the user must choose, the likeliest first."""
    try:
        return [choose_source(given.table, given.first, hints, settings, given.geometry)]
    except SeveralSources as several:
        return several.sources


def conversion(given: Given, source: Source, settings: Settings) -> Conversion:
    with in_plain_words(given.table.names):
        return Conversion(given.table, given.first, source, settings, given.geometry)


def places_read(given: Given, *chosen: Source) -> Collection[int]:
    """The columns that a conversion looks at."""
    spilt = range(given.table.spill or len(given.table.names), len(given.table.names))
    own = (place for source in chosen for place in source.all_columns.values())
    return {*own, *(unused.place for source in chosen for unused in source.unused), *spilt}


@contextmanager
def in_plain_words(names: Sequence[str]) -> Iterator[None]:
    try:
        yield
    except SeveralSources as several:
        ways = "; ".join(said(source.in_words(names)) for source in several.sources)
        refusal = tr("The table gives places in more than one way, so choose the fields to read: {ways}")
        raise DLSError(refusal.format(ways=ways)) from None
    except DLSError as error:
        if "--from-crs" not in str(error) or "--lat" in str(error):
            raise
        raise DLSError(tr("Choose the coordinate system (CRS) that the table's coordinates are in")) from None
