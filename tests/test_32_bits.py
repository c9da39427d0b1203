"""The core where numpy's default integer has 32 bits, as it does in numpy 1 on Windows: under Pyodide."""

import json
import subprocess
import sys

import pytest

from tools.build_plugin import ROOT

JOB = """
import json
import numpy as np
from dls_gis.columns.conversion import Conversion, Settings, choose_source
from dls_gis.columns.finding import Hints
from dls_gis.columns.joining import written
from dls_gis.columns.table import Rows, Table
from dls_gis.ground.model import load
from dls_gis.layers import grid_layers, schema
from dls_gis.lookup import area, extras
from dls_gis.lookup.location import Location
from dls_gis.lookup.results import cells

model, steps, found = load("ground"), [(n * 0.6180339887 % 1, n * 0.7548776662 % 1) for n in range(2000)], {}

def convert(level="lsd", **columns):
    table = Table(list(columns), [], iter(()), 0)
    rows = Rows(range(len(next(iter(columns.values())))), list(columns.values()))
    settings = Settings(model, level, kinds="all", extras=extras.EXTRAS[:3])
    conversion = Conversion(table, rows, choose_source(table, rows, Hints(), settings), settings)
    results = conversion.convert(rows).results
    return written({**results.columns(), **conversion.extra_columns(results)})

for level in ("lsd", "quarter", "section", "township", "nts"):
    found[level] = convert(level, lat=[49 + 11 * a for a, _ in steps], lon=[-123 + 29 * b for _, b in steps])
for level in ("lsd", "quarter", "nts"):
    found[f"back from {level}"] = convert(legal=found[level]["dls_legal"], province=["AB"] * len(steps))
wells = [f"1{n % 9:02d}{n % 16 + 1:02d}{n % 36 + 1:02d}{n % 99 + 1:03d}17W400" for n in range(900)]
found["wells"] = convert(uwi=wells)
for layer in sorted(set(schema.SURVEY_LAYERS) - {"road_allowances"}):
    batch = next(grid_layers.batches(model, area.by_numbers(model, "W6", "82-83", 25), layer))
    found[layer] = {name: cells(column) for name, column in batch.columns.items()}
found["neighbours"] = {"legal": [one.legal for one in Location("NE-36-82-25-W6", model).neighbours()]}
print(json.dumps({"bits": np.arange(1).itemsize * 8, **found}))
"""


def results(*python):
    done = subprocess.run([sys.executable, *python, "-c", JOB], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout.splitlines()[-1])


def test_every_column_is_as_with_64_bits():
    narrow, wide = results("-m", "tools.web.pyodide"), results()
    assert (narrow.pop("bits"), wide.pop("bits")) == (32, 64)
    assert any(" or " in note for note in wide["lsd"]["dls_note"])  # whose neighbours have keys of 48 bits
    for job, columns in wide.items():
        for name, cells in columns.items():
            assert narrow[job][name] == pytest.approx(cells, abs=1e-7), (job, name)
