"""`dls-gis locate`"""

from __future__ import annotations

import re
import sys
from typing import TYPE_CHECKING, Any

import click

from ..datums.reference import Position
from ..errors import DLSError
from ..frames.places import Location, locate
from ..ground.model import Model, ModelLike, load, model_1908
from ..legal.description import Description
from ..legal.parcel import FORMS
from ..legal.read import read_meridian
from ..lookup.kinds.reading import lot_or_text
from ..lookup.location import description_of
from . import options, report

if TYPE_CHECKING:
    from ..lookup.location import History


# Unknown options pass as arguments, so that a negative longitude can be answered.
@click.command("locate", context_settings={"ignore_unknown_options": True})
@click.argument("texts", metavar="TEXT...", nargs=-1, required=True)
@options.model
@options.crs
@options.meridian
@options.kinds
@options.as_json
@click.option("--history", is_flag=True, help="Show the corners in the 1908 book, NAD27 and NAD83.")
@click.option("--form", type=click.Choice(FORMS), help="Also write each parcel out in this form.")
@click.option("--height-ft", type=float, help="With --model 1908: height of the land above the sea.")
@click.option(
    "--observed", metavar="W4=LON", multiple=True, help="With --model 1908: a meridian's longitude."
)
@click.option(
    "--base-line-error", type=float, metavar="CHAINS", help="With --model 1908: laid too far north by."
)
def command(
    texts: tuple[str, ...],
    model: str,
    crs: str | None,
    meridian: str | None,
    kinds: str,
    as_json: bool,
    history: bool,
    form: str | None,
    height_ft: float | None,
    observed: tuple[str, ...],
    base_line_error: float | None,
) -> None:
    """Find where descriptions lie.

    \b
      dls-gis locate NE-16-23-17-W4 "LSD 4 Sec 16 Twp 23 Rge 17 W4M"
      dls-gis locate "NE 16-10-17 WPM" --crs EPSG:26914 --json
      dls-gis locate 16-23-17-W4 --history

    With - for TEXT, the descriptions are read from standard input, one to a line.
    """
    for text in texts:
        if re.match("-[-a-zA-Z]", text):
            raise click.NoSuchOption(text, possibilities=_options_like(text))
    chosen = load(_corrected(model, height_ft, observed, base_line_error))
    if texts == ("-",):
        readings = [one for line in _input_lines() for one in _readings(chosen, (line,), meridian, kinds)]
    else:
        readings = _readings(chosen, texts, meridian, kinds)
    failed, has_several = False, len(texts) > 1 or len(readings) > 1
    if all(isinstance(reading, DLSError) for _, reading in readings):
        _refuse_point(" ".join(texts))
    for text, reading in readings:
        try:
            if isinstance(reading, DLSError):
                raise reading
            for part in reading.split():
                here = locate(part, chosen, crs)
                written = part.format(form) if form else None
                if as_json:
                    report.show_json(_record(here, written, history))
                else:
                    _show(here, report.system_name(chosen, crs), written, history)
        except DLSError as error:
            failed = True
            click.echo(f"Error: {text[:80]}: {error}" if has_several else f"Error: {error}", err=True)
    if failed:
        raise SystemExit(1)


def _options_like(text: str) -> list[str]:
    from difflib import get_close_matches

    return get_close_matches(text, [name for parameter in command.params for name in parameter.opts])


def _input_lines() -> list[str]:
    from ..columns.encoding import decoded

    lines = [line.strip() for line in decoded(sys.stdin.buffer.read()).splitlines() if line.strip()]
    if not lines:
        raise DLSError("Standard input is empty")
    return lines


def _refuse_point(text: str) -> None:
    from ..datums.points import is_point

    if is_point(text):
        raise DLSError("That is a position, not a description. To name the land there, use dls-gis describe")


def _corrected(
    model: str, height_ft: float | None, observed: tuple[str, ...], error: float | None
) -> ModelLike:
    if height_ft is None and error is None and not observed:
        return model
    if model != "1908":
        raise click.UsageError("The book's corrections need --model 1908: the ground model has them already")
    try:
        lons = {read_meridian(name): float(lon) for name, lon in (item.split("=") for item in observed)}
    except ValueError:
        raise click.UsageError("Write --observed as a meridian and its longitude: W4=-110.0042") from None
    return model_1908(height_ft=height_ft or 0, meridian_lon=lons, base_line_error_chains=error or 0)


def _readings(
    model: Model, texts: tuple[str, ...], meridian: str | None, kinds: str
) -> list[tuple[str, Description | DLSError]]:
    def read(text: str) -> tuple[str, Description | DLSError]:
        try:
            return text, description_of(lot_or_text(model, text, kinds), meridian, kinds)
        except DLSError as error:
            return text, error

    readings = [read(text) for text in texts]
    # The shell splits an unquoted description into words, one of which may name a larger parcel by itself.
    if (
        len(texts) > 1
        and not any(" " in text for text in texts)
        and any(isinstance(r, DLSError) for _, r in readings)
    ):
        whole = read(" ".join(texts))
        alone = [str(part) for _, r in readings if isinstance(r, Description) for part in r.split()]
        if isinstance(whole[1], Description) and len(whole[1].split()) == 1 and [str(whole[1])] != alone:
            return [whole]
    return readings


def _record(here: Location, written: str | None, history: bool) -> dict[str, Any]:
    record: dict[str, Any] = {
        "legal": here.legal,
        **report.position_json(Position(here.lat, here.lon, here.x, here.y)),
        "accuracy_m": here.accuracy_m,
        "system": here.system,
        "area_ha": round(here.area_ha, 4),
        "corners": {name: report.position_json(corner) for name, corner in here.corners.items()},
        "model": here.model,
        "notes": _notes(here, history),
        "review": here.review,
        "kind": here.kind,
    }
    if written:
        record["written"] = written
    if history:
        record["history"] = {name: _history_record(point) for name, point in here.history().items()}
    return record


def _history_record(point: History) -> dict[str, Any]:
    return {
        name: report.position_json(value) if isinstance(value, Position) else round(value, 2)
        for name, value in point._asdict().items()
    }


def _notes(here: Location, history: bool) -> list[str]:
    if not history:
        return list(here.notes)
    from ..frames.crs import nad27

    return list(dict.fromkeys([*here.notes, nad27().note]))


def _show(here: Location, system: str, written: str | None, history: bool) -> None:
    centre = report.coordinates(Position(here.lat, here.lon, here.x, here.y))
    rows = [("written", written)] if written else []
    rows += [
        (
            "site" if here.description.offsets else "centre" if here.corners else "point",
            f"{centre}   ({system})",
        )
    ]
    rows += [*report.quality(here.accuracy_m, here.system)]
    rows += [("area", f"{here.area_ha:.2f} ha ({here.area_acres:.1f} acres)")] if here.corners else []
    if history:
        rows += [("", f"{'1908 book':<24}{'NAD27':<24}{'NAD83':<24}1908-NAD27  1908-NAD83  NAD27-NAD83")]
        for name, point in here.history().items():
            positions = "".join(f"{report.degrees(way):<24}" for way in point[:3])
            rows += [(name, f"{positions}{point[3]:8.1f} m{point[4]:10.1f} m{point[5]:11.1f} m")]
    else:
        rows += [(f"{name} corner", report.coordinates(corner)) for name, corner in here.corners.items()]
    report.show(here.legal, [*rows, *report.remarks(_notes(here, history), here.review)])
