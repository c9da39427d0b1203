import subprocess
import sys
from pathlib import Path

CHECKS = Path(__file__).with_name("harness") / "geopackage.py"


def test_the_command_lines_geopackage_opens_as_a_labelled_map(installation):
    area = ["--meridian", "W4", "--township", "22-24", "--range", "16-18", "--layers", "all"]
    subprocess.run(
        [sys.executable, "-m", "dls_gis", "grid", *area, "-o", installation.folder / "grid.gpkg"], check=True
    )
    for shape in ("point", "polygon"):
        convert = ["convert", "-", "--geometry", shape, "-o", installation.folder / f"{shape}.gpkg"]
        rows = b"NE-16-23-17-W4\nPt. SW-16-23-17-W4\n"
        subprocess.run([sys.executable, "-m", "dls_gis", *convert], input=rows, check=True)
    with installation.start() as application:
        for check in (
            "each_layer_has_its_default_style",
            "township_scale",
            "quarter_scale",
            "flagged_rows_are_drawn_apart",
        ):
            application.check(CHECKS, f"test_{check}")
