"""Results for a person to read, or as JSON."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import Any

import click

from ..datums.reference import Position
from ..ground.model import Model
from ..legal.review import JOINT
from ..survey.systems import SYSTEMS


def degrees(position: Position) -> str:
    return f"{position.lat:.6f}, {position.lon:.6f}"


def coordinates(position: Position) -> str:
    return degrees(position) + ("" if position.x is None else f"   x {position.x:.2f}, y {position.y:.2f}")


def position_json(position: Position) -> dict[str, float]:
    projected = (
        {}
        if position.x is None or position.y is None
        else {"x": round(position.x, 3), "y": round(position.y, 3)}
    )
    return {"lat": round(position.lat, 9), "lon": round(position.lon, 9), **projected}


def quality(accuracy_m: float, system: int) -> list[tuple[str, str]]:
    named = [("system", SYSTEMS[system - 1].name)] if system else []
    return [("accuracy", f"within {accuracy_m:g} m (95%)"), *named]


def remarks(notes: Iterable[str], flags: Sequence[str]) -> list[tuple[str, str]]:
    return [("review", JOINT.join(flags))] * bool(flags) + [("note", note) for note in notes]


def system_name(model: Model, crs: str | None) -> str:
    return crs or ("1908 theory, no datum" if model.datum == "1908" else "NAD83")


def show(title: str, rows: Iterable[tuple[str, str]]) -> None:
    click.secho(title, bold=True)
    for label, text in rows:
        click.echo(f"  {label:<10}{text}")


def show_json(record: dict[str, Any]) -> None:
    click.echo(json.dumps(record))
