"""All that a printed map needs, made ready off the interface's thread."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem

from .. import flags
from ..dls_gis.columns.conversion import Settings
from ..dls_gis.columns.table import Notify
from ..dls_gis.errors import DLSError
from ..dls_gis.geodesy.units import ACRE_M2, HECTARE_M2
from ..dls_gis.ground.model import Model
from ..dls_gis.legal import review
from ..dls_gis.lookup.notes import THEORY_1908
from ..dls_gis.saving.safe import replacing
from ..i18n import number, said, tr
from ..tables.given import Given, Progress
from . import layers, listing, pages
from .holdings import Entry, acres_together, read_entries
from .listing import Listing
from .looks import MOST_KINDS
from .pages import Box, Map

_LEGEND_COLUMNS = 4
_MOST_LABELLED = 250


class Wishes(NamedTuple):
    """The columns to label with and to colour by are -1 if there are none."""

    title: str
    paper: str
    name_column: int
    colour_column: int


class Draft(NamedTuple):
    """`maps` have a page each, and `table_box` is on the first, unless the table has pages of its own."""

    wishes: Wishes
    path: Path
    own_layers: list[str]
    grid_layers: list[str]
    is_1908: bool
    maps: list[Map]
    key_map: Map | None
    listing: Listing
    table_box: Box | None
    kinds: list[str]
    has_flags: bool
    legend_columns: int
    is_labelled: bool
    summary: str
    footnote: str
    acres: float
    failed: int


def make_draft(
    given: Given,
    wishes: Wishes,
    settings: Settings,
    crs: QgsCoordinateReferenceSystem,
    path: Path,
    progress: Progress,
    notify: Notify = lambda _: None,
) -> Draft:
    """Writes the map's layers to `path`. `crs` is the model's own."""
    model, columns = settings.model, (wishes.name_column, wishes.colour_column)
    entries = read_entries(given, settings, *columns, lambda share: progress(0.5 * share), notify)
    heading = next((given.table.names[place] for place in columns if place >= 0), "")
    boxes = [entry.shape.boundingBox() for entry in entries if entry.shape is not None]
    if not boxes:
        raise DLSError(tr("No row could be placed, so there is nothing to print"))
    bounds = np.array([(box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()) for box in boxes])
    kinds, raised = _kinds(entries), review.in_order(flag for entry in entries for flag in entry.flags)
    in_legend = len(kinds) or 2 * bool(raised)

    legend_lines = -(-in_legend // _LEGEND_COLUMNS)
    wide = pages.above_legend(wishes.paper, legend_lines)
    table = listing.listing(entries, heading, pages.SIDE_WIDTH)
    table_box = key_map = None
    if table.height <= wide.height:
        main = pages.fitted(wide._replace(width=wide.width - pages.SIDE_WIDTH - pages.GAP), bounds)
        table_box = Box(wide.right - pages.SIDE_WIDTH, wide.y, pages.SIDE_WIDTH, wide.height)
        room = min(wide.height - table.height - 2 * pages.GAP, pages.SIDE_WIDTH)
        key_map = pages.key_map(main, table_box._replace(y=wide.bottom - room, height=room))
        if key_map:
            table_box = table_box._replace(height=wide.height - room - pages.GAP)
    else:
        tall = pages.above_legend(wishes.paper + pages.UPRIGHT, legend_lines)
        if pages.fitted(tall, bounds).scale < pages.fitted(wide, bounds).scale:
            wide, wishes = tall, wishes._replace(paper=wishes.paper + pages.UPRIGHT)
        main = pages.fitted(wide, bounds)
        table = listing.listing(entries, heading, pages.table_columns(wishes.paper)[0].width)
    maps = [main, *pages.close_ups(main, wide, bounds)]

    acres = acres_together(model, entries, lambda: progress(0.6))
    with replacing(path, overwrite=False) as temporary:
        own = layers.write_entries(temporary, crs, entries)
        layers.write_listing(temporary, table)
        grid = layers.write_grid(
            temporary, crs, model, [*maps, *filter(None, [key_map])], lambda: progress(0.7)
        )
        if not grid:
            raise DLSError(tr("The layer lies outside the Dominion Land Survey: check its CRS"))
    return Draft(
        wishes,
        path,
        own,
        grid,
        model.datum == "1908",
        maps,
        key_map,
        table,
        table_box,
        kinds,
        bool(raised),
        min(in_legend, _LEGEND_COLUMNS),
        len(entries) <= _MOST_LABELLED or (main.scale <= 180_000 and len(entries) <= listing.MOST_ROWS),
        _summary(entries, acres),
        _footnote(model, raised),
        acres,
        len(entries) - len(boxes),
    )


def _kinds(entries: Sequence[Entry]) -> list[str]:
    """The commonest values to colour by, and then a blank for any others."""
    counts = Counter(entry.group for entry in entries if entry.shape is not None)
    kinds = [kind for kind, _ in counts.most_common() if kind][:MOST_KINDS]
    return kinds + [""] * (0 < len(kinds) < len(counts))


def _summary(entries: Sequence[Entry], acres: float) -> str:
    placed = [entry for entry in entries if entry.shape is not None]
    words = [tr("1 parcel") if len(placed) == 1 else tr("{count} parcels").format(count=number(len(placed)))]
    if not acres:
        words = [tr("On the map: {count}").format(count=number(len(placed)))]
    else:
        area = tr("{acres} acres ({hectares} ha)").format(
            acres=number(acres, acres < 1000), hectares=number(acres * ACRE_M2 / HECTARE_M2, acres < 1000)
        )
        overlap = sum(entry.acres or 0 for entry in placed) - acres
        words.append(tr("{area}, with overlaps counted once").format(area=area) if overlap > 0.5 else area)
    if len(placed) < len(entries):
        words.append(tr("Not on the map: {count}").format(count=number(len(entries) - len(placed))))
    few = placed if len(placed) <= listing.MOST_ROWS else []
    townships = {str(listing.township_of(parcel)) for entry in few for parcel in listing.parcels_of(entry)}
    if 0 < len(townships) <= 4:
        named = tr("Township {names}") if len(townships) == 1 else tr("Townships {names}")
        words.append(named.format(names=", ".join(sorted(townships))))
    return "  ·  ".join(words)


def _footnote(model: Model, raised: Sequence[str]) -> str:
    sentences = [
        tr(
            "This map is not a legal survey. Positions and acres are computed, and may differ from the "
            "title. A road's name does not prove that it was built."
        )
    ]
    if model.datum == "1908":
        sentences.append(said(THEORY_1908) + ".")
    sentences += [f"{flags.short([flag]).capitalize()}: {flags.meanings([flag])}." for flag in raised]
    return " ".join(sentences)
