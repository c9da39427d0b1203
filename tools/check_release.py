"""`python -m tools.check_release wheel|git|oldest ...`: install as a user would, outside the checkout.

`wheel` and `git` run the main job from a built wheel and from the committed repository. `oldest` runs the
tests on the lowest version that pyproject.toml allows of each dependency, which needs Python 3.11 or 3.12.
"""

from __future__ import annotations

import csv
import re
import subprocess
import sys
import tempfile
import zipfile
from importlib.metadata import requires
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def run(*arguments: object, cwd: Path) -> None:
    subprocess.run(list(map(str, arguments)), check=True, cwd=cwd)


def installed(folder: Path, *requirements: object) -> Path:
    """The scripts folder of a new environment."""
    run(sys.executable, "-m", "venv", "env", cwd=folder)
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
    scripts = installed(folder, ROOT, *pins, "pytest", "pytest-xdist", "hypothesis", "openpyxl", "matplotlib")
    run(scripts / "pytest", "-n", "auto", "--dist", "loadfile", "--ignore", "tests/qgis", cwd=ROOT)


if __name__ == "__main__":
    checks = {"wheel": wheel, "git": git, "oldest": oldest}
    if not sys.argv[1:] or set(sys.argv[1:]) - set(checks):
        sys.exit(__doc__)
    for name in sys.argv[1:]:
        with tempfile.TemporaryDirectory() as scratch:
            checks[name](Path(scratch))
        print(f"{name}: ok")
