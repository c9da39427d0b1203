"""The handbooks' 99 worked examples, through the public functions."""

import json
from types import SimpleNamespace

import pytest

from dls_gis.geodesy import spheroid
from dls_gis.geodesy.angles import from_dms
from tests.fieldwork import fieldwork_examples, ground_examples, sky_examples
from tests.fieldwork.geodesy_examples import SOLVERS

# Importing these registers their solvers.
__all__ = ["fieldwork_examples", "ground_examples", "sky_examples"]


def sexagesimal(text):
    # Kept apart from the reader under test
    parts = [abs(float(part)) / 60**n for n, part in enumerate(text.split())]
    return -sum(parts) if text.startswith("-") else sum(parts)


def given(inputs):
    """The inputs as attributes: angles in degrees without their suffix, and the spheroid as `earth`."""
    values = {}
    for key, value in inputs.items():
        if key.endswith(("_dms", "_hms")):
            values[key[:-4]] = from_dms(value) if isinstance(value, str) else [from_dms(v) for v in value]
        elif key.endswith("spheroid"):
            values["earth"] = getattr(
                spheroid, f"{value[: value.index('_') - 4]}_{value[value.index('_') - 4 :]}".upper()
            )
        else:
            values[key] = value
    return SimpleNamespace(**values)


# The tolerances fit the geodesic. This line is long enough for the book's series to need its own margin.
SERIES_MARGIN_ARCSEC = {"direct-across-equator": 0.001}


@pytest.fixture(scope="module")
def examples(data):
    files = (data / "handbooks").glob("examples*.json")
    return {e["id"]: e for file in files for e in json.loads(file.read_text(encoding="utf-8"))}


def test_every_example_is_solved(examples):
    assert set(SOLVERS) == set(examples)
    assert len(examples) == 61 + 38


@pytest.mark.parametrize("name", SOLVERS)
def test_worked_example(examples, name):
    example = examples[name]
    found = SOLVERS[name](given(example["inputs"]))
    for key, tolerance in example["tolerance"].items():
        expected = example["computed" if key in example.get("flagged_keys", ()) else "printed"][key]
        value = found[key]
        if isinstance(expected, str):
            value, expected = value * 3600, sexagesimal(expected) * 3600
        assert value == pytest.approx(expected, abs=tolerance + SERIES_MARGIN_ARCSEC.get(name, 0), rel=0), key
