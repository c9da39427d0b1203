"""What a kind of land must do: read its texts, and give its shapes."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ...errors import DLSError
from ...legal.description import Name

if TYPE_CHECKING:
    from ...ground.model import Model
    from ...shapes.arrays import Polygon

# Each kind's module, by its names' `kind`, in the order in which they are tried on a text
MODULES = {"address": "addresses", "junction": "junctions", "lot": "lots", "nts": "nts"}


class Mention(NamedTuple):
    """What a kind read in the `spans` of a text: names, or why they give no place.

    `provinces` are those that it can lie in.
    """

    spans: Sequence[tuple[int, int]]
    names: tuple[Name, ...] | DLSError
    provinces: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    review: tuple[str, ...] = ()


class Site(NamedTuple):
    """Where a name lies, in a model's degrees. A point has no `polygons`, and an NTS unit no `system`."""

    lon: float
    lat: float
    accuracy_m: float
    polygons: Sequence[Polygon] = ()
    notes: tuple[str, ...] = ()
    review: tuple[str, ...] = ()
    system: int = 0


class Kind(Protocol):
    """A module of this package. `WHAT` ends the sentence "This is …"."""

    WHAT: str

    def find(self, capitals: str, meridian: str | None) -> Mention | None:
        """What the text names of this kind, if anything. `meridian` serves where the text has none."""

    def place(self, model: Model, names: Sequence[Any]) -> list[Site | DLSError]:
        """Each name's site, or why it has none."""


@cache
def kind_called(name: str) -> Kind:
    """Loaded on first use, so that a description does not wait for the other kinds."""
    module: Any = import_module(f".{MODULES[name]}", __package__)
    kind: Kind = module
    return kind
