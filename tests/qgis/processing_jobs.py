"""Runs inside QGIS the jobs that test_processing_agrees.py lists."""

import json
import os
from pathlib import Path

from qgis import processing
from qgis.core import QgsProcessingException


def test_run_the_jobs():
    folder = Path(os.environ["DLS_JOBS"])
    for name, (algorithm, parameters) in json.loads((folder / "jobs.json").read_text()).items():
        try:
            processing.run(algorithm, {**parameters, "OUTPUT": str(folder / f"{name}.gpkg")})
        except QgsProcessingException as error:
            (folder / f"{name}.error").write_text(str(error))
