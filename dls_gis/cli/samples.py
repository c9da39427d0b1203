"""`dls-gis samples`"""

from __future__ import annotations

from pathlib import Path

import click

from ..errors import FileError
from ..saving.safe import replacing_all
from . import options

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the folder inside the package, and a checkout beside it.
_PLACES = (_PACKAGE / "sample_data", _PACKAGE.parent / "sample_data")


@click.command("samples")
@click.argument("folder", default="sample_data", type=click.Path(file_okay=False, path_type=Path))
@options.overwrite
def command(folder: Path, overwrite: bool) -> None:
    """Write the files that the manual's examples use.

    They go into FOLDER, which is sample_data unless you name another.

    \b
      dls-gis samples
      dls-gis convert sample_data/parcels.csv -o parcels.gpkg
    """
    source = next((place for place in _PLACES if place.is_dir()), None)
    if source is None:
        raise FileError("This installation has no sample files: install dls-gis again")
    samples = {folder / path.name: path.read_bytes() for path in sorted(source.iterdir()) if path.is_file()}
    wanted = [path for path, content in samples.items() if not path.is_file() or path.read_bytes() != content]
    if wanted:
        folder.mkdir(parents=True, exist_ok=True)
        with replacing_all(wanted, overwrite=overwrite) as temporaries:
            for path, temporary in zip(wanted, temporaries):
                temporary.write_bytes(samples[path])
    click.echo(f"{folder} holds {', '.join(path.name for path in samples)}", err=True)
