"""What `convert`, `check` and `overlay` share: read a table, write it with results, and say how it fared."""

from __future__ import annotations

import gc
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

import click

from ..columns.tally import Tally

if TYPE_CHECKING:
    from ..columns.table import Notify, Rows, Table

source = click.argument("source", metavar="IN")
output = click.option(
    "-o", "--output", required=True, metavar="OUT", help="The file to write, or - to print CSV."
)
from_crs = click.option(
    "--from-crs", metavar="CRS", help="Coordinate system of the input.  [default: the layer's, or NAD83]"
)
sheet = click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
encoding = click.option("--encoding", metavar="NAME", help="The encoding of a text file, such as cp850.")
layer = click.option("--layer", metavar="NAME", help="The layer of a GIS file.")
strict = click.option("--strict", is_flag=True, help="Exit with status 1 if any row fails.")
strict_review = click.option(
    "--strict-review", is_flag=True, help="Exit with status 1 if any row fails or is flagged."
)


def run(work: Callable[[Table, Notify], Table], given: Mapping[str, Any], **reading: Any) -> None:
    """`given` are the command's options, and `reading` further arguments for `open_table`."""
    from ..files.read.opening import open_table
    from ..files.write.table import check_output, write_table

    target, safety = given["output"], {"overwrite": given["overwrite"], "inputs": [given["source"]]}
    check_output(target, **safety)
    with (
        plain_warnings(),
        _seldom_collecting(),
        open_table(given["source"], layer=given["layer"], notify=tell, **reading) as table,
    ):
        result = work(table, tell)
        tally = Tally()
        with _progress(result.row_count, is_wanted=target != "-") as advance:
            write_table(
                target, replace(result, batches=_counted(result, tally, advance)), notify=tell, **safety
            )
    for line in tally.summary("" if target == "-" else f" to {target}"):
        tell(line)
    if (given["strict"] and tally.failed) or (given["strict_review"] and tally.failed + tally.flagged):
        raise SystemExit(1)


def tell(message: str) -> None:
    """Messages quote users' cells, whose control characters must not steer the terminal."""
    click.echo("".join(letter if letter.isprintable() else " " for letter in message), err=True)


def _counted(table: Table, tally: Tally, advance: Callable[[int], None]) -> Iterator[Rows]:
    for rows in table.batches:
        tally.add(dict(zip(table.names, rows.columns)), rows.numbers)
        yield rows
        advance(len(rows))


@contextmanager
def plain_warnings() -> Iterator[None]:
    """GDAL's warnings about a file are for the user, who has no use for a line of our source."""
    tell_once = cache(tell)
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *where, **more: tell_once(f"Warning: {message}")
        yield


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Each batch makes thousands of lists and no cycles, and would set the collector off again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@contextmanager
def _progress(total: int, is_wanted: bool) -> Iterator[Callable[[int], None]]:
    if not (is_wanted and sys.stderr.isatty()):
        yield lambda count: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bars:
        task = bars.add_task("rows", total=total)
        yield lambda count: bars.advance(task, count)
