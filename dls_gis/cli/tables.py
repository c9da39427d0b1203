"""`dls-gis tables`"""

from __future__ import annotations

import csv
import re
import sys
from datetime import date
from typing import Any

import click

from ..fieldwork.tables import TABLES as FIELD_TABLES
from ..fieldwork.tables import polaris_table
from ..geodesy.angles import to_dms
from ..survey.systems import system
from ..survey.tables import TABLES as LINE_TABLES

_TABLES = {**LINE_TABLES, **FIELD_TABLES}


def _townships(_context: click.Context, _option: click.Parameter, text: str | None) -> list[int] | None:
    if text is None:
        return None
    numbers: set[int] = set()
    for item in text.split(","):
        run = re.fullmatch(r"\s*(\d{1,3})(?:\s*[-–]\s*(\d{1,3}))?\s*", item)
        if not run:
            raise click.BadParameter(f"'{item}' is not a number or a run like 21-24")
        first, last = sorted((int(run[1]), int(run[2] or run[1])))
        numbers.update(range(first, last + 1))
    return sorted(numbers)


@click.command("tables")
@click.argument(
    "name", metavar="[NAME]", required=False, type=click.Choice([*_TABLES, "polaris"], case_sensitive=False)
)
@click.option(
    "--system", "number", type=click.IntRange(1, 4), default=3, metavar="N", help="1 to 4.  [default: 3]"
)
@click.option(
    "--township",
    "townships",
    metavar="21-24",
    callback=_townships,
    help="A number, a run or a list. Each stands for its north boundary.  [default: the book's]",
)
@click.option("--year", type=int, metavar="YEAR", help="For polaris.  [default: this year and month]")
@click.option(
    "--month", type=click.IntRange(1, 12), metavar="N", help="For polaris: 1 to 12.  [default with --year: 1]"
)
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, with angles in decimal degrees.")
def command(
    name: str | None,
    number: int,
    townships: list[int] | None,
    year: int | None,
    month: int | None,
    as_csv: bool,
) -> None:
    """Recompute the tables of the 1908 Supplement.

    With no NAME, list them. They are theory: Clarke 1866 at sea level, in chains (ch) and links (lk).

    \b
      dls-gis tables jogs --system 3 --township 1-30
      dls-gis tables section-lines --system 2 --csv
      dls-gis tables polaris --year 1909 --month 2 --township 23
    """
    columns: dict[str, list[Any]]
    notes: list[str] = []
    if name != "polaris" and (year is not None or month is not None):
        raise click.UsageError("--year and --month are for the table polaris")
    if name is None:
        heading = "The tables of the 1908 Supplement: dls-gis tables NAME"
        columns = {
            "name": [*_TABLES, "polaris"],
            "table": [*(table.number for table in _TABLES.values()), "field"],
            "gives": [*(table.title for table in _TABLES.values()), "The bearing of Polaris, for a --year"],
        }
    elif name == "polaris":
        day = date.today()
        year, month = (day.year, month or day.month) if year is None else (year, month or 1)
        heading, columns, notes = polaris_table(system(number), townships, year, month)
        notes.insert(0, f"{heading} only: for another month, give --month.")
    else:
        table = _TABLES[name]
        if townships and name in FIELD_TABLES:
            raise click.UsageError(f"{name} is the same in every township: leave out --township")
        columns = table.compute(system(number), townships)
        heading = table.title + (f", {system(number).name} system" if "systems" in columns else "")
    if as_csv:
        csv.writer(sys.stdout, lineterminator="\n").writerows([columns, *zip(*columns.values())])
    else:
        _show(heading, columns)
    for note in notes:
        click.echo(note, err=as_csv)


def _show(heading: str, columns: dict[str, list[Any]]) -> None:
    """Plain aligned text, which no narrow terminal or pipe can cut short."""
    aligned = []
    for name, values in columns.items():
        if name != "systems" and any(value != "" for value in values):
            cells = [name.removesuffix("_deg"), *_written(name, values)]
            width = max(map(len, cells))
            aligned.append(
                [cell.ljust(width) if isinstance(values[0], str) else cell.rjust(width) for cell in cells]
            )
    click.secho(heading, bold=True)
    click.echo("\n".join("  ".join(row).rstrip() for row in zip(*aligned)))


def _written(name: str, values: list[Any]) -> list[str]:
    if name.startswith("bearing_"):  # to a tenth of a minute, as in the field table
        return [f"{tenths // 600}°{tenths % 600 / 10:04.1f}'" for tenths in (round(v * 600) for v in values)]
    if name.endswith("_deg"):
        in_whole_minutes = all(abs(value * 60 - round(value * 60)) < 1e-4 for value in values)
        written = [to_dms(value, 0 if in_whole_minutes else 2) for value in values]
        # Plain marks, which every code page has
        return [
            text.removesuffix("00″" * in_whole_minutes).replace("′", "'").replace("″", '"')
            for text in written
        ]
    if isinstance(values[0], float):
        places = max(len(f"{value:.8f}".rstrip("0").split(".")[1]) for value in values)
        return [f"{value:.{places}f}" for value in values]
    return list(map(str, values))
