"""`python -m tools.check_release wheel|git|oldest|core ...`: install as a user would, outside the checkout.

`wheel` and `git` run the main job from a built wheel and from the committed repository. `oldest` runs the
tests on the lowest version that pyproject.toml allows of each dependency, which needs Python 3.11 or 3.12.
`core` runs the core as the oldest QGIS has it, on numpy 1.20 and `python3.9` (or the one in `PYTHON39`).
"""

from __future__ import annotations

import csv
import os
import re
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import requires
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_CORE_JOB = """
from importlib import import_module
from pathlib import Path
from dls_gis import describe, locate
from dls_gis.ground.model import load
from dls_gis.layers import grid_layers, schema
from dls_gis.lookup import area, geocoding
from dls_gis.lookup.location import Location
from tools.build_plugin import CORE_ROOMS

for room in CORE_ROOMS:
    for path in Path("dls_gis", room).rglob("*.py"):
        import_module(".".join(path.with_suffix("").parts))
here, model = locate("north-east quarter of section 12, township 27, range 19 WPM"), load("ground")
assert describe(lat=here.lat, lon=here.lon).quarter == "NE-12-27-19-W1"
assert here.neighbours() and here._repr_svg_() and Location(here.legal, model).history()
found = geocoding.geocode(model, ["NE-16-23-17-W4", "6-23-29-W4", "23-17-W4"])
assert [bool(wkb) for wkb in found.polygons(model, lambda *xy: xy)] == [True, False, True]
for layer in set(schema.SURVEY_LAYERS) - {"road_allowances"}:
    townships = area.by_numbers(model, "W2", "18-19", 13)
    assert next(grid_layers.batches(model, townships, layer)).shapes.wkb_list()
"""


def run(*arguments: object, cwd: Path) -> None:
    subprocess.run(list(map(str, arguments)), check=True, cwd=cwd)


def installed(folder: Path, *requirements: object, python: str = sys.executable) -> Path:
    """The scripts folder of a new environment."""
    run(python, "-m", "venv", "env", cwd=folder)
    scripts = folder / "env" / "bin"
    run(scripts / "python", "-m", "pip", "install", "--quiet", *requirements, cwd=folder)
    return scripts


def main_job(scripts: Path, folder: Path) -> None:
    command = scripts / "dls-gis"
    (folder / "in.csv").write_text("legal\nLSD 4 Sec 16 Twp 23 Rge 17 W4M\n")
    run(command, "convert", "in.csv", "-o", "out.csv", "--crs", "EPSG:4267", cwd=folder)
    run(
        command,
        "grid",
        "--meridian",
        "W4",
        "--township",
        "23",
        "--range",
        "17",
        "-o",
        "grid.gpkg",
        cwd=folder,
    )
    run(command, "samples", cwd=folder)
    run(command, "convert", "sample_data/parcels.csv", "-o", "parcels.gpkg", cwd=folder)
    run(scripts / "python", "-m", "dls_gis", "describe", "50.9617", "-112.309", cwd=folder)
    with open(folder / "out.csv", encoding="utf-8-sig") as file:
        [row] = csv.DictReader(file)
    if row["dls_legal"] != "04-16-23-17-W4" or float(row["dls_acc_m"]) > 25:
        sys.exit(f"The installed package gave {row}")


def wheel(folder: Path) -> None:
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)
    [built] = folder.glob("*.whl")
    with zipfile.ZipFile(built) as archive:
        if "dls_gis/py.typed" not in archive.namelist():
            sys.exit("The wheel lacks py.typed")
    main_job(installed(folder, built), folder)


def git(folder: Path) -> None:
    main_job(installed(folder, f"git+{ROOT.as_uri()}"), folder)


def oldest(folder: Path) -> None:
    bounds = (re.match(r"([^;]+)>=([\d.]+)", requirement) for requirement in requires("dls-gis") or ())
    pins = sorted({f"{bound[1]}=={bound[2]}" for bound in bounds if bound})
    scripts = installed(
        folder, ROOT, *pins, "pytest", "pytest-xdist", "hypothesis", "openpyxl", "ezdxf", "matplotlib", "xlwt"
    )
    run(
        scripts / "pytest",
        "-n",
        "auto",
        "--dist",
        "loadfile",
        "--ignore=tests/qgis",
        "--ignore=tests/web",
        cwd=ROOT,
    )


def core(folder: Path) -> None:
    scripts = installed(folder, "numpy==1.20.0", python=os.environ.get("PYTHON39", "python3.9"))
    run(scripts / "python", "-B", "-W", "error", "-c", _CORE_JOB, cwd=ROOT)


if __name__ == "__main__":
    checks = {"wheel": wheel, "git": git, "oldest": oldest, "core": core}
    if not sys.argv[1:] or set(sys.argv[1:]) - set(checks):
        sys.exit(__doc__)
    for name in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            checks[name](Path(scratch))
        print(f"{name}: ok")
