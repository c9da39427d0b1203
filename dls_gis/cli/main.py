"""The `dls-gis` command. Each subcommand is imported only when it is wanted."""

from __future__ import annotations

import gc
import os
import sys
from importlib import import_module
from typing import Any

import click

from .. import __version__
from ..errors import DLSError
from . import options

COMMANDS = (
    "locate",
    "describe",
    "convert",
    "check",
    "grid",
    "overlay",
    "calibrate",
    "tables",
    "plan",
    "traverse",
    "samples",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f".{cmd_name}", __package__).command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            # A Windows code page lacks some characters of users' text.
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(ctx)
        except DLSError as error:
            raise click.ClickException(str(error)) from None
        except BrokenPipeError:  # click ends quietly
            raise
        except OSError as error:
            where = f": {error.filename}" if error.filename else ""
            raise click.ClickException(f"{error.strerror or error}{where}") from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="dls-gis")
def main() -> None:
    """Dominion Land Survey descriptions to coordinates and back, offline.

    \b
      dls-gis locate NE-16-23-17-W4
      dls-gis describe 50.9617 -112.309
      dls-gis convert parcels.csv -o parcels.gpkg
      dls-gis grid --meridian W4 --township 21-24 --range 16-18 -o grid.gpkg

    Exit status: 0 done, 1 could not do it, 2 wrong usage. This is not a legal survey.
    """


def run() -> None:
    """The command as a process of its own, which may take short cuts that a host program would not want."""
    gc.set_threshold(100_000)  # Imports make many objects, and little garbage.
    if "calibrate" not in sys.argv:  # No other command has work for these threads, which are slow to start.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        main(prog_name="dls-gis", obj=options.OWN_PROCESS)
    finally:
        gc.freeze()  # spares a last collection of all that pandas and GDAL loaded: a quarter of a second
