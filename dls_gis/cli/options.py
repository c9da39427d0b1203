"""The options that several commands share."""

from __future__ import annotations

import sys

import click

from ..legal.parcel import LEVELS
from ..lookup.kinds.reading import DLS, KINDS

# The context's `obj` when the command has the process to itself
OWN_PROCESS = object()

model = click.option(
    "--model",
    default="ground",
    show_default=True,
    metavar="M",
    help="ground (where the parcel lies today), 1908 (the book's theory), or a file from `calibrate`.",
)
crs = click.option(
    "--crs", metavar="CRS", help="Coordinate system, such as EPSG:4267 or EPSG:26912.  [default: NAD83]"
)
overwrite = click.option("--overwrite", is_flag=True, help="Replace the output if it exists.")
meridian = click.option("--meridian", metavar="W4", help="The meridian of any description that lacks one.")
kinds = click.option(
    "--kinds",
    type=click.Choice(KINDS, case_sensitive=False),
    default=DLS,
    show_default=True,
    help="all also places NTS units, road junctions, rural addresses and lots.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")
level_choice = click.Choice((*LEVELS, "nts"), case_sensitive=False)


def spare_pandas() -> None:
    """pyogrio and pyarrow load pandas if they can, which takes as long as writing 100,000 features."""
    if click.get_current_context().obj is OWN_PROCESS:
        sys.meta_path.insert(0, _WithoutPandas())


class _WithoutPandas:
    def find_spec(self, name: str, path: object, target: object = None) -> None:
        if name in ("pandas", "geopandas"):
            raise ModuleNotFoundError(f"This command runs without {name}", name=name)
