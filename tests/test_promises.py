"""What scripts call, and what users have stored, keeps working."""

import dataclasses
import inspect
import shutil
from pathlib import Path

import click
import geopandas as gpd
import pyogrio
import pytest
from click.testing import CliRunner

import dls_gis
from dls_gis.cli.main import COMMANDS, main
from dls_gis.layers.schema import FORMAT_VERSION, LAYERS, SURVEY_LAYERS
from tools.manual import handbook_modules

STORED = Path(__file__).parent / "stored"
GRIDS = sorted(STORED.glob("grid-*.gpkg"))


def described(name, value):
    """A line for a function and each of its parameters, or for each member of a class."""
    yield name
    if inspect.isclass(value) and issubclass(value, Exception):
        return
    if inspect.isclass(value):
        fields = (
            [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
        )
        for member in {*dir(value), *fields} - set(dir(tuple)):
            if not member.startswith("_"):
                yield from described(f"{name}.{member}", getattr(value, member, None))
    elif inspect.isfunction(value):
        for place, parameter in enumerate(inspect.signature(value).parameters.values()):
            if parameter.name != "self":
                position = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
                simple = isinstance(parameter.default, (str, int, float, type(None)))
                yield f"{name}({position}: {parameter.name}{f'={parameter.default!r}' if simple else ''})"


def surface():
    for name in dls_gis.__all__:
        yield from described(name, getattr(dls_gis, name))
    yield from (f"Location.{name}" for name in vars(dls_gis.locate("1-1-W4")) if not name.startswith("_"))

    for module in handbook_modules():
        for name in module.__all__:
            yield from described(f"{module.__name__.removeprefix('dls_gis.')}.{name}", getattr(module, name))

    for name in COMMANDS:
        for parameter in main.get_command(None, name).params:
            if isinstance(parameter, click.Option):
                yield from (f"dls-gis {name} {flag}" for flag in parameter.opts)
    for layer, schema in LAYERS.items():
        yield from (f"layer {layer} {field} {kind.__name__}" for field, kind in schema.fields.items())


def test_the_public_surface_is_the_promised_one():
    promised, present = (
        set((STORED / "public-surface.txt").read_text(encoding="utf-8").splitlines()),
        set(surface()),
    )
    assert sorted(promised - present) == [], "These are promised, and may not go or change"
    assert sorted(present - promised) == [], "If these are meant to stay, add them to public-surface.txt"


def test_every_grid_format_version_has_a_stored_file():
    assert [path.name for path in GRIDS] == [
        f"grid-{version}.gpkg" for version in range(1, FORMAT_VERSION + 1)
    ]


@pytest.mark.parametrize("stored", GRIDS, ids=lambda path: path.name)
def test_a_stored_grid_still_serves_as_input_and_may_be_replaced(stored, tmp_path):
    path = shutil.copy(stored, tmp_path)
    for layer in SURVEY_LAYERS:
        schema = LAYERS[layer]
        info = pyogrio.read_info(path, layer=layer)
        assert list(info["fields"]) == list(schema.fields)[: len(info["fields"])]
        assert f"grid-{info['layer_metadata']['DLS_GIS_FORMAT_VERSION']}.gpkg" == stored.name
    quarters = gpd.read_file(path, layer="quarters")
    assert dls_gis.reverse_geocode(quarters, "quarter").dls_legal.tolist() == quarters.legal.tolist()
    for command in (
        ["convert", path, "--layer", "quarters", "--column", "legal", "-o", tmp_path / "out.csv", "--strict"],
        ["grid", "--meridian", "W4", "--township", "1", "--range", "1", "-o", path, "--overwrite"],
    ):
        result = CliRunner().invoke(main, list(map(str, command)))
        assert result.exit_code == 0, result.stderr
